//! Random machines behave the same in the simulator and as generated code.

use std::fs;
use std::path::Path;

use harelkit_export::Feature;
use harelkit_model::scenario::ScenarioStep;
use harelkit_model::{Chart, CodeOptions, Stepping, native};

use crate::{random, toolchain};

/// A failing machine and its scenario are left in the target folder, for `harelkit simulate`.
fn agrees(
    language: &str,
    machines: u64,
    has_data: bool,
    play: impl Fn(&harelkit_model::Document, &[ScenarioStep]) -> Result<String, String>,
) {
    let mut failures = Vec::new();
    for seed in random::seeds(machines) {
        let document = match seed % 8 {
            0 | 7 => random::machine(seed),
            2 => random::cycle_machine(seed),
            _ => random::odd_machine(seed),
        };
        let document = if seed % 3 == 1 { random::with_rules(&document, seed) } else { document };
        let document = if has_data && seed % 5 % 2 == 0 {
            random::with_data(&document, seed)
        } else {
            document
        };
        let steps = random::scenario(&Chart::new(&document, None), seed, 60);
        if let Err(output) = play(&document, &steps) {
            let path =
                Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{language}-{seed}.harel"));
            fs::write(&path, native::write(&document)).unwrap();
            let lines: String = steps.iter().map(|it| it.to_json() + "\n").collect();
            fs::write(path.with_extension("jsonl"), lines).unwrap();
            let start: String = output.chars().take(1000).collect();
            failures.push(format!("{} differs:\n{start}", path.display()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The options vary too, since each changes the code around the same behaviour.
fn agrees_in(language: &str, machines: u64) {
    let language = toolchain::Language::named(language);
    agrees(language.name, machines, true, |document, steps| {
        let bits = document.arrows().len();
        let options = CodeOptions::default().with(|it| {
            it.listener = bits % 3 == 0;
            it.no_queue = bits % 4 == 0;
            // Another size would overflow at other times than the simulator.
            let has_queue =
                !it.no_queue && document.settings().stepping == Stepping::Events && bits > 8;
            it.queue = 16.try_into().ok().filter(|_| has_queue && bits % 5 < 2);
            let target = harelkit_export::Target::named(language.name).unwrap();
            it.store = target.supports(Feature::Store) && bits % 3 == 1;
            it.driver = target.supports(Feature::Driver) && has_queue && bits % 3 != 0;
            it.thread_safe = language.has_wrapper && bits % 2 == 0;
        });
        language.play_with(document, steps, &options)
    });
}

#[test]
fn rust() {
    agrees_in("rust", 8);
}

#[test]
fn c() {
    agrees_in("c", 12);
}

#[test]
fn cpp() {
    agrees_in("cpp", 12);
}

#[test]
fn python() {
    agrees_in("python", 40);
}

#[test]
fn js() {
    agrees_in("js", 24);
}

#[test]
fn ts() {
    agrees_in("ts", 10);
}

#[test]
fn go() {
    agrees_in("go", 12);
}

#[test]
fn java() {
    agrees_in("java", 12);
}

#[test]
fn csharp() {
    agrees_in("csharp", 16);
}

#[test]
fn d() {
    agrees_in("d", 8);
}

/// Kingly's interface shows only the actions and whether there was an error.
#[test]
fn kingly() {
    agrees("kingly", 16, false, |document, steps| {
        let folder = toolchain::export("kingly", document, None);
        fs::write(
            folder.path().join("steps.jsonl"),
            steps.iter().map(|it| it.to_json() + "\n").collect::<String>(),
        )
        .unwrap();
        fs::write(folder.path().join("play.cjs"), include_str!("fixtures/code/kingly_player.cjs"))
            .unwrap();
        toolchain::shell(folder.path(), "node play.cjs")
    });
}
