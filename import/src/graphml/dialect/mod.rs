//! What the figures and lines of a drawing mean, in each tool's convention.

mod cyberiada;
mod freehand;
mod graphwalker;
mod guess;
mod kingly;
mod lines;
mod statesmith;

use harelkit_model::Notation;

use super::drawing::Drawing;
use crate::Dialect;

/// How a dialect is told from the others, and read.
struct Convention {
    dialect: Dialect,
    notation: Notation,
    is_used: fn(&Drawing) -> bool,
    /// Settles the kinds, names and bodies of the nodes.
    interpret: fn(&mut Drawing),
}

/// In the order in which they are tried, from the most distinctive marks to none.
const CONVENTIONS: [Convention; 5] = [
    statesmith::CONVENTION,
    cyberiada::CONVENTION,
    graphwalker::CONVENTION,
    kingly::CONVENTION,
    freehand::CONVENTION,
];

pub(super) const DIALECTS: &[Dialect] = &[
    kingly::CONVENTION.dialect,
    statesmith::CONVENTION.dialect,
    graphwalker::CONVENTION.dialect,
    cyberiada::CONVENTION.dialect,
    freehand::CONVENTION.dialect,
];

/// Reads the drawing in the chosen dialect, or else the one it seems to be in, and says which.
pub(super) fn interpret(drawing: &mut Drawing, chosen: Option<&str>) -> (&'static str, Notation) {
    lines::follow_arrowheads(drawing);
    let fits = |convention: &Convention| match chosen {
        Some(name) => convention.dialect.name == name,
        None => (convention.is_used)(drawing),
    };
    let convention = CONVENTIONS.into_iter().find(fits).unwrap_or(freehand::CONVENTION);
    (convention.interpret)(drawing);
    lines::link_notes(drawing);
    (convention.dialect.name, convention.notation)
}
