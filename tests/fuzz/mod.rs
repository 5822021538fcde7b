//! Damaged input never panics or hangs, and whatever opens can be drawn, checked, run and saved.
//!
//! `HARELKIT_SEEDS` is the number of damaged copies of each sample.

mod damage;
#[allow(unreachable_pub, dead_code, reason = "it is also the library of the guided targets")]
#[path = "../../fuzz/src/lib.rs"]
pub(crate) mod subjects;

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use harelkit::disk::file_name;
use harelkit_import::FORMATS;

use crate::formats::WASHER_SCENARIO;
use crate::samples;
use subjects::Effort;

/// Thousands of times what a case needs: it tells a hang, and measures nothing.
const PATIENCE: Duration = Duration::from_secs(60);

/// The parser that it is for, and its bytes.
type Case = (String, Vec<u8>);

#[test]
fn diagrams() {
    let samples = samples::all();
    assert!(samples.len() > 20);
    let extension = |name: &str| name.rsplit('.').next().unwrap().to_owned();
    fuzz(samples.into_iter().map(|it| (extension(&it.name), it.text.into())));
}

#[test]
fn labels_expressions_and_rarer_syntax() {
    fuzz(cases_in("seeds"));
}

#[test]
fn scenarios_and_templates() {
    let cases = [
        ("scenario", WASHER_SCENARIO),
        ("scenario", include_str!("../fixtures/fcstm/kettle.jsonl")),
        ("markers", include_str!("../fixtures/templates/markers/XyzTable.txt")),
    ];
    fuzz(cases.map(|(parser, text)| (parser.to_owned(), text.into())));
}

#[test]
fn what_the_guided_fuzzers_have_found_is_mended() {
    assert_survive(cases_in("findings"));
}

#[test]
fn every_format_has_a_guided_target() {
    let targets = Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/targets");
    for format in FORMATS {
        assert!(
            targets.join(format.extensions[0]).with_extension("rs").exists(),
            "{}",
            format.name
        );
    }
}

/// Each is in a folder with the name of its parser.
fn cases_in(folder: &str) -> Vec<Case> {
    let paths = samples::files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz").join(folder));
    paths.iter().map(|it| (file_name(it.parent().unwrap()), std::fs::read(it).unwrap())).collect()
}

fn fuzz(samples: impl IntoIterator<Item = Case>) {
    let seeds = std::env::var("HARELKIT_SEEDS").map_or(14, |it| it.parse().unwrap());
    assert_survive((0..).zip(samples).flat_map(|(index, (parser, bytes))| {
        let text = String::from_utf8(bytes).unwrap();
        (0..seeds).map(move |seed: u64| {
            let mut random = Rng::with_seed(seed * 1000 + index);
            let bytes = match random.usize(..7) {
                0 => damage::truncated(&text, &mut random),
                1 => damage::with_other_bytes(&text, &mut random),
                _ => damage::scrambled(&text, &mut random).into_bytes(),
            };
            (parser.clone(), bytes)
        })
    }));
}

fn assert_survive(cases: impl IntoIterator<Item = Case>) {
    let mut failures = Vec::new();
    for (number, (parser, bytes)) in cases.into_iter().enumerate() {
        let name = format!("{number}.{parser}");
        if !survives(&name, (parser, bytes.clone())) {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
            std::fs::write(&path, bytes).unwrap();
            failures.push(path);
        }
    }
    assert!(failures.is_empty(), "these panic or hang: {failures:#?}");
}

/// The thread has less stack than the editor's background work, and a name that tells the case
/// even if that overflows.
fn survives(name: &str, (parser, bytes): Case) -> bool {
    let (sender, ended) = mpsc::channel();
    let work = move || {
        subjects::run(&parser, &bytes, Effort::Full);
        _ = sender.send(());
    };
    std::thread::Builder::new().stack_size(4 << 20).name(name.to_owned()).spawn(work).unwrap();
    ended.recv_timeout(PATIENCE).is_ok()
}
