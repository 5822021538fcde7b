//! Work survives a killed editor, and other programs that write to the same file.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use egui::Key;
use tempfile::TempDir;

use super::driver::User;
use super::panels::{YED_FILE, opened};

fn drawing(name: &str) -> String {
    format!("format = 1\n[[node]]\nid = 'a'\nname = '{name}'\n")
}

fn wait_until(user: &mut User, holds: impl Fn(&User) -> bool) {
    let started = Instant::now();
    while !holds(user) {
        assert!(started.elapsed() < Duration::from_secs(30), "it never happened");
        std::thread::sleep(Duration::from_millis(20));
        user.window.step();
    }
    user.window.run();
}

fn started_in(state: &TempDir) -> User {
    let mut user = User::new();
    user.script.borrow_mut().state_folder = Some(state.path().to_owned());
    user.window.state_mut().offer_recovery();
    user.window.run();
    user
}

fn drafts(folder: &Path) -> usize {
    let inside = fs::read_dir(folder).into_iter().flatten().flatten();
    let own = usize::from(folder.extension().is_some_and(|it| it == "draft"));
    own + inside.map(|entry| drafts(&entry.path())).sum::<usize>()
}

fn rename(user: &mut User, old: &str, new: &str) {
    user.control(Key::F);
    user.enter(old);
    user.press(Key::F2);
    user.enter(new);
}

#[test]
fn work_is_offered_only_once_its_editor_is_gone() {
    let state = TempDir::new().unwrap();
    let mut first = started_in(&state);
    first.add_state("Idle", (0.0, 0.0));
    wait_until(&mut first, |_| drafts(state.path()) == 1);
    assert!(!started_in(&state).sees("Recover unsaved work?"));
    let work = first.document().clone();
    drop(first);
    started_in(&state).choose("Later");
    let mut next = started_in(&state);
    next.choose("Recover");
    assert!(*next.document() == work && next.open().is_modified());
    next.control(Key::W);
    next.choose("Don't Save");
    drop(next);
    assert_eq!(drafts(state.path()), 0);
}

#[test]
fn discarded_work_is_removed() {
    let state = TempDir::new().unwrap();
    started_in(&state).add_state("Idle", (0.0, 0.0));
    started_in(&state).choose("Discard");
    assert_eq!(drafts(state.path()), 0);
}

#[test]
fn work_is_offered_when_its_editor_was_still_dying_at_the_start() {
    let state = TempDir::new().unwrap();
    let mut first = started_in(&state);
    first.add_state("Idle", (0.0, 0.0));
    wait_until(&mut first, |_| drafts(state.path()) == 1);
    let mut next = started_in(&state);
    drop(first);
    wait_until(&mut next, |user| user.sees("Recover unsaved work?"));
    next.choose("Recover");
    assert_eq!(next.document().nodes().len(), 1);
}

#[test]
fn a_recovered_yed_file_saves_as_it_would_have() {
    let state = TempDir::new().unwrap();
    let [path, twin] = ["a.graphml", "twin.graphml"].map(|name| state.path().join(name));
    let edited = |path: &Path| {
        fs::write(path, YED_FILE.replace("</graphml>", "<!-- kept --></graphml>")).unwrap();
        let mut user = started_in(&state);
        user.open_file(path);
        let name = user.document().nodes().find(|it| !it.name.is_empty()).unwrap().name.clone();
        rename(&mut user, &name, "Renamed");
        user
    };
    edited(&twin).control(Key::S);
    drop(edited(&path));
    let mut user = started_in(&state);
    user.choose("Recover");
    user.control(Key::S);
    let saved = fs::read_to_string(path).unwrap();
    assert!(saved.contains("Renamed") && saved.contains("<!-- kept -->"));
    assert_eq!(saved, fs::read_to_string(twin).unwrap());
    wait_until(&mut user, |_| drafts(state.path()) == 0);
}

#[test]
fn a_changed_file_is_reloaded_under_the_same_camera() {
    let mut user = opened("a.harel", &drawing("Old"));
    user.control(Key::Minus);
    let place = user.on_screen((10.0, 10.0));
    harelkit::disk::write(&user.path("a.harel"), drawing("New").as_bytes()).unwrap();
    wait_until(&mut user, |user| user.document().nodes().any(|node| node.name == "New"));
    assert_eq!((user.on_screen((10.0, 10.0)), user.open().is_modified()), (place, false));
}

#[test]
fn a_change_under_unsaved_edits_is_never_overwritten_unasked() {
    let mut user = opened("a.harel", &drawing("Old"));
    let path = user.path("a.harel");
    rename(&mut user, "Old", "Mine");
    fs::write(&path, drawing("Theirs")).unwrap();
    wait_until(&mut user, |user| user.sees("has changed on disk"));
    user.choose("Cancel");
    user.control(Key::S);
    assert_eq!(fs::read_to_string(&path).unwrap(), drawing("Theirs"));
    user.choose("Overwrite");
    assert!(fs::read_to_string(&path).unwrap().contains("Mine"));

    rename(&mut user, "Mine", "Mine again");
    fs::write(&path, drawing("Theirs")).unwrap();
    wait_until(&mut user, |user| user.sees("has changed on disk"));
    user.choose("Reload");
    assert_eq!(user.node("Theirs").name, "Theirs");
}

#[test]
fn our_own_save_is_no_change() {
    let mut user = opened("a.harel", &drawing("Old"));
    rename(&mut user, "Old", "Mine");
    user.control(Key::S);
    user.window.event(egui::Event::WindowFocused(true));
    user.window.run();
    user.control(Key::Z);
    assert!(user.document().nodes().any(|node| node.name == "Old"));
}

#[test]
fn a_deleted_file_counts_as_unsaved() {
    let mut user = opened("a.harel", &drawing("Old"));
    fs::remove_file(user.path("a.harel")).unwrap();
    wait_until(&mut user, |user| user.open().is_modified());
    user.control(Key::S);
    assert!(fs::read_to_string(user.path("a.harel")).unwrap().contains("Old"));
    assert!(!user.open().is_modified());
}
