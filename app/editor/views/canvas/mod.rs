//! The drawing, and what the pointer does to it.
//!
//! A frame reads input first and paints after, so what is painted is never a frame behind.

mod arrow_handles;
mod badges;
mod click;
mod completion;
mod completion_popup;
mod fault;
mod generated;
mod gesture;
mod grip;
mod keyboard;
mod minimap;
mod overlay;
mod overview;
mod paint;
mod rename_offer;
mod screen_reader;
mod scrolling;
mod simulation;
mod spotlight;
mod typing;

use egui::{CursorIcon, Key, PointerButton, Response, Role, Sense, Ui};
use harelkit_model::{NodeId, NodeKind};

use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::{DrawnText, OpenDocument};
use gesture::{Gesture, Pointer};
use grip::Grip;
pub(crate) use keyboard::{can_be_target, current_node, current_source};
use minimap::Minimap;
pub(crate) use screen_reader::name_elements;
use typing::Typing;

/// What a click on the canvas does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tool {
    #[default]
    Select,
    /// Puts down one node, and gives way to [`Select`](Self::Select).
    Place(NodeKind),
}

/// What is going on on the canvas. Whatever outlasts a gesture belongs to the [`OpenDocument`].
#[derive(Default)]
pub(crate) struct Canvas {
    pub(crate) tool: Tool,
    gesture: Option<Gesture>,
    typing: Option<Typing>,
    minimap: Minimap,
    pub(crate) hides_minimap: bool,
    /// Where the context menu was opened, while it is open.
    pub(crate) menu_point: Option<kurbo::Point>,
    /// Where a transition that is being drawn by keyboard starts.
    source: Option<NodeId>,
    /// Where the last click was, if it only selected: the first half of a double click.
    selecting_click: Option<egui::Pos2>,
    /// The active states that the view has last gone to.
    followed: Vec<NodeId>,
    /// The state under the pointer, once all that is not joined to it is dimmed.
    dimmed_for: Option<NodeId>,
    /// On egui's clock.
    zooms_until: f64,
}

impl Canvas {
    pub(crate) fn is_dragging(&self) -> bool {
        self.gesture.is_some()
    }

    pub(crate) fn is_typing(&self) -> bool {
        self.typing.is_some()
    }

    pub(crate) fn type_into(&mut self, open: &mut OpenDocument, field: DrawnText) {
        open.reveal(field.element());
        self.typing = Some(Typing::new(open, field));
    }

    /// Asks, over a field that mentions it, for the name that a symbol is to have everywhere.
    pub(crate) fn type_new_name(
        &mut self,
        open: &mut OpenDocument,
        field: DrawnText,
        symbol: harelkit_model::rename::Symbol,
        old: String,
    ) {
        open.reveal(field.element());
        self.typing = Some(Typing::new(open, field).renaming(symbol, old));
    }

    /// Keeps what has been typed, and takes back a drag that has not ended.
    pub(crate) fn settle(&mut self, open: &mut OpenDocument) {
        if let Some(typing) = self.typing.take() {
            typing.accept(open);
        }
        if self.gesture.take().is_some() {
            open.abort();
        }
    }

    /// What the pointer or the keyboard can do now, for the status bar.
    pub(crate) fn hint(&self, open: &OpenDocument) -> &'static str {
        let is_folded = |node: NodeId| open.document()[node].folded.is_some();
        match (&self.typing, &self.gesture, self.tool) {
            (Some(typing), _, _) => typing.hint(),
            (_, Some(gesture), _) => gesture.hint(),
            (_, _, Tool::Place(NodeKind::EntryPoint | NodeKind::ExitPoint)) => {
                "Click the border of a state. Escape cancels."
            }
            (_, _, Tool::Place(NodeKind::Region)) => "Click the state to divide. Escape cancels.",
            (_, _, Tool::Place(NodeKind::State)) => {
                "Click, or drag out a box. Enter puts it beside the selection, Shift+Enter inside."
            }
            (_, _, Tool::Place(_)) => {
                "Click to place it. Enter puts it beside the selection, Shift+Enter inside."
            }
            _ if self.marked_source(open).is_some() => {
                "Type the target's name, or select it with Alt+arrows, and press Enter. Escape cancels."
            }
            _ if open.selection.only_node().is_some_and(is_folded) => {
                "Double-click to enter this group, or click the mark in its corner to unfold it."
            }
            _ if open
                .selection
                .arrows()
                .next()
                .is_some_and(|it| arrow_handles::leaves_view(open, it)) =>
            {
                "This arrow leaves the group. Press Page Up to reshape it."
            }
            _ if open.selection.only().and(open.selection.arrows().next()).is_some() => {
                "Drag the line, an end or the label. Right-click for its shape and order."
            }
            _ if open.simulation().is_some() => {
                "Click an arrow to take it; Shift+click selects it. Edits replay the run."
            }
            (_, _, Tool::Select) => {
                "Double-click to add or edit. Drag from a state's handle for a transition."
            }
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, open: &mut OpenDocument) -> Response {
        let (area, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(Role::Canvas, true, "Canvas"));
        let theme = Theme::of(ui);
        open.palette = theme.palette;
        open.camera.set_viewport(area);

        if self.gesture.is_none() && self.typing.is_none() {
            simulation::follow(open, &mut self.followed);
        }
        self.read_escape(ui, open);
        scrolling::note_zooming(ui, &mut open.camera, &mut self.zooms_until);
        scrolling::read(ui, &response, &mut open.camera);
        self.read_pointer(ui, &response, open);

        let painter = ui.painter_at(area);
        paint::drawing(&painter, &open.scene(), open);
        simulation::paint(&painter, open, theme);
        overlay::group_names(&painter, open, theme);
        overlay::empty_drawing(&painter, open, theme);
        let pointer = response.hover_pos().map(|at| Pointer::new(&open.camera, at));
        let is_idle = self.gesture.is_none() && self.typing.is_none() && self.tool == Tool::Select;
        let pointing =
            pointer.filter(|_| is_idle && self.source.is_none() && open.simulation().is_none());
        spotlight::show(ui, &painter, open, pointing, &mut self.dimmed_for);
        if self.typing.is_none() {
            generated::show(ui, &painter, open, theme);
            badges::show(ui, &painter, open, theme);
        }
        if self.typing.is_none() {
            overlay::selection(&painter, open, theme);
            arrow_handles::paint(&painter, open, theme);
            rename_offer::show(ui, open);
        }
        match (&self.gesture, pointer, self.tool) {
            (Some(gesture), _, _) => gesture.paint(&painter, open, theme),
            (None, Some(pointer), Tool::Place(kind)) => {
                gesture::Place::new(kind, pointer).paint(&painter, open, theme);
            }
            (None, Some(pointer), Tool::Select) if self.typing.is_none() => {
                overlay::hover(&painter, open, pointer, theme);
            }
            _ => {}
        }
        self.paint_marked_source(&painter, open, theme);
        if !self.hides_minimap {
            minimap::show(ui, &self.minimap, open, theme);
        }
        self.typing = self.typing.take().and_then(|typing| typing.show(ui, open));
        response
    }

    /// Escape undoes one thing at a time, the most recent first.
    fn read_escape(&mut self, ui: &Ui, open: &mut OpenDocument) {
        let is_for_another = self.typing.is_some()
            || egui::Popup::is_any_open(ui)
            || ui.memory(|memory| memory.top_modal_layer().is_some());
        if is_for_another || !ui.input(|input| input.key_pressed(Key::Escape)) {
            return;
        }
        if self.gesture.is_some() || self.tool != Tool::Select || self.source.take().is_some() {
            self.settle(open);
            self.tool = Tool::Select;
        } else {
            open.selection.clear();
        }
    }

    fn read_pointer(&mut self, ui: &Ui, response: &Response, open: &mut OpenDocument) {
        let (latest, origin, modifiers, has_space) = ui.input(|input| {
            let pointer = &input.pointer;
            let has_space = input.key_down(Key::Space);
            (pointer.interact_pos(), pointer.press_origin(), input.modifiers, has_space)
        });
        let adds = modifiers.shift;
        if let Some(origin) = origin.filter(|_| response.drag_started()) {
            self.settle(open);
            let origin = Pointer { modifiers, ..Pointer::new(&open.camera, origin) };
            let only_pans = has_space || !response.drag_started_by(PointerButton::Primary);
            self.gesture = Some(match only_pans {
                true => Gesture::pan(origin),
                false => Gesture::start(open, self.tool, Grip::at(open, origin), origin, adds),
            });
        }
        let carries = self.gesture.as_ref().is_some_and(|it| !matches!(it, Gesture::Pan(_)));
        if let Some((origin, latest)) = origin.zip(latest).filter(|_| carries) {
            scrolling::at_edge(ui, &mut open.camera, origin, latest);
        }
        let pointer = latest.map(|at| Pointer { modifiers, ..Pointer::new(&open.camera, at) });
        if let (Some(gesture), Some(pointer)) = (&mut self.gesture, pointer) {
            gesture.follow(open, pointer);
            ui.set_cursor_icon(gesture.cursor());
        }
        if let Some(gesture) = self.gesture.take_if(|_| !response.dragged()) {
            self.finish(open, gesture);
        } else if let Some(pointer) = pointer {
            self.read_click(response, open, pointer, adds);
        }
        if has_space && response.hovered() && self.typing.is_none() && self.gesture.is_none() {
            ui.set_cursor_icon(CursorIcon::Grab);
        }
    }

    fn finish(&mut self, open: &mut OpenDocument, gesture: Gesture) {
        if !matches!(gesture, Gesture::Pan(_)) {
            self.tool = Tool::Select;
        }
        self.selecting_click = None;
        self.typing = gesture.finish(open);
    }
}
