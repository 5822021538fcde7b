//! Every diagram that the project has, for the tests that go over all importers.

use std::fs;
use std::path::{Path, PathBuf};

use harelkit_export::{Category, Request, TARGETS};
use harelkit_import::{FORMATS, Imported, Options};
use harelkit_model::{Diagnostic, NodeKind};

pub(crate) const KINDS: [NodeKind; 15] = {
    use NodeKind::*;
    [
        State,
        Parallel,
        Region,
        Initial,
        Final,
        Choice,
        ShallowHistory,
        DeepHistory,
        Fork,
        Join,
        EntryPoint,
        ExitPoint,
        ParentAlias,
        Machine,
        Note,
    ]
};

pub(crate) struct Sample {
    pub(crate) name: String,
    pub(crate) format: &'static str,
    pub(crate) text: String,
}

/// The machine of some lines of PlantUML.
pub(crate) fn plantuml(lines: &str) -> harelkit_model::Document {
    open("machine.puml", format!("@startuml\n{lines}\n@enduml\n")).unwrap().document
}

pub(crate) fn open(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Imported, Diagnostic> {
    harelkit_import::read(name, bytes.into(), Options::default())
}

/// The fixtures and examples in UTF-8, and a machine as each exporter writes it.
pub(crate) fn all() -> Vec<Sample> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut paths = [files(&root.join("tests/fixtures")), files(&root.join("assets"))].concat();
    paths.sort();
    let is_diagram = |path: &&PathBuf| {
        let extension = path.extension().and_then(|it| it.to_str()).unwrap_or_default();
        FORMATS.iter().any(|format| format.extensions.contains(&extension))
    };
    let kept = paths.iter().filter(is_diagram);
    let kept = kept.map(|path| (harelkit::disk::file_name(path), fs::read(path).unwrap()));
    kept.chain(exported())
        .filter_map(|(name, bytes)| {
            let text = String::from_utf8(bytes).ok()?;
            let format = open(&name, text.as_str()).ok()?.document.source()?.format;
            Some(Sample { name, format, text })
        })
        .collect()
}

/// These have the comments in which Harelkit keeps what a format cannot say.
fn exported() -> Vec<(String, Vec<u8>)> {
    let document = open("washer.harel", crate::formats::WASHER).unwrap().document;
    let targets = TARGETS.iter().filter(|it| it.category == Category::Diagram);
    let outputs = targets.filter_map(|it| it.export(&Request::new(&document, "exported")).ok());
    outputs.flat_map(|it| it.files).map(|it| (it.name, it.bytes)).collect()
}

pub(crate) fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}
