//! Sorts the lines of a diagram into statements, styling and comments.

use std::collections::HashSet;

use harelkit_model::source_map::Span;
use harelkit_model::{Diagnostic, codes};

use super::lines::{Line, Position, Section};
use super::names;
use super::statement::{self, Statement};
use crate::stored;

const DIRECTIVES: &[&str] = &[
    "skinparam",
    "skin",
    "hide",
    "show",
    "remove",
    "restore",
    "scale",
    "title",
    "caption",
    "header",
    "footer",
    "legend",
    "mainframe",
    "set",
    "left",
    "right",
    "center",
    "top",
    "sprite",
    "page",
    "allowmixing",
    "allow_mixing",
    "json",
    "url",
];

/// Words that start a line only in other kinds of diagram.
const FOREIGN_WORDS: &[&str] = &[
    "participant",
    "actor",
    "class",
    "interface",
    "component",
    "usecase",
    "object",
    "entity",
    "database",
    "activate",
    "autonumber",
    "package",
    "node",
    "start",
    "enum",
    "robust",
    "concise",
];

pub(super) enum Content {
    Statement(Statement),
    /// Lines that only style the diagram, as written.
    Directive(String),
    Comment(String),
    /// A comment of Harelkit's own.
    Annotation {
        key: String,
        json: String,
    },
    Fault(Diagnostic),
}

pub(super) struct Item {
    pub(super) content: Content,
    pub(super) position: Position,
    pub(super) remark: Option<String>,
}

pub(super) struct Diagram {
    pub(super) name: String,
    pub(super) title: Option<String>,
    pub(super) line: u32,
    pub(super) items: Vec<Item>,
    pub(super) is_of_other_kind: bool,
    /// With and without the markers.
    pub(super) span: Span,
    pub(super) inside: Span,
}

impl Diagram {
    pub(super) fn statements(&self) -> impl Iterator<Item = (&Statement, &Item)> {
        self.items.iter().filter_map(|item| match &item.content {
            Content::Statement(statement) => Some((statement, item)),
            _ => None,
        })
    }

    pub(super) fn directives(&self) -> impl Iterator<Item = &str> {
        self.items.iter().filter_map(|item| match &item.content {
            Content::Directive(text) => Some(text.as_str()),
            _ => None,
        })
    }

    pub(super) fn has_annotation(&self, wanted: &str) -> bool {
        let mut contents = self.items.iter().map(|it| &it.content);
        contents.any(|it| matches!(it, Content::Annotation { key, .. } if key == wanted))
    }
}

/// The lines that are still to be read.
struct Rest {
    lines: std::vec::IntoIter<Line>,
    /// The ends of blocks that none of them is, so that they are searched only once.
    absent: HashSet<String>,
    /// Where the line that closed the last block ends.
    block_end: usize,
}

pub(super) fn diagram(section: Section) -> Diagram {
    let (mut items, mut has_foreign_word, mut has_state) = (Vec::new(), false, false);
    let mut rest = Rest { lines: section.lines.into_iter(), absent: HashSet::new(), block_end: 0 };
    while let Some(Line { text, mut position, is_comment, remark }) = rest.lines.next() {
        let text = text.trim();
        let is_stored = is_comment && !stored::lines(super::FORMAT.name, text).is_empty();
        if text.is_empty() || text == names::HEADING || is_stored {
            continue;
        }
        let content = if is_comment { comment(text) } else { code(text, &mut rest) };
        match &content {
            Content::Fault(_) => has_foreign_word |= FOREIGN_WORDS.contains(&&*first_word(text)),
            Content::Statement(Statement::State(_)) => has_state |= first_word(text) == "state",
            Content::Statement(_) => has_state |= text.contains("[*]"),
            _ => {}
        }
        position.span.end = position.span.end.max(std::mem::take(&mut rest.block_end));
        items.push(Item { content, position, remark });
    }
    let Section { name, line, span, inside, .. } = section;
    let is_of_other_kind = has_foreign_word && !has_state;
    let mut diagram = Diagram { name, title: None, line, items, is_of_other_kind, span, inside };
    let title = diagram.directives().find(|it| first_word(it) == "title").map(|text| {
        let text = text.rsplit_once('\n').map_or(text, |it| it.0);
        text["title".len()..].trim_start_matches([' ', ':']).to_owned()
    });
    diagram.title = title;
    diagram
}

fn first_word(text: &str) -> String {
    text.split([' ', '\t', '\n', ':', '{']).next().unwrap_or_default().to_ascii_lowercase()
}

fn comment(text: &str) -> Content {
    let own = text.strip_prefix('\'').and_then(|it| it.trim_start().strip_prefix(names::TAG));
    match own.and_then(|it| it.trim_start().split_once(' ')) {
        Some((key, json)) if json.starts_with('{') => {
            Content::Annotation { key: key.to_owned(), json: json.to_owned() }
        }
        _ => Content::Comment(text.to_owned()),
    }
}

fn code(text: &str, rest: &mut Rest) -> Content {
    let content = match statement::parse(text) {
        Some(Statement::Note(mut note)) if note.text.is_none() => {
            let end = if text.ends_with('{') { "}" } else { "endnote" };
            take_until(rest, end).map(|(body, _)| {
                note.has_comment = body.iter().any(|it| it.is_comment);
                let body: Vec<&str> =
                    body.iter().filter(|it| !it.is_comment).map(|it| it.text.trim()).collect();
                note.text = Some(body.join("\n"));
                Content::Statement(Statement::Note(note))
            })
        }
        Some(statement) => Ok(Content::Statement(statement)),
        None => directive(text, rest).map(Content::Directive),
    };
    content.unwrap_or_else(|message| Content::Fault(Diagnostic::error(codes::SYNTAX, message)))
}

fn directive(text: &str, rest: &mut Rest) -> Result<String, String> {
    let word = first_word(text);
    let is_known = DIRECTIVES.contains(&word.as_str()) && !text.contains("->");
    let is_text = matches!(word.as_str(), "title" | "caption" | "header" | "footer");
    if !is_known && !is_text && !text.starts_with('!') && !word.starts_with("<style>") {
        let shown: String = text.chars().take(60).collect();
        return Err(format!("`{shown}` is no state, arrow, note or directive"));
    }
    let lower = text.to_ascii_lowercase();
    let is_alignment = |it: &&str| matches!(*it, "left" | "right" | "center" | "top" | "bottom");
    let words: Vec<&str> = lower.split_whitespace().filter(|it| !is_alignment(it)).collect();
    let end = match words[..] {
        ["<style>", ..] if !lower.contains("</style>") => "</style>".to_owned(),
        [block @ ("title" | "header" | "footer" | "legend" | "caption")] => format!("end{block}"),
        _ if is_text => return Ok(text.to_owned()),
        _ => return Ok(take_braces(text, &mut rest.lines)),
    };
    let (body, last) = take_until(rest, &end)?;
    let body = body.into_iter().map(|it| it.text);
    Ok([text.to_owned()].into_iter().chain(body).chain([last]).collect::<Vec<_>>().join("\n"))
}

/// The lines before the one that is `end`, and that one. Without such a line, takes nothing.
fn take_until(rest: &mut Rest, end: &str) -> Result<(Vec<Line>, String), String> {
    let is_end = |line: &Line| line.text.trim().replace(' ', "").eq_ignore_ascii_case(end);
    let candidates = if rest.absent.contains(end) { &[] } else { rest.lines.as_slice() };
    let Some(length) = candidates.iter().position(is_end) else {
        rest.absent.insert(end.to_owned());
        return Err(format!("there is no `{}` for this", end.replace("end", "end ")));
    };
    let body = rest.lines.by_ref().take(length).collect();
    let last = rest.lines.next();
    rest.block_end = last.as_ref().map_or(0, |it| it.position.span.end);
    Ok((body, last.map(|it| it.text).unwrap_or_default()))
}

/// A line, and those up to the brace that closes the one it opens.
fn take_braces(first: &str, lines: &mut std::vec::IntoIter<Line>) -> String {
    let opened =
        |text: &str| text.matches('{').count() as isize - text.matches('}').count() as isize;
    let (mut text, mut depth) = (first.to_owned(), opened(first));
    let mut brace_follows = lines.as_slice().first().is_some_and(|it| it.text.trim() == "{");
    while (std::mem::take(&mut brace_follows) || depth > 0)
        && let Some(line) = lines.next()
    {
        depth += if line.is_comment { 0 } else { opened(&line.text) };
        text.extend(["\n", &line.text]);
    }
    text
}
