//! Texts that stand loose on a page, and those that draw.io wraps.

use std::collections::HashSet;

use harelkit_diagram::{Font, Lanes, text_size};
use harelkit_model::{Diagnostic, Document, NodeId, NodeKind, Settings, codes};

use super::cells::Page;
use super::figures::COMPARISON_LIMIT;
use super::lines::gap;
use crate::drawing::{Drawing, Figure, Label, Line, Spot, Symbol};

/// How far from an arrow the box of a loose text may be.
const REACH: f64 = 15.0;

fn loose_texts(drawing: &Drawing) -> Vec<usize> {
    let is_loose = |it: &Figure| {
        it.is_frameless()
            && it.symbol.is_none()
            && !it.is_connected()
            && !it.has_children
            && !it.node.name.is_empty()
    };
    (0..drawing.figures.len()).filter(|&it| is_loose(&drawing.figures[it])).collect()
}

/// Makes a text that lies on a simple state into that state's name or body.
pub(super) fn give_to_states(drawing: &mut Drawing) {
    let (texts, mut is_taken) = (loose_texts(drawing), vec![false; drawing.figures.len()]);
    if texts.len() * drawing.figures.len() > COMPARISON_LIMIT {
        return;
    }
    for text in texts {
        let words = drawing.figures[text].node.clone();
        let is_under = |it: &&mut Figure| {
            let is_simple =
                it.is_connected() && !it.has_children && !it.is_frameless() && it.symbol.is_none();
            is_simple && it.node.bounds.contains(words.bounds.center())
        };
        let Some(Figure { node, .. }) = drawing.figures.iter_mut().find(is_under) else { continue };
        let part = if node.name.is_empty() { &mut node.name } else { &mut node.body };
        *part = format!("{part}\n{}\n{}", words.name, words.body).trim().to_owned();
        (node.style.name_place, is_taken[text]) = (None, true);
        let message =
            format!("the text `{}` is read as this state's, since it lies on it", words.title());
        drawing.diagnostics.push(Diagnostic::note(codes::GUESSED, message).on(node.id));
    }
    drawing.remove_figures(&is_taken);
}

/// Breaks the lines of notes where draw.io would. Those that are read as settings stay as they are.
pub(super) fn wrap_notes(drawing: &mut Drawing, pages: &[Page]) {
    let cells = pages.iter().flat_map(|it| &it.cells);
    let wrapping: HashSet<NodeId> = cells
        .filter(|it| it.style.get("whiteSpace") == Some("wrap"))
        .map(|it| NodeId::new(&it.id))
        .collect();
    for Figure { node, .. } in &mut drawing.figures {
        let is_setting = node.name.starts_with('$') || node.name.starts_with("declarations");
        if node.kind != NodeKind::Note || is_setting || !wrapping.contains(&node.id) {
            continue;
        }
        let width = |text: &str| text_size(text, Font::of(&node.style.text)).width;
        let (mut wrapped, mut taken, space) = (String::new(), 0.0, width("n n") - width("nn"));
        for word in node.name.split_inclusive([' ', '\n']) {
            let own = width(word.trim_end());
            if taken > 0.0 && taken + own > node.bounds.width() {
                wrapped.pop();
                wrapped.push('\n');
                taken = 0.0;
            }
            wrapped += word;
            taken = if word.ends_with('\n') { 0.0 } else { taken + own + space };
        }
        node.name = wrapped;
    }
}

/// Makes a text that stands beside an arrow without a label into its label, the nearest pairs first.
pub(super) fn give_to_arrows(drawing: &mut Drawing) -> Result<(), Diagnostic> {
    let texts = loose_texts(drawing);
    if texts.is_empty() || texts.len() * drawing.lines.len() > COMPARISON_LIMIT / 100 {
        return Ok(());
    }
    let nodes = drawing.figures.iter().map(|it| it.node.clone());
    let document = Document::assemble(
        Settings::default(),
        nodes,
        drawing.lines.iter().map(|it| it.arrow.clone()),
    )?;
    let (routes, mut pairs) = (Lanes::new(&document), Vec::new());
    let is_from_state = |it: &Line| drawing.figures[it.source].symbol != Some(Symbol::Start);
    for (line, it) in
        drawing.lines.iter().enumerate().filter(|it| it.1.labels.is_empty() && is_from_state(it.1))
    {
        let track = routes.track(&document, &it.arrow);
        for &text in &texts {
            let bounds = drawing.figures[text].node.bounds;
            let nearest = track.at(track.place_of(bounds.center()).along).0;
            pairs.extend(
                (gap(bounds, nearest) <= REACH)
                    .then(|| (nearest.distance(bounds.center()), text, line)),
            );
        }
    }
    pairs.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut is_taken = vec![false; drawing.figures.len()];
    for (_, text, line) in pairs {
        let (node, line) = (&drawing.figures[text].node, &mut drawing.lines[line]);
        if line.labels.is_empty() && !std::mem::replace(&mut is_taken[text], true) {
            let words = format!("{}\n{}", node.name, node.body);
            line.labels.extend(Label::new(
                &words,
                node.style.text,
                Some(Spot::At(node.bounds.center())),
            ));
            let message = format!(
                "the text `{}` is read as this arrow's label, since it stands beside it",
                node.title()
            );
            drawing
                .diagnostics
                .push(Diagnostic::warning(codes::GUESSED, message).on(line.arrow.id));
        }
    }
    drawing.remove_figures(&is_taken);
    Ok(())
}
