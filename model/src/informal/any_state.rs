//! `any-state`: a state that stands for every state around it.

use super::evidence::Evidence;
use super::{Kind, Likelihood, Reading, Wording, words};
use crate::{Edit, Node, NodeKind, codes};

const KIND: Kind =
    Kind { code: codes::ANY_STATE, title: "From every state", meaning: "every state around it" };

const NAMES: &str =
    "any anystate anystates fromany fromanystate anyotherstate all allstates everystate anywhere";

pub(super) fn read(node: &Node, drawing: &Evidence<'_>) -> Option<Reading> {
    let is_source_only =
        !drawing.entered.contains(&node.id) && !drawing.leaving(node.id).is_empty();
    if node.kind != NodeKind::State
        || !is_source_only
        || !drawing.tree.children(Some(node.id)).is_empty()
    {
        return None;
    }
    if node.name.trim() != "*" && !words::is_among(&words::pieces(&node.name).concat(), NAMES) {
        return None;
    }
    let edits = vec![Edit::SetKind { node: node.id, kind: NodeKind::ParentAlias, starts: false }];
    Some(Reading {
        kind: KIND,
        likelihood: Likelihood::Likely,
        elements: vec![node.id.into()],
        before: node.name.clone(),
        after: Wording { text: "Its arrows leave every state".to_owned(), edits },
        alternative: None,
    })
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{drawing, reads};
    use super::super::{accepted, readings};
    use crate::scenario::{Input, Step};
    use crate::{Chart, Simulator};

    #[test]
    fn its_arrows_leave_every_state() {
        let document = drawing("[*] --> A\nA --> B : go\nAnyState --> Off : cut");
        let chart = Chart::new(&accepted(&document, &readings(&document)), None);
        let mut simulator = Simulator::new(&chart);
        simulator.step(&chart, &Step::new(Input::Send("go".into())));
        let report = simulator.step(&chart, &Step::new(Input::Send("cut".into())));
        assert_eq!(simulator.observe(&chart, &report).active, ["Off"]);
    }

    #[test]
    fn a_state_that_is_entered_is_a_real_one() {
        reads("[*] --> any\nany --> Off : cut", &[]);
    }
}
