//! The statements of a flowchart.

use harelkit_model::label::offset_in;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Round,
    DoubleCircle,
    Diamond,
    Other,
}

/// Longer openings come first.
const BRACKETS: [(&str, &str, Shape); 10] = [
    ("(((", ")))", Shape::DoubleCircle),
    ("((", "))", Shape::Round),
    ("([", "])", Shape::Round),
    ("[(", ")]", Shape::Other),
    ("[[", "]]", Shape::Other),
    ("{{", "}}", Shape::Other),
    ("(", ")", Shape::Other),
    ("[", "]", Shape::Other),
    ("{", "}", Shape::Diamond),
    (">", "]", Shape::Other),
];

pub(super) struct Vertex<'a> {
    pub(super) id: &'a str,
    /// With its text, as written.
    pub(super) shape: Option<(Shape, &'a str)>,
    /// Its shape and its class.
    pub(super) after_id: &'a str,
}

pub(super) struct Link<'a> {
    pub(super) shaft: &'a str,
    pub(super) has_head: bool,
    pub(super) label: Option<&'a str>,
    /// The label with its bars, or the place for them.
    pub(super) tail: Option<&'a str>,
}

pub(super) enum Line<'a> {
    Header,
    /// With the one node that it is about, if there is just one.
    Styling(Option<&'a str>),
    Subgraph(Vertex<'a>),
    End,
    /// Groups of nodes, and a link between each two.
    Chain(Vec<Vec<Vertex<'a>>>, Vec<Link<'a>>),
    Broken(&'static str),
}

type Parsed<'a, T> = Result<(T, &'a str), &'static str>;

pub(super) fn is_header(line: &str) -> bool {
    let mut words = line.split([';', '%']).next().unwrap_or_default().split_whitespace();
    matches!(words.next(), Some("graph" | "flowchart"))
        && matches!(words.next(), None | Some("TB" | "TD" | "BT" | "LR" | "RL"))
        && words.next().is_none()
}

/// Where the header is, if only front matter and comments come before it.
pub(super) fn header(text: &str) -> Option<&str> {
    let front_matter = text.trim_start().strip_prefix("---").and_then(|it| it.split_once("\n---"));
    let mut lines = front_matter.map_or(text, |it| it.1).lines().map(str::trim);
    let first = lines.find(|it| !it.is_empty() && !it.starts_with("%%"))?;
    // A graph in DOT may have its brace on the next line.
    (is_header(first) && !lines.next().is_some_and(|it| it.starts_with('{'))).then_some(first)
}

/// Each statement, with its text.
pub(super) fn parse(text: &str) -> Vec<(&str, Line<'_>)> {
    let (mut rest, mut found) =
        (header(text).map_or("", |it| &text[offset_in(text, it)..]), Vec::new());
    while !rest.is_empty() {
        let line = rest.lines().next().unwrap_or_default();
        let (parsed, after) = match line.starts_with("%%") {
            true => (None, &rest[line.len()..]),
            false => statement(rest).map_or_else(
                |it| (Some(Line::Broken(it)), &rest[line.len()..]),
                |it| (Some(it.0), it.1),
            ),
        };
        found.extend(parsed.map(|it| (rest[..rest.len() - after.len()].trim_end(), it)));
        rest = after.trim_start_matches(|it: char| it == ';' || it.is_whitespace());
    }
    found
}

fn blanks(text: &str) -> &str {
    text.trim_start_matches([' ', '\t'])
}

fn statement(text: &str) -> Parsed<'_, Line<'_>> {
    let (line, after) = text.split_at(text.find(['\n', ';']).unwrap_or(text.len()));
    let (word, rest) = line.split_once([' ', '\t']).map_or((line, ""), |it| (it.0, it.1.trim()));
    let whole_line = &text[text.find('\n').unwrap_or(text.len())..];
    match word {
        _ if is_header(line) => Ok((Line::Header, after)),
        "end" => Ok((Line::End, &text[word.len()..])),
        "style" | "class" | "click" => {
            Ok((Line::Styling(rest.split(' ').next().filter(|it| !it.contains(','))), after))
        }
        "direction" | "classDef" | "linkStyle" => Ok((Line::Styling(None), after)),
        _ if word.starts_with("accTitle") || word.starts_with("accDescr") => {
            Ok((Line::Styling(None), whole_line))
        }
        "subgraph" => {
            let titled = vertex(rest).ok().filter(|it| it.1.trim().is_empty()).map(|it| it.0);
            let plain =
                Vertex { id: rest.trim_matches('"'), shape: None, after_id: &rest[rest.len()..] };
            (!rest.is_empty())
                .then(|| (Line::Subgraph(titled.unwrap_or(plain)), after))
                .ok_or("this subgraph has no name")
        }
        _ => chain(text),
    }
}

fn chain(mut rest: &str) -> Parsed<'_, Line<'_>> {
    let (mut groups, mut links, mut group) = (Vec::new(), Vec::new(), Vec::new());
    loop {
        let (found, after) = vertex(rest)?;
        group.push(found);
        rest = blanks(after);
        if let Some(after) = rest.strip_prefix('&') {
            rest = blanks(after);
            continue;
        }
        groups.push(std::mem::take(&mut group));
        if groups.windows(2).last().is_some_and(|it| it[0].len() * it[1].len() > 400) {
            return Err("one link joins more than the limit of 400 pairs of nodes");
        } else if rest.is_empty() || rest.starts_with(['\n', ';']) || rest.starts_with("%%") {
            return Ok((Line::Chain(groups, links), rest));
        }
        let (found, after) = link(rest)?;
        links.push(found);
        rest = after.trim_start();
    }
}

fn vertex(text: &str) -> Parsed<'_, Vertex<'_>> {
    let goes_on = |at: usize| text[at + 1..].starts_with(char::is_alphanumeric);
    let is_end = |&(at, it): &(usize, char)| {
        !(it.is_alphanumeric() || it == '_' || "-.".contains(it) && goes_on(at))
    };
    let (id, after_id) =
        text.split_at(text.char_indices().find(is_end).map_or(text.len(), |it| it.0));
    if id.is_empty() {
        return Err("the id of a node is missing");
    }
    let (shape, mut rest) = shape(after_id)?;
    if let Some(class) = rest.strip_prefix(":::") {
        rest = class.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    }
    Ok((Vertex { id, shape, after_id: &after_id[..after_id.len() - rest.len()] }, rest))
}

fn shape(text: &str) -> Parsed<'_, Option<(Shape, &str)>> {
    if let Some(properties) = text.strip_prefix("@{") {
        let (inside, rest) = until(properties, "}").ok_or("this `@{` is never closed")?;
        let value = |key: &str| {
            inside
                .split_once(key)
                .map(|it| it.1.trim_start())
                .map(|it| until(it, ",").map_or(it, |it| it.0).trim())
        };
        let shape = match value("shape:").unwrap_or_default() {
            "circle" | "sm-circ" | "f-circ" | "start" | "stadium" => Shape::Round,
            "dbl-circ" | "fr-circ" | "stop" => Shape::DoubleCircle,
            "diam" | "diamond" | "decision" => Shape::Diamond,
            _ => Shape::Other,
        };
        return Ok((
            value("label:")
                .or((shape != Shape::Other).then_some(&inside[..0]))
                .map(|it| (shape, it)),
            rest,
        ));
    }
    let Some(&(open, close, shape)) = BRACKETS.iter().find(|it| blanks(text).starts_with(it.0))
    else {
        return Ok((None, text));
    };
    let (inside, rest) = until(&blanks(text)[open.len()..], close)
        .ok_or("the bracket of this node is never closed")?;
    let is_slanted = open == "["
        && inside.len() > 1
        && inside.starts_with(['/', '\\'])
        && inside.ends_with(['/', '\\']);
    Ok((Some((shape, if is_slanted { &inside[1..inside.len() - 1] } else { inside })), rest))
}

/// What comes before an ending on this line, or after a quoted text, and what follows the ending.
fn until<'a>(text: &'a str, ending: &str) -> Option<(&'a str, &'a str)> {
    let quoted =
        blanks(text).strip_prefix('"').and_then(|it| it.split_once('"')).map_or(text, |it| it.1);
    let end = offset_in(text, quoted) + quoted.lines().next()?.find(ending)?;
    Some((&text[..end], &text[end + ending.len()..]))
}

/// A run of `-`, `=`, `.` or `~`, with the heads at its ends.
fn shaft(text: &str) -> (&str, &str) {
    let rest =
        text.strip_prefix(['<', 'o', 'x']).unwrap_or(text).trim_start_matches(['-', '=', '.', '~']);
    let has_head = rest.starts_with('>')
        || rest.starts_with(['o', 'x']) && !rest[1..].starts_with(char::is_alphanumeric);
    text.split_at(text.len() - rest.len() + usize::from(has_head))
}

fn link(text: &str) -> Parsed<'_, Link<'_>> {
    let (start, rest) = shaft(text);
    let has_head = |it: &str| it.ends_with(['>', 'o', 'x']);
    let endings: &[&str] = match start.trim_start_matches('<') {
        "--" => &["--"],
        "==" => &["=="],
        "-." => &[".-"],
        other if other.len() < 3 => return Err("a link such as `-->` is expected after a node"),
        _ => &[],
    };
    if let [ending] = endings {
        let (label, _) = until(rest, ending).ok_or("this link has a text, and no end")?;
        let (end, rest) = shaft(&rest[label.len()..]);
        return Ok((
            Link { shaft: start, has_head: has_head(end), label: Some(label.trim()), tail: None },
            rest,
        ));
    }
    let (label, after) = match blanks(rest).strip_prefix('|') {
        Some(barred) => {
            until(barred, "|").map(|it| (Some(it.0), it.1)).ok_or("this `|` is never closed")?
        }
        None => (None, rest),
    };
    Ok((
        Link {
            shaft: start,
            has_head: has_head(start),
            label,
            tail: Some(&rest[..rest.len() - after.len()]),
        },
        after,
    ))
}
