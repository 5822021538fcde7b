//! Generated code, compiled and run.

use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::{Chart, Document, native};

use crate::toolchain::{export, languages, shell};

fn turnstile() -> Document {
    native::read(include_str!("fixtures/code/turnstile.harel")).unwrap().0
}

/// Sends every event twice round with all conditions true, and expects what the simulator shows.
fn tour(document: &Document) -> Vec<ScenarioStep> {
    let chart = Chart::new(document, None);
    let truths: Vec<String> = chart.hooks().map(|(_, hook)| hook.name.clone()).collect();
    let events = chart.events().chain(chart.events()).map(|(_, name)| Input::Send(name.clone()));
    let step = |input| ScenarioStep::new(input).with(|it| it.truths = truths.clone());
    crate::random::with_expectations(&chart, [Input::Start].into_iter().chain(events).map(step))
}

#[test]
fn any_name_compiles_and_stays_distinct() {
    let document = native::read(include_str!("fixtures/code/awkward.harel")).unwrap().0;
    for language in languages() {
        language.play(&document, &tour(&document)).unwrap();
    }
}

#[test]
fn a_state_can_start_at_its_history() {
    let insides = [
        "[*] --> [H]\n[H] --> Wash",
        "[*] --> [H*]\n[H*] --> Wash",
        "[*] --> [H]\n[H] --> Wash : [dirty]\n[H] --> Spin : [else]",
        "[*] --> [H]\n[H] --> Wash : [dirty]",
        "[*] --> [H]\n[H] --> [H*]\n[H*] --> Wash",
        "[*] --> [H]\n[H] --> [H*]",
    ];
    for inside in insides {
        let shell = crate::cli::Shell::new();
        let around = "[*] --> Open\nOpen --> Shut : door\nShut --> Open : door";
        let text = format!(
            "@startuml\n{around}\nstate Shut {{\n{inside}\nWash --> Spin : next\n}}\n@enduml\n"
        );
        shell.write("washer.puml", &text);
        let document =
            harelkit::disk::open(&shell.path().join("washer.puml"), None, None).unwrap().document;
        let steps = crate::random::scenario(&Chart::new(&document, None), 1, 20);
        crate::toolchain::Language::named("c").play(&document, &steps).unwrap();
    }
}

#[test]
fn a_cycle_machine_without_hooks_compiles() {
    let shell = crate::cli::Shell::new();
    shell.write("lamp.fcstm", "state Lamp { state Off; state On; [*] -> Off; Off -> On :: Flip; }");
    shell.run("export lamp.fcstm --to rust -o .");
    crate::toolchain::shell(
        shell.path(),
        "rustc --edition 2024 -D warnings --crate-type lib lamp.rs",
    )
    .unwrap();
}

#[test]
fn an_empty_drawing_compiles() {
    for language in languages() {
        language.play(&Document::default(), &tour(&Document::default())).unwrap();
    }
}

#[test]
fn a_generated_test_fails_on_each_kind_of_miss() {
    let mut steps = tour(&turnstile());
    steps[0].expect.as_mut().unwrap().active = Some(vec!["ocked".to_owned()]);
    steps[1].expect.as_mut().unwrap().actions.as_mut().unwrap().pop();
    steps[2].expect.as_mut().unwrap().done = Some(true);
    steps[3].expect.as_mut().unwrap().error = true;
    for language in languages() {
        let output = language.play(&turnstile(), &steps).unwrap_err();
        assert!(output.contains("5 steps, 4 missed expectations"), "{output}");
    }
}

#[test]
fn rust_serves_a_host_without_std() {
    let folder = export("rust", &turnstile(), None);
    std::fs::write(folder.path().join("host.rs"), include_str!("fixtures/code/host.rs")).unwrap();
    shell(folder.path(), "rustc --edition 2024 -D warnings --test host.rs && ./host").unwrap();
}

#[test]
fn kingly_keeps_the_interface_of_slim() {
    let folder = export("kingly", &turnstile(), None);
    std::fs::write(
        folder.path().join("client.cjs"),
        include_str!("fixtures/code/kingly_client.cjs"),
    )
    .unwrap();
    shell(
        folder.path(),
        "node client.cjs && node --input-type=module --check < machine.harel.fsm.compiled.js",
    )
    .unwrap();
}

/// So that a reviewer reads what users get.
#[test]
fn the_turnstile_reads_well() {
    for (target, file) in [
        ("rust", "machine.rs"),
        ("c", "machine.h"),
        ("c", "machine.c"),
        ("kingly", "machine.harel.fsm.compiled.js"),
    ] {
        let text =
            std::fs::read_to_string(export(target, &turnstile(), None).path().join(file)).unwrap();
        insta::assert_snapshot!(file, text);
    }
}

/// Each shape has as many transitions as states, and each transition enters or exits many states.
#[test]
fn code_grows_in_line_with_the_machine() {
    let deep = |size: usize| {
        let open: String = (0..size).map(|it| format!("state S{it} {{\nstate L{it}\n")).collect();
        (open + &"}\n".repeat(size), "L")
    };
    let wide = |size: usize| {
        let regions: Vec<_> =
            (0..size).map(|it| format!("[*] --> L{it}\nL{it} --> S{it} : on\n")).collect();
        (format!("state All {{\n{}}}\n", regions.join("--\n")), "S")
    };
    let lines = |(states, target): (String, &str), size: usize| {
        let behaviour = |it| {
            format!(
                "S{it} : entry / enter {it}\nS{it} : exit / leave {it}\n\
                 Out --> {target}{it} : in {it}\n{target}{it} --> Out : out {it}\n"
            )
        };
        let behaviour: String = (0..size).map(behaviour).collect();
        let shell = crate::cli::Shell::new();
        shell.write("m.puml", &format!("@startuml\n[*] --> Out\n{states}{behaviour}@enduml\n"));
        assert_eq!(shell.run("export m.puml --to c").status, 0);
        shell.read("m.c").lines().count()
    };
    for shape in [deep, wide] {
        let [small, large] = [20, 80].map(|size| lines(shape(size), size));
        assert!(large > 3 * small && large < 9 * small / 2, "from {small} to {large} lines");
    }
}

#[test]
fn a_hook_that_throws_leaves_no_chosen_transition_for_the_next_step() {
    let shell_in = crate::cli::Shell::new();
    let regions = "[*] --> A\nA --> B : go / risky\n--\n[*] --> C\nC --> D : later / never\n";
    shell_in.write(
        "m.puml",
        &format!(
            "@startuml\n[*] --> Both\nstate Both {{\n{regions}}}\nBoth : poke / note\n@enduml\n"
        ),
    );
    shell_in.write("host.py", include_str!("fixtures/code/throwing_host.py"));
    shell_in.run("export m.puml --to python");
    assert_eq!(shell(shell_in.path(), "python3 host.py").unwrap(), "risky\ncaught\nnote\n");
}

#[test]
fn names_that_a_language_has_taken_are_given_up() {
    let hooks = "static_cast, offsetof, co_await, wchar_t, abstractmethod, afterwards";
    let text = format!("@startuml\n[*] --> A\nA --> B : go / {hooks}\n@enduml\n");
    let cases = [("c", "run"), ("cpp", "gamma"), ("python", "errno"), ("d", "play"), ("java", "d")];
    for (language, name) in cases {
        let folder = crate::cli::Shell::new();
        folder.write(&format!("{name}.puml"), &text);
        folder.write("s.jsonl", "{\"send\": \"go\", \"expect\": {\"active\": [\"B\"]}}\n");
        folder.run(&format!("export {name}.puml --to {language} --test s.jsonl"));
        let command =
            crate::toolchain::Language::named(language).test.replace("machine.c", "run_machine.c");
        shell(folder.path(), &command).unwrap();
    }
}

#[test]
fn a_very_wide_machine_runs_in_python_and_is_warned_of_in_java() {
    let ring = |it: usize| {
        format!("S{it} --> S{} : go\nS{it} : exit / leave {}\n", (it + 1777) % 4000, it % 7)
    };
    let ring: String = (0..4000).map(ring).collect();
    let folder = crate::cli::Shell::new();
    folder.write("m.puml", &format!("@startuml\nstate All {{\n[*] --> S0\n{ring}}}\n[*] --> All\nAll --> All : again\n@enduml\n"));
    let document =
        harelkit::disk::open(&folder.path().join("m.puml"), None, None).unwrap().document;
    let steps = crate::random::scenario(&Chart::new(&document, None), 1, 20);
    crate::toolchain::Language::named("python").play(&document, &steps).unwrap();
    assert!(folder.run("export m.puml --to java").errors.contains("too large"));
}

#[test]
fn a_long_java_test_compiles() {
    let steps = crate::random::scenario(&Chart::new(&turnstile(), None), 1, 4000);
    let output = crate::toolchain::Language::named("java").play(&turnstile(), &steps).unwrap();
    assert!(output.contains("4000 steps, 0 missed"), "{output}");
}

#[test]
fn two_go_machines_share_a_package() {
    let folder = crate::cli::Shell::new();
    folder.write("door.puml", "@startuml\n[*] --> Shut\nShut --> Open : after 1s / creak\nOpen : activity close -> shut else stuck\nOpen --> Shut : shut, stuck\n@enduml");
    folder.write("go.mod", "module both\n\ngo 1.18\n");
    folder.write(
        "use.go",
        "package both\n\nvar _, _ = New(nil).State() == StateLocked, DoorNew(nil).State() == DoorStateShut\n",
    );
    assert_eq!(folder.run("export t.harel --to go --package both").errors, "");
    assert!(folder.run("export door.puml --to go --store").errors.contains("`DoorNew`"));
    let first = folder.read("t_machine.go");
    assert_eq!(folder.run("export t.harel --to go").status, 0);
    assert_eq!(folder.read("t_machine.go"), first);
    shell(folder.path(), "go vet .").unwrap();
}
