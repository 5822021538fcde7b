//! Gives each group an open box that holds its children.
//!
//! yEd fits a group around its children when it draws it, so the box in the file can be stale, and
//! that of a closed group often lies somewhere else altogether.

use harelkit_model::{Diagnostic, Node, codes};
use kurbo::{Insets, Rect};

use crate::drawing::Drawing;

const MARGIN: f64 = 15.0;
const LINE_SPACING: f64 = 1.3;
const USUAL_FONT_SIZE: f64 = 15.0;

/// How far a child may stick out before its group is taken to be stale.
const TOLERANCE: f64 = 1.0;

pub(super) fn fit(drawing: &mut Drawing) {
    let mut contents: Vec<Option<Rect>> = vec![None; drawing.figures.len()];
    // Children follow their parents, so each is fitted before it is counted.
    for (index, figure) in drawing.figures.iter_mut().enumerate().rev() {
        if let Some(content) = contents[index] {
            fit_around(&mut figure.node, content);
        }
        if let Some(parent) = figure.parent.filter(|_| figure.node.is_placed()) {
            let bounds = figure.node.bounds;
            contents[parent] = Some(contents[parent].map_or(bounds, |it| it.union(bounds)));
        }
    }
    open_lone_folder(drawing);
}

fn fit_around(node: &mut Node, content: Rect) {
    let stored = node.folded.unwrap_or(node.bounds);
    if stored.inflate(TOLERANCE, TOLERANCE).contains_rect(content) {
        return;
    }
    let lines = (node.name.lines().count() + node.body.lines().count()) as f64;
    let heading = lines * node.style.text.size.unwrap_or(USUAL_FONT_SIZE) * LINE_SPACING;
    let fitted = content + Insets::new(MARGIN, MARGIN + heading, MARGIN, MARGIN);
    *node.folded.as_mut().unwrap_or(&mut node.bounds) = fitted;
}

/// A drawing that is nothing but one closed group would show nothing of its machine.
fn open_lone_folder(drawing: &mut Drawing) {
    let mut top = drawing.figures.iter_mut().filter(|figure| figure.parent.is_none());
    let (Some(figure), None) = (top.next(), top.next()) else { return };
    if figure.has_children
        && let Some(open) = figure.node.folded.take()
    {
        figure.node.bounds = open;
        let message = "the whole drawing is in one closed group, which is shown open";
        drawing.diagnostics.push(Diagnostic::note(codes::OPENED_GROUP, message).on(figure.node.id));
    }
}
