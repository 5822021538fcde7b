//! The grammars of labels, and the rules in which they differ.
//!
//! Other code tests for a rule by its name, rather than for the notation that has the rule.

use serde::{Deserialize, Serialize};

/// The grammar of a document's labels. Labels stay as their authors wrote them, so an importer
/// records here how they are to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Notation {
    /// Harelkit's own, which also takes the usual spellings of other tools.
    #[default]
    Standard,
    /// Everything is a name: there are no keywords, a line break is a space, and parentheses at
    /// the end of an action are a comment. Kingly writes so.
    Prose,
    /// Guards and actions are code in a C-like language, so only `!`, `&&`, `||` and `;` divide
    /// them. GraphWalker and Cyberiada write so.
    Code,
    /// [`Code`](Self::Code), where events ignore letter case, and `do` is the tick, for which a
    /// state's arrow without a trigger waits. StateSmith writes so.
    PolledCode,
}

#[doc(hidden)]
impl Notation {
    /// Guards and actions are code in a C-like language, with its comments and quotes.
    pub fn is_code(self) -> bool {
        matches!(self, Self::Code | Self::PolledCode)
    }

    /// The name of the tick, as a trigger and as an event.
    pub fn tick_name(self) -> &'static str {
        if self.is_polled() { "do" } else { "tick" }
    }

    /// `do`, in any letter case, is the tick.
    pub(crate) fn is_do(self, trigger: &str) -> bool {
        self.is_polled() && trigger.eq_ignore_ascii_case(self.tick_name())
    }

    /// A state's arrow without a trigger waits for the tick.
    pub fn waits_for_tick(self) -> bool {
        self.is_polled()
    }

    /// A tick that no state handles counts as ignored, and leaves no cell undefined.
    pub(crate) fn ignores_unhandled_ticks(self) -> bool {
        self.is_polled()
    }

    pub(crate) fn ignores_event_case(self) -> bool {
        self.is_polled()
    }

    /// What is equal for all spellings of one event.
    pub(crate) fn event_key(self, name: String) -> String {
        if self.ignores_event_case() { name.to_lowercase() } else { name }
    }

    /// `2.` before a behaviour gives its place in the order.
    pub fn has_order_numbers(self) -> bool {
        self.is_polled()
    }

    /// `via entry x` and `via exit x` after a behaviour name the points that it passes.
    pub(crate) fn has_via_clauses(self) -> bool {
        self.is_polled()
    }

    /// A line that has only triggers is a behaviour of its own.
    pub(crate) fn has_bare_triggers(self) -> bool {
        self.is_polled()
    }

    /// A line that starts with `$mod` is an instruction to another tool, and no behaviour.
    pub(crate) fn has_mod_lines(self) -> bool {
        self.is_polled()
    }

    /// An `if` that sets `consume_event` is the machine's, and not the host's code.
    pub(crate) fn reads_consume_event(self) -> bool {
        self.is_polled()
    }

    fn is_polled(self) -> bool {
        self == Self::PolledCode
    }
}
