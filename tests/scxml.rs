//! SCXML, in and out.

use harelkit_export::{Request, Target};
use harelkit_import::Imported;
use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::*;

use crate::random;

const KILN: &str = include_str!("fixtures/scxml/kiln.scxml");

fn read(text: &str) -> Imported {
    harelkit_import::read("machine.scxml", text.into(), Default::default())
        .unwrap_or_else(|it| panic!("{it:?} in\n{text}"))
}

/// Writes the whole file anew.
pub(crate) fn write(document: &Document) -> (String, Vec<Diagnostic>) {
    let mut request = Request::new(document, "machine.harel");
    request.rewrites = true;
    let mut output = Target::named("scxml").unwrap().export(&request).unwrap();
    (String::from_utf8(output.files.remove(0).bytes).unwrap(), output.diagnostics)
}

/// What another engine sees.
pub(crate) fn without_drawing(text: &str) -> String {
    format!("{}</scxml>", text.split_once("<harel:drawing").unwrap().0)
}

#[track_caller]
fn assert_fires(document: &Document) {
    let chart = Chart::new(document, None);
    let mut simulator = Simulator::new(&chart);
    let mut step = |input| {
        let report = simulator.play(&chart, &ScenarioStep::new(input));
        let seen = simulator.observe(&chart, &report);
        format!("{} / {}", seen.active.join(" "), seen.actions.join(" "))
    };
    let firing = "Firing/Burner/Heating Firing/Damper/Venting / ";
    assert_eq!(step(Input::Send("fire".into())), firing);
    assert_eq!(step(Input::Wait(1499)), firing);
    assert_eq!(step(Input::Wait(1)), "Cooling / bell.ring(2)");
}

#[test]
fn a_file_runs_as_the_recommendation_says() {
    let Imported { document, diagnostics } = read(KILN);
    assert_fires(&document);
    let types: Vec<_> = document.settings().variables.iter().map(|it| it.kind).collect();
    assert_eq!(types, [Type::Int, Type::Float]);
    assert_eq!(document[NodeId::new("Cold")].bounds, kurbo::Rect::new(40.0, 30.0, 160.0, 130.0));
    assert_eq!(diagnostics.iter().map(|it| it.place.line).collect::<Vec<_>>(), [Some(31)]);
}

#[test]
fn rewriting_keeps_scripts_and_names_what_it_loses() {
    let (text, losses) = write(&read(KILN).document);
    assert!(text.contains("<script>bell.ring(2)</script>"), "{text}");
    assert!(losses.iter().any(|it| it.message.contains("comments")), "{losses:?}");
    assert_fires(&read(&text).document);
    assert_fires(&read(&without_drawing(&text)).document);
}

#[test]
fn an_edit_to_the_scxml_outranks_the_embedded_drawing() {
    let text = write(&read(KILN).document).0.replace("delay=\"1500ms\"", "delay=\"2s\"");
    let Imported { document, diagnostics } = read(&text);
    assert!(document.nodes().any(|it| it.body.contains("after 2s / send soaked")), "{text}");
    assert!(diagnostics.iter().any(|it| it.code == "remainder"));
}

#[test]
fn random_machines_come_back_with_their_behaviour() {
    for seed in random::seeds(12) {
        let document = random::machine(seed);
        let steps = random::scenario(&Chart::new(&document, None), seed, 20);
        let text = write(&document).0;
        random::assert_plays(&Chart::new(&read(&text).document, None), &steps, &text);
    }
}

/// Without type errors, and without what the manual says that other engines run otherwise.
pub(crate) fn portable(document: &Document) -> Document {
    let typed = |text: &str| text.replace("(n + on)", "n").replace("(x << 1)", "n");
    let nodes = document
        .nodes()
        .map(|node| Node { body: typed(&node.body.replace("during /", "tick /")), ..node.clone() });
    let arrows = document.arrows().map(|arrow| {
        let is_initial = document[arrow.source].kind == NodeKind::Initial;
        // No two timers are due together.
        let depth = document.ancestors(arrow.source).count();
        let label = typed(&arrow.label).replace("0ms", &format!("{depth}ms"));
        let label = if is_initial && label.contains('[') { String::new() } else { label };
        Arrow { label, kind: ArrowKind::External, ..arrow.clone() }
    });
    // An arrow to a history comes from outside the history's state.
    let arrows = arrows.filter(|it| {
        let owner = document[it.target].parent.filter(|_| document[it.target].kind.is_history());
        let is_top_history = document[it.target].kind.is_history() && owner.is_none();
        !is_top_history && owner.is_none_or(|owner| !document.is_within(it.source, owner))
    });
    let mut started = std::collections::HashSet::new();
    let arrows = arrows.filter(|it| {
        let starts = |id: NodeId| document[id].kind == NodeKind::Initial;
        !starts(it.source) || started.insert(it.source) && !it.label.starts_with("go")
    });
    Document::assemble(document.settings().clone(), nodes, arrows).unwrap()
}

/// The hooks that a scenario calls, up to its first error, where ECMAScript goes its own way.
pub(crate) fn calls(chart: &Chart, steps: &[ScenarioStep]) -> Vec<Vec<String>> {
    let mut simulator = Simulator::new(chart);
    let reports = steps.iter().map(|step| simulator.play(chart, step));
    reports.take_while(|it| it.error.is_none()).map(|it| it.actions).collect()
}

#[test]
fn the_scxml_alone_calls_the_same_hooks() {
    let (mut compared, mut differing) = (0, Vec::new());
    for seed in random::seeds(16) {
        let document = portable(&random::machine(seed));
        let (chart, (text, losses)) = (Chart::new(&document, None), write(&document));
        let Imported { document: copy, diagnostics } = read(&without_drawing(&text));
        assert!(diagnostics.iter().all(|it| it.code == "unsupported"), "{diagnostics:?}\n{text}");
        if diagnostics.is_empty() && losses.iter().all(|it| it.code != "runs-otherwise") {
            let steps = random::scenario(&chart, seed, 20);
            let expected = calls(&chart, &steps);
            compared += 1;
            if calls(&Chart::new(&copy, None), &steps[..expected.len()]) != expected {
                let file = format!("{}/differing-{seed}.scxml", env!("CARGO_TARGET_TMPDIR"));
                std::fs::write(&file, text).unwrap();
                differing.push(file);
            }
        }
    }
    assert!(compared >= 8 && differing.is_empty(), "{differing:?} of {compared} differ");
}

#[test]
fn the_spellings_of_the_drafts_are_read() {
    let Imported { document, diagnostics } = read(
        "<scxml initialstate='b'><state id='a' final='true'/>\
         <state id='b'><transition event='go'><target next='a'/></transition></state></scxml>",
    );
    let arrows: Vec<_> = document.arrows().map(|it| (it.target.as_str(), &*it.label)).collect();
    assert_eq!((arrows, diagnostics), (vec![("b", ""), ("a", "go")], vec![]));
    assert_eq!(document.nodes().next().unwrap().kind, harelkit_model::NodeKind::Final);
}
