//! The user's own templates.

use std::fs;
use std::path::Path;

use crate::cli::{Ran, Shell};

const DOOR: &str = "@startuml\n[*] --> Shut\nstate Shut {\n[*] --> Free\nFree --> XyzLocked : turn key\n}\n\
                    Shut --> Open : push\nOpen --> Shut : pull\n@enduml\n";

fn copy(from: &Path, to: &Path) {
    if from.is_file() {
        fs::copy(from, to).unwrap();
        return;
    }
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        copy(&entry.path(), &to.join(entry.file_name()));
    }
}

/// With the fixtures, and with these files in the folder `own`.
fn shell(files: &[(&str, &str)]) -> Shell {
    let shell = Shell::new();
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/templates"), shell.path());
    fs::create_dir(shell.path().join("own")).unwrap();
    files.iter().for_each(|(name, text)| shell.write(&format!("own/{name}"), text));
    shell
}

fn export(shell: &Shell) -> Ran {
    shell.run("export t.harel --template own -o out")
}

#[test]
fn a_jinja_folder_has_styles_functions_ignores_and_static_files() {
    let shell = shell(&[]);
    let ran = shell.run("export kettle.fcstm --template jinja -o out");
    assert_eq!((ran.status, ran.errors.as_str()), (0, ""));
    assert_eq!(
        ran.output.replace('\\', "/"),
        "out/KEEP.md\nout/report.txt\nout/static/plain.txt\n"
    );
    assert_eq!(shell.read("out/static/plain.txt"), "{{ copied as it is }}\n");
    let expected = "\
ACME!
int heat = 2 * 10
float level = 0.5
Kettle_Off
enter 1: Click
enter 2: m->heat = pow((m->heat + 1), 2);
during Kettle: m->level = m->level - 0.125;
Kettle_On (short)
during Kettle: m->level = m->level - 0.125;
during On: if ((m->heat & 1) == 0) { m->heat = m->heat - (3 - 1); } else { m->heat = SHIFT(1, 2); }
INIT_STATE > Off
Off > On on Kettle.Off.Press
On > Off if heat >= 100 and not (level < 0.25) m->heat = 0;
On > EXIT_STATE on Kettle.Unplug
";
    assert_eq!(shell.read("out/report.txt"), expected);
}

#[test]
fn a_drawn_machine_has_identifiers_for_names_and_keeps_its_labels() {
    let template = "{% for it in model.transitions %}{{ it.from_state }}>{{ it.to_state }} \
                    {{ it.guard | expr_render('c') }} {{ it.effects | map(attribute='code') | join }}\n\
                    {% endfor %}{{ model.hooks[0].label }}";
    let shell = shell(&[("a.j2", template), ("config.yaml", "\n")]);
    assert_eq!(export(&shell).errors, "");
    let expected = "\
INIT_STATE>Locked None 
Locked>Counting is_real() && (!jammed() || forced()) bank()chime()
Counting>Open paid_up() open()
Open>Locked None 
Counting>Locked None 
is real?";
    assert_eq!(shell.read("out/a"), expected);
}

#[test]
fn markers_and_handlebars_see_a_flat_machine() {
    let shell = shell(&[]);
    shell.write("door.puml", DOOR);
    let ran = shell.run("export door.puml --template markers -o out --name Door --package a.b");
    assert_eq!((ran.status, ran.errors.as_str()), (0, ""));
    let expected = "\
package a.b;
enum DoorState {
Free,
XyzLocked,
Open,
}
class Door:
    def turn_key(self): ...
    def push(self): ...
    def pull(self): ...
add(\"turn_key\", DoorState.Free, DoorState.XyzLocked);
add(\"push\", DoorState.Free, DoorState.Open);
add(\"push\", DoorState.XyzLocked, DoorState.Open);
add(\"pull\", DoorState.Open, DoorState.Free);
Free -Turn_key-> XyzLocked in Door
Free -Push-> Open in Door
XyzLocked -Push-> Open in Door
Open -Pull-> Free in Door
    start = 'Free'
";
    assert_eq!(shell.read("out/DoorTable.txt"), expected);
    let lossy = shell.run("export t.harel --template markers -o out");
    assert!(lossy.errors.contains("do not see the machine's guards, actions"), "{lossy:?}");
}

#[test]
fn errors_name_the_template_and_line_and_nothing_is_written() {
    let endless =
        "\n{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}";
    let recursive = "globals:\n  f: {type: template, template: '{{ f() }}'}";
    let (open, close) = ("{{#each @root.states}}".repeat(40), "{{/each}}".repeat(40));
    let block = |text: &str| format!("\n#BEGIN_HANDLEBARS\ndropped\n#{text}\n#END_HANDLEBARS\n");
    let nested = block(&(open + &close));
    let circle = "{{#*inline 'x'}}{{> y}}{{/inline}}{{#*inline 'y'}}{{> x}}{{/inline}}{{> x}}";
    let doubling = |step: &str| {
        let start = "{% set it = namespace(text='ab', list=[1]) %}{% for _ in range(99) %}";
        format!("{start}\n{step}{{% endfor %}}")
    };
    let squaring = "{% set it.text = it.text.replace('a', it.text ~ 'a') %}";
    type Files<'a> = &'a [(&'a str, &'a str)];
    let cases: &[(Files<'_>, &str, &str)] = &[
        (&[("a.j2", "\n\n{% if %}")], "a.j2:3:", "syntax error"),
        (&[("a.j2", "\n{{ model.no.such }}")], "a.j2:2:", "undefined"),
        (&[("a.j2", "{% include 'b' %}"), ("b", "\n{{ 1 | no }}")], "b:2:", "unknown filter"),
        (&[("a.j2", "{% include '../t.harel' %}")], "a.j2:1:", "not found"),
        (&[("a.j2", "{% include 'a.j2' %}")], "a.j2:1:", "recursion"),
        (&[("a.j2", "{{ 1 | expr_render('cobol') }}")], "a.j2:1:", "no style `cobol`"),
        (&[("a.j2", endless)], "a.j2:2:", "too many steps"),
        (&[("a.j2", "\n{{ f() }}"), ("config.yaml", recursive)], "a.j2:2:", "`globals.f`"),
        (&[("a.j2", ""), ("a", "")], "a.j2:", "also gives `a`"),
        (&[("config.yaml", "ignores: []\nglobls: {}")], "config.yaml:2:", "none of the keys"),
        (&[("config.yaml", "expr_styles:\n  x:\n    Name: y")], "config.yaml:2:", "base_lang"),
        (&[("config.yaml", "a: 1\nb: c: d\n")], "config.yaml:2:", "not YAML"),
        (&[("a", "\n// BEGIN_STATES: x\n")], "a:2:", "has no `END_STATES`"),
        (&[("a", &block("{{no such}}"))], "a:4:", "no"),
        (&[("a", &block("{{> other}}"))], "a:4:", "other"),
        (&[("a", &block(circle))], "a:4:", "too many steps"),
        (&[("a.j2", &doubling("{% set it.text = it.text ~ it.text %}"))], "a.j2:2:", "too long"),
        (&[("a.j2", &doubling("{% set it.list = it.list + it.list %}"))], "a.j2:2:", "too long"),
        (&[("a.j2", &doubling(squaring))], "a.j2:2:", "too long"),
        (&[("a.j2", "{{ 1 | stmt_render }}")], "a.j2:1:", "no operation"),
        (&[("a", &nested)], "a:4:", "too many steps"),
    ];
    for (files, place, cause) in cases {
        let shell = shell(files);
        let ran = export(&shell);
        assert!(ran.status == 1 && ran.errors.contains(place), "{files:?}: {ran:?}");
        assert!(ran.errors.contains(cause), "{files:?}: {ran:?}");
        assert!(!shell.path().join("out").exists());
    }
}

#[test]
fn only_generated_files_are_replaced() {
    let shell = shell(&[("a.j2", "one")]);
    assert_eq!(export(&shell).status, 0);
    shell.write("own/a.j2", "two");
    shell
        .run("export t.harel --template own -o out --check")
        .assert_fails_with("out/a: error[stale]");
    shell.write("out/a", "  one\r\n");
    assert_eq!((export(&shell).status, shell.read("out/a")), (0, "two".to_owned()));
    assert_eq!(shell.run("export t.harel --template own -o out --check").status, 0);

    shell.write("out/a", "edited");
    assert!(export(&shell).errors.contains("was changed since it was generated"));
    fs::remove_file(shell.path().join("out/a")).unwrap();
    shell.write("own/b", "static");
    shell.write("out/b", "mine");
    assert!(export(&shell).errors.contains("was not generated by Harelkit"));
    assert_eq!(shell.read("out/b"), "mine");
    assert!(!shell.path().join("out/a").exists());
    assert!(
        shell.run("export t.harel --template own -o own").errors.contains("another folder than")
    );
}

#[cfg(unix)]
#[test]
fn a_link_in_the_output_folder_is_not_followed() {
    let shell = shell(&[]);
    fs::create_dir(shell.path().join("out")).unwrap();
    std::os::unix::fs::symlink("../own", shell.path().join("out/static")).unwrap();
    let ran = shell.run("export kettle.fcstm --template jinja -o out");
    assert!(ran.status == 1 && ran.errors.contains("this is a link"), "{ran:?}");
    assert!(!shell.path().join("own/plain.txt").exists());
}

#[test]
fn a_saved_export_finds_its_templates_from_the_documents_folder() {
    let shell = shell(&[]);
    let saved =
        "[machine]\nname = \"Saved\"\nexports = [{ template = \"../markers\", path = \"made\" }]";
    shell.write("own/s.harel", &format!("{}\n{saved}", shell.read("t.harel")));
    let ran = shell.run("export own/s.harel");
    assert_eq!(ran.status, 0, "{ran:?}");
    assert!(shell.read("own/made/SavedTable.txt").contains("enum SavedState"));
}

#[test]
fn options_that_do_not_apply_are_wrong_usage() {
    for more in ["--to c", "--stub", "-o -"] {
        assert_eq!(shell(&[]).run(&format!("export t.harel --template jinja {more}")).status, 2);
    }
}

#[test]
fn statements_are_written_in_a_language_or_in_a_style() {
    let config = "stmt_styles:\n  own:\n    base_lang: c\n    state_var_target: 'm->{{ name }}'\n    \
                  temp_type_aliases: {float: real}\n    expr_templates: {Integer: '{{ node.value }}L'}\n";
    let template = "{% set effects = model.transitions | map(attribute='effects') | select | first %}\
                    {{ effects | stmts_render(style='own', level=1, indent=' ') }}\n\
                    {{ effects[1] | stmt_render('python') }}";
    let shell = shell(&[("a.j2", template), ("config.yaml", config)]);
    let effect = "half = n / 2; if [half > 1] { n = n + 1; } else if [n < 0] { } else { n = 0; }";
    shell.write(
        "m.fcstm",
        &format!("def int n = 0; state M {{ state A; [*] -> A; A -> A effect {{ {effect} }} }}"),
    );
    assert_eq!(shell.run("export m.fcstm --template own -o out").errors, "");
    let expected = r#" real half;
 half = m->n / 2L;
 if (half > 1L) {
  m->n = m->n + 1L;
 } else if (m->n < 0L) {
 } else {
  m->n = 0L;
 }
if half > 1:
    scope["n"] = scope["n"] + 1
elif scope["n"] < 0:
    pass
else:
    scope["n"] = 0"#;
    assert_eq!(shell.read("out/a"), expected);
}

#[test]
fn a_handlebars_block_can_define_partials() {
    let lines = "#{{#*inline 'row'}}<{{this}}>{{/inline}}{{#each states}}{{> row}}{{/each}}";
    let shell = shell(&[("a", &format!("#BEGIN_HANDLEBARS\n{lines}\n#END_HANDLEBARS\n"))]);
    assert_eq!(export(&shell).status, 0);
    assert_eq!(shell.read("out/a"), "<Locked><Counting><Open>\n");
}
