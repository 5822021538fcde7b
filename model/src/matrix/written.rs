//! Finds a cell's transitions in the labels that carry them, and changes them there.

use std::collections::HashMap;
use std::ops::Range;

use super::entry::{Address, Entry, EntryError, Line};
use crate::chart::Decision;
use crate::declaration::Vocabulary;
use crate::label::{self, Behaviour, BodyLine, Trigger, offset_in};
use crate::{Arrow, ArrowId, ArrowKind, Document, Edit, NodeId, NodeKind, Route, Stepping};

/// An `ignore` or `forbid` line takes further events while it stays this short.
const LINE_LENGTH: usize = 44;

/// The entries of these cells.
pub fn read(document: &Document, cells: &[Address]) -> Vec<Entry> {
    let (arrows, vocabulary) = (arrows_by_state(document), &Vocabulary::of(document));
    let entry = |cell: &Address| {
        let mut entry = Entry::default();
        let body = document.node(cell.state).map_or("", |node| &node.body);
        let own = arrows.get(&cell.state).into_iter().flatten();
        let texts = own.map(|arrow| (arrow.label.as_str(), Some(arrow.target)));
        for (text, target) in [(body, None)].into_iter().chain(texts) {
            for behaviour in behaviours(text, target.is_some(), vocabulary) {
                match behaviour.triggers.iter().find(|it| names(it, &cell.event, vocabulary)) {
                    Some(&Trigger::Decided(it, _)) => _ = entry.refusal.get_or_insert(it),
                    Some(_) => entry.lines.push(Line::of(&behaviour, target, vocabulary.notation)),
                    None => {}
                }
            }
        }
        entry.lines.sort_by_key(|line| line.guard == "else");
        entry
    };
    cells.iter().map(entry).collect()
}

/// The edits that give cells these entries, and leave all other cells as they are written.
/// A state that no longer exists is passed over.
pub fn write(document: &Document, cells: &[(Address, Entry)]) -> Result<Vec<Edit>, EntryError> {
    let (mut arrows, vocabulary) = (arrows_by_state(document), &Vocabulary::of(document));
    let mut by_state: indexmap::IndexMap<NodeId, Vec<(&str, &Entry)>> = indexmap::IndexMap::new();
    for (cell, entry) in cells.iter().filter(|it| document.node(it.0.state).is_some()) {
        by_state.entry(cell.state).or_default().push((&cell.event, entry));
    }
    let (mut edits, mut gone, mut ids) = (Vec::new(), Vec::new(), document.fresh_arrow_ids());
    for (state, entries) in by_state {
        let own =
            arrows.remove(&state).unwrap_or_default().into_iter().cloned().map(Some).collect();
        let mut draft =
            Draft { vocabulary, state, body: document[state].body.clone(), arrows: own };
        let before: Vec<ArrowId> = draft.arrows.iter().flatten().map(|it| it.id).collect();
        for (event, entry) in entries {
            draft.set_body(event, entry)?;
            draft.set_arrows(event, entry, &mut ids)?;
        }
        if draft.body != document[state].body {
            edits.push(Edit::SetBody { node: state, body: draft.body });
        }
        for (index, arrow) in draft.arrows.into_iter().enumerate() {
            match (arrow, before.get(index)) {
                (Some(arrow), None) => edits.push(Edit::AddArrow(Box::new(arrow))),
                (Some(arrow), Some(&id)) if arrow != document[id] => {
                    edits.push(Edit::SetArrow(Box::new(arrow)));
                }
                (None, Some(&id)) => gone.push(id.into()),
                _ => {}
            }
        }
    }
    edits.extend((!gone.is_empty()).then_some(Edit::Delete(gone)));
    Ok(edits)
}

/// The arrows of a state's alias and of its initial node count as the state's.
fn arrows_by_state(document: &Document) -> HashMap<NodeId, Vec<&Arrow>> {
    let mut arrows: HashMap<NodeId, Vec<&Arrow>> = HashMap::new();
    for arrow in document.arrows().filter(|it| acts(document, it)) {
        let source = &document[arrow.source];
        let stands_in = matches!(source.kind, NodeKind::ParentAlias | NodeKind::Initial);
        arrows
            .entry(source.parent.filter(|_| stands_in).unwrap_or(source.id))
            .or_default()
            .push(arrow);
    }
    arrows
}

fn acts(document: &Document, arrow: &Arrow) -> bool {
    arrow.kind != ArrowKind::Link && document[arrow.target].kind != NodeKind::Note
}

fn behaviours<'a>(
    text: &'a str,
    is_arrow: bool,
    vocabulary: &Vocabulary<'_>,
) -> Vec<Behaviour<'a>> {
    if is_arrow {
        return label::of_arrow(text, vocabulary);
    }
    let lines = label::parse_body(text, vocabulary.notation).into_iter();
    lines.filter_map(|it| if let BodyLine::Behaviour(it) = it { Some(it) } else { None }).collect()
}

fn names(trigger: &Trigger<'_>, event: &str, vocabulary: &Vocabulary<'_>) -> bool {
    let name = match *trigger {
        Trigger::Event(name) | Trigger::Decided(_, name) => {
            label::name_of(vocabulary.event_name(name))
        }
        Trigger::Tick => vocabulary.notation.tick_name().to_owned(),
        Trigger::Phase(label::Phase::During) if vocabulary.rules.during_as_event => {
            vocabulary.notation.tick_name().to_owned()
        }
        _ => return false,
    };
    name == event
        || vocabulary.notation.event_key(name) == vocabulary.notation.event_key(event.to_owned())
}

/// The first spelling of an event with which `compose` gives one behaviour, for that event alone.
fn spell(
    event: &str,
    is_arrow: bool,
    vocabulary: &Vocabulary<'_>,
    compose: impl Fn(&str) -> String,
) -> Result<String, EntryError> {
    let is_read_back = |text: &String| match &behaviours(text, is_arrow, vocabulary)[..] {
        [only] => {
            only.text == text && matches!(&only.triggers[..], [it] if names(it, event, vocabulary))
        }
        _ => false,
    };
    let quoted = [event.to_owned(), label::quote(event), format!("`{event}`")];
    quoted.iter().map(|name| compose(name)).find(is_read_back).ok_or_else(|| {
        let text = compose(&quoted[1]);
        match label::parse_arrow(&text, vocabulary.notation) {
            Err(error) => EntryError::Syntax(error.cause),
            Ok(_) => EntryError::Unwritable(text),
        }
    })
}

/// One state's texts while they are being changed.
struct Draft<'a> {
    vocabulary: &'a Vocabulary<'a>,
    state: NodeId,
    body: String,
    /// `None` once deleted. New ones come last.
    arrows: Vec<Option<Arrow>>,
}

impl Draft<'_> {
    fn set_body(&mut self, event: &str, entry: &Entry) -> Result<(), EntryError> {
        let vocabulary = self.vocabulary;
        let wanted: Vec<&Line> = entry.lines.iter().filter(|it| it.target.is_none()).collect();
        let is_internal =
            |it: &Trigger<'_>| refusal_of(it).is_none() && names(it, event, vocabulary);
        let all = behaviours(&self.body, false, vocabulary);
        let present = all.iter().filter(|it| it.triggers.iter().any(is_internal));
        let keeps_lines = present
            .map(|it| Line::of(it, None, vocabulary.notation))
            .eq(wanted.iter().copied().cloned());
        let mentions =
            all.iter().flat_map(|it| &it.triggers).filter(|it| names(it, event, vocabulary));
        let keeps_refusal = mentions.filter_map(refusal_of).eq(entry.refusal);
        let is_dropped = |it: &Trigger<'_>| {
            names(it, event, vocabulary)
                && !if is_internal(it) { keeps_lines } else { keeps_refusal }
        };
        while let Some(shorter) = without(&self.body, vocabulary, is_dropped) {
            self.body = shorter;
        }
        for line in wanted.iter().filter(|_| !keeps_lines) {
            let text = spell(event, false, vocabulary, |name| format!("{name}{}", line.tail()))?;
            self.append(&text);
        }
        match entry.refusal {
            Some(refusal) if !keeps_refusal => self.refuse(event, refusal),
            _ => Ok(()),
        }
    }

    fn refuse(&mut self, event: &str, refusal: Decision) -> Result<(), EntryError> {
        let word = refusal.keyword();
        let text = spell(event, false, self.vocabulary, |name| format!("{word} {name}"))?;
        let name = &text[word.len() + 1..];
        let has_room = |it: &Behaviour<'_>| {
            it.triggers.first().and_then(refusal_of) == Some(refusal)
                && it.text.chars().count() + name.chars().count() + 2 <= LINE_LENGTH
        };
        let line = behaviours(&self.body, false, self.vocabulary).into_iter().find(has_room);
        match line.map(|it| span(&self.body, it.text).end) {
            Some(end) => self.body.insert_str(end, &format!(", {name}")),
            None => self.append(&text),
        }
        Ok(())
    }

    fn append(&mut self, line: &str) {
        self.body = format!("{}\n{line}", self.body.trim_end()).trim_start_matches('\n').to_owned();
    }

    /// Arrows are reused in order for as long as they can be, and so keep their routes.
    fn set_arrows(
        &mut self,
        event: &str,
        entry: &Entry,
        ids: &mut impl Iterator<Item = ArrowId>,
    ) -> Result<(), EntryError> {
        let vocabulary = self.vocabulary;
        let is_ours = |it: &Trigger<'_>| names(it, event, vocabulary);
        let mut present = self.lines_on_arrows(event);
        let mut wanted: Vec<&Line> = entry.lines.iter().filter(|it| it.target.is_some()).collect();
        present.sort_by_key(|it| it.2.guard == "else");
        wanted.sort_by_key(|it| it.guard == "else");
        let (mut next, mut dropped) = (0, Vec::new());
        for (position, (index, nth, old)) in present.iter().enumerate() {
            let comes_later = |line: &Line| present[position + 1..].iter().any(|it| it.2 == *line);
            let is_kept = match (wanted.get(next), &mut self.arrows[*index]) {
                (Some(&line), _) if line == old => true,
                (Some(line), Some(arrow)) if !comes_later(line) => {
                    change(arrow, *nth, event, line, vocabulary)?
                }
                _ => false,
            };
            if is_kept { next += 1 } else { dropped.push((*index, *nth)) }
        }
        dropped.sort_unstable();
        for (index, nth) in dropped.into_iter().rev() {
            let Some(arrow) = &mut self.arrows[index] else { continue };
            let all = behaviours(&arrow.label, true, vocabulary);
            if all.len() == 1 && all[0].triggers.iter().all(is_ours) {
                self.arrows[index] = None;
            } else {
                arrow.label = cut(&arrow.label, &all[nth], vocabulary, is_ours);
            }
        }
        for (line, id) in wanted[next..].iter().zip(ids) {
            let label = spell(event, true, vocabulary, |name| format!("{name}{}", line.tail()))?;
            self.arrows.push(line.target.map(|target| Arrow::new(id, self.state, target, label)));
        }
        Ok(())
    }

    /// Each with the index of its arrow, and its place among the transitions of that arrow.
    fn lines_on_arrows(&self, event: &str) -> Vec<(usize, usize, Line)> {
        let mut lines = Vec::new();
        for (index, arrow) in self.arrows.iter().enumerate() {
            let Some(arrow) = arrow else { continue };
            for (nth, it) in behaviours(&arrow.label, true, self.vocabulary).iter().enumerate() {
                if it.triggers.iter().any(|trigger| names(trigger, event, self.vocabulary)) {
                    lines.push((
                        index,
                        nth,
                        Line::of(it, Some(arrow.target), self.vocabulary.notation),
                    ));
                }
            }
        }
        lines
    }
}

/// Makes one of an arrow's transitions the given line, unless that would change another.
fn change(
    arrow: &mut Arrow,
    nth: usize,
    event: &str,
    line: &Line,
    vocabulary: &Vocabulary<'_>,
) -> Result<bool, EntryError> {
    let all = behaviours(&arrow.label, true, vocabulary);
    let (old, target) = (&all[nth], line.target.unwrap_or(arrow.target));
    if old.triggers.len() > 1 || target != arrow.target && all.len() > 1 {
        return Ok(false);
    }
    let mut text = spell(event, true, vocabulary, |name| format!("{name}{}", line.tail()))?;
    if let Some(priority) = old.priority {
        text = format!("{priority}. {text}");
    }
    let entry_point = old.via_entry.filter(|_| target == arrow.target);
    for (way, point) in [("exit", old.via_exit), ("entry", entry_point)] {
        text.extend(point.map(|name| format!(" via {way} {name}")));
    }
    let mut label = arrow.label.clone();
    label.replace_range(span(&arrow.label, old.text), &text);
    if behaviours(&label, true, vocabulary).len() != all.len() {
        return Ok(false);
    }
    arrow.label = label;
    if target != arrow.target {
        (arrow.target, arrow.kind) = (target, ArrowKind::External);
        (arrow.route, arrow.label_place) = (Route::default(), None);
    }
    Ok(true)
}

fn refusal_of(trigger: &Trigger<'_>) -> Option<Decision> {
    match trigger {
        Trigger::Decided(decision, _) => Some(*decision),
        _ => None,
    }
}

fn span(text: &str, part: &str) -> Range<usize> {
    offset_in(text, part)..offset_in(text, part) + part.len()
}

/// A body without the first behaviour's triggers for which `is_dropped` holds, if it has any.
fn without(
    text: &str,
    vocabulary: &Vocabulary<'_>,
    is_dropped: impl Fn(&Trigger<'_>) -> bool,
) -> Option<String> {
    let all = behaviours(text, false, vocabulary);
    let behaviour = all.iter().find(|it| it.triggers.iter().any(&is_dropped))?;
    Some(cut(text, behaviour, vocabulary, is_dropped)).filter(|shorter| shorter != text)
}

/// Takes triggers out of a behaviour, and the behaviour out of the text if it has no others.
fn cut(
    text: &str,
    behaviour: &Behaviour<'_>,
    vocabulary: &Vocabulary<'_>,
    is_dropped: impl Fn(&Trigger<'_>) -> bool,
) -> String {
    let whole = span(text, behaviour.text);
    let (before, after) = (&text[..whole.start], &text[whole.end..]);
    if behaviour.triggers.iter().all(&is_dropped) {
        let joined = match before.trim_end().strip_suffix('|') {
            Some(before) => format!("{before}{}", after.trim_start()),
            None => format!("{before}{}", after.trim_start_matches([' ', '\t', '\r', '\n'])),
        };
        return joined.trim_end().to_owned();
    }
    let mut parts = label::trigger_texts(behaviour, vocabulary.notation);
    let list = span(text, parts[0]).start..span(text, parts[parts.len() - 1]).end;
    let mut triggers = behaviour.triggers.iter();
    parts.retain(|_| !triggers.next().is_some_and(&is_dropped));
    format!("{}{}{}", &text[..list.start], parts.join(", "), &text[list.end..])
}

/// Whether the machine declares the event or has a label with it. This needs no chart, and so is
/// quick for a large document.
pub fn has_event(document: &Document, machine: Option<NodeId>, event: &str) -> bool {
    let vocabulary = &Vocabulary::of(document);
    let words = event.split(|it: char| !it.is_alphanumeric());
    let word =
        words.max_by_key(|it| it.len()).filter(|_| !vocabulary.notation.ignores_event_case());
    let mentions = |state: NodeId, text: &str, is_arrow: bool| {
        let is_trigger =
            |it: &Behaviour<'_>| it.triggers.iter().any(|it| names(it, event, vocabulary));
        word.is_none_or(|word| text.contains(word))
            && document[state].kind != NodeKind::Note
            && machine.is_none_or(|frame| document.is_within(state, frame))
            && behaviours(text, is_arrow, vocabulary).iter().any(is_trigger)
    };
    vocabulary.events.iter().any(|it| names(&Trigger::Event(it), event, vocabulary))
        || vocabulary.event(event).is_some()
        || document.arrows().any(|it| acts(document, it) && mentions(it.source, &it.label, true))
        || document.nodes().any(|it| mentions(it.id, &it.body, false))
}

/// Gives these events rows that stay while no label uses them.
pub fn declare(document: &Document, events: &[String]) -> Edit {
    let mut settings = document.settings().clone();
    let known: std::collections::HashSet<String> = settings.events.iter().cloned().collect();
    let is_tick =
        |name: &str| settings.stepping == Stepping::Events && name == settings.notation.tick_name();
    let new: Vec<_> =
        events.iter().filter(|it| !known.contains(*it) && !is_tick(it)).cloned().collect();
    settings.events.extend(new);
    Edit::SetSettings(Box::new(settings))
}
