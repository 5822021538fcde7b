//! The commands for navigating the window: panels, tabs, search and help.

use egui::{Key, Modifiers};

use super::{Command, Section, Site};
use crate::editor::shell::panes::PANES;
use crate::editor::shell::{Editor, Overlay};

const CTRL: Modifiers = Modifiers::COMMAND;

pub(super) fn panes() -> impl Iterator<Item = Command> {
    PANES.iter().map(|pane| {
        Command::new(pane.title, move |it| it.panels.toggle(pane))
            .key(pane.shortcut.0, pane.shortcut.1)
            .checked(move |it| it.panels.shows(pane))
    })
}

/// Cmd+Tab belongs to macOS, so these take the Control key everywhere.
pub(super) fn tabs() -> [Command; 2] {
    let has_several = |editor: &Editor| editor.documents().len() > 1;
    [
        Command::new("Next Tab", |it| it.cycle_tabs(1))
            .key(Modifiers::CTRL, Key::Tab)
            .key(CTRL, Key::PageDown)
            .when(has_several),
        Command::new("Previous Tab", |it| it.cycle_tabs(-1))
            .key(Modifiers::CTRL | Modifiers::SHIFT, Key::Tab)
            .key(CTRL, Key::PageUp)
            .when(has_several),
    ]
}

pub(super) fn sections() -> Vec<Section> {
    let find = Command::new("Find…", |it| it.show_overlay(Overlay::Search)).key(CTRL, Key::F);
    let help = [
        Command::new("Command Palette…", |it| it.show_overlay(Overlay::Commands))
            .key(CTRL, Key::K)
            .key(CTRL | Modifiers::SHIFT, Key::P),
        Command::new("Keys and Gestures", |it| it.show_overlay(Overlay::Shortcuts))
            .key(Modifiers::NONE, Key::F1)
            .key(Modifiers::NONE, Key::Questionmark),
    ];
    vec![
        Section::new(&[Site::EditMenu], [find]).even_while_typing(),
        Section::new(&[Site::HelpMenu], help).even_while_typing(),
    ]
}
