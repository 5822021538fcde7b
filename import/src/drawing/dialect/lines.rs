//! Which way a line runs, and whether it is a transition at all.

use harelkit_model::{ArrowKind, Diagnostic, Edit, NodeKind, Tip, codes};
use kurbo::Vec2;

use crate::drawing::{Drawing, Line};

/// Turns the edges whose only arrowhead is at their source.
pub(super) fn follow_arrowheads(drawing: &mut Drawing) {
    for line in drawing.lines.iter_mut().filter(|line| line.heads() == (true, false)) {
        let style = &mut line.arrow.style;
        style.target_tip = style.source_tip.take();
        let as_stored = Edit::SetArrow(Box::new(line.arrow.clone()));
        line.reverse();
        let message = "this edge has its arrowhead at its source, and runs the way it is drawn";
        let note = Diagnostic::note(codes::GUESSED_DIRECTION, message).on(line.arrow.id);
        drawing.diagnostics.push(note.with_fix("Turn it round", vec![as_stored]));
    }
    drawing.connect();
}

/// Deals with lines that have no arrowhead or two, in a drawing whose other lines have one.
pub(super) fn guess_undirected(drawing: &mut Drawing) {
    if !drawing.lines.iter().any(|line| line.heads() == (false, true)) {
        return;
    }
    for line in &mut drawing.lines {
        let ends = [line.source, line.target].map(|end| &drawing.figures[end].node);
        let has_one_way = line.heads() == (false, true) || line.source == line.target;
        if has_one_way || ends.iter().any(|node| node.kind == NodeKind::Note) {
            continue;
        }
        let way = format!("from `{}` to `{}`", ends[0].title(), ends[1].title());
        let diagnostic = match line.heads() {
            (false, false) if line.arrow.label.is_empty() => {
                let mut transition = line.arrow.clone();
                transition.style.target_tip = Some(Tip::Filled);
                line.arrow.kind = ArrowKind::Link;
                let message = "this line has neither arrowhead nor label, and is no transition";
                let edits = vec![Edit::SetArrow(Box::new(transition))];
                Diagnostic::warning(codes::GUESSED_LINK, message)
                    .with_fix(format!("Make it lead {way}"), edits)
            }
            (false, false) => {
                let message = format!("this line has no arrowhead, and is read {way}");
                Diagnostic::warning(codes::GUESSED_DIRECTION, message)
            }
            _ => {
                let message = format!("this line has two arrowheads, and is read only {way}");
                Diagnostic::warning(codes::GUESSED_DIRECTION, message)
            }
        };
        drawing.diagnostics.push(diagnostic.on(line.arrow.id));
    }
    drawing.connect();
}

/// People draw a blank loop to say "otherwise stay". As a transition it would be taken for ever.
pub(super) fn guess_blank_loops(drawing: &mut Drawing) {
    for line in drawing.lines.iter_mut().filter(|line| line.source == line.target) {
        let arrow = &mut line.arrow;
        if arrow.label.is_empty() && arrow.kind != ArrowKind::Link {
            let edits = vec![Edit::SetArrow(Box::new(arrow.clone()))];
            arrow.kind = ArrowKind::Link;
            let node = &drawing.figures[line.source].node;
            let found = if node.is_placed()
                && !drawing.shows_every_line
                && arrow.route.bends.iter().all(|&it| node.bounds.contains(it))
            {
                arrow.style.line.color = Some(harelkit_model::Color([0; 4]));
                Diagnostic::note(
                    codes::GUESSED_LINK,
                    "yEd does not show this loop, so it is no transition",
                )
            } else {
                Diagnostic::warning(
                    codes::GUESSED_LINK,
                    "this loop has no label, and is read as staying in the state",
                )
            };
            drawing.diagnostics.push(found.on(arrow.id).with_fix("Make it a transition", edits));
        }
    }
}

/// A line that ties a note to something is no transition.
pub(super) fn link_notes(drawing: &mut Drawing) {
    for line in &mut drawing.lines {
        if [line.source, line.target]
            .iter()
            .any(|&end| drawing.figures[end].node.kind == NodeKind::Note)
        {
            line.arrow.kind = ArrowKind::Link;
        }
    }
}

/// yEd draws nothing for a loop without bends, or for a straight edge between a group's centre and
/// something inside the group. Without a label, such an edge is usually a slip of the mouse.
pub(super) fn report_unseen(drawing: &mut Drawing) {
    let mut found = Vec::new();
    for Line { arrow, source, target, .. } in &drawing.lines {
        let (source, target, route) = (*source, *target, &arrow.route);
        let is_centred = source == target
            || drawing.is_inside(source, target) && route.target_offset == Vec2::ZERO
            || drawing.is_inside(target, source) && route.source_offset == Vec2::ZERO;
        let is_blank = arrow.label.is_empty() || arrow.style.text.hidden;
        let is_drawn = drawing.figures[source].node.is_placed()
            && !drawing.is_cyberiada_ml
            && !drawing.shows_every_line;
        if is_drawn
            && is_centred
            && is_blank
            && route.bends.is_empty()
            && arrow.kind != ArrowKind::Link
        {
            let message = "yEd does not show this edge, and it is a transition all the same";
            let warning = Diagnostic::warning(codes::INVISIBLE_ARROW, message).on(arrow.id);
            found.push(warning.with_fix("Delete it", vec![Edit::Delete(vec![arrow.id.into()])]));
        }
    }
    drawing.diagnostics.extend(found);
}
