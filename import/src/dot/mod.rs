//! Graphviz's DOT.
//!
//! A file is read in two stages:
//! 1. `parse` carries out its statements on a plain graph, as Graphviz does.
//! 2. `machine` decides what that means. Harelkit's own files state it; for others `freehand`
//!    guesses, and says so.
//!
//! What is public is shared with the exporter.

mod drawing;
mod edges;
mod freehand;
mod graph;
mod label;
mod look;
mod machine;
mod nesting;
mod original;
mod parse;
mod position;
mod token;

use std::collections::HashMap;

use harelkit_model::{Diagnostic, Document, Element};

pub use edges::direction;
pub use graph::{Attributes, Value};
pub use label::label_shown;
pub use look::{
    SHAPES, TIPS, is_symbol, kind_drawn, kind_shown, paint_arrow, paint_node, stated_kind,
};
pub use nesting::text_shown;
pub use original::Original;
pub use position::INCH;

use crate::text::LineIndex;
use crate::{Format, Input, Reading};

/// The attribute that holds what DOT has no syntax for. On the graph, it marks a file as ours.
pub const REMAINDER: &str = "harelkit";

pub(crate) const FORMAT: Format = Format {
    name: "dot",
    title: "Graphviz DOT",
    extensions: &["dot", "gv"],
    dialects: &[],
    recognises: parse::has_header,
    read,
};

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let index = LineIndex::new(input.text);
    let (graph, mut diagnostics) = parse::parse(input.text, &index)?;
    let mut drawing = machine::interpret(&graph);

    let nodes =
        drawing.figures.values().map(|it| (it.node.id.into(), it.declaration.unwrap_or(it.offset)));
    let arrows = drawing.lines.iter().map(|it| (it.arrow.id.into(), it.offset));
    let lines: HashMap<Element, u32> =
        nodes.chain(arrows).map(|(element, offset)| (element, index.line_of(offset))).collect();
    diagnostics.append(&mut drawing.diagnostics);
    diagnostics.extend(drawing.scaffolding.iter().map(|&(offset, sort)| {
        let message = format!("{sort} are read as hints for layout, and are not drawn");
        Diagnostic::note("layout-only", message).at_line(index.line_of(offset))
    }));
    for place in diagnostics.iter_mut().map(|it| &mut it.place) {
        place.element = place.element.filter(|it| lines.contains_key(it));
        place.line = place.line.or_else(|| lines.get(&place.element?).copied());
    }
    let document = Document::assemble(
        drawing.settings,
        drawing.figures.into_values().map(|figure| figure.node),
        drawing.lines.into_iter().map(|line| line.arrow),
    )?;
    Ok(Reading { document, diagnostics, dialect: None, lines })
}
