//! What a diagram says about its picture: directions, its title and its legend.

use std::collections::HashMap;

use harelkit_model::hints::{Heading, Hints};

use super::markup;
use super::parse::Diagram;
use super::statement::{NoteAnchor, Statement};
use crate::Reading;

pub(super) fn of(diagrams: &[Diagram], reading: &Reading) -> Hints {
    let (mut hints, mut by_line) = (Hints::default(), HashMap::new());
    let frames = reading.document.machines();
    for (index, diagram) in diagrams.iter().enumerate() {
        let is_sideways =
            diagram.directives().any(|it| it.to_lowercase().starts_with("left to right"));
        let frame = frames.get(index).filter(|_| diagrams.len() > 1).map(|it| it.id);
        hints.flows.extend(is_sideways.then_some((frame, Heading::Right)));
        for (statement, item) in diagram.statements() {
            let heading = match statement {
                // PlantUML turns the whole picture, with the directions of its arrows.
                Statement::Arrow(it) => Heading::named(it.shaft.direction)
                    .map(|it| if is_sideways { it.transposed() } else { it }),
                // The line of a note leads from it to its state.
                Statement::Note(note) if let NoteAnchor::Beside { side, .. } = note.anchor => {
                    Heading::named(side).map(Heading::opposite)
                }
                _ => None,
            };
            by_line.extend(heading.map(|it| (item.position.line, it)));
        }
    }
    for arrow in reading.document.arrows() {
        let heading = reading.lines.get(&arrow.id.into()).and_then(|it| by_line.get(it));
        hints.headings.extend(heading.map(|&it| (arrow.id, it)));
    }
    if let [only] = diagrams {
        hints.title = markup::to_text(only.title.as_deref().unwrap_or_default().trim());
        hints.legend =
            markup::to_text(&only.directives().filter_map(legend).collect::<Vec<_>>().join("\n"));
    }
    hints
}

/// The text of a `legend` or a `caption`.
fn legend(directive: &str) -> Option<String> {
    let (word, rest) = directive.split_once([' ', '\n', ':'])?;
    let lines: Vec<&str> = directive.lines().map(str::trim).collect();
    ["legend", "caption"].contains(&&*word.to_lowercase()).then(|| match &lines[..] {
        [_, text @ .., _] => {
            text.iter().map(|it| without_table_marks(it)).collect::<Vec<_>>().join("\n")
        }
        _ => rest.trim().to_owned(),
    })
}

/// A row of a table becomes its cells, without their colours.
fn without_table_marks(line: &str) -> String {
    let Some(row) = line.strip_prefix('|') else { return line.to_owned() };
    let cells = row.split('|').map(|it| it.trim_start_matches('=').trim());
    let cells = cells.map(|it| {
        it.strip_prefix("<#").and_then(|it| it.split_once('>')).map_or(it, |it| it.1.trim())
    });
    cells.filter(|it| !it.is_empty()).collect::<Vec<_>>().join("    ")
}
