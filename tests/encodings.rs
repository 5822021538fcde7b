//! A file gives the same machine whatever its encoding, line endings, white space or path.

use harelkit_model::{Document, Severity, fold_space};

use crate::cli::Shell;
use crate::samples::{self, open};

/// What a drawing says, without the white space that a text of several lines takes along.
fn machine(document: &Document) -> Vec<String> {
    let nodes = document.nodes().map(|it| {
        format!("{} {:?} {:?} {} {} {}", it.id, it.kind, it.parent, it.starts, it.name, it.body)
    });
    let arrows = document.arrows().map(|it| format!("{} {} {}", it.source, it.target, it.label));
    nodes.chain(arrows).map(|it| fold_space(&it)).collect()
}

fn encoded(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let windows = marked.replace('\n', "\r\n");
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16 of Windows", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a mark", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("mixed line ends", text.replacen('\n', "\r\n", 3).into()),
        ("no last line end", text.trim_end_matches('\n').into()),
    ]
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for sample in samples::all() {
        let usual = open(&sample.name, sample.text.as_str()).unwrap();
        for (form, bytes) in encoded(&sample.text) {
            let found = open(&sample.name, bytes).unwrap();
            assert!(found.document == usual.document, "{} as {form}", sample.name);
            assert_eq!(found.diagnostics, usual.diagnostics, "{} as {form}", sample.name);
        }
    }
}

#[test]
fn stray_white_space_changes_nothing() {
    let mut differences = Vec::new();
    for sample in samples::all() {
        let text = &sample.text;
        let usual = machine(&open(&sample.name, text.as_str()).unwrap().document);
        let mut forms = vec![
            ("blank lines around", format!("\n \n{text}\n\t\n\n")),
            ("spaces at line ends", text.replace('\n', " \t\n")),
        ];
        // Elsewhere, indentation has a meaning.
        if ["harel", "graphml", "scxml", "dot", "plantuml", "mermaid", "fcstm"]
            .contains(&sample.format)
        {
            forms.push(("indented", format!("\t{}", text.replace('\n', "\n\t"))));
        }
        for (form, text) in forms {
            let found = open(&sample.name, text).map(|it| machine(&it.document));
            if found.as_ref() != Ok(&usual) {
                differences.push(format!("{} with {form}: {:?}", sample.name, found.err()));
            }
        }
    }
    assert!(differences.is_empty(), "{differences:#?}");
}

#[test]
fn any_path_and_letter_case_of_the_extension_opens() {
    let shell = Shell::new();
    let folder = shell.path().join("Мои схемы (2) 状態 #1 100%");
    std::fs::create_dir(&folder).unwrap();
    for sample in samples::all() {
        let (stem, extension) = sample.name.split_once('.').unwrap();
        let path = folder.join(format!("{stem}.{}", extension.to_uppercase()));
        harelkit::disk::write(&path, sample.text.as_bytes()).unwrap();
        let found = harelkit::disk::open(&path, None, None).unwrap().document;
        let usual = open(&sample.name, sample.text).unwrap().document;
        assert_eq!(machine(&found), machine(&usual), "{}", sample.name);
    }
}

/// A small machine in each format with `§` for a name, its keywords, and whether they may be
/// written in capitals.
const SMALL: &[(&str, &str, &[&str], bool)] = &[
    (
        "m.puml",
        "@startuml\nstate \"§\" as A\nstate B <<choice>>\nnote left of A : hi\nA -down-> B\n@enduml",
        &["startuml", "enduml", "state", " as ", "choice", "note left of", "down"],
        true,
    ),
    (
        "m.mmd",
        "stateDiagram-v2\ndirection LR\nstate \"§\" as A\nstate B <<choice>>\nnote left of A : hi\nA --> B",
        &["stateDiagram-v2", "direction", "state ", " as ", "choice", "note left of"],
        true,
    ),
    (
        "m.gv",
        "strict digraph { node [shape=box]; subgraph cluster_c { a [label=\"§\"] } a -> b }",
        &["strict", "digraph", "node", "subgraph", "box"],
        true,
    ),
    ("m.harel", "format = 1\n[[node]]\nid = 'a'\nname = '§'", &["format", "node", "name"], false),
    ("m.fcstm", "state R { state A named \"§\"; [*] -> A; }", &["state", "named"], false),
    ("m.scxml", "<scxml><state id='a'/><final id='§'/></scxml>", &["scxml", "final"], false),
    (
        "m.graphml",
        "<graphml><key id='k' for='node' attr.name='name'/><graph><node id='a'>\
         <data key='k'>§</data></node><node id='b'/><edge source='a' target='b'/></graph></graphml>",
        &["graphml", "edge", "source"],
        false,
    ),
    ("m.statecraft", "package p\ns A\ns §\nt A go §", &["package", "s A", "t A"], false),
    ("m.yml", "states: [A, §]\ntransitions:\n  A: { go: § }", &["states", "transitions"], false),
    (
        "m.stm.csv",
        "*M*,#>A,#>§\nStartAct.,beep,\nEndAct.,,hum\ngo,#>§,x",
        &["StartAct", "EndAct", "x"],
        true,
    ),
    (
        "m.csv",
        "event \\ state,A,§\n(kind),\"state, starts\",choice\n(description),idle,\ngo,ignore,\n\
         (no trigger),,-> A\n(stepping),events",
        &[
            "event \\ state",
            "(kind)",
            "starts",
            "choice",
            "(description)",
            "ignore",
            "(no trigger)",
            "(stepping)",
            "events",
        ],
        true,
    ),
];

#[test]
fn keywords_in_capitals_are_read_or_pointed_out() {
    let mut misread = Vec::new();
    for &(name, text, keywords, ignores_case) in SMALL {
        let usual = open(name, text).unwrap();
        for keyword in keywords {
            let found = open(name, text.replace(keyword, &keyword.to_uppercase()));
            let is_same =
                found.as_ref().is_ok_and(|it| machine(&it.document) == machine(&usual.document));
            let remarks = found.map_or_else(|it| vec![it], |it| it.diagnostics);
            let is_told = remarks
                .iter()
                .any(|it| it.severity < Severity::Note && !usual.diagnostics.contains(it));
            if !is_same && (ignores_case || !is_told) {
                misread.push(format!("`{keyword}` in {name}: {remarks:?}"));
            }
        }
    }
    assert!(misread.is_empty(), "{misread:#?}");
}

#[test]
fn a_terminals_colour_codes_are_skipped_aloud() {
    for &(name, text, ..) in SMALL {
        let found = open(name, text.replace('§', "\x1b[1;32m§\x1b[0m")).unwrap();
        assert_eq!(machine(&found.document), machine(&open(name, text).unwrap().document));
        assert!(found.diagnostics[0].message.contains("colour codes"), "{name}");
    }
}

#[test]
fn comments_in_a_named_code_page_survive_a_rewrite() {
    for (name, text) in [
        ("m.puml", "@startuml\n' §\n[*] --> A\n@enduml"),
        ("m.mmd", "stateDiagram\n%% §\n[*] --> A"),
        ("m.dot", "// §\ndigraph { a -> b }"),
    ] {
        let mut options = harelkit_import::Options::default();
        options.encoding = Some("koi8-r");
        let bytes = text.chars().map(|it| if it == '§' { 0xd1 } else { it as u8 }).collect();
        let document = harelkit_import::read(name, bytes, options).unwrap().document;
        let target = harelkit_export::Target::named(document.source().unwrap().format).unwrap();
        let mut request = harelkit_export::Request::new(&document, name);
        request.rewrites = true;
        let saved = target.export(&request).unwrap();
        assert!(str::from_utf8(&saved.files[0].bytes).unwrap().contains(" я\n"), "{name}");
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_can_be_named() {
    const NAME: &str = "Tür_öffnen_und_schließen";
    for &(name, text, ..) in SMALL {
        let latin: Vec<u8> = text.replace('§', NAME).chars().map(|it| it as u8).collect();
        let guessed = open(name, latin.clone()).unwrap();
        assert!(guessed.diagnostics.iter().any(|it| it.message.contains("--encoding")), "{name}");
        let mut options = harelkit_import::Options::default();
        options.encoding = Some("latin1");
        let named = harelkit_import::read(name, latin, options).unwrap();
        assert!(machine(&named.document).concat().contains(NAME), "{name}");
        assert!(named.diagnostics.iter().all(|it| it.code != "encoding"), "{name}");
    }
}
