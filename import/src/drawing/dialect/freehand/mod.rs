//! Interprets drawings that follow no tool's convention, by the symbols that people commonly use.
//!
//! Every guess is reported as a diagnostic on its element. Shape alone decides little, since people
//! use every shape for ordinary states: the edges at the node must also fit the guess.

mod notes;
mod pseudostates;
mod starts;
mod words;

use harelkit_model::{NodeKind, Notation};

use super::{Convention, lines};
use crate::Dialect;
use crate::drawing::{Drawing, Figure};

pub(super) use notes::guess_evident_notes;
pub(super) use words::is_state_action;

pub(super) const CONVENTION: Convention = Convention {
    dialect: Dialect { name: "freehand", title: "Freehand" },
    notation: Notation::Standard,
    is_used: |_| true,
    interpret: |drawing| interpret(drawing, |_| true),
};

/// Harelkit's own nodes say what they are, and those added in yEd are read as freehand.
pub(super) const OWN: Convention = Convention {
    dialect: Dialect { name: super::OWN_DIALECT, title: "Harelkit" },
    notation: Notation::Standard,
    is_used: |_| false,
    interpret: |drawing| interpret(drawing, |figure| !figure.is_settled),
};

fn interpret(drawing: &mut Drawing, may_hold_body_in_name: fn(&Figure) -> bool) {
    let ringed = notes::merge_rings(drawing);
    guess_evident_notes(drawing);
    lines::guess_undirected(drawing);
    notes::guess_decorations(drawing);
    lines::link_notes(drawing);
    drawing.connect();
    for figure in drawing.figures.iter_mut().filter(|it| it.node.kind == NodeKind::State) {
        let first_of_body = figure.node.name.lines().enumerate().position(words::begins_body);
        if let Some(lines) = first_of_body.filter(|_| may_hold_body_in_name(figure)) {
            figure.split_name(lines);
        }
    }
    pseudostates::guess(drawing, &ringed);
    starts::guess(drawing);
    lines::guess_blank_loops(drawing);
}

/// The figures that are states only for want of a guess, and are not inside a note.
fn states(drawing: &Drawing) -> Vec<usize> {
    let kind = |index: usize| drawing.figures[index].node.kind;
    let is_quoted = |index| drawing.ancestors(index).any(|outer| kind(outer) == NodeKind::Note);
    (0..drawing.figures.len())
        .filter(|&it| {
            kind(it) == NodeKind::State && !drawing.figures[it].is_settled && !is_quoted(it)
        })
        .collect()
}
