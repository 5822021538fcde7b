//! The queue, event data, snapshots and checked arithmetic act alike in every language.
//!
//! Each language has a host for `relay.harel` in `fixtures/runtime`, which plays commands:
//!
//! | Command | Does | Prints |
//! |---|---|---|
//! | an event | sends it with the data 1 | its outcome, `full` for a full queue, or `thrown` |
//! | `start`, `save`, `restore` | that | |
//! | `wait` | lets 3 ms pass | |
//! | `show` | | the state, and the variable `visits` |
//!
//! The hook `note` prints the event's data, or 0. `forward` sends `ping` with the data 7, and prints
//! what it is told. `flood` fills the queue first. `explode` throws.

use std::fs;
use std::path::Path;

use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::simulator::Outcome;
use harelkit_model::{Chart, native};

use crate::toolchain::{export, languages, shell};

/// For each language: its host, and the command that builds and starts that.
const HOSTS: [(&str, &str, &str); 10] = [
    ("rust", "host.rs", "rustc --edition 2021 -D warnings host.rs && ./host"),
    ("c", "host.c", "cc -std=c99 -Wall -Wextra -Werror -fsanitize=undefined -o host *.c && ./host"),
    ("cpp", "host.cpp", "c++ -std=c++17 -Wall -Wextra -Werror -o host host.cpp && ./host"),
    ("python", "host.py", "python3 -W error host.py"),
    ("js", "host.mjs", "node host.mjs"),
    (
        "ts",
        "host.mjs",
        "tsc --strict --skipLibCheck --target es2020 machine.ts && mv machine.js machine.mjs && node host.mjs",
    ),
    (
        "go",
        "host.go",
        "mkdir machine && mv *_machine.go machine && go mod init host 2>log && go run .",
    ),
    ("java", "Host.java", "javac -Xlint:all -Werror *.java && java Host"),
    ("csharp", "Host.cs", "mcs -warnaserror -out:host.exe *.cs && mono host.exe"),
    ("d", "host.d", "gdc -Wall -Werror -shared-libphobos -o host *.d && ./host"),
];

/// The commands of each case after a start, and the lines that they print.
fn cases(language: &str) -> Vec<(&'static str, &'static str)> {
    let mut cases = vec![
        // An event that a hook sends waits, has its own data, and meets the new state.
        ("forward", "Queued, note 1, note 7, Handled"),
        ("go show", "Queued, note 7, Handled, in B 1"),
        // A timer's hook sees no data.
        ("go wait wait show", "Queued, note 7, Handled, note 0, in A 1"),
        // A snapshot has the state, the variables and the timers, and is a copy.
        (
            "save go restore show go wait save wait restore show wait show",
            "Queued, note 7, Handled, in A 0, Queued, note 7, Handled, note 0, in B 1, note 0, in A 1",
        ),
        // The event that does not fit is lost, which is an error of that step and no later one.
        // Rust also tells the hook. The second flood starts in the middle of the ring.
        if language == "rust" {
            (
                "flood forward flood ping",
                "full, full, Queued, note 1, note 7, Handled, full, full, note 1, Handled",
            )
        } else {
            (
                "flood forward flood ping",
                "Queued, full, Queued, note 1, note 7, Handled, Queued, full, note 1, Handled",
            )
        },
    ];
    if language != "c" {
        // After a hook has thrown, the waiting events are dropped and the machine is not busy.
        cases.push(("explode ping show", "Queued, thrown, note 1, Handled, in A 0"));
        cases.push(("save explode restore go", "Queued, thrown, Queued, note 7, Handled"));
    }
    cases
}

#[test]
fn each_case_prints_the_same_in_every_language() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/runtime");
    let relay = native::read(&fs::read_to_string(fixtures.join("relay.harel")).unwrap()).unwrap().0;
    for language in languages().map(|it| it.name) {
        let (_, host, command) = HOSTS.iter().find(|it| it.0 == language).unwrap();
        let folder = export(language, &relay, None);
        fs::copy(fixtures.join(host), folder.path().join(host)).unwrap();
        let (commands, expected): (Vec<&str>, Vec<&str>) = cases(language).into_iter().unzip();
        let output = shell(folder.path(), &format!("{command} start {}", commands.join(" start ")));
        let output = output.unwrap_or_else(|errors| panic!("{language}: {errors}"));
        let named = |line: &str| match line.strip_prefix("outcome ") {
            Some(number) => format!("{:?}", Outcome::ALL[number.parse::<usize>().unwrap()]),
            None => line.to_owned(),
        };
        let printed: Vec<String> = output.lines().map(named).collect();
        assert_eq!(printed.join(", "), expected.join(", "), "{language}");
    }
}

/// JavaScript's ints are exact only to 53 bits, so it is left out.
#[test]
fn arithmetic_fails_at_the_same_limits_as_in_the_simulator() {
    let values = [
        "-9223372036854775807 - 1",
        "-3037000500",
        "-2",
        "-1",
        "0",
        "1",
        "63",
        "3037000500",
        "9223372036854775807",
    ];
    let operations = [
        "a + b",
        "a - b",
        "a * b",
        "a % b",
        "a << b",
        "a >> b",
        "a ** 3",
        "a ** 65",
        "abs(a)",
        "min(a, b) - max(a, b)",
        "a / b",
        "(a / 2) % b",
        "sign(a / 2)",
    ];
    let mut body = String::new();
    for (index, value) in values.iter().enumerate() {
        body += &format!("a{index} / a = {value}\nb{index} / b = {value}\n");
    }
    for (index, operation) in operations.iter().enumerate() {
        body += &format!("do{index} / result = {operation}\n");
    }
    let variables =
        ["a", "b", "result"].map(|it| format!("{{ name = '{it}', type = 'int', initial = '0' }}"));
    let text = format!(
        "format = 1\n[machine]\nvariables = [{}]\n[[node]]\nid = 's'\nname = 'S'\nstarts = true\nbody = '''\n{body}'''",
        variables.join(", ")
    );
    let document = native::read(&text).unwrap().0;
    let chart = Chart::new(&document, None);
    assert_eq!(chart.hooks().len(), 0, "an operation was read as a hook");
    let mut events = Vec::new();
    for pair in 0..values.len().pow(2) {
        events.extend([format!("a{}", pair / values.len()), format!("b{}", pair % values.len())]);
        events.extend((0..operations.len()).map(|it| format!("do{it}")));
    }
    let inputs = [Input::Start].into_iter().chain(events.into_iter().map(Input::Send));
    let steps = crate::random::with_expectations(&chart, inputs.map(ScenarioStep::new));
    for language in languages().filter(|it| !matches!(it.name, "js" | "ts")) {
        language.play(&document, &steps).unwrap();
    }
}
