//! Gives a random machine some of the rules that importers turn on, and labels that use them.

use fastrand::Rng;
use harelkit_model::*;

use super::EVENTS;

pub(crate) fn with_rules(document: &Document, seed: u64) -> Document {
    let mut rng = Rng::with_seed(seed);
    let mut settings = document.settings().clone();
    settings.rules = Rules::default().with(|it| {
        (it.all_behaviours, it.during_as_event) = (rng.u8(..4) > 0, rng.bool());
        (it.send_queue, it.timers_in_order, it.exit_when_done) = (true, rng.bool(), true);
        it.history = if rng.bool() { HistoryRule::OnExit } else { HistoryRule::Marked };
    });
    settings.event_groups.insert("any".to_owned(), vec!["go".to_owned(), "*c*".to_owned()]);
    let mut nodes: Vec<Node> = document.nodes().cloned().collect();
    for node in nodes.iter_mut().filter(|it| it.kind != NodeKind::Note) {
        let count = if node.kind.is_container() { rng.u8(..4) } else { 0 };
        let lines = (0..count).map(|number| line(&mut rng, number));
        let lines: Vec<String> =
            std::iter::once(node.body.clone()).filter(|it| !it.is_empty()).chain(lines).collect();
        node.body = if node.kind == NodeKind::Final {
            "exit / bow out".to_owned()
        } else {
            lines.join("\n")
        };
    }
    for node in document.nodes().filter(|it| it.kind == NodeKind::State && rng.bool()) {
        let mark =
            Node::new(NodeId::new(&format!("{}_mark", node.id)), NodeKind::Note, HISTORY_MARK);
        nodes.push(Node { parent: Some(node.id), ..mark });
    }
    let arrow = |it: &Arrow| {
        let verb = if rng.bool() { "send " } else { "raise " };
        Arrow { label: it.label.replace("raise ", verb), ..it.clone() }
    };
    Document::assemble(settings, nodes, document.arrows().map(arrow)).unwrap()
}

fn line(rng: &mut Rng, number: u8) -> String {
    let event = rng.choice([&EVENTS[..], &["any"]].concat()).unwrap();
    let guard = rng.choice(["", "", "[ready] ", "[n < 3] "]).unwrap();
    match rng.u8(..8) {
        0 => format!("after 100ms / ring {number}, send go"),
        1 => format!("{event} {guard}/ pass {number}, consume_event = false"),
        2 => format!("{event} {guard}/ consume_event = is warm?, n = (n + 1) % 7"),
        3 => format!("{event} {guard}/ if [on] {{ consume_event = !consume_event }}"),
        _ => format!("{event} {guard}/ note {number}, on = !on"),
    }
}
