//! What a document means: one machine, resolved and indexed. It is derived, never edited, and
//! can be built from any document, however wrong.

mod build;
mod data;
mod effect;
mod history;
mod symbols;
mod transition;
mod vertex;

use std::collections::HashMap;
use std::ops::Index;

pub use data::{Activity, Constant, DataType, Enum, Signature};
#[doc(hidden)]
pub use effect::{Effect, StateEffects};
pub use symbols::{Argument, Call, Hook, HookRole, Statement, Timer, Timing, Variable};
pub use transition::{Guard, Transition, Trigger};
pub use vertex::{Aspects, Decision, Refusal, Vertex, VertexKind};

use crate::expression::Expression;
use crate::{Diagnostic, Document, NodeId, Rules, Stepping, label};

macro_rules! indices {
    ($($name:ident indexes $field:ident of $item:ty;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$name> for Chart {
            type Output = $item;

            fn index(&self, id: $name) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl Chart {
            pub fn $field(&self) -> impl ExactSizeIterator<Item = ($name, &$item)> + DoubleEndedIterator + Clone {
                self.$field.iter().enumerate().map(|(index, item)| ($name::new(index), item))
            }
        }
    )*};
}

indices! {
    VertexId indexes vertices of Vertex;
    TransitionId indexes transitions of Transition;
    EventId indexes events of String;
    HookId indexes hooks of Hook;
    VariableId indexes variables of Variable;
    TimerId indexes timers of Timer;
    EnumId indexes enums of Enum;
    HostTypeId indexes host_types of String;
    ConstantId indexes constants of Constant;
}

impl VertexId {
    /// The machine itself, which is always active.
    pub const ROOT: Self = Self(0);
}

/// One machine. Its vertices are numbered in document order, each before its descendants.
#[derive(Clone, Debug)]
pub struct Chart {
    name: String,
    stepping: Stepping,
    rules: Rules,
    vertices: Vec<Vertex>,
    transitions: Vec<Transition>,
    events: Vec<String>,
    hooks: Vec<Hook>,
    variables: Vec<Variable>,
    /// In the order in which they fire when due together.
    timers: Vec<Timer>,
    /// One for each timer.
    timings: Vec<Timing>,
    activities: Vec<Activity>,
    has_declarations: bool,
    enums: Vec<Enum>,
    host_types: Vec<String>,
    constants: Vec<Constant>,
    /// One for each variable.
    variable_types: Vec<DataType>,
    /// Only of the events that have any.
    parameters: HashMap<EventId, Vec<VariableId>>,
    /// The parameters that the arrows from a junction can use.
    parameters_after: HashMap<VertexId, Vec<VariableId>>,
    /// The indices of the variables that hold parameters.
    parameter_ids: std::ops::Range<usize>,
    tick: Option<EventId>,
    by_node: HashMap<NodeId, VertexId>,
    by_event_key: HashMap<String, EventId>,
    /// For an event in an `only here` line, the first state with such a line.
    scopes: HashMap<EventId, VertexId>,
    notation: crate::Notation,
    diagnostics: Vec<Diagnostic>,
}

impl Chart {
    /// The machine in one of the document's [`machines`](Document::machines); `None` is the first.
    pub fn new(document: &Document, machine: Option<NodeId>) -> Self {
        build::chart(document, machine)
    }

    #[doc(hidden)]
    pub fn activities(&self) -> &[Activity] {
        &self.activities
    }

    /// Empty if the document gives it none.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn stepping(&self) -> Stepping {
        self.stepping
    }

    /// All off in a cycle machine.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// What had to be guessed or left out to make a machine of the drawing.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The event before which `during` actions run, if anything waits for it.
    pub fn tick(&self) -> Option<EventId> {
        self.tick
    }

    pub fn vertex_of(&self, node: NodeId) -> Option<VertexId> {
        self.by_node.get(&node).copied()
    }

    pub fn event_named(&self, name: &str) -> Option<EventId> {
        let find = |name: String| self.by_event_key.get(&self.event_key(name)).copied();
        // Events of a cycle machine may be named by a path that starts with its top state.
        let below_top = || {
            let (top, rest) =
                name.trim().split_once('.').filter(|_| self.stepping == Stepping::Cycles)?;
            self[VertexId::ROOT]
                .children
                .iter()
                .any(|&it| self[it].name == top)
                .then(|| find(rest.to_owned()))?
        };
        find(crate::fold_space(name)).or_else(|| find(label::name_of(name))).or_else(below_top)
    }

    fn event_key(&self, name: String) -> String {
        self.notation.event_key(name)
    }

    /// The vertex, then its parent, and so on up to the root.
    pub fn lineage(&self, id: VertexId) -> impl Iterator<Item = VertexId> + Clone {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    /// The vertex and all that it contains.
    pub fn subtree(
        &self,
        id: VertexId,
    ) -> impl DoubleEndedIterator<Item = VertexId> + Clone + use<> {
        (id.0..=self[id].last.0).map(VertexId)
    }

    /// Whether `inner` is `outer` or lies inside it.
    pub fn is_within(&self, inner: VertexId, outer: VertexId) -> bool {
        (outer..=self[outer].last).contains(&inner)
    }

    /// The innermost vertex that is or contains both.
    pub fn common_ancestor(&self, one: VertexId, other: VertexId) -> VertexId {
        self.lineage(one).find(|&above| self.is_within(other, above)).unwrap_or(VertexId::ROOT)
    }

    /// Whether the two lie in different regions of one parallel state.
    pub fn are_concurrent(&self, one: VertexId, other: VertexId) -> bool {
        let above = self.common_ancestor(one, other);
        self[above].kind == VertexKind::Parallel && above != one && above != other
    }

    /// The names from the top down to the vertex, joined by `/`. Unnamed regions are left out.
    pub fn path(&self, id: VertexId) -> String {
        let names = self.lineage(id).map(|id| self[id].name.as_str());
        let mut names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
        names.reverse();
        names.join("/")
    }

    /// Whether a vertex's path is `tail` or ends with it.
    pub fn path_ends_with(&self, id: VertexId, tail: &str) -> bool {
        let path = self.path(id);
        path.strip_suffix(tail).is_some_and(|start| start.is_empty() || start.ends_with('/'))
    }

    /// The state that the user sees as active while the machine rests in a vertex: for a
    /// pseudostate or an unnamed region, the named state around it.
    pub fn shown_as(&self, id: VertexId) -> Option<VertexId> {
        self.lineage(id).find(|&id| self[id].kind.is_state() && !self[id].name.is_empty())
    }

    /// The node whose body speaks for a state: its own, or for one that a join implies, that of
    /// the named state around it.
    pub fn node_for(&self, id: VertexId) -> Option<NodeId> {
        let named = self.lineage(id).filter(|&it| it == id || !self[it].name.is_empty());
        named.chain(self.lineage(id)).find_map(|it| self[it].node)
    }

    /// The test of whether a state has reached its final state, or each of its regions has.
    /// `None` if it contains no final state.
    pub fn completion(&self, id: VertexId) -> Option<Expression> {
        let children = self[id].children.iter().copied();
        if self[id].kind == VertexKind::Parallel {
            let regions: Vec<_> = children.map(|region| self.completion(region)).collect();
            let never = Expression::Literal(crate::expression::Value::Bool(false));
            let has_final = regions.iter().any(Option::is_some);
            return has_final.then(|| {
                regions.into_iter().collect::<Option<_>>().map_or(never, Expression::all)
            });
        }
        let mut ends: Vec<_> = children
            .filter_map(|child| match self[child].kind {
                VertexKind::Final => Some(Expression::In(child)),
                // The machine's own regions.
                VertexKind::Parallel if self[child].node.is_none() => self.completion(child),
                _ => None,
            })
            .collect();
        if ends.len() > 1 { Some(Expression::Any(ends)) } else { ends.pop() }
    }

    /// Whether a final state runs its exit actions right after its entry actions.
    #[doc(hidden)]
    pub fn exits_when_done(&self, id: VertexId) -> bool {
        self.rules.exit_when_done
            && self[id].kind == VertexKind::Final
            && self[id].parent == Some(VertexId::ROOT)
    }

    /// Whether no later transition of its state is tried once its guard holds. A cycle machine goes
    /// on to the next if one leads to no resting state.
    pub(crate) fn is_binding(&self, id: TransitionId) -> bool {
        let rests =
            |&it: &VertexId| self[it].kind == VertexKind::State && self[it].initial.is_none();
        self[id].consumes.is_none()
            && (self.stepping != Stepping::Cycles || self[id].targets.iter().all(rests))
    }

    /// The state whose `only here` line is the reason why another one ignores an event.
    #[doc(hidden)]
    pub fn scope_behind(&self, state: VertexId, event: EventId) -> Option<VertexId> {
        let implied = &self[state].decisions[self[state].written_decisions..];
        self.scopes.get(&event).copied().filter(|_| implied.iter().any(|it| it.0 == event))
    }

    /// Whether any state has a `defer` line.
    pub fn defers(&self) -> bool {
        self.vertices.iter().flat_map(|it| &it.decisions).any(|it| it.1 == Decision::Defer)
    }

    /// The event of each of a vertex's own transitions and decisions.
    pub fn events_at(&self, id: VertexId) -> impl Iterator<Item = EventId> {
        let triggers = self[id].transitions.iter().filter_map(|&it| match self[it].trigger {
            Trigger::Event(event) => Some(event),
            _ => None,
        });
        triggers.chain(self[id].decisions.iter().map(|it| it.0))
    }

    /// The transitions of one vertex for one trigger, in the order in which they are tried.
    pub fn candidates(
        &self,
        id: VertexId,
        trigger: Trigger,
    ) -> impl Iterator<Item = TransitionId> + Clone {
        self[id].transitions.iter().copied().filter(move |&it| self[it].trigger == trigger)
    }
}
