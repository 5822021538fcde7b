//! gv_fsm's graphs: a state's function runs at each tick, and says which state comes next.

use std::collections::HashSet;

use harelkit_model::{Node, NodeId, NodeKind, label};

use super::drawing::{Drawing, Figure};
use super::graph::Graph;

const EVENTS_PER_LINE: usize = 4;

pub(super) fn interpret(drawing: &mut Drawing<'_>) {
    for figure in drawing.figures.values_mut().filter(|it| !it.is_cluster) {
        let node = &mut figure.node;
        let function = match figure.attributes.text("label") {
            "" | "\\N" => format!("do_{}", node.id),
            _ => node.name.clone(),
        };
        node.name = node.id.to_string();
        node.body = format!("during / {}", label::quote(&function));
    }
    for arrow in drawing.lines.iter_mut().map(|it| &mut it.arrow) {
        let event = move_to(arrow.target);
        let function = match arrow.label.as_str() {
            "#" => format!("{}_to_{}", arrow.source, arrow.target),
            written => written.to_owned(),
        };
        arrow.label = match function.as_str() {
            "" => event,
            _ => format!("{event} / {}", label::quote(&function)),
        };
    }
    let moves = drawing.lines.iter().map(|it| &it.arrow).filter(|it| it.source != it.target);
    let entered: HashSet<NodeId> = moves.map(|it| it.target).collect();
    let states = states(drawing);
    if let Some(&first) = states.iter().find(|it| !entered.contains(it)).or(states.first()) {
        drawing.start_in(first);
    }
}

/// Puts a frame around the machine that forbids every move, so that only those drawn remain.
/// Saying so in each state would take a word for each pair of states.
pub(super) fn forbid_other_moves<'a>(graph: &'a Graph, drawing: &mut Drawing<'a>) {
    let events: Vec<String> = states(drawing).into_iter().map(move_to).collect();
    let lines: Vec<String> =
        events.chunks(EVENTS_PER_LINE).map(|it| format!("forbid {}", it.join(", "))).collect();
    drawing.settings.events = events.iter().map(|it| label::name_of(it)).collect();
    let mut id = NodeId::new("machine");
    while drawing.figures.contains_key(&id) {
        id = NodeId::new(&format!("{id}_"));
    }
    for figure in drawing.figures.values_mut() {
        figure.node.parent.get_or_insert(id);
    }
    let frame = Node::new(id, NodeKind::Machine, drawing.settings.name.clone());
    let (node, root) = (Node { body: lines.join("\n"), ..frame }, graph.root());
    let (attributes, offset) = (&root.attributes, root.offset);
    let figure = Figure { node, attributes, is_cluster: true, declaration: None, offset };
    drawing.figures.shift_insert(0, id, figure);
}

fn states(drawing: &Drawing<'_>) -> Vec<NodeId> {
    drawing.figures.values().filter(|it| !it.is_cluster).map(|it| it.node.id).collect()
}

fn move_to(state: NodeId) -> String {
    label::quote(&format!("to {state}"))
}
