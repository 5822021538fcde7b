//! The popup that offers to rename the other uses of a name. The user may ignore it.

use egui::{Align2, Area, Id, Key, Order, Ui, vec2};

use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::{OpenDocument, RenameOffer};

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
    let places = widgets::count(offer.places, "more place");
    let text = format!("The {} “{}” is in {places}.", offer.symbol.noun(), offer.old);
    let row = |ui: &mut Ui| {
        ui.add(egui::Label::new(text).extend());
        let all = widgets::primary_button(ui, "Rename All").on_hover_text("Ctrl+R");
        (all.clicked(), widgets::outlined_button(ui, "Only Here").clicked())
    };
    let card = Theme::of(ui).card().inner_margin(egui::Margin::symmetric(10, 6));
    let area = area.constrain_to(open.camera.viewport());
    let content = |ui: &mut Ui| {
        // As tall as the buttons, so that the text is level with theirs.
        ui.spacing_mut().interact_size.y = 30.0;
        ui.horizontal(row).inner
    };
    match area.show(ui, |ui| card.show(ui, content).inner).inner {
        (true, _) => RenameOffer::accept(open),
        (_, true) => open.rename_offer = None,
        _ => {}
    }
}
