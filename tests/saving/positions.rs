//! The comments that hold positions.

use harelkit_model::*;
use kurbo::{Rect, Vec2};

use super::{DOORS, File};

fn laid_out(name: &'static str, text: impl Into<Vec<u8>>) -> File {
    let mut file = File::new(name, text);
    harelkit_diagram::place_unplaced(&file.document).into_iter().for_each(|it| file.apply(it));
    file
}

fn move_left(file: &mut File, name: &str) {
    file.apply(Edit::Move { nodes: vec![file.node(name).id], by: Vec2::new(-300.0, 0.0) });
}

fn boxes(file: &File) -> Vec<(String, Rect)> {
    file.document.nodes().map(|it| (it.title(), it.bounds.round())).collect()
}

#[test]
fn a_move_adds_a_few_lines_and_the_next_one_changes_one() {
    for (name, text) in DOORS.into_iter().filter(|it| it.0 != "door.harel") {
        let mut file = laid_out(name, text);
        move_left(&mut file, "Shut");
        let diff = file.diff();
        assert!(
            diff.lines().all(|it| it.starts_with('+') && it.contains("harelkit-layout")),
            "{diff}"
        );
        assert!(diff.lines().count() * 2 < text.lines().count(), "{diff}");
        let mut again = laid_out(name, file.save().0);
        assert_eq!(boxes(&again), boxes(&file), "{name}");
        move_left(&mut again, "Shut");
        assert_eq!(again.diff().lines().count(), 2, "{}", again.diff());
    }
}

#[test]
fn the_comments_of_the_first_release_become_one_block_after_a_move() {
    let text = "@startuml\nA --> B : go\n' harelkit A {\"box\":[0,0,80,40]}\n' harelkit B {\"box\":[200,0,280,40]}\n@enduml\n";
    let mut file = laid_out("door.puml", text);
    file.apply(Edit::Relabel { arrow: file.arrow("go").id, label: "run".into() });
    assert_eq!(file.diff(), "-A --> B : go\n+A --> B : run\n");
    move_left(&mut file, "A");
    let saved = "@startuml\nA --> B : run\n' harelkit-layout {\"A\":[-300,0,80,40],\"B\":[200,0,80,40],\"A>B\":{\"path\":[0,0,0,0]}}\n@enduml\n";
    assert_eq!(String::from_utf8(file.save().0).unwrap(), saved);
}

#[test]
fn the_frozen_file_with_these_comments_opens_whole() {
    let file = File::new("stored.mmd", include_str!("../fixtures/format-2/stored.mmd"));
    assert_eq!(file.node("Shut").bounds, Rect::new(20.0, 60.0, 120.0, 100.0));
    assert_eq!(file.node("Open").silenced, ["dead-end"]);
    assert_eq!(file.document.nodes().last().unwrap().kind, NodeKind::DeepHistory);
    assert_eq!(file.arrow("push").route.bends, [(160.0, 20.0).into()]);
    assert_eq!(file.arrow("pull").route.shape, RouteShape::Smooth);
    assert_eq!(file.arrow("push").kind, ArrowKind::Local);
    assert_eq!(file.document.settings().variables[0].name, "count");
}
