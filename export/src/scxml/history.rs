//! Keeps SCXML history states from recording choices and entry or exit points.
//!
//! These pseudostates are written as states, and SCXML records whatever is active when the state
//! that owns a history is exited. So where the machine can exit through such a pseudostate, the
//! real states and the histories are put in a wrapper state beside it. A deep history at an outer
//! level still records the pseudostate. When it is restored that way, it continues to a deep
//! history inside the wrapper. A flag variable distinguishes this from being reached by a
//! transition.

use std::collections::{HashMap, HashSet};

use harelkit_model::Chart;
use harelkit_model::chart::{Trigger, VertexId, VertexKind};

use super::Writer;
use super::names::Names;
use super::states::Start;

pub(super) struct Wrapper {
    pub(super) id: String,
    /// The added deep history, if there is one further out.
    last: Option<String>,
}

#[derive(Default)]
pub(super) struct Wrappers {
    pub(super) of_states: HashMap<VertexId, Wrapper>,
    /// The variable of each pseudostate that a deep history may restore, by its id.
    pub(super) flags: HashMap<String, String>,
}

pub(super) fn is_pseudostate(chart: &Chart, id: VertexId) -> bool {
    matches!(chart[id].kind, VertexKind::Junction | VertexKind::Initial)
}

/// Whether a pseudostate can be active when a state around it is left.
fn can_be_recorded(chart: &Chart, id: VertexId, owner: VertexId) -> bool {
    let automatic = |state| chart.candidates(state, Trigger::Automatic).map(|it| &chart[it]);
    let leaves = chart[id].transitions.iter().any(|&it| !chart.is_within(chart[it].domain, owner));
    let waits = !automatic(id).any(|it| it.guard.always_holds());
    leaves || waits || chart.lineage(id).any(|it| chart[it].kind == VertexKind::Parallel)
}

impl Wrappers {
    /// `unwritten` are the initial vertices that are no states in the file.
    pub(super) fn of(chart: &Chart, names: &mut Names, unwritten: &HashSet<VertexId>) -> Self {
        let mut owners: HashMap<VertexId, bool> = HashMap::new();
        for (_, vertex) in chart.vertices() {
            if let (VertexKind::History { deep }, Some(owner)) = (vertex.kind, vertex.parent) {
                *owners.entry(owner).or_default() |= deep;
            }
        }
        let mut wrappers = Self::default();
        let written =
            chart.vertices().filter(|it| is_pseudostate(chart, it.0) && !unwritten.contains(&it.0));
        for (id, vertex) in written.filter(|_| !owners.is_empty()) {
            let Some(parent) = vertex.parent else { continue };
            let deep_owner = chart.lineage(parent).skip(1).find(|it| owners.get(it) == Some(&true));
            let is_restored = vertex.kind == VertexKind::Junction
                && deep_owner.is_some_and(|it| can_be_recorded(chart, id, it));
            if !(is_restored || owners.contains_key(&parent) && can_be_recorded(chart, id, parent))
            {
                continue;
            }
            let mut claim =
                |word: &str| names.ids.claim(&format!("{}_{word}", names.vertices[parent.index()]));
            let wrapper = wrappers
                .of_states
                .entry(parent)
                .or_insert_with(|| Wrapper { id: claim("states"), last: None });
            if is_restored {
                wrapper.last.get_or_insert_with(|| claim("last"));
                let own = names.vertices[id.index()].clone();
                let flag =
                    names.variable_pool.claim(&format!("at_{}", own.replace(['.', '-'], "_")));
                wrappers.flags.insert(own, flag);
            }
        }
        wrappers
    }
}

impl Writer<'_> {
    /// Writes a history with its one transition, whose targets must lie inside any wrapper. A state
    /// there leads on to a start that is outside.
    pub(super) fn history(
        &mut self,
        owner: VertexId,
        attributes: &[(&str, &str)],
        drawn: Option<VertexId>,
        start: Start,
    ) {
        let is_target =
            |&it: &VertexId| is_pseudostate(self.chart, it) && self.id(it) == start.targets;
        let is_outside = self.wrappers.of_states.contains_key(&owner)
            && self.chart[owner].children.iter().any(is_target);
        let relay = is_outside.then(|| self.names.ids.claim(&format!("{}_first", self.id(owner))));
        let mark = self.open("history", attributes);
        drawn.into_iter().for_each(|id| self.place(id));
        self.transition(&[("target", relay.as_ref().unwrap_or(&start.targets))], &start.effects);
        self.close("history", mark);
        if let Some(relay) = relay {
            let mark = self.open("state", &[("id", &relay)]);
            self.transition(&[("target", &start.targets)], &[]);
            self.close("state", mark);
        }
    }

    /// Opens the wrapper in a state, and writes the deep history that it may need.
    pub(super) fn open_wrapper(&mut self, owner: VertexId) -> usize {
        let Wrapper { id, last, .. } = &self.wrappers.of_states[&owner];
        let (id, last) = (id.clone(), last.clone());
        let mark = self.open("state", &[("id", &id)]);
        if let Some(last) = last {
            self.history(owner, &[("id", &last), ("type", "deep")], None, self.default_of(owner));
        }
        mark
    }

    /// Sends a pseudostate that a deep history has restored on to the state before it.
    pub(super) fn redirect_restored(&mut self, id: VertexId) {
        let Some(flag) = self.wrappers.flags.get(&self.id(id)).cloned() else { return };
        let wrapper = self.chart[id].parent.and_then(|it| self.wrappers.of_states.get(&it));
        let last = wrapper.and_then(|it| it.last.clone()).unwrap_or_default();
        let mark = self.open("onexit", &[]);
        self.empty("assign", &[("location", &flag), ("expr", "false")]);
        self.close("onexit", mark);
        self.transition(&[("cond", &format!("!{flag}")), ("target", &last)], &[]);
    }
}
