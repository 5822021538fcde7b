//! The rules of behaviour in which other tools differ. An importer turns on those that its file
//! needs, so that the chart knows no dialects.

use serde::{Deserialize, Serialize};

use super::is_default;

/// What a history node goes back to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum HistoryRule {
    /// The child that was active most recently.
    #[default]
    Latest,
    /// The child that was active when the history's state was last left.
    OnExit,
    /// The most recently entered of the children that an arrow points to. A shallow history
    /// continues into each child that holds a [`HISTORY_MARK`], and from there in the same way.
    Marked,
}

/// The text of the note that makes a [marked](HistoryRule::Marked) history continue into a state.
pub const HISTORY_MARK: &str = "$HC";

/// Every rule is off by default. They apply to machines that step by events.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Rules {
    /// A line of a state's body does not end the search for a transition: all of the state's
    /// behaviours for the event run, until one is an arrow. `consume_event` decides whether the
    /// state's ancestors are offered the event.
    #[serde(skip_serializing_if = "is_default")]
    pub all_behaviours: bool,
    /// `during` lines are behaviours for the tick, which goes to the innermost state first.
    #[serde(skip_serializing_if = "is_default")]
    pub during_as_event: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub history: HistoryRule,
    /// The action `send EVENT` queues an event behind all raised ones.
    #[serde(skip_serializing_if = "is_default")]
    pub send_queue: bool,
    /// Each `after` line of a body is a timer of its own, and timers that are due together fire
    /// in the order in which they were started.
    #[serde(skip_serializing_if = "is_default")]
    pub timers_in_order: bool,
    /// The machine's final state runs its exit actions as soon as it has been entered.
    #[serde(skip_serializing_if = "is_default")]
    pub exit_when_done: bool,
}

impl Rules {
    /// Returns this value with some fields changed. Use it instead of a struct literal, since a
    /// later release may add fields.
    #[must_use]
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }
}
