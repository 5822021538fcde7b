//! The boxes, paint and labels of a node.

use harelkit_diagram::{Font, folded_size};
use harelkit_import::graphml_saving::parts::{self, Realizers};
use harelkit_import::xml::Element;
use harelkit_model::{Align, Color, Dash, Node, NodeKind, TextPlace, TextStyle};
use kurbo::{Rect, Size, Vec2};

use super::{label, paint, template};
use crate::graphml::change::{Change, Job, open_box};
use crate::graphml::spelling::{has_one_label, heading, is_retyped, join, kept_heading};
use crate::graphml::splice::{XmlEdits, box_attributes, read_number, spell};

const BODY_MARGIN: f64 = 8.0;

pub(in crate::graphml) fn write_node<'a>(
    job: &Job<'_>,
    change: &Change<'a, Node>,
    splices: &mut XmlEdits<'a>,
) {
    let (Some(realizers), Some(outer)) =
        (Realizers::of(change.element), parts::realizer(change.element))
    else {
        return;
    };
    let list = outer.child("Realizers");
    let is_same = |one: Element<'_>, other: Element<'_>| one.span() == other.span();
    let closed = list.and_then(|it| it.children().find(|&it| !is_same(it, realizers.open)));
    write_boxes(job, change, &realizers, list.zip(closed), splices);
    let title = |look| parts::labels(look).next().map(|it| parts::text(it).trim());
    let named = realizers.named();
    for look in [Some(realizers.open), closed].into_iter().flatten() {
        write_paint(change, look, splices);
        let is_folded_now =
            change.touches(|it| it.folded.is_some()) && !is_same(look, realizers.open);
        let size = if is_same(look, realizers.open) { open_box } else { closed_box };
        if is_same(look, named) || title(look) == title(named) {
            write_labels(job, change, look, |it| size(it).size(), splices);
        } else if let Some(stale) = parts::labels(look).next().filter(|_| is_folded_now) {
            label::retype(stale, &heading(job.dialect, change.new), splices);
        }
    }
}

fn closed_box(node: &Node) -> Rect {
    if node.folded.is_some() { node.bounds } else { node.bounds.with_size(folded_size(node)) }
}

fn set_box<'a>(look: Element<'a>, bounds: Rect, splices: &mut XmlEdits<'a>) {
    match look.child("Geometry") {
        Some(geometry) => splices.set_numbers(geometry, &box_attributes(bounds)),
        None => splices.put_into(
            look,
            None,
            &format!("<y:Geometry{}/>", spell(&box_attributes(bounds))),
        ),
    }
}

fn write_boxes<'a>(
    job: &Job<'_>,
    change: &Change<'a, Node>,
    realizers: &Realizers<'a>,
    closed: Option<(Element<'a>, Element<'a>)>,
    splices: &mut XmlEdits<'a>,
) {
    let Change { element, new, .. } = *change;
    let is_group = element.child("graph").is_some();
    // A closed group that is the whole drawing is only shown open.
    let is_shown_open = realizers.is_closed && change.old.is_some_and(|it| it.folded.is_none());
    let is_lone =
        new.parent.is_none() && job.top_level_count == 1 && job.contents.contains_key(&new.id);
    let is_closed = new.folded.is_some() || is_shown_open && is_lone;
    if change.touches(open_box)
        || job.stirred.contains(&new.id)
        || closed.is_none() && change.touches(|it| it.bounds)
    {
        set_box(realizers.open, if closed.is_some() { open_box(new) } else { new.bounds }, splices);
        hold_size(job, new, realizers.open, splices);
    }
    if let Some((_, look)) = closed.filter(|_| {
        change.old.is_none()
            || new.folded.is_some() && change.touches(|it| (it.bounds, it.folded.is_some()))
    }) {
        set_box(look, closed_box(new), splices);
    }
    if is_closed != realizers.is_closed || is_group && change.old.is_none() {
        splices.set(element, "yfiles.foldertype", if is_closed { "folder" } else { "group" });
        let shown = closed.filter(|_| is_closed).map_or(realizers.open, |it| it.1);
        if let Some((list, _)) = closed {
            let index = list.children().position(|it| it.span() == shown.span());
            splices.set(list, "active", &index.unwrap_or(0).to_string());
        }
        if let Some(state) = shown.child("State") {
            splices.set(state, "closed", &is_closed.to_string());
        }
    }
}

/// yEd fits a group around its children, and adds the border insets to that.
fn hold_size(job: &Job<'_>, node: &Node, look: Element<'_>, splices: &mut XmlEdits<'_>) {
    let (Some(content), Some(border)) = (job.contents.get(&node.id), look.child("BorderInsets"))
    else {
        return;
    };
    let room = open_box(node) - *content;
    let title = label::size(&node.name, Font::of_name(node)).height;
    for (side, room) in
        [("bottom", room.y1), ("left", room.x0), ("right", room.x1), ("top", room.y0 - title)]
    {
        let inset = look.child("Insets").and_then(|it| read_number(it, side)).unwrap_or(0.0);
        let extra = (room - inset).max(0.0);
        if read_number(border, side).is_none_or(|old| (old - extra).abs() >= 2.0) {
            splices.set(border, side, &extra.round().to_string());
            splices.set_numbers(border, &[(&format!("{side}F"), extra)]);
        }
    }
}

fn write_paint(change: &Change<'_, Node>, look: Element<'_>, splices: &mut XmlEdits<'_>) {
    let new = change.new;
    if let Some(fill) = look.child("Fill").filter(|_| change.touches(|it| paint::colors(it)[0])) {
        paint::set_color(fill, paint::colors(new)[0], splices);
        splices.set(fill, "transparent", "false");
    }
    let border = |node: &Node| {
        let mut line = node.style.border;
        line.dash = line.dash.or((node.kind == NodeKind::Region).then_some(Dash::Dashed));
        line
    };
    if let Some(line) = look.child("BorderStyle").filter(|_| change.touches(border)) {
        paint::set_line(line, border(new), splices);
    }
    if let Some(shape) = look.child("Shape").filter(|_| change.touches(template::shape_name)) {
        splices.set(shape, "type", template::shape_name(new));
    }
}

fn write_labels<'a>(
    job: &Job<'_>,
    change: &Change<'a, Node>,
    look: Element<'a>,
    size: impl Fn(&Node) -> Size,
    splices: &mut XmlEdits<'a>,
) {
    let labels: Vec<Element<'a>> = parts::labels(look).collect();
    let (new, is_retyped) = (change.new, is_retyped(job, change));
    let first = labels.first().map_or("", |&it| parts::text(it));
    let name = kept_heading(job, change, first);
    // The labels of a node without a look of its own are arranged around each other.
    let is_rearranged = new.style.shape.is_none()
        && (is_retyped || change.touches(|it| (it.kind, size(it))))
        || change.touches(|it| {
            (it.style.name_place, it.style.body_place, it.style.header, it.style.body_size)
        })
        || is_retyped && (labels.is_empty() || change.old.is_some_and(|it| it.name.is_empty()));
    let Some(old) = change.old.filter(|_| !is_rearranged) else {
        labels.into_iter().for_each(|it| splices.remove(it));
        for markup in new_labels(job, new, &name, size(new), look.name().contains("Group")) {
            label::add(look, &markup, splices);
        }
        return;
    };
    if is_retyped {
        retype(job, [old, new], &name, look, size(new), splices);
    }
    let growth = (size(new) - size(old)).to_vec2();
    for (index, &label) in labels.iter().enumerate() {
        let place = if index == 0 { new.style.name_place } else { new.style.body_place };
        let anchor = place.map_or(Vec2::new(0.5, 0.5), |it| it.anchor);
        let (moved, grown) = match label.attribute("autoSizePolicy") {
            Some("node_size") => (Vec2::ZERO, growth),
            Some("node_width") => (Vec2::new(0.0, anchor.y * growth.y), Vec2::new(growth.x, 0.0)),
            _ => (Vec2::new(anchor.x * growth.x, anchor.y * growth.y), Vec2::ZERO),
        };
        if change.touches(|it| (it.bounds.size(), open_box(it).size())) {
            label::shift(label, ["x", "y"], moved, splices);
            label::shift(label, ["width", "height"], grown, splices);
        }
        if index == 0 {
            paint::restyle_text(label, &old.style.text, &new.style.text, splices);
        }
    }
}

/// Changes the texts of the labels that are there, and as few of them as it can.
fn retype<'a>(
    job: &Job<'_>,
    [old, new]: [&Node; 2],
    name: &str,
    look: Element<'a>,
    size: Size,
    splices: &mut XmlEdits<'a>,
) {
    let labels: Vec<Element<'a>> = parts::labels(look).collect();
    let Some((&first, others)) = labels.split_first() else { return };
    let lines = |it: Element<'_>| parts::text(it).trim().lines().count();
    let shared =
        lines(first).saturating_sub(old.name.lines().count().max(1)).min(old.body.lines().count());
    if old.body == new.body {
        let kept: Vec<&str> = old.body.lines().take(shared).collect();
        return label::retype(first, &join(name, &kept.join("\n")), splices);
    }
    let is_one_label = others.is_empty() && (shared > 0 || has_one_label(job.dialect));
    if is_one_label {
        return label::retype(first, &join(name, &new.body), splices);
    }
    if shared > 0 || heading(job.dialect, old) != heading(job.dialect, new) {
        label::retype(first, name, splices);
    }
    match others.split_first() {
        Some((&second, rest)) => {
            label::retype(second, &new.body, splices);
            rest.iter().for_each(|&it| splices.remove(it));
        }
        None if new.body.is_empty() => {}
        None => {
            let below = read_number(first, "y").zip(read_number(first, "height"));
            let top = below.map_or(size.height / 2.0, |(y, height)| y + height);
            label::add(look, &body_label(new, size, top), splices);
        }
    }
}

fn placed(place: TextPlace, label: Size, node: Size) -> Rect {
    let slack = (node - label).to_vec2() + Vec2::new(2.0, 2.0) * label::PADDING;
    let corner = Vec2::new(slack.x * place.anchor.x, slack.y * place.anchor.y) + place.offset;
    Rect::from_origin_size((corner.x - label::PADDING, corner.y - label::PADDING), label)
}

fn body_label(node: &Node, size: Size, top: f64) -> String {
    let font = Font::of_body(node);
    let place = node.style.body_place.unwrap_or(TextPlace {
        anchor: Vec2::ZERO,
        offset: Vec2::new(BODY_MARGIN, top + BODY_MARGIN / 2.0),
    });
    let style =
        TextStyle { align: Some(Align::Left), background: None, hidden: false, ..node.style.text };
    let bounds = placed(place, label::size(&node.body, font), size);
    label::markup(
        "NodeLabel",
        &node.body,
        (&style, font),
        &format!("autoSizePolicy=\"content\" {}", label::FREE),
        Some(bounds),
    )
}

fn new_labels(job: &Job<'_>, node: &Node, name: &str, size: Size, is_group: bool) -> Vec<String> {
    let (name, body) = if has_one_label(job.dialect) {
        (join(name, &node.body), "")
    } else {
        (name.to_owned(), node.body.as_str())
    };
    let (font, mut style) = (Font::of_name(node), node.style.text);
    let text = label::size(&name, font);
    let is_symbol =
        node.style.shape.is_none() && !node.kind.is_container() && node.kind != NodeKind::Note;
    let is_outside = is_symbol && !(node.kind.is_history() && text.width <= size.width);
    style.hidden |= is_outside && node.name.is_empty();
    let inside = |policy: &str, position: &str| {
        format!("autoSizePolicy=\"{policy}\" modelName=\"internal\" modelPosition=\"{position}\"")
    };
    let free = format!("autoSizePolicy=\"content\" {}", label::FREE);
    let at = |down: f64, shift: f64| {
        placed(
            TextPlace { anchor: Vec2::new(0.5, down), offset: Vec2::new(0.0, shift) },
            text,
            size,
        )
    };
    let (model, bounds) = match node.style.name_place {
        place if node.style.header.is_some() || place.is_none() && is_group => {
            let usual = (node.kind != NodeKind::Region).then_some(Color::rgb(0xdd, 0xe5, 0xf2));
            style.background = node.style.header.or(usual);
            (inside("node_width", "t"), Rect::new(0.0, 0.0, size.width, text.height))
        }
        Some(place) => (free, placed(place, text, size)),
        None if is_outside => (free, at(1.0, text.height)),
        None if body.is_empty() => (inside("content", "c"), at(0.5, 0.0)),
        None => (inside("content", "t"), at(0.0, 6.0)),
    };
    let title = (!name.is_empty())
        .then(|| label::markup("NodeLabel", &name, (&style, font), &model, Some(bounds)));
    title.into_iter().chain((!body.is_empty()).then(|| body_label(node, size, bounds.y1))).collect()
}
