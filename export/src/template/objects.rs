//! The attributes and methods by which Jinja templates reach the [`Machine`].

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use harelkit_model::label::Phase;
use minijinja::value::{DynObject, Object, ObjectRepr};
use minijinja::{Error, ErrorKind, Value};

use super::actions::stage_of;
use super::functions::named_arguments;
use super::machine::Machine;

pub(super) const INIT_STATE: &str = "INIT_STATE";
pub(super) const EXIT_STATE: &str = "EXIT_STATE";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Model,
    State(usize),
    Transition(usize),
}

struct View {
    machine: Arc<Machine>,
    part: Part,
}

/// Which of a state's actions are asked for, and in what form.
#[derive(Default)]
struct Selection {
    is_abstract: Option<bool>,
    aspect: Option<String>,
    with_ids: bool,
}

pub(super) fn model(machine: Machine) -> Value {
    Value::from_object(View { machine: Arc::new(machine), part: Part::Model })
}

/// The phases in the list of actions that has this name.
fn phases(list: &str) -> Option<&'static [Phase]> {
    Some(match list {
        "on_enters" => &[Phase::Entry],
        "on_exits" => &[Phase::Exit],
        "on_durings" => &[Phase::During, Phase::BeforeEntering, Phase::AfterLeaving],
        "on_during_aspects" => &[Phase::BeforeDuring, Phase::AfterDuring],
        _ => return None,
    })
}

impl View {
    fn view(&self, part: Part) -> Value {
        Value::from_object(Self { machine: Arc::clone(&self.machine), part })
    }

    fn state(&self, place: usize) -> Value {
        self.view(Part::State(place))
    }

    fn transitions(&self, places: impl IntoIterator<Item = usize>) -> Value {
        places.into_iter().map(|it| self.view(Part::Transition(it))).collect()
    }

    fn is_pseudo(&self, place: usize) -> bool {
        matches!(self.machine.states[place].kind, "choice" | "history" | "deep_history")
    }

    fn of_model(&self, key: &str) -> Option<Value> {
        match key {
            "root_state" => Some(self.state(0)),
            "transitions" => Some(self.transitions(0..self.machine.transitions.len())),
            _ => self.machine.fields.get_attr(key).ok(),
        }
    }

    fn of_state(&self, place: usize, key: &str) -> Option<Value> {
        let Machine { states, transitions, .. } = &*self.machine;
        let state = &states[place];
        let children = state.children.iter().map(|&it| (states[it].name.as_str(), it));
        Some(match key {
            "name" => state.name.as_str().into(),
            "label" => state.label.as_str().into(),
            "extra_name" => {
                let written = Some(&state.label).filter(|it| **it != state.name && !it.is_empty());
                state.display_name.as_ref().or(written).cloned().into()
            }
            "kind" => state.kind.into(),
            "path" => self.machine.path(place).into_iter().collect(),
            "parent" => state.parent.map(|it| self.state(it)).into(),
            "substates" => children.map(|(name, it)| (name, self.state(it))).collect(),
            "substate_name_to_id" => children.enumerate().map(|(id, it)| (it.0, id)).collect(),
            "events" => state.events.iter().cloned().collect(),
            "is_root_state" => state.parent.is_none().into(),
            "is_leaf_state" => state.children.is_empty().into(),
            "is_pseudo" => self.is_pseudo(place).into(),
            "is_stoppable" => (state.children.is_empty() && !self.is_pseudo(place)).into(),
            "transitions" => self.transitions(state.inside.iter().copied()),
            "transitions_from" => self.transitions(state.leaving.iter().copied()),
            "transitions_to" => self.transitions(state.arriving.iter().copied()),
            "init_transitions" | "transitions_entering_children" => self.transitions(
                state.inside.iter().copied().filter(|&it| transitions[it].source.is_none()),
            ),
            _ => {
                let (list, is_abstract) = match key.split_once("abstract_") {
                    Some((start @ ("" | "non_"), list)) => (list, Some(start.is_empty())),
                    _ => (key, None),
                };
                let selection = Selection { is_abstract, ..Selection::default() };
                self.actions(place, phases(list)?, &selection, false).into()
            }
        })
    }

    fn of_transition(&self, place: usize, key: &str) -> Option<Value> {
        let transition = &self.machine.transitions[place];
        let name = |it: usize| self.machine.states[it].name.as_str();
        let target = transition.targets.first().copied();
        Some(match key {
            "from_state" => transition.source.map_or(INIT_STATE, name).into(),
            "to_state" if transition.is_internal => ().into(),
            "to_state" => target.map_or(EXIT_STATE, name).into(),
            "parent" => transition.parent.map(|it| self.state(it)).into(),
            "source" => transition.source.map(|it| self.state(it)).into(),
            "target" => target.map(|it| self.state(it)).into(),
            "targets" => transition.targets.iter().map(|&it| self.state(it)).collect(),
            "is_internal" => transition.is_internal.into(),
            _ => transition.fields.get_attr(key).ok()?,
        })
    }

    /// Each is the action, after its id and its state where those are wanted.
    fn actions(
        &self,
        place: usize,
        phases: &[Phase],
        selection: &Selection,
        with_state: bool,
    ) -> Vec<Value> {
        let all = self.machine.states[place].actions.iter().filter(|it| phases.contains(&it.phase));
        let wanted = all.zip(1_usize..).filter(|(action, _)| {
            selection.is_abstract.is_none_or(|it| it == action.is_hook)
                && selection.aspect.as_deref().is_none_or(|it| stage_of(action.phase).1 == Some(it))
        });
        let rows = wanted.map(|(action, id)| {
            let before =
                [selection.with_ids.then(|| id.into()), with_state.then(|| self.state(place))];
            let mut row: Vec<Value> = before.into_iter().flatten().collect();
            if row.is_empty() {
                return action.value.clone();
            }
            row.push(action.value.clone());
            row.into()
        });
        rows.collect()
    }

    /// All that runs in one cycle of resting in a state, in order.
    fn cycle(&self, place: usize, mut selection: Selection) -> Value {
        let around = if self.is_pseudo(place) { Vec::new() } else { self.machine.lineage(place) };
        let before = around.iter().rev().map(|&it| (it, "on_during_aspects", Some("before")));
        let after = around.iter().map(|&it| (it, "on_during_aspects", Some("after")));
        let steps = before.chain([(place, "on_durings", None)]).chain(after);
        let actions = steps.flat_map(|(state, list, aspect)| {
            selection.aspect = aspect.map(str::to_owned);
            self.actions(state, phases(list).unwrap_or_default(), &selection, true)
        });
        actions.collect()
    }

    fn walk(&self, place: usize) -> Value {
        let states = &self.machine.states;
        let last = std::iter::successors(Some(place), |&it| states[it].children.last().copied());
        (place..=last.last().unwrap_or(place)).map(|it| self.state(it)).collect()
    }
}

impl Selection {
    fn new(arguments: &[Value], has_aspect: bool) -> Result<Self, Error> {
        let [is_abstract, aspect, with_ids] = if has_aspect {
            named_arguments(["is_abstract", "aspect", "with_ids"], arguments)?
        } else {
            let [is_abstract, with_ids] = named_arguments(["is_abstract", "with_ids"], arguments)?;
            [is_abstract, None, with_ids]
        };
        Ok(Self {
            is_abstract: is_abstract.map(|it| it.is_true()),
            aspect: aspect.map(|it| it.to_string()),
            with_ids: with_ids.is_some_and(|it| it.is_true()),
        })
    }
}

impl fmt::Debug for View {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.part {
            Part::Model => formatter.write_str(&self.machine.states[0].name),
            Part::State(place) => formatter.write_str(&self.machine.path(place).join(".")),
            Part::Transition(place) => {
                let end = |key| self.of_transition(place, key).unwrap_or_default();
                write!(formatter, "{} -> {}", end("from_state"), end("to_state"))
            }
        }
    }
}

impl Object for View {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }

    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        match self.part {
            Part::Model => self.of_model(key.as_str()?),
            Part::State(place) => self.of_state(place, key.as_str()?),
            Part::Transition(place) => self.of_transition(place, key.as_str()?),
        }
        .filter(|value| !value.is_undefined())
    }

    fn call_method(
        self: &Arc<Self>,
        _: &minijinja::State<'_, '_>,
        method: &str,
        arguments: &[Value],
    ) -> Result<Value, Error> {
        match (self.part, method, method.strip_prefix("list_").and_then(phases)) {
            (Part::Model, "walk_states", _) => Ok(self.walk(0)),
            (Part::State(place), "walk_states", _) => Ok(self.walk(place)),
            (
                Part::State(place),
                "list_on_during_aspect_recursively" | "iter_on_during_aspect_recursively",
                _,
            ) => Ok(self.cycle(place, Selection::new(arguments, false)?)),
            (Part::State(place), _, Some(phases)) => {
                let selection = Selection::new(arguments, phases.len() > 1)?;
                Ok(self.actions(place, phases, &selection, false).into())
            }
            _ => Err(ErrorKind::UnknownMethod.into()),
        }
    }

    fn custom_cmp(self: &Arc<Self>, other: &DynObject) -> Option<Ordering> {
        Some(self.part.cmp(&other.downcast_ref::<Self>()?.part))
    }
}
