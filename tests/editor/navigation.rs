//! The outline, search, palette, tabs and welcome view, and what is remembered of them.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::App;
use egui::{Key, Modifiers, Role};
use egui_kittest::kittest::Queryable;

use super::driver::User;
use super::panels::opened;

const OVEN: &str = "@startuml\n[*] --> Off\nstate On {\nstate Heating\n}\n\
    Heating : entry / start fan\nOff --> Heating : bake\n@enduml\n";

fn show_outline(user: &mut User) {
    user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::O);
}

fn find(user: &mut User, text: &str) {
    user.control(Key::F);
    user.enter(text);
}

#[test]
fn the_outline_shares_the_selection_both_ways() {
    let mut user = opened("oven.puml", OVEN);
    show_outline(&mut user);
    user.window.get_by_role_and_label(Role::TreeItem, "Off").click();
    user.window.run();
    assert!(user.open().selection.contains(user.node("Off").id));
    user.choose("Collapse On");
    assert!(user.window.query_by_role_and_label(Role::TreeItem, "Heating").is_none());
    user.click(user.header("Heating"));
    assert!(user.window.query_by_role_and_label(Role::TreeItem, "Heating").is_some());
    assert!(!user.open().is_modified());
}

#[test]
fn the_outline_lays_out_only_what_is_in_view() {
    let mut text = "format = 1\n".to_owned();
    (0..200).for_each(|it| writeln!(text, "[[node]]\nid = 's{it}'\nname = 'S{it}'").unwrap());
    let mut user = opened("large.harel", &text);
    show_outline(&mut user);
    find(&mut user, "s180");
    assert!(user.window.query_all_by_role(Role::TreeItem).count() < 50);
    assert!(user.window.query_by_role_and_label(Role::TreeItem, "S180").is_some());
}

#[test]
fn search_finds_names_bodies_and_labels() {
    let mut user = opened("oven.puml", OVEN);
    find(&mut user, "OFF");
    assert!(user.open().selection.contains(user.node("Off").id));
    find(&mut user, "fan");
    assert!(user.open().selection.contains(user.node("Heating").id));
    user.press(Key::F2);
    find(&mut user, "bake");
    assert!(user.open().selection.contains(user.last_arrow().id));
}

#[test]
fn the_palette_runs_a_command_and_the_sheet_keeps_keys_from_the_canvas() {
    let mut user = User::with_states(&[("Idle", (0.0, 0.0))]);
    user.press(Key::F1);
    assert!(user.sees("Zoom to Fit") && user.sees("Nest a state"));
    user.press(Key::Delete);
    user.press(Key::Escape);
    assert_eq!(user.document().nodes().len(), 1);
    user.control(Key::K);
    user.enter("dele");
    assert_eq!(user.document().nodes().len(), 0);
}

#[test]
fn states_and_arrows_in_view_have_names() {
    let user = opened("oven.puml", OVEN);
    assert!(user.sees("State Heating in On") && user.sees("Arrow bake from Off to Heating"));
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn an_example_and_a_dropped_file_are_tabs_that_keys_go_through() {
    let mut user = User::new();
    user.choose("Example: Music Player");
    let path = user.path("oven.puml");
    std::fs::write(&path, OVEN).unwrap();
    user.window.input_mut().dropped_files.push(Arc::new(Dropped(path)));
    user.window.run();
    assert_eq!(user.last_arrow().label, "bake");
    user.key(Modifiers::CTRL | Modifiers::COMMAND, Key::Tab);
    assert!(user.document().nodes().any(|node| node.name == "Paused"));
    user.control(Key::PageUp);
    assert_eq!(user.last_arrow().label, "bake");
}

#[derive(Default)]
struct Memory(HashMap<String, String>);

impl eframe::Storage for Memory {
    fn get_string(&self, key: &str) -> Option<String> {
        self.0.get(key).cloned()
    }

    fn set_string(&mut self, key: &str, value: String) {
        self.0.insert(key.to_owned(), value);
    }

    fn remove_string(&mut self, key: &str) {
        self.0.remove(key);
    }

    fn flush(&mut self) {}
}

#[test]
fn panels_and_recent_files_are_remembered() {
    let (mut first, mut memory) = (opened("oven.puml", OVEN), Memory::default());
    show_outline(&mut first);
    first.window.state_mut().save(&mut memory);
    let mut second = User::new();
    second.window.state_mut().restore_preferences(&memory);
    second.window.run();
    second.choose("oven.puml");
    assert_eq!(second.document(), first.document());
    assert!(second.sees("Collapse On"));
}

#[test]
fn a_hidden_minimap_stays_hidden() {
    let (mut first, mut memory) = (User::new(), Memory::default());
    first.choose("View");
    first.choose("Minimap");
    first.window.state_mut().save(&mut memory);
    let mut second = opened("oven.puml", OVEN);
    (0..12).for_each(|_| second.control(Key::Plus));
    assert!(second.sees("Minimap"));
    second.window.state_mut().restore_preferences(&memory);
    second.window.run();
    assert!(!second.sees("Minimap"));
}
