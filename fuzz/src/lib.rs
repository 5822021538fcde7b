//! The properties that each parser must have for any input: it does not panic or hang, and a file
//! that opens can be drawn, checked, run and saved. The seeded tests in `tests/fuzz` use this too.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{Cursor, Write};

use harelkit_export::{File, Request, TARGETS};
use harelkit_import::Options;
use harelkit_model::scenario::{self, Input, ScenarioStep};
use harelkit_model::{
    Arrow, ArrowId, Chart, Document, Edit, Matrix, Node, NodeId, NodeKind, Notation, Settings,
    Simulator, Stepping, Type, Variable, check, native,
};
use kurbo::Rect;

const WASHER: &str = include_str!("../../tests/fixtures/format-1/washer.harel");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Leaves out automatic layout and most exports, which take far longer than parsing.
    Quick,
    Full,
}

/// `parser` is the name of a target in `fuzz/targets`, or the extension of a format.
pub fn run(parser: &str, bytes: &[u8], effort: Effort) {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    let trial = Trial { effort, luck: hasher.finish() as usize };
    let text = || String::from_utf8_lossy(bytes);
    match parser {
        "label" => [Notation::Standard, Notation::Prose, Notation::Code, Notation::PolledCode]
            .into_iter()
            .for_each(|notation| trial.label(&text(), notation)),
        "expression" => trial.label(&format!("go / {}", text()), Notation::Standard),
        "scenario" => steps(bytes),
        "markers" => template(bytes),
        // No change to an archive gets past its checksums.
        "xlsx" if !bytes.starts_with(b"PK") => trial.diagram(parser, &workbook(bytes)),
        extension => trial.diagram(extension, bytes),
    }
}

/// Packs a worksheet, and the shared strings that follow a form feed in it.
pub fn workbook(parts: &[u8]) -> Vec<u8> {
    let relations = "<Relationships><Relationship Id='a' Type='x/worksheet' Target='/one.xml'/>\
        <Relationship Id='b' Type='x/sharedStrings' Target='strings.xml'/></Relationships>";
    let book = "<workbook xmlns:r='r'><sheets><sheet name='One' r:id='a'/></sheets></workbook>";
    let mut parts = parts.splitn(2, |&it| it == b'\x0c');
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in [
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", relations.as_bytes()),
        ("one.xml", parts.next().unwrap_or_default()),
        ("xl/strings.xml", parts.next().unwrap_or(b"<sst/>")),
    ] {
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[derive(Clone, Copy)]
struct Trial {
    effort: Effort,
    /// Makes the choices, and comes from the input, so that a failure repeats.
    luck: usize,
}

impl Trial {
    /// Whatever the file includes is its own second half.
    fn diagram(self, extension: &str, bytes: &[u8]) {
        let (name, half) =
            (format!("m.{extension}"), |_: &str| Ok(bytes[bytes.len() / 2..].into()));
        match harelkit_import::read(&name, bytes.into(), Options::with_neighbours(&half)) {
            Ok(imported) => self.use_fully(imported.document, &name),
            Err(refusal) => assert!(!refusal.message.is_empty()),
        }
    }

    /// Two states, with the text as a body and as a label.
    fn label(self, text: &str, notation: Notation) {
        let variables = [("n", Type::Int), ("x", Type::Float), ("b", Type::Bool)]
            .map(|(name, kind)| Variable { name: name.into(), kind, initial: String::new() });
        let stepping = [Stepping::Cycles, Stepping::Events][self.luck / 1000 % 2];
        let settings = Settings::default().with(|it| {
            it.notation = notation;
            it.stepping = stepping;
            it.variables = variables.into();
        });
        let [one, other] = ["A", "B"].map(|it| Node::new(NodeId::new(it), NodeKind::State, it));
        let arrow = Arrow::new(ArrowId::new("e"), one.id, other.id, text);
        let nodes = [Node { starts: true, ..one }, Node { body: text.into(), ..other }];
        self.use_fully(Document::assemble(settings, nodes, [arrow]).unwrap(), "m");
    }

    fn use_fully(self, mut document: Document, name: &str) {
        let chart = Chart::new(&document, None);
        check::run(&document, &chart);
        let matrix = Matrix::new(&chart);
        let events = matrix.events().iter().map(|&it| chart[it].clone());
        let inputs = events.map(|event| match chart.stepping() {
            Stepping::Events => Input::Send(event),
            Stepping::Cycles => Input::Cycle(vec![event]),
        });
        let inputs =
            [Input::Start].into_iter().chain(inputs).chain([Input::Tick, Input::Wait(2000)]);
        play(&chart, &inputs.map(ScenarioStep::new).collect::<Vec<_>>());
        let places = match self.effort {
            Effort::Quick if !self.luck.is_multiple_of(8) => return,
            Effort::Quick => in_a_row(&document),
            Effort::Full => harelkit_diagram::place_unplaced(&document),
        };
        places.into_iter().for_each(|edit| document.apply(edit).unwrap());
        self.save(&document, name);
    }

    fn save(self, document: &Document, name: &str) {
        assert!(native::read(&native::write(document)).unwrap().0 == *document);
        let own = document.source().map_or("harel", |it| it.format);
        // The other pictures are made from the SVG by libraries, and slowly.
        let quick: Vec<_> = TARGETS.iter().filter(|it| !matches!(it.name, "png" | "pdf")).collect();
        let any = quick[self.luck / 8 % quick.len()].name;
        for target in quick.iter().filter(|it| [own, "svg", any].contains(&it.name)) {
            match target.export(&Request::new(document, name)) {
                Ok(output) => assert!(!output.files.is_empty()),
                Err(refusal) => assert!(target.name != "svg", "{refusal}"),
            }
        }
    }
}

fn in_a_row(document: &Document) -> Vec<Edit> {
    let place = |(node, seat): (&Node, u32)| {
        let bounds = Rect::from_origin_size((f64::from(seat) * 120.0, 0.0), (80.0, 40.0));
        Edit::Resize { node: node.id, bounds }
    };
    document.nodes().filter(|it| !it.is_placed()).zip(0..).map(place).collect()
}

fn steps(bytes: &[u8]) {
    if let Ok(steps) = harelkit_import::read_text(bytes).and_then(|it| scenario::read(&it)) {
        assert_eq!(scenario::read(&scenario::text(&steps)).unwrap().len(), steps.len());
        play(&Chart::new(&native::read(WASHER).unwrap().0, None), &steps);
    }
}

fn template(bytes: &[u8]) {
    let folder = [File { name: "XyzTable.txt".to_owned(), bytes: bytes.into() }];
    let document = native::read(WASHER).unwrap().0;
    if let Err(refusal) = harelkit_export::render_templates(&Request::new(&document, "m"), &folder)
    {
        assert!(!refusal.diagnostic.message.is_empty());
    }
}

fn play(chart: &Chart, steps: &[ScenarioStep]) {
    let mut simulator = Simulator::new(chart);
    for step in steps {
        let report = simulator.play(chart, step);
        let seen = simulator.observe(chart, &report);
        if let Some(expected) = &step.expect {
            expected.misses(&seen);
        }
    }
}
