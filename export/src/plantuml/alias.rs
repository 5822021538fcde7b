//! The names by which a diagram's lines refer to its nodes.

use std::collections::{HashMap, HashSet};

use harelkit_import::plantuml::names;
use harelkit_model::{Document, Node, NodeId, NodeKind};

/// At the start of a line, these would make it something else than an arrow or a description.
const KEYWORDS: &[&str] = &[
    "as",
    "caption",
    "center",
    "footer",
    "frame",
    "header",
    "hide",
    "left",
    "legend",
    "mainframe",
    "newpage",
    "note",
    "remove",
    "restore",
    "right",
    "scale",
    "set",
    "show",
    "skin",
    "skinparam",
    "sprite",
    "state",
    "title",
    "url",
];
const LENGTH_LIMIT: usize = 32;

/// The letters that every version of Java counts as such.
fn is_letter(letter: char) -> bool {
    let is_known = matches!(letter,
        '0'..='\u{24f}' | 'Ά'..='\u{481}' | 'א'..='ת' | 'ء'..='ي' | 'ぁ'..='ゖ' | 'ァ'..='ー'
        | '一'..='龥' | '가'..='힣');
    letter == '_' || is_known && letter.is_alphanumeric()
}

pub(super) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_letter) && text.matches("__").count() < 2
}

/// The name that a node has in its PlantUML file, in which diagrams do not share names.
pub(super) fn in_source(id: NodeId) -> &'static str {
    id.as_str().split('@').next().unwrap_or_default()
}

/// Aliases from a PlantUML source come first, then names that can be their own alias.
pub(super) fn assign(document: &Document, nodes: &[&Node]) -> HashMap<NodeId, String> {
    let as_read =
        document.source().filter(|it| it.format == super::TARGET.name).map(|it| &it.as_read);
    let former = |node: &Node| {
        let (old, alias) = (as_read?.node(node.id)?, in_source(node.id));
        (old.name == node.name || old.name != alias).then_some(alias)
    };
    // A state without a name goes by its id.
    let own = |node: &Node| match node.kind {
        NodeKind::State if node.name.trim().is_empty() => node.id.to_string(),
        _ => node.name.clone(),
    };
    let wishes = nodes.iter().filter_map(|node| Some((node.id, former(node)?.to_owned())));
    let (mut aliases, mut taken) = (HashMap::new(), HashSet::new());
    for (id, wish) in wishes.chain(nodes.iter().map(|node| (node.id, own(node)))) {
        if !aliases.contains_key(&id)
            && is_word(&wish)
            && !is_keyword(&wish)
            && taken.insert(wish.clone())
        {
            aliases.insert(id, wish);
        }
    }
    let mut counts: HashMap<String, usize> = HashMap::new();
    for node in nodes {
        aliases.entry(node.id).or_insert_with(|| {
            let named =
                Some(words(&node.name)).filter(|it| !it.is_empty() && node.kind != NodeKind::Note);
            let mut is_numbered = named.as_deref().is_none_or(is_keyword);
            let stem = named.unwrap_or_else(|| kind_word(node.kind));
            let count = counts.entry(stem.clone()).or_default();
            loop {
                *count += 1;
                let alias = if is_numbered { format!("{stem}{count}") } else { stem.clone() };
                is_numbered = true;
                if taken.insert(alias.clone()) {
                    return alias;
                }
            }
        });
    }
    aliases
}

fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|it| it.eq_ignore_ascii_case(word))
}

fn kind_word(kind: NodeKind) -> String {
    names::stereotype(kind).unwrap_or(kind.keyword()).replace(['*', '-'], "")
}

/// `door is open?` as `DoorIsOpen`.
fn words(name: &str) -> String {
    let spell = |letter: char| match letter.is_alphabetic() && !is_letter(letter) {
        true => deunicode::deunicode_char(letter).unwrap_or_default().to_owned(),
        false => letter.to_string(),
    };
    let spelled: String = name.chars().map(spell).collect();
    let mut alias = String::new();
    for word in spelled.split(|it| it == '_' || !is_letter(it)) {
        if alias.len() + word.len() > LENGTH_LIMIT && !alias.is_empty() {
            break;
        }
        let mut letters = word.chars();
        alias.extend(letters.next().map(|it| it.to_ascii_uppercase()).into_iter().chain(letters));
    }
    alias
}
