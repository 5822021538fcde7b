//! Kingly's convention, in which only labels and nesting count.

use harelkit_model::{NodeKind, Notation};

use super::{Convention, freehand};
use crate::Dialect;
use crate::drawing::{Drawing, Figure, Line};

pub(super) const CONVENTION: Convention = Convention {
    dialect: Dialect { name: "kingly", title: "Kingly" },
    notation: Notation::Prose,
    is_used,
    interpret,
};

fn is_init(figure: &Figure) -> bool {
    !figure.has_children && figure.node.name.eq_ignore_ascii_case("init")
}

/// Kingly has no behaviour inside states, so a drawing with some only happens to say `init`.
fn is_used(drawing: &Drawing) -> bool {
    let is_init_arrow = |line: &Line| {
        line.arrow.label == "INIT" && drawing.figures[line.target].parent == Some(line.source)
    };
    let has_behaviour = |figure: &Figure| {
        let node = &figure.node;
        node.name.lines().chain(node.body.lines()).any(freehand::is_state_action)
    };
    let has_mark = drawing.figures.iter().any(|figure| is_init(figure) && figure.is_origin())
        || drawing.lines.iter().any(is_init_arrow);
    has_mark && !drawing.figures.iter().any(has_behaviour)
}

fn interpret(drawing: &mut Drawing) {
    for figure in drawing.figures.iter_mut().filter(|figure| !figure.has_children) {
        figure.node.kind = match figure.node.name.as_str() {
            _ if is_init(figure) => NodeKind::Initial,
            "H" => NodeKind::ShallowHistory,
            "H*" => NodeKind::DeepHistory,
            _ => figure.node.kind,
        };
    }
    freehand::guess_evident_notes(drawing);
}
