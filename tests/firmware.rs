//! Generated C and C++ as firmware: with interrupts, on small processors, and under MISRA's rules.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use harelkit_model::CodeOptions;

use crate::cli::Shell;
use crate::examples::example;
use crate::random;
use crate::toolchain::{export_with, shell};

fn keypad() -> Shell {
    let folder = Shell::new();
    let note = "note as N\ndeclarations\nevent key(digit: u8)\nhook note(digit: u8)\nend note";
    folder.write(
        "m.puml",
        &format!("@startuml\n{note}\n[*] --> A\nA : key / note(digit)\n@enduml\n"),
    );
    folder
}

/// The runs, out of those with an interrupt at each instruction, that mishandle an event.
fn faulty_runs(flags: &str) -> Vec<String> {
    let folder = keypad();
    folder.run("export m.puml --to c --queue 3");
    folder.write("main.c", include_str!("fixtures/firmware/interrupted.c"));
    folder.write("run.py", include_str!("fixtures/firmware/interrupted.py"));
    let command = format!(
        "arm-none-eabi-gcc -mcpu=cortex-m0 -Os {flags} -nostartfiles -Wl,-e,work,-Ttext=0,-Tbss=0x20000000 *.c -o firmware \
         && arm-none-eabi-objcopy -O binary -j .text -j .rodata firmware image && /usr/bin/python3 run.py"
    );
    let runs = shell(folder.path(), &command).unwrap();
    assert!(runs.lines().count() > 300 && runs.contains(" 1 1"), "{runs}");
    let is_right = |run: &&str| {
        let [digits, refused, lost] = run.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{run}")
        };
        let is_in_order = "1234".starts_with(&digits.replacen('5', "", 1));
        is_in_order && refused == lost && digits.len() + lost.parse::<usize>().unwrap() == 5
    };
    runs.lines().filter(|it| !is_right(it)).map(str::to_owned).collect()
}

#[test]
fn an_interrupt_at_any_instruction_loses_no_event_in_silence() {
    assert_eq!(faulty_runs(""), [""; 0]);
    let unlocked = "'-DHARELKIT_ENTER_CRITICAL()=0' '-DHARELKIT_LEAVE_CRITICAL(saved)='";
    assert_ne!(faulty_runs(unlocked), [""; 0], "the test must notice a missing lock");
}

#[test]
fn a_queue_of_any_size_keeps_its_order_and_reports_when_it_is_full() {
    let folder = Shell::new();
    let lines = "[*] --> A\nA : two / raise a, raise b\nA : four / raise two, raise a, raise b, raise a\nA : a / x\nA : b / y";
    folder.write("m.puml", &format!("@startuml\n{lines}\n@enduml\n"));
    let two = "{\"send\": \"two\", \"expect\": {\"actions\": [\"x\", \"y\"]}}\n";
    let four = r#"{"send": "four", "expect": {"actions": ["x", "y", "x"], "error": true}}"#;
    let steps = harelkit_model::scenario::read(&format!("{}{four}\n{two}", two.repeat(4))).unwrap();
    let document =
        harelkit::disk::open(&folder.path().join("m.puml"), None, None).unwrap().document;
    for language in crate::toolchain::languages() {
        language
            .play_with(
                &document,
                &steps,
                &CodeOptions::default().with(|it| it.queue = 3.try_into().ok()),
            )
            .unwrap();
    }
}

#[test]
fn threads_post_to_a_cpp_inbox() {
    let folder = keypad();
    folder.run("export m.puml --to cpp --queue 3");
    folder.write("main.cpp", include_str!("fixtures/firmware/threads.cpp"));
    let command = "c++ -std=c++17 -O2 -Wall -Wextra -Wold-style-cast -Werror -pthread main.cpp && timeout 100 ./a.out";
    assert_eq!(shell(folder.path(), command).unwrap(), "20003 1 2\n");
}

#[test]
fn the_charger_runs_as_firmware_under_qemu() {
    let folder = Shell::new();
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/examples/firmware");
    let build = format!(
        "cmake -DHARELKIT='{}' '{}' && make",
        env!("CARGO_BIN_EXE_harelkit"),
        project.display()
    );
    shell(folder.path(), &build).unwrap();
    let arguments = "100 qemu-system-arm -M lm3s6965evb -display none -monitor none -serial stdio -kernel firmware";
    let mut command = Command::new("timeout");
    command.args(arguments.split(' ')).current_dir(folder.path());
    let mut board =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut port, output) = (board.stdin.take().unwrap(), board.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines().map(Result::unwrap);
    let talk: [(&str, &[&str]); 5] = [
        ("", &["off"]),
        ("p", &["amber", "50 mA", "measure", "measure"]),
        ("3500\n4100\n", &["400 mA"]),
        ("4200\n", &["0 mA", "green"]),
        ("u", &["off"]),
    ];
    let mut heard = Vec::new();
    for (sent, expected) in talk {
        port.write_all(sent.as_bytes()).unwrap();
        // The timer goes on asking for samples.
        heard.extend(
            expected.iter().flat_map(|&wanted| lines.find(|it| it == wanted || it != "measure")),
        );
    }
    shell(folder.path(), &format!("kill {}", board.id())).unwrap();
    board.wait().unwrap();
    assert_eq!(heard, talk.map(|it| it.1).concat());
}

#[test]
fn the_build_script_generates_a_module_without_std() {
    let (folder, root) = (Shell::new(), env!("CARGO_MANIFEST_DIR"));
    folder.write(
        "Cargo.toml",
        "[package]\nname = 'board'\nedition = '2021'\n[lib]\npath = 'lib.rs'\n[workspace]\n",
    );
    folder.write("lib.rs", "#![no_std]\ninclude!(concat!(env!(\"OUT_DIR\"), \"/machines.rs\"));\npub static INBOX: charger::Inbox = charger::Inbox::new();");
    let tools = Path::new(env!("CARGO_BIN_EXE_harelkit")).parent().unwrap().display();
    let command = format!(
        "cp '{root}/docs/examples/firmware/build.rs' '{root}/assets/examples/charger.harel' . \
         && PATH='{tools}':$PATH cargo check --offline --target-dir target"
    );
    shell(folder.path(), &command).unwrap();
}

#[test]
fn names_take_no_ram_on_avr() {
    let folder = export_with(
        "c",
        &example("web-routing"),
        None,
        &CodeOptions::default().with(|it| it.queue = 4.try_into().ok()),
    );
    let command = "avr-gcc -std=c99 -mmcu=atmega328p -Os -Wall -Wextra -pedantic -Werror -c machine.c && avr-size -A machine.o";
    let sizes = shell(folder.path(), command).unwrap();
    let size = |prefix: &str| -> usize {
        let rows = sizes.lines().filter(|it| it.starts_with(prefix));
        rows.map(|it| it.split_whitespace().nth(1).unwrap().parse::<usize>().unwrap()).sum()
    };
    assert!(size(".rodata") + size(".data") == 0 && size(".progmem") > 500, "{sizes}");
}

/// The AVR's code runs here, with a header that keeps its flash in RAM.
#[test]
fn names_in_flash_are_the_same_names() {
    let folder = crate::toolchain::export("c", &example("charger"), None);
    let header =
        "#include <string.h>\n#define PROGMEM\n#define strcpy_P strcpy\n#define strlen_P strlen\n";
    let main = r#"#include <stdio.h>
        #include "machine.h"
        int main(void) {
            for (int it = 0; it <= MACHINE_NUMBER_OF_STATES; it++) {
                printf("%s %s %s %s\n", machine_state_name(it), machine_state_name(1), machine_state_path(it), machine_event_name(it));
            }
        }"#;
    std::fs::create_dir(folder.path().join("avr")).unwrap();
    std::fs::write(folder.path().join("avr/pgmspace.h"), header).unwrap();
    std::fs::write(folder.path().join("main.c"), main).unwrap();
    let [usual, in_flash] = ["", "-D__AVR__ -I."].map(|flags| {
        shell(
            folder.path(),
            &format!("cc {flags} -ffunction-sections -Wl,--gc-sections *.c && ./a.out"),
        )
        .unwrap()
    });
    assert!(usual.contains("Gentle Unplugged Plugged/Charging/Gentle"), "{usual}");
    assert_eq!(in_flash, usual);
}

/// Those that the manual lists.
const ADVISORY: [&str; 11] =
    ["1.2", "2.5", "2.7", "8.7", "10.5", "12.1", "13.3", "15.5", "17.8", "19.2", "20.1"];

#[test]
fn c_breaks_no_mandatory_or_required_rule_of_misra() {
    let examples = ["web-routing", "charger", "reconnecting-client", "music-player"].map(example);
    let random = random::seeds(2).map(|seed| random::with_data(&random::machine(seed), seed));
    let mut broken = Vec::new();
    for (index, document) in examples.into_iter().chain(random).enumerate() {
        let options =
            CodeOptions::default().with(|it| it.queue = (index as u8 % 2 * 5).try_into().ok());
        let folder = export_with("c", &document, None, &options);
        let command = "cppcheck --addon=misra --std=c99 --enable=style -q -D__GNUC__ -D__ARM_ARCH_6M__ \
                       --template='{id} {code}' machine.c";
        let found = shell(folder.path(), command).unwrap();
        let rules = found.lines().filter_map(|it| it.strip_prefix("misra-c2012-"));
        let (advisory, others): (Vec<_>, Vec<_>) =
            rules.partition(|it| ADVISORY.contains(&it.split(' ').next().unwrap()));
        assert!(!advisory.is_empty(), "{found}");
        broken.extend(others.iter().map(|it| format!("{it} in machine {index}")));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
