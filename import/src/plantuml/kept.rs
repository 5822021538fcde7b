//! What a PlantUML file has besides its machine, for the writer to put back.

use std::collections::HashMap;

use harelkit_model::{Diagnostic, Settings, Source, codes};

use super::parse::{self, Content, Diagram};
use super::preprocess::Preprocessor;
use super::statement::{End, Note, NoteAnchor, Shaft, Statement};
use super::{lines, markup, names, paint, removal, statesmith};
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
    /// The settings that the dialect reads from the comments here.
    pub implied: Settings,
    /// A warning for each kind of thing that is not here, and that writing the file would lose.
    pub losses: Vec<Diagnostic>,
}

impl Kept {
    pub fn of(source: &Source) -> Self {
        let text = crate::source_text(source);
        let file = lines::split(&text, None, &mut Vec::new());
        let is_statesmith = source.dialect == Some(crate::statesmith::DIALECT);
        let mut kept = Self { is_bare: !file.has_markers, ..Self::default() };
        let mut preprocessor = Preprocessor::new(Options::default());
        let mut diagrams = Vec::new();
        for mut section in file.sections {
            if is_statesmith {
                lines::fold_ignored(&mut section, &text, &mut Vec::new());
            }
            let diagram = parse::diagram(preprocessor.run(section, &mut Vec::new()));
            if diagram.is_of_other_kind {
                kept.lose(Some(diagram.line), "diagrams of other kinds are left out");
            } else {
                diagrams.push(diagram);
            }
        }
        if is_statesmith {
            kept.implied = statesmith::settings(&diagrams, &mut Vec::new());
        }
        diagrams.into_iter().for_each(|diagram| kept.add(diagram, is_statesmith));
        kept.lose(file.outside, "text outside `@startuml` and `@enduml` is left out");
        kept.lose(
            preprocessor.first_include,
            "each `!include` is replaced by the states and arrows of its file, without that \
             file's styling and comments",
        );
        kept.lose(
            preprocessor.first_directive,
            "variables, procedures and other preprocessor lines are replaced by their results",
        );
        kept
    }

    fn lose(&mut self, line: Option<u32>, what: &str) {
        if let Some(line) =
            line.filter(|_| !self.losses.iter().any(|it| it.message.starts_with(what)))
        {
            let message = format!("{what} (first on line {line})");
            self.losses.push(Diagnostic::warning(codes::NOT_KEPT, message).at_line(line));
        }
    }

    fn add(&mut self, diagram: Diagram, is_statesmith: bool) {
        let mut kept = KeptDiagram { line: diagram.line, ..KeptDiagram::default() };
        let (mut pending, mut has_statement) = (Vec::new(), false);
        for item in diagram.items {
            let line = item.position.line;
            match item.content {
                Content::Comment(text) if has_statement => pending.push(text),
                Content::Comment(text) => kept.head.push(text),
                Content::Directive(text) if removal::is_removal(&text) => {
                    self.lose(Some(line), "`remove` and what it removes are left out");
                }
                Content::Directive(text) => kept.head.extend(pending.drain(..).chain([text])),
                Content::Annotation { .. }
                | Content::Statement(Statement::Close | Statement::Divider) => {}
                Content::Fault(_) => self.lose(Some(line), "lines with syntax errors are left out"),
                Content::Statement(statement) => {
                    has_statement = true;
                    for loss in losses(&statement, is_statesmith) {
                        self.lose(Some(line), loss);
                    }
                    let state = kept.add(statement, line);
                    let comment = |text| Comment { text, line, state: state.clone() };
                    kept.comments.extend(pending.drain(..).map(comment));
                }
            }
        }
        kept.tail = pending;
        self.diagrams.push(kept);
    }
}

impl KeptDiagram {
    /// Returns the state that the statement is about.
    fn add(&mut self, statement: Statement, line: u32) -> Option<String> {
        match statement {
            Statement::State(state) => {
                let styles = state.stereotypes.iter().filter(|it| names::kind_of(it).is_none());
                let styles: String = styles.map(|it| format!(" <<{it}>>")).collect();
                if !styles.is_empty() {
                    self.stereotypes.insert(state.name.clone(), styles);
                }
                return Some(state.name);
            }
            Statement::Description { name, .. } => return Some(name),
            Statement::Arrow(arrow) => {
                self.shafts.insert(line, arrow.shaft);
                if let (true, End::Named(source), End::Named(target)) =
                    (arrow.is_hidden(), arrow.source, arrow.target)
                {
                    self.hidden.push((source, target, arrow.shaft));
                }
            }
            Statement::Note(Note { anchor: NoteAnchor::Beside { side, .. }, .. }) => {
                self.sides.insert(line, side);
            }
            _ => {}
        }
        None
    }
}

/// What a statement says that is in neither the document nor a [`KeptDiagram`].
fn losses(statement: &Statement, is_statesmith: bool) -> Vec<&'static str> {
    let is_lost = |is_formatted| {
        (is_formatted, "the formatting of text, such as bold and colours, is left out")
    };
    let formatting =
        |text: Option<&str>| is_lost(text.is_some_and(|it| markup::has_formatting(it, false)));
    let label_formatting =
        |text: &str| is_lost(!is_statesmith && markup::has_formatting(text, true));
    let gradient = |paints: &[String]| {
        (paints.iter().any(|it| paint::is_gradient(it)), "gradients become their first colour")
    };
    let is_respelled = |written: &String| {
        let usual = names::kind_of(written).and_then(names::stereotype);
        usual.is_some_and(|it| !it.eq_ignore_ascii_case(written))
    };
    let candidates = match statement {
        Statement::State(state) => vec![
            (
                state.has_hyperlink || !state.tags.is_empty(),
                "the links and tags of states are left out",
            ),
            (state.stereotypes.iter().any(is_respelled), "pins become entry and exit points"),
            formatting(state.display.as_deref()),
            label_formatting(state.description.as_deref().unwrap_or_default()),
            gradient(&state.paints),
        ],
        Statement::Description { text, .. } => vec![label_formatting(text)],
        Statement::Arrow(arrow) => vec![
            (
                arrow.stereotypes.iter().any(|it| !it.is_empty()),
                "stereotypes on arrows are left out",
            ),
            (
                arrow.has_ornament || !arrow.styles.iter().all(|it| paint::is_kept(it)),
                "arrows keep only their colour, dashes, boldness and direction",
            ),
            (
                arrow.is_hidden()
                    && !matches!((&arrow.source, &arrow.target), (End::Named(_), End::Named(_))),
                "hidden arrows to `[*]` and `[H]` are left out",
            ),
            label_formatting(&arrow.label),
        ],
        Statement::Note(note) => vec![
            (note.has_comment, "comments inside notes are left out"),
            (
                note.has_stereotype
                    || matches!(note.anchor, NoteAnchor::Link) && !note.paints.is_empty(),
                "the stereotypes of notes, and the colours of those on arrows, are left out",
            ),
            formatting(note.text.as_deref()),
            gradient(&note.paints),
        ],
        Statement::Close | Statement::Divider => Vec::new(),
    };
    candidates.into_iter().filter(|it| it.0).map(|it| it.1).collect()
}
