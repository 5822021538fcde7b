//! Uses the libraries as release 0.1 documented them.

use std::collections::BTreeMap;

use harelkit_export::{Category, File, Request, TARGETS, Target, render_templates};
use harelkit_import::{FORMATS, Imported, Options, read, read_text};
use harelkit_model::chart::{
    Argument, Aspects, Call, Guard, HookRole, Refusal, Statement, Timer, Trigger, VertexId,
    VertexKind,
};
use harelkit_model::matrix::{Reaction, Status};
use harelkit_model::scenario::{self, Expectation, Input, Step};
use harelkit_model::simulator::Outcome;
use harelkit_model::*;

const FAN: &str = "@startuml\n[*] --> Still\nStill --> Turning : press [has power] / spin(3)\n\
                   Turning : entry / raise press\nTurning : ignore press\n\
                   Turning --> Still : after 1s\n@enduml\n";

fn fan() -> Document {
    let Imported { document, diagnostics } =
        read("fan.puml", FAN.into(), Options::default()).unwrap();
    assert_eq!(diagnostics, []);
    document
}

/// A client may list all variants of these.
#[test]
fn the_enums_have_no_new_variants() {
    let _ = |it: NodeKind| match it {
        NodeKind::State | NodeKind::Parallel | NodeKind::Region | NodeKind::Initial => (),
        NodeKind::Final | NodeKind::Choice | NodeKind::ShallowHistory | NodeKind::DeepHistory => (),
        NodeKind::Fork | NodeKind::Join | NodeKind::EntryPoint | NodeKind::ExitPoint => (),
        NodeKind::ParentAlias | NodeKind::Machine | NodeKind::Note => (),
    };
    let _ = |it: VertexKind| match it {
        VertexKind::State | VertexKind::Parallel | VertexKind::Final | VertexKind::Initial => (),
        VertexKind::Junction | VertexKind::History { deep: _ } => (),
    };
    let _ = |it: Statement| match it {
        Statement::Call(_) | Statement::Assign(..) | Statement::Raise(_) | Statement::If(..) => (),
    };
    let _ = |it: Input| match it {
        Input::Start | Input::StartAt(_) | Input::Set(_) | Input::Send(_) => (),
        Input::Wait(_) | Input::Tick | Input::Cycle(_) => (),
    };
    let _ = |it: RouteShape| match it {
        RouteShape::Straight | RouteShape::Smooth | RouteShape::Spline | RouteShape::Arc => (),
        RouteShape::Quadratic | RouteShape::Cubic | RouteShape::RightAngled => (),
    };
    let _ = |(ArrowKind::External | ArrowKind::Local | ArrowKind::Link)| ();
    let _ = |(Notation::Standard | Notation::Prose | Notation::Code | Notation::PolledCode)| ();
    let _ = |(Stepping::Events | Stepping::Cycles), (Type::Int | Type::Float | Type::Bool)| ();
    let _ = |(Trigger::Automatic | Trigger::Event(_) | Trigger::Timer(_))| ();
    let _ = |(Refusal::Ignore | Refusal::Forbid), (HookRole::Condition | HookRole::Action)| ();
    let _ = |(Argument::Value(_) | Argument::Text(_)), (Element::Node(_) | Element::Arrow(_))| ();
    let _ = |(Severity::Error | Severity::Warning | Severity::Note)| ();
    let _: ([Status; 8], [Outcome; 5]) = (Status::ALL, Outcome::ALL);
    assert_eq!(Status::ALL.map(Status::keyword)[6..], ["other-region", "undefined"]);
}

/// A client may build these from all their fields.
#[test]
fn the_structs_have_no_new_fields() {
    let (id, text) = (NodeId::new("a"), String::new);
    let node = Node {
        id,
        kind: NodeKind::State,
        parent: None,
        name: "Alone".to_owned(),
        body: text(),
        starts: true,
        bounds: Default::default(),
        folded: None,
        style: NodeStyle::default(),
        silenced: Vec::new(),
    };
    let (shape, (source_offset, target_offset)) = (RouteShape::Straight, Default::default());
    let arrow = Arrow {
        id: ArrowId::new("loop"),
        kind: ArrowKind::External,
        source: id,
        target: id,
        label: "again / n++".to_owned(),
        route: Route { shape, bends: Vec::new(), source_offset, target_offset },
        label_place: Some(LabelPlace { along: 0.5, offset: Default::default() }),
        captions: Vec::new(),
        style: ArrowStyle::default(),
        silenced: Vec::new(),
    };
    let settings = Settings::default().with(|it| {
        it.variables = vec![Variable { name: "n".to_owned(), kind: Type::Int, initial: text() }];
        it.bindings = vec![Binding { hook: text(), identifier: text(), code: BTreeMap::new() }];
        it.identifiers = Identifiers { states: BTreeMap::new(), events: BTreeMap::new() };
        let (target, options) = ("c".to_owned(), CodeOptions::default());
        it.exports =
            vec![SavedExport { target, template: text(), path: text(), machine: text(), options }];
    });
    let document = Document::assemble(settings, [node], [arrow]).unwrap();
    assert_eq!(native::read(&native::write(&document)).unwrap().0, document);

    let _ = |hook, state| {
        let _ = Call { hook, arguments: Vec::new(), text: text(), code: text() };
        let _ = (Timer { state, milliseconds: 1 }, Guard { parts: Vec::new(), is_else: false });
    };
    let (before_entering, after_leaving, before_during, after_during) = Default::default();
    let _ = Aspects { before_entering, after_leaving, before_during, after_during };
    let _ = Reaction { transitions: Vec::new(), refusal: None };
    let _ = Place { element: None, line: None, column: None };
    let _ = Fix { title: text(), edits: Vec::new() };
}

#[test]
fn a_machine_is_read_and_inspected() {
    let document = fan();
    let chart = Chart::new(&document, None);
    let turning = scenario::state_named(&chart, "Turning").unwrap();
    let press = chart.event_named("press").unwrap();
    assert_eq!(chart[turning].entry, [Statement::Raise(press)]);
    assert_eq!(chart[turning].parent, Some(VertexId::ROOT));
    assert_eq!(chart[turning].refusal(press), Some(Refusal::Ignore));

    let (_, on) = chart.transitions().find(|it| it.1.trigger == Trigger::Event(press)).unwrap();
    assert!(matches!(&on.actions[..], [Statement::Call(call)] if chart[call.hook].name == "spin"));
    assert_eq!(chart.conditions(), ["has power"]);
    assert_eq!(Matrix::new(&chart).count(Status::Partial), 1);
    assert_eq!(check::run(&document, &chart), []);
}

#[test]
fn a_machine_is_edited_and_run() {
    let mut history = History::new(fan());
    history.apply(Edit::Rename { node: NodeId::new("Turning"), name: "Fast".into() }).unwrap();
    history.commit("Rename");
    let chart = Chart::new(history.document(), None);
    let expect = Expectation {
        active: Some(vec!["Fast".to_owned()]),
        actions: Some(vec!["spin(3)".to_owned()]),
        vars: Default::default(),
        done: Some(false),
        error: false,
    };
    let truths = vec!["has power".to_owned()];
    let step = Step { input: Input::Send("press".into()), truths, expect: None, line: 1 };
    let mut simulator = Simulator::new(&chart);
    let report = simulator.step(&chart, &step);
    assert_eq!(expect.misses(&simulator.observe(&chart, &report)), [""; 0]);
    assert_eq!((report.outcome, simulator.next_timer()), (Some(Outcome::Handled), Some(1000)));
    history.undo();
    assert_eq!(*history.document(), fan());
}

#[test]
fn a_machine_is_laid_out_and_exported() {
    let mut document = fan();
    for edit in harelkit_diagram::place_unplaced(&document) {
        document.apply(edit).unwrap();
    }
    assert!(document.nodes().all(Node::is_placed));
    let _: Vec<Edit> = harelkit_diagram::arrange(&document, &[NodeId::new("Still")]);

    let request = Request::new(&document, "fan.puml");
    for name in ["harel", "dot", "plantuml", "graphml", "mermaid", "scxml", "fcstm", "csv"] {
        assert!(FORMATS.iter().any(|it| it.name == name));
        let mut files = Target::named(name).unwrap().export(&request).unwrap().files;
        let File { name, bytes } = files.remove(0);
        assert!(read_text(&bytes).unwrap().contains("Turning"), "{name}");
    }
    assert!(TARGETS.iter().filter(|it| it.category == Category::Code).count() >= 11);
    let _ = |folder: &[File]| render_templates(&request, folder).map(|it| it.files);
}
