//! The files and commands of docs/tutorial.md, against the lamp as the editor saved it.

use std::path::Path;

use crate::cli::Shell;
use crate::toolchain;

const LAMP: &str = "tests/fixtures/tutorial/lamp.harel";

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// Runs each `$` line of a transcript, and compares what it prints with the lines under it.
fn replay(shell: &Shell, transcript: &str) -> usize {
    let binaries = Path::new(env!("CARGO_BIN_EXE_harelkit")).parent().unwrap().display();
    let steps: Vec<&str> = transcript.strip_prefix("$ ").unwrap().split("\n$ ").collect();
    for step in &steps {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let line = format!("PATH=\"{binaries}:$PATH\"; {command}");
        let printed = toolchain::shell(shell.path(), &line).expect(command);
        assert_eq!(printed.trim_end(), expected.trim_end(), "{command}");
    }
    steps.len()
}

#[test]
fn the_commands_print_what_the_tutorial_shows() {
    let (shell, page) = (Shell::new(), read("docs/tutorial.md"));
    shell.write("lamp.harel", &read(LAMP));
    let parts: Vec<&str> = page.split("```").collect();
    let mut commands = 0;
    for pair in parts.chunks_exact(2) {
        let (prose, (language, block)) = (pair[0], pair[1].split_once('\n').unwrap());
        if language == "console" {
            commands += replay(&shell, block);
        } else {
            // Any other block is a file, whose name is the last code span before it.
            shell.write(prose.rsplit('`').nth(1).unwrap(), block);
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());
    assert!(commands > 0);
}

#[test]
fn the_tutorial_has_the_reader_type_every_name_and_label_of_the_lamp() {
    let (page, lamp) = (read("docs/tutorial.md"), read(LAMP));
    let document = harelkit_model::native::read(&lamp).unwrap().0;
    let names = document.nodes().map(|node| node.name.as_str());
    let labels = document.arrows().map(|arrow| arrow.label.as_str());
    for text in names.chain(labels).filter(|text| !text.is_empty()) {
        assert!(page.contains(&format!("`{text}`")), "{text}");
    }
}
