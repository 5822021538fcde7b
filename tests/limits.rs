//! What is within the limits opens, and what is beyond them is refused by name.

use harelkit_import::Options;
use harelkit_model::{Chart, Diagnostic, NodeId, limits};

use crate::cli::Shell;
use crate::samples::open;

/// All that is said about a file and its machine.
fn remarks(name: &str, text: &str) -> Vec<Diagnostic> {
    match open(name, text) {
        Ok(it) => [&it.diagnostics, Chart::new(&it.document, None).diagnostics()].concat(),
        Err(refusal) => vec![refusal],
    }
}

#[track_caller]
fn assert_names(remarks: &[Diagnostic], limit: impl std::fmt::Display) {
    let wanted = format!("limit of {limit}");
    let heads: Vec<String> =
        remarks.iter().map(|it| it.message.chars().take(99).collect()).collect();
    assert!(remarks.iter().any(|it| it.message.contains(&wanted)), "no {wanted}: {heads:?}");
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

/// A file in each format, with states that many levels deep.
fn nested(depth: usize) -> [(&'static str, String); 7] {
    let blocks = each(depth, |it| format!("state s{it} {{\n")) + "state x\n" + &"}\n".repeat(depth);
    let clusters = each(depth, |it| format!("subgraph cluster_{it} {{ label=s{it};"));
    let states = each(depth, |it| format!("<state id='s{it}'>")) + &"</state>".repeat(depth);
    let groups = each(depth, |it| format!("<node id='s{it}'><graph>"))
        + "<node id='x'/>"
        + &"</graph></node>".repeat(depth);
    let children = each(depth, |it| format!("[[node]]\nid = 's{}'\nparent = 's{it}'\n", it + 1));
    [
        ("m.puml", format!("@startuml\n{blocks}@enduml")),
        ("m.mmd", format!("stateDiagram-v2\n{blocks}")),
        ("m.fcstm", blocks.replace("state x", "state x;")),
        ("m.dot", format!("digraph {{ {clusters} x {} }}", "}".repeat(depth))),
        ("m.scxml", format!("<scxml xmlns='http://www.w3.org/2005/07/scxml'>{states}</scxml>")),
        ("m.graphml", format!("<graphml><graph>{groups}</graph></graphml>")),
        ("m.harel", format!("format = 1\n[[node]]\nid = 's0'\n{children}")),
    ]
}

#[test]
fn every_format_nests_a_hundred_levels() {
    for (name, text) in nested(101) {
        let document = open(name, text).unwrap().document;
        let depths = document.nodes().map(|it| document.ancestors(it.id).count());
        assert!(depths.max() >= Some(100), "{name}");
    }
}

#[test]
fn deeper_nesting_names_the_limit() {
    for (name, text) in [300, 5000].into_iter().flat_map(nested) {
        assert!(remarks(name, &text).iter().any(|it| it.message.contains("limit of")), "{name}");
    }
    let regions = each(150, |it| format!("state s{it} {{\n--\n")) + &"}\n".repeat(150);
    assert_eq!(open("m.puml", format!("@startuml\n{regions}@enduml")).unwrap_err().code, "limit");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let shell = Shell::new();
    let sparse = std::fs::File::create(shell.path().join("huge.puml")).unwrap();
    sparse.set_len(limits::FILE_BYTES + 1).unwrap();
    shell.write("outer.puml", "@startuml\n!include huge.puml\n[*] --> A\n@enduml");
    for name in ["huge.puml", "outer.puml"] {
        let ran = shell.run(&format!("check {name}"));
        assert!(ran.status == 1 && ran.errors.contains("limit of 256 MiB"), "{ran:?}");
    }
}

#[test]
fn edges_between_sets_are_counted_before_they_are_made() {
    let set = each(1000, |it| format!("n{it} "));
    let found = open("m.dot", format!("digraph {{ a -> b\n{{{set}}} -> {{{set}}} }}")).unwrap();
    assert_names(&found.diagnostics, limits::ARROWS);
}

#[test]
fn labels_name_their_limits() {
    let labelled = |label: String| {
        let machine = "format = 1\nmachine.variables = [{ name = 'n', type = 'int' }]\n\
            node = [{ id = 'a', starts = true }]";
        let arrow = format!("[[arrow]]\nid = 'e'\nfrom = 'a'\nto = 'a'\nlabel = '{label}'");
        remarks("m.harel", &format!("{machine}\n{arrow}"))
    };
    let conditions = |count| format!("go [{}z]", each(count, |it| format!("c{it} & ")));
    assert_eq!(labelled(conditions(limits::CONDITIONS - 1)), []);
    assert_names(&labelled(conditions(limits::CONDITIONS)), limits::CONDITIONS);
    assert_eq!(labelled(format!("go / n = 1{}", " + 1".repeat(150))), []);
    for deep in [format!("go / n = 1{}", " + 1".repeat(999)), format!("[n{}]", "*2".repeat(999))] {
        assert_names(&labelled(deep), limits::EXPRESSION_DEPTH);
    }
    for deep in [
        format!("go [{}a{}]", "(".repeat(999), ")".repeat(999)),
        format!("go / {}b{}", "if [a] { ".repeat(999), " }".repeat(999)),
    ] {
        assert_names(&labelled(deep), limits::LABEL_DEPTH);
    }
}

#[test]
fn includes_end() {
    let including = |text: &str, neighbour: fn(&str) -> String| {
        let read = |name: &str| Ok(neighbour(name).into_bytes());
        let options = Options { read_neighbour: Some(&read), ..Options::default() };
        let text = format!("@startuml\n{text}\n[*] --> A\n@enduml");
        harelkit_import::read("m.puml", text.into(), options).unwrap().diagnostics
    };
    let cycle =
        including("!include a", |it| format!("!include {}", if it == "a" { "b" } else { "a" }));
    assert!(cycle[0].message.contains("includes itself"), "{cycle:?}");
    assert_names(&including("!include a", |it| format!("!include {it}a")), limits::INCLUDE_DEPTH);
    let many = each(300, |it| format!("!include f{it}\n"));
    assert_names(&including(&many, |_| "A --> B".into()), limits::INCLUDES);
}

#[test]
fn xml_entities_are_neither_expanded_nor_fetched() {
    let shell = Shell::new();
    shell.write("private.txt", "Private");
    for definition in ["'Private'", "SYSTEM 'private.txt'"] {
        for (name, root) in [
            (
                "m.scxml",
                "<scxml><state id='a'><onentry><script>&e;</script></onentry></state></scxml>",
            ),
            ("m.graphml", "<graphml><graph><node id='&e;'/></graph></graphml>"),
        ] {
            shell.write(name, &format!("<!DOCTYPE x [<!ENTITY e {definition}>]>{root}"));
            let ran = shell.run(&format!("export {name} --to harel -o -"));
            assert!(!ran.output.contains("Private") && ran.errors.contains("&e;"), "{ran:?}");
        }
    }
}

#[test]
fn geometry_that_cannot_be_drawn_is_reset_aloud() {
    let text = "format = 1\nnode = [{ id = 'a' }]\narrow = [{ id = 'e', from = 'a', to = 'a' }]\n\
        layout.nodes.a.box = [0.0, 0.0, 1e300, 40.0]\n\
        layout.arrows.e.route.bends = [{ x = nan, y = 0.0 }]";
    let found = open("m.harel", text).unwrap();
    assert_eq!(found.diagnostics.len(), 2);
    assert_names(&found.diagnostics, limits::COORDINATE);
    assert!(!found.document[NodeId::new("a")].is_placed());
    assert!(found.document.arrows().all(|it| it.route.bends.is_empty()));
}
