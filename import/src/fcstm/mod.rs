//! pyfcstm's `.fcstm`, which is read as a cycle machine.

mod actions;
mod build;
mod expression;
mod syntax;
mod tokens;

use std::collections::HashMap;

use harelkit_model::NodeId;

use crate::Format;
use crate::size_precheck::{SizeCounter, Verdict};

pub use build::{end_id, start_id};

pub(crate) const FORMAT: Format = Format {
    name: "fcstm",
    title: "pyfcstm",
    extensions: &["fcstm"],
    dialects: &[],
    recognises,
    count,
    read: |input| build::reading(input.text),
};

/// Starts a comment that holds a remainder.
pub const REMAINDER: &str = "// harelkit ";

fn recognises(text: &str) -> bool {
    let tokens: Vec<&str> = tokens::scan(text).map(|token| token.text).take(4).collect();
    match tokens[..] {
        ["def", "int" | "float", _, "="] | ["pseudo", "state", ..] => true,
        // PlantUML without its markers starts so too, but has other arrows.
        ["state", _, "{" | ";" | "named", ..] => {
            !text.contains("-->") && !text.contains("@startuml") && text.contains(';')
        }
        _ => false,
    }
}

fn count(text: &str, counter: &mut SizeCounter<'_>) -> Verdict {
    let mut is_state = false;
    let mut blocks = Vec::new();
    for token in tokens::scan(text) {
        match token.text {
            "state" => {
                is_state = true;
                counter.nodes(1)?;
            }
            "->" => counter.arrows(1)?,
            ";" => is_state = false,
            "{" if is_state => {
                blocks.push(std::mem::take(&mut is_state));
                counter.open()?;
            }
            "{" => blocks.push(false),
            "}" if blocks.pop() == Some(true) => counter.close(),
            _ => {}
        }
    }
    Ok(())
}

/// What an exporter can keep of a source.
#[derive(Default)]
pub struct Original<'a> {
    /// The lifecycle actions of each state as written, with their names, references and comments.
    pub actions: HashMap<NodeId, Vec<&'a str>>,
    /// The states that have an action with a name, to which others may refer.
    pub named: Vec<NodeId>,
    /// Whether there are comments outside those actions.
    pub has_other_comments: bool,
}

impl<'a> Original<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut original = Self::default();
        let Ok(file) = syntax::parse(text) else { return original };
        let comments = |text: &str| {
            text.lines()
                .filter(|it| {
                    (it.contains("//") || it.contains('#'))
                        && !it.trim_start().starts_with(REMAINDER.trim_end())
                })
                .count()
        };
        let mut kept_comments = 0;
        for (path, state) in file.states() {
            kept_comments += state.actions.iter().map(|it| comments(it.text)).sum::<usize>();
            original.named.extend(
                state.actions.iter().any(|it| it.name.is_some()).then(|| NodeId::new(&path)),
            );
            original
                .actions
                .insert(NodeId::new(&path), state.actions.iter().map(|it| it.text).collect());
        }
        original.has_other_comments = comments(text) > kept_comments;
        original
    }
}
