//! Other programs read and run what Harelkit exports: SCION its SCXML, and Mermaid its Mermaid.

use std::collections::HashSet;
use std::io::Write;
use std::process::{Command, Stdio};

use harelkit_export::{Request, Target};
use harelkit_model::scenario::{self, Input, ScenarioStep};
use harelkit_model::{Chart, Document};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::samples::plantuml;
use crate::{random, scxml};

/// Runs a script of `fixtures/engines`, with the packages that `scripts/test` installs.
fn node<T: DeserializeOwned>(script: &str, input: &Value) -> T {
    let root = env!("CARGO_MANIFEST_DIR");
    let mut command = Command::new("node");
    command.arg(format!("{root}/tests/fixtures/engines/{script}"));
    command.env("NODE_PATH", format!("{root}/target/node/node_modules"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.to_string().as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{script} has failed");
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Each machine calls the same hooks under SCION as in the simulator, up to its first error.
#[track_caller]
fn assert_scion_agrees(runs: &[(Document, Vec<ScenarioStep>)]) {
    let (mut input, mut expected) = (Vec::new(), Vec::new());
    for (document, steps) in runs {
        let (chart, text) =
            (Chart::new(document, None), scxml::without_drawing(&scxml::write(document).0));
        let calls = scxml::calls(&chart, steps);
        let step = |step: &ScenarioStep| {
            let send = if let Input::Send(name) = &step.input {
                Some(name.replace(' ', "_"))
            } else {
                None
            };
            let wait = if let Input::Wait(milliseconds) = step.input { milliseconds } else { 0 };
            json!({
                "start": step.input.is_start(), "send": send, "wait": wait,
                "data": serde_json::from_str::<Value>(&step.to_json()).unwrap()["with"],
                "truths": step.truths, "conditions": chart.conditions(),
            })
        };
        input.push(json!({ "scxml": text, "steps": steps[..calls.len()].iter().map(step).collect::<Value>() }));
        expected.push(calls);
    }
    let found: Vec<Vec<Option<Vec<String>>>> = node("scion.cjs", &json!(input));
    for ((found, expected), run) in found.iter().zip(&expected).zip(&input) {
        let differing = found
            .iter()
            .zip(expected)
            .position(|(one, other)| one.as_ref().is_some_and(|it| it != other));
        let Some(index) = differing else { continue };
        let (steps, text) =
            (&run["steps"].as_array().unwrap()[..=index], run["scxml"].as_str().unwrap());
        let file = concat!(env!("CARGO_TARGET_TMPDIR"), "/scion.scxml");
        std::fs::write(file, text).unwrap();
        panic!(
            "SCION calls {:?}, not {:?}, after {} in {file}",
            found[index],
            expected[index],
            json!(steps)
        );
    }
    assert_eq!(found.len(), runs.len());
}

/// SCION departs from the recommendation in the order of regions and in arrows between them, so
/// these machines have none.
#[test]
fn scion_runs_random_machines_as_the_simulator_does() {
    let run = |seed| {
        let document = scxml::portable(&random::machine(seed));
        let steps = random::scenario(&Chart::new(&document, None), seed, 40);
        let (text, warnings) = scxml::write(&document);
        let is_alike =
            !text.contains("<parallel") && warnings.iter().all(|it| it.code != "runs-otherwise");
        is_alike.then_some((document, steps))
    };
    let runs: Vec<_> = random::seeds(80).filter_map(run).collect();
    assert!(runs.len() >= 12, "only {} machines are compared", runs.len());
    assert_scion_agrees(&runs);
}

#[test]
fn scion_runs_regions_that_complete_together() {
    let document = plantuml(
        "[*] --> Both\nstate Both {\n[*] --> Wash\nWash --> [*] : go / washed\n--\n\
         [*] --> Dry\nDry --> [*] : after 1s / dried\n}\nBoth --> Rest : / finished",
    );
    let steps = scenario::read("{\"start\": true}\n{\"send\": \"go\"}\n{\"wait\": 1000}");
    assert_scion_agrees(&[(document, steps.unwrap())]);
}

#[test]
fn scion_passes_parameters_and_works_out_delays() {
    let document = plantuml(
        "note as N\ndeclarations\nconst STEP = 10\nvar delay: u16\nevent load(grams: u16)\n\
         event weighed(kilos: u8)\nhook show(kilos: u8)\nend note\n[*] --> Empty\n\
         Empty --> Loaded : load [grams > 0] / delay = STEP * (grams // 1000), raise weighed(grams // 1000)\n\
         Loaded : weighed / show(kilos)\nLoaded --> Empty : after delay ms / tip",
    );
    let steps = r#"{"start": true}
        {"send": "load", "with": {"grams": 0}}
        {"send": "load", "with": {"grams": 2500}}
        {"wait": 19}
        {"wait": 1}"#;
    assert_scion_agrees(&[(document, scenario::read(steps).unwrap())]);
}

#[test]
fn an_exported_history_remembers_no_choice_or_point() {
    let job = |history: &str| {
        plantuml(&format!(
            "[*] --> Job\nstate Job {{\nstate pause <<choice>>\n[*] --> Cut\nCut --> Finish : next\n\
             state Finish {{\nstate out <<exitPoint>>\n[*] --> Sand\nSand --> Paint : next\n\
             Paint --> out : quit\n}}\nCut --> pause : quit\n}}\npause --> Rest\nout --> Rest\n\
             Rest --> Job{history} : resume\nCut : entry / cut\nSand : entry / sand\nPaint : entry / paint"
        ))
    };
    let events = ["quit", "resume", "next", "next", "quit", "resume", "quit", "resume"];
    let lines: String = events.map(|it| format!("{{\"send\": \"{it}\"}}\n")).concat();
    let steps = scenario::read(&format!("{{\"start\": true}}\n{lines}")).unwrap();
    assert_scion_agrees(&["[H]", "[H*]"].map(|history| (job(history), steps.clone())));
}

#[test]
fn mermaid_finds_every_arrow_and_merges_no_states() {
    let awkward = plantuml(
        "[*] --> Game\nstate Game {\nstate \"Game start\" as A\nstate \"Game end\" as B\n[*] --> A\n\
         A --> B : change direction\nB --> [*] : a(); b()\n}\nstate \"root start\" as C\n\
         state \"Wind direction\" as D\nBtn --> C : turn direction\nBtn --> D\nLRx --> Game",
    );
    let documents: Vec<_> = random::seeds(8).map(random::machine).chain([awkward]).collect();
    let text = |document| {
        let output = Target::named("mermaid").unwrap().export(&Request::new(document, "a.harel"));
        String::from_utf8(output.unwrap().files.remove(0).bytes).unwrap()
    };
    let found: Vec<Vec<[String; 2]>> = node("mermaid.cjs", &documents.iter().map(text).collect());
    for (document, arrows) in documents.iter().zip(&found) {
        let ends: HashSet<_> = document.arrows().flat_map(|it| [it.source, it.target]).collect();
        let counts = (arrows.len(), arrows.iter().flatten().collect::<HashSet<_>>().len());
        assert_eq!(counts, (document.arrows().len(), ends.len()), "{}", text(document));
    }
    assert_eq!(found.len(), documents.len());
}
