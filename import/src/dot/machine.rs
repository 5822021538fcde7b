//! Reads a graph as a machine.

use harelkit_model::remainder::{self, ArrowRemainder, NodeRemainder};
use harelkit_model::{Diagnostic, NodeKind, Settings, codes};
use serde::de::DeserializeOwned;

use super::drawing::Drawing;
use super::graph::{Attributes, Graph, Value};
use super::{
    GRAPH2STRAT, GV_FSM, REMAINDER, edges, freehand, graph2strat, gv_fsm, label, look, nesting,
    position,
};

pub(super) fn interpret<'a>(graph: &'a Graph, dialect: Option<&str>) -> Drawing<'a> {
    let mut drawing = Drawing::default();
    let nesting = nesting::read(graph, &mut drawing);
    edges::read(graph, &nesting, &mut drawing);
    drawing.vertices = nesting.vertices;
    match dialect {
        Some(GV_FSM) => gv_fsm::interpret(&mut drawing),
        Some(GRAPH2STRAT) => graph2strat::interpret(graph, &mut drawing),
        _ if graph.is_ours() => read_stated_kinds(&mut drawing),
        _ => freehand::interpret(&mut drawing),
    }
    read_settings(graph, &mut drawing);
    read_looks(&mut drawing);
    position::read(graph, &mut drawing);
    if dialect == Some(GV_FSM) {
        gv_fsm::forbid_other_moves(graph, &mut drawing);
    }
    drawing
}

fn read_stated_kinds(drawing: &mut Drawing<'_>) {
    for figure in drawing.figures.values_mut() {
        figure.node.kind = match figure.is_cluster {
            true => look::stated_kind(figure.attributes).unwrap_or(NodeKind::State),
            false => look::kind_shown(figure.attributes),
        };
    }
}

fn read_settings(graph: &Graph, drawing: &mut Drawing<'_>) {
    let settings = remainder_of(&graph.root().attributes).unwrap_or_else(|warning| {
        drawing.diagnostics.push(warning);
        Settings::default()
    });
    let name = label::exact(&Value::plain(&graph.root().name), &[]);
    // `digraph G` is a habit, and names nothing.
    let name = if graph.is_ours() || name.chars().count() > 1 { name } else { String::new() };
    drawing.settings = settings.with(|it| it.name = name);
}

/// Attributes come after the remainder, so that editing them changes the drawing.
fn read_looks(drawing: &mut Drawing<'_>) {
    for index in 0..drawing.figures.len() {
        let parent = drawing.figures[index].node.parent.map(|it| drawing.figures[&it].node.kind);
        let figure = &mut drawing.figures[index];
        let node = &mut figure.node;
        match remainder_of::<NodeRemainder>(figure.attributes) {
            Ok(remainder) => remainder.apply(node),
            Err(warning) => drawing.diagnostics.push(warning.on(node.id)),
        }
        let kind = look::kind_drawn(node.kind, figure.is_cluster, parent);
        look::paint_node(figure.attributes, kind, &mut node.style);
    }
    for line in &mut drawing.lines {
        match remainder_of::<ArrowRemainder>(line.attributes) {
            Ok(remainder) => remainder.apply(&mut line.arrow),
            Err(warning) => drawing.diagnostics.push(warning.on(line.arrow.id)),
        }
        look::paint_arrow(line.attributes, &mut line.arrow.style);
    }
}

fn remainder_of<T: DeserializeOwned + Default>(attributes: &Attributes) -> Result<T, Diagnostic> {
    match attributes.text(REMAINDER) {
        "" => Ok(T::default()),
        text => remainder::decode(text).map_err(|cause| {
            let message =
                format!("the `{REMAINDER}` attribute is damaged, and is left out: {cause}");
            Diagnostic::warning(codes::DAMAGED_REMAINDER, message)
        }),
    }
}
