//! The statements of a state diagram. The exporter reads them too, to keep comments and styling.

use harelkit_model::label::offset_in;
use harelkit_model::source_map::Span;

use crate::document_builder::DocumentBuilder;

/// Starts a comment that holds a remainder.
pub const REMAINDER: &str = "%% harelkit ";

#[derive(Clone, Debug, PartialEq)]
pub enum Statement<'a> {
    /// Front matter, a directive or a comment before the header.
    Preamble(&'a str),
    Header,
    /// A fence or a second diagram, after which nothing is read.
    Outside,
    Comment(&'a str),
    /// `machine`, `node KEY` or `arrow KEY`, and its JSON.
    Remainder(&'a str, &'a str),
    /// A line that says only how things look.
    Styling(&'a str),
    /// The `:::class` after an id.
    Class {
        id: &'a str,
        class: &'a str,
    },
    State {
        id: &'a str,
        text: Option<String>,
        stereotype: Option<&'a str>,
        /// The text as it is written.
        written: Option<&'a str>,
    },
    /// Opens a block for the state just before.
    Open(&'a str),
    Close,
    Divider,
    Arrow {
        source: &'a str,
        target: &'a str,
        label: String,
        /// The label as it is written.
        written: Option<&'a str>,
    },
    Note {
        state: Option<&'a str>,
        text: String,
        is_left: bool,
    },
    /// Mermaid ends the text of the next statement at a `;`, and Harelkit does not.
    CutText,
    Broken(&'static str),
}

/// The id that the importer gives a block's `[*]` at the start or the end of an arrow.
pub fn star_id(block: Option<&str>, is_start: bool) -> String {
    format!("{}:{}", block.unwrap_or_default(), if is_start { "start" } else { "end" })
}

/// The id that it gives a region, counted from 1.
pub fn region_id(state: &str, number: usize) -> String {
    format!("{state}:region{number}")
}

pub(super) fn is_header(line: &str) -> bool {
    after_header(line).is_some()
}

/// The statements or the comment that follow a header on its line.
fn after_header(line: &str) -> Option<&str> {
    let after = |header: &str| {
        let (start, rest) = line.trim().split_at_checked(header.len())?;
        let rest = start.eq_ignore_ascii_case(header).then(|| rest.trim_start())?;
        (rest.is_empty() || rest.starts_with(';') || rest.starts_with("%%")).then_some(rest)
    };
    after("stateDiagram-v2").or_else(|| after("stateDiagram"))
}

/// What stands before the comment at the end of a line.
fn code(line: &str) -> &str {
    line.split("%%").next().unwrap_or_default().trim()
}

fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~")
}

/// Each statement with its line and its place. Those that were made of one text share that place.
pub fn parse(text: &str) -> Vec<(u32, Statement<'_>, Span)> {
    let mut lines = (1..).zip(text.lines());
    let mut statements = Vec::new();
    let mut beside_header = None;
    let place = |part: &str| offset_in(text, part)..offset_in(text, part) + part.len();
    if text.lines().any(is_header) {
        for (number, line) in lines.by_ref() {
            beside_header = after_header(line).map(|rest| (number, rest));
            if beside_header.is_some() {
                statements.push((number, Statement::Header, place(line)));
                break;
            } else if !line.trim().is_empty() {
                statements.push((number, Statement::Preamble(line), place(line)));
            }
        }
    } else {
        statements.push((
            1,
            Statement::Broken("a state diagram starts with `stateDiagram-v2`"),
            0..0,
        ));
    }
    while let Some((number, mut rest)) = beside_header.take().or_else(|| lines.next()) {
        if is_fence(rest) || is_header(rest) {
            statements.push((number, Statement::Outside, place(rest)));
            break;
        }
        loop {
            rest = rest.trim_start_matches(|it: char| it == ';' || it.is_whitespace()).trim_end();
            if rest.is_empty() {
                break;
            }
            let (mut found, line) = (Vec::new(), place(rest));
            rest = statement(rest, text, &mut lines, &mut found).unwrap_or_else(|cause| {
                found.push(Statement::Broken(cause));
                ""
            });
            let next_line = lines.clone().next().map_or(text.len(), |it| offset_in(text, it.1));
            let written = text
                [line.start..if rest.is_empty() { next_line } else { place(rest).start }]
                .trim_end();
            let is_comment = written.starts_with("%%");
            let written = written
                .split(" %%")
                .next()
                .filter(|_| !is_comment && !written.contains('\n'))
                .unwrap_or(written);
            statements.extend(found.into_iter().map(|it| (number, it, place(written.trim_end()))));
        }
    }
    statements
}

/// From `first` to the end of the next line that has `end`.
fn through<'a>(first: &str, end: &str, text: &'a str, lines: Lines<'a, '_>) -> Option<&'a str> {
    let last = lines.find(|(_, line)| line.contains(end))?.1;
    Some(&text[offset_in(text, first)..offset_in(text, last) + last.len()])
}

type Lines<'a, 'l> = &'l mut std::iter::Zip<std::ops::RangeFrom<u32>, std::str::Lines<'a>>;
type Rest<'a> = Result<&'a str, &'static str>;

fn after_keyword<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (start, rest) = line.split_at_checked(keyword.len())?;
    let is_keyword = start.eq_ignore_ascii_case(keyword) && rest.starts_with(char::is_whitespace);
    Some(rest.trim_start())
        .filter(|rest| is_keyword && !rest.starts_with("-->") && !rest.starts_with(':'))
}

/// Reads one statement, and returns what is left of its line.
fn statement<'a>(
    line: &'a str,
    text: &'a str,
    lines: Lines<'a, '_>,
    found: &mut Vec<Statement<'a>>,
) -> Rest<'a> {
    let is_styling = ["direction", "classDef", "class", "style", "scale", "hide", "click"];
    let is_accessibility = |key: &str, sign: char| {
        line.strip_prefix(key).is_some_and(|it| it.trim_start().starts_with(sign))
    };
    let only = if let Some((key, json)) =
        line.strip_prefix(REMAINDER).and_then(DocumentBuilder::split_remainder)
    {
        Statement::Remainder(key, json)
    } else if line.starts_with("%%{") && !line.contains("}%%") {
        Statement::Comment(through(line, "}%%", text, lines).ok_or("`%%{` is never closed")?)
    } else if line.starts_with("%%") || line.starts_with('#') {
        Statement::Comment(line)
    } else if is_accessibility("accDescr", '{') && !line.contains('}') {
        Statement::Styling(through(line, "}", text, lines).ok_or("`accDescr {` is never closed")?)
    } else if is_accessibility("accDescr", '{')
        || is_accessibility("accDescr", ':')
        || is_accessibility("accTitle", ':')
        || is_styling.iter().any(|it| after_keyword(line, it).is_some())
    {
        Statement::Styling(line)
    } else if line.starts_with("--") && code(line).bytes().all(|it| it == b'-') {
        found.push(Statement::Divider);
        return Ok(line.trim_start_matches('-'));
    } else if let Some(rest) = line.strip_prefix('}') {
        found.push(Statement::Close);
        return Ok(rest);
    } else if let Some(rest) = line.strip_prefix('{') {
        // The brace of a `state` on the line before.
        found.push(Statement::Open(""));
        return Ok(rest);
    } else if let Some(rest) = after_keyword(line, "note") {
        return note(rest, lines, found);
    } else if let Some(rest) = after_keyword(line, "state") {
        return declaration(rest, found);
    } else {
        return mention(line, found);
    };
    found.push(only);
    Ok("")
}

/// The id at the start, and the rest without any `:::class`.
fn identifier<'a>(
    text: &'a str,
    found: &mut Vec<Statement<'a>>,
) -> Result<(&'a str, &'a str), &'static str> {
    let end_of = |text: &str| {
        let ends = |&(index, it): &(usize, char)| {
            it.is_whitespace()
                || ":;{}".contains(it)
                || text[index..].starts_with("-->")
                || text[index..].starts_with("<<")
        };
        text.char_indices().find(ends).map_or(text.len(), |it| it.0)
    };
    let (id, mut rest) = text.split_at(end_of(text));
    if id.is_empty() {
        return Err("the name of a state is missing");
    }
    if let Some(styled) = rest.strip_prefix(":::") {
        let class;
        (class, rest) = styled.split_at(end_of(styled));
        found.push(Statement::Class { id, class });
    }
    Ok((id, rest.trim_start()))
}

fn declaration<'a>(mut rest: &'a str, found: &mut Vec<Statement<'a>>) -> Rest<'a> {
    let mut written = None;
    if let Some(quoted) = rest.strip_prefix('"') {
        let (name, after) = quoted.split_once('"').ok_or("a `\"` is never closed")?;
        rest = after_keyword(after.trim_start(), "as")
            .ok_or("`as` and an id must follow the quoted name")?;
        written = Some(name);
    }
    let (id, mut rest) = identifier(rest, found)?;
    let marks = rest
        .strip_prefix("<<")
        .and_then(|it| it.split_once(">>"))
        .or_else(|| rest.strip_prefix("[[")?.split_once("]]"));
    rest = marks.map_or(rest, |it| it.1.trim_start());
    found.push(Statement::State {
        id,
        text: written.map(plain),
        stereotype: marks.map(|it| it.0.trim()),
        written,
    });
    if let Some(inside) = rest.strip_prefix('{') {
        found.push(Statement::Open(id));
        return Ok(inside);
    }
    let (written, rest) = description(rest, found)?;
    found.extend(written.map(|it| Statement::State {
        id,
        text: Some(plain(it)),
        stereotype: None,
        written,
    }));
    Ok(rest)
}

/// An arrow, or a state by itself or with a line of text.
fn mention<'a>(line: &'a str, found: &mut Vec<Statement<'a>>) -> Rest<'a> {
    let (source, rest) = identifier(line, found)?;
    let Some(rest) = rest.strip_prefix("-->") else {
        let (written, rest) = description(rest, found)?;
        found.push(Statement::State {
            id: source,
            text: written.map(plain),
            stereotype: None,
            written,
        });
        return Ok(rest);
    };
    let (target, rest) = identifier(rest.trim_start(), found)?;
    let (written, rest) = description(rest, found)?;
    found.push(Statement::Arrow {
        source,
        target,
        label: written.map(plain).unwrap_or_default(),
        written,
    });
    Ok(rest)
}

/// The text after a colon, if there is one, and what is left of the line.
fn description<'a>(
    rest: &'a str,
    found: &mut Vec<Statement<'a>>,
) -> Result<(Option<&'a str>, &'a str), &'static str> {
    match rest.strip_prefix(':') {
        Some(line) => {
            let text = line.split(" %%").next().unwrap_or_default();
            let mut semicolons =
                text.match_indices(';').map(|it| it.0).filter(|&it| !ends_code(&text[..it]));
            let first = semicolons.clone().next();
            let end = semicolons.find(|&it| starts_statement(text[it + 1..].trim_start()));
            found.extend((first != end).then_some(Statement::CutText));
            let (text, rest) = end.map_or((text, ""), |end| line.split_at(end));
            Ok((Some(text.trim()), rest))
        }
        None if rest.is_empty() || rest.starts_with([';', '}']) || rest.starts_with("%%") => {
            Ok((None, rest))
        }
        None => Err("`-->` or `:` is expected after the name of a state, which has no spaces"),
    }
}

/// Whether a `;` after this text would end a character's code, such as `#59;`.
fn ends_code(before: &str) -> bool {
    let start = before.trim_end_matches(|it: char| it.is_ascii_alphanumeric());
    start.len() < before.len() && start.ends_with(['#', '&'])
}

/// Mermaid ends a text at any `;`. What follows is taken as more text unless it is plainly a
/// statement, since `a(); b()` means two actions, and not a state named `b()`.
fn starts_statement(text: &str) -> bool {
    let is_name = |it: char| it.is_alphanumeric() || "_.[]*".contains(it);
    let after_name = text.trim_start_matches(is_name);
    let is_keyword = |it: &&str| after_keyword(text, it).is_some();
    text.is_empty()
        || text.starts_with(['}', ';'])
        || ["state", "note", "direction", "class", "classDef"].iter().any(is_keyword)
        || after_name.len() < text.len()
            && ["-->", ": ", ":::"].iter().any(|it| after_name.trim_start().starts_with(it))
}

fn note<'a>(rest: &'a str, lines: Lines<'a, '_>, found: &mut Vec<Statement<'a>>) -> Rest<'a> {
    if let Some((text, _)) = rest.strip_prefix('"').and_then(|it| it.split_once('"')) {
        found.push(Statement::Note { state: None, text: plain(text), is_left: false });
        return Ok("");
    }
    let is_left = after_keyword(rest, "left").is_some();
    let side = after_keyword(rest, "left").or_else(|| after_keyword(rest, "right"));
    let (state, rest) = identifier(
        side.and_then(|it| after_keyword(it, "of"))
            .ok_or("a note is `left of` or `right of` a state")?,
        &mut Vec::new(),
    )?;
    let (text, rest) = match description(rest, &mut Vec::new())? {
        (Some(text), rest) => (plain(text), rest),
        (None, _) => {
            let mut inside = Vec::new();
            loop {
                let line = lines.next().ok_or("this note has no `end note`")?.1.trim();
                if code(line).trim_end_matches(';').eq_ignore_ascii_case("end note") {
                    break (plain(&inside.join("\n")), "");
                }
                inside.push(line);
            }
        }
    };
    found.push(Statement::Note { state: Some(state), text, is_left });
    Ok(rest)
}

/// Text as it is shown: with its line breaks, and characters for their codes.
pub(super) fn plain(written: &str) -> String {
    let mut text = written.to_owned();
    for line_break in ["<br>", "<br/>", "<br />", "<BR>", "<BR/>", "\\n"] {
        text = text.replace(line_break, "\n");
    }
    let mut plain = String::new();
    let mut rest = text.as_str();
    while let Some(start) = rest.find(['#', '&']) {
        plain += &rest[..start];
        rest = &rest[start..];
        let code = rest[1..].strip_prefix('#').unwrap_or(&rest[1..]);
        let end = code.char_indices().take(9).find(|it| it.1 == ';').map_or(0, |it| it.0);
        let named = quick_xml::escape::resolve_predefined_entity(&code[..end])
            .and_then(|it| it.chars().next());
        let character = named.or_else(|| char::from_u32(code[..end].parse().ok()?));
        plain.extend(character.or(rest.chars().next()));
        rest = if character.is_some() { &code[end + 1..] } else { &rest[1..] };
    }
    plain + rest
}
