//! Transitions, each with one trigger.

use super::{Effect, EventId, Statement, TimerId, VertexId};
use crate::Element;
use crate::expression::{Expression, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trigger {
    /// Taken as soon as its guard holds.
    Automatic,
    Event(EventId),
    Timer(TimerId),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Guard {
    /// All must hold. Each has its text as written, on one line; that is empty for the wait for
    /// a final state or for the other sources of a join.
    pub parts: Vec<(String, Expression)>,
    /// Written `[else]`, and so tried last.
    pub is_else: bool,
}

impl Guard {
    pub fn always_holds(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Expression> {
        self.parts.iter().map(|(_, condition)| condition)
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transition {
    pub source: VertexId,
    /// None for an internal transition; several, all concurrent, after a fork.
    pub targets: Vec<VertexId>,
    /// The innermost state that stays active. Everything active inside it is left. A target is
    /// inside it, or for a local transition to an ancestor is the domain itself.
    pub domain: VertexId,
    pub trigger: Trigger,
    pub guard: Guard,
    pub actions: Vec<Statement>,
    /// The arrow that carries it, or for an internal transition the state.
    pub element: Element,
    /// Its part of the label, on one line.
    pub text: String,
    /// The part of that after the `/`.
    pub action_text: String,
    #[doc(hidden)]
    pub effects: Vec<Effect>,
    /// Set for an internal transition after which the state's further ones are still tried. Once
    /// its actions have run, it tells whether the event is kept from the state's ancestors.
    #[doc(hidden)]
    pub consumes: Option<Expression>,
}

impl Transition {
    pub fn is_internal(&self) -> bool {
        self.targets.is_empty()
    }

    /// Whether the ancestors of its source may still be offered the event after it.
    #[doc(hidden)]
    pub fn may_pass_event_on(&self) -> bool {
        self.consumes.as_ref().is_some_and(|it| *it != Expression::Literal(Value::Bool(true)))
    }
}

impl super::Chart {
    /// What a transition does, without its trigger: `[guard] → Target / actions`.
    pub fn effect(&self, id: super::TransitionId) -> String {
        let transition = &self[id];
        let written =
            transition.guard.parts.iter().map(|it| it.0.as_str()).filter(|it| !it.is_empty());
        let guard = if transition.guard.is_else {
            "else".to_owned()
        } else {
            written.collect::<Vec<_>>().join(", ")
        };
        let targets: Vec<String> =
            transition.targets.iter().map(|&it| self.target_name(it)).collect();
        let parts = [
            ("[", guard, "]"),
            ("→ ", targets.join(", "), ""),
            ("/ ", transition.action_text.clone(), ""),
        ];
        let parts = parts
            .iter()
            .filter(|it| !it.1.is_empty())
            .map(|(before, text, after)| format!("{before}{text}{after}"));
        Some(parts.collect::<Vec<_>>().join(" "))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| "stays".to_owned())
    }

    /// The name of a vertex, or of a history that of its state: `Playing[H]`.
    pub fn target_name(&self, id: VertexId) -> String {
        let around = || self.shown_as(id).map_or("", |state| &self[state].name);
        match self[id].kind {
            super::VertexKind::History { deep } => {
                format!("{}[H{}]", around(), if deep { "*" } else { "" })
            }
            _ if self[id].name.is_empty() => around().to_owned(),
            _ => self[id].name.clone(),
        }
    }
}
