//! The nesting of the drawing, as a tree.

use std::collections::HashSet;

use egui::{FontId, Rect, Role, ScrollArea, Sense, Ui, Vec2, WidgetInfo, vec2};
use harelkit_model::{Document, NodeId};

use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, node_kinds};
use crate::editor::workspace::OpenDocument;
use crate::editor::workspace::cached::Cached;

const ROW_HEIGHT: f32 = 26.0;
const INDENT: f32 = 14.0;

/// Closing a branch here leaves the drawing as it is.
#[derive(Default)]
pub(crate) struct OutlineView {
    closed: HashSet<NodeId>,
    /// Grows whenever `closed` changes.
    revision: u64,
    rows: Cached<(u64, u64), Vec<Row>>,
    /// The selected node that was last scrolled to.
    followed: Option<NodeId>,
}

struct Row {
    node: NodeId,
    depth: usize,
    has_children: bool,
}

fn rows(document: &Document, closed: &HashSet<NodeId>) -> Vec<Row> {
    let tree = document.tree();
    let inside = |parent, depth| tree.children(parent).iter().rev().map(move |it| (it.id, depth));
    let (mut rows, mut pending) = (Vec::new(), inside(None, 0).collect::<Vec<_>>());
    while let Some((node, depth)) = pending.pop() {
        rows.push(Row { node, depth, has_children: !tree.children(Some(node)).is_empty() });
        if !closed.contains(&node) {
            pending.extend(inside(Some(node), depth + 1));
        }
    }
    rows
}

impl OutlineView {
    pub(crate) fn show(&mut self, ui: &mut Ui, open: &mut OpenDocument) {
        ui.spacing_mut().item_spacing.y = 0.0;
        widgets::panel_heading(ui, "Outline", |_| {});
        let newly_selected = self.follow_selection(open);
        let key = (open.behaviour_revision(), self.revision);
        let all = self.rows.get(key, || rows(open.document(), &self.closed));
        if all.is_empty() {
            return widgets::placeholder(ui, "No states yet.");
        }
        let wanted = newly_selected.and_then(|node| all.iter().position(|row| row.node == node));
        ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            ROW_HEIGHT,
            all.len(),
            |ui, shown| {
                if let Some(index) = wanted {
                    let down = vec2(0.0, (index as f32 - shown.start as f32) * ROW_HEIGHT);
                    let place =
                        Rect::from_min_size(ui.cursor().min + down, Vec2::splat(ROW_HEIGHT));
                    ui.scroll_to_rect(place, None);
                }
                all[shown].iter().for_each(|it| self.row(ui, open, it));
            },
        );
    }

    /// Opens the branches around a node that has just been selected, and returns it.
    fn follow_selection(&mut self, open: &OpenDocument) -> Option<NodeId> {
        let selected = open.selection.only_node();
        let before = std::mem::replace(&mut self.followed, selected);
        let node = selected.filter(|_| before != selected)?;
        for outer in open.document().ancestors(node).map(|it| it.id).collect::<Vec<_>>() {
            self.revision += u64::from(self.closed.remove(&outer));
        }
        Some(node)
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        open: &mut OpenDocument,
        &Row { node, depth, has_children }: &Row,
    ) {
        let theme = Theme::of(ui);
        let (title, kind) = (open.document()[node].title(), open.document()[node].kind);
        let is_selected = open.selection.contains(node);
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        let response = ui.interact(rect, ui.make_persistent_id(node), Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::TreeItem, true, is_selected, &title));
        let fill = if is_selected { theme.accent_wash } else { widgets::hover_fill(ui, &response) };
        ui.painter().rect_filled(rect.shrink2(vec2(6.0, 1.0)), theme::CORNER, fill);

        let indent = (depth as f32 * INDENT).min(rect.width() - 130.0);
        let start = rect.left_center() + vec2(18.0 + indent, 0.0);
        let color = if is_selected { theme.accent } else { theme.muted };
        node_kinds::icon_of(kind).paint(ui.painter(), start + vec2(17.0, 0.0), 13.0, color);
        let (font, width) = (FontId::proportional(theme::TEXT), rect.right() - start.x - 42.0);
        let text = widgets::one_line(ui.painter(), &title, font, theme.text, width);
        ui.painter().galley(start + vec2(30.0, -text.size().y / 2.0), text, theme.text);
        if has_children {
            let is_closed = self.closed.contains(&node);
            let (icon, verb) = if is_closed {
                (Icon::ChevronRight, "Expand")
            } else {
                (Icon::ChevronDown, "Collapse")
            };
            let area = Rect::from_center_size(start, vec2(18.0, ROW_HEIGHT));
            let toggle = ui.interact(area, response.id.with("toggle"), Sense::click());
            toggle
                .widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{verb} {title}")));
            icon.paint(ui.painter(), start, 12.0, theme.muted);
            if toggle.clicked() {
                if !self.closed.remove(&node) {
                    self.closed.insert(node);
                }
                self.revision += 1;
                ui.request_repaint();
            }
        }
        if response.clicked() {
            if ui.input(|input| input.modifiers.shift || input.modifiers.command) {
                open.selection.toggle(node.into());
            } else {
                open.reveal(node.into());
            }
        }
    }
}
