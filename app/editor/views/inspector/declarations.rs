//! The lines of the machine's notes of declarations.

use egui::{Align, Layout, Popup, Ui};
use harelkit_model::declaration::{self, Form};
use harelkit_model::rename::Symbol;
use harelkit_model::{Chart, Edit, Element, NodeId, codes, fold_space, label};

use super::{binding, machine};
use crate::editor::widgets::field::{Field, Look};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::Theme;
use crate::editor::widgets::{self, form, menu};
use crate::editor::workspace::symbols::Symbols;
use crate::editor::workspace::{Workspace, findings};

/// What the menu adds, for the user to change: a title, a name, and what stands around that.
const SAMPLES: [(&str, &str, [&str; 2]); 7] = [
    ("Event with Parameters", "reading", ["event ", "(value: u16)"]),
    ("Hook with Arguments", "output", ["hook ", "(level: u8)"]),
    ("Hook with a Result", "input", ["hook ", "(): u16"]),
    ("Variable", "count", ["var ", ": u8 = 0"]),
    ("Constant", "LIMIT", ["const ", ": u16 = 100"]),
    ("Enum", "Mode", ["enum ", " { off, on }"]),
    ("Type of Your Own", "Handle", ["type ", ""]),
];

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace, symbols: &Symbols) {
    let (open, mut lines) = (workspace.open(), Vec::new());
    for note in declaration::notes(open.document(), open.machine()) {
        lines.extend(declaration::lines(note).into_iter().map(|it| (note.id, it.to_owned())));
    }
    let chart = open.analysis().chart;
    for (index, (note, text)) in lines.iter().enumerate() {
        ui.push_id(index, |ui| line(ui, workspace, (*note, text), symbols, &chart));
    }
    form::list_row(ui, |ui| {
        let button = widgets::icon_button(ui, Icon::Plus, "Kinds of declaration", 22.0, false);
        Popup::menu(&button.on_hover_text("Add a declaration to fill in")).show(|ui| {
            menu::style_menu(ui, 190.0);
            for (title, name, [before, after]) in SAMPLES {
                if menu::item(ui, title, "", false).clicked() {
                    let names = (1..)
                        .map(|it| if it == 1 { name.to_owned() } else { format!("{name}{it}") });
                    let is_free = |name: &String| {
                        lines.iter().all(|it| label::find_words(&it.1, name).is_none())
                    };
                    let name = names.into_iter().find(is_free).unwrap_or_default();
                    add(workspace, format!("{before}{name}{after}"));
                }
            }
        });
        let field = Field::new("New declaration", (), "").hint("Add a declaration…");
        field.look(Look::Quiet).show(ui, workspace, add);
    });
}

fn line(
    ui: &mut Ui,
    workspace: &mut Workspace,
    (note, text): (NodeId, &str),
    symbols: &Symbols,
    chart: &Chart,
) {
    let parsed = declaration::parse(text).ok();
    let host_type = parsed.as_ref().filter(|it| it.form == Form::HostType).map(|it| it.name);
    let uses: Vec<Element> = match &parsed {
        Some(it) if let Form::Enum(values) = &it.form => {
            values.iter().flat_map(|it| symbols.uses(Symbol::EnumValue, it)).copied().collect()
        }
        Some(it) => symbols.uses(it.symbol(), &label::name_of(it.name)).to_vec(),
        None => Vec::new(),
    };
    let (old, shown) = (text.to_owned(), fold_space(text));
    let row = egui::vec2(ui.available_width(), form::ROW_HEIGHT);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Min), |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        if machine::remove_button(ui, &shown) {
            change(workspace, note, text, "");
        }
        match host_type {
            Some(name) => binding::opener(ui, Symbol::Type, name),
            None => machine::uses_button(ui, workspace, &shown, &uses),
        }
        let label = format!("Declaration {shown}");
        let field = Field::new(&label, note, text).look(Look::QuietWrapped);
        field.show(ui, workspace, move |workspace, new| change(workspace, note, &old, &new));
    });
    let quoted = format!("`{shown}`, ");
    let errors = chart.diagnostics().iter().filter(|it| it.code == codes::DECLARATION);
    for (_, cause) in errors.filter_map(|it| it.message.split_once(&quoted)) {
        form::remark(ui, cause, Theme::of(ui).danger);
    }
    if let Some(name) = host_type {
        let bindings = binding::by_hook(workspace.open().document().settings());
        binding::below(ui, workspace, (Symbol::Type, name), bindings.get(name));
    }
}

fn add(workspace: &mut Workspace, text: String) {
    let open = workspace.open();
    let edit = (!text.trim().is_empty())
        .then(|| declaration::add(open.document(), open.machine(), text.trim()));
    apply(workspace, "Add Declaration", edit.as_slice());
}

fn change(workspace: &mut Workspace, note: NodeId, old: &str, new: &str) {
    let edits = declaration::change(workspace.open().document(), note, old, new);
    apply(
        workspace,
        if new.is_empty() { "Remove Declaration" } else { "Change Declaration" },
        &edits,
    );
}

fn apply(workspace: &mut Workspace, title: &str, edits: &[Edit]) {
    findings::apply_fix(workspace.open_mut(), title, edits);
}
