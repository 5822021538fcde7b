//! Cuts a file into diagrams, and those into lines of code and comments.

use std::rc::Rc;

use harelkit_model::label::offset_in;
use harelkit_model::source_map::Span;
use harelkit_model::{Diagnostic, codes};

use super::{names, statement};

const IGNORED_END: &str = "</StateSmith:ignore>";

#[derive(Clone, Debug, Default)]
pub(super) struct Position {
    /// In the file that was opened: for included text, the line of the `!include`.
    pub(super) line: u32,
    /// The included file, and the line in it.
    pub(super) included: Option<(Rc<str>, u32)>,
    /// The text in its own file, without the white space around it.
    pub(super) span: Span,
    /// How much of its start is as in the file, before any comment or line break is taken out.
    pub(super) verbatim: usize,
    /// Whether the preprocessor has made or changed it.
    pub(super) is_generated: bool,
}

impl Position {
    /// Where a part of the line's code is in the file.
    pub(super) fn locate(&self, part: &Span) -> Option<Span> {
        let is_known = !self.is_generated && part.end <= self.verbatim;
        is_known.then(|| self.span.start + part.start..self.span.start + part.end)
    }

    pub(super) fn place(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        if let Some((file, line)) = &self.included {
            diagnostic.message = format!("in {file}, line {line}: {}", diagnostic.message);
        }
        diagnostic.at_line(self.line)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub(super) text: String,
    pub(super) position: Position,
    /// A comment keeps its quotes, and may span lines.
    pub(super) is_comment: bool,
    /// The JSON of a comment of Harelkit's at the end of the line.
    pub(super) remark: Option<String>,
}

/// The lines between a pair of markers.
#[derive(Default)]
pub(super) struct Section {
    /// What follows the start marker.
    pub(super) name: String,
    pub(super) line: u32,
    pub(super) lines: Vec<Line>,
    /// With and without the markers.
    pub(super) span: Span,
    pub(super) inside: Span,
}

pub(super) struct File {
    /// At least one: without markers, all of the file.
    pub(super) sections: Vec<Section>,
    pub(super) has_markers: bool,
    /// The first line with text outside the markers.
    pub(super) outside: Option<u32>,
}

/// What follows `@startuml`, if the line starts with that.
pub(super) fn start_marker(line: &str) -> Option<&str> {
    let line = line.trim();
    line.get(..9).filter(|it| it.eq_ignore_ascii_case("@startuml")).map(|_| line[9..].trim())
}

/// Whether a line is the comment after which StateSmith reads nothing, until [`IGNORED_END`].
pub(super) fn starts_ignored(line: &str) -> bool {
    let comment = line.trim_start().strip_prefix('\'').map(str::trim_start);
    comment.is_some_and(|it| it.starts_with("<StateSmith:ignore>"))
}

/// Turns each block that StateSmith ignores into one comment.
pub(super) fn fold_ignored(section: &mut Section, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    let written: Vec<&str> =
        if text.contains(IGNORED_END) { text.lines().collect() } else { Vec::new() };
    let mut lines = std::mem::take(&mut section.lines).into_iter();
    while let Some(mut line) = lines.next() {
        if line.is_comment && starts_ignored(&line.text) && !line.text.contains(IGNORED_END) {
            let Some(length) = lines.as_slice().iter().position(|it| it.text.contains(IGNORED_END))
            else {
                let message = format!("there is no `' {IGNORED_END}` for this");
                diagnostics.push(line.position.place(Diagnostic::error(codes::SYNTAX, message)));
                section.lines.push(line);
                return section.lines.extend(lines);
            };
            let block: Vec<Line> = lines.by_ref().take(length + 1).collect();
            if block.iter().any(|it| !it.is_comment && statement::parse(it.text.trim()).is_some()) {
                let message =
                    "StateSmith ignores this block, so its states and arrows are not drawn";
                diagnostics
                    .push(line.position.place(Diagnostic::note(codes::IGNORED_BLOCK, message)));
            }
            let [first, last] = [&line, &block[length]].map(|it| it.position.line as usize);
            line.text = written[first - 1..last].join("\n").trim().to_owned();
        }
        section.lines.push(line);
    }
}

fn is_end_marker(line: &str) -> bool {
    line.trim().get(..7).is_some_and(|it| it.eq_ignore_ascii_case("@enduml"))
}

/// `included` is the file's name and the line that includes it, unless it is the one opened.
pub(super) fn split(
    text: &str,
    included: Option<(Rc<str>, u32)>,
    diagnostics: &mut Vec<Diagnostic>,
) -> File {
    let has_markers = text.lines().any(|line| start_marker(line).is_some());
    let mut raw = Vec::new();
    let (mut is_inside, mut outside) = (!has_markers, None);
    let opened = |name: &str, line, start, inside| {
        let id = name.strip_prefix("(id=").and_then(|it| it.strip_suffix(')'));
        let name = id.unwrap_or(name).trim_matches('"').to_owned();
        let (span, inside) = (start..text.len(), inside..text.len());
        (Section { name, line, lines: Vec::new(), span, inside }, Vec::new())
    };
    if !has_markers {
        raw.push(opened("", 1, 0, 0));
    }
    for (line, number) in text.lines().zip(1..) {
        let start = offset_in(text, line.trim());
        let span = start..start + line.trim().len();
        let is_marker = start_marker(line).is_some() || is_end_marker(line);
        if let Some((section, _)) = raw.last_mut().filter(|_| is_inside && is_marker) {
            section.inside.end = start;
            section.span.end = if is_end_marker(line) { span.end } else { start };
        }
        if let Some(name) = start_marker(line) {
            raw.push(opened(name, number, start, span.end));
            is_inside = true;
        } else if is_inside && is_end_marker(line) {
            is_inside = false;
        } else if let Some((_, lines)) = raw.last_mut().filter(|_| is_inside) {
            let position = Position {
                line: included.as_ref().map_or(number, |it| it.1),
                included: included.as_ref().map(|it| (it.0.clone(), number)),
                span,
                ..Position::default()
            };
            lines.push((line, position));
        } else if !line.trim().is_empty() {
            outside = outside.or(Some(number));
        }
    }
    let section =
        |(section, lines)| Section { lines: logical_lines(lines, diagnostics), ..section };
    File { sections: raw.into_iter().map(section).collect(), has_markers, outside }
}

fn logical_lines(raw: Vec<(&str, Position)>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut raw = raw.into_iter();
    while let Some((first, position)) = raw.next() {
        let (mut text, mut end) = (first.to_owned(), position.span.end);
        let comment = |text: &str| Line {
            text: text.trim().to_owned(),
            position: position.clone(),
            is_comment: true,
            remark: None,
        };
        if first.trim_start().starts_with('\'') {
            lines.push(comment(first));
            continue;
        }
        if first.trim_start().strip_prefix("/'").is_some_and(|it| !it.contains("'/")) {
            let is_closed = raw.any(|(next, at)| {
                end = at.span.end;
                text.extend(["\n", next]);
                next.contains("'/")
            });
            if !is_closed {
                let message = "this comment has no `'/` to end it";
                diagnostics.push(position.place(Diagnostic::error(codes::SYNTAX, message)));
                text.push_str("\n'/");
            }
        }
        while text.ends_with('\\') && !text.ends_with("\\\\") {
            let Some((next, at)) = raw.next() else { break };
            end = at.span.end;
            text.pop();
            text.push_str(next);
        }
        let (mut code, mut rest, mut remark) = (String::new(), text.as_str(), None);
        while let Some((before, after)) = rest.split_once("/'")
            && let Some((inside, after)) = after.split_once("'/")
        {
            match inside.trim().strip_prefix(names::TAG).map(str::trim) {
                Some(json) if json.starts_with('{') => remark = Some(json.to_owned()),
                _ => lines.push(comment(&format!("/'{inside}'/"))),
            }
            code.push_str(before);
            rest = after;
        }
        code.push_str(rest);
        let alike = first.trim().bytes().zip(code.trim_start().bytes());
        let verbatim = alike.take_while(|(one, other)| one == other).count();
        let position = Position { span: position.span.start..end, verbatim, ..position };
        lines.push(Line { text: code, position, is_comment: false, remark });
    }
    lines
}
