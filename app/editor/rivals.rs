//! The arrows of one state that share a trigger, and so are tried one after another.

use std::collections::HashSet;

use harelkit_model::label::{self, Guard};
use harelkit_model::{ArrowId, Edit, Element};

use super::OpenDocument;

/// With the arrow itself, first tried first. Empty if it has no rival.
pub(crate) fn in_order(open: &OpenDocument, arrow: ArrowId) -> Vec<ArrowId> {
    let chart = open.analysis().chart;
    let Some(source) = chart.vertex_of(open.document()[arrow].source) else { return Vec::new() };
    let transitions = || chart[source].transitions.iter().map(|&id| &chart[id]);
    let own = transitions().filter(|it| it.element == arrow.into());
    let triggers: HashSet<_> = own.map(|it| it.trigger).collect();
    let mut seen = HashSet::new();
    let rivals = transitions().filter(|it| triggers.contains(&it.trigger));
    let arrows = rivals.filter_map(|it| match it.element {
        Element::Arrow(id) if open.document().contains(it.element) && seen.insert(id) => Some(id),
        _ => None,
    });
    Some(arrows.collect::<Vec<_>>()).filter(|it| it.len() > 1).unwrap_or_default()
}

/// Swaps an arrow with the rival before it, or after it. `None` if there is none, or if a label
/// fixes their order by `else` or a number.
pub(crate) fn swap(open: &OpenDocument, arrow: ArrowId, is_earlier: bool) -> Option<Edit> {
    let (document, order) = (open.document(), in_order(open, arrow));
    let &[first, second] = order.array_windows().find(|it| it[usize::from(is_earlier)] == arrow)?;
    let is_fixed = |id: ArrowId| {
        let behaviours = label::parse_arrow(&document[id].label, document.settings().notation);
        behaviours.iter().flatten().any(|it| it.priority.is_some() || it.guard == Some(Guard::Else))
    };
    let edit = Edit::Reorder { arrow: second, before: Some(first) };
    (!is_fixed(first) && !is_fixed(second)).then_some(edit)
}
