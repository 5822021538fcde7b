//! Navigating the canvas.

use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, TouchPhase};

use super::driver::User;
use super::gestures::two_states;

fn scroll(user: &mut User, by: egui::Vec2, modifiers: Modifiers) {
    let (unit, phase, source) = (MouseWheelUnit::Line, TouchPhase::Move, MouseWheelSource::Wheel);
    user.window.event(Event::MouseWheel { unit, delta: by, phase, source, modifiers });
    user.window.run();
}

fn is_seen(user: &User, name: &str) -> bool {
    let camera = user.open().camera;
    camera.viewport().contains_rect(camera.project_rect(user.node(name).bounds))
}

#[test]
fn space_and_the_middle_button_pan_and_fitting_comes_back() {
    let mut user = two_states();
    let (document, before) = (user.document().clone(), user.on_screen((0.0, 0.0)));
    user.window.key_down(Key::Space);
    user.drag(user.centre("Idle"), (200.0, 100.0));
    user.window.key_up(Key::Space);
    user.button(PointerButton::Middle, true);
    user.move_to((0.0, 0.0));
    user.button(PointerButton::Middle, false);
    assert_eq!(user.on_screen((0.0, 0.0)) - before, egui::vec2(600.0, 100.0));
    assert_eq!(*user.document(), document);
    user.choose("Zoom to Fit");
    assert!(is_seen(&user, "Idle") && is_seen(&user, "Busy"));
    user.click(user.centre("Busy"));
    user.control(Key::Num2);
    assert_eq!(user.on_screen(user.centre("Busy")), user.open().camera.viewport().center());
}

#[test]
fn scrolling_pans_and_with_control_or_a_pinch_zooms_about_the_pointer() {
    let mut user = two_states();
    let anchor = user.centre("Busy");
    let before = user.on_screen(anchor);
    user.move_to(anchor);
    scroll(&mut user, egui::vec2(0.0, 3.0), Modifiers::COMMAND);
    let zoom = user.open().camera.zoom();
    user.window.event(Event::Zoom(1.5));
    user.window.run();
    assert!(zoom > 1.2 && user.open().camera.zoom() == zoom * 1.5);
    assert!(user.on_screen(anchor).distance(before) < 0.1);
    scroll(&mut user, egui::vec2(0.0, 3.0), Modifiers::NONE);
    assert!(user.on_screen(anchor).y > before.y + 20.0);
}

#[test]
fn a_drag_at_the_edge_scrolls_and_the_minimap_leads_back() {
    let mut user = two_states();
    assert!(!user.sees("Minimap"));
    let camera = user.open().camera;
    let edge = camera.unproject(camera.viewport().right_center());
    user.hold(user.centre("Busy"), edge);
    user.window.run_steps(50);
    user.release();
    assert!(user.centre("Busy").x > edge.x + 200.0 && !is_seen(&user, "Idle"));
    user.choose("Minimap");
    let middle = user.on_screen(user.centre("Idle").midpoint(user.centre("Busy")));
    assert!(middle.distance(camera.viewport().center()) < 10.0);
}
