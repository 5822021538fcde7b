//! When the operating system reports a failure, such as a full disk, nothing is lost and the
//! message says what to do.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use crate::cli::Shell;

const BINARY: &str = env!("CARGO_BIN_EXE_harelkit");
const OLD: &str = "yesterday's work";

/// A shell with a file to be replaced, and a drawing of several kilobytes to replace it with.
fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("washer.harel", crate::formats::WASHER);
    shell.write("old.harel", OLD);
    shell
}

/// Runs a script in which `$0` is the binary. The status is `None` after a kill.
pub(crate) fn script(shell: &Shell, script: &str) -> (Option<i32>, String) {
    let mut command = Command::new("sh");
    let done = command.args(["-c", script, BINARY]).current_dir(shell.path()).output().unwrap();
    (done.status.code(), String::from_utf8(done.stderr).unwrap())
}

fn set_mode(shell: &Shell, name: &str, mode: u32) {
    fs::set_permissions(shell.path().join(name), Permissions::from_mode(mode)).unwrap();
}

const SAVE: &str = "\"$0\" export washer.harel --to harel -o old.harel";

#[test]
fn a_full_disk_is_named() {
    for line in ["export t.harel --to svg -o /dev/full", "inspect t.harel > /dev/full"] {
        let (status, errors) = script(&shell(), &format!("\"$0\" {line}"));
        assert!(status == Some(1) && errors.contains("full; free some space"), "{errors}");
    }
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_and_no_other() {
    let shell = shell();
    let (status, errors) = script(&shell, &format!("trap '' XFSZ; ulimit -f 1; exec {SAVE}"));
    assert!(status == Some(1) && errors.contains("choose another place"), "{errors}");
    assert_eq!(shell.read("old.harel"), OLD);
    assert_eq!(fs::read_dir(shell.path()).unwrap().count(), 3);
}

#[test]
fn code_that_fails_halfway_is_not_left_behind() {
    let shell = shell();
    let line = "trap '' XFSZ; ulimit -f 1; exec \"$0\" export t.harel --to c -o out";
    let (status, errors) = script(&shell, line);
    assert!(status == Some(1) && errors.contains("larger than is allowed"), "{errors}");
    assert!(!shell.path().join("out").exists());
}

/// The header fits the limit, and the source file does not.
#[test]
fn code_that_fails_halfway_leaves_the_earlier_export_whole() {
    let shell = shell();
    shell.run("export t.harel --to c -o out");
    let files = || ["out/t.h", "out/t.c"].map(|it| shell.read(it));
    let before = files();
    shell.write("t.harel", &shell.read("t.harel").replace("coin", "token"));
    let blocks = before[0].len() / 512 + 2;
    let line =
        format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" export t.harel --to c -o out");
    assert!(before[1].len() > blocks * 512);
    let (status, errors) = script(&shell, &line);
    assert!(status == Some(1) && errors.contains("larger than is allowed"), "{errors}");
    assert_eq!(files(), before);
    assert_eq!(fs::read_dir(shell.path().join("out")).unwrap().count(), 2);
}

/// The system kills a process in the very write that passes its limit of file size.
#[test]
fn a_kill_during_a_save_leaves_the_old_file() {
    let shell = shell();
    assert_eq!(script(&shell, &format!("ulimit -c 0; ulimit -f 1; exec {SAVE}")).0, None);
    assert_eq!(shell.read("old.harel"), OLD);
    assert_eq!(script(&shell, SAVE).0, Some(0));
    assert_eq!(shell.read("old.harel"), shell.read("washer.harel"));
}

#[test]
fn a_read_only_folder_is_named() {
    let shell = shell();
    set_mode(&shell, ".", 0o555);
    let is_root = fs::write(shell.path().join("probe"), "").is_ok();
    let as_user = if is_root { "setpriv --bounding-set=-dac_override" } else { "" };
    let (status, errors) = script(&shell, &format!("{as_user} {SAVE}"));
    set_mode(&shell, ".", 0o755);
    assert!(status == Some(1) && errors.contains("change the permissions"), "{errors}");
    assert_eq!(shell.read("old.harel"), OLD);
}

#[test]
fn a_read_only_file_is_not_replaced_and_another_keeps_its_mode() {
    let shell = shell();
    set_mode(&shell, "old.harel", 0o444);
    assert!(script(&shell, SAVE).1.contains("read-only; make it writable"));
    assert_eq!(shell.read("old.harel"), OLD);
    set_mode(&shell, "old.harel", 0o600);
    assert_eq!(script(&shell, SAVE).0, Some(0));
    let mode = shell.path().join("old.harel").metadata().unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o600);
}

#[test]
fn a_symbolic_link_stays_one() {
    let shell = shell();
    fs::create_dir(shell.path().join("links")).unwrap();
    for (name, target, status) in
        [("a", "../old.harel", 0), ("b", "../new.harel", 0), ("loop", "loop", 1)]
    {
        let link = shell.path().join("links").join(name);
        symlink(target, &link).unwrap();
        let ran = shell.run(&format!("export washer.harel --to harel -o links/{name}"));
        assert!(ran.status == status && link.is_symlink(), "{ran:?}");
    }
    for name in ["old.harel", "new.harel"] {
        assert_eq!(shell.read(name), shell.read("washer.harel"));
    }
}

#[test]
fn an_included_pipe_is_not_waited_for() {
    let shell = shell();
    shell.write("m.puml", "@startuml\n!include pipe\n[*] --> A\n@enduml");
    let (status, errors) = script(&shell, "mkfifo pipe && \"$0\" check m.puml");
    assert!(status == Some(1) && errors.contains("no ordinary file"), "{errors}");
}

#[test]
fn a_closed_pipe_is_no_failure_and_hides_none() {
    let shell = shell();
    let steps = "{\"start\": true}\n".repeat(500);
    shell.write("late.jsonl", &(steps + r#"{"send": "push", "expect": {"active": ["Open"]}}"#));
    for (line, status) in [
        ("inspect t.harel", 0),
        ("table t.harel", 0),
        ("export t.harel --to svg -o -", 0),
        ("check t.harel --strict", 1),
        ("simulate t.harel --scenario late.jsonl", 1),
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let mut command = Command::new(BINARY);
        command.args(line.split(' ')).current_dir(shell.path()).stdin(Stdio::null());
        let ended = command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{line}");
    }
}

#[test]
fn a_newer_file_asks_for_a_newer_harelkit_whatever_it_holds() {
    let shell = shell();
    shell.write("new.harel", "format = 999\nnode = 5\n[swimlanes]\ncount = 3\n");
    let ran = shell.run("export new.harel --to harel -o old.harel");
    assert!(ran.status == 1 && ran.errors.contains("install a newer Harelkit"), "{ran:?}");
    assert_eq!(shell.read("old.harel"), OLD);
}

#[test]
fn an_unknown_setting_is_not_dropped_in_silence() {
    let shell = shell();
    shell.write("m.harel", "format = 1\n[machine]\nsteping = 'cycles'\n");
    let ran = shell.run("inspect m.harel");
    assert!(ran.errors.starts_with("m.harel:3:") && ran.errors.contains("`steping`"), "{ran:?}");
}

#[cfg(feature = "editor")]
#[test]
fn the_editor_without_a_display_points_to_the_commands() {
    let line = "unset DISPLAY WAYLAND_DISPLAY WAYLAND_SOCKET; XDG_DATA_HOME=$PWD \"$0\" t.harel";
    let (status, errors) = script(&shell(), line);
    assert!(status == Some(1) && errors.contains("no display"), "{errors}");
    assert!(errors.contains("harelkit --help"));
}

#[cfg(feature = "editor")]
#[test]
fn the_editor_without_opengl_says_what_to_install() {
    let line = "unset WAYLAND_DISPLAY WAYLAND_SOCKET; export XDG_DATA_HOME=$PWD XDG_STATE_HOME=$PWD
        __EGL_VENDOR_LIBRARY_DIRS=$PWD xvfb-run -a -s '-extension GLX' timeout 60 \"$0\" t.harel >&2";
    let (status, errors) = script(&shell(), line);
    assert!(status == Some(1) && errors.contains("install libgl1"), "{errors}");
}

/// Nothing ever writes to the pipe, so reading it is long work. `script` gives it a terminal.
#[test]
fn long_work_shows_on_a_terminal_and_an_interrupt_ends_it() {
    let shell = shell();
    let line = "mkfifo slow.puml; : > seen
        { for _ in $(seq 600); do grep -q cancels seen && break; sleep .1; done; printf '\\003'; } | timeout 60 \\
        script -qefc \"exec '$0' export slow.puml --to harel -o old.harel\" seen";
    assert_eq!(script(&shell, line).0, Some(130));
    assert!(shell.read("seen").contains("Reading slow.puml: 1 s"), "{}", shell.read("seen"));
    assert_eq!(shell.read("old.harel"), OLD);
}
