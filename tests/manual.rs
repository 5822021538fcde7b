//! The commands, example files and links of the manual. The tutorial has a test of its own.

use std::fs;
use std::path::{Path, PathBuf};

use harelkit::disk::file_name;
use harelkit_export::{Request, TARGETS, Target};
use harelkit_model::{Chart, Severity, scenario};

use crate::cli::Shell;
use crate::random::assert_plays;
use crate::samples::{files, open};

/// What the manual's words in capitals may stand for.
const PLACEHOLDERS: [(&str, &str); 5] = [
    ("FILE", "saved.harel"),
    ("TARGET", "svg"),
    ("SHELL", "bash"),
    ("DIR", "my-templates"),
    ("NAME", "lamp"),
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files(&root().join("docs"))
        .into_iter()
        .chain(["README.md", "CONTRIBUTING.md"].map(|it| root().join(it)));
    let paths = paths.filter(|it| it.extension().is_some_and(|it| it == "md"));
    paths.map(|it| (it.clone(), fs::read_to_string(it).unwrap())).collect()
}

/// The fenced blocks in one language.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = page.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n'));
    fenced.filter(|it| it.0 == language).map(|it| it.1).collect()
}

fn prose(page: &str) -> String {
    page.split("```").step_by(2).collect::<String>().replace('\n', " ")
}

/// The arguments of each command that has any, without those that are optional.
fn commands(page: &str) -> Vec<Vec<String>> {
    let prose = prose(page);
    let spans = prose.split("`harelkit ").skip(1).filter_map(|it| it.split('`').next());
    let lines = blocks(page, "sh").into_iter().flat_map(str::lines);
    let lines = spans.chain(lines.filter_map(|it| it.strip_prefix("harelkit ")));
    let filled =
        |word: &str| PLACEHOLDERS.iter().find(|it| it.0 == word).map_or(word, |it| it.1).to_owned();
    let words =
        lines.map(|it| it.split(['#', '[', '|', '\\', '>']).next().unwrap().split_whitespace());
    words.map(|it| it.map(filled).collect::<Vec<_>>()).filter(|it| it.len() > 1).collect()
}

/// A fixture of that name or in that dialect, or else the turnstile in that format.
fn provide(shell: &Shell, name: &str) {
    let fixtures = ["tests/fixtures", "docs/examples"].map(|it| files(&root().join(it))).concat();
    let alike = if name.ends_with(".txt") { "gate.txt" } else { name };
    let target = TARGETS.iter().find(|it| name.ends_with(&format!(".{}", it.extension)));
    if let Some(path) = fixtures.iter().find(|it| file_name(it) == alike) {
        fs::copy(path, shell.path().join(name)).unwrap();
    } else if let Some(target) = target.filter(|_| name != "saved.harel") {
        assert_eq!(shell.run(&format!("export t.harel --to {} -o {name}", target.name)).status, 0);
    }
}

#[test]
fn every_command_runs() {
    let mut count = 0;
    for (path, page) in pages().iter().filter(|it| !it.0.ends_with("tutorial.md")) {
        for words in commands(page).iter().filter(|it| !it.contains(&"--watch".to_owned())) {
            let shell = Shell::new();
            let export = "\n[[machine.exports]]\ntarget = 'c'\npath = 'out'\n";
            shell.write("saved.harel", &(shell.read("t.harel") + export));
            fs::create_dir(shell.path().join("my-templates")).unwrap();
            shell.write("my-templates/config.yaml", "{}");
            shell.write("my-templates/name.txt.j2", "{{ model.root_state.name }}");
            provide(&shell, &words[1]);
            let line = words.join(" ");
            let ran = shell.run(&line);
            let is_expected = line.ends_with("--check") && ran.errors.contains("error[stale]")
                || line.ends_with("--strict") && ran.errors.contains(": undefined: ");
            assert!(ran.status == i32::from(is_expected), "{}: {line}: {ran:?}", path.display());
            count += 1;
        }
    }
    assert!(count > 25, "{count}");
}

/// For each language of a block: the file that it is saved as, and what builds and runs that.
const PROGRAMS: [(&str, &str, &str); 10] = [
    ("c", "main.c", "cc -std=c99 -Wall -Werror *.c && ./a.out"),
    ("cpp", "main.cpp", "c++ -std=c++17 -Wall -Werror main.cpp && ./a.out"),
    ("rust", "main.rs", "rustc --edition 2021 -D warnings main.rs && timeout 100 ./main"),
    ("python", "main.py", "timeout 100 python3 -W error main.py"),
    ("js", "main.mjs", "timeout 100 node main.mjs"),
    (
        "ts",
        "main.ts",
        "echo '{\"type\": \"module\"}' >package.json && $TSC main.ts && timeout 100 node main.js",
    ),
    ("go", "main.go", "go mod init app 2>log && timeout 100 go run ."),
    ("java", "Main.java", "javac -Xlint:all -Werror *.java && timeout 100 java Main"),
    ("csharp", "Main.cs", "mcs -warnaserror -out:main.exe *.cs && timeout 100 mono main.exe"),
    ("d", "main.d", "gdc -Wall -Werror -shared-libphobos *.d && ./a.out"),
];

/// A program is a block between that of its export and that of its output.
#[test]
fn every_program_prints_what_the_page_says() {
    let mut count = 0;
    for (path, page) in pages().iter().filter(|it| !it.0.ends_with("tutorial.md")) {
        let fenced: Vec<_> =
            page.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n')).collect();
        for window in fenced.windows(3) {
            let [("sh", export), (language, program), ("text", output)] = *window else { continue };
            let (_, file, command) = PROGRAMS.iter().find(|it| it.0 == language).expect(language);
            let (shell, export) = (Shell::new(), export.trim().trim_start_matches("harelkit "));
            provide(&shell, export.split(' ').nth(1).unwrap());
            assert_eq!(shell.run(export).errors, "", "{path:?}");
            shell.write(file, program);
            assert_eq!(
                crate::toolchain::shell(
                    shell.path(),
                    &command.replace("$TSC", crate::toolchain::NEW_TSC)
                ),
                Ok(output.to_owned()),
                "{path:?}"
            );
            count += 1;
        }
    }
    assert!(count >= PROGRAMS.len(), "{count}");
}

#[test]
fn every_example_of_a_file_opens() {
    let mut count = 0;
    for (path, page) in pages() {
        let native = blocks(&page, "toml").into_iter().filter(|it| it.contains("[machine"));
        let native = native.map(|it| format!("format = 1\n{}", it.replace("format = 1", "")));
        let plantuml = blocks(&page, "plantuml").into_iter();
        let plantuml = plantuml.map(|it| format!("@startuml\n{it}@enduml"));
        for text in native.chain(plantuml).chain(blocks(&page, "dot").into_iter().map(String::from))
        {
            let found = open("example", text).unwrap().diagnostics;
            assert!(found.iter().all(|it| it.severity == Severity::Note), "{path:?}: {found:?}");
            count += 1;
        }
        for text in blocks(&page, "json") {
            match text.starts_with(r#"{"start""#) {
                true => drop(scenario::read(text).unwrap()),
                false => drop(serde_json::from_str::<serde_json::Value>(text).unwrap()),
            }
        }
    }
    assert!(count >= 4, "{count}");
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .chars()
            .filter(|it| it.is_alphanumeric() || " -_".contains(*it));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    for (path, page) in pages() {
        let prose: String = prose(&page).split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).filter_map(|it| it.split(')').next());
        for link in links.filter(|it| !it.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let text = String::from_utf8_lossy(&fs::read(target).expect(link)).into_owned();
            let mut headings = text.lines().filter(|it| it.starts_with('#')).map(anchor);
            assert!(heading.is_empty() || headings.any(|it| it == heading), "{path:?}: {link}");
        }
    }
}

/// `scripts/manual-pictures` draws them again.
#[test]
fn each_drawn_example_runs_as_its_scenario_says_and_its_picture_shows_it() {
    let texts = |svg: &str| {
        let pieces = svg.split("</text>").filter_map(|it| it.rsplit_once('>'));
        let mut texts: Vec<String> = pieces.map(|it| it.1.to_owned()).collect();
        texts.sort();
        texts
    };
    let manual: String = pages().into_iter().map(|it| it.1).collect();
    let sources = files(&root().join("docs/examples")).into_iter();
    let sources =
        sources.filter(|it| it.extension().is_some_and(|it| it == "puml" || it == "harel"));
    let mut count = 0;
    for source in sources {
        let (name, picture) = (file_name(&source), source.with_extension("svg"));
        assert!(
            manual.contains(&format!("(examples/{})", file_name(&picture))),
            "{name} is not shown"
        );
        let document = open(&name, fs::read(&source).unwrap()).unwrap().document;
        let steps = fs::read_to_string(source.with_extension("jsonl")).unwrap();
        assert_plays(&Chart::new(&document, None), &scenario::read(&steps).unwrap(), &name);
        let mut document = document;
        harelkit_diagram::place_unplaced(&document)
            .into_iter()
            .for_each(|it| document.apply(it).unwrap());
        let drawn = Target::named("svg").unwrap().export(&Request::new(&document, &name)).unwrap();
        let drawn = texts(str::from_utf8(&drawn.files[0].bytes).unwrap());
        assert!(drawn.len() > 2, "{name}: {drawn:?}");
        assert_eq!(texts(&fs::read_to_string(picture).unwrap()), drawn, "{name}");
        count += 1;
    }
    assert_eq!(
        count,
        manual.matches("(examples/").count() - manual.matches("(examples/firmware/").count()
    );
}
