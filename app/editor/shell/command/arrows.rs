//! The commands that reshape, reverse and reorder arrows, and rename the names used in labels.

use egui::{Key, Modifiers};
use harelkit_diagram::editing::route;
use harelkit_model::declaration::Vocabulary;
use harelkit_model::label::name_of;
use harelkit_model::mention::{Mentions, Symbol, TextKind};
use harelkit_model::rewrite::{self, priority};
use harelkit_model::{Arrow, Document, Edit, Route, RouteShape};

use super::Site::{ContextMenu, EditMenu};
use super::{Command, Section, edit};
use crate::editor::shell::Editor;
use crate::editor::workspace::{DrawnText, OpenDocument, RenameOffer};

pub(super) fn shaping() -> Section {
    let shapes = [
        ("Straight", RouteShape::Straight),
        ("Curved", RouteShape::Arc),
        ("Right-Angled", RouteShape::RightAngled),
    ];
    let shapes = shapes.map(|(title, shape)| {
        Command::new(title, move |it| set_shape(it.open_mut(), shape))
            .when(|it| selected(it.open()).next().is_some())
            .checked(move |it| has_shape(it.open(), shape))
    });
    let changes = [
        change("Reverse", rewrite::reversed).key(Modifiers::SHIFT, Key::X),
        change("Reset Route", reset),
        reorder("Try Earlier", true).key(Modifiers::ALT, Key::Comma),
        reorder("Try Later", false).key(Modifiers::ALT, Key::Period),
    ];
    Section::new(&[EditMenu, ContextMenu], shapes.into_iter().chain(changes))
        .in_menu_bar_under("Arrow")
}

pub(super) fn renaming() -> Section {
    let renames = [
        rename("Rename Event", Symbol::Event).key(Modifiers::COMMAND, Key::F2),
        rename("Rename Condition", Symbol::Condition),
        rename("Rename Action", Symbol::Action),
        rename("Rename Variable", Symbol::Variable),
    ];
    let offered = Command::new("Rename the Other Uses", |it| RenameOffer::accept(it.open_mut()))
        .key(Modifiers::COMMAND, Key::R)
        .when(|it| it.open().rename_offer.is_some());
    Section::new(&[EditMenu, ContextMenu], renames.into_iter().chain([offered]))
        .under("Rename Everywhere")
}

fn selected(open: &OpenDocument) -> impl Iterator<Item = &Arrow> {
    open.selection.arrows().map(|id| &open.document()[id])
}

/// Those that are selected or end in the selection, or with nothing selected all of them.
pub(super) fn tidy(editor: &mut Editor) {
    let open = editor.open_mut();
    let is_meant = |it: &&Arrow| match open.selection.is_empty() {
        true => open.entered().is_none_or(|group| open.document().is_within(it.source, group)),
        false => {
            open.selection.contains(it.id)
                || open.is_in_selection(it.source)
                || open.is_in_selection(it.target)
        }
    };
    let arrows = open.document().arrows().filter(is_meant).filter_map(route::tidied);
    let edits: Vec<Edit> = arrows.map(|it| Edit::SetArrow(Box::new(it))).collect();
    let is_tidy = edits.is_empty();
    open.perform("Tidy Arrows", edits);
    open.route_afresh();
    if is_tidy {
        editor.tell("These arrows find their own ways already.".to_owned());
    }
}

fn has_shape(open: &OpenDocument, shape: RouteShape) -> bool {
    let family = |arrow: &Arrow| match arrow.route.shape {
        own @ (RouteShape::Straight | RouteShape::RightAngled) => own,
        _ => RouteShape::Arc,
    };
    selected(open).next().is_some() && selected(open).all(|it| family(it) == shape)
}

/// Bends made for another shape would only keep a right-angled arrow from finding its way.
fn set_shape(open: &mut OpenDocument, shape: RouteShape) {
    let edits = selected(open).filter(|it| it.route.shape != shape).map(|arrow| {
        let is_kept = ![shape, arrow.route.shape].contains(&RouteShape::RightAngled);
        let kept = if is_kept { arrow.route.clone() } else { Route::default() };
        Edit::Reroute { arrow: arrow.id, route: Route { shape, ..kept } }
    });
    let edits: Vec<Edit> = edits.collect();
    open.arrow_shape = shape;
    open.perform("Change Shape", edits);
}

/// A command for the selected arrows of which `changed` makes something.
fn change(title: &'static str, changed: fn(&Document, &Arrow) -> Option<Arrow>) -> Command {
    let run = move |editor: &mut Editor| {
        let arrows = selected(editor.open()).filter_map(|it| changed(editor.open().document(), it));
        let edits: Vec<Edit> = arrows.map(|it| Edit::SetArrow(Box::new(it))).collect();
        editor.open_mut().perform(title, edits);
    };
    Command::new(title, run).when(move |it| {
        selected(it.open()).any(|arrow| changed(it.open().document(), arrow).is_some())
    })
}

fn reset(_: &Document, arrow: &Arrow) -> Option<Arrow> {
    let route = Route { shape: arrow.route.shape, ..Route::default() };
    Some(Arrow { route, label_place: None, ..arrow.clone() }).filter(|it| it != arrow)
}

fn reorder(title: &'static str, is_earlier: bool) -> Command {
    let swap = move |open: &OpenDocument| {
        let arrow = open.selection.only().and(open.selection.arrows().next())?;
        priority::swap(open.document(), &open.analysis().chart, arrow, is_earlier)
    };
    let run = move |editor: &mut Editor| {
        let edit = swap(editor.open());
        editor.open_mut().perform(title, edit);
    };
    Command::new(title, run).when(move |it| swap(it.open()).is_some())
}

/// Takes the first name of that sort in the selected label or body.
fn rename(title: &str, symbol: Symbol) -> Command {
    let first = move |open: &OpenDocument| -> Option<(DrawnText, String)> {
        let (field, document) = (edit::label(open).or(edit::body(open))?, open.document());
        let kind = TextKind::of(field.element());
        let mentions = Mentions::of(field.text(document), kind, &Vocabulary::of(document));
        mentions.symbols.iter().find(|it| it.0 == symbol).map(|it| (field, name_of(it.1)))
    };
    let run = move |editor: &mut Editor| {
        let (canvas, open) = editor.canvas_and_document();
        if let Some((field, name)) = first(open) {
            canvas.type_new_name(open, field, symbol, name);
        }
    };
    Command::new(title, run).when(move |it| first(it.open()).is_some())
}
