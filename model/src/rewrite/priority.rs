//! The order in which a state tries the arrows that share a trigger.

use std::collections::HashSet;

use crate::label::{self, Guard};
use crate::{ArrowId, Chart, Document, Edit, Element};

/// The arrows that share a source and a trigger with this one, itself included, in the order in
/// which they are tried. Empty if there is no other.
pub fn competing(document: &Document, chart: &Chart, arrow: ArrowId) -> Vec<ArrowId> {
    let Some(source) = chart.vertex_of(document[arrow].source) else { return Vec::new() };
    let transitions = || chart[source].transitions.iter().map(|&id| &chart[id]);
    let own = transitions().filter(|it| it.element == arrow.into());
    let triggers: HashSet<_> = own.map(|it| it.trigger).collect();
    let mut seen = HashSet::new();
    let sharing = transitions().filter(|it| triggers.contains(&it.trigger));
    let arrows = sharing.filter_map(|it| match it.element {
        Element::Arrow(id) if document.contains(it.element) && seen.insert(id) => Some(id),
        _ => None,
    });
    Some(arrows.collect::<Vec<_>>()).filter(|it| it.len() > 1).unwrap_or_default()
}

/// Swaps an arrow with the competing one before it, or after it. `None` if there is none, or if a label
/// fixes their order by `else` or a number.
pub fn swap(document: &Document, chart: &Chart, arrow: ArrowId, is_earlier: bool) -> Option<Edit> {
    let order = competing(document, chart, arrow);
    let &[first, second] = order.array_windows().find(|it| it[usize::from(is_earlier)] == arrow)?;
    let is_fixed = |id: ArrowId| {
        let behaviours = label::parse_arrow(&document[id].label, document.settings().notation);
        behaviours.iter().flatten().any(|it| it.priority.is_some() || it.guard == Some(Guard::Else))
    };
    let edit = Edit::Reorder { arrow: second, before: Some(first) };
    (!is_fixed(first) && !is_fixed(second)).then_some(edit)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewrite::arrows_after;
    use crate::sketch;

    fn with_last_earlier(text: &str) -> Option<Vec<String>> {
        let document = sketch::document(text);
        let last = document.arrows().next_back().unwrap().id;
        let edit = swap(&document, &Chart::new(&document, None), last, true)?;
        Some(arrows_after(&document, vec![edit]))
    }

    #[test]
    fn an_arrow_passes_the_one_with_the_same_trigger() {
        let after = with_last_earlier("A --> B : go [x]\nA --> C : stop\nA --> D : go [y]");
        assert_eq!(after.unwrap(), ["A -> D : go [y]", "A -> B : go [x]", "A -> C : stop"]);
    }

    #[test]
    fn else_stays_last_and_other_triggers_do_not_compete() {
        assert_eq!(with_last_earlier("A --> B : go [x]\nA --> C : go [else]"), None);
        assert_eq!(with_last_earlier("A --> B : go\nA --> C : stop"), None);
    }
}
