//! Times the frames in which the matrix is edited and scrolled. The baseline is a frame at rest.

use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, MouseWheelUnit, TouchPhase, pos2, vec2};
use harelkit_model::matrix::CellStatus;

use crate::frame::Window;

const EDITS: usize = 30;

/// What is typed into an undefined cell: a mark, or a target and Enter.
const KINDS: [(&str, &str); 2] = [("marks", "-"), ("arrows", "State 7")];

pub(crate) fn run(filter: &str) {
    println!(
        "{:<36}{:>14}{:>14}{:>14}{:>16}{:>16}",
        "median / 95%, ms",
        "at rest",
        "scrolling",
        "edit's frame",
        "frames after it",
        "until it shows"
    );
    for (states, events) in [(500, 100), (5000, 100), (5000, 1000)] {
        for (kind, text) in KINDS {
            let name = format!("{states} states, {events} events, {kind}");
            if name.contains(filter) {
                let [rest, scrolling, edit, after, shown] = measure(states, events, text);
                println!("{name:<36}{rest:>14}{scrolling:>14}{edit:>14}{after:>16}{shown:>16}");
            }
        }
    }
}

fn measure(states: usize, events: usize, text: &str) -> [String; 5] {
    let mut window =
        Window::showing(&crate::machines::routed(&crate::machines::drawn(states, events)));
    await_analysis(&mut window);
    window.frame(vec![Event::PointerMoved(pos2(1350.0, 500.0))]);
    let rest = window.time(|_| Vec::new());
    let scrolling = window.time(|_| {
        let (unit, delta, phase) = (MouseWheelUnit::Point, vec2(-90.0, -20.0), TouchPhase::Move);
        let source = egui::MouseWheelSource::Trackpad;
        vec![Event::MouseWheel { unit, delta, phase, source, modifiers: Modifiers::NONE }]
    });
    window.frame(press(Modifiers::COMMAND, Key::M));
    let (mut edit, mut after, mut shown) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..EDITS {
        window.frame(Vec::new());
        window.frame(press(Modifiers::NONE, Key::F8));
        let mut last = vec![Event::Text(text.to_owned())];
        if text != "-" {
            window.frame(std::mem::replace(&mut last, press(Modifiers::NONE, Key::Enter)));
            window.frame(Vec::new());
        }
        let (before, start) =
            (window.editor.open().matrix().cell_count(CellStatus::Undefined), Instant::now());
        edit.push(window.frame(last));
        after.extend(await_analysis(&mut window));
        shown.push(start.elapsed());
        assert_eq!(window.editor.open().matrix().cell_count(CellStatus::Undefined), before - 1);
    }
    [rest, scrolling, spread(edit), spread(after), spread(shown)]
}

/// The frames that are drawn while the worker runs.
fn await_analysis(window: &mut Window) -> Vec<Duration> {
    let next = || window.editor.open().is_analysing().then(|| window.frame(Vec::new()));
    std::iter::from_fn(next).collect()
}

fn press(modifiers: Modifiers, key: Key) -> Vec<Event> {
    let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
    vec![event(true), event(false)]
}

fn spread(mut times: Vec<Duration>) -> String {
    times.sort();
    let at = |percent: usize| times[times.len() * percent / 100].as_secs_f64() * 1e3;
    if times.is_empty() { "none".to_owned() } else { format!("{:.1} / {:.1}", at(50), at(95)) }
}
