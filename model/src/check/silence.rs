//! Suppresses a check's diagnostics for one element. An element of `None` means the machine itself,
//! which covers the diagnostics about its declarations and about lines of its file.

use crate::{Diagnostic, Document, Edit, Element, Severity};

/// Errors are never silenced.
pub fn is_silenced(document: &Document, diagnostic: &Diagnostic) -> bool {
    let codes = match diagnostic.place.element {
        Some(Element::Node(id)) => document.node(id).map(|it| &it.silenced),
        Some(Element::Arrow(id)) => document.arrow(id).map(|it| &it.silenced),
        None => Some(&document.settings().silenced),
    };
    diagnostic.severity != Severity::Error
        && codes.is_some_and(|codes| codes.iter().any(|it| it == diagnostic.code))
}

/// Each silenced code, with its element.
pub fn silenced(document: &Document) -> impl Iterator<Item = (Option<Element>, &str)> {
    let nodes = document.nodes().map(|it| (Some(it.id.into()), &it.silenced));
    let arrows = document.arrows().map(|it| (Some(it.id.into()), &it.silenced));
    let all = nodes.chain(arrows).chain([(None, &document.settings().silenced)]);
    all.flat_map(|(element, codes)| codes.iter().map(move |code| (element, code.as_str())))
}

/// `None` if the element no longer exists.
pub fn set_silenced(
    document: &Document,
    element: Option<Element>,
    code: &str,
    is_silenced: bool,
) -> Option<Edit> {
    let set = |codes: &mut Vec<String>| {
        codes.retain(|it| it != code);
        codes.extend(is_silenced.then(|| code.to_owned()));
    };
    Some(match element {
        Some(Element::Node(id)) => {
            let mut node = Box::new(document.node(id)?.clone());
            set(&mut node.silenced);
            Edit::SetNode(node)
        }
        Some(Element::Arrow(id)) => {
            let mut arrow = Box::new(document.arrow(id)?.clone());
            set(&mut arrow.silenced);
            Edit::SetArrow(arrow)
        }
        None => {
            let mut settings = Box::new(document.settings().clone());
            set(&mut settings.silenced);
            Edit::SetSettings(settings)
        }
    })
}

#[cfg(test)]
mod tests {
    use super::super::fixture::found_in;
    use super::*;
    use crate::sketch;

    #[test]
    fn one_element_is_silenced_and_heard_again() {
        let text = "int n\nbool b\nA --> B : go\nA --> C : [x\nA --> D : up [b + 1]";
        for (code, before, after) in [
            ("dead-end", 3, 2),
            ("label-syntax", 1, 0),
            ("unused-name", 1, 0),
            ("type-error", 1, 1),
        ] {
            let mut document = sketch::document(text);
            let element = found_in(&document, code)[0].place.element;
            for (is_on, count) in [(true, after), (false, before)] {
                document.apply(set_silenced(&document, element, code, is_on).unwrap()).unwrap();
                assert_eq!(found_in(&document, code).len(), count, "{code}");
                assert_eq!(silenced(&document).next(), is_on.then_some((element, code)));
            }
        }
    }
}
