//! Stops a template that would never end.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

const BASE_STEPS: u64 = 50_000_000;
const STEPS_FOR_EACH_ELEMENT: u64 = 10_000;
const LARGEST_OUTPUT: usize = 256 << 20;

pub(super) const SPENT: &str = "this takes too many steps; a loop or a recursion may never end";
pub(super) const TOO_LONG: &str = "the output is larger than 256 MiB; a loop may never end";

/// The steps of one template, and also of all the blocks and configured functions of an export.
#[derive(Clone)]
pub(super) struct Budget {
    pub(super) steps: u64,
    spent: Arc<AtomicU64>,
}

impl Budget {
    /// `elements` counts the machine's states and transitions.
    pub(super) fn new(elements: usize) -> Self {
        Self { steps: BASE_STEPS + STEPS_FOR_EACH_ELEMENT * elements as u64, spent: Arc::default() }
    }

    /// Whether there were that many left.
    pub(super) fn spend(&self, steps: u64) -> bool {
        self.spent.fetch_add(steps, Ordering::Relaxed) + steps <= self.steps
    }
}

/// Output that refuses to outgrow the memory.
#[derive(Default)]
pub(super) struct Capped(pub(super) Vec<u8>);

impl io::Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > LARGEST_OUTPUT {
            return Err(io::Error::other(TOO_LONG));
        }
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
