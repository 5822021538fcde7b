//! After a name was changed in one text, offers to change it in the others. It needs no answer.

use egui::{Align2, Area, Id, Key, Order, Ui, vec2};
use harelkit_model::label::name_of;
use harelkit_model::mention::{self, Mentions, Symbol, TextKind};
use harelkit_model::{Edit, rename};

use super::Field;
use crate::editor::theme::Theme;
use crate::editor::{OpenDocument, widget};

pub(crate) struct RenameOffer {
    symbol: Symbol,
    old: String,
    new: String,
    /// How many texts still have the old name.
    places: usize,
    /// The offer stands while this field has this text.
    field: Field,
    text: String,
}

impl RenameOffer {
    /// For a field that has just been changed from `before`. A change to a name that is in use
    /// already is a choice of that one, and no renaming.
    pub(super) fn after(open: &OpenDocument, field: Field, before: &str) -> Option<Self> {
        let (document, element) = (open.document(), field.element());
        let (text, settings) = (field.text(document), document.settings());
        let (symbol, old, new) = rename::between([before, text], TextKind::of(element), settings)?;
        let is_taken =
            mention::texts(document).filter(|it| it.0 != element).any(|(other, text)| {
                let mentions = Mentions::of(text, TextKind::of(other), settings).symbols;
                mentions.iter().any(|it| it.0 == symbol && name_of(it.1) == new)
            });
        let places = rename::edits(document, symbol, &old, &new).len();
        (places > 0 && !is_taken).then(|| Self {
            symbol,
            old,
            new,
            places,
            field,
            text: text.to_owned(),
        })
    }

    pub(crate) fn accept(open: &mut OpenDocument) {
        let Some(Self { symbol, old, new, .. }) = open.rename_offer.take() else { return };
        let edits = rename::edits(open.document(), symbol, &old, &new);
        apply(open, edits);
        open.commit("Rename Everywhere");
    }

    pub(super) fn show(ui: &Ui, open: &mut OpenDocument) {
        let Some(offer) = &open.rename_offer else { return };
        let (document, field) = (open.document(), offer.field);
        let stands = document.contains(field.element())
            && field.text(document) == offer.text
            && !ui.input(|input| input.key_pressed(Key::Escape));
        let Some(place) = stands.then(|| field.place(open)).flatten() else {
            open.rename_offer = None;
            return;
        };
        let below = open.camera.project_rect(place.bounds).center_bottom() + vec2(0.0, 16.0);
        let area = Area::new(Id::unique("rename offer")).order(Order::Foreground);
        let area = area.pivot(Align2::CENTER_TOP).fixed_pos(below);
        let places = widget::count(offer.places, "more place");
        let text = format!("The {} “{}” is in {places}.", offer.symbol.noun(), offer.old);
        let row = |ui: &mut Ui| {
            ui.add(egui::Label::new(text).extend());
            let all = widget::primary_button(ui, "Rename All").on_hover_text("Ctrl+R");
            (all.clicked(), widget::outlined_button(ui, "Only Here").clicked())
        };
        let card = Theme::of(ui).card().inner_margin(egui::Margin::symmetric(10, 6));
        let area = area.constrain_to(open.camera.viewport());
        let content = |ui: &mut Ui| {
            // As tall as the buttons, so that the text is level with theirs.
            ui.spacing_mut().interact_size.y = 30.0;
            ui.horizontal(row).inner
        };
        match area.show(ui, |ui| card.show(ui, content).inner).inner {
            (true, _) => Self::accept(open),
            (_, true) => open.rename_offer = None,
            _ => {}
        }
    }
}

/// Applies the edits of a renaming, and grows the states whose bodies no longer fit.
pub(super) fn apply(open: &mut OpenDocument, edits: Vec<Edit>) {
    let bodies = edits.iter().filter_map(|edit| match edit {
        Edit::SetBody { node, .. } => Some(open.document()[*node].clone()),
        _ => None,
    });
    let bodies: Vec<_> = bodies.collect();
    open.apply_all(edits);
    bodies.iter().for_each(|before| crate::editor::nesting::fit_text(open, before));
}
