//! Cyberiada, and the yEd drawings that it grew from: states with a name and a compartment of
//! code, and BPMN symbols for pseudostates.

use harelkit_model::{NodeKind, Notation, Shape};

use super::{Convention, freehand};
use crate::Dialect;
use crate::drawing::{Drawing, Figure, Symbol};

pub(super) const CONVENTION: Convention = Convention {
    dialect: Dialect { name: "cyberiada", title: "Cyberiada" },
    notation: Notation::Code,
    is_used,
    interpret,
};

/// The mark is a compartment in which `entry/` stands alone, with its code on the lines below.
fn is_used(drawing: &Drawing) -> bool {
    let has_block = |figure: &Figure| {
        figure.node.body.lines().any(|it| matches!(it.trim(), "entry/" | "exit/"))
    };
    drawing.is_cyberiada_ml || drawing.figures.iter().any(has_block)
}

fn interpret(drawing: &mut Drawing) {
    for figure in &mut drawing.figures {
        // Before there were formal notes, a node with one of these ids described the file.
        let is_metadata =
            matches!(figure.node.id.as_str(), "" | "coreMeta") && !figure.is_connected();
        figure.node.kind = match figure.symbol {
            _ if figure.has_children || figure.node.kind != NodeKind::State => figure.node.kind,
            Some(Symbol::Start) => NodeKind::Initial,
            Some(Symbol::End) => NodeKind::Final,
            Some(Symbol::Comment) => NodeKind::Note,
            _ if figure.node.style.shape == Some(Shape::Diamond) => NodeKind::Choice,
            _ if is_metadata => NodeKind::Note,
            _ => NodeKind::State,
        };
    }
    freehand::guess_evident_notes(drawing);
}
