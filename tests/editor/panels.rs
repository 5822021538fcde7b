//! The matrix, the problems and the status bar.

use std::fmt::Write;
use std::fs;

use egui::Role;
use egui_kittest::kittest::Queryable;
use harelkit_model::NodeKind;

use super::driver::User;

pub(super) fn opened(name: &str, text: &str) -> User {
    let mut user = User::new();
    fs::write(user.path(name), text).unwrap();
    user.open_file(&user.path(name));
    user
}

#[test]
fn a_cell_selects_its_transition() {
    let mut user = User::with_states(&[("Idle", (-200.0, 0.0)), ("Busy", (150.0, 0.0))]);
    user.connect("Idle", user.centre("Busy"), "go [ready]");
    user.choose("go in Busy: undefined");
    assert!(user.open().selection.contains(user.node("Busy").id));
    user.choose("go in Idle: partial");
    assert!(user.open().selection.contains(user.last_arrow().id));
}

#[test]
fn only_the_visible_cells_exist() {
    let mut text = "format = 1\n".to_owned();
    for number in 0..80 {
        let body = format!("ignore event {number}");
        writeln!(text, "[[node]]\nid = 's{number}'\nname = 'S{number}'\nbody = '{body}'").unwrap();
    }
    let mut user = opened("large.harel", &text);
    assert!(user.sees("6320 undefined cells"));
    user.choose("Full Cells");
    assert!((20..200).contains(&user.window.query_all_by_role(Role::Cell).count()));
}

#[test]
fn a_problem_selects_its_element_and_its_fix_is_one_step() {
    let mut user = User::with_states(&[("Idle", (-200.0, 0.0)), ("Busy", (150.0, 0.0))]);
    user.choose("1 warning");
    let problem = user.open().problems()[0].clone();
    user.choose(&problem.message);
    assert!(user.open().selection.contains(user.node("Idle").id));
    user.in_one_step(|user| user.choose(&problem.fix.unwrap().title));
    assert!(user.sees("No problems"));
    assert!(user.document().nodes().all(|node| node.is_placed()));
}

#[test]
fn the_matrix_shows_the_chosen_machine() {
    let mut text = "format = 1\n".to_owned();
    for (machine, state) in [("Door", "Shut"), ("Lamp", "Dark")] {
        writeln!(text, "[[node]]\nid = '{machine}'\nname = '{machine}'\nkind = 'machine'").unwrap();
        writeln!(text, "[[node]]\nid = '{state}'\nname = '{state}'\nparent = '{machine}'").unwrap();
        writeln!(text, "body = 'ignore knock'").unwrap();
    }
    let mut user = opened("house.harel", &text);
    assert!(user.sees("knock in Shut"));
    user.choose("Machine: Door");
    user.choose("Lamp");
    assert!(user.sees("knock in Dark") && !user.sees("knock in Shut"));
    assert_eq!(user.node("Lamp").kind, NodeKind::Machine);
}

/// Kingly takes a node called `init` for the initial node.
pub(super) const YED_FILE: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
  <key for="node" id="d0" yfiles.type="nodegraphics"/>
  <graph edgedefault="directed">
    <node id="a"><data key="d0"><y:ShapeNode>
      <y:Geometry x="0" y="0" width="60" height="30"/><y:NodeLabel>init</y:NodeLabel>
    </y:ShapeNode></data></node>
    <node id="b"><data key="d0"><y:ShapeNode>
      <y:Geometry x="200" y="0" width="60" height="30"/><y:NodeLabel>Idle</y:NodeLabel>
    </y:ShapeNode></data></node>
    <edge id="e" source="a" target="b"/>
  </graph>
</graphml>"#;

#[test]
fn another_dialect_reads_the_file_again_after_asking_about_edits() {
    let mut user = opened("door.graphml", YED_FILE);
    user.drag(user.centre("Idle"), (230.0, 115.0));
    user.choose("yEd GraphML, read as Kingly");
    user.choose("StateSmith");
    assert_eq!(user.document().source().unwrap().dialect, Some("kingly"));
    user.choose("Don't Save");
    assert_eq!(user.document().source().unwrap().dialect, Some("statesmith"));
    assert!(user.sees("read as StateSmith"));
}
