//! cushion's tables: a header, two rows of activities, and a row for each event.

use std::collections::HashMap;

use harelkit_model::{Diagnostic, NodeId, codes, fold_space, label};
use indexmap::{IndexMap, IndexSet};

use super::columns::Columns;
use super::map;
use super::row::Row;
use crate::Input;
use crate::document_builder::DocumentBuilder;

/// What stands before the name of a state.
pub(super) const MARKERS: [&str; 2] = ["#>", "▽"];

/// The titles of the two rows of activities, without spaces and punctuation.
const ACTIVITIES: [(&str, &[&str]); 2] = [
    ("entry", &["startact", "startactivity", "スタートアクティビティ", "開始アクティビティ"]),
    ("exit", &["endact", "endactivity", "エンドアクティビティ", "終了アクティビティ"]),
];

fn marked(text: &str) -> Option<&str> {
    MARKERS.iter().find_map(|it| text.strip_prefix(it)).map(str::trim)
}

fn is_forbidden(text: &str) -> bool {
    matches!(text, "x" | "X" | "×" | "ｘ")
}

fn phase_titled(title: &str) -> Option<&'static str> {
    let letters: String = title.to_lowercase().chars().filter(|it| it.is_alphanumeric()).collect();
    ACTIVITIES.iter().find(|it| it.1.contains(&letters.as_str())).map(|it| it.0)
}

/// The first row that names states, or the one above the activities if that has no markers.
pub(super) fn header(rows: &[Row]) -> Option<usize> {
    let first = rows.iter().position(|row| row.right_of(0).any(|it| marked(it.1).is_some()))?;
    let activities = rows[..first].iter().position(|it| phase_titled(&it.cells[0].1).is_some());
    activities.map_or(Some(first), |it| it.checked_sub(1))
}

/// The rows start with the header.
pub(super) fn read(rows: &[Row], input: &Input<'_>) -> Result<DocumentBuilder, Diagnostic> {
    let (header, body) = (&rows[0], &rows[1..]);
    let leftmost = rows.iter().map(|it| it.cells[0].0).min().unwrap_or_default();
    let first_marked = header.right_of(leftmost).find(|it| marked(it.1).is_some());
    let corner = first_marked.filter(|it| body.iter().all(|row| row.cells[0].0 + 1 >= it.0));
    let mut reader = Reader {
        columns: Columns::right_of(corner.map_or(leftmost, |it| it.0 - 1)),
        ..Reader::default()
    };
    reader.map = map::read(input, &mut reader.parts.diagnostics);
    reader.states(header)?;
    let by_place = reader.untitled_activities(body);
    for (index, row) in body.iter().enumerate() {
        let titled = phase_titled(row.text(reader.columns.corner));
        reader.row(row, titled.or(by_place.get(index).map(|it| it.0)));
    }
    Ok(reader.finish())
}

#[derive(Default)]
struct Reader {
    parts: DocumentBuilder,
    columns: Columns,
    events: IndexSet<String>,
    hooks: IndexSet<String>,
    map: HashMap<String, String>,
    /// The events that each state has a `forbid` or an `ignore` for.
    refusals: IndexMap<(NodeId, &'static str), Vec<String>>,
}

impl Reader {
    fn states(&mut self, header: &Row) -> Result<(), Diagnostic> {
        self.parts.settings.name = fold_space(header.text(self.columns.corner).trim_matches('*'));
        let has_markers = header.right_of(self.columns.corner).any(|it| marked(it.1).is_some());
        for (column, text) in header.right_of(self.columns.corner) {
            let Some(name) = marked(text).or((!has_markers).then_some(text)) else {
                let problem = header.stray(column, "`#>` or `▽` before it");
                self.parts.diagnostics.push(problem);
                continue;
            };
            let state = self.parts.add_flat_state(name, header.line);
            self.columns.states.insert(column, state.map_err(|it| header.place(column, it))?.id);
        }
        Ok(())
    }

    /// cushion takes the first two rows for activities, whatever their titles. A table in which
    /// they hold transitions has none.
    fn untitled_activities(
        &mut self,
        body: &[Row],
    ) -> &'static [(&'static str, &'static [&'static str])] {
        let is_move = |text: &str| marked(text).is_some() || is_forbidden(text);
        let [first, second, _, ..] = body else { return &[] };
        if body.iter().any(|row| phase_titled(row.text(self.columns.corner)).is_some())
            || [first, second]
                .iter()
                .any(|row| row.right_of(self.columns.corner).any(|it| is_move(it.1)))
        {
            return &[];
        }
        let message = "this row and the next are read as the start and end activities: title \
                       them `StartAct.` and `EndAct.`, or put two such rows above them";
        self.parts
            .diagnostics
            .push(first.place(self.columns.corner, Diagnostic::warning(codes::GUESSED, message)));
        &ACTIVITIES
    }

    fn row(&mut self, row: &Row, phase: Option<&str>) {
        let event = fold_space(row.text(self.columns.corner));
        if phase.is_none() && event.is_empty() {
            return self.parts.diagnostics.push(row.stray(row.cells[0].0, "event"));
        }
        if phase.is_none() && !self.events.insert(event.clone()) {
            let problem = Diagnostic::error(codes::SYNTAX, format!("`{event}` has a row already"));
            return self.parts.diagnostics.push(row.place(self.columns.corner, problem));
        }
        for (column, state, text) in self.columns.cells(row, &mut self.parts.diagnostics) {
            let lines: Vec<&str> =
                text.lines().map(str::trim).filter(|it| !it.is_empty()).collect();
            let outcome = match phase {
                Some(_) if text == "-" => Ok(()),
                Some(phase) => self.internal(state, phase, &lines),
                None => self.cell(state, label::quote(&event), &lines, row.line),
            };
            self.parts.diagnostics.extend(outcome.err().map(|it| row.place(column, it)));
        }
    }

    fn cell(
        &mut self,
        state: NodeId,
        event: String,
        lines: &[&str],
        line: u32,
    ) -> Result<(), Diagnostic> {
        match (lines, marked(lines[0])) {
            (["-"], _) => self.refusals.entry((state, "ignore")).or_default().push(event),
            ([only], _) if is_forbidden(only) => {
                self.refusals.entry((state, "forbid")).or_default().push(event);
            }
            (_, Some(target)) => {
                let target = self.parts.declared_state(target)?;
                let text = self.behaviour(&event, &lines[1..])?;
                self.parts.add_transition(state, target, text, line);
            }
            (_, None) => self.internal(state, &event, lines)?,
        }
        Ok(())
    }

    fn internal(&mut self, state: NodeId, trigger: &str, lines: &[&str]) -> Result<(), Diagnostic> {
        let text = self.behaviour(trigger, lines)?;
        self.parts.add_to_body(state, &text);
        Ok(())
    }

    /// Each line is a hook.
    fn behaviour(&mut self, trigger: &str, lines: &[&str]) -> Result<String, Diagnostic> {
        let mut text = trigger.to_owned();
        for (index, line) in lines.iter().map(|it| fold_space(it)).enumerate() {
            if marked(&line).is_some() || is_forbidden(&line) {
                let message = format!(
                    "`{line}` cannot stand here: the next state is on the first line of an \
                     event's cell, and `x` is alone in one"
                );
                return Err(Diagnostic::error(codes::SYNTAX, message));
            }
            let call = map::plain_call(&line).filter(|_| !self.map.contains_key(&line));
            text += if index == 0 { " / " } else { ", " };
            text += &label::quote(call.unwrap_or(&line));
            self.hooks.insert(line);
        }
        Ok(text)
    }

    fn finish(mut self) -> DocumentBuilder {
        for ((state, word), events) in &self.refusals {
            self.parts.add_to_body(*state, &format!("{word} {}", events.join(", ")));
        }
        let bindings = self.hooks.iter().filter_map(|line| {
            Some(map::binding(&label::name_of(&label::quote(line)), self.map.get(line)?))
        });
        self.parts.settings.bindings = bindings.collect();
        for (key, code) in &self.map {
            let identifiers = &mut self.parts.settings.identifiers;
            match marked(key) {
                Some(name) if name != code && self.parts.nodes.contains_key(&NodeId::new(name)) => {
                    identifiers.states.insert(name.to_owned(), code.clone());
                }
                None if key != code && self.events.contains(key) => {
                    identifiers.events.insert(label::name_of(&label::quote(key)), code.clone());
                }
                _ => {}
            }
        }
        let names = self.events.iter().map(|it| label::name_of(&label::quote(it)));
        self.parts.settings.events = names.collect();
        self.parts
    }
}
