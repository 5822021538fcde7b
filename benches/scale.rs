//! How time and memory grow with the machine.
//!
//! Each job runs in a process of its own, so that the peak of memory is its own. That peak includes
//! the document that it works on, and its time does not include opening that.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use harelkit::disk;
use harelkit_export::{Request, Target};
use harelkit_model::{Chart, Document, Edit, Matrix, Node, NodeKind, check};

use crate::machines::{drawn, routed};

/// Set for the process that does one job: the file that it starts from.
const FILE: &str = "HARELKIT_SCALE_FILE";
/// The job of opening a file that may be refused.
pub(crate) const ATTEMPT: &str = "attempt";
const SIZES: [usize; 3] = [500, 5000, 50_000];
const NATIVE: &str = "machine.harel";
const YED: &str = "machine.graphml";

/// Its name, the file that it starts from, and the work.
type Job = (&'static str, &'static str, fn(&Path) -> Duration);

const JOBS: &[Job] = &[
    ("open harel", NATIVE, |path| time(|| open(path))),
    ("baseline: XML alone", YED, |path| time(|| parse_xml(path))),
    ("open yEd", YED, |path| time(|| open(path))),
    ("check", NATIVE, |path| time_on(path, |it| check::run(it, &Chart::new(it, None)))),
    ("table", NATIVE, |path| time_on(path, |it| Matrix::new(&Chart::new(it, None)))),
    ("layout", NATIVE, |path| time_on(path, |it| harelkit_diagram::arrange(it, &[]))),
    ("route", NATIVE, |path| time_on(path, |it| harelkit_diagram::Routes::new(&routed(it)))),
    ("save harel", NATIVE, |path| time_export(path, "harel")),
    ("save yEd", YED, |path| time_export(path, "graphml")),
    ("save harel by hand", "by-hand.harel", |path| time_export(path, "harel")),
    ("baseline: open PlantUML", "machine.puml", |path| time(|| open(path))),
    ("save PlantUML", "machine.puml", |path| time_export(path, "plantuml")),
    ("save Mermaid", "machine.mmd", |path| time_export(path, "mermaid")),
    ("save DOT", "machine.dot", |path| time_export(path, "dot")),
    ("save SCXML", "machine.scxml", |path| time_export(path, "scxml")),
    ("save fcstm", "machine.fcstm", |path| time_export(path, "fcstm")),
    ("export yEd", NATIVE, |path| time_export(path, "graphml")),
    ("export C", NATIVE, |path| time_export(path, "c")),
    ("export SVG", NATIVE, |path| time_export(path, "svg")),
];

pub(crate) fn run(filter: &str) {
    if let Some(file) = std::env::var_os(FILE) {
        let seconds = match JOBS.iter().find(|it| it.0 == filter) {
            Some((.., work)) => work(Path::new(&file)).as_secs_f64(),
            None => time(|| disk::open(Path::new(&file), None, None)).as_secs_f64(),
        };
        return println!("{seconds} {}", peak_megabytes().unwrap_or(f64::NAN));
    }
    println!("Two transitions to a state, and 100 events. Linear growth is 10 times a row.");
    println!("The target for yEd at 5000 states is to open in 1000 ms and 300 MB.");
    println!("The target for saving after one edit at 5000 states is 100 ms.");
    println!("{:<26}{:>8}{:>12}{:>8}{:>10}", "job", "states", "ms", "growth", "peak MB");
    let folders = SIZES.map(write_files);
    for (name, file, _) in JOBS.iter().filter(|it| it.0.contains(filter)) {
        let mut before = None;
        for (states, folder) in SIZES.iter().zip(&folders) {
            let (seconds, peak) = measure(name, &folder.path().join(file));
            let growth = before.replace(seconds).map(|it| format!("{:.1}", seconds / it));
            let (milliseconds, growth) = (seconds * 1000.0, growth.unwrap_or_default());
            println!("{name:<26}{states:>8}{milliseconds:>12.1}{growth:>8}{peak:>10.0}");
        }
    }
}

fn write_files(states: usize) -> tempfile::TempDir {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let document = drawn(states, 100);
    export(&document, "harel", folder.path());
    export(&document, "graphml", folder.path());
    // As people write them: with no positions, and with none of Harelkit's marks.
    let without_box = |it: &Node| Some(Node { bounds: kurbo::Rect::ZERO, ..it.clone() });
    let unplaced = document.revised(without_box, |_| None);
    for target in ["plantuml", "mermaid", "dot", "scxml", "fcstm"] {
        export(&unplaced, target, folder.path());
    }
    let change = |from: &str, to: &str, change: fn(String) -> String| {
        let text = std::fs::read_to_string(folder.path().join(from)).expect("the file is UTF-8");
        std::fs::write(folder.path().join(to), change(text)).expect("the folder is writable");
    };
    change(NATIVE, "by-hand.harel", |it| it + "# A comment.\n");
    change("machine.dot", "machine.dot", |it| it + "// A comment.\n");
    change("machine.scxml", "machine.scxml", |it| {
        it.split("<harel:drawing").take(1).chain(["</scxml>"]).collect()
    });
    folder
}

/// Seconds and megabytes of the best of three runs, or of one that is slow.
pub(crate) fn measure(job: &str, file: &Path) -> (f64, f64) {
    let once = || {
        let mut command = Command::new(std::env::current_exe().expect("the benchmark has a path"));
        let done = command.args(["scale", job]).env(FILE, file).output().expect("it starts");
        assert!(done.status.success(), "{job}: {}", String::from_utf8_lossy(&done.stderr));
        let text = String::from_utf8_lossy(&done.stdout);
        let figures: Vec<f64> = text.split_whitespace().filter_map(|it| it.parse().ok()).collect();
        (figures[0], figures[1])
    };
    let first = once();
    let more = if first.0 < 2.0 { 2 } else { 0 };
    (0..more).map(|_| once()).fold(first, |best, it| if it.0 < best.0 { it } else { best })
}

/// Only Linux tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|it| it.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _kept_until_timed = black_box(work());
    start.elapsed()
}

fn time_on<T>(path: &Path, work: impl FnOnce(&Document) -> T) -> Duration {
    let document = open(path);
    time(|| work(&document))
}

/// After one rename, since a file without edits may be written back as it was.
fn time_export(path: &Path, target: &str) -> Duration {
    let mut document = open(path);
    let node =
        document.nodes().rfind(|it| it.kind == NodeKind::State).expect("there are states").id;
    document.apply(Edit::Rename { node, name: "Renamed".into() }).expect("any name is allowed");
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    time(|| export(&document, target, folder.path()))
}

fn open(path: &Path) -> Document {
    disk::open(path, None, None).expect("the file opens").document
}

fn parse_xml(path: &Path) -> bool {
    let text = std::fs::read_to_string(path).expect("the file is UTF-8");
    black_box(harelkit_import::xml::Tree::parse(&text)).is_ok()
}

fn export(document: &Document, target: &str, folder: &Path) {
    let target = Target::named(target).expect("the target exists");
    for file in target.export(&Request::new(document, NATIVE)).expect("it exports").files {
        disk::write(&folder.join(file.name), &file.bytes).expect("the folder is writable");
    }
}
