//! Machines with declarations, in the checks, the formats and the generated code.

use harelkit_model::{Binding, Chart, CodeOptions, Document, Edit};

use crate::cli::Shell;
use crate::examples::example;
use crate::toolchain::{export, languages, shell};
use crate::{random, samples};

/// A folder with `m.puml`.
fn with_machine(declarations: &str, lines: &str) -> Shell {
    let folder = Shell::new();
    let note = format!("note as Declared\ndeclarations\n{declarations}\nend note");
    folder.write("m.puml", &format!("@startuml\n{note}\n[*] --> A\n{lines}\n@enduml\n"));
    folder
}

#[test]
fn the_matrix_names_the_value_that_no_guard_covers() {
    let declarations = "enum Gear { low, high, back }\nevent sample(mv: u16)\nevent shift(to: Gear)\nevent key(code: u8)";
    let lines = "A --> A : sample [mv < 3000]\nA --> A : sample [mv > 3000]\n\
                 A --> A : shift [to == low]\nA --> A : shift [to == high]\n\
                 A --> A : key [code == 0]\nA --> A : key [code > 0]";
    let found = with_machine(declarations, lines).run("check m.puml --strict").errors;
    assert!(found.contains("`mv` is 3000") && found.contains("`to` is `back`"), "{found}");
    assert_eq!(found.matches(": partial: ").count(), 2, "{found}");
}

#[test]
fn a_scenario_is_solved_at_the_boundaries() {
    let folder = with_machine(
        "event sample(mv: u16)\nhook level(): i8",
        "A --> B : sample [mv > 4200]\nB --> A : poll [level() <= -7]",
    );
    let ran = folder.run("scenarios m.puml");
    assert!(ran.output.contains(r#""mv":4201"#) && ran.output.contains(r#""level":-7"#), "{ran:?}");
}

#[test]
fn fixes_declare_what_the_labels_pass() {
    let folder = Shell::new();
    let lines =
        "[*] --> A\nA --> B : error(code: u8) [code > 3] / set pwm(code)\nB --> A : after 500us";
    folder.write("m.puml", &format!("@startuml\n{lines}\n@enduml\n"));
    let mut document = samples::plantuml(lines);
    let fixes = |it: &Document| {
        harelkit_model::check::run(it, &Chart::new(it, None)).into_iter().find_map(|it| it.fix)
    };
    assert!(folder.run("check m.puml").errors.contains("carries no values"));
    for _ in 0..5 {
        let edits = fixes(&document).into_iter().flat_map(|it| it.edits);
        edits.for_each(|it| document.apply(it).unwrap());
    }
    let steps = r#"{"send": "error", "with": {"code": 9}, "expect": {"actions": ["set pwm(9)"], "next": 1}}"#;
    let steps = harelkit_model::scenario::read(steps).unwrap();
    random::assert_plays(&Chart::new(&document, None), &steps, "after the fixes");
}

#[test]
fn declarations_survive_each_format() {
    for name in ["charger", "reconnecting-client"] {
        let document = example(name);
        let steps = random::scenario(&Chart::new(&document, None), 3, 80);
        for target in ["graphml", "dot", "plantuml", "mermaid", "scxml", "csv", "xlsx"] {
            let folder = export(target, &document, None);
            let path = samples::files(folder.path()).remove(0);
            let copy = harelkit::disk::open(&path, None, None).unwrap().document;
            random::assert_plays(&Chart::new(&copy, None), &steps, &format!("{name} as {target}"));
        }
    }
}

#[test]
fn scxml_event_data_becomes_parameters() {
    let folder = Shell::new();
    folder.write(
        "m.scxml",
        r#"<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0">
             <datamodel><data id="peak" expr="0"/></datamodel>
             <state id="A">
               <transition event="test"><send event="sample"><param name="mv" expr="peak + 7"/></send></transition>
               <transition event="sample" cond="_event.data.mv > peak"><assign location="peak" expr="_event.data.mv"/></transition>
             </state>
           </scxml>"#,
    );
    let steps = r#"{"send": "sample", "with": {"mv": 5}, "expect": {"vars": {"peak": 5}}}
                   {"send": "test", "expect": {"vars": {"peak": 12}}}"#;
    let ran = folder.pipe("simulate m.scxml", steps);
    assert_eq!((ran.status, ran.output.lines().count() >= 2, &*ran.errors), (0, true, ""));
}

#[test]
fn scxml_says_that_it_cannot_defer() {
    let warnings = crate::scxml::write(&example("reconnecting-client")).1;
    assert!(warnings.iter().any(|it| it.message.contains("cannot defer")), "{warnings:?}");
}

/// For each language: a file, with `VALUE` for what is sent, and a command that checks or runs it.
const SENDERS: [(&str, &str, &str, &str); 10] = [
    (
        "rust",
        "send.rs",
        "mod machine; pub fn event() -> impl Sized { machine::Event::Sample { mv: VALUE } }",
        "rustc --edition 2021 --crate-type lib --emit metadata send.rs",
    ),
    (
        "c",
        "send.c",
        "#include \"machine.h\"\nvoid send(machine_machine *it) { machine_send_sample(it, VALUE); }",
        "cc -Werror -fsyntax-only send.c",
    ),
    (
        "cpp",
        "send.cpp",
        "#include \"machine.hpp\"\nmachine::Event event = machine::SampleEvent{VALUE};",
        "c++ -std=c++17 -fsyntax-only send.cpp",
    ),
    (
        "python",
        "send.py",
        "from machine import *\nfrom unittest.mock import Mock\nit = Machine(Mock())\nit.start()\nit.send(SampleEvent(VALUE))",
        "python3 send.py",
    ),
    (
        "js",
        "send.mjs",
        "import { Machine } from './machine.mjs';\nconst it = new Machine(new Proxy({}, { get: () => () => 0 }));\n\
         it.start();\nit.send({ type: 'sample', mv: VALUE });",
        "node send.mjs",
    ),
    (
        "ts",
        "send.ts",
        "import { Machine } from './machine';\nexport const send = (it: Machine) => it.send({ type: 'sample', mv: VALUE });",
        "tsc --strict --skipLibCheck --noEmit --target es2020 --module commonjs send.ts",
    ),
    ("go", "send.go", "package machine\nvar _ Event = SampleEvent{Mv: VALUE}", "go build *.go"),
    (
        "java",
        "Send.java",
        "class Send { Object event = new Machine.SampleEvent(VALUE); }",
        "javac -J-XX:TieredStopAtLevel=1 *.java",
    ),
    (
        "csharp",
        "Send.cs",
        "class Send { public object sent = new Machine.SampleEvent(VALUE); }",
        "mcs -target:library *.cs",
    ),
    (
        "d",
        "send.d",
        "import machine;\nauto event() { return Event.sample(VALUE); }",
        "gdc -fsyntax-only send.d",
    ),
];

#[test]
fn a_wrong_payload_is_refused() {
    for language in languages().map(|it| it.name) {
        let (_, file, text, command) = SENDERS.iter().find(|it| it.0 == language).unwrap();
        let folder = export(language, &example("charger"), None);
        let send = |value: &str| {
            std::fs::write(folder.path().join(file), text.replace("VALUE", value)).unwrap();
            shell(folder.path(), command)
        };
        send("4100").unwrap_or_else(|it| panic!("{language}: {it}"));
        assert!(send("\"full\"").is_err(), "{language}");
    }
}

#[test]
fn a_stub_sends_values_and_holds_a_type_of_the_host() {
    let types = [
        ("rust", "String"),
        ("c", "const char *"),
        ("cpp", "const char *"),
        ("python", "list[str]"),
        ("ts", "Map<string, string>"),
        ("go", "[]string"),
        ("java", "java.util.List<String>"),
        ("csharp", "System.Uri"),
        ("d", "string[]"),
    ];
    let mut document = example("reconnecting-client");
    let mut settings = Box::new(document.settings().clone());
    let Binding { code, .. } = &mut settings.bindings[0];
    *code = types.map(|(language, name)| (language.to_owned(), name.to_owned())).into();
    document.apply(Edit::SetSettings(settings)).unwrap();
    let input = "open\nrequest(7, 1)\nlost(0)\n250\nconnected\n";
    for language in languages() {
        let options = CodeOptions::default().with(|it| it.thread_safe = language.has_wrapper);
        let output = language.run_stub(&document, &options, input);
        let calls = ["dial", "transmit"].map(|it| output.matches(it).count());
        assert_eq!(calls, [2, 1], "{}: {output}", language.name);
    }
}

#[test]
fn small_ints_link_no_wide_arithmetic_on_a_cortex_m0() {
    let folder = with_machine(
        "var n: u8 = 0\nvar half: i16 = 0\nevent sample(mv: u16, celsius: i8)\nhook show(value: u16)",
        "A : sample [n < 2] / n++, half = floor(celsius / 2), show(mv // 3)\nA : after (n * 10) s / n = 0",
    );
    assert_eq!(folder.run("export m.puml --to c").errors, "");
    assert!(folder.read("m.h").contains("uint8_t n;") && !folder.read("m.c").contains("OVERFLOW"));
    let command = "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -c m.c && arm-none-eabi-nm -u m.o";
    let needed = shell(folder.path(), command).unwrap();
    let helpers = needed.split_whitespace().filter(|it| it.starts_with("__aeabi"));
    assert!(helpers.into_iter().all(|it| it.contains("idiv")), "{needed}");
}

#[test]
fn the_examples_build_as_arduino_sketches() {
    for name in ["charger", "reconnecting-client"] {
        let options = CodeOptions::default().with(|it| it.stub = true);
        let folder = crate::toolchain::export_with("arduino", &example(name), None, &options);
        let command = format!(
            "mkdir -p libraries/machine && mv src examples library.properties libraries/machine \
             && {} libraries/machine/examples/*/*.ino",
            crate::toolchain::ARDUINO_BUILDER
        );
        let output = shell(folder.path(), &command).unwrap();
        assert!(
            !output.lines().any(|it| it.contains("machine/") && it.contains("warning")),
            "{output}"
        );
    }
}
