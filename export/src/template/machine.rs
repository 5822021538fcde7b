//! The chart in the shape of pyfcstm's model: one root state, and each transition held by the state
//! around its source.

use std::collections::HashMap;

use harelkit_model::chart::{self, HookRole, Trigger, VertexId, VertexKind};
use harelkit_model::label::{self, Behaviour, BodyLine};
use harelkit_model::{Chart, Stepping, expression, fold_space};
use minijinja::{Value, context};

use super::actions::{Reader, StateAction};
use super::term::Term;
use super::{Subject, names};

/// States and transitions refer to each other by their places in these lists.
#[derive(Default)]
pub(super) struct Machine {
    /// The root is the first, and each comes before its descendants.
    pub(super) states: Vec<State>,
    pub(super) transitions: Vec<Transition>,
    /// What refers to no state or transition.
    pub(super) fields: Value,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) name: String,
    pub(super) label: String,
    pub(super) display_name: Option<String>,
    pub(super) kind: &'static str,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    pub(super) actions: Vec<StateAction>,
    pub(super) events: Vec<(String, Value)>,
    /// Those that start at its children.
    pub(super) inside: Vec<usize>,
    pub(super) leaving: Vec<usize>,
    pub(super) arriving: Vec<usize>,
}

pub(super) struct Transition {
    pub(super) parent: Option<usize>,
    /// `None` is the start.
    pub(super) source: Option<usize>,
    /// None for an internal transition, or one to the end of a cycle machine's state.
    pub(super) targets: Vec<usize>,
    pub(super) is_internal: bool,
    pub(super) fields: Value,
}

struct Builder<'a> {
    subject: &'a Subject<'a>,
    reader: Reader<'a>,
    machine: Machine,
    places: HashMap<VertexId, usize>,
    /// By their text on one line, which is how the chart's transitions know them.
    behaviours: HashMap<String, Behaviour<'a>>,
    events: Vec<Value>,
}

impl Machine {
    pub(super) fn new(subject: &Subject<'_>) -> Self {
        let chart = &subject.chart;
        let written: Vec<&str> = chart.events().map(|(_, name)| name.as_str()).collect();
        let event_names = names::distinct(&written);
        let settings = subject.document.settings();
        let labels = subject.document.arrows().flat_map(|it| label::of_arrow(&it.label, settings));
        let mut builder = Builder {
            subject,
            reader: Reader::new(subject, &event_names),
            machine: Self::default(),
            places: HashMap::new(),
            behaviours: labels.map(|it| (fold_space(it.text), it)).collect(),
            events: Vec::new(),
        };
        chart.subtree(root_of(chart)).for_each(|id| builder.add_state(id));
        builder.name_states();
        builder.add_events(&written, &event_names);
        chart.subtree(VertexId::ROOT).for_each(|id| builder.add_start(id));
        chart.transitions().for_each(|(_, it)| builder.add_transition(it));
        builder.machine.fields = builder.fields();
        builder.machine
    }

    /// The state, then its parent, and so on.
    pub(super) fn lineage(&self, state: usize) -> Vec<usize> {
        std::iter::successors(Some(state), |&it| self.states[it].parent).collect()
    }

    pub(super) fn path(&self, state: usize) -> Vec<&str> {
        self.lineage(state).into_iter().rev().map(|it| self.states[it].name.as_str()).collect()
    }
}

/// A cycle machine's one top state, and otherwise the machine itself.
fn root_of(chart: &Chart) -> VertexId {
    let top = chart[VertexId::ROOT].children.iter().copied();
    let top: Vec<_> = top.filter(|&it| kind_of(chart, it).is_some()).collect();
    match top[..] {
        [only] if chart.stepping() == Stepping::Cycles => only,
        _ => VertexId::ROOT,
    }
}

/// `None` for what templates know as `INIT_STATE` or `EXIT_STATE`.
fn kind_of(chart: &Chart, id: VertexId) -> Option<&'static str> {
    Some(match chart[id].kind {
        VertexKind::Initial => return None,
        VertexKind::Final if chart.stepping() == Stepping::Cycles => return None,
        VertexKind::Final => "final",
        VertexKind::State => "state",
        VertexKind::Parallel => "parallel",
        VertexKind::Junction => "choice",
        VertexKind::History { deep: false } => "history",
        VertexKind::History { deep: true } => "deep_history",
    })
}

impl Builder<'_> {
    fn add_state(&mut self, id: VertexId) {
        let Subject { document, chart, title, .. } = self.subject;
        let Some(kind) = kind_of(chart, id) else { return };
        let label = if id == VertexId::ROOT { *title } else { chart[id].name.as_str() };
        let parent = chart[id].parent.and_then(|it| self.places.get(&it).copied());
        let mut state = State { label: label.to_owned(), kind, parent, ..State::default() };
        let body = chart[id].node.map_or("", |node| document[node].body.as_str());
        for line in label::parse_body(body, document.settings().notation) {
            match line {
                BodyLine::Behaviour(behaviour) => {
                    for trigger in &behaviour.triggers {
                        if let label::Trigger::Phase(phase) = *trigger {
                            state.actions.extend(self.reader.state_actions(&behaviour, phase));
                        }
                    }
                    self.behaviours.insert(fold_space(behaviour.text), behaviour);
                }
                BodyLine::Description(text) => {
                    let shown = text.strip_prefix("named ").map(|it| it.trim_matches(['"', '\'']));
                    state.display_name = state.display_name.take().or(shown.map(str::to_owned));
                }
                BodyLine::Broken(..) => {}
            }
        }
        let place = self.machine.states.len();
        if let Some(parent) = parent {
            self.machine.states[parent].children.push(place);
        }
        self.places.insert(id, place);
        self.machine.states.push(state);
    }

    /// Names differ in the whole machine, but in a cycle machine only among siblings.
    fn name_states(&mut self) {
        let states = &mut self.machine.states;
        let groups: Vec<Vec<usize>> = match self.subject.chart.stepping() {
            Stepping::Events => vec![(1..states.len()).chain([0]).collect()],
            Stepping::Cycles => {
                states.iter().map(|it| it.children.clone()).chain([vec![0]]).collect()
            }
        };
        for group in groups {
            let written = group.iter().map(|&it| states[it].label.as_str());
            let written: Vec<_> =
                written.map(|it| if it.is_empty() { "region" } else { it }).collect();
            for (place, name) in group.iter().zip(names::distinct(&written)) {
                states[*place].name = name;
            }
        }
    }

    /// The name of a cycle machine's event starts with the path of the state that it belongs to.
    fn add_events(&mut self, written: &[&str], identifiers: &[String]) {
        let machine = &mut self.machine;
        let mut by_path = HashMap::new();
        if self.subject.chart.stepping() == Stepping::Cycles {
            let root = &machine.states[0];
            let has_namesake = root.children.iter().any(|&it| machine.states[it].name == root.name);
            let path = |it| (machine.path(it)[usize::from(!has_namesake)..].join("."), it);
            by_path.extend((0..machine.states.len()).map(path));
        }
        for (label, identifier) in written.iter().zip(identifiers) {
            let owned = label
                .rsplit_once('.')
                .and_then(|(state, name)| Some((*by_path.get(state)?, names::identifier(name))));
            let (owner, name) = owned.unwrap_or((0, identifier.clone()));
            let state_path = machine.path(owner);
            let path = [&state_path[..], &[name.as_str()]].concat();
            let event = context! { name, label, state_path, path_name => path.join("."), path };
            self.events.push(event.clone());
            machine.states[owner].events.push((name, event));
        }
    }

    /// A child that is marked as the first has no arrow from the start, so it is given one.
    fn add_start(&mut self, id: VertexId) {
        let first = self.subject.chart[id].initial.and_then(|it| self.places.get(&it).copied());
        let Some(first) = first else { return };
        let fields = context! {
            event => (), guard => (), after => (), effects => Vec::<Value>::new(), label => "",
            is_else => false, waits_for_completion => false,
        };
        let parent = self.places.get(&id).copied();
        self.push(Transition {
            parent,
            source: None,
            targets: vec![first],
            is_internal: false,
            fields,
        });
    }

    fn add_transition(&mut self, transition: &chart::Transition) {
        let chart = &self.subject.chart;
        let behaviour = self.behaviours.get(&transition.text);
        // The copies of a forced transition have its label, and none of its actions.
        let acting = behaviour.filter(|_| !transition.effects.is_empty());
        let effects = acting.map(|it| self.reader.operations(&it.actions)).unwrap_or_default();
        let (event, after) = match transition.trigger {
            Trigger::Event(event) => (Some(&self.events[event.index()]), None),
            Trigger::Timer(timer) => (None, Some(chart[timer].milliseconds)),
            Trigger::Automatic => (None, None),
        };
        let fields = context! {
            event, after, effects,
            guard => behaviour.and_then(|it| self.reader.guard(it)),
            label => transition.text,
            is_else => transition.guard.is_else,
            waits_for_completion => transition.guard.parts.iter().any(|it| it.0.is_empty()),
        };
        let place = |id: &VertexId| self.places.get(id).copied();
        self.push(Transition {
            parent: place(&chart[transition.source].parent.unwrap_or(VertexId::ROOT)),
            source: place(&transition.source),
            targets: transition.targets.iter().filter_map(place).collect(),
            is_internal: transition.is_internal(),
            fields,
        });
    }

    fn push(&mut self, transition: Transition) {
        let Machine { states, transitions, .. } = &mut self.machine;
        let place = transitions.len();
        transition.parent.iter().for_each(|&it| states[it].inside.push(place));
        transition.source.iter().for_each(|&it| states[it].leaving.push(place));
        transition.targets.iter().for_each(|&it| states[it].arriving.push(place));
        transitions.push(transition);
    }

    fn fields(&self) -> Value {
        let Subject { document, chart, title, package } = self.subject;
        let define = |variable: &harelkit_model::Variable| {
            let zero = Term::Literal(expression::Value::zero(variable.kind));
            let init =
                Value::from_object(self.reader.expression(&variable.initial).unwrap_or(zero));
            let fields = [
                ("name", variable.name.as_str().into()),
                ("type", Value::from_serialize(variable.kind)),
                ("init", init),
                ("name_ast_node", self.reader.name_method(&variable.name)),
            ];
            (variable.name.clone(), Value::from_iter(fields))
        };
        let hook = |(_, hook): (_, &chart::Hook)| {
            let parameter = |kind| Option::map_or(kind, Value::from("text"), Value::from_serialize);
            context! {
                name => self.reader.hook_identifier(&hook.name),
                label => hook.name,
                is_condition => hook.role == HookRole::Condition,
                parameters => hook.parameters.iter().copied().map(parameter).collect::<Vec<Value>>(),
            }
        };
        context! {
            name => names::identifier(title),
            label => title,
            package,
            stepping => chart.stepping(),
            properties => document.settings().properties,
            defines => document.settings().variables.iter().map(define).collect::<Value>(),
            events => self.events,
            hooks => chart.hooks().map(hook).collect::<Vec<_>>(),
        }
    }
}
