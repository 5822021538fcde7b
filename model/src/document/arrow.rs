//! Arrows, as drawn.

use kurbo::{Point, Vec2};
use serde::{Deserialize, Serialize};

use super::{ArrowId, ArrowStyle, NodeId, is_default};

/// What taking an [`Arrow`] does to the states at its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ArrowKind {
    /// Leaves its source and enters its target, even if one contains the other.
    #[default]
    External,
    /// Between a state and its descendant, without leaving the outer one.
    Local,
    /// A line without behaviour.
    Link,
}

/// How a [`Route`] uses its bends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RouteShape {
    /// Straight pieces from bend to bend.
    #[default]
    Straight,
    /// Straight pieces with rounded corners.
    Smooth,
    /// A curve through the bends.
    Spline,
    /// An elliptic arc whose apex is the one bend. Without one, it bows a little.
    Arc,
    /// Quadratic curves, with the bends as control points.
    Quadratic,
    /// Cubic curves, with the bends as control points.
    Cubic,
    /// Horizontal and vertical pieces. Without bends, it finds its own way around states.
    RightAngled,
}

/// The way an arrow takes. It aims at a point in each end node and stops at the outline.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Route {
    #[serde(skip_serializing_if = "is_default")]
    pub shape: RouteShape,
    /// In absolute coordinates.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bends: Vec<Point>,
    /// From the centre of the source, or of the folded state that hides it.
    #[serde(skip_serializing_if = "is_default")]
    pub source_offset: Vec2,
    /// From the centre of the target, or of the folded state that hides it.
    #[serde(skip_serializing_if = "is_default")]
    pub target_offset: Vec2,
}

/// Where a label stands, in terms that follow its arrow when that moves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LabelPlace {
    /// A fraction of the visible length of the route, from 0 at the source to 1.
    pub along: f64,
    /// From that point to the centre of the label.
    pub offset: Vec2,
}

/// Further text on an arrow, without behaviour.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Caption {
    pub text: String,
    pub place: LabelPlace,
}

/// A line between two nodes. Its label may hold several transitions.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    pub id: ArrowId,
    pub kind: ArrowKind,
    pub source: NodeId,
    pub target: NodeId,
    /// `trigger [guard] / action`, as written.
    pub label: String,
    pub route: Route,
    /// `None` leaves the choice to whoever draws it.
    pub label_place: Option<LabelPlace>,
    pub captions: Vec<Caption>,
    pub style: ArrowStyle,
    /// Codes of the checks that stay quiet about this arrow.
    pub silenced: Vec<String>,
}

impl Arrow {
    /// A straight, unstyled, external arrow.
    pub fn new(id: ArrowId, source: NodeId, target: NodeId, label: impl Into<String>) -> Self {
        Self {
            id,
            kind: ArrowKind::External,
            source,
            target,
            label: label.into(),
            route: Route::default(),
            label_place: None,
            captions: Vec::new(),
            style: ArrowStyle::default(),
            silenced: Vec::new(),
        }
    }

    /// Whether the two differ at most in place and looks.
    pub fn behaves_like(&self, other: &Self) -> bool {
        (self.kind, self.source, self.target) == (other.kind, other.source, other.target)
            && (&self.label, &self.silenced) == (&other.label, &other.silenced)
    }
}
