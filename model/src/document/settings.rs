//! What a document declares besides its drawing.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Binding, HostCode, Identifiers, Notation, Rules, SavedExport, is_default};

/// The rule by which a machine moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stepping {
    /// One event at a time, each run to completion.
    #[default]
    Events,
    /// A set of events for each cycle, with look-ahead and rollback.
    Cycles,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Type {
    Int,
    Float,
    Bool,
}

/// A declared variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variable {
    pub name: String,
    #[serde(rename = "type")]
    pub kind: Type,
    /// An expression over the variables declared before it. Empty is zero or false.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub initial: String,
}

/// A value that means nothing to Harelkit, and is passed on to templates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number, text, `true`, `false`, a list or a table")]
pub enum Property {
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
    List(Vec<Property>),
    Table(BTreeMap<String, Property>),
}

/// The machine's own properties. A format that has no syntax for one keeps it in a comment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Settings {
    /// Empty takes the name of the file.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub notation: Notation,
    #[serde(skip_serializing_if = "is_default")]
    pub stepping: Stepping,
    #[serde(skip_serializing_if = "is_default")]
    pub rules: Rules,
    /// Names that stand for several triggers. A member is a trigger, another group, a name with
    /// `*` for any text, or a regular expression between slashes.
    #[serde(skip_serializing_if = "is_default")]
    pub event_groups: BTreeMap<String, Vec<String>>,
    /// Events that exist even while no label uses them. They come first in the matrix.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub events: Vec<String>,
    /// Leaves the `ignore`, `forbid` and `only here` lines out of the drawing.
    #[serde(skip_serializing_if = "is_default")]
    pub hide_decisions: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<Variable>,
    /// Codes of the checks that stay quiet about what is on no node or arrow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub silenced: Vec<String>,
    /// The package or namespace of generated code, unless an export has its own.
    #[serde(skip_serializing_if = "is_default")]
    pub package: String,
    /// Values for the user's templates.
    #[serde(skip_serializing_if = "is_default")]
    pub properties: BTreeMap<String, Property>,
    /// Binds every hook that has no binding of its own to its text, as code in every language.
    #[serde(skip_serializing_if = "is_default")]
    pub labels_are_code: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub bindings: Vec<Binding>,
    /// By the name of a target: in that language, labels are code with these surroundings.
    #[serde(skip_serializing_if = "is_default")]
    pub host_code: BTreeMap<String, HostCode>,
    #[serde(skip_serializing_if = "is_default")]
    pub identifiers: Identifiers,
    #[serde(skip_serializing_if = "is_default")]
    pub export_on_save: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub exports: Vec<SavedExport>,
}

impl Settings {
    /// The lowest version of the `.harel` format that has all of these.
    pub(crate) fn lowest_format(&self) -> i64 {
        let fits_format_1 = is_default(&self.rules)
            && self.event_groups.is_empty()
            && self.host_code.is_empty()
            && self.exports.iter().all(|it| it.options.fits_format_1())
            && !self.hide_decisions;
        if fits_format_1 { 1 } else { 2 }
    }

    /// Returns this value with some fields changed. Use it instead of a struct literal, since a
    /// later release may add fields.
    #[must_use]
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }
}
