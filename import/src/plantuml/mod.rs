//! PlantUML state diagrams, and the dialects that code generators write in them.
//!
//! A file is cut into diagrams of lines, which are preprocessed, parsed into statements and built
//! into nodes and arrows. What is public here is what the writer has to agree on with the reader.

mod annotation;
mod build;
mod dialect;
pub mod flohsm;
mod hints;
mod kept;
mod lines;
mod mapping;
mod markup;
pub mod names;
mod nesting;
mod paint;
mod parse;
mod preprocess;
mod removal;
mod statement;
mod statesmith;

use std::collections::{HashMap, HashSet};

use harelkit_model::source_map::{Block, Role, SourceMap, Statement};
use harelkit_model::{
    ArrowId, Diagnostic, Document, Element, Node, NodeId, NodeKind, Settings, codes,
};

pub use build::LINK_NOTE_PLACE;
pub use kept::{Comment, Kept, KeptDiagram};
pub use statement::Shaft;

use crate::{Format, Input, Reading};
use build::Drawing;
use dialect::Dialect;
use parse::Diagram;

pub(crate) const FORMAT: Format = Format {
    name: "plantuml",
    title: "PlantUML",
    extensions: &["puml", "plantuml", "pu", "iuml", "wsd", "txt"],
    dialects: dialect::DIALECTS,
    recognises,
    count: |text, counter| counter.statements(text),
    read,
};

/// Without markers, the first lines have to be statements of a state diagram.
fn recognises(text: &str) -> bool {
    let lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('\''));
    text.lines().any(|line| lines::start_marker(line).is_some())
        || text.contains("[*]") && lines.take(1000).all(|line| statement::parse(line).is_some())
}

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let mut diagnostics = Vec::new();
    let file = lines::split(input.text, None, &mut diagnostics);
    let mut preprocessor = preprocess::Preprocessor::new(input.options);
    let mut diagrams = Vec::new();
    let chosen = input.options.dialect.and_then(dialect::named);
    for mut section in file.sections {
        if chosen.is_none_or(|it| it == Dialect::StateSmith) {
            lines::fold_ignored(&mut section, input.text, &mut diagnostics);
        }
        let diagram = parse::diagram(preprocessor.run(section, &mut diagnostics));
        if diagram.is_of_other_kind {
            let message = "this diagram is no state diagram, and was skipped";
            diagnostics
                .push(Diagnostic::warning(codes::SKIPPED_DIAGRAM, message).at_line(diagram.line));
        } else {
            diagrams.push(diagram);
        }
    }
    let is_bare = !file.has_markers || preprocessor.has_included_bare_text;
    let dialect = chosen.unwrap_or_else(|| dialect::detect(&diagrams, is_bare, &mut diagnostics));
    let drawings = diagrams.iter().map(|it| build::drawing(it, dialect, &mut diagnostics));
    let mut drawings: Vec<Drawing> = drawings.collect::<Result<_, _>>()?;
    let is_prose =
        |it: &Drawing| it.nodes.is_empty() || it.arrows.is_empty() && !diagnostics.is_empty();
    if !file.has_markers && drawings.iter().all(is_prose) {
        return Err(crate::format::unknown());
    } else if drawings.is_empty() {
        let message = "this file holds no PlantUML state diagram";
        return Err(Diagnostic::error(codes::UNKNOWN_FORMAT, message));
    }
    let implied = match dialect {
        Dialect::StateSmith => statesmith::settings(&diagrams, &mut diagnostics),
        _ => Settings::default(),
    };
    let mut settings = annotation::settings(&diagrams[0], implied, &mut diagnostics);
    if drawings.len() > 1 {
        frame(&diagrams, &mut drawings);
    } else if settings.name.is_empty() {
        settings.name.clone_from(&diagrams[0].name);
    }
    diagnostics.sort_by_key(|it| it.place.line);
    let mut reading = assemble(settings, drawings)?;
    reading.hints = hints::of(&diagrams, &reading);
    let last = diagrams[diagrams.len() - 1].inside.clone();
    reading.map.comment_place = last.end;
    reading.map.top_level = if diagrams.len() > 1 { 0..input.text.len() } else { last };
    Ok(Reading { diagnostics, dialect: Some(dialect.name()), ..reading })
}

/// Puts each diagram in a frame. An id that an earlier diagram has gets the diagram's number.
fn frame(diagrams: &[Diagram], drawings: &mut [Drawing]) {
    let mut taken = HashSet::new();
    for (index, (diagram, drawing)) in diagrams.iter().zip(drawings).enumerate() {
        let name = Some(diagram.name.clone()).filter(|it| !it.is_empty());
        let name = name.or_else(|| diagram.title.as_deref().map(markup::to_text));
        let name = name.unwrap_or_else(|| format!("Diagram {}", index + 1));
        let mut frame = Node::new(NodeId::new(names::FRAME), NodeKind::Machine, name);
        std::mem::take(&mut drawing.frame).apply(&mut frame);
        for (node, _) in drawing.nodes.values_mut() {
            node.parent = node.parent.or(Some(frame.id));
        }
        drawing.nodes.shift_insert(0, frame.id, (frame, diagram.line));
        let block = Some(Block::written(diagram.inside.clone()));
        let statement =
            Statement::new(NodeId::new(names::FRAME), Role::Declaration, diagram.span.clone());
        drawing.statements.insert(0, Statement { block, ..statement });
        let unique = |id: NodeId| match taken.contains(&id) {
            true => NodeId::new(&format!("{id}@{}", index + 1)),
            false => id,
        };
        for (node, _) in drawing.nodes.values_mut() {
            (node.id, node.parent) = (unique(node.id), node.parent.map(unique));
        }
        for (arrow, _) in &mut drawing.arrows {
            (arrow.source, arrow.target) = (unique(arrow.source), unique(arrow.target));
        }
        for statement in &mut drawing.statements {
            if let Element::Node(id) = &mut statement.element {
                *id = unique(*id);
            }
            statement.mentions.iter_mut().for_each(|it| it.node = unique(it.node));
        }
        taken.extend(drawing.nodes.keys().copied());
    }
}

fn assemble(settings: Settings, drawings: Vec<Drawing>) -> Result<Reading, Diagnostic> {
    let (mut nodes, mut arrows, mut lines) = (Vec::new(), Vec::new(), HashMap::new());
    let mut map = SourceMap::default();
    for drawing in drawings {
        for (node, line) in drawing.nodes.into_values() {
            lines.insert(node.id.into(), line);
            nodes.push(node);
        }
        let mut final_ids = HashMap::new();
        for (mut arrow, line) in drawing.arrows {
            let id = ArrowId::new(&format!("e{}", arrows.len() + 1));
            final_ids.insert(std::mem::replace(&mut arrow.id, id), id);
            lines.insert(id.into(), line);
            arrows.push(arrow);
        }
        map.statements.extend(drawing.statements.into_iter().filter_map(|mut statement| {
            if let Element::Arrow(id) = &mut statement.element {
                *id = *final_ids.get(id)?;
            }
            Some(statement)
        }));
    }
    Ok(Reading {
        document: Document::assemble(settings, nodes, arrows)?,
        lines,
        map,
        ..Reading::default()
    })
}
