//! What the templates know of a machine's declarations.

use std::collections::HashSet;

use harelkit_model::chart::{DataType, EventId};
use harelkit_model::expression::Value;
use harelkit_model::program::Place;
use serde::Serialize;

use super::names::Names;
use super::printer::Printer;

#[derive(Serialize)]
pub(super) struct DataContext {
    /// Whether any event has parameters, so that all are sent as messages.
    has_parameters: bool,
    /// The most that one event has.
    most_parameters: usize,
    /// Those of all events.
    all_parameters: Vec<EventParameter>,
    /// The name of the enumeration of the events.
    #[serde(rename = "E")]
    event_enumeration: String,
    enums: Vec<Enum>,
    /// Empty where numbers stand in for them.
    host_types: Vec<HostType>,
    constants: Vec<Constant>,
}

#[derive(Serialize)]
struct Enum {
    r#type: String,
    values: Vec<EnumValue>,
}

#[derive(Serialize)]
struct EnumValue {
    id: String,
    /// With its type, as it is written in an expression.
    value: String,
    /// A string literal.
    name: String,
}

#[derive(Serialize)]
struct HostType {
    id: String,
    /// What it is bound to.
    bound: String,
}

#[derive(Serialize)]
struct Constant {
    id: String,
    r#type: String,
    value: String,
}

/// What an event has besides its value in the enumeration.
#[derive(Serialize)]
pub(super) struct Message {
    pascal: String,
    member: String,
    parameters: Vec<EventParameter>,
    /// The event as it is sent: with the parameters of a function, or with the array `values`.
    of_parameters: String,
    of_numbers: String,
}

#[derive(Serialize)]
struct EventParameter {
    id: String,
    r#type: String,
    /// The place that it is unpacked to, unless nothing reads it.
    field: Option<String>,
    /// The least and the most that an int can be, if the language's type is wider than that.
    range: Option<[String; 2]>,
    is_int: bool,
    is_host: bool,
    /// Whether it is an `f32` in a language that has none.
    needs_rounding: bool,
    /// Those of an enum.
    values: Vec<String>,
}

impl DataContext {
    pub(super) fn new(names: &Names<'_>) -> Self {
        let (chart, data) = (names.chart, &names.data);
        let enums = chart.enums().map(|(id, declared)| {
            let value = |(position, name): (usize, &String)| EnumValue {
                id: data.enum_values[id.index()][position].clone(),
                value: names.value(DataType::Enum(id), Value::Int(position as i64)),
                name: (names.syntax.string)(name),
            };
            Enum {
                r#type: names.held_type(DataType::Enum(id)),
                values: declared.values.iter().enumerate().map(value).collect(),
            }
        });
        let host_types =
            chart.host_types().filter(|_| names.has_host_types()).map(|(id, name)| HostType {
                id: data.host_types[id.index()].clone(),
                bound: names
                    .bindings
                    .host_type(name)
                    .unwrap_or(names.syntax.data.unbound_type)
                    .to_owned(),
            });
        let constants = chart.constants().map(|(id, it)| Constant {
            id: data.constants[id.index()].clone(),
            r#type: names.held_type(it.data_type),
            value: names.value(it.data_type, it.value),
        });
        Self {
            has_parameters: chart.has_parameters(),
            most_parameters: chart
                .events()
                .map(|it| chart.parameters(it.0).len())
                .max()
                .unwrap_or(0),
            all_parameters: chart
                .events()
                .flat_map(|it| Message::new(names, it.0).parameters)
                .collect(),
            event_enumeration: names.fill("$E", &[]),
            enums: enums.collect(),
            host_types: host_types.collect(),
            constants: constants.collect(),
        }
    }
}

impl Message {
    pub(super) fn new(names: &Names<'_>, event: EventId) -> Self {
        let (chart, program) = (names.chart, names.program);
        let ids = &names.data.event_parameters[event.index()];
        let parameter = |(&variable, id): (_, &String)| {
            let kind = chart.type_of(variable);
            let is_wider = program.options.held(kind) != kind;
            let field =
                program.parameters.get(&variable).filter(|it| program.fields[it.index()].is_used);
            let end = |it: i128| names.value(DataType::I64, Value::Int(it as i64));
            let count =
                if let DataType::Enum(id) = kind { chart[id].values.len() as i64 } else { 0 };
            EventParameter {
                id: id.clone(),
                r#type: names.held_type(kind),
                field: field.map(|&it| Printer::new(names).place(&Place::Field(it))),
                range: kind
                    .int_range()
                    .filter(|_| is_wider)
                    .map(|it| [end(it.least), end(it.most)]),
                is_int: kind.int_range().is_some(),
                is_host: matches!(kind, DataType::Host(_)),
                needs_rounding: kind == DataType::F32 && is_wider,
                values: (0..count).map(|it| names.value(kind, Value::Int(it))).collect(),
            }
        };
        let [pascal, member] = names.event_spellings(event);
        Self {
            pascal,
            member,
            parameters: chart.parameters(event).iter().zip(ids).map(parameter).collect(),
            of_parameters: names.message(event, |index, _| ids[index].clone()),
            of_numbers: names
                .message(event, |index, kind| names.of_number(kind, &format!("values[{index}]"))),
        }
    }
}

/// A template filter for the files beside the machine's. It puts a prefix before each name that
/// exists only because of the declarations.
pub(super) fn qualifier(names: &Names<'_>) -> impl Fn(&str, &str) -> String + Send + Sync + use<> {
    let (chart, data) = (names.chart, &names.data);
    let events = chart.events().filter(|_| chart.has_parameters());
    let mut own: HashSet<String> =
        events.map(|it| names.event_spellings(it.0)[0].clone() + "Event").collect();
    own.extend(data.enums.iter().cloned());
    for (id, it) in chart.enums() {
        own.extend(
            (0..it.values.len() as i64).map(|it| names.value(DataType::Enum(id), Value::Int(it))),
        );
    }
    let is_aliased = |it: &_| {
        (names.syntax.type_name)(Some(harelkit_model::program::Kind::Value(DataType::Host(*it))))
            .contains("$0")
    };
    own.extend(
        chart
            .host_types()
            .map(|it| it.0)
            .filter(is_aliased)
            .map(|it| data.host_types[it.index()].clone()),
    );
    move |text, prefix| {
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        let mut result = String::new();
        for piece in text.split_inclusive(|it| !is_word(it)) {
            let is_name = !result.ends_with('.') && !piece.ends_with(':');
            if is_name && own.contains(piece.trim_end_matches(|it| !is_word(it))) {
                result += prefix;
            }
            result += piece;
        }
        result
    }
}
