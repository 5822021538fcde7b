//! Lowers a chart to a program. Procedures and fields are made when first asked for, so a machine
//! pays only for what it uses.

mod actions;
mod arithmetic;
mod behaviours;
mod calls;
mod cycles;
mod deep_entry;
mod deferral;
mod dispatch;
mod exit_entry;
mod faults;
mod history;
mod integers;
mod known;
mod messages;
mod methods;
mod queries;
mod queue;
mod regions;
mod sent;
mod singles;
mod terms;
mod timers;
mod values;

use std::collections::HashMap;

use super::{
    Block, DataPassing, Expr, Field, FieldId, Frequency, Kind, Local, Name, Options, Place,
    Procedure, ProcedureId, Program, Purpose, Role, Stmt,
};
use crate::chart::{Effect, TransitionId, Trigger, VertexId, VertexKind};
use crate::expression::Expression;
use crate::{Chart, Stepping};

/// What tells one procedure from another: its name, and the states that it leads to.
type Key = (Name, Vec<VertexId>);

struct Lowering<'a> {
    chart: &'a Chart,
    options: Options,
    program: Program,
    fields: HashMap<Name, FieldId>,
    procedures: HashMap<Key, ProcedureId>,
    /// For each vertex, the root or region whose field holds it.
    holders: Vec<VertexId>,
    /// Whether a history restores the vertex's child.
    remembers: Vec<bool>,
    /// Whether any action sends an event, which then waits behind the raised ones.
    sends: bool,
    /// The states that several regions would offer an event to, and that must get it only once.
    shared_states: Vec<VertexId>,
    /// Whether something tests the active states in the middle of a transition.
    tracks_exits: bool,
    /// Whether the ends of each transition are noted for hooks.
    notes_ends: bool,
    /// Whether any state has `during before` actions.
    has_before_actions: bool,
    /// The transitions that are gathered before they are taken, numbered from 1.
    contested: Vec<TransitionId>,
    /// The targets that are found at run time, in order.
    deep_targets: Vec<VertexId>,
    /// Whether the machine can wait in a vertex that has an automatic transition.
    has_automatic: bool,
    /// Whether any expression so far can fail.
    has_checked_values: bool,
    /// What is known of the variables at the place that is being lowered.
    known: known::Known<'a>,
    /// The procedures that are told apart by their bodies, by the words of their names.
    helpers: HashMap<String, Vec<ProcedureId>>,
}

/// A procedure, but for its body.
#[derive(Clone, Copy, Default)]
struct Head<'a> {
    words: &'a str,
    state: Option<VertexId>,
    targets: &'a [VertexId],
    parameters: &'a [Local],
    result: Option<Kind>,
    /// `{}` stands for the state.
    comment: &'a str,
    role: Role,
    frequency: Frequency,
    is_pure: bool,
}

pub(super) fn lower(chart: &Chart, options: Options) -> Program {
    let (mut raises, mut sends, mut tracks_exits) = (false, false, false);
    let tests_state = |it: &Expression| it.contains(&|part| matches!(part, Expression::In(_)));
    chart.walk_effects(&mut |effect| {
        raises |= matches!(effect, Effect::Raise(..));
        sends |= matches!(effect, Effect::Send(..));
        tracks_exits |= effect.expressions().iter().any(tests_state);
    });
    tracks_exits |= chart.timers().flat_map(|it| &chart.timing(it.0).computed).any(tests_state);
    let defers = chart.defers();
    let while_entering = chart.transitions().filter(|(_, it)| !chart[it.source].kind.is_state());
    tracks_exits |= while_entering.flat_map(|(_, it)| it.guard.conditions()).any(tests_state);
    let has_queue = (raises || sends || defers || options.queue)
        && chart.events().len() > 0
        && chart.stepping() == Stepping::Events;
    // Parameters take the place of untyped data, which could not be kept with a deferred event.
    let has_data = options.event_data
        && !(options.is_keyed() || defers || chart.has_parameters())
        && (has_queue || options.queue || options.conventions.data == DataPassing::Shared);
    let states = chart.subtree(VertexId::ROOT).filter(|&id| is_value(chart, id)).collect();
    let mut lowering = Lowering {
        chart,
        options,
        program: Program {
            states,
            fields: Vec::new(),
            procedures: Vec::new(),
            has_queue,
            has_data,
            defers,
            parameters: HashMap::new(),
            activity_flags: Vec::new(),
            outgrows_floats: false,
            options,
        },
        fields: HashMap::new(),
        procedures: HashMap::new(),
        holders: holders(chart),
        remembers: chart.remembering_states(),
        sends,
        shared_states: behaviours::shared_states(chart),
        tracks_exits,
        notes_ends: options.neighbours
            && chart
                .vertices()
                .any(|(_, it)| calls_hook(&it.effects.entry) || calls_hook(&it.effects.exit)),
        has_before_actions: chart.vertices().any(|(_, it)| !it.effects.before_entering.is_empty()),
        contested: regions::contested(chart),
        deep_targets: deep_entry::targets(chart),
        has_checked_values: false,
        known: known::Known::new(chart),
        helpers: HashMap::new(),
        has_automatic: chart
            .transitions()
            .any(|(_, it)| it.trigger == Trigger::Automatic && is_value(chart, it.source)),
    };
    lowering.slot(VertexId::ROOT);
    lowering.declare_runtime_fields();
    for (index, activity) in chart.activities().iter().enumerate().filter(|_| options.has_driver) {
        let name = Name { words: format!("entered {index}"), state: Some(activity.state) };
        let flag = lowering.field_id(name, Kind::BOOL, None, Purpose::Scratch);
        lowering.program.activity_flags.push(flag);
    }
    match chart.stepping() {
        Stepping::Events => lowering.add_steps(),
        Stepping::Cycles => lowering.add_cycles(),
    }
    lowering.add_timers();
    if !options.is_keyed() {
        lowering.add_methods();
    }
    lowering.program
}

fn calls_hook(statements: &[Effect]) -> bool {
    let mut calls = false;
    Effect::walk(statements, &mut |it| calls |= matches!(it, Effect::Call(_) | Effect::Invoke(..)));
    calls
}

/// Whether the vertex is a value of the state type.
fn is_value(chart: &Chart, id: VertexId) -> bool {
    if chart.stepping() == Stepping::Cycles {
        let is_way_out =
            chart[id].kind == VertexKind::Final && chart[id].parent != Some(VertexId::ROOT);
        return chart[id].kind.is_state() && !is_way_out;
    }
    let always_leaves = || {
        chart
            .candidates(id, Trigger::Automatic)
            .any(|it| chart[it].guard.always_holds() && !chart[it].is_internal())
    };
    let has_internal =
        || chart.candidates(id, Trigger::Automatic).any(|it| chart[it].is_internal());
    let is_passed = chart[id].is_immediate && always_leaves() && !has_internal();
    !chart[id].kind.is_history() && !is_passed
}

fn holders(chart: &Chart) -> Vec<VertexId> {
    let mut holders = Vec::with_capacity(chart.vertices().len());
    for (id, vertex) in chart.vertices() {
        let parent = vertex.parent.filter(|&it| chart[it].kind != VertexKind::Parallel);
        holders.push(parent.map_or(id, |parent| holders[parent.index()]));
    }
    holders
}

impl Lowering<'_> {
    fn field_id(
        &mut self,
        name: Name,
        kind: Kind,
        length: Option<usize>,
        purpose: Purpose,
    ) -> FieldId {
        let fields = &mut self.program.fields;
        *self.fields.entry(name).or_insert_with_key(|name| {
            fields.push(Field { name: name.clone(), kind, length, purpose, is_used: false });
            FieldId(fields.len() - 1)
        })
    }

    /// A field that matters only within one step.
    fn scratch(&mut self, words: &str, kind: Kind) -> Place {
        Place::Field(self.field_id(
            Name { words: words.to_owned(), state: None },
            kind,
            None,
            Purpose::Scratch,
        ))
    }

    /// The field that holds the vertex while it is the innermost active one of its region.
    fn slot(&mut self, id: VertexId) -> Place {
        let region = Some(self.holders[id.index()]).filter(|&it| it != VertexId::ROOT);
        let words = if region.is_some() { "state in" } else { "state" }.to_owned();
        Place::Field(self.field_id(
            Name { words, state: region },
            Kind::State,
            None,
            Purpose::Persistent,
        ))
    }

    /// The procedure with this head, which `body` writes the first time.
    fn procedure(&mut self, head: Head<'_>, body: impl FnOnce(&mut Self) -> Block) -> ProcedureId {
        let key = (Name { words: head.words.to_owned(), state: head.state }, head.targets.to_vec());
        if let Some(&id) = self.procedures.get(&key) {
            return id;
        }
        // It is shared by callers of whom other things are known.
        let facts = self.known.replace(Vec::new());
        let body = body(self);
        self.known.replace(facts);
        let id = self.add_procedure(head, body);
        self.procedures.insert(key, id);
        id
    }

    /// A procedure that is shared only with those that have the same name, signature and body.
    fn helper(&mut self, head: Head<'_>, body: Block) -> ProcedureId {
        let is_same = |id: &ProcedureId| {
            let other = &self.program.procedures[id.0];
            (&other.parameters[..], other.result, &other.body)
                == (head.parameters, head.result, &body)
        };
        let known = self.helpers.get(head.words).into_iter().flatten().copied().find(is_same);
        known.unwrap_or_else(|| {
            let id = self.add_procedure(head, body);
            self.helpers.entry(head.words.to_owned()).or_default().push(id);
            id
        })
    }

    fn add_procedure(&mut self, head: Head<'_>, body: Block) -> ProcedureId {
        let title = head.state.map(|it| self.title(it)).unwrap_or_default();
        self.program.procedures.push(Procedure {
            name: Name { words: head.words.to_owned(), state: head.state },
            comment: head.comment.replace("{}", &title),
            parameters: head.parameters.to_vec(),
            result: head.result,
            body,
            role: head.role,
            calls_hooks: false,
            is_pure: head.is_pure,
            frequency: head.frequency,
        });
        ProcedureId(self.program.procedures.len() - 1)
    }

    /// The procedure with these words for a name, if the machine has needed it so far.
    fn existing(&self, words: &str) -> Option<ProcedureId> {
        self.procedures.get(&(Name { words: words.to_owned(), state: None }, Vec::new())).copied()
    }

    /// The same for a field.
    fn existing_field(&self, words: &str) -> Option<Place> {
        self.fields.get(&Name { words: words.to_owned(), state: None }).copied().map(Place::Field)
    }

    /// A call of a procedure without parameters or result.
    fn run(&mut self, head: Head<'_>, body: impl FnOnce(&mut Self) -> Block) -> Stmt {
        Stmt::Evaluate(Expr::Call(self.procedure(head, body), Vec::new()))
    }

    fn title(&self, id: VertexId) -> String {
        match self.chart.target_name(id) {
            name if name.is_empty() => "the machine".to_owned(),
            name if self.chart[id].name.is_empty() => format!("a region of {name}"),
            name => name,
        }
    }

    /// The children that can be active.
    fn children(&self, id: VertexId) -> Vec<VertexId> {
        self.chart[id].children.iter().copied().filter(|&it| is_value(self.chart, it)).collect()
    }

    /// The last value of the state type that lies within the vertex.
    fn last_value(&self, id: VertexId) -> VertexId {
        let states = &self.program.states;
        states[states.partition_point(|&it| it <= self.chart[id].last) - 1]
    }
}
