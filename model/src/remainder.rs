//! The remainder: the data that another tool's format has no syntax for, which is stored in that
//! format's comments or attributes.
//!
//! An exporter starts with all of an element's data except its text, clears what it can express in
//! the format's own syntax, and writes the rest as one line of JSON. Names, labels, bodies, nesting
//! and the ends of arrows are never in the remainder, so editing the file's text always changes the
//! machine.

use kurbo::Rect;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::Settings;
use crate::document::is_default;
use crate::{Arrow, ArrowKind, ArrowStyle, Caption, LabelPlace, Node, NodeKind, NodeStyle, Route};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NodeRemainder {
    #[serde(skip_serializing_if = "is_default")]
    pub kind: Option<NodeKind>,
    #[serde(skip_serializing_if = "is_default")]
    pub starts: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub silenced: Vec<String>,
    /// Left, top, right and bottom, as are those of `folded`.
    #[serde(rename = "box", skip_serializing_if = "is_default")]
    pub bounds: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "is_default")]
    pub folded: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "is_default")]
    pub style: Option<NodeStyle>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ArrowRemainder {
    #[serde(skip_serializing_if = "is_default")]
    pub kind: Option<ArrowKind>,
    #[serde(skip_serializing_if = "is_default")]
    pub silenced: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub route: Option<Route>,
    #[serde(skip_serializing_if = "is_default")]
    pub label: Option<LabelPlace>,
    #[serde(skip_serializing_if = "is_default")]
    pub captions: Vec<Caption>,
    #[serde(skip_serializing_if = "is_default")]
    pub style: Option<ArrowStyle>,
}

fn unless_default<T: Clone + Default + PartialEq>(value: &T) -> Option<T> {
    (!is_default(value)).then(|| value.clone())
}

impl NodeRemainder {
    pub fn of(node: &Node) -> Self {
        let corners = |rect: Rect| [rect.x0, rect.y0, rect.x1, rect.y1];
        Self {
            kind: unless_default(&node.kind),
            starts: node.starts,
            silenced: node.silenced.clone(),
            bounds: node.is_placed().then(|| corners(node.bounds)),
            folded: node.folded.map(corners),
            style: unless_default(&node.style),
        }
    }

    /// Sets what it has, and leaves the rest as it was read.
    pub fn apply(self, node: &mut Node) {
        let rect = |[left, top, right, bottom]: [f64; 4]| Rect::new(left, top, right, bottom);
        node.kind = self.kind.unwrap_or(node.kind);
        node.starts |= self.starts;
        node.silenced.extend(self.silenced);
        node.bounds = self.bounds.map_or(node.bounds, rect);
        node.folded = self.folded.map(rect).or(node.folded);
        node.style = self.style.unwrap_or_else(|| node.style.clone());
    }
}

impl ArrowRemainder {
    pub fn of(arrow: &Arrow) -> Self {
        Self {
            kind: unless_default(&arrow.kind),
            silenced: arrow.silenced.clone(),
            route: unless_default(&arrow.route),
            label: arrow.label_place,
            captions: arrow.captions.clone(),
            style: unless_default(&arrow.style),
        }
    }

    /// Sets what it has, and leaves the rest as it was read.
    pub fn apply(self, arrow: &mut Arrow) {
        arrow.kind = self.kind.unwrap_or(arrow.kind);
        arrow.silenced.extend(self.silenced);
        arrow.route = self.route.unwrap_or_else(|| arrow.route.clone());
        arrow.label_place = self.label.or(arrow.label_place);
        arrow.captions.extend(self.captions);
        arrow.style = self.style.unwrap_or_else(|| arrow.style.clone());
    }
}

/// A remainder, or the [`Settings`], as one line. `None` if it says nothing.
pub fn encode<T: Serialize + Default + PartialEq>(remainder: &T) -> Option<String> {
    let mut value = serde_json::to_value(remainder).ok().filter(|_| !is_default(remainder))?;
    tidy(&mut value);
    Some(value.to_string())
}

/// The error says why the text is none that [`encode`] wrote.
pub fn decode<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_str(text).map_err(|error| error.to_string())
}

/// The settings that a dialect reads from the file's own text, such as StateSmith's `$CONFIG`.
const IMPLIED_KEYS: [&str; 3] = ["rules", "event-groups", "host-code"];

/// The settings without what the file's dialect implies, so that a later edit to the file's text
/// is not hidden by a stale copy.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SettingsRemainder(serde_json::Map<String, Json>);

impl SettingsRemainder {
    pub fn of(settings: &Settings, implied: &Settings) -> Self {
        let (mut fields, implied) = (fields_of(settings), fields_of(implied));
        for key in IMPLIED_KEYS {
            if fields.get(key) == implied.get(key) {
                fields.shift_remove(key);
            } else {
                fields.entry(key).or_insert_with(|| Json::Object(Default::default()));
            }
        }
        Self(fields)
    }

    /// The error says why these are no settings.
    pub fn settings(mut self, implied: &Settings) -> Result<Settings, String> {
        let implied = fields_of(implied).into_iter().filter(|it| IMPLIED_KEYS.contains(&&*it.0));
        for (key, value) in implied {
            self.0.entry(key).or_insert(value);
        }
        serde_json::from_value(Json::Object(self.0)).map_err(|error| error.to_string())
    }
}

pub fn fields_of(settings: &Settings) -> serde_json::Map<String, Json> {
    match serde_json::to_value(settings) {
        Ok(Json::Object(fields)) => fields,
        _ => Default::default(),
    }
}

/// Drops what is null, and digits that no drawing needs.
pub fn tidy(value: &mut Json) {
    match value {
        Json::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(tidy);
        }
        Json::Array(items) => items.iter_mut().for_each(tidy),
        Json::Number(number) if number.is_f64() => {
            let exact = number.as_f64().unwrap_or_default();
            // Fractions of a length are below 1, and need more digits than pixels do.
            let scale = if exact.abs() < 1.0 { 1e4 } else { 1e2 };
            let rounded = (exact * scale).round() / scale;
            *value = if rounded == rounded as i64 as f64 {
                (rounded as i64).into()
            } else {
                rounded.into()
            };
        }
        _ => {}
    }
}
