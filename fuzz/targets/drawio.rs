#![no_main]

use harelkit_fuzz::{Effort, run};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run("drawio", bytes, Effort::Quick));
