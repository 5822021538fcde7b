//! The work around generated code: stubs, bindings, options and saved exports.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use harelkit_model::{Binding, CodeOptions, Document, Edit, Settings, native};

use crate::cli::Shell;
use crate::toolchain::{Language, export_with, languages, shell};

const FUSE: &str = include_str!("fixtures/code/fuse.harel");

fn fuse() -> Document {
    native::read(FUSE).unwrap().0
}

fn with_settings(mut document: Document, settings: Settings) -> Document {
    document.apply(Edit::SetSettings(Box::new(settings))).unwrap();
    document
}

#[test]
fn a_stub_runs_until_there_is_no_way_out_and_hears_each_transition() {
    for language in languages() {
        let options = CodeOptions::default().with(|it| {
            it.listener = true;
            it.thread_safe = language.has_wrapper;
        });
        let output = language.run_stub(&fuse(), &options, "light\n3000\nunread\n");
        let lines: Vec<&str> = output.lines().filter(|line| !line.contains("now in")).collect();
        let expected = [
            "click",
            "Safe -> Lit: light [!is damp]",
            "hiss",
            "Lit -> Spent: after 3s / bang",
            "bang",
        ];
        assert_eq!(lines, expected, "{}", language.name);
    }
}

#[test]
fn a_binding_puts_code_in_place_of_a_hook_or_renames_it() {
    for language in languages() {
        let code = |hook: &str, code: &str| Binding {
            hook: hook.to_owned(),
            code: [(language.name.to_owned(), code.to_owned())].into(),
            ..Binding::default()
        };
        let renamed = Binding {
            hook: "bang".to_owned(),
            identifier: "goOff".to_owned(),
            ..Binding::default()
        };
        let bindings = vec![code("click", language.print[1]), code("is damp", "1 > 2"), renamed];
        let document = with_settings(fuse(), Settings::default().with(|it| it.bindings = bindings));
        let options = CodeOptions::default().with(|it| it.prelude = language.print[0].to_owned());
        let output = language.run_stub(&document, &options, "light\n");
        assert!(output.starts_with("bound\nhiss\n"), "{}: {output}", language.name);
        assert!(
            shell(
                export_with(language.name, &document, None, &options).path(),
                "grep -rqiE 'go_?off' ."
            )
            .is_ok()
        );
    }
}

#[test]
fn labels_can_be_code_themselves() {
    let text = FUSE
        .replace("click", "puts(\\\"a, b\\\")")
        .replace("hiss(2)", "(void)0")
        .replace("is damp", "getchar() == 'x'")
        .replace("bang", "abort()");
    let settings = Settings::default().with(|it| {
        it.labels_are_code = true;
        it.notation = harelkit_model::Notation::Code;
    });
    let document = with_settings(
        native::read(&text.replace("!getchar() ==", "getchar() !=")).unwrap().0,
        settings,
    );
    let options = CodeOptions::default()
        .with(|it| it.prelude = "#include <stdio.h>\n#include <stdlib.h>".to_owned());
    assert_eq!(
        Language::named("c").run_stub(&document, &options, "light\nxlight\ny"),
        "now in Safe\na, b\nnow in Lit\n"
    );
}

#[test]
fn c_hooks_learn_both_ends_and_machines_link_together() {
    let shell_in = Shell::new();
    shell_in.write("fuse.harel", FUSE);
    shell_in.write("host.c", include_str!("fixtures/code/two_machines.c"));
    shell_in.run("export fuse.harel --to c");
    shell_in.run("export t.harel --to c --name gate --prefix tiny --no-queue");
    shell(shell_in.path(), "cc -std=c99 -Wall -Wextra -Werror -pedantic *.c && ./a.out").unwrap();
}

#[test]
fn the_c_stub_turns_sigint_into_an_event() {
    let options = CodeOptions::default().with(|it| {
        it.stub = true;
        it.listener = true;
        it.sigint = "stamp out".to_owned();
    });
    let folder = export_with("c", &fuse(), None, &options);
    shell(folder.path(), "cc -std=c99 -Wall -Wextra -Werror -pedantic *.c").unwrap();
    let mut child = Command::new(folder.path().join("a.out"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), b"light\n").unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line == "now in Lit"));
    // Sent until it has ended, since the first may come just before the stub waits for input.
    while child.try_wait().unwrap().is_none() {
        shell(folder.path(), &format!("kill -INT {}; sleep 0.05", child.id())).unwrap();
    }
    assert!(lines.any(|line| line == "Lit -> Spent: stamp out"));
}

#[test]
fn a_stub_is_written_once_and_new_hooks_are_listed() {
    let shell = Shell::new();
    assert!(shell.run("export t.harel --to rust --stub").output.contains("main.rs"));
    let mine = shell.read("main.rs") + "// mine\n";
    shell.write("main.rs", &mine);
    shell.write(
        "t.harel",
        &shell.read("t.harel").replace("label = \"push\"", "label = \"push / turn arm\""),
    );
    let ran = shell.run("export t.harel --to rust --stub");
    assert!(
        ran.status == 0 && ran.errors.trim_end().ends_with("yours to add: turn_arm"),
        "{ran:?}"
    );
    assert_eq!(shell.read("main.rs"), mine);
    assert!(
        shell
            .run("export t.harel --to c --thread-safe")
            .errors
            .contains("cannot have a thread-safe wrapper")
    );
}

const SAVED: &str = "\n[[machine.exports]]\ntarget = \"c\"\npath = \"out\"\noptions = { name = \"gate\" }\n\n[[machine.exports]]\ntarget = \"svg\"\npath = \"gate.svg\"\n";

#[test]
fn saved_exports_are_redone_and_checked() {
    let shell = Shell::new();
    assert!(shell.run("export t.harel").errors.contains("no export is saved"));
    shell.write("t.harel", &(shell.read("t.harel") + SAVED));
    shell.run("export t.harel --check").assert_fails_with("error[stale]");
    assert_eq!(shell.run("export t.harel").output, "out/gate.h\nout/gate.c\ngate.svg\n");
    assert_eq!(shell.run("export t.harel --check").status, 0);
    shell.write("t.harel", &shell.read("t.harel").replace("chime", "ring"));
    assert!(shell.run("export t.harel --check").errors.contains("out/gate.h: error[stale]"));
    shell.write("t.harel", &shell.read("t.harel").replace("gate.svg", ".profile"));
    shell.run("export t.harel").assert_fails_with("needs a file of its own");
    assert!(!shell.path().join(".profile").exists());
}

#[test]
fn watching_survives_a_broken_file() {
    let shell = Shell::new();
    let good = shell.read("t.harel");
    let mut command = Command::new(env!("CARGO_BIN_EXE_harelkit"));
    command.args(["export", "t.harel", "--to", "rust", "--watch"]).current_dir(shell.path());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut written = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut errors = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(written.next().unwrap(), "t.rs");
    shell.write("t.harel", "format = 1\n[[");
    assert!(errors.any(|line| line.contains("t.harel:2")));
    shell.write("t.harel", &good.replace("chime", "ring"));
    assert!(written.any(|_| shell.read("t.rs").contains("fn ring")));
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_saved_page_does_not_replace_one_that_a_person_wrote() {
    let shell = Shell::new();
    let saved = "\n[[machine.exports]]\ntarget = \"markdown\"\npath = \"README.md\"\n";
    shell.write("t.harel", &(shell.read("t.harel") + saved));
    assert_eq!([shell.run("export t.harel").status, shell.run("export t.harel").status], [0, 0]);
    shell.write("README.md", "# Mine\n");
    assert!(shell.run("export t.harel").errors.contains("not generated by Harelkit"));
    assert_eq!(shell.read("README.md"), "# Mine\n");
}

#[test]
fn a_saved_picture_replaces_only_what_it_wrote_itself() {
    let shell = Shell::new();
    shell.write("t.harel", &(shell.read("t.harel") + SAVED));
    shell.write("gate.svg", "mine");
    assert!(
        shell.run("export t.harel").errors.contains("gate.svg: error[file]: this file was not")
    );
    assert!(shell.read("gate.svg") == "mine" && !shell.path().join("out").exists());
    std::fs::remove_file(shell.path().join("gate.svg")).unwrap();
    assert_eq!(shell.run("export t.harel").status, 0);
    shell.write("t.harel", &shell.read("t.harel").replace("chime", "ring"));
    assert!(shell.run("export t.harel").status == 0 && shell.read("gate.svg").contains("ring"));
    shell.write("gate.svg", &shell.read("gate.svg").replace("ring", "retouched"));
    assert!(shell.run("export t.harel").errors.contains("was changed since"));
}

#[test]
fn a_saved_export_stays_in_its_project_unless_it_is_allowed_out() {
    let shell = Shell::new();
    std::fs::create_dir_all(shell.path().join("project/docs")).unwrap();
    let export = |name: &str, path: &str, flags: &str| {
        let saved = format!("\n[[machine.exports]]\ntarget = \"c\"\npath = \"{path}\"\n");
        shell.write(&format!("project/docs/{name}"), &(shell.read("t.harel") + &saved));
        let ran = shell.run(format!("export project/docs/{name} {flags}").trim());
        assert_eq!(ran.status == 1, ran.errors.contains("needs --allow-outside"), "{ran:?}");
        ran.status == 0
    };
    assert!(!export("a.harel", "../src", "") && !shell.path().join("project/src").exists());
    std::fs::create_dir(shell.path().join("project/.git")).unwrap();
    assert!(export("a.harel", "../src", "") && !export("a.harel", "../.git/hooks", ""));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../../far", shell.path().join("project/docs/link")).unwrap();
        assert!(!export("a.harel", "link", ""));
    }
    assert!(!export("a.harel", "new/../../../far", "") && !shell.path().join("far").exists());
    assert!(
        export("a.harel", "../../far", "--allow-outside") && export("a.harel", "../../far", "")
    );
    assert!(!export("b.harel", "../../far", ""));
}

#[test]
fn an_arduino_library_builds_for_avr_with_one_byte_of_state() {
    let folder = Shell::new();
    folder.write(
        "lamp.puml",
        "@startuml\n[*] --> Off\nOff --> On : flip / glow\nOn --> Off : flip\n@enduml\n",
    );
    folder.run("export lamp.puml --to arduino --no-queue --stub -o libraries/lamp");
    let sketch = "libraries/lamp/examples/lamp/lamp.ino";
    folder.write(
        sketch,
        &(folder.read(sketch) + "static_assert(sizeof(lamp_machine) == 1, \"\");\n"),
    );
    let command = format!("{} {sketch}", crate::toolchain::ARDUINO_BUILDER);
    let output = shell(folder.path(), &command).unwrap();
    assert!(output.contains("Sketch uses") && !output.contains("lamp"), "{output}");
}

#[test]
fn every_math_function_links_on_avr() {
    let folder = Shell::new();
    let names = "sqrt cbrt exp log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh \
                 acosh atanh floor ceil trunc round abs sign";
    let sum: Vec<String> = names.split(' ').map(|name| format!("{name}(x)")).collect();
    let state = format!("state A {{ enter {{ x = x ** x % {}; }} }}", sum.join(" + "));
    folder.write("m.fcstm", &format!("def float x = 1.0; state M {{ {state} [*] -> A; }}"));
    folder.write("main.c", "int main(void) { return 0; }\n");
    assert_eq!(folder.run("export m.fcstm --to c").status, 0);
    let command = "avr-gcc -std=c99 -mmcu=atmega2560 -Os -Wall -Wextra -Werror m.c main.c -lm";
    shell(folder.path(), command).unwrap();
}

#[test]
fn a_package_holds_the_machine_and_its_stub() {
    let options = CodeOptions::default().with(|it| {
        it.package = "plant.valves".to_owned();
        it.stub = true;
    });
    let java = "javac -Xlint:all -Werror plant/valves/*.java && java plant.valves.Main";
    for language in languages().filter(|it| ["c", "cpp", "d", "go", "java"].contains(&it.name)) {
        let folder = export_with(language.name, &fuse(), None, &options);
        let run = if language.name == "java" { java } else { language.stub };
        let command = format!("grep -rq valves . && echo light > input && {run} < input");
        assert!(shell(folder.path(), &command).unwrap().contains("hiss"), "{}", language.name);
    }
}
