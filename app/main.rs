//! The `harelkit` binary.

/// glibc's allocator hands each frame's triangles back to the kernel, and faults them in again.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    harelkit::cli::main()
}
