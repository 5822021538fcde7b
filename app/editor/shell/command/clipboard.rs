//! Cut, copy and paste. The clipboard holds `.harel` text, and any format that opens also pastes.

use egui::{Event, Key, Modifiers, ViewportCommand};
use harelkit_diagram::editing::{containment, fragment, nesting, position, region};
use harelkit_diagram::{PADDING, place_unplaced};
use harelkit_import::{Imported, Options};
use harelkit_model::{Diagnostic, NodeId, Severity, codes, native};
use kurbo::{Point, Vec2};

use super::Site::{ContextMenu, EditMenu};
use super::{Command, Section, edit};
use crate::editor::shell::Editor;
use crate::editor::widgets;
use crate::editor::workspace::OpenDocument;

const RIGHT: Vec2 = Vec2::new(1.0, 0.0);

pub(super) fn section() -> Section {
    let has_nodes = |it: &Editor| it.open().selection.nodes().next().is_some();
    let ask = |it: &mut Editor| it.context.send_viewport_cmd(ViewportCommand::RequestPaste);
    let commands = [
        Command::new("Cut", cut).key(Modifiers::COMMAND, Key::X).when(has_nodes),
        Command::new("Copy", |it| _ = copy(it)).key(Modifiers::COMMAND, Key::C).when(has_nodes),
        Command::new("Paste", ask).key(Modifiers::COMMAND, Key::V),
        Command::new("Duplicate", duplicate).key(Modifiers::COMMAND, Key::D).when(has_nodes),
    ];
    Section::new(&[EditMenu, ContextMenu], commands)
}

/// The window system reports the clipboard's shortcuts as events of their own, not as keys.
pub(super) fn read(events: &[Event], editor: &mut Editor) {
    for event in events {
        match event {
            Event::Cut => cut(editor),
            Event::Copy => _ = copy(editor),
            Event::Paste(text) => paste(editor, text.clone()),
            _ => {}
        }
    }
}

/// A point means nothing away from its state, and of a region it is the content that is copied.
fn copied_nodes(open: &OpenDocument) -> Vec<NodeId> {
    let (document, tree) = (open.document(), open.document().tree());
    let roots = open.selection.outermost_nodes(document).into_iter();
    let nodes = roots.flat_map(|id| match nesting::is_tied_to_parent(&document[id]) {
        true => tree.children(Some(id)).iter().map(|it| it.id).collect(),
        false => vec![id],
    });
    nodes.collect()
}

fn copy(editor: &mut Editor) -> bool {
    let fragment = fragment::extract(editor.open().document(), &copied_nodes(editor.open()));
    fragment.map(|it| editor.context.copy_text(native::write(&it))).is_some()
}

fn cut(editor: &mut Editor) {
    if copy(editor) {
        edit::delete(editor);
    }
}

fn duplicate(editor: &mut Editor) {
    let open = editor.open_mut();
    let (document, nodes) = (open.document(), copied_nodes(open));
    let Some(bounds) = position::bounds_of(document, &nodes) else { return };
    let past = RIGHT * (bounds.width() + 2.0 * PADDING);
    let parent = document[nodes[0]].parent;
    let by = past + position::clearance(document, parent, bounds + past, RIGHT, 2.0 * PADDING);
    let copies = fragment::duplicate(open, &nodes, by);
    finish(open, &copies, "Duplicate");
}

fn paste(editor: &mut Editor, text: String) {
    let camera = editor.open().camera;
    let pointer = editor.context.pointer_hover_pos().filter(|&at| camera.viewport().contains(at));
    let at = camera.unproject(pointer.unwrap_or(camera.viewport().center()));
    editor.in_background(
        "Pasting",
        move || import(&text),
        move |editor, result| {
            let remark = match result {
                Ok(imported) => insert(editor.open_mut(), imported, at),
                Err(error) => Some(format!("Nothing was pasted: {}.", describe(&error))),
            };
            editor.notice = None;
            remark.into_iter().for_each(|text| editor.tell(text));
            editor.context.request_repaint();
        },
    );
}

/// Reads and lays out a diagram. A few lines of PlantUML need no `@startuml` around them.
fn import(text: &str) -> Result<Imported, Diagnostic> {
    let read = |text: &str| harelkit_import::read("", text.into(), Options::default());
    let mut imported = match read(text) {
        Err(error) if error.code == codes::UNKNOWN_FORMAT && text.contains("->") => {
            read(&format!("@startuml\n{text}\n@enduml\n"))?
        }
        Err(error) if error.code == codes::UNKNOWN_FORMAT => {
            return Err(Diagnostic::error(error.code, "the clipboard holds no diagram"));
        }
        result => result?,
    };
    for edit in place_unplaced(&imported.document) {
        imported.document.apply(edit)?;
    }
    Ok(imported)
}

/// Puts a drawing at the first free place from `at`, and returns what the user should know of it.
fn insert(open: &mut OpenDocument, imported: Imported, at: Point) -> Option<String> {
    let Imported { document: piece, diagnostics } = imported;
    let Some(bounds) = fragment::bounds(&piece) else {
        return Some("Nothing was pasted: the diagram on the clipboard is empty.".to_owned());
    };
    let (document, scene) = (open.document(), open.scene());
    // The pointer is often still on what was copied, which is not meant as the parent.
    let is_simple = |id: NodeId| {
        region::owner(&document[id]) == id && scene.node(id).is_some_and(|it| !it.is_open)
    };
    let is_passed =
        |id: NodeId| is_simple(id) || (open.is_in_selection(id) && piece.node(id).is_some());
    let parent = nesting::parent_at(document, &scene, at, is_passed);
    let by = ((at - bounds.center()) / 10.0).round() * 10.0;
    let by = by + position::clearance(document, parent, bounds + by, RIGHT, 2.0 * PADDING);
    let reads_differently =
        document.nodes().len() > 0 && piece.settings().notation != document.settings().notation;
    drop(scene);
    let nodes = fragment::insert(open, piece, by, |_| parent);
    finish(open, &nodes, "Paste");
    let mut problems =
        diagnostics.iter().filter(|it| matches!(it.severity, Severity::Error | Severity::Warning));
    match (problems.next(), problems.count()) {
        (Some(first), more) => Some(format!(
            "Pasted with {}: {}.",
            widgets::count(more + 1, "problem"),
            describe(first)
        )),
        _ if reads_differently => Some(
            "The pasted labels were written in another dialect than this drawing's.".to_owned(),
        ),
        _ => None,
    }
}

fn describe(problem: &Diagnostic) -> String {
    let line = problem.place.line.map(|line| format!(" (line {line})")).unwrap_or_default();
    format!("{}{line}", problem.message)
}

fn finish(open: &mut OpenDocument, nodes: &[NodeId], title: &str) {
    open.selection.set(nodes.iter().copied());
    containment::settle_moved(open, nodes);
    if let Some(bounds) = position::bounds_of(open.document(), nodes) {
        let view = open.camera.visible().size();
        let is_larger = bounds.width() > view.width || bounds.height() > view.height;
        if is_larger { open.camera.fit(bounds) } else { open.camera.follow(bounds) }
    }
    open.commit(title);
}
