//! Builds and runs generated code, under each compiler's strict flags.

use std::path::Path;
use std::process::Command;

use harelkit_export::{Request, Target};
use harelkit_model::scenario::ScenarioStep;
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
               && cc -std=c99 -Wall -Wextra -Werror -pedantic -Wswitch-enum -fsanitize=undefined -fno-sanitize-recover \
               -o test machine.c scenario_test.o -lm && ./test",
        stub: "cc -std=c99 -Wall -Wextra -Werror -pedantic -o main *.c -lm && ./main",
        print: ["#include <stdio.h>", "puts(\"bound\")"],
        has_wrapper: false,
    },
    Language {
        name: "cpp",
        test: "c++ -std=c++17 -Wall -Wextra -Wold-style-cast -Werror -pedantic -o test scenario_test.cpp && ./test",
        stub: "c++ -std=c++17 -Wall -Wextra -Werror -pedantic -o main main.cpp && ./main",
        print: ["#include <cstdio>", "std::puts(\"bound\")"],
        has_wrapper: true,
    },
    Language {
        name: "python",
        test: "python3 -W error scenario_test.py",
        stub: "python3 -W error main.py",
        print: ["from builtins import print as say", "say(\"bound\")"],
        has_wrapper: true,
    },
    Language {
        name: "js",
        test: "node scenario_test.mjs",
        stub: "node main.mjs",
        print: ["const say = console.log;", "say(\"bound\")"],
        has_wrapper: false,
    },
    Language {
        name: "ts",
        test: "tsc --strict --skipLibCheck --target es2020 --module commonjs --outDir out *.ts && node out/scenario_test.js",
        stub: "tsc --strict --skipLibCheck --target es2020 --module commonjs --outDir out *.ts && node out/main.js",
        print: ["const say = console.log;", "say(\"bound\")"],
        has_wrapper: false,
    },
    Language {
        name: "go",
        // A random guard may well be redundant.
        test: "gofmt -d . >changes && ! grep . changes && go vet -bools=false . && go test -vet=off",
        stub: "gofmt -d . >changes && ! grep . changes && go vet ./... && go run ./cmd",
        print: ["import \"fmt\"", "fmt.Println(\"bound\")"],
        has_wrapper: true,
    },
    Language {
        name: "java",
        test: "javac -J-XX:TieredStopAtLevel=1 -encoding UTF-8 -Xlint:all -Werror *.java && java ScenarioTest",
        stub: "javac -J-XX:TieredStopAtLevel=1 -encoding UTF-8 -Xlint:all -Werror *.java && java Main",
        print: ["import static java.lang.System.out;", "out.println(\"bound\")"],
        has_wrapper: true,
    },
    Language {
        name: "csharp",
        test: "mcs -warnaserror -out:test.exe *.cs && mono test.exe",
        stub: "mcs -warnaserror -out:main.exe *.cs && mono main.exe",
        print: ["using static System.Console;", "WriteLine(\"bound\")"],
        has_wrapper: true,
    },
    Language {
        name: "d",
        test: "gdc -Wall -Werror -shared-libphobos -o test *.d && ./test",
        stub: "gdc -Wall -Werror -shared-libphobos -o main *.d && ./main",
        print: ["import std.stdio : writeln;", "writeln(\"bound\")"],
        has_wrapper: false,
    },
];

/// A recent TypeScript compiler, with the checks of Vite's template and more.
pub(crate) const NEW_TSC: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/target/node/node_modules/.bin/tsc --strict --skipLibCheck --target es2022 --erasableSyntaxOnly \
     --noUncheckedIndexedAccess --verbatimModuleSyntax --module esnext --moduleResolution bundler"
);

/// Builds a sketch for an Uno, with the folder `libraries`. Debian's core needs the definition.
pub(crate) const ARDUINO_BUILDER: &str = "mkdir build && arduino-builder -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder \
     -tools /usr/bin -libraries libraries -fqbn arduino:avr:uno -warnings all -build-path $PWD/build \
     -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=17";

/// All languages, or those in `HARELKIT_LANGUAGES`, with commas between.
pub(crate) fn languages() -> impl Iterator<Item = &'static Language> {
    let wanted: Vec<&Language> = match std::env::var("HARELKIT_LANGUAGES") {
        Ok(names) => names.split(',').map(Language::named).collect(),
        Err(_) => LANGUAGES.iter().collect(),
    };
    wanted.into_iter()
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
    scenario: Option<&[ScenarioStep]>,
    options: &CodeOptions,
) -> tempfile::TempDir {
    let options = options.clone().with(|it| it.name = "machine".to_owned());
    let mut request = Request::new(document, "machine.harel");
    (request.steps, request.options) = (scenario, Some(&options));
    let (folder, output) =
        (tempfile::tempdir().unwrap(), Target::named(target).unwrap().export(&request).unwrap());
    harelkit::disk::write_folder(folder.path(), &[output.files, output.stubs].concat()).unwrap();
    folder
}

pub(crate) fn export(
    target: &str,
    document: &Document,
    scenario: Option<&[ScenarioStep]>,
) -> tempfile::TempDir {
    export_with(target, document, scenario, &CodeOptions::default())
}

impl Language {
    pub(crate) fn named(name: &str) -> &'static Self {
        let language = LANGUAGES.iter().find(|it| it.name == name);
        language.unwrap_or_else(|| panic!("there is no language `{name}`"))
    }

    /// Plays a scenario against the generated code.
    pub(crate) fn play_with(
        &self,
        document: &Document,
        steps: &[ScenarioStep],
        options: &CodeOptions,
    ) -> Result<String, String> {
        let numbered: Vec<ScenarioStep> =
            (1..).zip(steps).map(|(line, step)| step.clone().with(|it| it.line = line)).collect();
        let folder = export_with(self.name, document, Some(&numbered), options);
        shell(folder.path(), self.test).map_err(|output| format!("{}: {output}", self.name))
    }

    pub(crate) fn play(
        &self,
        document: &Document,
        steps: &[ScenarioStep],
    ) -> Result<String, String> {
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
            export_with(self.name, document, None, &options.clone().with(|it| it.stub = true));
        std::fs::write(folder.path().join("input"), input).unwrap();
        shell(folder.path(), &format!("{} < input", self.stub))
            .unwrap_or_else(|output| panic!("{}: {output}", self.name))
    }
}
