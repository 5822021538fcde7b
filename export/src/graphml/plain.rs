//! GraphML without graphics, in which everything is a property with a conventional name.

use harelkit_import::graphml_saving::{ACTION_NAMES, EDGE_NAMES, GUARD_NAMES, NODE_NAMES};
use harelkit_import::xml::Element;
use harelkit_model::{Arrow, Node};

use super::change::{Change, Job, open_box};
use super::spelling::{heading, is_retyped, join};
use super::splice::{XmlEdits, box_attributes, number};

/// Which of the names the element uses, or else the file declares for its like.
fn name_in_use<'a>(
    owner: Element<'a>,
    names: &[&'static str],
    splices: &XmlEdits<'a>,
) -> Option<&'static str> {
    let graph_elements = splices.graph_elements;
    let is_used = |name: &&str| {
        let value = graph_elements
            .property(owner, name)
            .map(|it| it.text().value)
            .or(owner.attribute(name));
        value.is_some_and(|it| !it.trim().is_empty())
    };
    let is_declared = |name: &&str| {
        let mut keys = graph_elements.root.children_named("key");
        keys.any(|it| {
            it.attribute("attr.name") == Some(name) && it.attribute("for") == Some(owner.name())
        })
    };
    names.iter().copied().find(is_used).or_else(|| names.iter().copied().find(is_declared))
}

fn set<'a>(owner: Element<'a>, names: &[&'static str], text: &str, splices: &mut XmlEdits<'a>) {
    let name = name_in_use(owner, names, splices).unwrap_or(names[0]);
    if owner.attribute(name).is_some() && splices.graph_elements.property(owner, name).is_none() {
        splices.set(owner, name, text);
    } else {
        splices.set_property(owner, name, text);
    }
}

pub(super) fn write_node<'a>(job: &Job<'_>, change: &Change<'a, Node>, splices: &mut XmlEdits<'a>) {
    if is_retyped(job, change) {
        set(
            change.element,
            NODE_NAMES,
            &join(&heading(job.dialect, change.new), &change.new.body),
            splices,
        );
    }
    if change.touches(open_box) {
        for (name, value) in box_attributes(open_box(change.new)) {
            set(change.element, &[name], &number(value), splices);
        }
    }
}

pub(super) fn write_edge<'a>(change: &Change<'a, Arrow>, splices: &mut XmlEdits<'a>) {
    if !change.touches(|it| &it.label) {
        return;
    }
    let has = |names| name_in_use(change.element, names, splices).is_some();
    let label = change.new.label.as_str();
    let (rest, action) =
        match label.split_once(" / ").or(label.strip_prefix("/ ").map(|it| ("", it))) {
            Some(parts)
                if has(ACTION_NAMES)
                    && parts.0.matches('[').count() == parts.0.matches(']').count() =>
            {
                parts
            }
            _ => (label, ""),
        };
    let guarded = rest
        .strip_suffix(']')
        .and_then(|it| it.split_once(" [").or(it.strip_prefix('[').map(|it| ("", it))));
    let (event, guard) = guarded.filter(|_| has(GUARD_NAMES)).unwrap_or((rest, ""));
    for (names, text) in [(EDGE_NAMES, event), (GUARD_NAMES, guard), (ACTION_NAMES, action)] {
        set(change.element, names, text, splices);
    }
}
