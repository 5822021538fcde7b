//! pyfcstm's files, in and out.

use harelkit_export::{Request, Target};
use harelkit_model::rename::{self, Symbol};
use harelkit_model::*;

use crate::{random, toolchain};

const KETTLE: &str = include_str!("fixtures/fcstm/kettle.fcstm");

fn read(text: &str) -> Result<harelkit_import::Imported, Diagnostic> {
    harelkit_import::read("kettle.fcstm", text.into(), Default::default())
}

/// Writes the whole file anew.
fn write(document: &Document) -> (String, Vec<String>) {
    let mut request = Request::new(document, "kettle.fcstm");
    request.rewrites = true;
    let mut output = Target::named("fcstm").unwrap().export(&request).unwrap();
    (
        String::from_utf8(output.files.remove(0).bytes).unwrap(),
        output.diagnostics.into_iter().map(|it| it.message).collect(),
    )
}

fn steps() -> Vec<scenario::ScenarioStep> {
    scenario::read(include_str!("fixtures/fcstm/kettle.jsonl")).unwrap()
}

#[test]
fn the_kettle_runs_in_the_simulator_and_in_every_language() {
    let imported = read(KETTLE).unwrap();
    assert_eq!(imported.diagnostics, []);
    random::assert_plays(&Chart::new(&imported.document, None), &steps(), "");
    for language in toolchain::languages() {
        language.play(&imported.document, &steps()).unwrap();
    }
}

#[test]
fn rewriting_keeps_references_comments_and_positions() {
    let mut document = read(KETTLE).unwrap().document;
    harelkit_diagram::place_unplaced(&document)
        .into_iter()
        .for_each(|edit| document.apply(edit).unwrap());
    let (text, losses) = write(&document);
    assert!(
        losses.is_empty() && text.contains("enter ref /Reset;") && text.contains("// Less water"),
        "{losses:?}\n{text}"
    );
    let copy = read(&text).unwrap().document;
    assert!(
        copy.nodes().all(|node| node.bounds.round() == document[node.id].bounds.round()
            && node.body == document[node.id].body),
        "{text}"
    );
    random::assert_plays(&Chart::new(&copy, None), &steps(), &text);
}

#[test]
fn an_edit_to_a_named_action_writes_its_references_out() {
    let mut document = read(KETTLE).unwrap().document;
    rename::edits(&document, Symbol::Variable, "heat", "warmth")
        .into_iter()
        .for_each(|edit| document.apply(edit).unwrap());
    let (text, losses) = write(&document);
    assert!(losses[0].contains("references are written out") && !text.contains("heat "), "{text}");
    let steps =
        scenario::read(&include_str!("fixtures/fcstm/kettle.jsonl").replace("heat", "warmth"))
            .unwrap();
    random::assert_plays(&Chart::new(&read(&text).unwrap().document, None), &steps, &text);
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    let import = read("state A {\n import \"b.fcstm\" as B;\n}").unwrap_err();
    assert!(import.message.contains("`import`") && import.place.line == Some(2));
    assert!(
        read("state A { state B; [*] -> B :: Go + [1 > 0]; }")
            .unwrap_err()
            .message
            .contains("combined triggers")
    );
}

#[test]
fn a_syntax_error_costs_one_statement() {
    let imported = read(&KETTLE.replace("Busy -> Idle;", "Busy -> -> Idle;")).unwrap();
    assert_eq!(imported.diagnostics.iter().map(|it| it.place.line).collect::<Vec<_>>(), [Some(32)]);
    assert_eq!(imported.document.arrows().len() + 1, read(KETTLE).unwrap().document.arrows().len());
}

#[test]
fn any_machine_is_written_as_a_file_that_reads() {
    for seed in random::seeds(12) {
        let (text, losses) =
            write(&if seed % 2 == 0 { random::cycle_machine(seed) } else { random::machine(seed) });
        assert_eq!(
            (read(&text).unwrap().diagnostics, losses.is_empty()),
            (Vec::new(), false),
            "{text}"
        );
    }
}
