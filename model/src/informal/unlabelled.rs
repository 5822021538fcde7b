//! `unlabelled-arrows`: arrows that only say where the machine may go, and are taken at once.

use std::collections::{HashMap, HashSet};

use super::evidence::Evidence;
use super::{Kind, Likelihood, Reading, Wording};
use crate::label::{self, BodyLine};
use crate::{Arrow, Edit, NodeId, NodeKind, Notation, codes};

pub(super) const KIND: Kind = Kind {
    code: codes::UNLABELLED_ARROWS,
    title: "Arrows without labels",
    meaning: "would be taken at once, where \"may go to\" is probably meant: give each an event, such as `to` and its target",
};

/// `others` are the readings of the rest of the drawing.
pub(super) fn read(drawing: &Evidence<'_>, others: &[Reading]) -> Option<Reading> {
    let document = drawing.document;
    let from_states = || {
        document
            .nodes()
            .filter(|it| it.kind == NodeKind::State)
            .flat_map(|it| drawing.leaving(it.id))
            .copied()
    };
    let has_end = |state| {
        drawing
            .tree
            .descendants(Some(state))
            .any(|it| matches!(it.kind, NodeKind::Final | NodeKind::ExitPoint))
    };
    let bare: Vec<&Arrow> = from_states()
        .filter(|it| {
            it.label.trim().is_empty()
                && !has_end(it.source)
                && document[it.target].kind != NodeKind::Join
        })
        .collect();
    if bare.is_empty() {
        return None;
    }
    let meant = super::accepted(document, others.iter().filter(|it| it.is_very_likely()));
    let has_trigger = |it: &&Arrow| {
        label::of_arrow(&meant[it.id].label, meant.settings())
            .iter()
            .any(|it| !it.triggers.is_empty())
    };
    let mut next: HashMap<NodeId, Vec<NodeId>> = HashMap::new();
    bare.iter().for_each(|it| next.entry(it.source).or_default().push(it.target));
    let competes =
        |&state: &NodeId| next[&state].len() > 1 || drawing.leaving(state).iter().any(has_trigger);
    let mut doubtful: HashSet<NodeId> = next.keys().copied().filter(competes).collect();
    doubtful.extend(in_cycles(&next, &doubtful));
    // A state that does something and then goes on is a step, even in a sketch.
    let acts = |it: NodeId| {
        label::parse_body(&meant[it].body, Notation::Standard)
            .iter()
            .any(|it| matches!(it, BodyLine::Behaviour(_)))
    };
    let labelled = from_states().count() - bare.len();
    let has_branches = document.nodes().any(|it| it.kind == NodeKind::Choice);
    if bare.len() >= labelled
        && (!doubtful.is_empty() || bare.len() > 1 && labelled == 0 && !has_branches)
    {
        doubtful.extend(next.keys().copied().filter(|&it| !acts(it)));
    }
    let arrows: Vec<&Arrow> = bare.into_iter().filter(|it| doubtful.contains(&it.source)).collect();
    let event = |arrow: &Arrow| {
        label::quote(&format!("to {}", meant[arrow.target].title().trim_end_matches('?')))
    };
    let edits = arrows.iter().map(|it| Edit::Relabel { arrow: it.id, label: event(it) }).collect();
    Some(Reading {
        kind: KIND,
        likelihood: Likelihood::Likely,
        elements: arrows.iter().map(|it| it.id.into()).collect(),
        before: format!(
            "{} without a label",
            if arrows.len() == 1 {
                "1 arrow".to_owned()
            } else {
                format!("{} arrows", arrows.len())
            }
        ),
        after: Wording {
            text: event(arrows.first()?) + if arrows.len() > 1 { ", and so on" } else { "" },
            edits,
        },
        alternative: None,
    })
}

/// The states that lead back to themselves without passing one that will wait for an event.
fn in_cycles(next: &HashMap<NodeId, Vec<NodeId>>, waiting: &HashSet<NodeId>) -> Vec<NodeId> {
    let (mut seen, mut found) = (waiting.clone(), Vec::new());
    for &start in next.keys() {
        let (mut path, mut state) = (Vec::new(), start);
        while next.contains_key(&state) && seen.insert(state) {
            path.push(state);
            state = next[&state][0];
        }
        found.extend(path.into_iter().skip_while(|&it| it != state));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::super::fixture::drawing;
    use super::super::{accepted, readings};

    fn labels(text: &str) -> Vec<String> {
        let document = drawing(text);
        assert!(readings(&document).len() <= 1);
        accepted(&document, &readings(&document)).arrows().map(|it| it.label.clone()).collect()
    }

    #[test]
    fn arrows_that_compete_or_form_a_cycle_get_events() {
        let rest = "\nX --> Y : a\nY --> Z : b\nZ --> X : c";
        assert_eq!(
            labels(&format!("A --> B\nA --> C : go\nC --> X{rest}"))[..3],
            ["to B", "go", ""]
        );
        assert_eq!(labels(&format!("A --> B\nB --> A{rest}"))[..2], ["to B", "to A"]);
    }

    #[test]
    fn in_a_sketch_all_arrows_do() {
        assert_eq!(labels("[*] --> A\nA --> B\nB --> [*]"), ["", "to B", "to final"]);
    }

    #[test]
    fn a_step_a_last_branch_and_a_completion_stay_automatic() {
        assert_eq!(labels("A --> B : go\nB --> A"), ["go", ""]);
        assert_eq!(labels("A --> B : [x]\nA --> C\nC --> A : go"), ["[x]", "", "go"]);
        assert_eq!(
            labels("state P {\nA --> [*] : go\n}\nP --> B\nP --> C : stop"),
            ["go", "", "stop"]
        );
    }
}
