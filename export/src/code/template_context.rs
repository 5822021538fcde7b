//! What the templates know of a machine. Identifiers, types, literals and comments in it are
//! already in the target language, so a template can put them anywhere.

use std::collections::BTreeSet;

use harelkit_model::chart::{DataType, HookId, HookRole, VertexId, VertexKind};
use harelkit_model::expression::{Fault, Operation};
use harelkit_model::program::{
    Constant, Expr, Field, Kind, Native, Procedure, Purpose, Role, Stmt,
};
use harelkit_model::scenario::ScenarioStep;
use harelkit_model::simulator::EventOutcome;
use harelkit_model::{CodeOptions, Diagnostic, Type, codes};
use serde::Serialize;

use super::data_context::{DataContext, Message};
use super::driver_context::{Activity, activities};
use super::identifiers::{Case, words};
use super::names::Names;
use super::printer::Printer;
use super::scenario_test::ScenarioTest;
use super::stored_form::{Slot, slots};
use super::{MARK, syntax, text};
use crate::Request;

#[derive(Serialize)]
pub(super) struct TemplateContext {
    /// The first line of every file.
    mark: String,
    /// The machine's name for comments, and in snake, upper and Pascal case.
    title: String,
    p: String,
    #[serde(rename = "P")]
    upper: String,
    #[serde(rename = "T")]
    pascal: String,
    /// The stem of the files' names, in snake case, and the name of the drawing's file.
    file: String,
    source_file: String,
    /// The parts of the package's name, as identifiers.
    package: Vec<String>,
    /// The package and the name in Pascal case, with dots between.
    namespace: String,
    options: Switches,
    /// The user's own lines for the top of the file.
    prelude: String,
    /// What the user's code needs around it, as the user wrote it.
    host: Option<Host>,
    /// Whether the user's code stands in place of any hook.
    has_bound_code: bool,
    /// Whether host code makes all hooks needless, so that a machine can be made without them.
    needs_no_hooks: bool,
    /// The values of the states that have no way out.
    dead_ends: Vec<String>,
    /// The event that the stub sends on SIGINT.
    sigint: Option<String>,
    /// The first is "none".
    states: Vec<State>,
    events: Vec<Event>,
    #[serde(flatten)]
    data: DataContext,
    outcomes: Vec<Variant>,
    faults: Vec<Variant>,
    no_fault: String,
    /// Those that the user must supply.
    hooks: Vec<HookDeclaration>,
    variables: Vec<Member>,
    fields: Vec<Member>,
    /// The fields that a snapshot has.
    kept: Vec<Member>,
    /// The event that is the tick.
    tick: Option<String>,
    /// The bytes in all names of states, all paths and all names of events, with an end after each.
    name_sizes: [usize; 3],
    /// Zero without a queue.
    queue_capacity: usize,
    /// The words for each procedure that is not private, and each native and unique field that the program has, with
    /// `math` if it calls a function of `math.h`, and `action list` if a label has several hooks.
    uses: BTreeSet<String>,
    has_timers: bool,
    /// Those that a driver runs.
    activities: Vec<Activity>,
    /// Of the stored form, if that is asked for.
    slots: Vec<Slot>,
    /// The statements that load the local `snapshot`.
    restoring: String,
    methods: Vec<Method>,
    procedures: String,
    test: Option<ScenarioTest>,
}

/// A public method, but for its signature.
#[derive(Serialize)]
struct Method {
    /// Its words in the program.
    name: String,
    /// Starts with a verb.
    comment: String,
    body: String,
}

#[derive(Serialize)]
struct Host {
    header: String,
    base: String,
    members: String,
    variables: String,
}

#[derive(Serialize)]
struct Switches {
    listener: bool,
    thread_safe: bool,
    driver: bool,
    store: bool,
    /// Whether the queue's size was chosen, which brings an inbox in the languages for firmware.
    inbox: bool,
    /// Whether events can have data.
    data: bool,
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
    /// The comment, or nothing if the identifier says it all.
    remark: String,
}

#[derive(Serialize)]
struct Event {
    #[serde(flatten)]
    variant: Variant,
    #[serde(flatten)]
    message: Message,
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
struct HookDeclaration {
    id: String,
    /// With any prefix.
    declared: String,
    /// A string literal.
    name: String,
    comment: String,
    /// Whether it has a result, and so cannot change the machine.
    is_condition: bool,
    /// `condition`, `action` or `function`.
    role: &'static str,
    /// The type of its result, and its zero. Empty for an action.
    result: String,
    zero: String,
    /// An expression for each argument of a declared action, as a 64-bit float.
    numbers: Vec<String>,
    parameters: Vec<Parameter>,
}

#[derive(Serialize)]
struct Parameter {
    id: String,
    r#type: String,
}

#[derive(Serialize)]
struct Member {
    id: String,
    r#type: String,
    /// For an array, that of each element.
    initial: String,
    length: Option<usize>,
    is_state: bool,
    is_data: bool,
    /// Whether it has a type that can be declared.
    is_value: bool,
    is_message: bool,
    /// Whether it holds the queue, the busy flag or the error.
    is_runtime: bool,
}

impl TemplateContext {
    pub(super) fn new(
        names: &Names<'_>,
        request: &Request<'_>,
        options: &CodeOptions,
        steps: Option<&[ScenarioStep]>,
    ) -> Result<Self, Diagnostic> {
        let (chart, program) = (names.chart, names.program);
        let fault = |fault: Fault| {
            let text = match fault {
                Fault::Overflow if chart.has_declarations() => {
                    "the result does not fit its type".to_owned()
                }
                _ => fault.to_string(),
            };
            variant(names, names.variant(fault), Constant::Fault(Some(fault)), &text)
        };
        let outcome = |it: EventOutcome| {
            variant(names, names.variant(it), Constant::Outcome(it), it.meaning())
        };
        let variables = chart.variables().zip(&names.variables).map(|((variable, it), id)| {
            let kind = program.options.held(chart.type_of(variable));
            member(names, id, Kind::Value(kind), Constant::of(kind, it.initial))
        });
        let unknown = || {
            Diagnostic::error(
                codes::UNDECLARED_NAME,
                format!("there is no event `{}` to send on SIGINT", options.sigint),
            )
        };
        let sigint = (!options.sigint.is_empty())
            .then(|| chart.event_named(&options.sigint).ok_or_else(unknown))
            .transpose()?;
        let package = options.package.split(['.', ':', '/']).filter(|part| !part.trim().is_empty());
        let host = names.bindings.host;
        let hooks: Vec<HookDeclaration> = chart
            .hooks()
            .filter(|it| !names.bindings.is_inlined(it.0) && !program.is_driven(chart, it.0))
            .map(|it| hook(names, it.0))
            .collect();
        let fields = program.fields.iter().zip(&names.fields).filter(|it| it.0.is_used);
        let kept = fields.clone().filter(|it| it.0.purpose == Purpose::Persistent);
        Ok(Self {
            needs_no_hooks: host.is_some() && hooks.is_empty() && !options.listener,
            file: Case::Snake.apply(&names.file),
            source_file: request.file_name.to_owned(),
            namespace: package
                .clone()
                .map(|it| Case::Pascal.apply(&words(it, "package")))
                .chain([names.fill("$T", &[])])
                .collect::<Vec<_>>()
                .join("."),
            package: package
                .map(|part| names.syntax.identifier(Case::Snake, &words(part, "package")))
                .collect(),
            options: Switches {
                listener: options.listener,
                thread_safe: options.thread_safe,
                driver: options.driver,
                store: options.store,
                inbox: names.has_small_queue,
                data: program.has_data,
            },
            prelude: format!(
                "{}\n{}",
                host.map_or("", |it| &it.prelude),
                options.prelude.trim_end()
            )
            .trim_matches('\n')
            .to_owned(),
            host: host.map(|it| Host {
                header: it.header.clone(),
                base: it.base.clone(),
                members: it.members.clone(),
                variables: it.variables.clone(),
            }),
            has_bound_code: names.bindings.has_code,
            dead_ends: dead_ends(names),
            sigint: sigint.map(|id| names.empty_message(id)),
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
                .map(|(id, name)| Event {
                    variant: variant(
                        names,
                        names.events[id.index()].clone(),
                        Constant::Event(id),
                        name,
                    ),
                    message: Message::new(names, id),
                })
                .collect(),
            data: DataContext::new(names),
            outcomes: names.outcomes().map(outcome).collect(),
            faults: Fault::ALL.map(fault).into(),
            no_fault: names.constant(Constant::Fault(None)),
            hooks,
            variables: variables.collect(),
            fields: fields.clone().map(|(it, id)| field(names, id, it)).collect(),
            kept: kept.map(|(it, id)| field(names, id, it)).collect(),
            tick: chart.tick().map(|id| names.constant(Constant::Event(id))),
            queue_capacity: if program.has_queue { program.options.capacity } else { 0 },
            name_sizes: name_sizes(names),
            uses: uses(names),
            has_timers: chart.timers().len() > 0,
            activities: activities(names),
            slots: if options.store { slots(names) } else { Vec::new() },
            restoring: program
                .procedures
                .iter()
                .filter(|it| it.role == Role::Method && it.name.words == "restore")
                .map(|it| method(names, it).body)
                .collect(),
            methods: program
                .procedures
                .iter()
                .filter(|it| it.role == Role::Method)
                .map(|it| method(names, it))
                .collect(),
            procedures: Printer::new(names).procedures(),
            test: steps.map(|steps| ScenarioTest::new(names, steps)).transpose()?,
        })
    }

    pub(super) fn declared_hooks(&self) -> Vec<String> {
        self.hooks.iter().map(|hook| hook.declared.clone()).collect()
    }
}

fn method(names: &Names<'_>, method: &Procedure) -> Method {
    Method {
        name: method.name.words.clone(),
        comment: method.comment.clone(),
        body: Printer::new(names).method_body(method),
    }
}

fn name_sizes(names: &Names<'_>) -> [usize; 3] {
    let (chart, states) = (names.chart, names.program.states.iter());
    [
        states.clone().map(|&it| chart[it].name.len() + 1).sum(),
        states.map(|&it| chart.path(it).len() + 1).sum(),
        chart.events().map(|it| it.1.len() + 1).sum(),
    ]
}

fn dead_ends(names: &Names<'_>) -> Vec<String> {
    let chart = names.chart;
    let mut can_leave: Vec<bool> = Vec::new();
    for (_, vertex) in chart.vertices() {
        let inherits = vertex.parent.is_some_and(|parent| can_leave[parent.index()]);
        can_leave.push(inherits || vertex.transitions.iter().any(|&it| !chart[it].is_internal()));
    }
    let is_dead_end = |&id: &VertexId| {
        !can_leave[id.index()]
            && chart[id].children.is_empty()
            && chart[id].kind == VertexKind::State
    };
    names.program.states[1..]
        .iter()
        .copied()
        .filter(is_dead_end)
        .map(|id| names.constant(Constant::State(id)))
        .collect()
}

fn variant(names: &Names<'_>, id: String, constant: Constant, name: &str) -> Variant {
    let comment = text::comment(name).replace('`', "'");
    Variant {
        value: names.constant(constant),
        name: (names.syntax.string)(name),
        remark: remark(&id, &comment),
        id,
        comment,
    }
}

fn remark(id: &str, comment: &str) -> String {
    let letters = |text: &str| text.replace([' ', '_'], "").to_ascii_lowercase();
    if letters(id) == letters(comment) { String::new() } else { comment.to_owned() }
}

fn state(names: &Names<'_>, id: VertexId) -> State {
    let chart = names.chart;
    let mut variant =
        variant(names, names.states[id.index()].clone(), Constant::State(id), &chart[id].name);
    let (path, is_named) = (chart.path(id), chart.shown_as(id) == Some(id));
    variant.comment = text::comment(&path).replace('`', "'");
    variant.remark = match id {
        VertexId::ROOT => "before the start".to_owned(),
        _ if is_named => remark(&variant.id, &variant.comment),
        _ => "internal".to_owned(),
    };
    let parent =
        chart[id].parent.and_then(|parent| chart.shown_as(parent)).unwrap_or(VertexId::ROOT);
    State {
        variant,
        path: (names.syntax.string)(&path),
        is_named,
        parent: names.constant(Constant::State(parent)),
    }
}

fn hook(names: &Names<'_>, id: HookId) -> HookDeclaration {
    let (hook, identifier) = (&names.chart[id], &names.hooks[id.index()]);
    let declared = hook.signature.iter().flat_map(|it| &it.parameters).map(|it| it.1);
    let declared: Vec<_> = declared.zip(&names.data.hook_parameters[id.index()]).collect();
    let parameter = |(index, kind): (usize, &Option<Type>)| match declared.get(index) {
        Some(&(kind, id)) => Parameter { id: id.clone(), r#type: names.held_type(kind) },
        None => Parameter {
            id: parameter_name(index, hook.parameters.len()),
            r#type: names.type_name(kind.map(|it| Kind::Value(it.into()))),
        },
    };
    let is_condition = hook.role == HookRole::Condition;
    let result =
        hook.signature.as_ref().map_or(is_condition.then_some(DataType::Bool), |it| it.result);
    let form = result.map_or(1, |it| if it == DataType::Bool { 0 } else { 2 });
    let numbers =
        declared.iter().filter(|_| !is_condition).filter_map(|it| names.as_number(it.0, it.1));
    HookDeclaration {
        id: identifier.clone(),
        declared: names.fill(names.syntax.declared_hook[form], &[identifier]),
        name: (names.syntax.string)(&hook.name),
        comment: text::comment(&hook.name).replace('`', "'"),
        is_condition,
        role: ["condition", "action", "function"][form],
        result: result.map(|it| names.held_type(it)).unwrap_or_default(),
        zero: result.map(|it| names.value(it, it.zero())).unwrap_or_default(),
        numbers: numbers.collect(),
        parameters: hook.parameters.iter().enumerate().map(parameter).collect(),
    }
}

pub(super) fn parameter_name(index: usize, count: usize) -> String {
    if count == 1 { "value".to_owned() } else { format!("value{}", index + 1) }
}

fn member(names: &Names<'_>, id: &str, kind: Kind, initial: Constant) -> Member {
    Member {
        id: id.to_owned(),
        r#type: Printer::new(names).type_name(kind),
        initial: names.constant(initial),
        length: None,
        is_state: kind == Kind::State,
        is_data: kind == Kind::Data,
        is_value: matches!(kind, Kind::Value(_)),
        is_message: kind == Kind::Message,
        is_runtime: false,
    }
}

fn field(names: &Names<'_>, id: &str, field: &Field) -> Member {
    let plain = member(names, id, field.kind, field.kind.zero());
    Member {
        r#type: Printer::new(names).small_type(field).map_or(plain.r#type.clone(), str::to_owned),
        length: field.length,
        is_runtime: field.purpose == Purpose::Runtime,
        ..plain
    }
}

fn uses(names: &Names<'_>) -> BTreeSet<String> {
    let program = names.program;
    let entries =
        program.procedures.iter().filter(|it| it.role != Role::Private).map(|it| &it.name);
    let fields = program
        .fields
        .iter()
        .filter(|it| it.is_used)
        .map(|it| &it.name)
        .filter(|name| name.state.is_none());
    let mut natives = BTreeSet::new();
    program.visit_expressions(&mut |expression| {
        if let Expr::Native(native, _) = expression {
            natives.insert(*native);
        }
    });
    let mut has_list = false;
    program.procedures.iter().for_each(|it| {
        Stmt::visit(&it.body, &mut |it| {
            has_list |= matches!(it, Stmt::Hooks(calls) if calls.len() > 1)
        })
    });
    let has_math = natives.iter().any(|it| matches!(it, Native::Operation(Operation::Math(_))));
    let words = entries.chain(fields).map(|name| name.words.clone());
    words
        .chain(natives.into_iter().map(syntax::function_name))
        .chain(
            [("math", has_math), ("action list", has_list)]
                .into_iter()
                .filter(|it| it.1)
                .map(|it| it.0.to_owned()),
        )
        .collect()
}
