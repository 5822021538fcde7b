//! The files of cushion, statecraft, state-machine-generator, gv_fsm and graph2strat, and our tables.

use std::path::Path;

use harelkit_export::{Request, Target};
use harelkit_import::{Imported, Options};
use harelkit_model::*;

use crate::fuzz::subjects::workbook;
use crate::random;

const KIOSK: &str = include_str!("fixtures/peers/kiosk.stm.csv");

const KIOSK_STEPS: &str = r#"{"start": true, "expect": {"active": ["idle"]}}
{"send": "torn off", "expect": {"active": ["idle"], "actions": []}}
{"send": "choose", "expect": {"actions": ["- Show price, with tax", "* Light the slot"]}}
{"send": "choose", "expect": {"active": ["paying"], "actions": ["- Show price again"]}}
{"send": "pay", "expect": {"active": ["printing"], "actions": ["* Dim the slot", "- Bank it", "beep"]}}"#;

const PUMP_STEPS: &str = r#"{"tick": true, "expect": {"active": ["boot"], "actions": ["do_boot"]}}
{"send": "to halted", "expect": {"active": ["boot"], "actions": []}}
{"send": "to waiting", "expect": {"active": ["waiting"], "actions": ["boot_to_waiting"]}}
{"tick": true, "expect": {"actions": ["watch_level"]}}
{"send": "to halted", "expect": {"actions": ["close_valve"]}}
{"tick": true, "expect": {"actions": ["do_halted"], "done": false}}"#;

fn open(name: &str, dialect: Option<&str>) -> Document {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name);
    let imported = harelkit::disk::open(&path, dialect, None).unwrap();
    assert!(imported.diagnostics.iter().all(|it| it.severity == Severity::Note), "{imported:?}");
    imported.document
}

fn read(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Imported, Diagnostic> {
    harelkit_import::read(name, bytes.into(), Options::default())
}

fn plays(document: &Document, steps: &str) {
    let chart = Chart::new(document, document.machine_named(None).unwrap());
    random::assert_plays(&chart, &scenario::read(steps).unwrap(), "");
}

fn through(target: &str, document: &Document) -> Document {
    let target = Target::named(target).unwrap();
    let file = target.export(&Request::new(document, "copy.harel")).unwrap().files.remove(0);
    let copy = read(&file.name, file.bytes).unwrap();
    assert_eq!(copy.diagnostics, []);
    copy.document
}

fn status(document: &Document, state: &str, event: &str) -> &'static str {
    let chart = Chart::new(document, document.machine_named(None).unwrap());
    let matrix = Matrix::new(&chart);
    let row = matrix.events().iter().position(|&it| chart[it] == event).unwrap();
    let column = matrix.states().iter().position(|&it| chart[it].name == state).unwrap();
    matrix.cell_status(row, column).keyword()
}

fn assert_first_problem(name: &str, text: &str, line: u32, words: &str) {
    let problem = read(name, text).map_or_else(|it| it, |mut it| it.diagnostics.remove(0));
    assert!(problem.place.line == Some(line) && problem.message.contains(words), "{problem:?}");
}

#[test]
fn a_cushion_table_runs_and_its_map_becomes_bindings() {
    let document = open("peers/kiosk.stm.csv", None);
    plays(&document, KIOSK_STEPS);
    assert_eq!(status(&document, "idle", "pay"), "forbidden");
    assert_eq!(status(&document, "idle", "torn off"), "undefined");
    let [light, bank] = &document.settings().bindings[..] else { panic!("{document:?}") };
    assert_eq!((&*light.hook, &*light.identifier), ("* Light the slot", "lightSlot"));
    assert_eq!((&*bank.identifier, &*bank.code["d"]), ("", "till.add(price, 1);"));
}

#[test]
fn a_map_names_states_and_events_in_generated_code() {
    let map = |_: &str| Ok("▽停止,stopped\n押す,press\n".into());
    let table = "Fan,▽停止,▽run\n押す,▽run,▽停止\n";
    let found = harelkit_import::read("fan.stm.csv", table.into(), Options::with_neighbours(&map));
    let document = found.unwrap().document;
    let code = Target::named("rust").unwrap().export(&Request::new(&document, "fan")).unwrap();
    let code = String::from_utf8_lossy(&code.files[0].bytes);
    assert!(code.contains("Stopped") && code.contains("Press"), "{code}");
    plays(&document, r#"{"send": "押す", "expect": {"active": ["run"]}}"#);
}

#[test]
fn a_table_is_read_however_a_spreadsheet_saved_it() {
    let divided = |by: &str| KIOSK.replace(',', by).replace(&format!("price{by} "), "price, ");
    let titled =
        format!("\u{feff}Ticket kiosk,,,\n,,,\n\n{}", KIOSK.replace("\npay", "\n,,,\npay"));
    let pieces: Vec<&[u8]> = KIOSK.split("#>").map(str::as_bytes).collect();
    let shift_jis = pieces.join(&b"\x81\xa4"[..]);
    let forms = [divided(";"), divided("\t"), divided(", "), titled.replace('\n', "\r\n")];
    for bytes in forms.map(String::into_bytes).into_iter().chain([shift_jis]) {
        let imported = read("kiosk.stm.csv", bytes).unwrap();
        assert_eq!(imported.diagnostics, []);
        plays(&imported.document, KIOSK_STEPS);
    }
}

#[test]
fn a_fence_around_a_table_is_no_event() {
    let fenced = read("kiosk.stm.csv", format!("```csv\n{KIOSK}```\n").into_bytes()).unwrap();
    let chart = harelkit_model::Chart::new(&fenced.document, None);
    assert_eq!(chart.events().map(|it| it.1).collect::<Vec<_>>(), ["choose", "pay", "torn off"]);
}

#[test]
fn a_cushion_table_is_read_from_a_workbook() {
    let cell = |at: &str, text: &str| format!("<c r='{at}' t='inlineStr'><is>{text}</is></c>");
    let sheet = format!(
        "<worksheet><sheetData><row r='2'>{}{}</row><row r='3'>{}{}</row></sheetData></worksheet>",
        cell("C2", "<t>▽停止</t><rPh><t>テイシ</t></rPh>"),
        cell("D2", "<r><t>▽</t></r><r><t>run</t></r>"),
        cell("B3", "<t>go</t>"),
        cell("C3", "<t>▽run_x000D_\nspin</t>"),
    );
    let bytes = workbook(sheet.as_bytes());
    let steps = r#"{"start": true, "expect": {"active": ["停止"]}}
{"send": "go", "expect": {"active": ["run"], "actions": ["spin"]}}"#;
    plays(&read("fan.xlsx", bytes.clone()).unwrap().document, steps);
    assert!(read("fan.xlsx", &bytes[..bytes.len() / 2]).unwrap_err().message.contains("damaged"));
}

#[test]
fn problems_name_their_line_or_cell() {
    assert_first_problem("a.csv", &KIOSK.replace(",,,#>idle", ",,,#>idel"), 9, "cell D6: ");
    assert_first_problem("a.csv", "T,#>a\n\ngo,\"#>a\nstop,x", 3, "cell B3: its `\"` is never");
    assert_first_problem("a.csv", "T,#>a,#>a\ngo,x,x", 1, "cell C1: ");
    assert_first_problem("a.csv", "event \\ state,A\ngo,B", 2, "cell B2: expected");
    assert_first_problem("a.statecraft", "s A\nt A go B", 2, "`B`");
    assert_first_problem("a.statecraft", "s A\n\nt (A go A", 3, "regular expression");
    assert_first_problem("a.yml", "states: [A]\ntransitions:\n  A:\n    go: B", 4, "`B`");
    assert_first_problem("a.dot", "\n#init B\ndigraph { A }", 2, "`B`");
}

#[test]
fn in_statecraft_the_first_rule_that_matches_a_whole_name_wins() {
    let document = open("peers/lift.statecraft", None);
    assert_eq!(document.settings().package, "lift");
    assert_eq!(document[NodeId::new("Parked")].body, "Parked at the bottom");
    assert_eq!(Matrix::new(&Chart::new(&document, None)).events().len(), 2);
    assert_eq!(status(&document, "Upset", "Jam"), "undefined");
    let steps = r#"{"send": "Call", "expect": {"active": ["Up"], "actions": ["Raise"]}}
{"send": "Call", "expect": {"active": ["Down"], "actions": ["Lower"]}}
{"send": "Jam", "expect": {"active": ["Upset"], "actions": ["Alarm"]}}
{"send": "Call", "expect": {"active": ["Upset"], "actions": []}}"#;
    plays(&document, steps);
}

#[test]
fn yaml_keeps_its_names_and_properties() {
    let document = open("peers/lamp.yml", None);
    let settings = document.settings();
    assert_eq!((&*settings.name, &*settings.package), ("Lamp", "org.example.lamp"));
    let properties = serde_json::to_string(&settings.properties).unwrap();
    assert_eq!(properties, r#"{"maker":{"dimmable":false,"watts":40}}"#);
    let steps = r#"{"send": "push", "expect": {"active": ["On"]}}
{"send": "tick", "expect": {"active": ["404"]}}"#;
    plays(&document, steps);
}

#[test]
fn gv_fsm_forbids_the_moves_that_are_not_drawn() {
    let document = open("peers/pump.dot", Some("gv_fsm"));
    for document in [through("dot", &document), through("csv", &document), document] {
        plays(&document, PUMP_STEPS);
        assert_eq!(status(&document, "boot", "to halted"), "forbidden");
        assert_eq!(status(&document, "boot", "to waiting"), "handled");
    }
}

#[test]
fn graph2strat_takes_one_transition_in_a_tick() {
    let document = open("peers/rover.dot", None);
    let steps = r#"{"tick": true, "expect": {"active": ["Seek"], "actions": ["scan"]}}
{"tick": true, "true": ["sees_ball", "is_flat"], "expect": {"active": ["Grab"], "actions": ["scan", "brake", "open_claw"]}}
{"tick": true, "true": ["is_flat"], "expect": {"active": ["Dock"], "actions": ["plug_in"]}}
{"tick": true, "expect": {"active": ["Seek"]}}"#;
    plays(&document, steps);
    plays(&through("dot", &document), steps);
    assert!(harelkit_import::is_import_only(document.source().unwrap()));
}

#[test]
fn our_tables_import_again() {
    let kettle = include_str!("fixtures/fcstm/kettle.jsonl");
    for (name, steps) in [("peers/kiosk.stm.csv", KIOSK_STEPS), ("fcstm/kettle.fcstm", kettle)] {
        for target in ["csv", "xlsx"] {
            let copy = through(target, &open(name, None));
            plays(&copy, steps);
            assert!(!harelkit_import::is_import_only(copy.source().unwrap()));
        }
    }
}

/// A sheet keeps the order of the arrows that leave one node, but not of those that meet in a join.
fn in_order_of_columns(document: &Document) -> Document {
    let columns: Vec<NodeId> = document.tree().descendants(None).map(|it| it.id).collect();
    let mut arrows: Vec<Arrow> = document.arrows().cloned().collect();
    arrows.sort_by_key(|arrow| columns.iter().position(|&it| it == arrow.source));
    Document::assemble(document.settings().clone(), document.nodes().cloned(), arrows).unwrap()
}

#[test]
fn random_machines_behave_the_same_after_a_trip_through_a_table() {
    for seed in random::seeds(20) {
        let document =
            if seed % 4 == 2 { random::cycle_machine(seed) } else { random::machine(seed) };
        let document = in_order_of_columns(&document);
        let steps = random::scenario(&Chart::new(&document, None), seed, 40);
        let copy = through(if seed % 5 == 0 { "xlsx" } else { "csv" }, &document);
        random::assert_plays(&Chart::new(&copy, None), &steps, &native::write(&copy));
    }
}

#[test]
fn yaml_aliases_are_followed_up_to_a_limit() {
    let text =
        "states: [A, B]\ntransitions:\n  A: &usual {go: B, stay: A}\n  B: {<<: *usual, go: A}";
    let document = read("a.yml", text).unwrap().document;
    let arrows = document.arrows().map(|it| format!("{} {} {}", it.source, it.label, it.target));
    assert_eq!(arrows.collect::<Vec<_>>(), ["A go B", "A stay A", "B go A", "B stay A"]);
    let doubled = |it: u32| format!("k{0}: &k{0} [*k{it}, *k{it}]\n", it + 1);
    let text = "states: [A]\nk0: &k0 a\n".to_owned() + &(0..40).map(doubled).collect::<String>();
    assert_eq!(read("a.yml", text).unwrap_err().code, "limit");
}
