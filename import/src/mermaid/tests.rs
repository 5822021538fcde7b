use crate::{Imported, Options, read};

fn open(text: &str) -> Imported {
    read("notes.txt", text.into(), Options::default()).unwrap()
}

#[track_caller]
fn check(text: &str, expected: &str) {
    let document = open(&format!("stateDiagram-v2\n{text}")).document;
    let nodes = document.nodes().map(|it| {
        let parent = it.parent.map(|id| format!(" in {id}")).unwrap_or_default();
        format!(
            "{} {:?}{parent}",
            it.kind.keyword(),
            [it.name.as_str(), &it.body].join("|").trim_end_matches('|')
        )
    });
    let arrows = document.arrows().map(|it| format!("{} {:?}", it.id, it.label));
    assert_eq!(nodes.chain(arrows).collect::<Vec<_>>().join("; "), expected);
}

#[test]
fn the_first_description_is_the_name() {
    check(
        "a : Kettle<br/>on\na : entry / heat#59; wait\nstate \"Cold\" as b\na:::hot-->b: at 12:00 %% noon",
        r#"state "Kettle\non|entry / heat; wait"; state "Cold"; a>b "at 12:00""#,
    );
}

#[test]
fn a_state_belongs_to_the_last_block_that_mentions_it() {
    check(
        "state P {\n a\n }\n state Q\n {\n [*] --> a\n }\n a --> [*]",
        r#"state "P"; state "a" in Q; state "Q"; initial "" in Q; final ""; Q:start>a ""; a>:end """#,
    );
}

#[test]
fn regions_pseudostates_and_notes() {
    check(
        "state P {\n state c <<choice>>\n --\n state \"H*\" as h\n }\n note left of P\n two\n lines\n end note",
        r#"state "P"; region "" in P; choice "" in P:region1; region "" in P; deep-history "" in P:region2; note "two\nlines"; :note>P>P """#,
    );
}

#[test]
fn a_syntax_error_has_its_line_and_the_rest_is_drawn() {
    let imported =
        open("# Title\n```mermaid\nstateDiagram\n a --> b\n two words --> c\n b --> a\n```\nprose");
    let errors: Vec<_> = imported
        .diagnostics
        .iter()
        .filter(|it| it.code == "syntax")
        .map(|it| it.place.line)
        .collect();
    assert_eq!((errors, imported.document.arrows().len()), (vec![Some(5)], 2));
}

#[test]
fn comments_and_directives_may_stand_anywhere() {
    let text = "stateDiagram-v2 %% lamp\n%%{init: {\n'theme': 'base'\n}}%%\nstate P {\na\n-- %% or\nb\n}\n\
                note left of a\nhi\nend note %% done\na --> b";
    let Imported { document, diagnostics } = open(text);
    assert_eq!((document.nodes().len(), document.arrows().len(), diagnostics), (6, 2, vec![]));
    assert_eq!(open("stateDiagram; a --> b; b --> a").document.arrows().len(), 2);
}

#[test]
fn a_note_without_an_end_is_an_error() {
    let found = open("stateDiagram\na --> b\nnote left of a\nb --> c").diagnostics;
    assert_eq!((found[0].place.line, found[0].code), (Some(3), "syntax"));
}
