use harelkit_model::ArrowKind;

use super::*;

const BLACK: &str = "<y:Fill color='#000000'/>";
const CLEAR: &str = "<y:Fill hasColor='false'/><y:BorderStyle hasColor='false'/>";

#[test]
fn each_guess_is_shown_on_its_node_and_can_be_undone() {
    let mut read = open(&[
        shaped("i", "", "ellipse", BLACK, [0, 0, 20, 20]),
        state("a", "Idle"),
        shaped("c", "ready?", "diamond", LOOK, [0, 0, 40, 40]),
        state("z", "Done"),
        shaped("t", "A title", "rectangle", CLEAR, [0, 0, 30, 30]),
        edge("i", "a", ""),
        edge("a", "c", "go"),
        edge("c", "z", "[ready]"),
        edge("c", "a", "[else]"),
    ]);
    assert_eq!(
        (read.dialect(), read.kinds().as_str()),
        ("freehand", "initial state choice final note")
    );
    assert_eq!(read.codes(), ["guessed-note", "guessed-initial", "guessed-kind", "guessed-final"]);
    let place = read.diagnostics[1].place;
    assert_eq!((place.element, place.line), (Some(NodeId::new("i").into()), Some(3)));
    read.apply_fixes();
    assert_eq!(read.kinds(), "state state state state state");
}

#[test]
fn start_is_a_state_if_it_waits_or_is_returned_to() {
    let kinds =
        |edges: &[String]| open(&[&[state("a", "A"), state("s", "Start")], edges].concat()).kinds();
    assert_eq!(kinds(&[edge("s", "a", "")]), "state initial");
    assert_eq!(kinds(&[edge("s", "a", "coin")]), "state state*");
    assert_eq!(kinds(&[edge("s", "a", ""), edge("a", "s", "back")]), "state state*");
}

#[test]
fn a_hint_in_a_name_or_a_property_picks_the_first_state() {
    let cycle = [edge("a", "b", "x"), edge("b", "a", "y")];
    let read =
        open(&[&[state("a", "StartTimer"), state("b", "InitialState")], &cycle[..]].concat());
    assert_eq!(read.kinds(), "state state*");
    let flagged = state("b", "B").replace("</node>", "<data key='IsInitialState'>1</data></node>");
    assert_eq!(open(&[&[state("a", "A"), flagged], &cycle[..]].concat()).kinds(), "state state*");
}

#[test]
fn a_wrapped_name_stays_a_name_and_behaviour_is_body() {
    let read = open(&[state("a", "Waiting for\nread/write\nentry / beep\nand so on")]);
    assert_eq!(read.node("a").name, "Waiting for\nread/write");
    assert_eq!(read.node("a").body, "entry / beep\nand so on");
    assert_eq!(open(&[state("a", "Lit\nled = 1")]).node("a").name, "Lit");
}

#[test]
fn a_ringed_state_gets_the_arrows_and_is_final_only_if_never_left() {
    let mut items = vec![
        state("a", "A"),
        shaped("q", "Q", "ellipse", LOOK, [200, 0, 60, 60]),
        shaped("ring", "", "ellipse", LOOK, [194, -5, 70, 70]),
        edge("a", "ring", "x"),
    ];
    let read = open(&items);
    assert_eq!(
        (read.kinds().as_str(), read.arrow("a-ring").target.as_str()),
        ("state final note", "q")
    );
    items.push(edge("ring", "a", "y"));
    assert_eq!(open(&items).kinds(), "state state note");
}

#[test]
fn a_colour_that_only_dead_ends_share_marks_them_final() {
    let green = |id| shaped(id, id, "rectangle", "<y:Fill color='#CCFFCC'/>", [0, 0, 80, 40]);
    let edges =
        [edge("a", "a", "w"), edge("a", "b", "x"), edge("a", "c", "y"), edge("a", "d", "z")];
    let read =
        open(&[&[state("a", "A"), green("b"), green("c"), state("d", "D")], &edges[..]].concat());
    assert_eq!(read.kinds(), "state final final state");
}

#[test]
fn legends_and_bare_lines_have_no_behaviour() {
    let read = open(&[
        group("g", "Legend", &[state("x", "Start")]),
        state("a", "A"),
        state("b", "B"),
        realized("n", "<y:UMLNoteNode><y:NodeLabel>why</y:NodeLabel></y:UMLNoteNode>"),
        edge("a", "b", "go"),
        edge("n", "a", ""),
        drawn_edge("b", "a", "PolyLineEdge", "<y:Arrows source='none' target='none'/>"),
    ]);
    assert_eq!(read.kinds(), "note state state state note");
    let kinds = ["a-b", "n-a", "b-a"].map(|id| read.arrow(id).kind);
    assert_eq!(kinds, [ArrowKind::External, ArrowKind::Link, ArrowKind::Link]);
}

#[test]
fn bars_fork_and_join() {
    let bar = |id| shaped(id, "", "rectangle", BLACK, [0, 0, 80, 6]);
    let nodes = ["a", "b", "c", "d"].map(|id| state(id, id));
    let edges = [("a", "f"), ("f", "b"), ("f", "c"), ("b", "j"), ("c", "j"), ("j", "d")];
    let edges = edges.map(|(source, target)| edge(source, target, ""));
    let read = open(&[&[bar("f"), bar("j")][..], &nodes, &edges].concat());
    assert_eq!(read.kinds(), "fork join state state state state");
}

#[test]
fn a_blank_loop_means_staying() {
    let mut read = open(&[state("a", "A"), edge("a", "a", "")]);
    assert_eq!((read.arrow("a-a").kind, read.codes()), (ArrowKind::Link, vec!["guessed-link"]));
    read.apply_fixes();
    assert_eq!(read.arrow("a-a").kind, ArrowKind::External);
}
