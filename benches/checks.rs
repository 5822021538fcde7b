//! Times the checks, compared with building the chart and the matrix, which also follows each edit.

use std::time::Instant;

use harelkit_model::{Chart, Matrix, check};

use crate::machines::drawn;

pub(crate) fn run(filter: &str) {
    println!("{:<10}{:>12}{:>12}{:>12}{:>10}", "states", "chart", "matrix", "checks", "problems");
    for states in [500, 5000, 50_000].into_iter().filter(|it| format!("{it} ").contains(filter)) {
        let document = drawn(states, 100);
        let (chart, building) = best_of_five(|| Chart::new(&document, None));
        let (_, matrix) = best_of_five(|| Matrix::new(&chart));
        let (problems, checks) = best_of_five(|| check::run(&document, &chart).len());
        println!("{states:<10}{building:>12}{matrix:>12}{checks:>12}{problems:>10}");
    }
}

fn best_of_five<T>(work: impl Fn() -> T) -> (T, String) {
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed()
    };
    let best = (0..5).map(time).min().unwrap_or_default();
    (work(), format!("{:.2} ms", best.as_secs_f64() * 1000.0))
}
