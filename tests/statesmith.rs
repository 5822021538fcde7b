//! StateSmith's diagrams run as they do under StateSmith.

use std::fs;

use harelkit_export::{Request, Target};
use harelkit_import::Imported;
use harelkit_model::{Document, Severity, native};

use crate::samples::open;
use crate::toolchain;
use crate::traces::assert_calls;

fn read(lines: &str) -> Imported {
    open("machine.puml", format!("@startuml\n{lines}\n@enduml\n")).unwrap()
}

fn with_config(lines: &str, toml: &str) -> Imported {
    read(&format!("{lines}\n/'! $CONFIG : toml\n{toml}\n'/"))
}

/// The diagram calls these hooks as it is, and after it has been saved in each of three formats.
#[track_caller]
fn assert_runs(document: &Document, inputs: &str, expected: &str) {
    assert_calls(document, inputs, expected);
    assert_calls(&native::read(&native::write(document)).unwrap().0, inputs, expected);
    for target in ["plantuml", "graphml"] {
        let output = Target::named(target).unwrap().export(&Request::new(document, "machine.puml"));
        let file = output.unwrap().files.remove(0);
        assert_calls(&open(&file.name, file.bytes).unwrap().document, inputs, expected);
    }
}

#[track_caller]
fn check(lines: &str, inputs: &str, expected: &str) {
    assert_runs(&with_config(lines, "").document, inputs, expected);
}

#[test]
fn all_behaviours_run_in_numbered_order_until_one_is_a_transition() {
    check(
        "[*] --> Idle
         Idle : PRESS / unnumbered();
         Idle : 3. PRESS / third();
         Idle : 1. PRESS / first();
         Idle --> Busy : 2. PRESS [armed] / leave();",
        "press PRESS+armed",
        "| first third unnumbered | first leave",
    );
}

#[test]
fn do_goes_to_the_innermost_state_first_and_a_transition_stops_it() {
    check(
        "[*] --> Outer
         state Outer {
           [*] --> Inner
           Inner --> Next : [ready]
         }
         Outer : do / outer();
         Inner : do / inner();",
        "tick tick+ready tick",
        "| inner outer | inner | outer",
    );
}

#[test]
fn consume_event_decides_whether_ancestors_get_the_event() {
    check(
        "[*] --> Outer
         state Outer {
           [*] --> Inner
         }
         Outer : KEPT, PASSED, EITHER, do / outer();
         Inner : KEPT / inner();
         Inner : PASSED / { inner(); consume_event = false; }
         Inner : EITHER / { if (shared) { consume_event = false; } }
         Inner : do [busy] / consume_event = true;",
        "KEPT PASSED EITHER EITHER+shared tick tick+busy",
        "| inner | inner outer | | outer | outer |",
    );
}

#[test]
fn arrows_between_parent_and_child_are_local() {
    check(
        "[*] --> Outer
         state Outer {
           [*] --> A
           state B
         }
         Outer : enter / on();
         Outer : exit / off();
         A : exit / a();
         B : exit / b();
         Outer --> B : DOWN
         B --> Outer : UP
         Outer --> Outer : AGAIN",
        "DOWN UP AGAIN",
        "on | a | b | a off on",
    );
}

#[test]
fn history_continues_only_into_marked_states() {
    check(
        "[*] --> Work
         state Work {
           [*] --> [H]
           [H] --> Marked
           state Marked {
             state \"$HC\" as mark
             [*] --> M1
             M1 --> M2 : NEXT
           }
           state Plain {
             [*] --> P1
             P1 --> P2 : NEXT
           }
           Marked --> Plain : OVER
         }
         Work --> Rest : STOP
         Rest --> Work : GO
         M2 : enter / m2();
         P1 : enter / p1();
         P2 : enter / p2();",
        "NEXT STOP GO OVER NEXT STOP GO",
        "| m2 | | m2 | p1 | p2 | | p1",
    );
}

#[test]
fn a_trigger_map_names_groups_of_triggers() {
    let lines = "[*] --> Idle
                 Idle : KEY / key();
                 Idle : EDGE / edge();
                 Idle --> Idle : BTN_UP [never]
                 Idle --> Off : BTN_DOWN";
    let map = "RenderConfig.TriggerMap = '''\n// buttons\nKEY => BTN_*\nEDGE => enter, exit\n'''";
    assert_runs(&with_config(lines, map).document, "BTN_UP BTN_DOWN", "edge | key | key edge");
}

#[test]
fn an_ignored_block_is_no_part_of_the_machine_and_is_saved() {
    let block = "'<StateSmith:ignore>\nIdle --> Legend : GO\n'</StateSmith:ignore>";
    let Imported { document, diagnostics } =
        read(&format!("[*] --> Idle\n{block}\nIdle --> Busy : GO / go();"));
    assert_eq!(diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(), ["ignored-block"]);
    assert_runs(&document, "GO", "| go");
    let saved = Target::named("plantuml").unwrap().export(&Request::new(&document, "machine.puml"));
    assert!(String::from_utf8(saved.unwrap().files.remove(0).bytes).unwrap().contains(block));
}

#[test]
fn the_dialect_is_detected_by_its_marks_alone() {
    let dialect = |lines| {
        let Imported { document, diagnostics } = read(&format!("[*] --> A\n{lines}"));
        let is_told = diagnostics.iter().any(|it| it.code == "guessed-dialect");
        assert_eq!(is_told, document.source().unwrap().dialect == Some("statesmith"), "{lines}");
        is_told
    };
    assert!(dialect("A --> B : 1. GO [x]\nA --> C : 2. GO"));
    assert!(dialect("A : enter / lamp_on();"));
    assert!(dialect("A : GO / consume_event = false;"));
    assert!(!dialect("A --> B : 1. order\nB --> C : 2. pay"));
    assert!(!dialect("A : entry / lamp on"));
    assert!(!dialect("A : enter / lamp_on();\nA --> [*] : the user quits"));
}

#[test]
fn an_option_that_is_not_applied_is_named() {
    let toml = "SmRunnerSettings.transpilerId = 'Cpp'\nRenderConfig.Cpp.NameSpace = 'shop'";
    let found = with_config("[*] --> A", toml).diagnostics;
    let is_named = |it: &harelkit_model::Diagnostic| it.message.contains("`Cpp.NameSpace`");
    assert!(found.iter().any(|it| it.severity == Severity::Warning && is_named(it)), "{found:?}");
    let found = with_config("[*] --> A", "RenderConfig.FileTop = ").diagnostics;
    assert!(found.iter().any(|it| it.severity == Severity::Error && it.code == "config"));
}

/// Counts to two in a variable of `$CONFIG`, and prints that through a function of the host's.
fn assert_needs_no_hooks(target: &str, toml: &str, main: (&str, &str), command: &str) {
    let lines = "[*] --> Counting
                 Counting : UP / count += 1;
                 Counting --> Full : UP [count >= 2] / show(count);";
    let Imported { document, diagnostics } = with_config(lines, toml);
    assert_eq!(diagnostics, []);
    let folder = toolchain::export(target, &document, None);
    fs::write(folder.path().join(main.0), main.1).unwrap();
    assert_eq!(toolchain::shell(folder.path(), command).as_deref(), Ok("2\n"));
}

#[test]
fn config_supplies_the_code_around_c() {
    assert_needs_no_hooks(
        "c",
        "[RenderConfig]
         AutoExpandedVars = 'uint8_t count;'
         C.HFileIncludes = '#include <stdint.h>'
         C.CFileIncludes = '''
         #include <stdio.h>
         #define show(it) printf(\"%d\\n\", it)'''",
        (
            "main.c",
            "#include \"machine.h\"
             static machine_machine it;
             int main(void) {
                 machine_start(&it);
                 machine_send(&it, MACHINE_EVENT_UP);
                 machine_send(&it, MACHINE_EVENT_UP);
                 return it.vars.count - 2;
             }",
        ),
        "cc -std=c99 -Wall -Wextra -Werror -pedantic -o main *.c && ./main",
    );
}

#[test]
fn config_supplies_the_code_around_cpp() {
    assert_needs_no_hooks(
        "cpp",
        "SmRunnerSettings.transpilerId = 'Cpp'
         RenderConfig.AutoExpandedVars = 'int count = 0;'
         RenderConfig.Cpp.HFileIncludes = '#include <cstdio>'
         RenderConfig.Cpp.ClassCode = 'void show(int it) { std::printf(\"%d\\n\", it); }'",
        (
            "main.cpp",
            "#include \"machine.hpp\"
             int main() {
                 machine::Machine<> it;
                 it.start();
                 it.send(machine::Event::Up);
                 it.send(machine::Event::Up);
             }",
        ),
        "c++ -std=c++17 -Wall -Wextra -Werror -pedantic -o main main.cpp && ./main",
    );
}

#[test]
fn config_supplies_the_code_around_javascript_and_typescript() {
    let main = |module: &str| {
        format!(
            "import {{ Machine, Event }} from './{module}';
             const it = new Machine();
             it.start(); it.send(Event.Up); it.send(Event.Up);"
        )
    };
    assert_needs_no_hooks(
        "js",
        "SmRunnerSettings.transpilerId = 'JavaScript'
         RenderConfig.AutoExpandedVars = 'count: 0,'
         RenderConfig.FileTop = 'const show = (it) => console.log(`${it}`);'",
        ("main.mjs", &main("machine.mjs")),
        "node main.mjs",
    );
    assert_needs_no_hooks(
        "ts",
        "SmRunnerSettings.transpilerId = 'TypeScript'
         RenderConfig.AutoExpandedVars = 'count: number = 0;'
         RenderConfig.DefaultFuncExpTemplate = 'this.{AutoNameCopy()}'
         RenderConfig.TypeScript.ClassCode = 'show(it: number) { console.log(`${it}`); }'",
        ("main.ts", &main("machine")),
        toolchain::Language::named("ts").stub,
    );
}

#[test]
fn config_supplies_the_code_around_python() {
    assert_needs_no_hooks(
        "python",
        "SmRunnerSettings.transpilerId = 'Python'
         RenderConfig.AutoExpandedVars = 'self.count = 0'
         RenderConfig.Python.Imports = 'from builtins import print as show'",
        (
            "main.py",
            "from machine import *\nit = Machine()\nit.start()\nit.send(Event.UP)\nit.send(Event.UP)",
        ),
        "python3 -W error main.py",
    );
}

#[test]
fn config_supplies_the_code_around_java() {
    assert_needs_no_hooks(
        "java",
        "SmRunnerSettings.transpilerId = 'Java'
         RenderConfig.AutoExpandedVars = 'int count;'
         RenderConfig.Java.ClassCode = 'void show(int it) { System.out.println(it); }'",
        (
            "Main.java",
            "class Main {
                 public static void main(String[] arguments) {
                     Machine<Void> it = new Machine<>();
                     it.start(); it.send(Machine.Event.UP); it.send(Machine.Event.UP);
                 }
             }",
        ),
        toolchain::Language::named("java").stub,
    );
}
