//! Parses a large file a piece at a time, since a TOML tree needs forty times the memory of its
//! text.
//!
//! The text is cut at lines that have the form that `write` produces. A cut inside a string or a
//! list leaves a piece that does not parse. In that case, or if the tables are in another order,
//! the whole file is parsed at once.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::{ArrowEntry, Behaviour, Layout, NodeEntry};

const PIECE_LENGTH: usize = 64 << 10;
const NODE_LAYOUT: &str = "\n[layout.nodes]\n";
const ARROW_LAYOUT: &str = "\n[layout.arrows]\n";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entries {
    #[serde(default)]
    node: Vec<NodeEntry>,
    #[serde(default)]
    arrow: Vec<ArrowEntry>,
}

pub(super) fn parse(text: &str) -> Option<Behaviour<Layout>> {
    let (rest, arrow_layout) = text.split_once(ARROW_LAYOUT).unwrap_or((text, ""));
    let (rest, node_layout) = rest.split_once(NODE_LAYOUT).unwrap_or((rest, ""));
    let mut offset = rest.find("\n[[node]]\n").filter(|_| text.len() > PIECE_LENGTH)?;
    let head: Behaviour<Option<Layout>> = toml::from_str(&rest[..offset]).ok()?;
    let Behaviour { format, machine, mut node, mut arrow, layout: None } = head else {
        return None;
    };
    (node.is_empty() && arrow.is_empty()).then_some(())?;
    for piece in cut(&rest[offset..], "\n[[") {
        let mut entries: Entries = toml::from_str(piece).ok()?;
        entries.node.iter_mut().for_each(|it| shift(&mut it.id, offset));
        entries.arrow.iter_mut().for_each(|it| shift(&mut it.id, offset));
        node.append(&mut entries.node);
        arrow.append(&mut entries.arrow);
        offset += piece.len();
    }
    let layout = Layout { nodes: table(node_layout)?, arrows: table(arrow_layout)? };
    Some(Behaviour { format, machine, node, arrow, layout })
}

/// Each piece but the first starts with `start`.
fn cut<'a>(mut text: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let least = text.floor_char_boundary(PIECE_LENGTH);
        let piece;
        (piece, text) =
            text.split_at(text[least..].find(start).map_or(text.len(), |it| least + it));
        (!piece.is_empty()).then_some(piece)
    })
}

fn shift<T: Copy>(id: &mut Spanned<T>, offset: usize) {
    *id = Spanned::new(id.span().start + offset..id.span().end + offset, *id.get_ref());
}

/// Lines of the form `id = { ... }`.
fn table<Id: DeserializeOwned + Ord, T: DeserializeOwned>(text: &str) -> Option<BTreeMap<Id, T>> {
    text.lines().all(|line| !line.trim_start().starts_with('[')).then_some(())?;
    let mut all = BTreeMap::new();
    for piece in cut(text, "\n") {
        for (id, value) in toml::from_str::<BTreeMap<Id, T>>(piece).ok()? {
            all.insert(id, value).is_none().then_some(())?;
        }
    }
    Some(all)
}
