//! Fixtures are written with the builders here, which spell out what yEd would.

mod dialects;
mod faults;
mod freehand;
mod looks;
mod vocabularies;

use harelkit_model::{Arrow, ArrowId, Node, NodeId};

use crate::{Imported, Options};

const LOOK: &str = "<y:Fill color='#FFCC00'/><y:BorderStyle color='#000000'/>";

fn file(items: &[String]) -> String {
    format!(
        "<graphml xmlns='http://graphml.graphdrawing.org/xmlns' \
         xmlns:y='http://www.yworks.com/xml/graphml'>\n<graph>\n{}\n</graph></graphml>",
        items.join("\n")
    )
}

fn geometry([x, y, width, height]: [i32; 4]) -> String {
    format!("<y:Geometry x='{x}' y='{y}' width='{width}' height='{height}'/>")
}

fn realized(id: &str, realizer: &str) -> String {
    format!("<node id='{id}'><data key='d6'>{realizer}</data></node>")
}

fn shaped(id: &str, label: &str, shape: &str, look: &str, bounds: [i32; 4]) -> String {
    let parts = format!("{}{look}<y:NodeLabel>{label}</y:NodeLabel>", geometry(bounds));
    realized(id, &format!("<y:ShapeNode>{parts}<y:Shape type='{shape}'/></y:ShapeNode>"))
}

fn state_at(id: &str, label: &str, bounds: [i32; 4]) -> String {
    shaped(id, label, "rectangle", LOOK, bounds)
}

fn state(id: &str, label: &str) -> String {
    state_at(id, label, [0, 0, 80, 40])
}

/// Its open box is 0, 0, 200, 200, and its closed one 500, 500, 50, 50.
fn grouping(id: &str, [open, closed]: [&str; 2], is_closed: bool, items: &[String]) -> String {
    let look = |label, bounds, is_closed| {
        let parts = format!("<y:NodeLabel>{label}</y:NodeLabel><y:State closed='{is_closed}'/>");
        format!("<y:GroupNode>{}{parts}</y:GroupNode>", geometry(bounds))
    };
    format!(
        "<node id='{id}' yfiles.foldertype='{}'><data key='d6'><y:ProxyAutoBoundsNode>\
         <y:Realizers active='{}'>{}{}</y:Realizers></y:ProxyAutoBoundsNode></data>\
         <graph>{}</graph></node>",
        if is_closed { "folder" } else { "group" },
        u8::from(is_closed),
        look(open, [0, 0, 200, 200], false),
        look(closed, [500, 500, 50, 50], true),
        items.join("\n")
    )
}

fn group(id: &str, label: &str, items: &[String]) -> String {
    grouping(id, [label, "Folder 1"], false, items)
}

/// Its id is `source-target`.
fn drawn_edge(source: &str, target: &str, realizer: &str, parts: &str) -> String {
    format!(
        "<edge id='{source}-{target}' source='{source}' target='{target}'><data key='d10'>\
         <y:{realizer}>{parts}</y:{realizer}></data></edge>"
    )
}

fn edge(source: &str, target: &str, label: &str) -> String {
    drawn_edge(source, target, "PolyLineEdge", &format!("<y:EdgeLabel>{label}</y:EdgeLabel>"))
}

fn try_open(text: &str, dialect: Option<&str>) -> Result<Imported, harelkit_model::Diagnostic> {
    crate::read("test.graphml", text.into(), Options { dialect, ..Options::default() })
}

fn open(items: &[String]) -> Imported {
    try_open(&file(items), None).unwrap()
}

impl Imported {
    fn node(&self, id: &str) -> &Node {
        &self.document[NodeId::new(id)]
    }

    fn arrow(&self, id: &str) -> &Arrow {
        &self.document[ArrowId::new(id)]
    }

    fn dialect(&self) -> &str {
        self.document.source().unwrap().dialect.unwrap()
    }

    /// The kind of each node in order, with a `*` for one that its parent starts in.
    fn kinds(&self) -> String {
        let kind =
            |node: &Node| format!("{}{}", node.kind.keyword(), if node.starts { "*" } else { "" });
        self.document.nodes().map(kind).collect::<Vec<_>>().join(" ")
    }

    /// These drawings put all their boxes in one place, so that many look nested.
    fn codes(&self) -> Vec<&str> {
        self.diagnostics.iter().map(|it| it.code).filter(|it| *it != "looks-nested").collect()
    }

    fn apply_fixes(&mut self) {
        for edit in self.diagnostics.drain(..).filter_map(|it| it.fix).flat_map(|fix| fix.edits) {
            self.document.apply(edit).unwrap();
        }
    }
}
