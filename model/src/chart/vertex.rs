//! States and pseudostates.

use super::{EventId, StateEffects, Statement, TimerId, TransitionId, VertexId};
use crate::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VertexKind {
    /// A state or region, of whose children at most one is active.
    State,
    /// Its children are its regions, but for any history among them.
    Parallel,
    Final,
    /// The machine waits here while none of its transitions can be taken.
    Initial,
    /// A choice, fork, join, entry point or exit point: entered like a state, and left again by
    /// an automatic transition.
    Junction,
    /// Never active. Its transitions are the default for when nothing is remembered.
    History {
        deep: bool,
    },
}

impl VertexKind {
    pub fn is_state(self) -> bool {
        matches!(self, Self::State | Self::Parallel | Self::Final)
    }

    pub fn is_history(self) -> bool {
        matches!(self, Self::History { .. })
    }
}

/// A decision that an event is to do nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Ignore,
    Forbid,
}

/// What a state does with an event for which no transition applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    Ignore,
    Forbid,
    /// Keeps it, to be offered again once the machine has moved.
    Defer,
}

impl Decision {
    pub const ALL: &[Self] = &[Self::Ignore, Self::Forbid, Self::Defer];

    /// The word that starts its line in a body.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Ignore => "ignore",
            Self::Forbid => "forbid",
            Self::Defer => "defer",
        }
    }
}

/// A deferred event counts as ignored.
impl From<Decision> for Refusal {
    fn from(decision: Decision) -> Self {
        if decision == Decision::Forbid { Self::Forbid } else { Self::Ignore }
    }
}

/// The further actions of a composite state in a cycle machine.
#[derive(Clone, Debug, Default)]
pub struct Aspects {
    /// `during before`: on the way in, just before the first child that is no pseudostate.
    pub before_entering: Vec<Statement>,
    /// `during after`: on reaching its final state.
    pub after_leaving: Vec<Statement>,
    /// `>> during before`: before the `during` actions of any resting state inside it.
    pub before_during: Vec<Statement>,
    /// `>> during after`: after those.
    pub after_during: Vec<Statement>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vertex {
    pub kind: VertexKind,
    /// On one line. Empty for the root and for unnamed regions.
    pub name: String,
    /// `None` for a vertex that the drawing only implies.
    pub node: Option<NodeId>,
    pub parent: Option<VertexId>,
    pub children: Vec<VertexId>,
    /// The last of its descendants, or itself.
    pub last: VertexId,
    /// The child that is entered when a transition ends at this state. Without one, the machine
    /// rests in the state itself.
    pub initial: Option<VertexId>,
    /// An initial vertex whose transitions all lead further in, so that they are taken as part of
    /// entering its parent. Other pseudostates are left in a step of their own.
    pub is_immediate: bool,
    pub entry: Vec<Statement>,
    pub exit: Vec<Statement>,
    pub during: Vec<Statement>,
    pub aspects: Aspects,
    /// Those that start here, in the order in which they are tried.
    pub transitions: Vec<TransitionId>,
    /// They apply when none of the vertex's own transitions does, and hide those of its ancestors.
    pub decisions: Vec<(EventId, Decision)>,
    /// So many of them come first and are its own. The others follow from `only here` lines.
    pub(crate) written_decisions: usize,
    /// The nearest refusal to each of the decisions.
    pub refusals: Vec<(EventId, Refusal)>,
    pub timers: Vec<TimerId>,
    #[doc(hidden)]
    pub effects: StateEffects,
    /// Of a [marked](crate::HistoryRule::Marked) history: the states that it can go back to.
    #[doc(hidden)]
    pub tracked: Vec<VertexId>,
    /// The histories that have this state among their [`tracked`](Self::tracked) ones.
    #[doc(hidden)]
    pub tracked_by: Vec<VertexId>,
}

impl Vertex {
    pub(super) fn new(kind: VertexKind, name: String, node: Option<NodeId>) -> Self {
        Self {
            kind,
            name,
            node,
            parent: None,
            children: Vec::new(),
            last: VertexId::ROOT,
            initial: None,
            is_immediate: false,
            entry: Vec::new(),
            exit: Vec::new(),
            during: Vec::new(),
            aspects: Aspects::default(),
            transitions: Vec::new(),
            refusals: Vec::new(),
            decisions: Vec::new(),
            written_decisions: 0,
            timers: Vec::new(),
            effects: StateEffects::default(),
            tracked: Vec::new(),
            tracked_by: Vec::new(),
        }
    }

    /// Each list of its own actions.
    pub fn actions(&self) -> [&Vec<Statement>; 7] {
        let Aspects { before_entering, after_leaving, before_during, after_during } = &self.aspects;
        [
            &self.entry,
            &self.exit,
            &self.during,
            before_entering,
            after_leaving,
            before_during,
            after_during,
        ]
    }

    pub fn refusal(&self, event: EventId) -> Option<Refusal> {
        self.decision(event).map(Refusal::from)
    }

    pub fn decision(&self, event: EventId) -> Option<Decision> {
        self.decisions.iter().find(|it| it.0 == event).map(|it| it.1)
    }
}
