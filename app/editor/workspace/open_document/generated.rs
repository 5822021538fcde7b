//! What comes from an include or a macro. Its text is not in the file, so it cannot be edited.

use std::collections::HashMap;
use std::sync::Arc;

use harelkit_model::source_map::Role;
use harelkit_model::{Document, Element};

use super::OpenDocument;

/// What an include or a macro says of an element.
#[derive(Clone, Copy, Default)]
pub(crate) struct Generated {
    /// That of the call.
    pub(crate) line: u32,
    /// Otherwise the call only mentions it.
    pub(crate) is_declared: bool,
    has_body: bool,
}

fn find(document: &Document) -> HashMap<Element, Generated> {
    let mut found: HashMap<Element, Generated> = HashMap::new();
    let Some(source) =
        document.source().filter(|it| it.map.statements.iter().any(|it| it.is_generated))
    else {
        return found;
    };
    let text = harelkit_import::source_text(source);
    let line_ends: Vec<usize> = text.match_indices('\n').map(|it| it.0).collect();
    for statement in source.map.statements.iter().filter(|it| it.is_generated) {
        let line = line_ends.partition_point(|&it| it < statement.span.start) as u32 + 1;
        for element in statement.mentions.iter().map(|it| it.node.into()).chain([statement.element])
        {
            let generated =
                found.entry(element).or_insert(Generated { line, ..Generated::default() });
            generated.is_declared |=
                element == statement.element && statement.role == Role::Declaration;
            generated.has_body |=
                element == statement.element && matches!(statement.role, Role::Body(_));
        }
    }
    found
}

impl OpenDocument {
    /// Nothing once the document has been saved in another format, which then holds it all.
    pub(crate) fn generated(&self) -> Arc<HashMap<Element, Generated>> {
        let source = self
            .document()
            .source()
            .filter(|it| self.file().is_some_and(|file| file.format == it.format));
        let key = source.map(|it| (std::ptr::from_ref(it).addr(), it.bytes.len()));
        self.generated.get(key, || key.map(|_| find(self.document())).unwrap_or_default())
    }

    /// Why the document as it is now cannot be saved into its file, if it changes such an element.
    pub(super) fn change_to_generated(&self) -> Option<String> {
        let (document, old) = (self.document(), &self.document().source()?.as_read);
        let is_changed = |&(&element, generated): &(&Element, &Generated)| match element {
            Element::Arrow(id) => document.arrow(id).is_none_or(|it| {
                (it.source, it.target, &it.label)
                    != (old[id].source, old[id].target, &old[id].label)
            }),
            Element::Node(id) => document.node(id).is_none_or(|it| {
                (it.parent, &it.name) != (old[id].parent, &old[id].name)
                    || generated.is_declared && it.kind != old[id].kind
                    || generated.has_body && !it.body.starts_with(&old[id].body)
            }),
        };
        let generated = self.generated();
        let (&element, Generated { line, .. }) =
            generated.iter().filter(is_changed).min_by_key(|it| it.0)?;
        let what = old.describe(element)?;
        Some(format!(
            "`{what}` comes from the include or macro on line {line}, and can only be changed there"
        ))
    }
}
