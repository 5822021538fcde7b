use super::*;

fn sample() -> String {
    let inside =
        [state("a", "Tür\nentry / x"), state_at("b", "B", [100, 90, 80, 40]), edge("a", "b", "go")];
    let parts = "<y:Path sx='1'><y:Point x='9' y='9'/></y:Path>\
                 <y:EdgeLabel x='1' y='1' width='9' height='9'>a &amp; b</y:EdgeLabel>";
    file(&[
        grouping("g", ["G", "G"], true, &inside),
        state("c", "Start"),
        drawn_edge("c", "a", "ArcEdge", parts),
    ])
}

#[test]
fn a_file_cut_anywhere_is_an_error_with_a_line() {
    let text = sample();
    for (end, _) in text.char_indices().skip(1) {
        assert!(try_open(&text[..end], None).unwrap_err().place.line.is_some(), "at {end}");
    }
}

#[test]
fn a_scrambled_file_is_refused_or_has_all_its_nodes() {
    const NOISE: &[u8] = b"<>&'\"/ =-9e\n\xff";
    let sample = sample().into_bytes();
    for at in 0..sample.len() {
        let mut bytes = sample.clone();
        bytes[at] = NOISE[at * 7 % NOISE.len()];
        if let Ok(read) = crate::read("test.graphml", bytes, Options::default()) {
            assert_eq!(read.document.nodes().len(), 4, "at {at}");
        }
    }
}

#[test]
fn broken_ids_lose_no_node_and_are_reported() {
    let read = open(&[
        state("n1", "A"),
        state("n1", "B"),
        edge("n1", "gone", ""),
        edge("n1", "n1", "x"),
        edge("n1", "n1", "y"),
    ]);
    assert_eq!((read.node("n2").name.as_str(), read.document.arrows().len()), ("B", 2));
    let lines: Vec<_> = read.diagnostics.iter().map(|it| (it.code, it.place.line)).collect();
    assert_eq!(lines[..2], [("structure", Some(4)), ("structure", Some(5))]);
}

#[test]
fn a_box_that_is_no_number_leaves_its_node_unplaced() {
    for number in ["NaN", "1e300", "1,5"] {
        let read = open(&[state("a", "A").replace("x='0'", &format!("x='{number}'"))]);
        assert_eq!((read.node("a").is_placed(), read.codes()), (false, vec!["structure"]));
    }
}

#[test]
fn other_xml_and_endless_nesting_are_refused() {
    assert!(try_open("<svg/>", None).unwrap_err().message.contains("`<svg>`"));
    let nested = "<node><graph>".repeat(300) + &"</graph></node>".repeat(300);
    assert_eq!(try_open(&file(&[nested]), None).unwrap_err().code, "limit");
}

#[test]
fn the_content_tells_the_format() {
    let read = crate::read("drawing.xml", sample().into(), Options::default()).unwrap();
    assert_eq!(read.document.source().unwrap().format, "graphml");
}

#[test]
fn a_state_that_only_looks_nested_is_reported_and_can_be_nested() {
    let outer = group("g", "Outer", &[state_at("a", "In", [10, 40, 60, 30])]);
    let astray = state_at("b", "Astray", [100, 100, 60, 30]);
    let mut read = open(&[outer, astray, state_at("c", "Beside", [190, 100, 60, 30])]);
    read.diagnostics.retain(|it| it.code == "looks-nested");
    assert_eq!(read.diagnostics.len(), 1);
    read.apply_fixes();
    assert_eq!([read.node("b").parent, read.node("c").parent], [Some(NodeId::new("g")), None]);
}

#[test]
fn a_line_that_cannot_be_seen_is_reported_and_can_lose_its_behaviour() {
    let unseen = drawn_edge("b", "a", "PolyLineEdge", "<y:LineStyle color='#FFFFFF'/>");
    let mut read = open(&[state("a", "A"), state("b", "B"), edge("a", "b", "go"), unseen]);
    read.diagnostics.retain(|it| it.code == "invisible-arrow");
    assert_eq!(read.diagnostics.len(), 1);
    read.apply_fixes();
    assert_eq!(read.arrow("b-a").kind, harelkit_model::ArrowKind::Link);
}
