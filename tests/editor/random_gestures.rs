//! Gestures in any order, begun anywhere and broken off at any time.

use egui::Key;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::gestures::nested_states;

const KEYS: [Key; 17] = [
    Key::G,
    Key::E,
    Key::N,
    Key::T,
    Key::ArrowLeft,
    Key::Enter,
    Key::Escape,
    Key::Delete,
    Key::B,
    Key::S,
    Key::I,
    Key::H,
    Key::OpenBracket,
    Key::CloseBracket,
    Key::PageDown,
    Key::PageUp,
    Key::F2,
];

const CONTROL_KEYS: [Key; 6] = [Key::A, Key::Z, Key::Y, Key::D, Key::G, Key::ArrowDown];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: crate::random::seeds(6).count() as u32,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn whatever_is_done_can_be_undone(steps in prop::collection::vec(any::<[u8; 3]>(), 40)) {
        let mut user = nested_states();
        for [kind, first, second] in steps {
            let nodes: Vec<_> = user.document().nodes().cloned().collect();
            let spot = |number: u8| {
                let node = nodes.get(usize::from(number / 4) % nodes.len().max(1));
                let point = match (node, number % 4) {
                    (Some(node), 0) => node.bounds.center(),
                    (Some(node), 1) => user.handle(node),
                    (Some(node), 2) => node.bounds.origin(),
                    _ => (f64::from(first) - 128.0, f64::from(second) - 128.0).into(),
                };
                let camera = user.open().camera;
                camera.unproject(camera.viewport().shrink(70.0).clamp(camera.project(point)))
            };
            let (from, to) = (spot(first), spot(second));
            let key = KEYS[usize::from(first) % KEYS.len()];
            match kind % 9 {
                0 => user.click(from),
                1 => user.double_click(from),
                2 | 3 => user.drag(from, to),
                4 => {
                    user.hold(from, to);
                    user.press(key);
                    user.release();
                }
                5 => user.write("go"),
                6 => user.control(CONTROL_KEYS[usize::from(first) % CONTROL_KEYS.len()]),
                _ => user.press(key),
            }
        }
        user.press(Key::Escape);
        for _ in 0..50 {
            user.control(Key::Z);
        }
        prop_assert_eq!(user.document().nodes().len(), 0);
        prop_assert!(!user.open().is_modified());
    }
}
