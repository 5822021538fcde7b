//! Times the editor's frames, from input to triangles. The baseline is an empty drawing.

use std::time::{Duration, Instant};

use eframe::App as _;
use egui::{Event, Modifiers, PointerButton, Pos2, RawInput, vec2};
use harelkit::editor::{Choice, Desktop, Editor, FileRequest, Reply};
use harelkit_model::{Document, NodeId, native};

const FRAMES: usize = 120;

struct Unattended;

impl Desktop for Unattended {
    fn choose(&self, _: FileRequest, reply: Reply) {
        reply(Choice::Cancelled);
    }

    fn patience(&self) -> Duration {
        Duration::from_secs(600)
    }
}

/// An editor of 1,600 by 1,000 points with its usual panels, and no display.
pub(crate) struct Window {
    context: egui::Context,
    pub(crate) editor: Editor,
    time: f64,
    _folder: tempfile::TempDir,
}

impl Window {
    pub(crate) fn showing(document: &Document) -> Self {
        let (context, folder) =
            (egui::Context::default(), tempfile::tempdir().expect("a scratch folder"));
        let path = folder.path().join("machine.harel");
        std::fs::write(&path, native::write(document)).expect("the scratch folder is writable");
        let mut editor = Editor::new(&context, Box::new(Unattended));
        editor.open_file(&path, None, None);
        let mut window = Self { context, editor, time: 0.0, _folder: folder };
        window.rest();
        window
    }

    pub(crate) fn frame(&mut self, events: Vec<Event>) -> Duration {
        self.time += 1.0 / 60.0;
        let screen_rect = Some(egui::Rect::from_min_size(Pos2::ZERO, vec2(1600.0, 1000.0)));
        let input = RawInput { screen_rect, time: Some(self.time), events, ..RawInput::default() };
        let start = Instant::now();
        let mut output =
            self.context.run_ui(input, |ui| self.editor.ui(ui, &mut eframe::Frame::_new_kittest()));
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        start.elapsed()
    }

    /// Lets animations and work in the background end.
    pub(crate) fn rest(&mut self) {
        for _ in 0..40 {
            self.frame(Vec::new());
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// The median and the 95th percentile, in milliseconds.
    pub(crate) fn time(&mut self, mut events: impl FnMut(usize) -> Vec<Event>) -> String {
        let mut times: Vec<f64> =
            (0..FRAMES).map(|index| self.frame(events(index)).as_secs_f64() * 1e3).collect();
        times.sort_by(f64::total_cmp);
        format!("{:.1} / {:.1}", times[FRAMES / 2], times[FRAMES * 95 / 100])
    }

    fn button(&mut self, button: PointerButton, pos: Pos2, pressed: bool) {
        self.frame(vec![
            Event::PointerMoved(pos),
            Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE },
        ]);
    }

    fn drag(&mut self, button: PointerButton, from: Pos2) -> String {
        self.button(button, from, true);
        let times = self.time(|index| {
            vec![Event::PointerMoved(from + vec2(10.0 + (index % 20) as f32 * 2.0, 12.0))]
        });
        self.button(button, from, false);
        self.rest();
        times
    }
}

pub(crate) fn run(filter: &str) {
    println!(
        "{:<24}{:>14}{:>14}{:>14}{:>14}",
        "median / 95%, ms", "pointing", "panning", "zooming", "dragging"
    );
    for (states, zooms) in [
        (0, &[None][..]),
        (200, &[None, Some(1.0)]),
        (5000, &[None, Some(0.12), Some(0.25), Some(0.5), Some(1.0)]),
    ] {
        for zoom in zooms {
            let name = format!(
                "{states} states, {}",
                zoom.map_or("fitted".to_owned(), |it| format!("{}%", it * 100.0))
            );
            if name.contains(filter) {
                let [pointing, panning, zooming, dragging] = measure(states, *zoom);
                println!("{name:<24}{pointing:>14}{panning:>14}{zooming:>14}{dragging:>14}");
            }
        }
    }
}

fn measure(states: usize, zoom: Option<f64>) -> [String; 4] {
    let document = crate::machines::routed(&crate::machines::drawn(states, 40));
    let mut window = Window::showing(&document);
    let held = document.node(NodeId::new(&format!("s{}", states / 2 + states / 20 / 50 * 50 + 25)));
    let on_screen = |window: &Window| {
        let camera = &window.editor.open().camera;
        held.map_or(camera.viewport().center(), |node| camera.project(node.bounds.center()))
    };
    let factor = zoom.map_or(1.0, |zoom| zoom / window.editor.open().camera.zoom());
    window.frame(vec![Event::PointerMoved(on_screen(&window))]);
    window.frame(vec![Event::Zoom(factor as f32)]);
    window.rest();
    let at = on_screen(&window);
    let pointing = window.time(|index| vec![Event::PointerMoved(at + vec2(index as f32, 0.0))]);
    let panning = window.drag(PointerButton::Middle, at);
    let zooming =
        window.time(|index| vec![Event::Zoom(if index % 40 < 20 { 1.02 } else { 1.0 / 1.02 })]);
    let dragging = window.drag(PointerButton::Primary, on_screen(&window));
    [pointing, panning, zooming, dragging]
}
