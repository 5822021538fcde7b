//! Times the refusal of a file that exceeds the limits, compared with opening one well within them.

#[path = "../tests/limits/oversized.rs"]
mod oversized;

use harelkit_model::limits::{ARROWS, NODES};

use crate::scale::measure;

/// A title, and the numbers of states and arrows.
const SIZES: [(&str, usize, usize); 3] = [
    ("opens 50,000", 50_000, 100_000),
    ("too many nodes", NODES + 1, 1),
    ("too many arrows", 2, ARROWS + 1),
];

pub(crate) fn run(filter: &str) {
    println!("The target for a refusal is 1000 ms.");
    println!("{:<14}{:<18}{:>8}{:>10}{:>10}", "file", "case", "file MB", "ms", "peak MB");
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for (name, make) in oversized::MAKERS.iter().filter(|it| it.0.contains(filter)) {
        for (title, states, arrows) in SIZES {
            let (path, text) = (folder.path().join(name), make(states, arrows));
            std::fs::write(&path, &text).expect("the folder is writable");
            let (seconds, peak) = measure(crate::scale::ATTEMPT, &path);
            let (size, milliseconds) = (text.len() as f64 / 1e6, seconds * 1000.0);
            println!("{name:<14}{title:<18}{size:>8.0}{milliseconds:>10.0}{peak:>10.0}");
        }
    }
}
