//! What a document says about its exports.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::is_default;

/// Ties a hook to the user's code. Text becomes code only through a binding.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Binding {
    /// The hook's name, without any arguments.
    pub hook: String,
    /// What the hook is called in every language. Empty derives that from its name.
    #[serde(skip_serializing_if = "is_default")]
    pub identifier: String,
    /// By the name of a target: a statement or an expression that stands in place of the hook.
    #[serde(skip_serializing_if = "is_default")]
    pub code: BTreeMap<String, String>,
}

/// Binds, in one language, every hook without a binding of its own to its text, and gives that code
/// what it needs around it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct HostCode {
    /// Lines for the top of the file that holds the labels' code.
    #[serde(skip_serializing_if = "is_default")]
    pub prelude: String,
    /// In C: lines for the top of the header.
    #[serde(skip_serializing_if = "is_default")]
    pub header: String,
    /// What the machine's class derives from, as the language writes it after the class's name.
    #[serde(skip_serializing_if = "is_default")]
    pub base: String,
    /// Further members of the machine's class.
    #[serde(skip_serializing_if = "is_default")]
    pub members: String,
    /// The declarations inside the machine's member `vars`.
    #[serde(skip_serializing_if = "is_default")]
    pub variables: String,
    /// The code that stands in place of each of these identifiers.
    #[serde(skip_serializing_if = "is_default")]
    pub expansions: BTreeMap<String, String>,
    /// The code for any other variable, in which `$name` stands for its identifier.
    #[serde(skip_serializing_if = "is_default")]
    pub other_variables: String,
    /// Likewise, for any other function.
    #[serde(skip_serializing_if = "is_default")]
    pub other_functions: String,
}

/// What generated code calls states and events, by their names. Others get an identifier that is
/// derived from the name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Identifiers {
    #[serde(skip_serializing_if = "is_default")]
    pub states: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "is_default")]
    pub events: BTreeMap<String, String>,
}

/// The choices for generated code.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct CodeOptions {
    /// Of the files, the type and the prefix. Empty takes the machine's.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The package, namespace or module; in C the prefix. Empty takes the document's, if it has one.
    #[serde(skip_serializing_if = "is_default")]
    pub package: String,
    /// Lines for the top of the file, such as the imports that bound code needs.
    #[serde(skip_serializing_if = "is_default")]
    pub prelude: String,
    /// Adds a hook that is told of each transition.
    #[serde(skip_serializing_if = "is_default")]
    pub listener: bool,
    /// Adds a wrapper that several threads can use.
    #[serde(skip_serializing_if = "is_default")]
    pub thread_safe: bool,
    /// Leaves out what only hooks use: their queue, event data, and the previous and next state.
    #[serde(skip_serializing_if = "is_default")]
    pub no_queue: bool,
    /// How many events can wait, instead of 16. C, C++ and Rust also get an inbox for interrupts. C
    /// and C++ leave out event data and the previous and next state, unless `event_data` is set.
    #[serde(skip_serializing_if = "is_default")]
    pub queue: Option<std::num::NonZeroU8>,
    /// Keeps what `queue` would leave out.
    #[serde(skip_serializing_if = "is_default")]
    pub event_data: bool,
    /// Adds a driver, which runs timers from a clock. A machine with activities has one in any case.
    #[serde(skip_serializing_if = "is_default")]
    pub driver: bool,
    /// Adds functions that store the machine by names, and load it into a later version.
    #[serde(skip_serializing_if = "is_default")]
    pub store: bool,
    /// Also writes, once, the hooks to fill in and a main loop.
    #[serde(skip_serializing_if = "is_default")]
    pub stub: bool,
    /// The event that the stub's main loop sends on SIGINT.
    #[serde(skip_serializing_if = "is_default")]
    pub sigint: String,
}

impl CodeOptions {
    pub(super) fn fits_format_1(&self) -> bool {
        self.queue.is_none() && !(self.event_data || self.driver || self.store)
    }

    /// Returns this value with some fields changed. Use it instead of a struct literal, since a
    /// later release may add fields.
    #[must_use]
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }
}

/// An export that is done again with one click, or by `harelkit export FILE`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct SavedExport {
    /// The name of a target. Empty if there is a template.
    #[serde(skip_serializing_if = "is_default")]
    pub target: String,
    /// A folder of the user's own templates, from the document's folder.
    #[serde(skip_serializing_if = "is_default")]
    pub template: String,
    /// The file or folder to write, from the document's folder.
    pub path: String,
    /// In a drawing that holds several.
    #[serde(skip_serializing_if = "is_default")]
    pub machine: String,
    #[serde(skip_serializing_if = "is_default")]
    pub options: CodeOptions,
}
