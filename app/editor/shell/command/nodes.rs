//! The commands that add, arrange and group nodes, and those that navigate between nodes.

use std::collections::HashMap;

use egui::{Key, Modifiers, Ui};
use harelkit_diagram::axis::{Axis, Line, around};
use harelkit_diagram::editing::route::Trailing;
use harelkit_diagram::editing::{bar, containment, group, position, region};
use harelkit_model::{Element, Node, NodeId, NodeKind};
use kurbo::{Point, Vec2};

use super::Site::{ContextMenu, EditMenu, InsertMenu, ToolBar};
use super::{Command, Section, clipboard};
use crate::editor::shell::Editor;
use crate::editor::views::canvas::{Tool, current_node, current_source};
use crate::editor::widgets::icon::Icon;
use crate::editor::workspace::OpenDocument;

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL: Modifiers = Modifiers::COMMAND;

const KINDS: [(&str, NodeKind, Icon, Modifiers, Key); 12] = [
    ("State", NodeKind::State, Icon::State, PLAIN, Key::S),
    ("Initial", NodeKind::Initial, Icon::Initial, PLAIN, Key::I),
    ("Final", NodeKind::Final, Icon::Final, PLAIN, Key::F),
    ("Choice", NodeKind::Choice, Icon::Choice, PLAIN, Key::C),
    ("History", NodeKind::ShallowHistory, Icon::History, PLAIN, Key::H),
    ("Deep History", NodeKind::DeepHistory, Icon::DeepHistory, SHIFT, Key::H),
    ("Fork", NodeKind::Fork, Icon::Fork, PLAIN, Key::K),
    ("Join", NodeKind::Join, Icon::Join, PLAIN, Key::J),
    ("Entry Point", NodeKind::EntryPoint, Icon::EntryPoint, PLAIN, Key::E),
    ("Exit Point", NodeKind::ExitPoint, Icon::ExitPoint, PLAIN, Key::X),
    ("Region", NodeKind::Region, Icon::Region, PLAIN, Key::G),
    ("Note", NodeKind::Note, Icon::Note, PLAIN, Key::N),
];

const WAYS: [(&str, Key, Vec2); 4] = [
    ("Left", Key::ArrowLeft, Vec2::new(-1.0, 0.0)),
    ("Right", Key::ArrowRight, Vec2::new(1.0, 0.0)),
    ("Up", Key::ArrowUp, Vec2::new(0.0, -1.0)),
    ("Down", Key::ArrowDown, Vec2::new(0.0, 1.0)),
];

/// Handles input other than shortcuts: clipboard events, Enter while a tool is selected, and the
/// name of a transition's target.
pub(crate) fn read_events(ui: &Ui, editor: &mut Editor) {
    if egui::Popup::is_any_open(ui) {
        return;
    }
    editor.canvas.menu_point = None;
    if editor.canvas.is_dragging() || editor.is_typing() || ui.text_edit_focused() {
        return;
    }
    clipboard::read(&ui.input(|input| input.events.clone()), editor);
    let (canvas, open) = editor.canvas_and_document();
    let (is_placing, is_connecting) =
        (canvas.tool != Tool::Select, canvas.marked_source(open).is_some());
    let is_inside = ui.input(|input| {
        input
            .events
            .iter()
            .any(|it| matches!(it, egui::Event::Key { modifiers, .. } if modifiers.shift))
    });
    if (is_placing || is_connecting) && ui.input_mut(|input| input.consume_key(PLAIN, Key::Enter)) {
        if is_placing { canvas.place_by_key(open, is_inside) } else { canvas.connect_by_key(open) }
    } else if is_connecting && let Some(letters) = take_letters(ui) {
        editor.ask_for_target(letters);
    }
}

/// Takes them out of the input with their keys, which would pick tools.
fn take_letters(ui: &Ui) -> Option<String> {
    ui.input_mut(|input| {
        let texts = input.events.iter().filter_map(|it| {
            if let egui::Event::Text(text) = it { Some(text.as_str()) } else { None }
        });
        let letters = Some(texts.collect::<String>())
            .filter(|it| !it.trim().is_empty() && !input.modifiers.alt)?;
        input.events.retain(|it| !matches!(it, egui::Event::Text(_) | egui::Event::Key { .. }));
        Some(letters)
    })
}

pub(super) fn tools() -> Vec<Section> {
    let tool = |title: &str, tool: Tool, icon: Icon| {
        let command = Command::new(title, move |it| it.canvas.tool = tool);
        command.icon(icon).checked(move |it| it.canvas.tool == tool)
    };
    let nodes = KINDS.map(|(title, kind, icon, modifiers, key)| {
        tool(title, Tool::Place(kind), icon).key(modifiers, key)
    });
    let connected = WAYS.map(|(side, key, way)| {
        let add = move |editor: &mut Editor| {
            let (canvas, open) = editor.canvas_and_document();
            canvas.add_connected(open, way);
        };
        let command = Command::new(format!("Connected State {side}"), add).key(CTRL, key);
        command.when(|it| current_source(it.open()).is_some())
    });
    let connect = |editor: &mut Editor| {
        let (canvas, open) = editor.canvas_and_document();
        canvas.connect_by_key(open);
    };
    let transition = Command::new("Transition", connect).key(PLAIN, Key::T);
    vec![
        Section::new(&[ToolBar], [tool("Select", Tool::Select, Icon::Pointer).key(PLAIN, Key::V)]),
        Section::new(&[ToolBar, InsertMenu], nodes),
        Section::new(&[InsertMenu], [transition.when(|it| current_node(it.open()).is_some())]),
        Section::new(&[InsertMenu], connected).under("Connected State"),
    ]
}

pub(super) fn add_here() -> Section {
    let commands = KINDS.map(|(title, kind, ..)| {
        let add = move |editor: &mut Editor| {
            let (canvas, open) = editor.canvas_and_document();
            canvas.place_at_menu(open, kind);
        };
        Command::new(format!("{title} Here"), add).when(|it| it.canvas.menu_point.is_some())
    });
    Section::new(&[ContextMenu], commands).under("Add")
}

pub(super) fn grouping() -> Section {
    let group = |editor: &mut Editor| {
        let (canvas, open) = editor.canvas_and_document();
        canvas.group(open);
    };
    let commands = [
        Command::new("Group", group)
            .key(CTRL, Key::G)
            .when(|it| !it.open().groupable_nodes().is_empty()),
        Command::new("Ungroup", ungroup)
            .key(CTRL.plus(SHIFT), Key::G)
            .when(|it| !selected_groups(it.open()).is_empty()),
        Command::new("Turn Bar", turn_bars)
            .key(SHIFT, Key::R)
            .when(|it| selected_bars(it.open()).next().is_some()),
        Command::new("Add Region", add_region).when(|it| divisible(it.open()).is_some()),
        Command::new("Remove Region", super::edit::delete).when(|it| {
            let node = it.open().selection.only_node();
            node.is_some_and(|id| it.open().document()[id].kind == NodeKind::Region)
        }),
    ];
    Section::new(&[EditMenu, ContextMenu], commands)
}

fn selected_groups(open: &OpenDocument) -> Vec<NodeId> {
    let scene = open.scene();
    let mut groups = open.groupable_nodes();
    groups.retain(|&id| scene.node(id).is_some_and(|it| it.is_open));
    groups
}

fn ungroup(editor: &mut Editor) {
    let open = editor.open_mut();
    let groups = selected_groups(open);
    let has_body = groups.iter().any(|&id| !open.document()[id].body.trim().is_empty());
    let freed = group::dissolve(open, &groups);
    open.selection.set(freed);
    open.commit("Ungroup");
    if has_body {
        let text = "The group's body went with it. Undo brings it back.";
        editor.tell(text.to_owned());
    }
}

fn selected_bars(open: &OpenDocument) -> impl Iterator<Item = &Node> {
    open.selection.nodes().map(|id| &open.document()[id]).filter(|it| bar::is_bar(it))
}

fn turn_bars(editor: &mut Editor) {
    let edits: Vec<_> = selected_bars(editor.open()).map(bar::turned).collect();
    editor.open_mut().perform("Turn Bar", edits);
}

fn divisible(open: &OpenDocument) -> Option<NodeId> {
    let state = region::owner(&open.document()[open.selection.only_node()?]);
    region::can_divide(&open.document()[state]).then_some(state)
}

fn add_region(editor: &mut Editor) {
    let open = editor.open_mut();
    if let Some(state) = divisible(open) {
        region::add(open, state);
        open.commit("Add Region");
    }
}

pub(super) fn alignment() -> Section {
    let lines = [
        ("Align Left", Axis::Across, Line::Start, Key::A),
        ("Align Centres", Axis::Across, Line::Middle, Key::H),
        ("Align Right", Axis::Across, Line::End, Key::D),
        ("Align Top", Axis::Down, Line::Start, Key::W),
        ("Align Middles", Axis::Down, Line::Middle, Key::V),
        ("Align Bottom", Axis::Down, Line::End, Key::S),
    ];
    let at_least = |count: usize| move |it: &Editor| it.open().movable_nodes().len() >= count;
    let align = lines.map(|(title, axis, line, key)| {
        let align = move |editor: &mut Editor| {
            let open = editor.open_mut();
            let moves = position::aligned(open.document(), &open.movable_nodes(), axis, line);
            shift(open, moves, "Align");
        };
        Command::new(title, align).key(Modifiers::ALT, key).when(at_least(2))
    });
    let axes =
        [("Distribute Across", Axis::Across, Key::H), ("Distribute Down", Axis::Down, Key::V)];
    let distribute = axes.map(|(title, axis, key)| {
        let distribute = move |editor: &mut Editor| {
            let open = editor.open_mut();
            let moves = position::distributed(open.document(), &open.movable_nodes(), axis);
            shift(open, moves, "Distribute");
        };
        Command::new(title, distribute).key(Modifiers::ALT.plus(SHIFT), key).when(at_least(3))
    });
    Section::new(&[EditMenu, ContextMenu], align.into_iter().chain(distribute)).under("Align")
}

fn shift(open: &mut OpenDocument, moves: Vec<(NodeId, Vec2)>, title: &str) {
    let nodes: Vec<NodeId> = moves.iter().map(|&(id, _)| id).collect();
    let (document, by): (_, HashMap<_, _>) = (open.document(), moves.iter().copied().collect());
    let motion = |id: NodeId| {
        let mut lineage = [id].into_iter().chain(document.ancestors(id).map(|it| it.id));
        lineage.find_map(|it| by.get(&it).copied()).unwrap_or_default()
    };
    let bends = Trailing::new(open, motion).moved(document, motion);
    open.apply_all([position::move_each(document, moves), bends].concat());
    containment::settle_moved(open, &nodes);
    open.commit(title);
}

/// The arrow keys, which no menu lists.
pub(super) fn stepping() -> Section {
    let commands = WAYS.into_iter().flat_map(|(side, key, way)| {
        let nudge = |title: String, by: Vec2| {
            let nudge = move |editor: &mut Editor| {
                let moves = editor.open().movable_nodes().into_iter().map(|id| (id, by)).collect();
                shift(editor.open_mut(), moves, "Nudge");
            };
            Command::new(title, nudge).when(|it| it.open().selection.nodes().next().is_some())
        };
        let select = move |editor: &mut Editor| select_toward(editor.open_mut(), way);
        [
            nudge(format!("Nudge {side}"), way).key(PLAIN, key),
            nudge(format!("Nudge {side} a Step"), way * 10.0).key(SHIFT, key),
            Command::new(format!("Select Next {side}"), select).key(Modifiers::ALT, key),
        ]
    });
    let next = Command::new("Select Next Transition", |it| select_transition(it.open_mut()));
    Section::new(&[], commands.chain([next.key(SHIFT, Key::T)]))
}

/// Selects the nearest node on one side, or with none selected the one in the middle of the view.
fn select_toward(open: &mut OpenDocument, way: Vec2) {
    let (document, scene) = (open.document(), open.scene());
    // A group is where its name is, since its centre is among its children.
    let anchor = |node: &Node| match scene.node(node.id) {
        Some(shown) if shown.is_open => shown.name.bounds.center(),
        _ => node.bounds.center(),
    };
    let from = current_node(open).map(anchor);
    let cost = |at: Point| match from {
        Some(from) => {
            let (ahead, aside) = ((at - from).dot(way), (at - from).cross(way).abs());
            (ahead > 1.0).then_some(ahead + 3.0 * aside)
        }
        None => Some(at.distance(open.camera.visible().center())),
    };
    let nodes = scene.nodes().filter(|&(id, _)| Some(id) != scene.root());
    let costs = nodes.filter_map(|(id, _)| Some((cost(anchor(&document[id]))?, id)));
    if let Some((_, id)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
        select(open, id.into());
    }
}

/// Goes round the transitions that leave the selected node.
fn select_transition(open: &mut OpenDocument) {
    let scene = open.scene();
    let current = open.selection.arrows().next();
    let source = current.and_then(|id| scene.arrow(id)).map(|it| it.source);
    let source = source.or(open.selection.only_node());
    let leaving = scene.arrows().filter(|(_, shown)| Some(shown.source) == source);
    let leaving: Vec<_> = leaving.map(|(id, _)| id).collect();
    let next = leaving.iter().position(|&id| Some(id) == current).map_or(0, |index| index + 1);
    if let Some(&id) = leaving.get(next).or(leaving.first()) {
        select(open, id.into());
    }
}

fn select(open: &mut OpenDocument, element: Element) {
    open.selection.set([element]);
    if let Some(bounds) = open.scene().bounds_of(element) {
        open.camera.follow(bounds);
    }
}

pub(super) fn fit_selection() -> Command {
    let fit = |editor: &mut Editor| {
        let open = editor.open_mut();
        let scene = open.scene();
        if let Some(bounds) = around(open.selection.elements().filter_map(|it| scene.bounds_of(it)))
        {
            open.camera.fit(bounds);
        }
    };
    let command = Command::new("Zoom to Selection", fit).key(CTRL, Key::Num2);
    command.when(|it| !it.open().selection.is_empty())
}

pub(super) fn minimap() -> Command {
    Command::new("Minimap", |it| it.canvas.hides_minimap ^= true)
        .checked(|it| !it.canvas.hides_minimap)
}
