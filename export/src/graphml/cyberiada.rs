//! CyberiadaML, whose keys have fixed ids and whose coordinates are relative to the parent.

use harelkit_diagram::finds_own_way;
use harelkit_import::xml::Element;
use harelkit_model::{Arrow, Color, Document, Node, NodeId, NodeKind};
use kurbo::Vec2;

use super::change::{Change, Job, open_box};
use super::lines::Lines;
use super::splice::{XmlEdits, box_attributes, escape, spell};

fn data<'a>(owner: Element<'a>, key: &str) -> Option<Element<'a>> {
    owner.children_named("data").find(|it| it.attribute("key") == Some(key))
}

/// Empty markup removes the data.
fn set<'a>(owner: Element<'a>, key: &str, markup: &str, splices: &mut XmlEdits<'a>) {
    match (data(owner, key), markup) {
        (None, "") => {}
        (None, _) => splices.add_data(owner, key, markup),
        (Some(old), "") => splices.remove(old),
        (Some(old), _) => splices.replace(old, &format!("<data key=\"{key}\">{markup}</data>")),
    }
}

fn set_color<'a>(owner: Element<'a>, color: Option<Color>, splices: &mut XmlEdits<'a>) {
    set(owner, "dColor", &color.map(String::from).unwrap_or_default(), splices);
}

/// The point from which the coordinates of a node, and of the edges that leave it, are counted.
fn origin(document: &Document, node: NodeId) -> Vec2 {
    document[node].parent.map_or(Vec2::ZERO, |it| open_box(&document[it]).origin().to_vec2())
}

fn vertex(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::ShallowHistory => "shallowHistory",
        NodeKind::DeepHistory => "deepHistory",
        NodeKind::EntryPoint => "entryPoint",
        NodeKind::ExitPoint => "exitPoint",
        NodeKind::Initial
        | NodeKind::Final
        | NodeKind::Choice
        | NodeKind::Fork
        | NodeKind::Join => kind.keyword(),
        _ => "",
    }
}

pub(super) fn write_node<'a>(job: &Job<'_>, change: &Change<'a, Node>, splices: &mut XmlEdits<'a>) {
    let Change { element, new, .. } = *change;
    if change.touches(|it| it.kind) {
        set(element, "dVertex", vertex(new.kind), splices);
        set(element, "dNote", if new.kind == NodeKind::Note { "informal" } else { "" }, splices);
        set(element, "dInitial", "", splices);
    }
    if change.touches(|it| &it.name) {
        set(element, "dName", &escape(&new.name), splices);
    }
    if change.touches(|it| &it.body) {
        set(element, "dData", &escape(&new.body), splices);
    }
    if change.touches(|it| it.style.border.color) {
        set_color(element, new.style.border.color, splices);
    }
    let relative = open_box(new) - origin(job.new, new.id);
    let has_moved = change.old.is_none_or(|it| open_box(it) - origin(job.old, it.id) != relative);
    if new.is_placed() && (has_moved || change.touches(open_box)) {
        let geometry = data(element, "dGeometry");
        // The draft has absolute attributes, and version 1.0 a child element.
        let (holder, bounds) = match geometry.map(|it| (it, it.children().next())) {
            Some((draft, None)) if draft.attribute("x").is_some() => (Some(draft), open_box(new)),
            other => (other.and_then(|it| it.1), relative),
        };
        let attributes = box_attributes(bounds);
        let is_point = !vertex(new.kind).is_empty() && new.kind != NodeKind::Choice;
        match holder {
            Some(holder)
                if holder.name() == "point" || !change.touches(|it| open_box(it).size()) =>
            {
                splices.set_numbers(holder, &attributes[2..]);
            }
            Some(holder) => splices.set_numbers(holder, &attributes),
            None if is_point => {
                set(element, "dGeometry", &format!("<point{}/>", spell(&attributes[2..])), splices)
            }
            None => set(element, "dGeometry", &format!("<rect{}/>", spell(&attributes)), splices),
        }
    }
}

pub(super) fn write_edge<'a>(
    job: &Job<'_>,
    change: &Change<'a, Arrow>,
    splices: &mut XmlEdits<'a>,
) {
    let Change { element, new, .. } = *change;
    if change.touches(|it| &it.label) {
        set(element, "dData", &escape(&new.label), splices);
    }
    if change.touches(|it| it.style.line.color) {
        set_color(element, new.style.line.color, splices);
    }
    let bends = |lines: &Lines<'_>, document: &Document, arrow: &Arrow| -> String {
        let route = if finds_own_way(arrow) { &lines.route(arrow) } else { &arrow.route };
        let bends = route.bends.iter().map(|&it| it - origin(document, arrow.source));
        bends.map(|it| format!("<point{}/>", spell(&[("x", it.x), ("y", it.y)]))).collect()
    };
    let new_bends = bends(&job.new_lines, job.new, new);
    if change.old.is_none_or(|it| bends(&job.old_lines, job.old, it) != new_bends) {
        set(element, "dGeometry", &new_bends, splices);
    }
    let new_box =
        super::desktop::label_box(&job.new_lines, new).map(|it| it - origin(job.new, new.source));
    let old_box = change.old.and_then(|old| {
        Some(super::desktop::label_box(&job.old_lines, old)? - origin(job.old, old.source))
    });
    if old_box != new_box {
        let markup = new_box.map(|it| format!("<rect{}/>", spell(&box_attributes(it))));
        set(element, "dLabelGeometry", &markup.unwrap_or_default(), splices);
    }
}
