//! What a PlantUML file has besides its machine, for the writer to put back.

use std::collections::HashMap;

use harelkit_model::Diagnostic;

use super::parse::{self, Content, Diagram};
use super::preprocess::Preprocessor;
use super::statement::{End, Note, NoteAnchor, Shaft, Statement};
use super::{lines, names};
use crate::Options;

/// A comment, and the statement that it stands before.
#[derive(Debug)]
pub struct Comment {
    pub text: String,
    /// The line of the statement.
    pub line: u32,
    /// The state that the statement declares or describes.
    pub state: Option<String>,
}

#[derive(Debug, Default)]
pub struct KeptDiagram {
    /// The line of its start marker.
    pub line: u32,
    /// Styling directives, and the comments before them and before the first statement.
    pub head: Vec<String>,
    pub comments: Vec<Comment>,
    /// The comments after the last statement.
    pub tail: Vec<String>,
    /// The hidden arrows: source, target and spelling.
    pub hidden: Vec<(String, String, Shaft)>,
    /// Those that only pick a style, by the name of their state.
    pub stereotypes: HashMap<String, String>,
    /// By line.
    pub shafts: HashMap<u32, Shaft>,
    /// The side on which each note stands, by line.
    pub sides: HashMap<u32, &'static str>,
}

#[derive(Debug, Default)]
pub struct Kept {
    pub diagrams: Vec<KeptDiagram>,
    /// Whether the file has no `@startuml`.
    pub is_bare: bool,
    /// A warning for each kind of thing that is not here, and that writing the file would lose.
    pub losses: Vec<Diagnostic>,
}

impl Kept {
    pub fn read(bytes: &[u8]) -> Self {
        let text =
            crate::read_text(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into());
        let file = lines::split(&text, None, &mut Vec::new());
        let mut kept = Self { is_bare: !file.has_markers, ..Self::default() };
        let mut preprocessor = Preprocessor::new(Options::default());
        for section in file.sections {
            let diagram = parse::diagram(preprocessor.run(section, &mut Vec::new()));
            if diagram.is_of_other_kind {
                kept.lose(Some(diagram.line), "diagrams of other kinds are left out");
            } else {
                kept.add(diagram);
            }
        }
        kept.lose(file.outside, "text outside `@startuml` and `@enduml` is left out");
        kept.lose(
            preprocessor.first_include,
            "each `!include` is replaced by the states and arrows of its file, without that \
             file's styling and comments",
        );
        kept.lose(
            preprocessor.first_directive,
            "variables, conditions and other preprocessor lines are replaced by their results",
        );
        kept
    }

    fn lose(&mut self, line: Option<u32>, what: &str) {
        if let Some(line) =
            line.filter(|_| !self.losses.iter().any(|it| it.message.starts_with(what)))
        {
            let message = format!("{what} (first on line {line})");
            self.losses.push(Diagnostic::warning("not-kept", message).at_line(line));
        }
    }

    fn add(&mut self, diagram: Diagram) {
        let mut kept = KeptDiagram { line: diagram.line, ..KeptDiagram::default() };
        let (mut pending, mut has_statement) = (Vec::new(), false);
        for item in diagram.items {
            let line = item.position.line;
            match item.content {
                Content::Comment(text) if has_statement => pending.push(text),
                Content::Comment(text) => kept.head.push(text),
                Content::Directive(text) => kept.head.extend(pending.drain(..).chain([text])),
                Content::Annotation { .. }
                | Content::Statement(Statement::Close | Statement::Divider) => {}
                Content::Fault(_) => self.lose(Some(line), "lines with syntax errors are left out"),
                Content::Statement(statement) => {
                    has_statement = true;
                    let state = self.add_statement(&mut kept, statement, line);
                    let comment = |text| Comment { text, line, state: state.clone() };
                    kept.comments.extend(pending.drain(..).map(comment));
                }
            }
        }
        kept.tail = pending;
        self.diagrams.push(kept);
    }

    /// Returns the state that the statement is about.
    fn add_statement(
        &mut self,
        kept: &mut KeptDiagram,
        statement: Statement,
        line: u32,
    ) -> Option<String> {
        match statement {
            Statement::State(state) => {
                self.lose(
                    state.has_hyperlink.then_some(line),
                    "the links and tags of states are left out",
                );
                let styles = state.stereotypes.iter().filter(|it| names::kind_of(it).is_none());
                let styles: String = styles.map(|it| format!(" <<{it}>>")).collect();
                if !styles.is_empty() {
                    kept.stereotypes.insert(state.name.clone(), styles);
                }
                return Some(state.name);
            }
            Statement::Description { name, .. } => return Some(name),
            Statement::Arrow(arrow) => {
                self.lose(
                    arrow.has_stereotype.then_some(line),
                    "stereotypes on arrows are left out",
                );
                kept.shafts.insert(line, arrow.shaft);
                match (arrow.is_hidden(), arrow.source, arrow.target) {
                    (true, End::Named(source), End::Named(target)) => {
                        kept.hidden.push((source, target, arrow.shaft));
                    }
                    (is_hidden, ..) => self.lose(
                        is_hidden.then_some(line),
                        "hidden arrows to `[*]` and `[H]` are left out",
                    ),
                }
            }
            Statement::Note(Note { anchor: NoteAnchor::Beside { side, .. }, .. }) => {
                kept.sides.insert(line, side);
            }
            _ => {}
        }
        None
    }
}
