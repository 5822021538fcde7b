//! The identifiers of what a machine declares, and how its values are written.

use harelkit_model::Chart;
use harelkit_model::chart::{DataType, EventId, HookId};
use harelkit_model::expression::{Comparison, Value};
use harelkit_model::program::{Constant, Kind};

use super::identifiers::{Case, distinct, with_fingerprint, words};
use super::names::Names;
use super::syntax::Syntax;

/// What generated code, its tests and its stubs have beside the declared types and constants, in any
/// language. Each is words, with commas between.
const TAKEN: &str = "abc, active states, all events, any, app, array list, arrays, callable, \
    class var, cleanup, constants, current state, cycle, d, data, dead ends, deferred, default, \
    double, elapse, enum, error, error state, event, event kind, event name, event names, exception, \
    fault, faults, final, float, forbidden, function, generic, handled, hooks, ignored, inbox, initial, driver, clock, fake clock, system clock, activities, lock, lost, \
    subscribe, store, load, record, promise, set, readonly, abort signal, abort controller, coroutine, named, invariant, \
    slot, slots, state enum, event enum, event kind enum, outcome enum, fault enum, names, program, cancellation, failure, every state, i hooks, i clock, i activities, activity, new driver, \
    int enum, integer, is active, is done, iterable, iterator, json, list, long, machine, \
    machine error, machine exception, main, math, message, name, new, new shared, next state, \
    next timer, no timer, none, number, object, objects, ok, option, optional long, outcome, path, \
    previous state, queue capacity, queued, range error, recorder, restore, result, room, runnable, \
    save, scanner, scenario test, self, send, shared machine, snapshot, start, state, state name, \
    state path, states, string, system, test, texts, throwable, tick, type error, type var, \
    undefined, variables, vars, void";
/// The same for the parameters of events, and for those of hooks.
const EVENT_PARAMETERS: &[&str] = &["copied", "event", "kind", "machine", "self", "type"];
const HOOK_PARAMETERS: &[&str] = &[
    "actions", "call", "chart", "fmt", "m", "machine", "note", "print", "printf", "puts", "r",
    "record", "results", "self",
];

/// Each list is in the order of the chart's own.
pub(super) struct DataNames {
    pub(super) enums: Vec<String>,
    pub(super) enum_values: Vec<Vec<String>>,
    pub(super) host_types: Vec<String>,
    pub(super) constants: Vec<String>,
    pub(super) event_parameters: Vec<Vec<String>>,
    /// Empty for a hook that is not declared.
    pub(super) hook_parameters: Vec<Vec<String>>,
}

fn candidates(name: &str, noun: &str) -> Vec<String> {
    let plain = words(name, noun);
    vec![plain.clone(), format!("{plain} {noun}"), with_fingerprint(&plain, name)]
}

impl DataNames {
    /// `machine` is the words of the machine's own name.
    pub(super) fn new(syntax: &Syntax, chart: &Chart, machine: &str) -> Self {
        let spell =
            |case, all: &[String]| all.iter().map(|it| syntax.identifier(case, it)).collect();
        let list = |case, names: Vec<&String>, taken: &[&str]| {
            let all: Vec<_> = names.into_iter().map(|it| candidates(it, "value")).collect();
            spell(case, &distinct(&all, taken))
        };
        let types = chart.enums().map(|it| &it.1.name).chain(chart.host_types().map(|it| it.1));
        let constants = chart.constants().map(|it| candidates(&it.1.name, "value"));
        let all: Vec<_> = types.map(|it| candidates(it, "type")).chain(constants).collect();
        let taken: Vec<&str> =
            TAKEN.split(", ").chain([machine]).filter(|_| !all.is_empty()).collect();
        let all = distinct(&all, &taken);
        let (enums, rest) = all.split_at(chart.enums().len());
        let (host_types, constants) = rest.split_at(chart.host_types().len());
        let of_event = |id| chart.parameters(id).iter().map(|&it| &chart[it].name).collect();
        let of_hook = |id: HookId| {
            chart[id].signature.iter().flat_map(|it| &it.parameters).map(|it| &it.0).collect()
        };
        Self {
            enums: spell(syntax.data.type_case, enums),
            enum_values: chart
                .enums()
                .map(|it| list(syntax.variant_case, it.1.values.iter().collect(), &[]))
                .collect(),
            host_types: spell(syntax.data.type_case, host_types),
            constants: spell(syntax.data.constant_case, constants),
            event_parameters: chart
                .events()
                .map(|it| list(syntax.variable_case, of_event(it.0), EVENT_PARAMETERS))
                .collect(),
            hook_parameters: chart
                .hooks()
                .map(|it| list(syntax.member_case, of_hook(it.0), HOOK_PARAMETERS))
                .collect(),
        }
    }
}

impl Names<'_> {
    /// `None` is text.
    pub(super) fn type_name(&self, kind: Option<Kind>) -> String {
        let own = match kind {
            Some(Kind::Value(DataType::Enum(id))) => [&*self.data.enums[id.index()], ""],
            Some(Kind::Value(DataType::Host(id))) => {
                let bound = self.bindings.host_type(&self.chart[id]);
                [&*self.data.host_types[id.index()], bound.unwrap_or(self.syntax.data.unbound_type)]
            }
            _ => [""; 2],
        };
        self.fill((self.syntax.type_name)(kind), &own)
    }

    pub(super) fn has_host_types(&self) -> bool {
        self.chart.host_types().len() > 0 && !self.program.options.numbers_for_host_types
    }

    /// The name of the type in which the language holds a declared one.
    pub(super) fn held_type(&self, kind: DataType) -> String {
        self.type_name(Some(Kind::Value(self.program.options.held(kind))))
    }

    /// A value of a declared type.
    pub(super) fn value(&self, kind: DataType, value: Value) -> String {
        self.constant(Constant::of(self.program.options.held(kind), value))
    }

    pub(super) fn typed_constant(&self, kind: DataType, value: Value) -> String {
        let data = &self.syntax.data;
        match (kind, value) {
            (DataType::Enum(id), Value::Int(position)) => {
                let (own, position) = (&self.data.enums[id.index()], position as usize);
                let name = (self.syntax.string)(&self.chart[id].values[position]);
                let identifier = &self.data.enum_values[id.index()][position];
                self.fill(data.enum_value, &[own, identifier, &name, &Case::UpperSnake.apply(own)])
            }
            (DataType::Host(_), _) => self.fill(data.host_zero, &[&self.held_type(kind)]),
            (DataType::F32, _) => format!("{:?}{}", value.as_float() as f32, data.suffixes[1]),
            _ => format!("{value}{}", data.suffixes[0]),
        }
    }

    /// An event as it is sent. `argument` gives the value of each parameter, by position and type.
    pub(super) fn message(
        &self,
        event: EventId,
        argument: impl Fn(usize, DataType) -> String,
    ) -> String {
        let (chart, data) = (self.chart, &self.syntax.data);
        let constant = self.constant(Constant::Event(event));
        if !chart.has_parameters() {
            return constant;
        }
        let parameters =
            chart.parameters(event).iter().zip(&self.data.event_parameters[event.index()]);
        let written = |(index, (&id, name)): (usize, (_, &String))| {
            self.fill(data.argument, &[name, &argument(index, chart.type_of(id))])
        };
        let arguments = parameters.enumerate().map(written).collect::<Vec<_>>().join(", ");
        let [pascal, member] = self.event_spellings(event);
        let name = (self.syntax.string)(&chart[event]);
        self.fill(
            data.message[usize::from(!arguments.is_empty())],
            &[&pascal, &arguments, &constant, &member, &name, &self.events[event.index()]],
        )
    }

    pub(super) fn empty_message(&self, event: EventId) -> String {
        self.message(event, |_, kind| self.value(kind, kind.zero()))
    }

    /// In Pascal case, and as a member.
    pub(super) fn event_spellings(&self, event: EventId) -> [String; 2] {
        let words = &self.event_words[event.index()];
        [Case::Pascal.apply(words), self.syntax.identifier(self.syntax.member_case, words)]
    }

    /// An expression that turns a value into a 64-bit float: a bool into 0 or 1, and an enum's value
    /// into its position. Tests and stubs need no other way to write or compare a value.
    pub(super) fn as_number(&self, kind: DataType, value: &str) -> Option<String> {
        let number = |it: i64| self.value(DataType::F64, Value::Float(it as f64));
        let choose = |test: &str, then: i64, otherwise: &str| {
            self.fill(
                self.syntax.conditional,
                &[test, &number(then), otherwise, &self.held_type(DataType::F64)],
            )
        };
        Some(match self.program.options.held(kind) {
            DataType::Host(_) => return None,
            DataType::Bool => choose(value, 1, &number(0)),
            DataType::Enum(id) => {
                let last = self.chart[id].values.len() as i64 - 1;
                (0..last).rfold(number(last), |otherwise, it| {
                    choose(
                        &self.compared(kind, value, Comparison::Equal, Value::Int(it)),
                        it,
                        &otherwise,
                    )
                })
            }
            DataType::F64 => value.to_owned(),
            _ => self.fill(self.syntax.cast, &[value, &self.held_type(DataType::F64)]),
        })
    }

    /// The reverse of [`as_number`](Self::as_number).
    pub(super) fn of_number(&self, kind: DataType, number: &str) -> String {
        let is = |comparison, it: i64| {
            self.compared(DataType::F64, number, comparison, Value::Float(it as f64))
        };
        match self.program.options.held(kind) {
            DataType::Host(_) => self.value(kind, kind.zero()),
            DataType::Bool => is(Comparison::NotEqual, 0),
            DataType::Enum(id) => {
                let value = |it| self.value(kind, Value::Int(it));
                (1..self.chart[id].values.len() as i64).fold(value(0), |otherwise, it| {
                    let parts =
                        [is(Comparison::Equal, it), value(it), otherwise, self.held_type(kind)];
                    self.fill(self.syntax.conditional, &parts.each_ref().map(String::as_str))
                })
            }
            DataType::F64 => number.to_owned(),
            _ => self.fill(self.syntax.cast, &[number, &self.held_type(kind)]),
        }
    }

    fn compared(&self, kind: DataType, left: &str, comparison: Comparison, right: Value) -> String {
        let pattern = (self.syntax.compare)(comparison, Kind::Value(kind));
        self.fill(pattern, &[left, comparison.symbol(), &self.value(kind, right)])
    }
}
