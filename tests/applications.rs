//! Subscribers, drivers, activities and stored forms act alike in every language that has them.
//!
//! Each has a host for `loader.puml` in `fixtures/applications`. It prints the state after each step
//! of a driver with a fake clock. `ask server` answers only once it has been cancelled, and `ask mirror`
//! fails. Then it loads each of its arguments into a new machine, sends `poke`, and prints the stored form.

use std::fs;
use std::path::Path;

use harelkit_model::CodeOptions;

use crate::cli::Shell;
use crate::examples::example;
use crate::toolchain::{NEW_TSC, export_with, languages, shell};

/// For each language: its host, and the command that builds and starts that.
const HOSTS: [(&str, &str, &str); 7] = [
    ("rust", "host.rs", "rustc --edition 2021 -D warnings host.rs && timeout 100 ./host"),
    ("python", "host.py", "timeout 100 python3 -W error host.py"),
    ("js", "host.mjs", "timeout 100 node host.mjs"),
    ("ts", "host.mjs", "$TSC loader.ts && mv loader.js loader.mjs && timeout 100 node host.mjs"),
    (
        "go",
        "host.go",
        "mkdir loader && mv *_machine.go loader && ! gofmt -d loader | grep . && go mod init host 2>log \
         && go vet ./... && timeout 100 go run .",
    ),
    ("java", "Host.java", "javac -Xlint:all -Werror *.java && timeout 100 java Host"),
    ("csharp", "Host.cs", "mcs -warnaserror -out:host.exe *.cs && timeout 100 mono host.exe"),
];

const VARIABLES: &str = "variable gain=0.5;variable mode=quiet;variable tries=1";

/// What is loaded, and what is printed, in the order of the alphabet.
fn forms() -> Vec<(String, String)> {
    let both = "state=Both;state in Both (part)=Both/A;state in Both (part)#2=Both/C";
    let poked = "state in Both (part)#2=Both/C;state in Both (part)=Both/B;state=Both;timer Both/C: after 2 s";
    let changed = "variable gain=0.25;variable mode=loud";
    [
        // What an earlier version lacks starts afresh, and what it had besides is left out.
        (
            "state=Sorry;variable gone=1".into(),
            format!("history Job=Job/Cut;state=Job/Cut;{VARIABLES}"),
        ),
        (
            "state=Sorry;history Job=Job/Sand".into(),
            format!("history Job=Job/Sand;state=Job/Sand;{VARIABLES}"),
        ),
        (both.into(), format!("history Job=(none);{poked}=2000;{changed};variable tries=2")),
        (
            format!("{both};timer Both/C: after 2 s=70;variable tries=8"),
            format!("history Job=(none);{poked}=70;{changed};variable tries=9"),
        ),
        ("state=Gone".into(), "`state` cannot be `Gone`".into()),
        ("state=Job".into(), "`state` cannot be `Job`".into()),
        ("state=Both/A".into(), "`state` cannot be `Both/A`".into()),
        ("state=".into(), "`state` cannot be ``".into()),
        ("state=Both".into(), "`state in Both (part)` cannot be `missing`".into()),
        ("state=Sorry;variable tries=256".into(), "`variable tries` cannot be `256`".into()),
        ("state=Sorry;variable tries=1.5".into(), "`variable tries` cannot be `1.5`".into()),
        ("state=Sorry;variable gain=loud".into(), "`variable gain` cannot be `loud`".into()),
        ("state=Sorry;variable mode=1".into(), "`variable mode` cannot be `1`".into()),
    ]
    .into()
}

#[test]
fn each_host_prints_the_same() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/applications");
    let (loaded, stored): (Vec<String>, Vec<String>) = forms().into_iter().unzip();
    let steps = ["Server", "199", "Mirror", "Sorry"].map(str::to_owned);
    let expected = [&steps[..], &stored].concat();
    for (language, host, command) in
        HOSTS.into_iter().filter(|it| languages().any(|wanted| wanted.name == it.0))
    {
        let folder = Shell::new();
        for file in [host, "loader.puml"] {
            fs::copy(fixtures.join(file), folder.path().join(file)).unwrap();
        }
        assert_eq!(folder.run(&format!("export loader.puml --to {language} --store")).status, 0);
        let command = format!("{} '{}'", command.replace("$TSC", NEW_TSC), loaded.join("' '"));
        let output = shell(folder.path(), &command).unwrap_or_else(|it| panic!("{language}: {it}"));
        let sorted = |line: &str| {
            let mut pairs: Vec<&str> = line.split(';').collect();
            pairs.sort_unstable();
            pairs.join(";")
        };
        assert_eq!(output.lines().map(sorted).collect::<Vec<_>>(), expected, "{language}");
    }
}

#[test]
fn an_async_condition_is_an_error_and_opens_no_door() {
    let hosts = [
        (
            "js",
            "node --input-type=module -e",
            "import { Machine, Event } from \"./door.mjs\"; const it = new Machine({ allowed: async () => false }); it.start(); \
             try { it.send(Event.Push) } catch (error) { console.log(error.message, it.state) }",
        ),
        (
            "python",
            "python3 -W ignore -c",
            "from door import *\nclass App(Hooks):\n async def allowed(self, machine): return False\n\
             it = Machine(App())\nit.start()\ntry: it.send(Event.PUSH)\nexcept TypeError as error: print(error, it.state)",
        ),
    ];
    for (language, command, program) in hosts {
        let folder = Shell::new();
        folder
            .write("door.puml", "@startuml\n[*] --> Shut\nShut --> Open : push [allowed]\n@enduml");
        folder.run(&format!("export door.puml --to {language}"));
        let output = shell(folder.path(), &format!("{command} '{program}'")).unwrap();
        assert!(
            output.starts_with("the hook `allowed` is async") && output.ends_with(" 1\n"),
            "{output}"
        );
    }
}

#[test]
fn typescript_and_python_pass_strict_checkers_with_every_option() {
    let options =
        CodeOptions::default().with(|it| (it.driver, it.store, it.listener) = (true, true, true));
    let random = crate::random::seeds(2)
        .map(|seed| crate::random::with_data(&crate::random::machine(seed), seed));
    for document in
        ["charger", "reconnecting-client", "web-routing"].map(example).into_iter().chain(random)
    {
        shell(
            export_with("ts", &document, None, &options).path(),
            &format!("{NEW_TSC} machine.ts"),
        )
        .unwrap();
    }
    let folder = export_with("python", &example("reconnecting-client"), None, &options);
    let loader = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/applications/loader.puml");
    let export =
        format!("'{}' export '{loader}' --to python --store -o .", env!("CARGO_BIN_EXE_harelkit"));
    shell(folder.path(), &format!("{export} && mypy --strict *.py")).unwrap();
}

#[test]
fn an_activity_is_two_hooks_without_a_driver() {
    let document =
        crate::samples::open("loader.puml", include_str!("fixtures/applications/loader.puml"))
            .unwrap()
            .document;
    let output = crate::toolchain::Language::named("c").run_stub(
        &document,
        &CodeOptions::default(),
        "200\n",
    );
    assert!(
        output.starts_with("start ask server\ncancel ask server\nstart ask mirror\n"),
        "{output}"
    );
    for target in ["graphml", "dot", "plantuml", "mermaid", "csv"] {
        let folder = crate::toolchain::export(target, &document, None);
        let copy = harelkit::disk::open(&crate::samples::files(folder.path())[0], None, None)
            .unwrap()
            .document;
        assert_eq!(harelkit_model::Chart::new(&copy, None).activities().len(), 2, "{target}");
    }
}

#[test]
fn a_random_machine_goes_on_from_its_stored_form_as_if_it_had_not_been_stored() {
    for seed in crate::random::seeds(12) {
        let document = match seed % 4 {
            0 => crate::random::cycle_machine(seed),
            1 => crate::random::with_rules(&crate::random::machine(seed), seed),
            2 => crate::random::odd_machine(seed),
            _ => crate::random::machine(seed),
        };
        let folder =
            export_with("js", &document, None, &CodeOptions::default().with(|it| it.store = true));
        fs::write(
            folder.path().join("stored.mjs"),
            include_str!("fixtures/applications/stored.mjs"),
        )
        .unwrap();
        shell(folder.path(), "node stored.mjs").unwrap_or_else(|it| panic!("seed {seed}: {it}"));
    }
}

#[test]
fn an_activity_starts_afresh_after_a_load_and_after_an_event_from_its_cancellation() {
    let folder = Shell::new();
    let note = "note as N\ndeclarations\nconst WAIT = 70\nvar n: u8\nend note";
    let lines = "[*] --> Work\nWork : activity fetch -> got\nWork --> Idle : got, after WAIT ms\nIdle --> Work : go / n++";
    folder.write("job.puml", &format!("@startuml\n{note}\n{lines}\n@enduml\n"));
    folder.run("export job.puml --to js --store");
    folder.write(
        "host.mjs",
        r#"import { Driver, Event, FakeClock } from "./job.mjs";
        const fetch = ({ n }, signal) => new Promise(() => {
          console.log(n);
          signal.onabort = () => driver.send(Event.Go);
        });
        const driver = new Driver({}, { fetch }, new FakeClock());
        const steps = [() => driver.start(), () => driver.run((it) => it.load({ state: "Work", "variable n": "7" })), () => driver.send(Event.Got)];
        for (const step of steps) await new Promise((resolve) => setTimeout(resolve, 0, step()));
        console.log(Object.keys(driver.machine.store())[1]);"#,
    );
    assert_eq!(
        shell(folder.path(), "node host.mjs").unwrap(),
        "0\n7\n8\ntimer Work: after WAIT ms (70 ms)\n"
    );
}
