//! What the pointer is doing between press and release, with a file for each gesture.
//!
//! A gesture edits the document as it goes, inside the history's open gesture. Finishing commits
//! that as one undo step, and Escape aborts it, so a gesture needs no undo code of its own.

mod arrow;
mod band;
mod connect;
mod movement;
mod pan;
mod place;
mod resize;
mod snap;
mod split;

use egui::{CursorIcon, Modifiers, Painter, Pos2};
use harelkit_diagram::Hit;
use kurbo::{Point, Vec2};

use super::grip::Grip;
use super::{Tool, Typing};
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::{Camera, OpenDocument};
use arrow::ArrowDrag;
use band::Band;
use connect::Connect;
use movement::Movement;
use pan::Pan;
pub(super) use place::{Place, unused_name};
pub(super) use resize::Edges;
use resize::Resize;

/// Nodes are put down, moved and resized in steps of this many units, so that they line up.
const STEP: f64 = 10.0;

fn in_steps(distance: Vec2) -> Vec2 {
    (distance / STEP).round() * STEP
}

/// One position, on the screen and in the drawing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pointer {
    pub(super) screen: Pos2,
    pub(super) point: Point,
    pub(super) modifiers: Modifiers,
}

impl Pointer {
    pub(super) fn new(camera: &Camera, screen: Pos2) -> Self {
        Self { screen, point: camera.unproject(screen), modifiers: Modifiers::NONE }
    }
}

pub(super) enum Gesture {
    Pan(Pan),
    Band(Band),
    Move(Movement),
    Resize(Resize),
    Connect(Connect),
    Arrow(Box<ArrowDrag>),
    Place(Place),
}

impl Gesture {
    pub(super) fn pan(origin: Pointer) -> Self {
        Self::Pan(Pan::start(origin))
    }

    /// `adds` is whether what is gripped joins the selection instead of replacing it.
    pub(super) fn start(
        open: &mut OpenDocument,
        tool: Tool,
        grip: Grip,
        origin: Pointer,
        adds: bool,
    ) -> Self {
        match (tool, grip) {
            (Tool::Place(kind), _) => Self::Place(Place::new(kind, origin)),
            (_, Grip::Handle(source)) => Self::Connect(Connect::start(open, source, origin)),
            (_, Grip::Border(node, edges)) => {
                Self::Resize(Resize::start(open, node, edges, origin))
            }
            (_, Grip::Element(Hit::Node(node))) if Band::starts_in(open, node, origin) => {
                Self::Band(Band::start(origin, adds))
            }
            (_, Grip::Element(Hit::Node(node)) | Grip::FoldMark(node)) => {
                Self::Move(Movement::start(open, node, origin, adds))
            }
            (_, Grip::Arrow(arrow, part)) => {
                Self::on_arrow(ArrowDrag::of_part(open, arrow, part, origin), origin)
            }
            (_, Grip::Element(hit)) => Self::on_arrow(ArrowDrag::of_hit(open, hit, origin), origin),
            (_, Grip::Nothing) => Self::Band(Band::start(origin, adds)),
        }
    }

    fn on_arrow(drag: Option<ArrowDrag>, origin: Pointer) -> Self {
        drag.map_or_else(|| Self::Pan(Pan::start(origin)), |it| Self::Arrow(Box::new(it)))
    }

    pub(super) fn follow(&mut self, open: &mut OpenDocument, pointer: Pointer) {
        match self {
            Self::Pan(it) => it.follow(open, pointer),
            Self::Band(it) => it.follow(pointer),
            Self::Move(it) => it.follow(open, pointer),
            Self::Resize(it) => it.follow(open, pointer),
            Self::Arrow(it) => it.follow(open, pointer),
            Self::Connect(it) => it.follow(open, pointer),
            Self::Place(it) => it.follow(pointer),
        }
    }

    /// Commits, or hands the open gesture on to the typing that completes it.
    pub(super) fn finish(self, open: &mut OpenDocument) -> Option<Typing> {
        match self {
            Self::Pan(_) => {}
            Self::Band(it) => it.finish(open),
            Self::Move(it) => return it.finish(open),
            Self::Resize(it) => it.finish(open),
            Self::Arrow(it) => it.finish(open),
            Self::Connect(it) => return it.finish(open),
            Self::Place(it) => return it.finish(open),
        }
        None
    }

    pub(super) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        match self {
            Self::Pan(_) => {}
            Self::Band(it) => it.paint(painter, open, theme),
            Self::Resize(it) => it.paint(painter, open, theme),
            Self::Move(it) => it.paint(painter, open, theme),
            Self::Arrow(it) => it.paint(painter, open, theme),
            Self::Connect(it) => it.paint(painter, open, theme),
            Self::Place(it) => it.paint(painter, open, theme),
        }
    }

    pub(super) fn cursor(&self) -> CursorIcon {
        match self {
            Self::Pan(_) | Self::Move(_) => CursorIcon::Grabbing,
            Self::Band(_) => CursorIcon::Default,
            Self::Resize(it) => it.edges.cursor(),
            Self::Arrow(_) => CursorIcon::Move,
            Self::Connect(_) | Self::Place(_) => CursorIcon::Crosshair,
        }
    }

    pub(super) fn hint(&self) -> &'static str {
        match self {
            Self::Pan(_) => "Scrolling pans too, and with Ctrl it zooms.",
            Self::Band(_) => "Shift adds to the selection. To pan, scroll or hold Space.",
            Self::Move(_) => "Drop on a state to nest in it. Ctrl stops snapping. Escape cancels.",
            Self::Arrow(it) => it.hint(),
            Self::Connect(_) => "Drop on a state, or on free space for a new one. Escape cancels.",
            Self::Resize(_) | Self::Place(_) => "Escape cancels.",
        }
    }
}
