//! Reverses an arrow, changes the initial state, and deletes an event.

use std::collections::HashSet;

use crate::matrix::{self, Address, Entry, EntryError};
use crate::{Arrow, Document, Edit, LabelPlace, Node, NodeId, NodeKind, fold_space, label};

/// The arrow the other way round. `None` for a loop, and where an end cannot take the other role.
pub fn reversed(document: &Document, arrow: &Arrow) -> Option<Arrow> {
    let [source, target] = [arrow.source, arrow.target].map(|id| document[id].kind);
    if source == NodeKind::Initial || target == NodeKind::Final || arrow.source == arrow.target {
        return None;
    }
    let mut arrow = Arrow { source: arrow.target, target: arrow.source, ..arrow.clone() };
    arrow.route.bends.reverse();
    std::mem::swap(&mut arrow.route.source_offset, &mut arrow.route.target_offset);
    let captions = arrow.captions.iter_mut().map(|it| &mut it.place);
    let turn = |place: &mut LabelPlace| place.along = 1.0 - place.along;
    captions.chain(&mut arrow.label_place).for_each(turn);
    Some(arrow)
}

/// Edits that make a state the one that its parent starts in, and whether it still needs an initial
/// node for that.
pub fn start_in(document: &Document, state: NodeId) -> (Vec<Edit>, bool) {
    let siblings = || document.nodes().filter(|it| it.parent == document[state].parent);
    let initials: HashSet<NodeId> =
        siblings().filter(|it| it.kind == NodeKind::Initial).map(|it| it.id).collect();
    let unmark = |it: &Node| Edit::SetKind { node: it.id, kind: it.kind, starts: false };
    let mut edits: Vec<Edit> = siblings().filter(|it| it.starts).map(unmark).collect();
    // The last arrow is the one for when no guard holds.
    let arrow = document.arrows().rfind(|it| initials.contains(&it.source));
    edits.extend(
        arrow.map(|it| Edit::SetArrow(Box::new(super::splice::reconnected(it, it.source, state)))),
    );
    (edits, arrow.is_none())
}

/// Edits that take an event out of every label of a machine, and out of the declarations.
pub fn delete_event(
    document: &Document,
    machine: Option<NodeId>,
    event: &str,
) -> Result<Vec<Edit>, EntryError> {
    let tree = document.tree();
    let states = tree.descendants(machine).map(|it| it.id).chain(machine);
    let empty = |state| (Address { state, event: event.to_owned() }, Entry::default());
    let mut edits = matrix::write(document, &states.map(empty).collect::<Vec<_>>())?;
    for node in tree.descendants(machine) {
        let is_ours = |it: &&Edit| matches!(it, Edit::SetBody { node: id, .. } if *id == node.id);
        if node.body.lines().any(|it| label::scoped_events(it).is_some()) {
            let body = if let Some(Edit::SetBody { body, .. }) = edits.iter().find(is_ours) {
                body
            } else {
                &node.body
            };
            edits.push(Edit::SetBody { node: node.id, body: label::unscoped(body, event) });
        }
    }
    let mut settings = Box::new(document.settings().clone());
    settings.events.retain(|it| fold_space(it) != event);
    edits.push(Edit::SetSettings(settings));
    Ok(edits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewrite::arrows_after;
    use crate::sketch::document;

    #[test]
    fn only_an_arrow_between_two_states_is_reversed() {
        let document = document("[*] --> A\nA --> B : go\nB --> B : stay\nB --> [*] : end");
        let turned = document.arrows().filter_map(|it| reversed(&document, it));
        let after = arrows_after(&document, turned.map(|it| Edit::SetArrow(it.into())).collect());
        assert_eq!(after, ["initial -> A", "B -> A : go", "B -> B : stay", "B -> final : end"]);
    }

    #[test]
    fn the_new_initial_state_takes_the_last_initial_arrow() {
        let document = document("[*] --> A : [warm]\n[*] --> B\nstate C");
        let (edits, needs_initial) = start_in(&document, NodeId::new("C"));
        assert_eq!(arrows_after(&document, edits), ["initial -> A : [warm]", "initial -> C"]);
        assert!(!needs_initial);
    }

    #[test]
    fn a_deleted_event_leaves_the_other_triggers_of_an_arrow() {
        let document = document("A --> B : go, stop\nB --> A : go");
        let edits = delete_event(&document, None, "go").unwrap();
        assert_eq!(arrows_after(&document, edits), ["A -> B : stop"]);
    }
}
