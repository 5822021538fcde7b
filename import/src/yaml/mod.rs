//! The YAML of state-machine-generator.

mod tree;

use harelkit_model::{Diagnostic, Property, codes, label};

use crate::document_builder::DocumentBuilder;
use crate::size_precheck::SizeCounter;
use crate::{Format, Input, Reading};
use tree::{Content, Mapping, Value};

pub(crate) const FORMAT: Format = Format {
    name: "yaml",
    title: "state-machine-generator YAML",
    extensions: &["yml", "yaml"],
    dialects: &[],
    recognises,
    count: tree::count,
    read,
};

fn recognises(text: &str) -> bool {
    ["states:", "transitions:"].iter().all(|key| text.lines().any(|line| line.starts_with(key)))
}

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let root = tree::parse(input.text)?;
    let keys = mapping(&root, "the `name`, `states` and `transitions` of a machine")?;
    let states = keys.get("states").map_or(&root, |it| &it.1);
    let states = match &states.content {
        Content::List(states) if !states.is_empty() => states,
        _ => return Err(states.error("expected `states`, with a list of their names")),
    };
    let mut parts = DocumentBuilder::default();
    for state in states {
        let added = parts.add_flat_state(state.name("a state")?, state.line).map(drop);
        parts.diagnostics.extend(added.err().map(|it| it.at_line(state.line)));
    }
    for (key, (_, value)) in keys {
        match key.as_str() {
            "states" => {}
            "name" | "package" | "transitions" if value.is_null() => {}
            "name" => value.name("the machine")?.clone_into(&mut parts.settings.name),
            "package" => value.name("a package")?.clone_into(&mut parts.settings.package),
            "transitions" => {
                let sources = mapping(value, "a key for each source state")?;
                // An alias repeats any number of transitions in a word.
                let tables = sources.values().filter_map(|it| mapping(&it.1, "").ok());
                SizeCounter::default().arrows(tables.map(Mapping::len).sum())?;
                for (source, (line, targets)) in sources {
                    let added = add_transitions(&mut parts, source, *line, targets);
                    parts.diagnostics.extend(added.err());
                }
            }
            _ if key.eq_ignore_ascii_case("transitions") => {
                let problem = value.error(format!("`{key}` is not read: write it in lower case"));
                parts.diagnostics.push(problem);
            }
            _ => drop(parts.settings.properties.insert(key.clone(), property(value))),
        }
    }
    parts.finish()
}

fn mapping<'a>(value: &'a Value, expected: &str) -> Result<&'a Mapping, Diagnostic> {
    match &value.content {
        Content::Mapping(entries) => Ok(entries),
        _ => Err(value.error(format!("expected {expected}"))),
    }
}

fn add_transitions(
    parts: &mut DocumentBuilder,
    source: &str,
    line: u32,
    targets: &Value,
) -> Result<(), Diagnostic> {
    let source = parts.declared_state(source).map_err(|it| it.at_line(line))?;
    if targets.is_null() {
        return Ok(());
    }
    for (event, (line, target)) in mapping(targets, "lines of the form `event: TARGET`")? {
        let target = match event.trim() {
            "" => Err(target.error("this transition has no name")),
            _ => target.name("a state").and_then(|name| parts.declared_state(name)),
        };
        match target {
            Ok(target) => _ = parts.add_transition(source, target, label::quote(event), *line),
            Err(problem) => parts.diagnostics.push(problem.at_line(*line)),
        }
    }
    Ok(())
}

fn property(value: &Value) -> Property {
    match &value.content {
        // A template prints nothing for either, and takes both as false.
        _ if value.is_null() => Property::Text(String::new()),
        Content::Scalar { text, is_plain: true } => match (text.as_str(), text.parse::<f64>()) {
            ("true" | "True" | "TRUE", _) => Property::Bool(true),
            ("false" | "False" | "FALSE", _) => Property::Bool(false),
            (_, Ok(number)) if number.is_finite() => {
                text.parse().map_or(Property::Float(number), Property::Int)
            }
            _ => Property::Text(text.clone()),
        },
        Content::Scalar { text, .. } => Property::Text(text.clone()),
        Content::List(items) => Property::List(items.iter().map(|it| property(it)).collect()),
        Content::Mapping(entries) => Property::Table(
            entries.iter().map(|(key, (_, value))| (key.clone(), property(value))).collect(),
        ),
    }
}

/// Any YAML document, with its keys in their order. One without a value is null.
pub fn read_yaml(text: &str) -> Result<serde_json::Value, Diagnostic> {
    match tree::parse(text) {
        Err(problem) if problem.code == codes::EMPTY => Ok(serde_json::Value::Null),
        root => root.map(|it| json(&it)),
    }
}

fn json(value: &Value) -> serde_json::Value {
    match &value.content {
        _ if value.is_null() => serde_json::Value::Null,
        Content::Scalar { .. } => serde_json::to_value(property(value)).unwrap_or_default(),
        Content::List(items) => items.iter().map(|it| json(it)).collect(),
        Content::Mapping(entries) => {
            entries.iter().map(|(key, (_, value))| (key.clone(), json(value))).collect()
        }
    }
}
