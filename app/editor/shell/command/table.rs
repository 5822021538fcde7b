//! Every command, in the order in which menus and toolbars show them.

use egui::{Key, Modifiers, ThemePreference};
use harelkit_export::{Category, TARGETS};

use super::Site::{ContextMenu, EditMenu, ExportMenu, FileMenu, ViewMenu, ZoomBar};
use super::{Command, Section, arrows, clipboard, edit, nodes};
use crate::editor::shell::Editor;
use crate::editor::shell::examples::EXAMPLES;
use crate::editor::shell::panes::{act_in_matrix, work_in_matrix};
use crate::editor::views::{exports, matrix};
use crate::editor::widgets::icon::Icon;

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
const ZOOM_STEP: f64 = 1.25;

pub(super) fn sections() -> Vec<Section> {
    [file(), editing(), nodes::tools(), view(), export(), super::window::sections()]
        .into_iter()
        .flatten()
        .collect()
}

fn file() -> Vec<Section> {
    let start = [
        Command::new("New", Editor::add_untitled).key(CTRL, Key::N),
        Command::new("Open…", Editor::choose_file_to_open).key(CTRL, Key::O),
    ];
    let examples = EXAMPLES
        .iter()
        .map(|example| Command::new(example.title, move |it| it.open_example(example)));
    let save = [
        Command::new("Save", |it| it.save(None)).key(CTRL, Key::S),
        Command::new("Save As…", |it| it.save_as(None)).key(CTRL_SHIFT, Key::S),
    ];
    let end = [
        Command::new("Close", Editor::close_document).key(CTRL, Key::W),
        Command::new("Quit", Editor::quit).key(CTRL, Key::Q),
    ];
    vec![
        Section::new(&[FileMenu], start),
        Section::new(&[FileMenu], examples).under("Open Example"),
        Section::new(&[FileMenu], save),
        Section::new(&[FileMenu], super::window::tabs()),
        Section::new(&[FileMenu], end),
    ]
}

fn editing() -> Vec<Section> {
    let history = [
        Command::new("Undo", |it| it.open_mut().undo())
            .key(CTRL, Key::Z)
            .when(|it| it.open().can_undo()),
        Command::new("Redo", |it| it.open_mut().redo())
            .key(CTRL_SHIFT, Key::Z)
            .key(CTRL, Key::Y)
            .when(|it| it.open().can_redo()),
    ];
    let content = [
        edit::type_into("Rename", edit::main_text).key(PLAIN, Key::F2),
        edit::type_into("Edit Body", edit::body).key(PLAIN, Key::B),
        edit::type_into("Edit Label", edit::label).key(PLAIN, Key::L),
        Command::new("Local Transition", edit::toggle_local)
            .when(edit::can_be_local)
            .checked(edit::is_local),
    ];
    let unlisted = [edit::type_into("Edit Text", edit::main_text).key(PLAIN, Key::Enter)];
    let groups = [
        Command::new("Fold", edit::fold).key(PLAIN, Key::OpenBracket).when(edit::can_fold),
        Command::new("Unfold", edit::unfold).key(PLAIN, Key::CloseBracket).when(edit::can_unfold),
        Command::new("Enter Group", edit::enter).key(PLAIN, Key::PageDown).when(edit::can_enter),
        Command::new("Leave Group", |it| it.open_mut().leave())
            .key(PLAIN, Key::PageUp)
            .when(|it| it.open().entered().is_some()),
    ];
    let layout = [
        Command::new("Lay Out Selection", |it| edit::lay_out(it, true))
            .key(CTRL, Key::L)
            .when(|it| it.open().selection.nodes().next().is_some()),
        Command::new("Lay Out Everything", |it| edit::lay_out(it, false))
            .key(CTRL_SHIFT, Key::L)
            .when(|it| it.open().document().nodes().len() > 0),
        Command::new("Tidy Arrows", arrows::tidy)
            .key(Modifiers::SHIFT, Key::L)
            .when(|it| it.open().document().arrows().len() > 0),
    ];
    let selection = [
        Command::new("Select All", edit::select_all).key(CTRL, Key::A),
        Command::new("Delete", edit::delete)
            .key(PLAIN, Key::Delete)
            .key(PLAIN, Key::Backspace)
            .when(|it| !it.open().selection.is_empty()),
    ];
    vec![
        Section::new(&[EditMenu], history),
        nodes::add_here(),
        clipboard::section(),
        Section::new(&[EditMenu, ContextMenu], content),
        arrows::shaping(),
        arrows::renaming(),
        Section::new(&[], unlisted),
        nodes::stepping(),
        nodes::grouping(),
        super::reshape::section(),
        Section::new(&[EditMenu, ContextMenu], groups),
        Section::new(&[EditMenu, ContextMenu], layout),
        nodes::alignment(),
        Section::new(&[EditMenu, ContextMenu], selection),
    ]
}

fn view() -> Vec<Section> {
    let zoom = [
        Command::new("Zoom Out", |it| it.open_mut().camera.zoom_by(1.0 / ZOOM_STEP))
            .key(CTRL, Key::Minus)
            .icon(Icon::Minus),
        Command::new("Zoom In", |it| it.open_mut().camera.zoom_by(ZOOM_STEP))
            .key(CTRL, Key::Plus)
            .key(CTRL, Key::Equals)
            .icon(Icon::Plus),
        Command::new("Zoom to Fit", |it| it.open_mut().fit()).key(CTRL, Key::Num0).icon(Icon::Fit),
        Command::new("Actual Size", |it| {
            let camera = &mut it.open_mut().camera;
            camera.zoom_by(1.0 / camera.zoom());
        })
        .key(CTRL, Key::Num1),
        nodes::fit_selection(),
    ];
    let panels = [Command::new("Problems", |it| it.panels.problems ^= true)
        .key(PLAIN, Key::P)
        .checked(|it| it.panels.problems)];
    let to_matrix = Command::new("Go to Matrix", work_in_matrix).key(CTRL, Key::M);
    let to_gap =
        Command::new("Go to Undefined Cell", |it| act_in_matrix(it, matrix::Action::NextGap))
            .key(PLAIN, Key::F8);
    let to_list =
        Command::new("List What to Decide", |it| act_in_matrix(it, matrix::Action::ListGaps))
            .key(CTRL, Key::F8);
    let in_matrix = matrix::without_cursor()
        .map(|(action, title)| Command::new(title, move |it| act_in_matrix(it, action)));
    let themes = [
        ("Light", ThemePreference::Light),
        ("Dark", ThemePreference::Dark),
        ("Like the System", ThemePreference::System),
    ];
    let themes = themes.map(|(title, theme)| {
        Command::new(title, move |it| it.context.set_theme(theme))
            .checked(move |it| it.context.options(|options| options.theme_preference) == theme)
    });
    vec![
        Section::new(&[ViewMenu, ZoomBar], zoom),
        Section::new(&[ViewMenu], super::window::panes().chain(panels).chain([nodes::minimap()]))
            .even_while_typing(),
        Section::new(&[ViewMenu], [to_matrix, to_gap, to_list]),
        Section::new(&[], in_matrix).under("Matrix"),
        Section::new(&[ViewMenu], themes).under("Theme"),
    ]
}

fn export() -> Vec<Section> {
    let again = Command::new("Export Again", Editor::export_again).key(CTRL, Key::E);
    let folder = Command::new("Folder for Code…", |it| it.choose_code_folder(None));
    let panel = Command::new("Preview and Options", |it| it.panels.show_titled(exports::TITLE));
    let categories = [Category::Code, Category::Diagram, Category::Picture, Category::Table];
    let targets = categories.map(|category| {
        let asks = if category == Category::Code { "" } else { "…" };
        let commands = TARGETS.iter().filter(|it| it.category == category).map(|target| {
            Command::new(format!("{}{asks}", target.title), move |it| it.export(target))
        });
        Section::new(&[ExportMenu], commands)
    });
    std::iter::once(Section::new(&[ExportMenu], [again, panel, folder])).chain(targets).collect()
}
