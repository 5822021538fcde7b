//! Detects which tool a diagram was written for.

use harelkit_model::Diagnostic;

use super::parse::Diagram;
use super::statement::{End, Statement};
use super::{flohsm, names, statesmith};

pub(super) const DIALECTS: &[crate::Dialect] = &[
    crate::Dialect { name: "plantuml", title: "PlantUML" },
    crate::Dialect { name: "flohsm", title: "FloHsm" },
    crate::Dialect { name: crate::statesmith::DIALECT, title: "StateSmith" },
];

/// In the order of [`DIALECTS`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Plain,
    FloHsm,
    StateSmith,
}

impl Dialect {
    pub(super) fn name(self) -> &'static str {
        DIALECTS[self as usize].name
    }
}

pub(super) fn named(name: &str) -> Option<Dialect> {
    [Dialect::Plain, Dialect::FloHsm, Dialect::StateSmith].into_iter().find(|it| it.name() == name)
}

/// `is_bare` says that the machine is in a file without markers, which is all that FloHsm reads.
pub(super) fn detect(
    diagrams: &[Diagram],
    is_bare: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Dialect {
    let statements = || diagrams.iter().flat_map(Diagram::statements).map(|it| it.0);
    let has_keyword = statements().any(|statement| match statement {
        Statement::Description { text, .. } => flohsm::has_keyword(text),
        Statement::Arrow(arrow) => flohsm::has_keyword(&arrow.label),
        _ => false,
    });
    let fits = |statement: &Statement| match statement {
        Statement::Description { text, .. } => flohsm::is_transition(text),
        Statement::Arrow(arrow) if arrow.source == End::Star => {
            arrow.label.is_empty() || flohsm::is_action(&arrow.label)
        }
        Statement::Arrow(arrow) => flohsm::is_transition(&arrow.label),
        Statement::State(state) => state.display.is_none(),
        Statement::Close => true,
        Statement::Note(_) | Statement::Divider => false,
    };
    let is_marked = diagrams.iter().any(|it| it.has_annotation(names::FLOHSM));
    if diagrams.iter().any(|it| it.has_annotation(names::PLAIN)) {
        Dialect::Plain
    } else if statesmith::is_declared(diagrams) {
        Dialect::StateSmith
    } else if has_keyword || is_marked || is_bare && statements().all(fits) {
        Dialect::FloHsm
    } else if let Some(note) = statesmith::guess(diagrams) {
        diagnostics.push(note);
        Dialect::StateSmith
    } else {
        Dialect::Plain
    }
}
