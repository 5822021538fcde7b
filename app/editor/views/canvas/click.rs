//! Clicks and double clicks.

use egui::Response;
use harelkit_diagram::editing::nesting;
use harelkit_diagram::{Hit, NodeGeometry};
use harelkit_model::{Element, NodeId, NodeKind};
use kurbo::{Point, Size};

use super::arrow_handles::{self, Part};
use super::gesture::{Gesture, Place, Pointer};
use super::grip::{self, Grip};
use super::{Canvas, Tool, Typing};
use crate::editor::workspace::{DrawnText, OpenDocument};

/// How far apart the halves of a double click may be. egui looks at their timing alone.
const DOUBLE_CLICK_REACH: f32 = 6.0;
/// A state of this size has been made roomy on purpose, so a double click nests a state in it.
const ROOMY: Size = Size::new(150.0, 100.0);

impl Canvas {
    pub(super) fn read_click(
        &mut self,
        response: &Response,
        open: &mut OpenDocument,
        pointer: Pointer,
        adds: bool,
    ) {
        if response.secondary_clicked() {
            self.menu_point = Some(pointer.point);
            let element = grip::hit(open, pointer).map(Hit::element);
            if !element.is_some_and(|it| open.selection.contains(it)) {
                open.selection.set(element);
            }
        }
        if !response.clicked() {
            return;
        }
        self.settle(open);
        let first = self.selecting_click.take();
        let is_double = (response.double_clicked() || response.triple_clicked())
            && first.is_some_and(|at| at.distance(pointer.screen) <= DOUBLE_CLICK_REACH);
        match (self.tool, Grip::at(open, pointer)) {
            (Tool::Place(kind), _) => self.finish(open, Gesture::Place(Place::new(kind, pointer))),
            (_, Grip::FoldMark(node)) => {
                nesting::unfold(open, &[node]);
                open.commit("Unfold");
            }
            (_, Grip::Arrow(arrow, Part::Bend(index))) if is_double => {
                arrow_handles::remove_bend(open, arrow, index);
            }
            (_, Grip::Arrow(_, Part::Bend(_))) => self.selecting_click = Some(pointer.screen),
            _ if is_double && !adds => self.typing = double_click(open, pointer),
            _ => {
                match grip::hit(open, pointer).map(Hit::element) {
                    Some(element) if adds => open.selection.toggle(element),
                    None if adds => {}
                    Some(Element::Arrow(arrow))
                        if open.simulation_mut().is_some_and(|it| it.take_arrow(arrow)) => {}
                    element => open.selection.set(element),
                }
                self.selecting_click = Some(pointer.screen);
            }
        }
    }
}

/// Edits the text under the pointer, enters a folded group, or adds a state where there is room.
fn double_click(open: &mut OpenDocument, pointer: Pointer) -> Option<Typing> {
    let field = match grip::hit(open, pointer) {
        Some(Hit::Arrow(arrow) | Hit::Label(arrow)) => Some(DrawnText::Label(arrow)),
        Some(Hit::Node(node)) if open.document()[node].folded.is_some() => {
            open.enter(Some(node));
            return None;
        }
        Some(Hit::Node(node)) => field_at(open, node, open.scene().node(node)?, pointer.point),
        None => None,
    };
    match field {
        Some(field) => Some(Typing::new(open, field)),
        None => Place::new(NodeKind::State, pointer).finish(open),
    }
}

fn field_at(
    open: &OpenDocument,
    id: NodeId,
    shown: &NodeGeometry,
    point: Point,
) -> Option<DrawnText> {
    let node = &open.document()[id];
    if !node.body.is_empty() && shown.body.bounds.inflate(12.0, 4.0).contains(point) {
        return Some(DrawnText::Body(id));
    }
    let is_roomy = node.bounds.width() >= ROOMY.width && node.bounds.height() >= ROOMY.height;
    let has_room = node.kind.is_container()
        && (shown.is_open || is_roomy || node.kind == NodeKind::Region)
        && !grip::is_on_header(node, point)
        && !shown.name.bounds.inflate(12.0, 6.0).contains(point);
    (!has_room).then_some(DrawnText::Name(id))
}
