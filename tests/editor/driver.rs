//! The test driver, which acts as a user of the editor. Positions are in the document's
//! coordinates.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::kittest::{AccessKitNode, Queryable};
use egui_kittest::{Harness, HarnessBuilder};
use harelkit::editor::{Choice, Desktop, Editor, FileRequest, OpenDocument, Reply};
use harelkit_model::{Arrow, Document, Node, NodeKind};
use kurbo::{Point, Vec2};
use tempfile::TempDir;

/// The answers that the next file dialogs get, and what the dialogs so far have asked.
#[derive(Default)]
pub(super) struct Script {
    pub(super) answers: VecDeque<Choice>,
    pub(super) requests: Vec<FileRequest>,
    pub(super) state_folder: Option<PathBuf>,
}

struct ScriptedDesktop(Rc<RefCell<Script>>);

impl Desktop for ScriptedDesktop {
    fn choose(&self, request: FileRequest, reply: Reply) {
        let mut script = self.0.borrow_mut();
        let answer = script.answers.pop_front();
        reply(answer.unwrap_or_else(|| panic!("unexpected dialog: {}", request.title)));
        script.requests.push(request);
    }

    fn state_folder(&self) -> Option<PathBuf> {
        self.0.borrow().state_folder.clone()
    }

    fn patience(&self) -> std::time::Duration {
        std::time::Duration::from_secs(600)
    }
}

pub(super) struct User {
    pub(super) window: Harness<'static, Editor>,
    pub(super) script: Rc<RefCell<Script>>,
    folder: TempDir,
}

impl User {
    pub(super) fn new() -> Self {
        Self::in_window(Harness::builder())
    }

    pub(super) fn in_window(builder: HarnessBuilder<Editor>) -> Self {
        let script = Rc::new(RefCell::new(Script::default()));
        let desktop = Box::new(ScriptedDesktop(Rc::clone(&script)));
        let builder = builder.with_size([1500.0, 900.0]).with_step_dt(0.02).with_max_steps(60);
        let window = builder.build_eframe(|creation| Editor::new(&creation.egui_ctx, desktop));
        Self { window, script, folder: TempDir::new().unwrap() }
    }

    /// With states of these names, drawn at these centres.
    pub(super) fn with_states(states: &[(&str, (f64, f64))]) -> Self {
        let mut user = Self::new();
        for &(name, at) in states {
            user.add_state(name, at);
        }
        user
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(super) fn open(&self) -> &OpenDocument {
        self.window.state().open()
    }

    pub(super) fn document(&self) -> &Document {
        self.open().document()
    }

    pub(super) fn node(&self, name: &str) -> Node {
        let node = self.document().nodes().find(|node| node.name == name);
        node.unwrap_or_else(|| panic!("there is no node `{name}`")).clone()
    }

    pub(super) fn node_of_kind(&self, kind: NodeKind) -> Node {
        self.document().nodes().rfind(|node| node.kind == kind).unwrap().clone()
    }

    pub(super) fn last_arrow(&self) -> Arrow {
        self.document().arrows().next_back().unwrap().clone()
    }

    pub(super) fn centre(&self, name: &str) -> Point {
        self.node(name).bounds.center()
    }

    /// A point on the name of an open group.
    pub(super) fn header(&self, name: &str) -> Point {
        self.node(name).bounds.origin() + Vec2::new(24.0, 14.0)
    }

    pub(super) fn sees(&self, text: &str) -> bool {
        self.window.query_all_by_label_contains(text).next().is_some()
    }

    pub(super) fn has_field_with(&self, text: &str) -> bool {
        self.window.query_all_by(is_field_with(text)).next().is_some()
    }

    pub(super) fn click_field_with(&mut self, text: &str) {
        self.pause();
        self.window.get_by(is_field_with(text)).click();
        self.window.run();
    }

    pub(super) fn on_screen(&self, at: impl Into<Point>) -> Pos2 {
        self.open().camera.project(at.into())
    }

    pub(super) fn move_to(&mut self, at: impl Into<Point>) {
        self.window.hover_at(self.on_screen(at));
        self.window.step();
    }

    pub(super) fn button(&mut self, button: PointerButton, pressed: bool) {
        let (pos, modifiers) = self.window.ctx.input(|it| (it.pointer.latest_pos(), it.modifiers));
        self.window.event(Event::PointerButton { pos: pos.unwrap(), button, pressed, modifiers });
        self.window.step();
    }

    /// Lets time pass, so that the next click does not count as the second of two.
    fn pause(&mut self) {
        let now = self.window.ctx.time();
        self.window.input_mut().time = Some(now + 1.0);
        self.window.step();
        self.window.input_mut().time = None;
    }

    fn clicks(&mut self, at: Point, button: PointerButton, times: usize) {
        self.pause();
        self.move_to(at);
        for _ in 0..times {
            self.button(button, true);
            self.button(button, false);
        }
        self.window.run();
    }

    pub(super) fn click(&mut self, at: impl Into<Point>) {
        self.clicks(at.into(), PointerButton::Primary, 1);
    }

    pub(super) fn double_click(&mut self, at: impl Into<Point>) {
        self.clicks(at.into(), PointerButton::Primary, 2);
    }

    pub(super) fn right_click(&mut self, at: impl Into<Point>) {
        self.clicks(at.into(), PointerButton::Secondary, 1);
    }

    /// Drags, and keeps the button down.
    pub(super) fn hold(&mut self, from: impl Into<Point>, to: impl Into<Point>) {
        let (from, to) = (self.on_screen(from), self.on_screen(to));
        self.pause();
        self.window.hover_at(from);
        self.window.step();
        self.button(PointerButton::Primary, true);
        for share in [0.3, 0.6, 1.0] {
            self.window.hover_at(from.lerp(to, share));
        }
        self.window.step();
    }

    pub(super) fn release(&mut self) {
        self.button(PointerButton::Primary, false);
        self.window.run();
    }

    pub(super) fn drag(&mut self, from: impl Into<Point>, to: impl Into<Point>) {
        self.hold(from, to);
        self.release();
    }

    /// Does something with these keys down.
    pub(super) fn holding(&mut self, modifiers: Modifiers, gesture: impl FnOnce(&mut Self)) {
        self.window.event(Event::ModifiersChanged(modifiers));
        gesture(self);
        self.window.event(Event::ModifiersChanged(Modifiers::NONE));
        self.window.run();
    }

    pub(super) fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.window.key_press_modifiers(modifiers, key);
        self.window.run();
    }

    pub(super) fn press(&mut self, key: Key) {
        self.key(Modifiers::NONE, key);
    }

    pub(super) fn control(&mut self, key: Key) {
        self.key(Modifiers::COMMAND, key);
    }

    pub(super) fn write(&mut self, text: &str) {
        self.window.event(Event::Text(text.to_owned()));
        self.window.run();
    }

    pub(super) fn enter(&mut self, text: &str) {
        self.write(text);
        self.press(Key::Enter);
    }

    /// Clicks the topmost control of this name.
    pub(super) fn choose(&mut self, label: &str) {
        self.pause();
        self.window.get_all_by_label(label).last().unwrap().click();
        self.window.run();
    }

    pub(super) fn will_pick(&self, path: &Path) {
        self.script.borrow_mut().answers.push_back(Choice::Picked(path.to_owned()));
    }

    pub(super) fn open_file(&mut self, path: &Path) {
        self.will_pick(path);
        self.control(Key::O);
    }

    pub(super) fn save_as(&mut self, name: &str) -> PathBuf {
        self.will_pick(&self.path(name));
        self.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
        self.path(name)
    }

    pub(super) fn add_state(&mut self, name: &str, at: impl Into<Point>) {
        self.double_click(at);
        self.enter(name);
    }

    pub(super) fn place(&mut self, tool: &str, at: impl Into<Point>) {
        self.choose(tool);
        self.click(at);
    }

    /// The transition handle at the right of a node.
    pub(super) fn handle(&self, node: &Node) -> Point {
        Point::new(node.bounds.x1 + 13.0 / self.open().camera.zoom(), node.bounds.center().y)
    }

    pub(super) fn connect(&mut self, source: &str, to: Point, label: &str) {
        self.drag(self.handle(&self.node(source)), to);
        self.enter(label);
    }

    /// Places an initial node, and draws its arrow to a point.
    pub(super) fn start_at(&mut self, at: impl Into<Point>, to: Point) {
        self.place("Initial", at);
        self.drag(self.handle(&self.node_of_kind(NodeKind::Initial)), to);
    }

    /// Asserts that what `gesture` does is undone and redone in one step.
    pub(super) fn in_one_step(&mut self, gesture: impl FnOnce(&mut Self)) {
        let before = self.document().clone();
        gesture(self);
        let after = self.document().clone();
        assert_ne!(before, after);
        self.control(Key::Z);
        assert_eq!(*self.document(), before);
        self.control(Key::Y);
        assert_eq!(*self.document(), after);
    }
}

fn is_field_with(text: &str) -> impl Fn(&AccessKitNode<'_>) -> bool {
    move |it| it.is_text_input() && it.value().is_some_and(|it| it.contains(text))
}
