//! Automatic layout follows what a text file says about its picture.

use harelkit_diagram::{Mark, Routes, Scene, Theme, place_unplaced};
use harelkit_export::{Request, Target};
use harelkit_model::Document;
use kurbo::Rect;

use crate::samples;

fn laid_out(name: &str, text: &str) -> Document {
    let mut document = samples::open(name, text).unwrap().document;
    place_unplaced(&document).into_iter().for_each(|it| document.apply(it).unwrap());
    document
}

fn plantuml(lines: &str) -> Document {
    laid_out("a.puml", &format!("@startuml\n{lines}\n@enduml"))
}

fn boxes<const N: usize>(document: &Document, names: [&str; N]) -> [Rect; N] {
    names.map(|name| document.nodes().find(|it| it.name == name).unwrap().bounds)
}

#[test]
fn arrows_and_notes_go_the_way_that_they_say() {
    let document = plantuml(
        "[*] --> Hub\nHub -left-> West : w\nHub -right-> East : e\nHub -up-> North : n\nHub -down-> South : s\n\
         note right of South : Hint",
    );
    let [hub, west, east, north, south, hint] =
        boxes(&document, ["Hub", "West", "East", "North", "South", "Hint"]);
    assert!(west.x1 < hub.x0 && hub.x1 < east.x0 && west.center().y == east.center().y);
    assert!(north.y1 < hub.y0 && hub.y1 < south.y0 && south.x1 < hint.x0);
}

#[test]
fn a_machine_flows_as_each_format_says() {
    let sideways = [
        plantuml("left to right direction\nA --> B : go"),
        laid_out("a.dot", "digraph { rankdir=LR; A -> B [label=go] }"),
        laid_out("a.mmd", "flowchart RL\nB -->|go| A"),
    ];
    assert!(sideways.iter().map(|it| boxes(it, ["A", "B"])).all(|[a, b]| a.x1 < b.x0));
    let nested = laid_out(
        "a.mmd",
        "stateDiagram\ndirection BT\nP --> Q\nstate P {\ndirection LR\nA --> B\n}",
    );
    let [p, q, a, b] = boxes(&nested, ["P", "Q", "A", "B"]);
    assert!(q.y1 < p.y0 && a.x1 < b.x0);
}

#[test]
fn a_long_chain_is_folded_to_fit_a_screen() {
    let chain: Vec<String> =
        (0..40).map(|it| format!("Step{it} --> Step{} : next {it}", it + 1)).collect();
    let size = Scene::new(&plantuml(&chain.join("\n")), &Theme::LIGHT).bounds().unwrap().size();
    assert!(size.width < 1600.0 && size.height < 1000.0, "{size}");
}

#[test]
fn the_title_is_drawn_above_and_the_legend_below() {
    let document = plantuml("title Pump\nA --> B : go\nlegend right\nRated 2 kW\nendlegend");
    let scene = Scene::new(&document, &Theme::LIGHT);
    let runs = scene
        .titles()
        .iter()
        .filter_map(|it| if let Mark::Text(run) = it { Some(run) } else { None });
    let [title, legend] = Vec::from_iter(runs)[..] else { panic!("{:?}", scene.titles()) };
    assert_eq!([&title.text, &legend.text], ["Pump", "Rated 2 kW"]);
    assert!(
        document
            .nodes()
            .all(|it| title.bounds.y1 < it.bounds.y0 && it.bounds.y1 < legend.bounds.y0)
    );
}

#[test]
fn a_copy_in_another_format_says_that_it_lacks_the_title() {
    let document = plantuml("title Pump\nA --> B : go");
    let warnings = |target| {
        Target::named(target)
            .unwrap()
            .export(&Request::new(&document, "a.puml"))
            .unwrap()
            .diagnostics
    };
    assert!(warnings("harel")[0].message.contains("title is not carried over"));
    assert_eq!(warnings("plantuml"), []);
}

#[test]
fn white_lines_for_a_dark_background_get_the_usual_colour() {
    let document =
        laid_out("a.dot", "digraph { bgcolor=black; A -> B [label=go color=white fontcolor=red] }");
    let style = &document.arrows().last().unwrap().style;
    assert!(style.line.color.is_none() && style.text.color.is_some());
}

#[test]
fn a_fork_is_entered_on_one_side_and_left_on_the_other() {
    let document = plantuml(
        "left to right direction\nstate f <<fork>>\nS --> f : go\nf --> A\nf --> B\nf --> C\nf --> D",
    );
    let (routes, [fork]) = (Routes::new(&document), boxes(&document, ["f"]));
    let mut tracks = document.arrows().map(|it| &routes[it.id].track);
    assert!(tracks.next().unwrap().end().x < fork.center().x);
    assert!(tracks.all(|it| it.start().x > fork.center().x + 1.0));
}
