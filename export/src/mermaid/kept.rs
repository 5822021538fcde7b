//! The comments and styling of a Mermaid source, to be written again.

use std::collections::{HashMap, HashSet};

use harelkit_import::mermaid::syntax::{self, Statement};
use harelkit_import::stored;
use harelkit_model::{Diagnostic, Document, Element, codes};
use indexmap::IndexMap;

#[derive(Default)]
pub(super) struct Kept {
    pub(super) preamble: Vec<String>,
    /// By the id of the state or arrow that follows them.
    pub(super) comments: IndexMap<String, Vec<String>>,
    /// By the id of their state, which for the top level is empty.
    pub(super) directions: HashMap<String, String>,
    styling: Vec<String>,
    pub(super) losses: Vec<Diagnostic>,
}

impl Kept {
    pub(super) fn of(document: &Document) -> Self {
        let mut kept = Self::default();
        let Some(source) = document.source().filter(|it| it.format == super::TARGET.name) else {
            return kept;
        };
        let text = harelkit_import::source_text(source);
        let arrows = source.lines.iter().filter_map(|(element, &line)| {
            if let Element::Arrow(id) = element { Some((line, *id)) } else { None }
        });
        let arrow_at: HashMap<u32, _> = arrows.collect();
        let (mut waiting, mut blocks) = (Vec::new(), Vec::new());
        for (line, statement, _) in syntax::parse(&text) {
            let mut attach =
                |id: &str| kept.comments.entry(id.to_owned()).or_default().append(&mut waiting);
            match statement {
                Statement::State { id, .. } => attach(id),
                Statement::Arrow { .. } => attach(arrow_at.get(&line).map_or("", |id| id.as_str())),
                Statement::Preamble(text) => kept.preamble.push(text.to_owned()),
                Statement::Comment(text) if !stored::lines(source.format, text).is_empty() => {}
                Statement::Comment(text) => waiting.push(text.to_owned()),
                Statement::Open(id) => blocks.push(id),
                Statement::Close => _ = blocks.pop(),
                Statement::Styling(text) if text.starts_with("direction") => {
                    kept.directions.insert(
                        blocks.last().copied().unwrap_or_default().to_owned(),
                        text.to_owned(),
                    );
                }
                Statement::Styling(text) => kept.styling.push(text.to_owned()),
                Statement::Class { id, class } => kept.styling.push(format!("class {id} {class}")),
                Statement::Outside => {
                    kept.lose("the text around the diagram is not written again", line)
                }
                Statement::Broken(_) => {
                    kept.lose("this line could not be read, and is not written again", line)
                }
                Statement::Remainder(..)
                | Statement::Header
                | Statement::CutText
                | Statement::Divider
                | Statement::Note { .. } => {}
            }
        }
        kept.comments.entry(String::new()).or_default().append(&mut waiting);
        kept
    }

    fn lose(&mut self, message: &str, line: u32) {
        self.losses.push(Diagnostic::warning(codes::LOST, message).at_line(line));
    }

    /// Without the states that are gone, which a mention would bring back.
    pub(super) fn styling_for(&self, ids: &HashSet<&str>) -> Vec<String> {
        let narrow =
            |line: &String| match line.replace(", ", ",").splitn(3, ' ').collect::<Vec<_>>()[..] {
                [word @ ("class" | "style" | "click"), states, rest] => {
                    let states: Vec<&str> =
                        states.split(',').filter(|id| ids.contains(id)).collect();
                    (!states.is_empty()).then(|| format!("{word} {} {rest}", states.join(",")))
                }
                _ => Some(line.clone()),
            };
        self.styling.iter().filter_map(narrow).collect()
    }
}
