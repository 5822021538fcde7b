//! draw.io's files, and its pictures that hold one.
//!
//! 1. [`packing`] takes the pages out of the file.
//! 2. [`cells`] reads the cells of a page, with their places on it.
//! 3. [`figures`], [`lines`] and [`texts`] make a [`Drawing`] of them, as the eye would.
//! 4. A [`dialect`] decides what that means.

mod cells;
mod figures;
mod lines;
mod look;
mod packing;
#[cfg(test)]
mod tests;
mod texts;

use std::collections::HashMap;

use harelkit_model::{Diagnostic, Document, Node, NodeId, NodeKind, codes};
use kurbo::{Insets, Point, Rect};

use crate::drawing::{Drawing, Figure, dialect, placement};
use crate::line_index::LineIndex;
use crate::{Dialect, Format, Input, Reading, statesmith, xml};
use cells::Page;
pub(crate) use packing::in_png;

pub(crate) const FORMAT: Format = Format {
    name: "drawio",
    title: "draw.io",
    extensions: &["drawio", "drawio.svg", "drawio.png"],
    dialects: &[
        Dialect { name: statesmith::DIALECT, title: "StateSmith" },
        Dialect { name: FREEHAND, title: "Freehand" },
    ],
    recognises: |text| match xml::root_name(text).as_deref() {
        Some("svg") => text.contains(" content=\""),
        None => text.starts_with(packing::COPIED),
        name => matches!(name, Some("mxfile" | "mxGraphModel")),
    },
    // Cells are counted page by page, once they are unpacked.
    count: |text, counter| counter.tags(text, &[], &[]),
    read,
};

const FREEHAND: &str = "freehand";

/// Between pages, which are put one below the other.
const PAGE_GAP: f64 = 120.0;
const FRAME: Insets = Insets::new(30.0, 60.0, 30.0, 30.0);

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut pages = packing::pages(input.text)?;
    let is_marked = pages.iter().flat_map(|it| &it.cells).any(cells::Cell::marks_statesmith);
    let detected = if is_marked { statesmith::DIALECT } else { FREEHAND };
    let chosen = input.options.dialect.map_or(Ok(detected), |it| FORMAT.dialect_named(it))?;
    pass_over(&mut pages, chosen, &mut diagnostics);
    stack(&mut pages);

    let mut whole = Drawing { shows_every_line: true, ..Drawing::default() };
    for page in &pages {
        let mut drawing = drawing_of(page, chosen == FREEHAND)?;
        if chosen == FREEHAND {
            dialect::interpret(&mut drawing, Some(chosen));
            if pages.len() > 1 {
                frame(&mut drawing, page);
            }
        }
        whole.append(drawing);
    }
    if chosen != FREEHAND {
        dialect::interpret(&mut whole, Some(chosen));
        adopt_all(&mut whole);
    }

    texts::wrap_notes(&mut whole, &pages);
    let (index, mut lines) = (LineIndex::new(input.text), HashMap::new());
    for cell in pages.iter().flat_map(|it| &it.cells) {
        lines.extend(cell.offset.map(|it| (cell.element(), index.line_of(it))));
    }
    diagnostics.append(&mut whole.diagnostics);
    for place in diagnostics.iter_mut().map(|it| &mut it.place) {
        place.line = place.line.or_else(|| lines.get(&place.element?).copied());
    }
    let nodes = whole.figures.into_iter().map(|it| it.node);
    let document =
        Document::assemble(whole.settings, nodes, whole.lines.into_iter().map(|it| it.arrow))?;
    lines.retain(|it, _| document.contains(*it));
    Ok(Reading { document, diagnostics, dialect: Some(chosen), lines, ..Reading::default() })
}

fn drawing_of(page: &Page, is_freehand: bool) -> Result<Drawing, Diagnostic> {
    let mut drawing = Drawing { shows_every_line: true, ..Drawing::default() };
    let owners = figures::add(page, &mut drawing, is_freehand);
    lines::add(page, &owners, &mut drawing, is_freehand);
    drawing.connect();
    if is_freehand {
        figures::nest(&mut drawing);
        texts::give_to_states(&mut drawing);
        texts::give_to_arrows(&mut drawing)?;
        figures::warn_of_history_marks(&mut drawing);
    }
    figures::settle_stock_shapes(&mut drawing);
    placement::place_labels(&mut drawing)?;
    Ok(drawing)
}

/// Drops the pages that are no state diagram, unless that is all of them.
fn pass_over(pages: &mut Vec<Page>, dialect: &str, diagnostics: &mut Vec<Diagnostic>) {
    let reason = |page: &Page| match () {
        () if page.name.to_lowercase().starts_with("$notes") => Some("its name says so"),
        () if dialect != FREEHAND => None,
        () if !page.cells.iter().any(|it| it.is_edge) => Some("it has no arrows"),
        () => page
            .cells
            .iter()
            .any(|it| it.style.is("umlLifeline"))
            .then_some("it is a sequence diagram"),
    };
    if pages.iter().any(|it| reason(it).is_none()) {
        pages.retain(|page| {
            let Some(reason) = reason(page) else { return true };
            let message = format!("the page `{}` is passed over, since {reason}", page.name);
            diagnostics.push(Diagnostic::note(codes::SKIPPED_DIAGRAM, message));
            false
        });
    }
}

fn stack(pages: &mut [Page]) {
    let mut corner: Option<Point> = None;
    for page in pages {
        let Some(extent) = page.extent() else { continue };
        let place = corner.unwrap_or(extent.origin());
        page.shift(place - extent.origin());
        corner = Some(place + (0.0, extent.height() + PAGE_GAP + FRAME.y_value()));
    }
}

/// Makes a page one machine of several.
fn frame(drawing: &mut Drawing, page: &Page) {
    let id = NodeId::new(&format!("page {}", page.number));
    let bounds = page.extent().unwrap_or(Rect::ZERO) + FRAME;
    let index = drawing.figures.len();
    drawing.figures.iter_mut().for_each(|it| it.parent = it.parent.or(Some(index)));
    drawing
        .figures
        .push(Figure::new(Node { bounds, ..Node::new(id, NodeKind::Machine, &page.name) }, None));
    drawing.connect();
}

/// In StateSmith, a machine's shape that is the only one and is empty names all the rest.
fn adopt_all(drawing: &mut Drawing) {
    let mut machines = drawing.figures.iter_mut().filter(|it| it.node.kind == NodeKind::Machine);
    if let (Some(only), None) = (machines.next(), machines.next())
        && !only.has_children
    {
        only.node.kind = NodeKind::Note;
        drawing.settings.name.clone_from(&only.node.name);
    }
}
