//! A line on the terminal that says what a command is busy with.
//!
//! Ctrl+C ends the process at once. That loses nothing, since files are written last.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use unicode_width::UnicodeWidthStr;

use super::report;

/// Short enough that the line does not wrap, which would keep it from being written over.
const LONGEST_TITLE: usize = 36;

/// Counts the seconds that `work` takes, which must print nothing. Quick work shows no line.
pub(super) fn during<T>(title: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let title: String = report::harmless(title).chars().take(LONGEST_TITLE).collect();
    let (running, ended) = mpsc::channel::<()>();
    let count = move || {
        let (mut seconds, mut width) = (0, 0);
        while ended.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
            seconds += 1;
            let line = format!("{title}: {seconds} s (Ctrl+C cancels)");
            width = line.width();
            drop(write!(io::stderr(), "\r{line}"));
        }
        if width > 0 {
            drop(write!(io::stderr(), "\r{:width$}\r", ""));
        }
    };
    std::thread::scope(|scope| {
        let _running = running;
        // Without a thread, the work is done all the same.
        drop(std::thread::Builder::new().spawn_scoped(scope, count));
        work()
    })
}
