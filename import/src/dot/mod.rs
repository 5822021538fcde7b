//! Graphviz's DOT.
//!
//! A file is read in two stages:
//! 1. `parse` carries out its statements on a plain graph, as Graphviz does.
//! 2. `machine` decides what that means. Harelkit's own files state it; `gv_fsm` and
//!    `graph2strat` follow those tools; for others `freehand` guesses, and says so.
//!
//! What is public is shared with the exporter.

mod cursor;
mod drawing;
mod edges;
mod freehand;
mod graph;
mod graph2strat;
mod gv_fsm;
mod label;
mod look;
mod machine;
mod mapping;
mod nesting;
mod original;
mod parse;
mod position;
mod token;

use std::collections::HashMap;

use harelkit_model::hints::{Heading, Hints};
use harelkit_model::{Diagnostic, Document, Element, codes};

pub use edges::direction;
pub use graph::{Attributes, Value};
pub use label::label_shown;
pub use look::{
    SHAPES, TIPS, is_symbol, kind_drawn, kind_shown, paint_arrow, paint_node, stated_kind,
};
pub use nesting::text_shown;
pub use original::Original;
pub use position::INCH;

use crate::line_index::LineIndex;
use crate::{Dialect, Format, Input, Reading};

/// The attribute that holds what DOT has no syntax for. On the graph, it marks a file as ours.
pub const REMAINDER: &str = "harelkit";

pub(crate) const GV_FSM: &str = "gv_fsm";
pub(crate) const GRAPH2STRAT: &str = "graph2strat";

pub(crate) const FORMAT: Format = Format {
    name: "dot",
    title: "Graphviz DOT",
    extensions: &["dot", "gv"],
    dialects: &[
        Dialect { name: "freehand", title: "Freehand" },
        Dialect { name: GV_FSM, title: "gv_fsm" },
        Dialect { name: GRAPH2STRAT, title: "graph2strat" },
    ],
    recognises: parse::has_header,
    count: token::count,
    read,
};

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let index = LineIndex::new(input.text);
    let (graph, mut diagnostics) = parse::parse(input.text, &index)?;
    let initial = graph2strat::initial_state(&graph);
    let chosen = input.options.dialect.map(|name| FORMAT.dialect_named(name)).transpose()?;
    if let Some(name) = chosen.filter(|_| graph.is_ours()) {
        let message = format!("Harelkit wrote this file, so it is not read as `{name}`");
        diagnostics.push(Diagnostic::warning(codes::UNKNOWN_DIALECT, message));
    }
    let dialect = chosen.or(initial.map(|_| GRAPH2STRAT)).filter(|_| !graph.is_ours());
    let mut drawing = machine::interpret(&graph, dialect);
    look::suit_light_background(&graph.root().attributes, &mut drawing);
    if let Some((offset, name)) = initial.filter(|_| dialect == Some(GRAPH2STRAT))
        && !graph.vertices.contains_key(name)
    {
        let message = format!("`#init` names `{name}`, which is no state of the graph");
        diagnostics.push(
            Diagnostic::error(codes::UNDECLARED_NAME, message).at_line(index.line_of(offset)),
        );
    }

    let nodes =
        drawing.figures.values().map(|it| (it.node.id.into(), it.declaration.unwrap_or(it.offset)));
    let arrows = drawing.lines.iter().map(|it| (it.arrow.id.into(), it.offset));
    let lines: HashMap<Element, u32> =
        nodes.chain(arrows).map(|(element, offset)| (element, index.line_of(offset))).collect();
    diagnostics.append(&mut drawing.diagnostics);
    diagnostics.extend(drawing.scaffolding.iter().map(|&(offset, sort)| {
        let message = format!("{sort} are read as hints for layout, and are not drawn");
        Diagnostic::note(codes::LAYOUT_ONLY, message).at_line(index.line_of(offset))
    }));
    for place in diagnostics.iter_mut().map(|it| &mut it.place) {
        place.element = place.element.filter(|it| lines.contains_key(it));
        place.line = place.line.or_else(|| lines.get(&place.element?).copied());
    }
    let map = mapping::map(&graph, &drawing);
    let document = Document::assemble(
        drawing.settings,
        drawing.figures.into_values().map(|figure| figure.node),
        drawing.lines.into_iter().map(|line| line.arrow),
    )?;
    let attributes = &graph.root().attributes;
    let mut hints = Hints::default();
    hints.flows.extend(Heading::named(attributes.text("rankdir")).map(|it| (None, it)));
    hints.title.extend(attributes.0.get("label").map(label_shown));
    Ok(Reading { document, diagnostics, dialect, lines, map, hints, ..Reading::default() })
}
