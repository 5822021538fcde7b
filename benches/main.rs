//! The benchmarks, in one binary: `cargo bench -- NAME [FILTER]`, or all without a name.
//!
//! Each prints its figures beside those of a peer or a baseline from the same run.

mod checks;
#[cfg(feature = "editor")]
mod frame;
mod layout;
mod limits;
mod machines;
#[cfg(feature = "editor")]
mod matrix;
mod scale;

/// That of the binary.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs the cases whose name contains the filter.
type Benchmark = fn(&str);

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("checks", checks::run),
    #[cfg(feature = "editor")]
    ("frame", frame::run),
    ("layout", layout::run),
    ("limits", limits::run),
    #[cfg(feature = "editor")]
    ("matrix", matrix::run),
    ("scale", scale::run),
];

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    for (name, run) in
        BENCHMARKS.iter().filter(|it| arguments.first().is_none_or(|name| name == it.0))
    {
        println!("\n{name}");
        run(arguments.get(1).map_or("", String::as_str));
    }
}
