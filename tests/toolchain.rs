//! Builds and runs generated code, under each compiler's strict flags.

use std::path::Path;
use std::process::Command;

use harelkit_export::{Request, Target};
use harelkit_model::Document;
use harelkit_model::scenario::Step;

/// Each language, and the shell command that builds and runs its scenario test.
pub(crate) const LANGUAGES: &[(&str, &str)] = &[
    ("rust", "rustc --edition 2021 -D warnings -o test scenario_test.rs && ./test"),
    (
        "c",
        "cc -std=c99 -Wall -Wextra -Werror -pedantic -c scenario_test.c \
           && cc -std=c99 -Wall -Wextra -Werror -pedantic -fsanitize=undefined -fno-sanitize-recover -o test machine.c scenario_test.o -lm \
           && ./test",
    ),
];

/// The command's output, which is an error unless it succeeds.
pub(crate) fn shell(folder: &Path, command: &str) -> Result<String, String> {
    let output = Command::new("sh").args(["-c", command]).current_dir(folder).output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(text) } else { Err(text) }
}

/// Exports into a new folder, as the drawing `machine.harel`.
pub(crate) fn export(
    target: &str,
    document: &Document,
    scenario: Option<&[Step]>,
) -> tempfile::TempDir {
    let request = Request { scenario, ..Request::new(document, "machine.harel") };
    let folder = tempfile::tempdir().unwrap();
    harelkit::disk::write_folder(
        folder.path(),
        &Target::named(target).unwrap().export(&request).unwrap().files,
    )
    .unwrap();
    folder
}

/// Plays a scenario against the generated code.
pub(crate) fn play(language: &str, document: &Document, steps: &[Step]) -> Result<String, String> {
    let numbered: Vec<Step> =
        (1..).zip(steps).map(|(line, step)| Step { line, ..step.clone() }).collect();
    let command = LANGUAGES.iter().find(|it| it.0 == language).unwrap().1;
    shell(export(language, document, Some(&numbered)).path(), command)
}
