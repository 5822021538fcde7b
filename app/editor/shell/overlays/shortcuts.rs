//! The help sheet that lists the keyboard shortcuts from the command table, and the pointer
//! gestures.

use egui::{Align, Frame, Label, Layout, RichText, ScrollArea, Ui};

use crate::editor::shell::command;
use crate::editor::views::matrix;
use crate::editor::widgets::{self, theme};

const COLUMN_WIDTH: f32 = 290.0;

const GESTURES: &[(&str, &str)] = &[
    ("Add a state", "Double-click"),
    ("Draw a group", "S, then drag"),
    ("Edit a text", "Double-click it"),
    ("Add a transition", "Drag a state's handle"),
    ("Nest a state", "Drop it on another"),
    ("Resize", "Drag the border"),
    ("Bend or reconnect", "Drag an arrow, or its end"),
    ("Remove a bend", "Double-click it"),
    ("Move a label", "Drag it"),
    ("Move a copy", "Alt+drag"),
    ("Move without snapping", "Ctrl+drag"),
    ("Select several", "Drag from free space"),
    ("Extend the selection", "Shift+click"),
    ("Enter a folded group", "Double-click it"),
    ("Pan", "Scroll, Space+drag"),
    ("Go far", "Click the minimap"),
    ("Zoom", "Ctrl+scroll, pinch"),
    ("More commands", "Right-click"),
    ("Cancel a gesture", "Escape"),
];

/// The group, the action and its keys.
type Line = (&'static str, &'static str, String);

fn lines(ui: &Ui) -> Vec<Line> {
    let gestures = GESTURES.iter().map(|it| ("Pointer", it.0, it.1.to_owned()));
    let keys = command::all().filter_map(|(group, command)| {
        let keys = widgets::keys(ui, command.shortcuts.first()?);
        Some((group, command.title.trim_end_matches('…'), keys))
    });
    let mut lines: Vec<Line> = gestures
        .chain(keys)
        .chain(matrix::keys(ui).map(|(title, keys)| ("In the matrix", title, keys)))
        .collect();
    let groups: Vec<&str> = lines.iter().map(|line| line.0).collect();
    lines.sort_by_key(|line| groups.iter().position(|&group| group == line.0));
    lines
}

pub(super) fn sheet(ui: &mut Ui) {
    let window = ui.content_rect().size();
    let count = (((window.x - 100.0) / COLUMN_WIDTH) as usize).clamp(1, 4);
    let lines = lines(ui);
    Frame::new().inner_margin(18).show(ui, |ui| {
        ui.set_width(count as f32 * COLUMN_WIDTH);
        ui.label(RichText::new("Keys and gestures").font(theme::strong(15.0)));
        let height = window.y - 190.0;
        ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(32.0, 0.0);
            ui.columns(count, |columns| {
                for lines in lines.chunk_by(|one, other| one.0 == other.0) {
                    let shortest = columns.iter_mut().min_by_key(|ui| ui.cursor().top() as i32);
                    shortest.into_iter().for_each(|ui| group(ui, lines));
                }
            });
        });
    });
}

fn group(ui: &mut Ui, lines: &[Line]) {
    ui.add_space(14.0);
    widgets::caption(ui, lines[0].0);
    ui.add_space(4.0);
    for (_, action, keys) in lines {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            ui.label(*action);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(keys).small().weak()).truncate());
            });
        });
    }
}
