//! Builds and runs generated code, under each compiler's strict flags.

use std::path::Path;
use std::process::Command;

use harelkit_export::{Request, Target};
use harelkit_model::scenario::Step;
use harelkit_model::{CodeOptions, Document};

pub(crate) struct Language {
    pub(crate) name: &'static str,
    /// The shell command that builds and runs the scenario test.
    pub(crate) test: &'static str,
    /// The one that builds and runs the stub.
    pub(crate) stub: &'static str,
    /// A prelude, and a statement that with it prints `bound`.
    pub(crate) print: [&'static str; 2],
    pub(crate) has_wrapper: bool,
}

pub(crate) const LANGUAGES: &[Language] = &[
    Language {
        name: "rust",
        test: "rustc --edition 2021 -D warnings -o test scenario_test.rs && ./test",
        stub: "rustc --edition 2024 -D warnings main.rs && ./main",
        print: ["use std::println as say;", "say!(\"bound\")"],
        has_wrapper: true,
    },
    Language {
        name: "c",
        test: "cc -std=c99 -Wall -Wextra -Werror -pedantic -c scenario_test.c \
               && cc -std=c99 -Wall -Wextra -Werror -pedantic -fsanitize=undefined -fno-sanitize-recover \
               -o test machine.c scenario_test.o -lm && ./test",
        stub: "cc -std=c99 -Wall -Wextra -Werror -pedantic -o main *.c -lm && ./main",
        print: ["#include <stdio.h>", "puts(\"bound\")"],
        has_wrapper: false,
    },
];

/// All languages, or those in `HARELKIT_LANGUAGES`, with commas between.
pub(crate) fn languages() -> impl Iterator<Item = &'static Language> {
    let wanted = std::env::var("HARELKIT_LANGUAGES").ok();
    LANGUAGES.iter().filter(move |it| {
        wanted.as_ref().is_none_or(|names| names.split(',').any(|name| name == it.name))
    })
}

/// The command's output, which is an error unless it succeeds.
pub(crate) fn shell(folder: &Path, command: &str) -> Result<String, String> {
    let output = Command::new("sh").args(["-c", command]).current_dir(folder).output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(text) } else { Err(text) }
}

/// Exports into a new folder, under the name `machine`.
pub(crate) fn export_with(
    target: &str,
    document: &Document,
    scenario: Option<&[Step]>,
    options: &CodeOptions,
) -> tempfile::TempDir {
    let options = CodeOptions { name: "machine".to_owned(), ..options.clone() };
    let request =
        Request { scenario, options: Some(&options), ..Request::new(document, "machine.harel") };
    let (folder, output) =
        (tempfile::tempdir().unwrap(), Target::named(target).unwrap().export(&request).unwrap());
    harelkit::disk::write_folder(folder.path(), &[output.files, output.stubs].concat()).unwrap();
    folder
}

pub(crate) fn export(
    target: &str,
    document: &Document,
    scenario: Option<&[Step]>,
) -> tempfile::TempDir {
    export_with(target, document, scenario, &CodeOptions::default())
}

impl Language {
    pub(crate) fn named(name: &str) -> &'static Self {
        LANGUAGES.iter().find(|it| it.name == name).unwrap()
    }

    /// Plays a scenario against the generated code.
    pub(crate) fn play_with(
        &self,
        document: &Document,
        steps: &[Step],
        options: &CodeOptions,
    ) -> Result<String, String> {
        let numbered: Vec<Step> =
            (1..).zip(steps).map(|(line, step)| Step { line, ..step.clone() }).collect();
        let folder = export_with(self.name, document, Some(&numbered), options);
        shell(folder.path(), self.test).map_err(|output| format!("{}: {output}", self.name))
    }

    pub(crate) fn play(&self, document: &Document, steps: &[Step]) -> Result<String, String> {
        self.play_with(document, steps, &CodeOptions::default())
    }

    /// What the stub prints for some lines of input.
    pub(crate) fn run_stub(
        &self,
        document: &Document,
        options: &CodeOptions,
        input: &str,
    ) -> String {
        let folder =
            export_with(self.name, document, None, &CodeOptions { stub: true, ..options.clone() });
        std::fs::write(folder.path().join("input"), input).unwrap();
        shell(folder.path(), &format!("{} < input", self.stub))
            .unwrap_or_else(|output| panic!("{}: {output}", self.name))
    }
}
