//! Renders source files that hold state-machine-generator's marker comments.

use super::budget::Budget;
use super::flat::Model;
use super::handlebars::Engine;
use super::{Rendered, TemplateError};
use crate::File;

const NAME: &str = "Xyz";
const PACKAGE: &str = "com.ciplogic.statemachine";
const BLOCKS: [&str; 4] = ["STATES", "TRANSITIONS", "TRANSITION_SET", "HANDLEBARS"];

/// A line that is a comment.
struct Comment<'a> {
    indent: &'a str,
    sign: &'static str,
    text: &'a str,
}

impl<'a> Comment<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (indent, rest) = line.split_at(line.len() - line.trim_start().len());
        let comment = |sign| Some(Self { indent, sign, text: rest.strip_prefix(sign)? });
        ["//", "#"].into_iter().find_map(comment)
    }

    /// The block that it begins or ends, and what follows the marker.
    fn marker(&self, start: &str) -> Option<(&'static str, &'a str)> {
        let rest = self.text.trim_start().strip_prefix(start)?;
        let (word, after) = rest.split_once(':').unwrap_or((rest, ""));
        Some((BLOCKS.into_iter().find(|it| *it == word.trim_end())?, after))
    }
}

struct Renderer<'a> {
    model: &'a Model,
    engine: Engine,
    /// What is replaced everywhere.
    words: Vec<(&'a str, &'a str)>,
}

pub(super) fn render<'a>(model: &Model, folder: &'a [File], budget: &Budget) -> Rendered<'a> {
    let mut words = vec![(NAME, model.name.as_str())];
    words.extend(Some((PACKAGE, model.package.as_str())).filter(|it| !it.1.is_empty()));
    let renderer = Renderer { model, engine: Engine::new(model, budget)?, words };
    let make = |file: &'a File| {
        let bytes = match str::from_utf8(&file.bytes) {
            Ok(text) if !text.contains('\0') => renderer.file(&file.name, text)?.into_bytes(),
            _ => file.bytes.clone(),
        };
        Ok((file.name.as_str(), File { name: file.name.replace(NAME, &model.name), bytes }))
    };
    folder.iter().map(make).collect()
}

impl Renderer<'_> {
    fn file(&self, name: &str, text: &str) -> Result<String, TemplateError> {
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let marker = |line: &str, start| Some(Comment::parse(line)?.marker(start)?.0);
        let (mut output, mut index) = (String::new(), 0);
        while let Some(line) = lines.get(index) {
            index += 1;
            let error = |message: String| TemplateError::new(name, Some(index), message);
            let begin = Comment::parse(line).and_then(|it| Some((it.marker("BEGIN_")?, it)));
            let Some(((block, pattern), comment)) = begin else {
                if let Some(block) = marker(line, "END_") {
                    return Err(error(format!("`END_{block}` has no `BEGIN_{block}`")));
                }
                output += &replace(line, &self.words);
                continue;
            };
            let rest = &lines[index..];
            let length =
                rest.iter().position(|it| marker(it, "BEGIN_").or(marker(it, "END_")).is_some());
            let length = length.filter(|&it| marker(rest[it], "END_") == Some(block));
            let length =
                length.ok_or_else(|| error(format!("`BEGIN_{block}` has no `END_{block}`")))?;
            output += &match block {
                "HANDLEBARS" => self.handlebars(name, &comment, &rest[..length], index)?,
                _ if pattern.trim().is_empty() => {
                    return Err(error(format!(
                        "`BEGIN_{block}` needs a `:` and the line to repeat"
                    )));
                }
                _ => self.repeat(block, &comment, pattern),
            };
            index += length + 1;
        }
        Ok(output)
    }

    fn repeat(&self, block: &str, comment: &Comment<'_>, pattern: &str) -> String {
        // Where comments start with `#`, indentation is often syntax.
        let indent = if comment.sign == "#" { comment.indent } else { "" };
        let pattern = format!("{indent}{}", pattern.strip_prefix(' ').unwrap_or(pattern));
        let line = |own: &[(&str, &str)]| replace(&pattern, &[own, &self.words].concat());
        let Model { states, transitions, transition_set, .. } = self.model;
        match block {
            "STATES" => states.iter().map(|it| line(&[("STATE_NAME", it)])).collect(),
            "TRANSITION_SET" => {
                transition_set.iter().map(|it| line(&[("TRANSITION_NAME", it)])).collect()
            }
            _ => transitions
                .iter()
                .map(|it| {
                    line(&[
                        ("TRANSITION_NAME", &it.name),
                        ("FROM_STATE", &it.start_state),
                        ("TO_STATE", &it.end_state),
                    ])
                })
                .collect(),
        }
    }

    /// The comments among the lines are the template. `before` lines of the file precede them.
    fn handlebars(
        &self,
        name: &str,
        begin: &Comment<'_>,
        lines: &[&str],
        before: usize,
    ) -> Result<String, TemplateError> {
        let gap = if begin.text.starts_with(' ') { " " } else { "" };
        let (mut source, mut numbers) = (String::new(), Vec::new());
        for (line, number) in lines.iter().zip(before + 1..) {
            if let Some(Comment { indent, text, .. }) =
                Comment::parse(line).filter(|it| it.sign == begin.sign)
            {
                source += indent;
                source += &replace(text.strip_prefix(gap).unwrap_or(text), &self.words);
                numbers.push(number);
            }
        }
        self.engine.render(&source).map_err(|(line, message)| {
            let number = line.and_then(|it| numbers.get(it.checked_sub(1)?).copied());
            TemplateError::new(name, number.or(Some(before)), message)
        })
    }
}

/// In one pass, so that a name which looks like a placeholder stays a name.
fn replace(mut text: &str, words: &[(&str, &str)]) -> String {
    let mut replaced = String::new();
    while let Some(first) = text.chars().next() {
        let itself = &text[..first.len_utf8()];
        let found = words.iter().find(|it| text.starts_with(it.0));
        let (old, new) = found.copied().unwrap_or((itself, itself));
        replaced += new;
        text = &text[old.len()..];
    }
    replaced
}
