//! What the templates know of a machine. Identifiers, types, literals and comments in it are
//! already in the target language, so a template can put them anywhere.

use std::collections::BTreeSet;

use harelkit_model::Diagnostic;
use harelkit_model::chart::{Hook, HookRole, VertexId};
use harelkit_model::expression::{Fault, Operation};
use harelkit_model::program::{Constant, Expr, Field, Kind, Native};
use harelkit_model::simulator::{Outcome, QUEUE_CAPACITY};
use serde::Serialize;

use super::names::Names;
use super::printer::Printer;
use super::scenario_test::ScenarioTest;
use super::{MARK, syntax, text};
use crate::Request;

#[derive(Serialize)]
pub(super) struct Outline {
    /// The first line of every file.
    mark: String,
    /// The machine's name for comments, and in snake, upper and Pascal case.
    title: String,
    p: String,
    #[serde(rename = "P")]
    upper: String,
    #[serde(rename = "T")]
    pascal: String,
    /// The first is "none".
    states: Vec<State>,
    events: Vec<Variant>,
    outcomes: Vec<Variant>,
    faults: Vec<Variant>,
    hooks: Vec<HookOutline>,
    variables: Vec<Member>,
    fields: Vec<Member>,
    /// The event that is the tick.
    tick: Option<String>,
    /// Zero without a queue.
    queue_capacity: usize,
    /// The words for each entry procedure, native and unique field that the program has, and
    /// `math` if it calls a function of `math.h`.
    uses: BTreeSet<String>,
    procedures: String,
    test: Option<ScenarioTest>,
}

/// A value of an enumeration.
#[derive(Serialize)]
struct Variant {
    id: String,
    /// With its type, as it is written in an expression.
    value: String,
    /// Its text in the drawing, or its meaning, as a string literal and for a comment.
    name: String,
    comment: String,
}

#[derive(Serialize)]
struct State {
    #[serde(flatten)]
    variant: Variant,
    /// A string literal.
    path: String,
    /// Whether it is a state with a name, as opposed to a pseudostate or an unnamed region.
    is_named: bool,
    /// The value of the named state around it.
    parent: String,
}

#[derive(Serialize)]
struct HookOutline {
    id: String,
    comment: String,
    is_condition: bool,
    parameters: Vec<Parameter>,
}

#[derive(Serialize)]
struct Parameter {
    id: String,
    r#type: String,
    is_text: bool,
}

#[derive(Serialize)]
struct Member {
    id: String,
    r#type: String,
    /// For an array, that of each element.
    initial: String,
    length: Option<usize>,
    is_state: bool,
    is_persistent: bool,
}

impl Outline {
    pub(super) fn new(names: &Names<'_>, request: &Request<'_>) -> Result<Self, Diagnostic> {
        let (chart, program) = (names.chart, names.program);
        let fault = |fault: Fault| {
            variant(names, names.variant(fault), Constant::Fault(Some(fault)), &fault.to_string())
        };
        let outcome =
            |it: Outcome| variant(names, names.variant(it), Constant::Outcome(it), it.meaning());
        let variables = chart.variables().zip(&names.variables).map(|((_, variable), id)| {
            member(names, id, Kind::Value(variable.kind()), Constant::Value(variable.initial))
        });
        Ok(Self {
            mark: text::comment(&format!(
                "{MARK} from {}. Edit the drawing, not this file.",
                request.file_name
            )),
            title: text::comment(names.title),
            p: names.fill("$p", &[]),
            upper: names.fill("$P", &[]),
            pascal: names.fill("$T", &[]),
            states: program.states.iter().map(|&id| state(names, id)).collect(),
            events: chart
                .events()
                .map(|(id, name)| {
                    variant(names, names.events[id.index()].clone(), Constant::Event(id), name)
                })
                .collect(),
            outcomes: Outcome::ALL.map(outcome).into(),
            faults: Fault::ALL.map(fault).into(),
            hooks: chart
                .hooks()
                .zip(&names.hooks)
                .map(|((_, it), id)| hook(names, id, it))
                .collect(),
            variables: variables.collect(),
            fields: program
                .fields
                .iter()
                .zip(&names.fields)
                .map(|(it, id)| field(names, id, it))
                .collect(),
            tick: chart.tick().map(|id| names.constant(Constant::Event(id))),
            queue_capacity: if program.has_queue { QUEUE_CAPACITY } else { 0 },
            uses: uses(names),
            procedures: Printer::new(names).procedures(),
            test: request.scenario.map(|steps| ScenarioTest::new(names, steps)).transpose()?,
        })
    }
}

fn variant(names: &Names<'_>, id: String, constant: Constant, name: &str) -> Variant {
    Variant {
        id,
        value: names.constant(constant),
        name: (names.syntax.string)(name),
        comment: text::comment(name).replace('`', "'"),
    }
}

fn state(names: &Names<'_>, id: VertexId) -> State {
    let chart = names.chart;
    let mut variant =
        variant(names, names.states[id.index()].clone(), Constant::State(id), &chart[id].name);
    variant.comment = text::comment(&chart.path(id)).replace('`', "'");
    let parent =
        chart[id].parent.and_then(|parent| chart.shown_as(parent)).unwrap_or(VertexId::ROOT);
    State {
        variant,
        path: (names.syntax.string)(&chart.path(id)),
        is_named: chart.shown_as(id) == Some(id),
        parent: names.constant(Constant::State(parent)),
    }
}

fn hook(names: &Names<'_>, id: &str, hook: &Hook) -> HookOutline {
    let parameter = |(index, kind): (usize, &Option<_>)| Parameter {
        id: if hook.parameters.len() == 1 {
            "value".to_owned()
        } else {
            format!("value{}", index + 1)
        },
        r#type: names.syntax.value_type(*kind).to_owned(),
        is_text: kind.is_none(),
    };
    HookOutline {
        id: id.to_owned(),
        comment: text::comment(&hook.name).replace('`', "'"),
        is_condition: hook.role == HookRole::Condition,
        parameters: hook.parameters.iter().enumerate().map(parameter).collect(),
    }
}

fn member(names: &Names<'_>, id: &str, kind: Kind, initial: Constant) -> Member {
    Member {
        id: id.to_owned(),
        r#type: Printer::new(names).type_name(kind),
        initial: names.constant(initial),
        length: None,
        is_state: kind == Kind::State,
        is_persistent: true,
    }
}

fn field(names: &Names<'_>, id: &str, field: &Field) -> Member {
    Member {
        length: field.length,
        is_persistent: field.is_persistent,
        ..member(names, id, field.kind, field.kind.zero())
    }
}

fn uses(names: &Names<'_>) -> BTreeSet<String> {
    let program = names.program;
    let entries = program.procedures.iter().filter(|it| it.is_entry).map(|it| &it.name);
    let fields = program.fields.iter().map(|it| &it.name).filter(|name| name.state.is_none());
    let mut natives = BTreeSet::new();
    program.visit_expressions(&mut |expression| {
        if let Expr::Native(native, _) = expression {
            natives.insert(*native);
        }
    });
    let has_math = natives.iter().any(|it| matches!(it, Native::Operation(Operation::Math(_))));
    let words = entries.chain(fields).map(|name| name.words.clone());
    words
        .chain(natives.into_iter().map(syntax::function_name))
        .chain(has_math.then(|| "math".to_owned()))
        .collect()
}
