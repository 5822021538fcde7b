//! What the figures and lines of a drawing mean, in each tool's convention.

mod cyberiada;
mod freehand;
mod graphwalker;
mod guess;
mod kingly;
mod lines;
mod statesmith;

use harelkit_model::Notation;

use crate::Dialect;
use crate::drawing::Drawing;

/// How a dialect is told from the others, and read.
struct Convention {
    dialect: Dialect,
    notation: Notation,
    is_used: fn(&Drawing) -> bool,
    /// Settles the kinds, names and bodies of the nodes.
    interpret: fn(&mut Drawing),
}

/// In the order in which they are tried, from the most distinctive marks to none.
const CONVENTIONS: [Convention; 6] = [
    freehand::OWN,
    statesmith::CONVENTION,
    cyberiada::CONVENTION,
    graphwalker::CONVENTION,
    kingly::CONVENTION,
    freehand::CONVENTION,
];

pub(crate) const DIALECTS: &[Dialect] = &[
    kingly::CONVENTION.dialect,
    statesmith::CONVENTION.dialect,
    graphwalker::CONVENTION.dialect,
    cyberiada::CONVENTION.dialect,
    freehand::CONVENTION.dialect,
    freehand::OWN.dialect,
];

/// The dialect of the files that Harelkit writes, which name it in a property.
pub const OWN_DIALECT: &str = "harelkit";

/// How a drawing was read.
pub(crate) struct Verdict {
    pub(crate) dialect: &'static str,
    /// The dialect that it seems to be in.
    pub(crate) detected: &'static str,
}

/// Reads the drawing in the chosen dialect, or else the one it seems to be in.
pub(crate) fn interpret(drawing: &mut Drawing, chosen: Option<&str>) -> Verdict {
    lines::follow_arrowheads(drawing);
    let detected =
        CONVENTIONS.iter().find(|it| (it.is_used)(drawing)).unwrap_or(&freehand::CONVENTION);
    let convention =
        CONVENTIONS.iter().find(|it| Some(it.dialect.name) == chosen).unwrap_or(detected);
    (convention.interpret)(drawing);
    drawing.settings.notation = convention.notation;
    lines::link_notes(drawing);
    if convention.dialect.name != OWN_DIALECT {
        lines::report_unseen(drawing);
    }
    Verdict { dialect: convention.dialect.name, detected: detected.dialect.name }
}
