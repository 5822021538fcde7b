//! The editor's commands. Menus, toolbars and shortcuts are all derived from the command table.

mod arrows;
mod clipboard;
mod edit;
mod nodes;
mod reshape;
mod table;
mod window;

use std::sync::LazyLock;

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use super::Editor;
use crate::editor::widgets::icon::Icon;
pub(crate) use nodes::read_events;

type Condition = Box<dyn Fn(&Editor) -> bool + Send + Sync>;

/// A row of the table.
pub(crate) struct Command {
    pub(crate) title: String,
    /// Menus show the first.
    pub(crate) shortcuts: Vec<KeyboardShortcut>,
    pub(crate) icon: Option<Icon>,
    enabled: Option<Condition>,
    checked: Option<Condition>,
    action: Box<dyn Fn(&mut Editor) + Send + Sync>,
}

impl Command {
    fn new(title: impl Into<String>, action: impl Fn(&mut Editor) + Send + Sync + 'static) -> Self {
        let (title, action) = (title.into(), Box::new(action));
        Self { title, shortcuts: Vec::new(), icon: None, enabled: None, checked: None, action }
    }

    fn key(mut self, modifiers: Modifiers, key: Key) -> Self {
        self.shortcuts.push(KeyboardShortcut::new(modifiers, key));
        self
    }

    fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    fn when(self, enabled: impl Fn(&Editor) -> bool + Send + Sync + 'static) -> Self {
        Self { enabled: Some(Box::new(enabled)), ..self }
    }

    fn checked(self, checked: impl Fn(&Editor) -> bool + Send + Sync + 'static) -> Self {
        Self { checked: Some(Box::new(checked)), ..self }
    }

    pub(crate) fn is_enabled(&self, editor: &Editor) -> bool {
        self.enabled.as_ref().is_none_or(|enabled| enabled(editor))
    }

    pub(crate) fn is_checked(&self, editor: &Editor) -> bool {
        self.checked.as_ref().is_some_and(|checked| checked(editor))
    }

    /// Only for [`Editor::run`], which first ends any open gesture.
    pub(super) fn run(&self, editor: &mut Editor) {
        (self.action)(editor);
    }
}

/// Where commands are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    FileMenu,
    EditMenu,
    InsertMenu,
    ViewMenu,
    ExportMenu,
    HelpMenu,
    /// The canvas's context menu, which leaves out what is disabled.
    ContextMenu,
    ToolBar,
    ZoomBar,
}

impl Site {
    pub(crate) const MENU_BAR: [(Self, &str); 6] = [
        (Self::FileMenu, "File"),
        (Self::EditMenu, "Edit"),
        (Self::InsertMenu, "Insert"),
        (Self::ViewMenu, "View"),
        (Self::ExportMenu, "Export"),
        (Self::HelpMenu, "Help"),
    ];

    pub(crate) fn sections(self) -> impl Iterator<Item = &'static Section> {
        TABLE.iter().filter(move |section| section.sites.contains(&self))
    }
}

/// Commands that stand together, between two separators or in a submenu.
pub(crate) struct Section {
    sites: &'static [Site],
    submenu: Option<&'static str>,
    is_flat_in_context_menu: bool,
    pub(crate) commands: Vec<Command>,
    interrupts_typing: bool,
}

impl Section {
    fn new(sites: &'static [Site], commands: impl IntoIterator<Item = Command>) -> Self {
        Self {
            sites,
            submenu: None,
            is_flat_in_context_menu: false,
            interrupts_typing: false,
            commands: commands.into_iter().collect(),
        }
    }

    fn under(self, submenu: &'static str) -> Self {
        Self { submenu: Some(submenu), ..self }
    }

    fn in_menu_bar_under(self, submenu: &'static str) -> Self {
        Self { is_flat_in_context_menu: true, ..self.under(submenu) }
    }

    pub(crate) fn submenu_at(&self, site: Site) -> Option<&'static str> {
        self.submenu.filter(|_| !(self.is_flat_in_context_menu && site == Site::ContextMenu))
    }

    fn even_while_typing(self) -> Self {
        Self { interrupts_typing: true, ..self }
    }

    /// A text field has its own use for the keys that edit and move about a drawing.
    fn works_while_typing(&self) -> bool {
        self.interrupts_typing
            || self.sites.iter().any(|site| matches!(site, Site::FileMenu | Site::ExportMenu))
    }
}

static TABLE: LazyLock<Vec<Section>> = LazyLock::new(table::sections);

/// Every command, with the title of the menu or submenu that it is in.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, &'static Command)> {
    TABLE.iter().flat_map(|section| {
        let menu = Site::MENU_BAR.iter().find(|menu| section.sites.contains(&menu.0));
        let group = section.submenu.or(menu.map(|menu| menu.1)).unwrap_or("Canvas");
        section.commands.iter().map(move |command| (group, command))
    })
}

/// Takes the shortcut of a command out of this frame's input.
pub(crate) fn pressed(ui: &Ui, editor: &Editor) -> Option<&'static Command> {
    if egui::Popup::is_any_open(ui) || editor.canvas.is_dragging() {
        return None;
    }
    let is_typing = editor.is_typing() || ui.text_edit_focused();
    let has_focus = is_typing || ui.memory(|memory| memory.focused().is_some());
    let sections = TABLE.iter().filter(|section| !is_typing || section.works_while_typing());
    let mut bindings: Vec<_> = sections
        .flat_map(|section| &section.commands)
        .flat_map(|command| command.shortcuts.iter().map(move |shortcut| (shortcut, command)))
        .filter(|(shortcut, _)| !has_focus || is_for_no_control(shortcut))
        .collect();
    // egui ignores a surplus Shift or Alt, so Ctrl+Shift+S must be tried before Ctrl+S.
    bindings.sort_by_key(|(it, _)| (!it.modifiers.alt, !it.modifiers.shift));
    ui.input_mut(|input| {
        let (_, command) = bindings.into_iter().find(|it| input.consume_shortcut(it.0))?;
        // The letter of the shortcut must not land in a field that the command opens.
        input.events.retain(|event| !matches!(event, egui::Event::Text(_)));
        Some(command)
    })
}

/// Whether a control that has the keyboard has no use of its own for these keys.
fn is_for_no_control(shortcut: &KeyboardShortcut) -> bool {
    shortcut.modifiers.command || (Key::F1..=Key::F12).contains(&shortcut.logical_key)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    #[test]
    fn no_two_commands_share_a_shortcut() {
        let mut taken = HashSet::new();
        for command in super::TABLE.iter().flat_map(|section| &section.commands) {
            for shortcut in &command.shortcuts {
                assert!(taken.insert(shortcut), "{} reuses {shortcut:?}", command.title);
            }
        }
    }
}
