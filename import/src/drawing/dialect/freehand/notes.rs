//! Finds the figures that are no states: notes, captions, legends, backdrops and rings.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Diagnostic, NodeKind, Shape, codes};
use kurbo::Rect;

use super::{states, words};
use crate::drawing::dialect::guess::{Evidence, quote};
use crate::drawing::{Drawing, Figure, Symbol};

/// How far apart the centres of a ring and its state may be.
const RING_TOLERANCE: f64 = 16.0;

/// Finds what is a note in any dialect.
pub(in crate::drawing::dialect) fn guess_evident_notes(drawing: &mut Drawing) {
    for index in states(drawing) {
        let figure = &drawing.figures[index];
        let is_loose = !figure.is_connected() && !figure.has_children;
        let reason = match figure.symbol {
            Some(Symbol::Comment) => {
                drawing.figures[index].node.kind = NodeKind::Note;
                continue;
            }
            Some(Symbol::Picture) if is_loose => "it is a picture without arrows",
            _ if is_loose && figure.is_frameless() => "it has neither an outline nor arrows",
            _ if is_loose && figure.node.name.is_empty() && !drawing.lines.is_empty() => {
                "it has no arrows"
            }
            _ if figure.has_children && words::is_legend_name(&figure.node.name) => {
                "it is a legend"
            }
            _ => continue,
        };
        drawing.guess_kind(index, NodeKind::Note, Evidence::Strong(reason));
    }
}

/// Finds titles and backdrops: loose figures in a shape that no connected state has.
pub(super) fn guess_decorations(drawing: &mut Drawing) {
    let simple: Vec<usize> =
        states(drawing).into_iter().filter(|&it| !drawing.figures[it].has_children).collect();
    let connected = simple.iter().map(|&it| &drawing.figures[it]).filter(|it| it.is_connected());
    let shapes: HashSet<_> = connected.map(|figure| figure.node.style.shape).collect();
    for index in simple {
        let figure = &drawing.figures[index];
        if figure.parent.is_none()
            && !shapes.is_empty()
            && !shapes.contains(&figure.node.style.shape)
        {
            let reason = "it has no arrows, and another shape than the states";
            drawing.guess_kind(index, NodeKind::Note, Evidence::Weak(reason));
        }
    }
}

/// yEd has no double circle, so people draw two. Makes the unnamed one decoration, hands its
/// arrows to the other, and returns the states that are ringed so.
pub(super) fn merge_rings(drawing: &mut Drawing) -> HashSet<usize> {
    let owners = ring_owners(drawing);
    for line in &mut drawing.lines {
        let ends = [
            (&mut line.source, &mut line.arrow.source),
            (&mut line.target, &mut line.arrow.target),
        ];
        for (index, id) in ends {
            if let Some(&owner) = owners.get(index) {
                (*index, *id) = (owner, drawing.figures[owner].node.id);
            }
        }
    }
    for ring in 0..drawing.figures.len() {
        let Some(&owner) = owners.get(&ring) else { continue };
        let name = quote(&drawing.figures[owner].node.name);
        let message =
            format!("this circle is read as the second outline of {name}, which gets its arrows");
        let node = &mut drawing.figures[ring].node;
        node.kind = NodeKind::Note;
        drawing.diagnostics.push(Diagnostic::note(codes::GUESSED_NOTE, message).on(node.id));
    }
    drawing.connect();
    owners.into_values().collect()
}

/// For each circle that only doubles the outline of another, that other.
fn ring_owners(drawing: &Drawing) -> HashMap<usize, usize> {
    let cell = |bounds: Rect| {
        let centre = bounds.center().to_vec2() / RING_TOLERANCE;
        (centre.x.floor() as i64, centre.y.floor() as i64)
    };
    let is_circle = |figure: &Figure| {
        figure.node.style.shape == Some(Shape::Ellipse)
            && !figure.has_children
            && !figure.is_settled
    };
    let mut circles: HashMap<_, usize> = HashMap::new();
    let mut owners = HashMap::new();
    for (index, figure) in drawing.figures.iter().enumerate().filter(|it| is_circle(it.1)) {
        let (x, y) = cell(figure.node.bounds);
        let around = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| (x, y)));
        let partner = around
            .filter_map(|cell| Some((cell, *circles.get(&(figure.parent, cell))?)))
            .find(|&(_, other)| are_concentric(figure, &drawing.figures[other]));
        let Some((cell, other)) = partner else {
            circles.insert((figure.parent, (x, y)), index);
            continue;
        };
        circles.remove(&(figure.parent, cell));
        let weight = |it: usize| {
            (!drawing.figures[it].node.name.is_empty(), drawing.figures[it].is_connected())
        };
        let (ring, owner) =
            if weight(index) > weight(other) { (other, index) } else { (index, other) };
        owners.insert(ring, owner);
    }
    owners
}

fn are_concentric(one: &Figure, other: &Figure) -> bool {
    let (a, b) = (one.node.bounds, other.node.bounds);
    (one.node.name.is_empty() || other.node.name.is_empty())
        && a.center().distance(b.center()) <= RING_TOLERANCE
        && a.contains_rect(b) != b.contains_rect(a)
}
