//! After a name was changed in one text, the offer to change it in the others.

use harelkit_diagram::editing::nesting;
use harelkit_model::declaration::Vocabulary;
use harelkit_model::label::name_of;
use harelkit_model::mention::{self, Mentions, Symbol, TextKind};
use harelkit_model::{Edit, rename};

use super::{DrawnText, OpenDocument};

pub(crate) struct RenameOffer {
    pub(crate) symbol: Symbol,
    pub(crate) old: String,
    new: String,
    /// How many texts still have the old name.
    pub(crate) places: usize,
    /// The offer stands while this field has this text.
    pub(crate) field: DrawnText,
    pub(crate) text: String,
}

impl RenameOffer {
    /// For a field that has just been changed from `before`. A change to a name that is in use
    /// already is a choice of that one, and no renaming.
    pub(crate) fn after(open: &OpenDocument, field: DrawnText, before: &str) -> Option<Self> {
        let (document, element) = (open.document(), field.element());
        let (text, vocabulary) = (field.text(document), &Vocabulary::of(document));
        let (symbol, old, new) =
            rename::between([before, text], TextKind::of(element), vocabulary)?;
        let is_taken =
            mention::texts(document).filter(|it| it.0 != element).any(|(other, text)| {
                let mentions = Mentions::of(text, TextKind::of(other), vocabulary).symbols;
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
}

/// Applies the edits of a renaming, and grows the nodes whose text no longer fits.
pub(crate) fn apply(open: &mut OpenDocument, edits: Vec<Edit>) {
    let bodies = edits.iter().filter_map(|edit| match edit {
        Edit::SetBody { node, .. } | Edit::Rename { node, .. } => {
            open.document().node(*node).cloned()
        }
        _ => None,
    });
    let bodies: Vec<_> = bodies.collect();
    open.apply_all(edits);
    for before in bodies {
        if open.document().contains(before.id.into()) {
            nesting::fit_text(open, &before);
        }
    }
}
