//! A file within the limits opens, and one beyond them is refused with a message that names the
//! limit.

pub(crate) mod oversized;

use harelkit_import::Options;
use harelkit_model::{Chart, Diagnostic, NodeId, limits};

use crate::cli::Shell;
use crate::samples::open;
use oversized::{MAKERS, each};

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
    let read_all = || {
        for (name, text) in [300, 5000].into_iter().flat_map(nested) {
            let remarks = remarks(name, &text);
            assert!(remarks.iter().any(|it| it.message.contains("limit of")), "{name}");
        }
    };
    // Files are read on threads with the main thread's stack, which is four times a test's.
    std::thread::Builder::new().stack_size(8 << 20).spawn(read_all).unwrap().join().unwrap();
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
fn every_format_holds_fifty_thousand_states() {
    for (name, make) in MAKERS {
        let document = open(name, make(50_000, 1000)).unwrap().document;
        assert!(document.nodes().len() >= 50_000 && document.arrows().len() >= 1000, "{name}");
    }
}

/// Reading as much would take several times the memory that the process is allowed.
#[cfg(target_os = "linux")]
#[track_caller]
fn assert_refused_in_little_memory(name: &str, text: &str, limit: impl std::fmt::Display) {
    let shell = Shell::new();
    shell.write(name, text);
    let line = format!("ulimit -d 100000; \"$0\" check {name}");
    let (status, errors) = crate::faults::script(&shell, &line);
    assert!(status == Some(1) && errors.contains(&format!("limit of {limit}")), "{name}: {errors}");
}

#[cfg(target_os = "linux")]
#[test]
fn too_many_nodes_or_arrows_are_refused_before_they_are_made() {
    for (name, make) in MAKERS {
        assert_refused_in_little_memory(name, &make(limits::NODES + 1, 1), "500000 nodes");
        assert_refused_in_little_memory(name, &make(2, limits::ARROWS + 1), "500000 arrows");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn what_a_few_words_multiply_is_counted_before_it_is_made() {
    let thousand = |form: &str| each(1000, |it| form.replace('§', &it.to_string()));
    let (set, long) = (thousand("n§ "), "x".repeat(500_000));
    let forced = |label: &str| format!("state T {{ {}{label} }}", thousand("state s§;"));
    for (name, text, limit) in [
        ("m.dot", format!("digraph {{ {{{set}}} -> {{{set}}} }}"), "500000 arrows"),
        ("m.dot", format!("digraph {{ a -> {{{set}}} [label={long}] }}"), "256 MiB"),
        ("m.fcstm", forced(&thousand("! * -> s0 : e§;")), "500000 arrows"),
        ("m.fcstm", forced(&format!("! * -> s0 : {long};")), "256 MiB"),
        ("m.statecraft", thousand("s s§\nt .* e§ s0\n"), "500000 arrows"),
        ("m.statecraft", thousand("s s§\n") + &"t .* e s0\n".repeat(20_000), "10000000 pairs"),
        ("m.csv", format!("M{}\n{long}{}", thousand(",#>s§"), thousand(",-")), "256 MiB"),
        (
            "m.yml",
            format!(
                "states: [a]\nall: &t {{{}}}\ntransitions: {{{}}}",
                thousand("e§: a,"),
                thousand("s§: *t,")
            ),
            "500000 arrows",
        ),
        ("m.puml", format!("@startuml\n{}", "\n".repeat(limits::LINES)), "10000000 lines"),
        ("m.puml", format!("@startuml\n{}", "state A {\n".repeat(2_000_000)), "200 levels"),
        ("m.scxml", format!("<scxml>{}", "<a/>".repeat(limits::XML_ELEMENTS + 1)), "10000000 XML"),
    ] {
        assert_refused_in_little_memory(name, &text, limit);
    }
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    let found = remarks("m.puml", &format!("@startuml\n[*] --> A\n{}", "?\n".repeat(1500)));
    assert_eq!(found.len(), limits::DIAGNOSTICS + 1);
    assert!(found[limits::DIAGNOSTICS].message.starts_with("500 more"));
}

/// A large file is parsed in pieces, and a text may look like the place for a cut.
#[test]
fn a_large_native_file_reads_as_a_small_one_does() {
    let nodes = |body: &str| each(3000, |it| format!("\n[[node]]\nid = 's{it}'\nbody = {body}\n"));
    let boxes = each(3000, |it| format!("s{it} = {{ box = [0.0, 0.0, 9.0, {it}.5] }}\n"));
    for (body, lines) in [("'a'", 4), ("'''\n[[node]]\n[layout.nodes]\n'''", 7)] {
        let text = format!("format = 1\n{}\n[layout.nodes]\n{boxes}", nodes(body));
        let (document, last) =
            (open("m.harel", text.as_str()).unwrap().document, NodeId::new("s2999"));
        assert_eq!((document.nodes().len(), document[last].bounds.y1), (3000, 2999.5));
        assert_eq!(document.source().unwrap().lines[&last.into()], 2999 * lines + 4);
        assert!(open("m.harel", text + "s0 = {}").unwrap_err().message.contains("duplicate"));
    }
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
        let options = Options::with_neighbours(&read);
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
