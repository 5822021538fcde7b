//! How names, labels and attributes are spelled in DOT.

use harelkit_import::dot::{Attributes, REMAINDER, Value};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
/// Graphviz cannot scan more than 16 KiB of a string at a time.
const RUN_LIMIT: usize = 4000;
const LINE_WIDTH: usize = 100;
pub(super) const INDENT: &str = "    ";

/// A name or value, quoted only if it has to be. Its backslashes must come in escapes.
pub(super) fn identifier(text: &str) -> String {
    let is_word = text.starts_with(|it: char| it.is_alphabetic() || it == '_')
        && text.chars().all(|it| it.is_alphanumeric() || it == '_')
        && !KEYWORDS.iter().any(|it| it.eq_ignore_ascii_case(text));
    let is_number =
        text.parse::<f64>().is_ok() && text.chars().all(|it| it.is_ascii_digit() || it == '.');
    if (is_word || is_number) && text.len() < RUN_LIMIT {
        return text.to_owned();
    }
    let (mut quoted, mut run_start, mut is_escaped) = (String::from('"'), 0, false);
    for character in text.chars() {
        if !is_escaped && quoted.len() - run_start > RUN_LIMIT {
            quoted.push_str("\\\n");
            run_start = quoted.len();
        }
        if character == '"' && !is_escaped {
            quoted.push('\\');
        }
        quoted.push(character);
        is_escaped = character == '\\' && !is_escaped;
    }
    quoted + if is_escaped { "\\\"" } else { "\"" }
}

/// Text in which Graphviz finds no escapes and no entities but those made here.
fn escape(line: &str) -> String {
    let mut escaped = String::with_capacity(line.len());
    for (offset, character) in line.char_indices() {
        let is_entity = || {
            let mut name = line[offset + 1..].chars().take(12);
            name.find(|&it| !it.is_ascii_alphanumeric() && it != '#') == Some(';')
        };
        match character {
            '\\' => escaped.push_str("\\\\"),
            '&' if is_entity() => escaped.push_str("&amp;"),
            _ if character.is_control() => escaped += &format!("&#{};", u32::from(character)),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// The lines of the name are centred and those of the body set left, which tells them apart.
pub(super) fn label(name: &str, body: &str) -> String {
    let mut label = name.split('\n').map(escape).collect::<Vec<_>>().join("\\n");
    if name.ends_with('\n') || !body.is_empty() {
        label.push_str("\\n");
    }
    if !body.is_empty() {
        label.extend(body.split('\n').map(|line| escape(line) + "\\l"));
    }
    label
}

pub(super) fn number(value: f64, decimals: i32) -> String {
    let scale = 10_f64.powi(decimals);
    // Adding zero makes -0 positive.
    ((value * scale).round() / scale + 0.0).to_string()
}

/// JSON goes between angle brackets, where its quotes need no backslashes.
pub(super) fn set_remainder(attributes: &mut Attributes, json: Option<String>) {
    if let Some(json) = json {
        let mut text = json.replace('<', "\\u003c").replace('>', "\\u003e");
        if text.len() > RUN_LIMIT {
            text = text.replace("},{\"x\"", "},\n{\"x\"").replace("],[", "],\n[");
        }
        attributes.0.insert(REMAINDER.to_owned(), Value { text, is_html: true });
    }
}

pub(super) fn assignment(name: &str, value: &Value) -> String {
    let text = if value.is_html { format!("<{}>", value.text) } else { identifier(&value.text) };
    format!("{}={text}", identifier(name))
}

/// `subject [name=value, ...];` with only what differs from the defaults, and the label first.
pub(super) fn statement(
    subject: &str,
    attributes: &Attributes,
    defaults: &Attributes,
    indent: &str,
) -> String {
    let empty = Value::default();
    let own = attributes.0.iter().filter(|(name, value)| defaults.0.get(*name) != Some(value));
    let unset = defaults.0.keys().filter(|name| !attributes.0.contains_key(*name));
    let mut pairs: Vec<_> = own.chain(unset.map(|name| (name, &empty))).collect();
    pairs.sort_by_key(|(name, _)| (*name != "label", *name == REMAINDER));
    let mut text = format!("{indent}{subject}");
    for (index, (name, value)) in pairs.iter().enumerate() {
        let assignment = assignment(name, value);
        let is_long = *name == REMAINDER && text.len() + assignment.len() > LINE_WIDTH;
        text += if index == 0 { " [" } else { "," };
        if is_long {
            text += &format!("\n{indent}{INDENT}");
        } else if index > 0 {
            text.push(' ');
        }
        text += &assignment;
    }
    text + if pairs.is_empty() { ";\n" } else { "];\n" }
}

pub(super) fn remove(attributes: &mut Attributes, names: &[&str]) {
    attributes.0.retain(|name, _| !names.contains(&name.as_str()));
}

/// Adds a word to a list such as `style` or `class`.
pub(super) fn add_word(attributes: &mut Attributes, name: &str, word: &str) {
    if !attributes.lists(name, word) {
        let separator = if name == "class" { " " } else { "," };
        let list = match attributes.text(name) {
            "" => word.to_owned(),
            others => format!("{others}{separator}{word}"),
        };
        attributes.set(name, list);
    }
}
