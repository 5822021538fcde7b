//! What an installation puts beside the binary.

use harelkit_export::TARGETS;
use harelkit_import::FORMATS;

use crate::cli::Shell;
use crate::toolchain;

/// What bash offers for the last of `words`, which follow `harelkit`.
fn offers(words: &[&str]) -> Vec<String> {
    let shell = Shell::new();
    shell.write("completions", &shell.run("completions bash").output);
    let line: Vec<&str> = ["harelkit"].iter().chain(words).copied().collect();
    let (last, quoted) = (words.len(), line.join("' '"));
    let (word, before) = (line[last], line[last - 1]);
    let script = format!(
        ". ./completions; COMP_WORDS=('{quoted}'); COMP_CWORD={last}
         _harelkit harelkit '{word}' '{before}'; echo \"${{COMPREPLY[@]}}\""
    );
    shell.write("try", &script);
    let printed = toolchain::shell(shell.path(), "bash try").unwrap();
    printed.split_whitespace().map(str::to_owned).collect()
}

#[test]
fn bash_completes_commands_options_and_targets() {
    assert_eq!(offers(&["sim"]), ["simulate"]);
    assert_eq!(offers(&["check", "--str"]), ["--strict"]);
    let targets = offers(&["export", "t.harel", "--to", ""]);
    assert!(TARGETS.iter().all(|target| targets.iter().any(|it| it == target.name)), "{targets:?}");
}

#[test]
fn other_shells_get_a_script_and_an_unknown_one_is_wrong_usage() {
    let shell = Shell::new();
    for name in ["zsh", "fish", "elvish", "powershell"] {
        let ran = shell.run(&format!("completions {name}"));
        assert!(ran.status == 0 && ran.output.contains("scenarios"), "{name}: {ran:?}");
    }
    let ran = shell.run("completions csh");
    assert!(ran.status == 2 && ran.errors.contains("bash"), "{ran:?}");
}

#[test]
fn the_desktop_associates_a_file_type_with_every_diagram_format() {
    let types = include_str!("../packaging/harelkit.xml");
    let entry = include_str!("../packaging/harelkit.desktop");
    // Most files with these extensions hold no machine, and belong to other programs.
    let general = ["csv", "xlsx", "yml"];
    for format in FORMATS.iter().filter(|format| !general.contains(&format.extensions[0])) {
        let pattern = format!("<glob pattern=\"*.{}\"", format.extensions[0]);
        let definition = types.split("<mime-type type=\"").find(|it| it.contains(&pattern));
        let name = definition.expect(format.name).split('"').next().unwrap();
        assert!(entry.contains(&format!("{name};")), "{name}");
    }
}
