//! A list that narrows as the user types: the command palette, and the search in the drawing.

use egui::{FontId, Frame, Id, Key, Margin, Modifiers, ScrollArea, TextEdit, Ui};
use harelkit_model::{Document, Element, NodeId, fold_space};

use crate::editor::shell::Editor;
use crate::editor::shell::command::{self, Command};
use crate::editor::views::canvas::can_be_target;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{self, ListRow, node_kinds};

const MAX_MATCHES: usize = 100;
const VISIBLE_ROWS: usize = 11;

#[derive(Clone, Copy)]
pub(super) enum Scope {
    Commands,
    Drawing,
    Targets,
}

#[derive(Clone, Copy)]
pub(super) enum Picked {
    Command(&'static Command),
    Element(Element),
    Target(NodeId),
}

impl Picked {
    pub(super) fn carry_out(self, editor: &mut Editor) {
        match self {
            Self::Command(command) => editor.run(command),
            Self::Element(element) => editor.open_mut().reveal(element),
            Self::Target(node) => {
                let (canvas, open) = editor.canvas_and_document();
                canvas.connect_to(open, node);
            }
        }
    }
}

struct Match {
    /// The lowest comes first.
    rank: u8,
    title: String,
    detail: String,
    icon: Option<Icon>,
    picked: Picked,
}

#[derive(Default)]
pub(crate) struct Picker {
    query: String,
    /// `None` until the query has been answered.
    matches: Option<Vec<Match>>,
    current: usize,
}

impl Picker {
    /// One in which the first letters have been typed.
    pub(crate) fn with_query(context: &egui::Context, query: String) -> Self {
        egui::text_edit::TextEditState::default().store(context, field_id());
        Self { query, ..Self::default() }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &Editor, scope: Scope) -> Option<Picked> {
        ui.set_width(540.0);
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let is_changed = self.field(ui, scope);
        if is_changed {
            (self.matches, self.current) = (None, 0);
        }
        let query = fold_space(&self.query).to_lowercase();
        let matches = self.matches.get_or_insert_with(|| {
            let mut matches = match scope {
                Scope::Commands => commands(ui, editor, &query),
                Scope::Drawing => elements(editor.open().document(), &query),
                Scope::Targets => targets(editor.open().document(), &query),
            };
            matches.sort_by_key(|it| it.rank);
            matches
        });
        if matches.is_empty() {
            if !query.is_empty() {
                Frame::new().inner_margin(10).show(ui, |ui| ui.weak("Nothing matches."));
            }
            return None;
        }
        let count = matches.len();
        self.current = (self.current + count + usize::from(down) - usize::from(up)) % count;
        let mut picked = enter.then(|| matches[self.current].picked);
        ui.separator();
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = count.min(VISIBLE_ROWS) as f32 * ListRow::HEIGHT;
        ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, |ui| {
            for (index, found) in matches.iter().enumerate() {
                let mut row = ListRow::new(&found.title, &found.detail).icon(found.icon);
                row.is_current = index == self.current;
                let response = row.show(ui);
                if index == self.current && (up || down || is_changed) {
                    response.scroll_to_me(None);
                }
                picked = picked.or(response.clicked().then_some(found.picked));
            }
        });
        picked
    }

    /// Returns whether the query has changed.
    fn field(&mut self, ui: &mut Ui, scope: Scope) -> bool {
        let hint = match scope {
            Scope::Commands => "Run a command",
            Scope::Drawing => "Find in names, bodies and labels",
            Scope::Targets => "The name of the target",
        };
        let id = field_id();
        if !ui.memory(|memory| memory.has_focus(id)) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let font = FontId::proportional(15.0);
        let edit = TextEdit::singleline(&mut self.query)
            .id(id)
            .hint_text(egui::RichText::new(hint).font(font.clone()))
            .font(font)
            .frame(Frame::new().inner_margin(Margin::symmetric(10, 7)))
            .desired_width(f32::INFINITY);
        ui.add(edit).accessible_name(hint).changed()
    }
}

fn field_id() -> Id {
    Id::unique("picker query")
}

/// How well a text answers a query in lower case, if it holds all of its words.
fn rank(text: &str, query: &str) -> Option<u8> {
    let text = text.to_lowercase();
    let rank = u8::from(text != query && !query.is_empty()) + u8::from(!text.starts_with(query));
    query.split(' ').all(|word| text.contains(word)).then_some(rank)
}

fn commands(ui: &Ui, editor: &Editor, query: &str) -> Vec<Match> {
    let offer = |(group, command): (&str, &'static Command)| {
        let title = format!("{group}: {}", command.title);
        let rank = rank(&command.title, query).or_else(|| rank(&title, query).map(|_| 3))?;
        let detail = command.shortcuts.first().map(|it| widgets::keys(ui, it)).unwrap_or_default();
        let picked = Picked::Command(command);
        command.is_enabled(editor).then_some(Match { rank, title, detail, icon: None, picked })
    };
    command::all().filter_map(offer).collect()
}

fn targets(document: &Document, query: &str) -> Vec<Match> {
    let offer = |node: &harelkit_model::Node| {
        let (title, icon) = (node.title(), Some(node_kinds::icon_of(node.kind)));
        let rank = rank(&title, query)?;
        let detail = node.parent.and_then(|it| document.describe(it.into())).unwrap_or_default();
        Some(Match { rank, title, detail, icon, picked: Picked::Target(node.id) })
    };
    let mut found: Vec<Match> =
        document.nodes().filter(|it| can_be_target(it)).filter_map(offer).collect();
    found.sort_by_key(|it| it.rank);
    found.truncate(MAX_MATCHES);
    found
}

fn elements(document: &Document, query: &str) -> Vec<Match> {
    if query.is_empty() {
        return Vec::new();
    }
    let nodes = document.nodes().filter_map(|node| {
        let in_name = rank(&node.name, query).map(|rank| (rank, node.name.as_str()));
        let in_body = || Some((4, node.body.lines().find(|line| rank(line, query).is_some())?));
        in_name.or_else(in_body).map(|(rank, text)| (rank, text, Element::from(node.id)))
    });
    let arrows = document.arrows().filter_map(|arrow| {
        rank(&arrow.label, query).map(|_| (3, arrow.label.as_str(), Element::from(arrow.id)))
    });
    let mut found: Vec<_> = nodes.chain(arrows).collect();
    found.sort_by_key(|it| it.0);
    let describe = |(rank, text, element): (u8, &str, Element)| {
        let (icon, place) = match element {
            Element::Arrow(_) => (Icon::ArrowRight, Some(element)),
            Element::Node(id) => {
                let around = if rank < 3 { document[id].parent } else { Some(id) };
                (node_kinds::icon_of(document[id].kind), around.map(Element::from))
            }
        };
        let detail = place.and_then(|it| document.describe(it)).unwrap_or_default();
        let picked = Picked::Element(element);
        Match { rank, title: fold_space(text), detail, icon: Some(icon), picked }
    };
    found.into_iter().take(MAX_MATCHES).map(describe).collect()
}
