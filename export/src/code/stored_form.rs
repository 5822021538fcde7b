//! What the templates know of the stored form, which holds a machine by names.
//!
//! All that the machine remembers is a list of numbers. A slot says how one of them is written as
//! text, and which values it may have. So each language needs only a short loop over the slots.

use std::collections::HashMap;

use harelkit_model::chart::{DataType, TimerId, VertexId, VertexKind};
use harelkit_model::expression::{Expression, Value};
use harelkit_model::program::{Constant, Expr, Field, FieldId, Kind, Place, Purpose};
use harelkit_model::{Chart, Stepping};
use serde::Serialize;

use super::names::Names;
use super::printer::Printer;

/// The largest int that a float holds together with its neighbours.
const MAX_EXACT: f64 = 9_007_199_254_740_991.0;

/// Its texts and numbers are literals.
#[derive(Serialize)]
pub(super) struct Slot {
    key: String,
    /// By number. An empty one cannot be loaded. Without any, the number itself is stored.
    names: Vec<String>,
    /// What the machine holds for the number zero.
    offset: String,
    least: String,
    most: String,
    is_whole: String,
    /// The number for a form that lacks the key, unless that is an error.
    fallback: Option<String>,
    /// It counts only while the machine holds from `first` to `last` in this slot, if that is not -1.
    owner: i64,
    first: String,
    last: String,
    /// What the machine holds, as a float, and a statement that sets it from the array `values`.
    read: String,
    write: String,
}

/// A slot before it is put into a language.
struct Meaning {
    key: String,
    place: Place,
    kind: Kind,
    names: Vec<String>,
    offset: f64,
    range: [f64; 2],
    fallback: Option<f64>,
    /// It counts only while this state is active.
    within: Option<VertexId>,
}

impl Meaning {
    fn new(key: String, place: Place, kind: Kind, range: [f64; 2]) -> Self {
        Self {
            key,
            place,
            kind,
            names: Vec::new(),
            offset: 0.0,
            range,
            fallback: Some(0.0),
            within: None,
        }
    }

    fn named(self, names: Vec<String>) -> Self {
        Self { range: [0.0, names.len() as f64 - 1.0], names, ..self }
    }
}

struct Builder<'a> {
    names: &'a Names<'a>,
    chart: &'a Chart,
    /// A path for each value of the state type that no other has.
    paths: HashMap<VertexId, String>,
}

/// Makes a text unlike those before it.
fn distinct(seen: &mut HashMap<String, usize>, text: String) -> String {
    let count = seen.entry(text.clone()).and_modify(|it| *it += 1).or_insert(1);
    if *count == 1 { text } else { format!("{text}#{count}") }
}

pub(super) fn slots(names: &Names<'_>) -> Vec<Slot> {
    let (chart, program, mut seen) = (names.chart, names.program, HashMap::new());
    let path = |&id: &VertexId| match id {
        VertexId::ROOT => (id, "(none)".to_owned()),
        _ if chart.shown_as(id) == Some(id) => (id, distinct(&mut seen, chart.path(id))),
        _ => (id, distinct(&mut seen, format!("{} (part)", chart.path(id)).trim().to_owned())),
    };
    let builder = Builder { names, chart, paths: program.states.iter().map(path).collect() };
    let mut fields: Vec<_> =
        program.fields().filter(|it| it.1.is_used && it.1.purpose == Purpose::Persistent).collect();
    // A slot comes after that of its owner.
    fields.sort_by_key(|it| (!is_for_active_state(it.1), it.1.name.state));
    let mut all: Vec<Meaning> = fields.iter().flat_map(|it| builder.of_field(it.0, it.1)).collect();
    all.extend(chart.variables().filter(|it| !it.1.is_temporary).filter_map(|(id, it)| {
        let meaning = builder.of_value(
            format!("variable {}", it.name),
            Place::Variable(id),
            chart.type_of(id),
        )?;
        Some(Meaning { fallback: Some(it.initial.as_float()), ..meaning })
    }));
    let regions = fields.iter().take_while(|it| is_for_active_state(it.1));
    let owners = regions.map(|it| it.1.name.state.unwrap_or(VertexId::ROOT)).zip(0..).collect();
    seen.clear();
    let slot = |(index, it): (usize, Meaning)| {
        builder.slot(index, Meaning { key: distinct(&mut seen, it.key.clone()), ..it }, &owners)
    };
    all.into_iter().enumerate().map(slot).collect()
}

fn is_for_active_state(field: &Field) -> bool {
    matches!(&*field.name.words, "state" | "state in")
}

impl Builder<'_> {
    /// The region whose field holds a vertex, or else the root.
    fn holder(&self, id: VertexId) -> VertexId {
        let is_region = |&it: &VertexId| {
            self.chart[it].parent.is_some_and(|it| self.chart[it].kind == VertexKind::Parallel)
        };
        self.chart.lineage(id).find(is_region).unwrap_or(VertexId::ROOT)
    }

    /// The positions of the values of the state type within a vertex.
    fn span(&self, id: VertexId) -> std::ops::Range<usize> {
        let states = &self.names.program.states;
        states.partition_point(|&it| it < id)
            ..states.partition_point(|&it| it <= self.chart[id].last)
    }

    fn of_field(&self, id: FieldId, field: &Field) -> Vec<Meaning> {
        let (chart, words, states) = (self.chart, &*field.name.words, &self.names.program.states);
        let state = field.name.state.unwrap_or(VertexId::ROOT);
        let path = field.name.state.and_then(|it| self.paths.get(&it));
        let key = |words: &str| path.map_or(words.to_owned(), |path| format!("{words} {path}"));
        let plain = |key, most| Meaning::new(key, Place::Field(id), field.kind, [0.0, most]);
        let numbered = |prefix| words.strip_prefix(prefix)?.parse::<usize>().ok();
        match field.kind {
            Kind::State if is_for_active_state(field) => {
                let can_rest = |it: VertexId| match chart.stepping() {
                    Stepping::Events => chart[it].initial.is_none() || it == VertexId::ROOT,
                    Stepping::Cycles => chart[it].children.is_empty() || it == VertexId::ROOT,
                };
                let name = |&it: &VertexId| {
                    if self.holder(it) == state && can_rest(it) {
                        self.paths[&it].clone()
                    } else {
                        String::new()
                    }
                };
                let meaning = plain(key(words), 0.0)
                    .named(states[self.span(state)].iter().map(name).collect());
                let offset = self.span(state).start as f64;
                vec![Meaning { offset, fallback: None, within: chart[state].parent, ..meaning }]
            }
            Kind::State => {
                let owner = numbered("record ").and_then(|it| chart.vertices().nth(it));
                let words = owner
                    .map_or(words.to_owned(), |it| format!("record for {} of", chart.path(it.0)));
                let name = |&it: &VertexId| {
                    if it == VertexId::ROOT || chart.lineage(it).any(|it| it == state) {
                        self.paths[&it].clone()
                    } else {
                        String::new()
                    }
                };
                vec![
                    plain(key(&words), 0.0)
                        .named(states[..self.span(state).end].iter().map(name).collect()),
                ]
            }
            Kind::Milliseconds => {
                let period = numbered("period ");
                let timers =
                    chart.timers().filter(|it| period.is_none_or(|index| index == it.0.index()));
                timers.map(|it| self.of_timer(it.0, id, period.is_some())).collect()
            }
            // The events themselves are not stored, so there must be none.
            Kind::Index if words == "deferred count" => {
                vec![plain("deferred events".to_owned(), 0.0)]
            }
            Kind::Value(held) => {
                let parameter = self.names.program.parameters.iter().find(|it| *it.1 == id);
                let kind = parameter.map_or(held, |it| chart.type_of(*it.0));
                self.of_value(key(words), Place::Field(id), kind).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    /// The milliseconds that are left, or -1 while it is stopped. One that is new starts afresh.
    fn of_timer(&self, id: TimerId, field: FieldId, is_period: bool) -> Meaning {
        let (chart, timer) = (self.chart, &self.chart[id]);
        let (noun, place) = match is_period {
            true => ("period", Place::Field(field)),
            false => (
                "timer",
                Place::Element(field, Box::new(Expr::Constant(Constant::Count(id.index())))),
            ),
        };
        let fallback = match &chart.timing(id).computed {
            None => Some(timer.milliseconds.into()),
            Some(Expression::Literal(length)) => Some(length.as_float()),
            Some(_) => None,
        };
        let text = chart.timer_text(id);
        let mut key = format!("{noun} {}: {text}", chart.path(timer.state));
        // A constant may get another value while the label stays the same.
        let is_number = |count: &str| count.parse::<f64>().is_ok();
        if let Some(length) = fallback.filter(|_| !matches!(text.split(' ').collect::<Vec<_>>()[..], [_, count, _] if is_number(count))) {
            key += &format!(" ({length} ms)");
        }
        let meaning = Meaning::new(key, place, Kind::Milliseconds, [-1.0, f64::from(u32::MAX - 1)]);
        Meaning { offset: 1.0, fallback, within: Some(timer.state), ..meaning }
    }

    /// A value of the host's own type is not stored.
    fn of_value(&self, key: String, place: Place, kind: DataType) -> Option<Meaning> {
        let most = if kind == DataType::F32 { f32::MAX.into() } else { f64::MAX };
        let exact = |it: i128| (it as f64).clamp(-MAX_EXACT, MAX_EXACT);
        let range = kind.int_range().map_or([-most, most], |it| [exact(it.least), exact(it.most)]);
        let meaning = Meaning::new(key, place, Kind::Value(kind), range);
        match kind {
            DataType::Host(_) => None,
            DataType::Bool => Some(meaning.named(vec!["false".to_owned(), "true".to_owned()])),
            DataType::Enum(id) => Some(meaning.named(self.chart[id].values.clone())),
            _ => Some(meaning),
        }
    }

    fn slot(&self, index: usize, it: Meaning, owners: &HashMap<VertexId, i64>) -> Slot {
        let (names, syntax) = (self.names, self.names.syntax);
        let (place, number) = (Printer::new(names).place(&it.place), format!("values[{index}]"));
        let held = Printer::new(names).expression(&Expr::Read(it.place.clone()));
        let (read, value) = match it.kind {
            Kind::State => (
                names.fill(syntax.methods.ordinal[0], &[&held]),
                names.fill(syntax.methods.ordinal[1], &[&number]),
            ),
            Kind::Value(kind) => {
                (names.as_number(kind, &held).unwrap_or_default(), names.of_number(kind, &number))
            }
            other => (
                names.fill(syntax.cast, &[&held, &names.held_type(DataType::F64)]),
                names.fill(syntax.cast, &[&number, &names.type_name(Some(other))]),
            ),
        };
        let owner =
            it.within.and_then(|state| Some((*owners.get(&self.holder(state))?, self.span(state))));
        let (owner, span) = owner.unwrap_or((-1, 0..1));
        let float = |it: f64| format!("{it:?}");
        let is_whole = !matches!(it.kind, Kind::Value(DataType::F32 | DataType::F64));
        Slot {
            key: (syntax.string)(&it.key),
            names: it.names.iter().map(|it| (syntax.string)(it)).collect(),
            offset: float(it.offset),
            least: float(it.range[0]),
            most: float(it.range[1]),
            is_whole: names.constant(Constant::Value(Value::Bool(is_whole))),
            fallback: it.fallback.map(float),
            owner,
            first: float(span.start.max(1) as f64),
            last: float(span.end as f64 - 1.0),
            read,
            write: format!("{place} = {value}"),
        }
    }
}
