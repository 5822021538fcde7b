//! The data that Harelkit stores in a custom property, where the drawing alone would be imported
//! differently.
//!
//! A property is stored on the element that it describes and refers to no other, so it survives
//! yEd's renumbering of ids. A value that the drawing also shows is stored as a [`Correction`],
//! which is ignored once that part of the drawing has been edited.

use harelkit_diagram::Track;
use harelkit_model::remainder::{SettingsRemainder, encode};
use harelkit_model::{
    Arrow, ArrowKind, ArrowStyle, Caption, LabelPlace, Node, NodeKind, NodeStyle, Route, TextPlace,
};
use kurbo::{Point, Rect};
use serde::{Deserialize, Serialize};

/// The `attr.name` of the property.
pub const PROPERTY: &str = "harelkit";

/// How far coordinates may differ by having been written as text.
const ROUNDING: f64 = 0.02;
/// How far the places of a label may differ and still be the same to the eye.
const LABEL_TOLERANCE: f64 = 1.0;

/// A value that the drawing can only approximate. It applies until that part of the drawing
/// changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Correction<T> {
    drawn: u32,
    is: T,
}

/// FNV-1a, which unlike the standard hasher is the same in every build.
fn fingerprint(drawn: &(impl Serialize + PartialEq)) -> u32 {
    let text = encode(&Some(drawn)).unwrap_or_default();
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

fn is_written_alike<T: Serialize + PartialEq>(one: &T, other: &T) -> bool {
    one == other || fingerprint(one) == fingerprint(other)
}

fn correct<T>(
    is_right: bool,
    drawn: &(impl Serialize + PartialEq),
    is: T,
) -> Option<Correction<T>> {
    (!is_right).then(|| Correction { drawn: fingerprint(drawn), is })
}

fn corrected<T: Clone>(
    by: &Option<Correction<T>>,
    drawn: &(impl Serialize + PartialEq),
) -> Option<T> {
    by.as_ref().filter(|it| it.drawn == fingerprint(drawn)).map(|it| it.is.clone())
}

/// The property of the outermost graph.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct GraphProperty {
    pub dialect: Option<String>,
    pub settings: Option<SettingsRemainder>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct NodeProperty {
    /// With a kind, nothing about the node is guessed.
    pub kind: Option<NodeKind>,
    pub(super) starts: Option<bool>,
    silenced: Option<Vec<String>>,
    /// How many lines of the labels are the name.
    name_lines: Option<usize>,
    name: Option<Correction<String>>,
    body: Option<Correction<String>>,
    boxes: Option<Correction<(Rect, Option<Rect>)>>,
    style: Option<Correction<NodeStyle>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ArrowProperty {
    /// With a kind, nothing about the arrow is guessed.
    pub kind: Option<ArrowKind>,
    /// Its turn among the arrows of its source, where that is not its place in the file.
    pub turn: Option<usize>,
    silenced: Option<Vec<String>>,
    label: Option<Correction<String>>,
    route: Option<Correction<Route>>,
    places: Option<Correction<(Option<LabelPlace>, Vec<Caption>)>>,
    style: Option<Correction<ArrowStyle>>,
}

fn divide(node: &Node, name_lines: usize) -> (String, String) {
    let lines: Vec<&str> = node.name.lines().chain(node.body.lines()).collect();
    let (name, body) = lines.split_at(name_lines.min(lines.len()));
    (name.join("\n"), body.join("\n"))
}

/// yEd measures labels anew whenever it saves, so their places are no sign of an edit.
fn paint(style: &NodeStyle) -> NodeStyle {
    NodeStyle { name_place: None, body_place: None, ..style.clone() }
}

fn is_near(one: Point, other: Point) -> bool {
    one.distance(other) <= ROUNDING
}

fn is_same_box(one: Rect, other: Rect) -> bool {
    is_near(one.origin(), other.origin())
        && is_near((one.x1, one.y1).into(), (other.x1, other.y1).into())
}

fn both<T>(one: Option<T>, other: Option<T>, are_alike: impl Fn(T, T) -> bool) -> bool {
    match (one, other) {
        (Some(one), Some(other)) => are_alike(one, other),
        (one, other) => one.is_none() && other.is_none(),
    }
}

fn is_same_style(one: &NodeStyle, other: &NodeStyle) -> bool {
    let is_same = |one: TextPlace, other: TextPlace| {
        (one.anchor - other.anchor).length() <= ROUNDING
            && (one.offset - other.offset).length() <= LABEL_TOLERANCE
    };
    is_written_alike(&paint(one), &paint(other))
        && both(one.name_place, other.name_place, is_same)
        && both(one.body_place, other.body_place, is_same)
}

fn is_same_route(one: &Route, other: &Route) -> bool {
    let points = |route: &Route| {
        [&route.bends[..], &[route.source_offset.to_point(), route.target_offset.to_point()]]
            .concat()
    };
    (one.shape, one.bends.len()) == (other.shape, other.bends.len())
        && points(one).into_iter().zip(points(other)).all(|(one, other)| is_near(one, other))
}

impl NodeProperty {
    /// What turns the node as it is read into the one that is meant.
    pub fn between(read: &Node, meant: &Node) -> Self {
        let lines = meant.name.lines().count();
        let is_meant = |(name, body): (String, String)| name == meant.name && body == meant.body;
        let name_lines =
            (read.name != meant.name && is_meant(divide(read, lines))).then_some(lines);
        let is_divided = name_lines.is_some();
        let has_boxes =
            is_same_box(read.bounds, meant.bounds) && both(read.folded, meant.folded, is_same_box);
        Self {
            kind: (read.kind != meant.kind).then_some(meant.kind),
            starts: (read.starts != meant.starts).then_some(meant.starts),
            silenced: (read.silenced != meant.silenced).then(|| meant.silenced.clone()),
            name_lines,
            name: correct(is_divided || read.name == meant.name, &read.name, meant.name.clone()),
            body: correct(is_divided || read.body == meant.body, &read.body, meant.body.clone()),
            boxes: correct(has_boxes, &(read.bounds, read.folded), (meant.bounds, meant.folded)),
            style: correct(
                is_same_style(&read.style, &meant.style),
                &paint(&read.style),
                meant.style.clone(),
            ),
        }
    }

    /// Also says what the node stands for, although that would be read rightly without it.
    #[must_use]
    pub fn settled(self, meant: &Node) -> Self {
        Self {
            kind: Some(meant.kind),
            starts: self.starts.or(meant.starts.then_some(true)),
            ..self
        }
    }

    pub fn apply(&self, node: &mut Node) {
        node.kind = self.kind.unwrap_or(node.kind);
        node.starts = self.starts.unwrap_or(node.starts);
        node.silenced = self.silenced.clone().unwrap_or_default();
        if let Some(lines) = self.name_lines {
            (node.name, node.body) = divide(node, lines);
        }
        if let Some(name) = corrected(&self.name, &node.name) {
            node.name = name;
        }
        if let Some(body) = corrected(&self.body, &node.body) {
            node.body = body;
        }
        if let Some(boxes) = corrected(&self.boxes, &(node.bounds, node.folded)) {
            (node.bounds, node.folded) = boxes;
        }
        if let Some(style) = corrected(&self.style, &paint(&node.style)) {
            node.style = style;
        }
    }
}

impl ArrowProperty {
    /// What turns the arrow as it is read into the one that is meant, whose track this is.
    pub fn between(read: &Arrow, meant: &Arrow, track: &Track) -> Self {
        let is_same =
            |one, other| track.center_of(one).distance(track.center_of(other)) <= LABEL_TOLERANCE;
        let mut captions = read.captions.iter().zip(&meant.captions);
        let has_places = (meant.label.is_empty()
            || both(read.label_place, meant.label_place, is_same))
            && read.captions.len() == meant.captions.len()
            && captions
                .all(|(one, other)| one.text == other.text && is_same(one.place, other.place));
        let has_style = is_written_alike(&read.style, &meant.style);
        Self {
            kind: (read.kind != meant.kind).then_some(meant.kind),
            turn: None,
            silenced: (read.silenced != meant.silenced).then(|| meant.silenced.clone()),
            label: correct(read.label == meant.label, &read.label, meant.label.clone()),
            route: correct(
                is_same_route(&read.route, &meant.route),
                &read.route,
                meant.route.clone(),
            ),
            places: correct(
                has_places,
                &(read.label_place, &read.captions),
                (meant.label_place, meant.captions.clone()),
            ),
            style: correct(has_style, &read.style, meant.style.clone()),
        }
    }

    pub fn apply(&self, arrow: &mut Arrow) {
        arrow.kind = self.kind.unwrap_or(arrow.kind);
        arrow.silenced = self.silenced.clone().unwrap_or_default();
        if let Some(label) = corrected(&self.label, &arrow.label) {
            arrow.label = label;
        }
        if let Some(route) = corrected(&self.route, &arrow.route) {
            arrow.route = route;
        }
        if let Some(places) = corrected(&self.places, &(arrow.label_place, &arrow.captions)) {
            (arrow.label_place, arrow.captions) = places;
        }
        if let Some(style) = corrected(&self.style, &arrow.style) {
            arrow.style = style;
        }
    }
}
