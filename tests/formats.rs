//! Files of each format as they were released. These fixtures are never edited: every later Harelkit
//! must read them whole, and run them as their scenarios say.

use harelkit_model::{Chart, Simulator, native, scenario};

use crate::samples::open;

/// Has every key and every keyword of the format, but for those that the meter has.
pub(crate) const WASHER: &str = include_str!("fixtures/format-1/washer.harel");
pub(crate) const WASHER_SCENARIO: &str = include_str!("fixtures/format-1/washer.jsonl");
/// Has the settings that change how a whole machine is read.
const METER: &str = include_str!("fixtures/format-1/meter.harel");
const METER_SCENARIO: &str = include_str!("fixtures/format-1/meter.jsonl");

/// Has every key that format 2 adds.
const BUZZER: &str = include_str!("fixtures/format-2/buzzer.harel");
const BUZZER_SCENARIO: &str = include_str!("fixtures/format-2/buzzer.jsonl");

#[test]
fn they_open_whole_and_are_written_back_the_same() {
    for text in [WASHER, METER, BUZZER] {
        let imported = open("frozen.harel", text).unwrap();
        assert_eq!(imported.diagnostics, []);
        assert_eq!(native::write(&imported.document), text);
    }
}

#[test]
fn they_behave_as_their_scenarios_say() {
    for (text, steps) in
        [(WASHER, WASHER_SCENARIO), (METER, METER_SCENARIO), (BUZZER, BUZZER_SCENARIO)]
    {
        let chart = Chart::new(&native::read(text).unwrap().0, None);
        assert_eq!(chart.diagnostics(), []);
        let mut simulator = Simulator::new(&chart);
        for step in scenario::read(steps).unwrap() {
            let report = simulator.play(&chart, &step);
            let misses = step.expect.unwrap().misses(&simulator.observe(&chart, &report));
            assert!(misses.is_empty(), "line {}: {misses:?}", step.line);
        }
    }
}

#[test]
fn every_notation_keeps_its_name() {
    for name in ["prose", "code", "polled-code"] {
        let text = METER.replace("notation = \"code\"", &format!("notation = \"{name}\""));
        assert_eq!(native::write(&native::read(&text).unwrap().0), text);
    }
}

#[test]
fn every_history_rule_keeps_its_name() {
    let text = BUZZER.replace("history = \"marked\"", "history = \"on-exit\"");
    assert!(text != BUZZER && native::write(&native::read(&text).unwrap().0) == text);
}
