//! A YAML document whose scalars are still text, so that a state named `On` or `007` keeps its name.

use std::collections::HashMap;
use std::rc::Rc;

use granit_parser::{Event, Parser, ScalarStyle};
use harelkit_model::limits::{FILE_BYTES, FILE_MIB, YAML_DEPTH};
use harelkit_model::{Diagnostic, codes};
use indexmap::IndexMap;

use crate::size_precheck::{SizeCounter, Verdict};

/// Of a value with its aliases written out, in bytes of text and a few for each value.
const SIZE_LIMIT: usize = FILE_BYTES as usize;
const VALUE_SIZE: usize = 64;

/// Values by their keys, each with the line of its key.
pub(super) type Mapping = IndexMap<String, (u32, Rc<Value>)>;

pub(super) enum Content {
    Scalar { text: String, is_plain: bool },
    List(Vec<Rc<Value>>),
    Mapping(Mapping),
}

pub(super) struct Value {
    pub(super) content: Content,
    pub(super) line: u32,
    size: usize,
    depth: usize,
}

impl Value {
    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(codes::SYNTAX, message).at_line(self.line)
    }

    pub(super) fn is_null(&self) -> bool {
        matches!(&self.content, Content::Scalar { text, is_plain: true }
            if matches!(text.as_str(), "" | "~" | "null"))
    }

    pub(super) fn name(&self, of_what: &str) -> Result<&str, Diagnostic> {
        match &self.content {
            Content::Scalar { text, .. } if !self.is_null() && !text.trim().is_empty() => Ok(text),
            _ => Err(self.error(format!("expected the name of {of_what}"))),
        }
    }
}

/// A list or mapping that has not ended yet.
struct Open {
    is_mapping: bool,
    anchor: usize,
    line: u32,
    items: Vec<Rc<Value>>,
}

/// The states are the scalars in one list, and each transition is a key and a value two levels
/// under another key. A fault of syntax is left to [`parse`].
pub(super) fn count(text: &str, counter: &mut SizeCounter<'_>) -> Verdict {
    let (mut depth, mut key, mut is_key) = (0_usize, String::new(), false);
    for (event, _) in Parser::new_from_str(text).map_while(Result::ok) {
        match event {
            Event::SequenceStart { .. } | Event::MappingStart { .. } => depth += 1,
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => depth = depth.saturating_sub(1),
            Event::Scalar { value, .. } if depth == 1 => key = value.into_owned(),
            Event::Scalar { .. } if depth == 2 && key == "states" => counter.nodes(1)?,
            Event::Scalar { .. } if depth == 3 && key == "transitions" => {
                is_key = !is_key;
                counter.arrows(usize::from(is_key))?;
            }
            _ => {}
        }
    }
    Ok(())
}

pub(super) fn parse(text: &str) -> Result<Rc<Value>, Diagnostic> {
    let mut anchors: HashMap<usize, Rc<Value>> = HashMap::new();
    let (mut open, mut root) = (Vec::<Open>::new(), None);
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|cause| {
            let message = format!("this is not YAML: {}", cause.info());
            Diagnostic::error(codes::SYNTAX, message).at_line(cause.marker().line() as u32)
        })?;
        let line = span.start.line() as u32;
        let fault = |message: &str| Diagnostic::error(codes::SYNTAX, message).at_line(line);
        let is_mapping = matches!(event, Event::MappingStart { .. });
        let (value, anchor) = match event {
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                open.push(Open { is_mapping, anchor: anchor_id, line, items: Vec::new() });
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let ended = open.pop().ok_or_else(|| fault("nothing is open here"))?;
                let anchor = ended.anchor;
                (Rc::new(ended.close()?), Some(anchor))
            }
            Event::Scalar { value, style, anchor_id, .. } => {
                let (size, is_plain) =
                    (value.len() + VALUE_SIZE, matches!(style, ScalarStyle::Plain { .. }));
                let content = Content::Scalar { text: value.into_owned(), is_plain };
                (Rc::new(Value { content, line, size, depth: 0 }), Some(anchor_id))
            }
            Event::Alias { anchor_id, .. } => {
                let value = anchors.get(&anchor_id).cloned();
                (value.ok_or_else(|| fault("an alias cannot be inside its own anchor"))?, None)
            }
            _ => continue,
        };
        anchors.extend(anchor.map(|id| (id, Rc::clone(&value))));
        match open.last_mut() {
            Some(outer) => outer.items.push(value),
            None if value.is_null() => {}
            None if root.is_none() => root = Some(value),
            None => return Err(value.error("a second document starts here: give it its own file")),
        }
    }
    root.ok_or_else(|| Diagnostic::error(codes::EMPTY, "this file holds no value"))
}

impl Open {
    fn close(self) -> Result<Value, Diagnostic> {
        let Self { is_mapping, line, items, .. } = self;
        let size = items.iter().fold(VALUE_SIZE, |sum, it| sum.saturating_add(it.size));
        let depth = items.iter().map(|it| it.depth).max().unwrap_or_default() + 1;
        if size > SIZE_LIMIT || depth > YAML_DEPTH {
            let message = format!(
                "with its aliases written out, this is beyond the limit of {FILE_MIB} MiB or {YAML_DEPTH} levels"
            );
            return Err(Diagnostic::error(codes::LIMIT, message).at_line(line));
        }
        let content =
            if is_mapping { Content::Mapping(mapping(&items)?) } else { Content::List(items) };
        Ok(Value { content, line, size, depth })
    }
}

/// Keys and values take turns. The key `<<` brings in the entries that are not given.
fn mapping(items: &[Rc<Value>]) -> Result<Mapping, Diagnostic> {
    let mut entries = Mapping::new();
    for pair in items.chunks_exact(2) {
        let Content::Scalar { text, .. } = &pair[0].content else {
            return Err(pair[0].error("expected a name as the key"));
        };
        if entries.insert(text.clone(), (pair[0].line, Rc::clone(&pair[1]))).is_some() {
            return Err(pair[0].error(format!("the key `{text}` is given twice")));
        }
    }
    let Some((_, merged)) = entries.shift_remove("<<") else { return Ok(entries) };
    let bases = match &merged.content {
        Content::List(bases) => &bases[..],
        _ => std::slice::from_ref(&merged),
    };
    for base in bases {
        let Content::Mapping(inherited) = &base.content else {
            return Err(base.error("only mappings can be merged with `<<`"));
        };
        for (key, entry) in inherited {
            entries.entry(key.clone()).or_insert_with(|| entry.clone());
        }
    }
    Ok(entries)
}
