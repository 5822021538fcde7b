//! Saving changes only what was edited.

mod diffs;
mod positions;
mod random_edits;
mod ranges;

use harelkit_export::{Request, Target};
use harelkit_import::Options;
use harelkit_model::*;

const PLANTUML: &str = include_str!("../fixtures/saving/door.puml");
const MERMAID: &str = include_str!("../fixtures/saving/door.mmd");
const DOT: &str = include_str!("../fixtures/saving/door.dot");
const SCXML: &str = include_str!("../fixtures/saving/door.scxml");
const FCSTM: &str = include_str!("../fixtures/saving/door.fcstm");
const HAREL: &str = include_str!("../fixtures/saving/door.harel");

const DOORS: [(&str, &str); 6] = [
    ("door.puml", PLANTUML),
    ("door.mmd", MERMAID),
    ("door.dot", DOT),
    ("door.scxml", SCXML),
    ("door.fcstm", FCSTM),
    ("door.harel", HAREL),
];

/// A file that is being edited.
struct File {
    name: &'static str,
    bytes: Vec<u8>,
    document: Document,
}

impl File {
    fn new(name: &'static str, bytes: impl Into<Vec<u8>>) -> Self {
        let (bytes, include) = (bytes.into(), |_: &str| Ok(b"Shut --> Locked : lock\n".to_vec()));
        let read = harelkit_import::read(name, bytes.clone(), Options::with_neighbours(&include));
        Self { name, bytes, document: read.unwrap().document }
    }

    fn node(&self, name: &str) -> Node {
        self.document.nodes().find(|it| it.name.eq_ignore_ascii_case(name)).expect(name).clone()
    }

    fn arrow(&self, label: &str) -> Arrow {
        self.document.arrows().find(|it| it.label.contains(label)).expect(label).clone()
    }

    fn apply(&mut self, edit: Edit) {
        self.document.apply(edit).unwrap();
    }

    fn save(&self) -> (Vec<u8>, Vec<Diagnostic>) {
        let mut request = Request::new(&self.document, self.name);
        request.destination = Some(self.name);
        let target = Target::named(self.document.source().unwrap().format).unwrap();
        let mut output = target.export(&request).unwrap();
        (output.files.remove(0).bytes, output.diagnostics)
    }

    /// The lines that saving removes and adds, each after `-` or `+`.
    fn diff(&self) -> String {
        let (saved, warnings) = self.save();
        assert_eq!(warnings, [], "{}", self.name);
        let [old, new] = [&self.bytes, &saved].map(|it| str::from_utf8(it).unwrap());
        let diff = similar::TextDiff::from_lines(old, new);
        let changes = diff.iter_all_changes().filter(|it| it.tag() != similar::ChangeTag::Equal);
        changes.map(|it| format!("{}{it}", it.tag())).collect()
    }
}
