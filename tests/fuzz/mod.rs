//! Damaged input never panics or hangs, and whatever opens can be drawn, checked, run and saved.
//!
//! `HARELKIT_SEEDS` is the number of damaged copies of each sample.

mod damage;

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use harelkit_export::{Request, TARGETS};
use harelkit_model::scenario::{self, Input, Step};
use harelkit_model::{
    Arrow, ArrowId, Chart, Document, Matrix, Node, NodeId, NodeKind, Notation, Settings, Simulator,
    Stepping, Type, Variable, check, native,
};

use crate::format_1::{WASHER, WASHER_SCENARIO};
use crate::samples::{self, open, placed};

/// Thousands of times what a case needs: it tells a hang, and measures nothing.
const PATIENCE: Duration = Duration::from_secs(60);

/// Takes a file's name and bytes, and makes its own choices by the seed.
type Subject = fn(&str, Vec<u8>, u64);

#[test]
fn diagrams() {
    let samples = samples::all();
    assert!(samples.len() > 20);
    fuzz(samples.iter().map(|it| (it.name.as_str(), it.text.as_str())), |name, bytes, seed| {
        match open(name, bytes) {
            Ok(imported) => use_fully(imported.document, name, seed),
            Err(refusal) => assert!(!refusal.message.is_empty()),
        }
    });
}

#[test]
fn labels() {
    let labels = [
        "coin, card [is real? & !(jammed || in(A)), n > 2] / bank it, beep(2, \"a\"); raise go",
        "| after 1.5s / n++\n| `on/off` [else] / if [b] { let h = n / 2; x = h } else { stop() }",
        "entry [b] / lamp on\nduring / n += 1\nignore push, pull\nforbid go\n>> during after / a",
        "2. go via entry p [a && f(x, \"]\")] / { for (;;) { n--; } } // twice",
    ];
    fuzz(labels.map(|it| ("label.txt", it)), |_, bytes, seed| {
        let notations = [Notation::Standard, Notation::Prose, Notation::Code, Notation::PolledCode];
        for notation in notations {
            use_fully(labelled(&String::from_utf8_lossy(&bytes), notation, seed), "m", seed);
        }
    });
}

#[test]
fn expressions() {
    let expressions = [
        "n = (n + 0x1f) * -3 % 7 ** 2 << 1 | ~n ^ 0b11",
        "x = b && not n >= 2 ? sqrt(x) / 1e-3 : max(floor(x), atan2(pi, n))",
        "if [in(`A`) or x != 2.5] { n -= round(x) >> 2; b = !b }",
    ];
    fuzz(expressions.map(|it| ("expression.txt", it)), |_, bytes, seed| {
        let label = format!("go / {}", String::from_utf8_lossy(&bytes));
        use_fully(labelled(&label, Notation::Standard, seed), "m", seed);
    });
}

#[test]
fn scenarios() {
    let scenarios = [WASHER_SCENARIO, include_str!("../fixtures/fcstm/kettle.jsonl")];
    fuzz(scenarios.map(|it| ("scenario.jsonl", it)), |_, bytes, _| {
        let Ok(steps) = harelkit_import::read_text(&bytes).and_then(|it| scenario::parse(&it))
        else {
            return;
        };
        assert_eq!(scenario::parse(&scenario::write(&steps)).unwrap().len(), steps.len());
        play(&Chart::new(&native::read(WASHER).unwrap().0, None), &steps);
    });
}

fn fuzz<'a>(samples: impl IntoIterator<Item = (&'a str, &'a str)>, subject: Subject) {
    let seeds = std::env::var("HARELKIT_SEEDS").map_or(12, |it| it.parse().unwrap());
    let mut failures = Vec::new();
    for (index, (name, text)) in (0..).zip(samples) {
        for seed in (0..seeds).map(|it: u64| it * 1000 + index) {
            let mut random = Rng::with_seed(seed);
            let bytes = match random.usize(..5) {
                0 => damage::truncated(text, &mut random),
                _ => damage::scrambled(text, &mut random).into_bytes(),
            };
            if !survives(subject, name, &bytes, seed) {
                let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{seed}-{name}"));
                std::fs::write(&path, bytes).unwrap();
                failures.push(path);
            }
        }
    }
    assert!(failures.is_empty(), "these panic or hang: {failures:#?}");
}

/// The thread has the stack of the editor's background work, and a name that tells the case even
/// if that overflows.
fn survives(subject: Subject, name: &str, bytes: &[u8], seed: u64) -> bool {
    let (sender, ended) = mpsc::channel();
    let thread = std::thread::Builder::new().name(format!("{seed}-{name}"));
    let (name, bytes) = (name.to_owned(), bytes.to_vec());
    let work = move || {
        subject(&name, bytes, seed);
        _ = sender.send(());
    };
    thread.spawn(work).unwrap();
    ended.recv_timeout(PATIENCE).is_ok()
}

/// Two states, with the text as a body and as a label.
fn labelled(text: &str, notation: Notation, seed: u64) -> Document {
    let variables = [("n", Type::Int), ("x", Type::Float), ("b", Type::Bool)]
        .map(|(name, kind)| Variable { name: name.into(), kind, initial: String::new() });
    let stepping = if Rng::with_seed(seed).bool() { Stepping::Cycles } else { Stepping::Events };
    let settings =
        Settings { notation, stepping, variables: variables.into(), ..Settings::default() };
    let [one, other] = ["A", "B"].map(|it| Node::new(NodeId::new(it), NodeKind::State, it));
    let arrow = Arrow::new(ArrowId::new("e"), one.id, other.id, text);
    let nodes = [Node { starts: true, ..one }, Node { body: text.into(), ..other }];
    Document::assemble(settings, nodes, [arrow]).unwrap()
}

fn use_fully(document: Document, name: &str, seed: u64) {
    let document = placed(document);
    let chart = Chart::new(&document, None);
    check::run(&document, &chart);
    let matrix = Matrix::new(&chart);
    let events = matrix.events().iter().map(|&it| chart[it].clone());
    let inputs = events.map(|event| match chart.stepping() {
        Stepping::Events => Input::Send(event),
        Stepping::Cycles => Input::Cycle(vec![event]),
    });
    let inputs = [Input::Start].into_iter().chain(inputs).chain([Input::Tick, Input::Wait(2000)]);
    play(&chart, &inputs.map(Step::new).collect::<Vec<_>>());

    assert!(native::read(&native::write(&document)).unwrap().0 == document);
    let own = document.source().map_or("harel", |it| it.format);
    // The other pictures are made from the SVG by libraries, and slowly.
    let quick = TARGETS.iter().filter(|it| !matches!(it.name, "png" | "pdf"));
    let any = Rng::with_seed(seed).choice(quick.clone().collect::<Vec<_>>()).unwrap().name;
    for target in quick.filter(|it| [own, "svg", any].contains(&it.name)) {
        match target.export(&Request::new(&document, name)) {
            Ok(output) => assert!(!output.files.is_empty()),
            Err(refusal) => assert!(target.name != "svg", "{refusal}"),
        }
    }
}

fn play(chart: &Chart, steps: &[Step]) {
    let mut simulator = Simulator::new(chart);
    for step in steps {
        let report = simulator.step(chart, step);
        let seen = simulator.observe(chart, &report);
        if let Some(expected) = &step.expect {
            expected.misses(&seen);
        }
    }
}
