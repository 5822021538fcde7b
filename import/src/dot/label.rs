//! The text that labels show: plain ones, records and HTML.

use harelkit_model::Notation;
use harelkit_model::label::{BodyLine, parse_body};

use super::graph::Value;
use crate::html;

/// What the escapes such as `\N` stand for, by their letter.
pub(super) type Names<'a> = &'a [(char, &'a str)];

struct Line {
    text: String,
    /// It ends in `\l`.
    is_left: bool,
}

fn lines(text: &str, names: Names<'_>) -> Vec<Line> {
    let (mut lines, mut line, mut rest) = (Vec::new(), String::new(), text);
    while let Some(character) = rest.chars().next() {
        if let Some((character, after)) = html::split_entity(rest) {
            line.push(character);
            rest = after;
            continue;
        }
        let mut after = rest[character.len_utf8()..].chars();
        let escaped = (character == '\\').then(|| after.next()).flatten();
        rest = after.as_str();
        match (character, escaped) {
            ('\n', _) | (_, Some('n' | 'l' | 'r')) => {
                lines.push(Line { text: std::mem::take(&mut line), is_left: escaped == Some('l') });
            }
            (_, Some(letter)) => match names.iter().find(|it| it.0 == letter) {
                Some((_, name)) => line.push_str(name),
                None => line.push(letter),
            },
            _ => line.push(character),
        }
    }
    if !line.is_empty() {
        lines.push(Line { text: line, is_left: false });
    }
    lines
}

fn join(lines: &[Line]) -> String {
    lines.iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join("\n")
}

/// The text, with all its white space.
pub(super) fn exact(label: &Value, names: Names<'_>) -> String {
    if !label.is_html {
        return join(&lines(&label.text, names));
    }
    let mut text = html::to_text(&label.text);
    for (letter, name) in names {
        text = text.replace(&format!("\\{letter}"), name);
    }
    text
}

/// The text of an edge's label in a file that Harelkit wrote.
pub fn label_shown(label: &Value) -> String {
    exact(label, &[])
}

/// The text without the blanks that people add to make room.
pub(super) fn trimmed(label: &Value, names: Names<'_>) -> String {
    let text = exact(label, names);
    text.lines().map(str::trim).filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n")
}

/// Name and body as Harelkit writes them: the body starts at the first line that is set left.
pub(super) fn exact_parts(label: &Value, names: Names<'_>) -> (String, String) {
    let lines = lines(&label.text, names);
    let start = lines.iter().skip(1).position(|it| it.is_left).map_or(lines.len(), |it| it + 1);
    (join(&lines[..start]), join(&lines[start..]))
}

/// Name and body as others write them: the first field or row is the name, else what comes
/// before a rule, the first line of behaviour, or lines that are set left under a centred one.
pub(super) fn parts(label: &Value, is_record: bool, names: Names<'_>) -> (String, String) {
    let all = lines(&label.text, names);
    let centred = all.iter().take_while(|it| !it.is_left).count();
    let is_titled = (1..all.len()).contains(&centred) && all[centred..].iter().all(|it| it.is_left);
    let has_other_start =
        all[..centred].iter().any(|it| is_rule(it.text.trim()) || is_behaviour(&it.text));
    if is_titled && !has_other_start && !label.is_html && !is_record {
        return (join(&all[..centred]).trim().to_owned(), join(&all[centred..]));
    }
    let pieces = match (label.is_html, is_record) {
        (true, _) => rows(&label.text),
        (false, true) => fields(&label.text),
        (false, false) => vec![label.text.clone()],
    };
    let pieces = pieces.into_iter().map(|text| trimmed(&Value { text, ..*label }, names));
    let mut pieces = pieces.filter(|it| !it.is_empty());
    let first = pieces.next().unwrap_or_default();
    let lines: Vec<&str> = first.lines().collect();
    let start = (1..lines.len()).find(|&it| is_rule(lines[it]) || is_behaviour(lines[it]));
    let (name, body) = lines.split_at(start.unwrap_or(lines.len()));
    let body = body.iter().filter(|it| !is_rule(it)).map(|it| it.to_string()).chain(pieces);
    (name.join("\n"), body.collect::<Vec<_>>().join("\n"))
}

fn is_rule(line: &str) -> bool {
    line.chars().count() > 1 && line.chars().all(|it| "-_=─—".contains(it))
}

fn is_behaviour(line: &str) -> bool {
    matches!(parse_body(line, Notation::Standard)[..], [BodyLine::Behaviour(_)])
}

fn rows(html: &str) -> Vec<String> {
    html.replace("</TR>", "</tr>").split_inclusive("</tr>").map(str::to_owned).collect()
}

/// The fields of a record in reading order, without their ports, and still escaped.
fn fields(record: &str) -> Vec<String> {
    let (mut fields, mut field) = (Vec::new(), String::new());
    let mut characters = record.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => field.extend(std::iter::once('\\').chain(characters.next())),
            '<' => _ = characters.find(|&it| it == '>'),
            '{' | '}' | '|' => fields.push(std::mem::take(&mut field)),
            _ => field.push(character),
        }
    }
    fields.push(field);
    fields
}

/// Whether each line is an event of its own, and not a part of a wrapped phrase.
pub(super) fn lists_events(label: &str) -> bool {
    let is_event = |line: &str| {
        let word =
            line.trim_start_matches(|it: char| !it.is_ascii() && !it.is_alphanumeric()).trim();
        let has_hump = word
            .chars()
            .zip(word.chars().skip(1))
            .any(|(a, b)| a.is_lowercase() && b.is_uppercase());
        word.chars().all(|it| it.is_alphanumeric() || it == '_')
            && (has_hump || word.contains('_') || word.chars().count() == 1)
    };
    label.contains('\n') && label.lines().all(is_event)
}
