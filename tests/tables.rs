//! The matrix as CSV, xlsx, Markdown and AsciiDoc.

use harelkit_export::{Request, Target};
use harelkit_model::{Document, native};

const LAMP: &str = r#"format = 1
[[node]]
id = "start"
kind = "initial"
[[node]]
id = "off"
name = "=Off"
body = "ignore push"
[[node]]
id = "on"
name = "On"
body = "entry / lamp on"
[[node]]
id = "dim"
name = "Dim/Low"
parent = "on"
starts = true
[[arrow]]
id = "a"
from = "start"
to = "off"
[[arrow]]
id = "b"
from = "off"
to = "on"
label = "push, +1 [a | b] / <click>"
[[arrow]]
id = "c"
from = "on"
to = "off"
label = "push"
"#;

fn lamp() -> Document {
    native::read(LAMP).unwrap().0
}

fn export(target: &str) -> Vec<u8> {
    let output = Target::named(target).unwrap().export(&Request::new(&lamp(), "lamp.harel"));
    output.unwrap().files.remove(0).bytes
}

fn text(target: &str) -> String {
    String::from_utf8(export(target)).unwrap()
}

#[test]
fn the_sheet_holds_the_machine_and_no_formula() {
    let expected = "\u{feff}event \\ state,(initial),'=Off,On,On/Dim\\/Low
(kind),initial,state,state,\"state, starts\"
entry,,,/ lamp on,
exit,,,,
push,,\"ignore\n[a | b] → On / <click>\",→ =Off,(inherited from On)
'+1,,\"[a | b] → On / <click>\n(partial)\",,
(no trigger),→ =Off,,,
";
    assert_eq!(text("csv"), expected);
}

#[test]
fn a_workbook_is_the_same_each_time() {
    assert!(export("xlsx").starts_with(b"PK"));
    assert_eq!(export("xlsx"), export("xlsx"));
}

#[test]
fn pages_hold_their_picture_and_keep_labels_as_text() {
    let (markdown, asciidoc) = (text("markdown"), text("asciidoc"));
    assert!(markdown.contains("-->\n\n# lamp\n\n```mermaid\nstateDiagram-v2\n"), "{markdown}");
    assert!(markdown.contains(r"| =Off | push | a \| b | On | \<click\> |"), "{markdown}");
    assert!(asciidoc.contains("\n= lamp\n\nimage::data:image/svg+xml;base64,"));
    assert!(asciidoc.contains(r"| push | pass:c[a \| b] | On | pass:c[<click>]"), "{asciidoc}");
}

/// A spreadsheet program saves in the system's encoding, without a byte order mark.
#[test]
fn the_sheet_opens_in_the_encodings_of_chinese_and_japanese_systems() {
    let (gbk, shift_jis) =
        ([0xA1, 0xFA, 0xB4, 0xF2, 0xBF, 0xAA], [0x81, 0xA8, 0x93, 0x5F, 0x93, 0x94]);
    for (bytes, name) in [(gbk, "打开"), (shift_jis, "点灯")] {
        let (arrow, word) = bytes.split_at(2);
        let parts: [&[u8]; 6] = [
            b"event \\ state,Off,",
            word,
            b"\r\n(kind),\"state, starts\",state\r\npush,",
            arrow,
            b" ",
            word,
        ];
        let document = crate::samples::open("lamp.csv", parts.concat()).unwrap().document;
        let targets: Vec<_> = document.arrows().map(|it| &document[it.target].name).collect();
        assert_eq!(targets, [name]);
    }
}
