//! Random machines behave the same in the simulator and as generated code.

use harelkit_model::scenario::Step;
use harelkit_model::{Chart, CodeOptions, native};

use crate::{random, toolchain};

/// A failing machine and its scenario are left in the target folder, for `harelkit simulate`.
fn agrees(
    language: &str,
    machines: u64,
    play: impl Fn(&harelkit_model::Document, &[Step]) -> Result<String, String>,
) {
    for seed in random::seeds(machines) {
        let document =
            if seed % 4 == 2 { random::cycle_machine(seed) } else { random::machine(seed) };
        let steps = random::scenario(&Chart::new(&document, None), seed, 60);
        if let Err(output) = play(&document, &steps) {
            let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"))
                .join(format!("{language}-{seed}.harel"));
            std::fs::write(&path, native::write(&document)).unwrap();
            std::fs::write(
                path.with_extension("jsonl"),
                steps.iter().map(|it| it.to_json() + "\n").collect::<String>(),
            )
            .unwrap();
            panic!(
                "{} differs:\n{}",
                path.display(),
                output.chars().take(3000).collect::<String>()
            );
        }
    }
}

/// The options vary too, since each changes the code around the same behaviour.
fn agrees_in(language: &str, machines: u64) {
    let language = toolchain::Language::named(language);
    agrees(language.name, machines, |document, steps| {
        let bits = document.arrows().len();
        let options = CodeOptions {
            listener: bits % 3 == 0,
            no_queue: bits % 4 == 0,
            thread_safe: language.has_wrapper && bits % 2 == 0,
            ..CodeOptions::default()
        };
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
    agrees_in("cpp", 4);
}

#[test]
fn python() {
    agrees_in("python", 12);
}

#[test]
fn js() {
    agrees_in("js", 12);
}

#[test]
fn ts() {
    agrees_in("ts", 3);
}

#[test]
fn go() {
    agrees_in("go", 4);
}

#[test]
fn java() {
    agrees_in("java", 3);
}

#[test]
fn d() {
    agrees_in("d", 4);
}

/// Kingly's interface shows only the actions and whether there was an error.
#[test]
fn kingly() {
    agrees("kingly", 16, |document, steps| {
        let folder = toolchain::export("kingly", document, None);
        std::fs::write(
            folder.path().join("steps.jsonl"),
            steps.iter().map(|it| it.to_json() + "\n").collect::<String>(),
        )
        .unwrap();
        std::fs::write(
            folder.path().join("play.cjs"),
            include_str!("fixtures/code/kingly_player.cjs"),
        )
        .unwrap();
        toolchain::shell(folder.path(), "node play.cjs")
    });
}
