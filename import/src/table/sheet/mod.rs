//! The sheet that Harelkit exports. `docs/matrix.md` defines it.

mod entry;

use harelkit_model::label::{self, BodyLine, Trigger};
use harelkit_model::{Diagnostic, Node, NodeId, NodeKind, Notation, Type, Variable, codes};
use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use serde::de::value::{Error, StrDeserializer};

use super::columns::Columns;
use super::row::Row;
use crate::document_builder::DocumentBuilder;
use entry::Entry;

pub(crate) const CORNER: &str = "event \\ state";

/// The path of a machine's frame.
const FRAME: &str = "/";

pub(super) fn header(rows: &[Row]) -> Option<usize> {
    rows.iter().position(|row| row.cells[0].1.eq_ignore_ascii_case(CORNER))
}

/// The rows start with the header.
pub(super) fn read(rows: &[Row]) -> Result<DocumentBuilder, Diagnostic> {
    let header = &rows[0];
    let mut reader = Reader { columns: Columns::right_of(header.cells[0].0), ..Reader::default() };
    reader.nodes(header)?;
    // The notation is at the bottom, and says how the cells above it are read.
    let mut behaviour = Vec::new();
    for row in &rows[1..] {
        match reader.setting(row) {
            Ok(true) => {}
            Ok(false) => behaviour.push(row),
            Err(problem) => {
                reader.parts.diagnostics.push(row.place(reader.columns.corner, problem))
            }
        }
    }
    check_signs(&behaviour)?;
    behaviour.into_iter().for_each(|row| reader.row(row));
    Ok(reader.finish())
}

/// Without any `→` left, a `?` could stand for either kind of arrow.
fn check_signs(rows: &[&Row]) -> Result<(), Diagnostic> {
    let rows = rows.iter().filter(|row| !row.cells[0].1.eq_ignore_ascii_case("(description)"));
    let mut cells = rows.flat_map(|row| row.cells[1..].iter().map(move |it| (row, it.0, &it.1)));
    let lost = cells.clone().find(|it| entry::has_lost_sign(it.2));
    let Some((row, column, _)) = lost.filter(|_| !cells.any(|it| it.2.contains('→'))) else {
        return Ok(());
    };
    let message = "the arrows have become `?`, since the table was saved in an encoding without \
                   `→`: save it as UTF-8, or write `->`";
    Err(row.place(column, Diagnostic::error(codes::ENCODING, message)))
}

#[derive(Default)]
struct Reader {
    parts: DocumentBuilder,
    columns: Columns,
    /// What starts at each node, with its line.
    entries: IndexMap<NodeId, Vec<(Entry, u32)>>,
}

impl Reader {
    /// A node's id is its path.
    fn nodes(&mut self, header: &Row) -> Result<(), Diagnostic> {
        let frame = header
            .right_of(self.columns.corner)
            .any(|it| it.1 == FRAME)
            .then(|| NodeId::new(FRAME));
        for (column, path) in header.right_of(self.columns.corner) {
            let node = match path {
                FRAME => Node::new(NodeId::new(FRAME), NodeKind::Machine, ""),
                _ => node_at(path, frame),
            };
            self.columns.states.insert(column, node.id);
            self.parts.add_node(node, header.line).map_err(|it| header.place(column, it))?;
        }
        for (column, _) in header.right_of(self.columns.corner) {
            let parent = self.parts.nodes[&self.columns.states[&column]].parent;
            if let Some(parent) = parent.filter(|it| !self.parts.nodes.contains_key(it)) {
                let message = format!("the state around this one, `{parent}`, has no column");
                return Err(
                    header.place(column, Diagnostic::error(codes::UNDECLARED_NAME, message))
                );
            }
        }
        Ok(())
    }

    /// Whether the row is a setting.
    fn setting(&mut self, row: &Row) -> Result<bool, Diagnostic> {
        let [title, value, kind, initial] =
            [0, 1, 2, 3].map(|it| row.text(self.columns.corner + it));
        let settings = &mut self.parts.settings;
        match title.to_lowercase().as_str() {
            "(name)" => value.clone_into(&mut settings.name),
            "(notation)" => settings.notation = keyword(value)?,
            "(stepping)" => settings.stepping = keyword(value)?,
            "(rule)" => {
                let mut rules = serde_json::json!(settings.rules);
                rules[value] = if kind.is_empty() { true.into() } else { kind.into() };
                settings.rules = serde_json::from_value(rules).map_err(|cause| {
                    Diagnostic::error(
                        codes::SYNTAX,
                        format!("this is no rule of behaviour: {cause}"),
                    )
                })?;
            }
            "(declaration)" => self.parts.declare(value, row.line),
            "(event group)" => {
                let members = row.right_of(self.columns.corner + 1).map(|it| it.1.to_owned());
                settings.event_groups.insert(value.to_owned(), members.collect());
            }
            "(variable)" => {
                let kind = keyword(kind)?;
                // Spreadsheets write truth values in capitals.
                let initial = match initial {
                    "TRUE" | "FALSE" if kind == Type::Bool => initial.to_lowercase(),
                    _ => initial.to_owned(),
                };
                settings.variables.push(Variable { name: value.to_owned(), kind, initial });
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn row(&mut self, row: &Row) {
        let title = row.text(self.columns.corner);
        if title.is_empty() {
            return self.parts.diagnostics.push(row.stray(row.cells[0].0, "event"));
        }
        let word = title.to_lowercase();
        let is_about_nodes = matches!(word.as_str(), "(kind)" | "(description)");
        let trigger = if is_about_nodes { String::new() } else { self.trigger(title) };
        for (column, state, text) in self.columns.cells(row, &mut self.parts.diagnostics) {
            let outcome = match word.as_str() {
                "(kind)" => self.kind(state, text),
                "(description)" => {
                    self.parts.add_to_body(state, &entry::lines(text).join("\n"));
                    Ok(())
                }
                _ => entry::of_cell(text, &trigger, &self.parts).map(|entries| {
                    let entries = entries.into_iter().map(|it| (it, row.line));
                    self.entries.entry(state).or_default().extend(entries);
                }),
            };
            self.parts.diagnostics.extend(outcome.err().map(|it| row.place(column, it)));
        }
    }

    fn kind(&mut self, id: NodeId, text: &str) -> Result<(), Diagnostic> {
        let node = &mut self.parts.nodes[&id];
        for word in text.split(',').map(str::trim) {
            match word.to_lowercase().as_str() {
                "starts" => node.starts = true,
                _ => node.kind = keyword(word)?,
            }
        }
        Ok(())
    }

    /// How the document's notation writes a row's title. An event is declared, to keep its row.
    fn trigger(&mut self, title: &str) -> String {
        let settings = &mut self.parts.settings;
        let sample = format!("{title} /");
        let is_keyword = match &label::parse_body(&sample, Notation::Standard)[..] {
            [BodyLine::Behaviour(it)] => {
                it.triggers.len() == 1 && !matches!(it.triggers[0], Trigger::Event(_))
            }
            _ => false,
        };
        match (title, settings.notation) {
            _ if title.eq_ignore_ascii_case("(no trigger)") => String::new(),
            ("tick", notation) => notation.tick_name().to_owned(),
            _ if is_keyword => title.to_owned(),
            (_, Notation::Prose) if title.eq_ignore_ascii_case("init") => title.to_owned(),
            (_, notation) => {
                let name = label::name_of(title);
                settings.events.push(name.clone());
                if notation == Notation::Prose { name } else { label::quote(&name) }
            }
        }
    }

    fn finish(self) -> DocumentBuilder {
        let Self { mut parts, mut entries, .. } = self;
        // Arrows meet in a join in the order of their columns, whatever rows they are in.
        entries.sort_by_cached_key(|id, _| parts.nodes.get_index_of(id));
        if let Some(frame) = parts.nodes.get_mut(&NodeId::new(FRAME)) {
            frame.name.clone_from(&parts.settings.name);
        }
        for (source, mut entries) in entries {
            entries.sort_by_key(|it| it.0.number.unwrap_or(u32::MAX));
            for (entry, line) in entry::unite_at_joins(entries, &parts) {
                match entry.target {
                    Some((target, kind)) => {
                        parts.add_transition(source, target, entry.text, line).kind = kind;
                    }
                    None => parts.add_to_body(source, &entry.text),
                }
            }
        }
        parts
    }
}

fn keyword<T: DeserializeOwned>(word: &str) -> Result<T, Diagnostic> {
    T::deserialize(StrDeserializer::<Error>::new(&word.to_lowercase()))
        .map_err(|cause| Diagnostic::error(codes::SYNTAX, cause.to_string()))
}

/// The node of a path such as `On/Dim#2` or `On/(initial)`.
fn node_at(path: &str, frame: Option<NodeId>) -> Node {
    let (mut parent, mut start, mut name) = (frame, 0, String::new());
    let mut letters = path.char_indices();
    let mut is_counter = false;
    while let Some((offset, letter)) = letters.next() {
        match letter {
            '/' => {
                (parent, start) = (Some(NodeId::new(&path[..offset])), offset + 1);
                (name, is_counter) = (String::new(), false);
            }
            '\\' => name.extend(letters.next().map(|it| it.1)),
            '#' if path[offset + 1..].starts_with(|it: char| it.is_ascii_digit()) => {
                is_counter = true
            }
            _ if is_counter => {}
            _ => name.push(letter),
        }
    }
    let word = name.strip_suffix(')').filter(|_| path[start..].starts_with('('));
    let kind = word.and_then(|it| keyword(it.strip_prefix('(')?).ok());
    let (kind, name) = kind.map_or((NodeKind::State, name), |it| (it, String::new()));
    Node { parent, ..Node::new(NodeId::new(path), kind, name) }
}
