//! The fixes for `label-syntax` and `fraction`, which the chart reports.

use crate::label::{self, BodyLine};
use crate::{Diagnostic, Document, Edit, Element, Fix, Notation, Part, codes, rename};

pub(super) fn mend(document: &Document, diagnostic: &Diagnostic) -> Option<Fix> {
    if diagnostic.code == codes::FRACTION {
        return round_down(document, diagnostic);
    }
    let notation = document.settings().notation;
    let (title, edit) = match diagnostic
        .place
        .element
        .filter(|_| diagnostic.code == codes::LABEL_SYNTAX)?
    {
        Element::Arrow(arrow) => {
            let text = &document.arrow(arrow)?.label;
            let options =
                [("Add the missing ]", closed(text)), ("Keep as a name", Some(label::quote(text)))];
            let mut options = options.into_iter().filter_map(|(title, text)| Some((title, text?)));
            let (title, label) = options.find(|it| label::parse_arrow(&it.1, notation).is_ok())?;
            (title, Edit::Relabel { arrow, label })
        }
        Element::Node(node) => {
            let text = &document.node(node)?.body;
            let body = closed(text).filter(|it| parses_as_body(it, notation))?;
            ("Add the missing ]", Edit::SetBody { node, body })
        }
    };
    Some(Fix { title: title.to_owned(), edits: vec![edit] })
}

fn round_down(document: &Document, diagnostic: &Diagnostic) -> Option<Fix> {
    let (element, Part::Text(range)) = (diagnostic.place.element?, diagnostic.part.as_deref()?)
    else {
        return None;
    };
    let mut text = document.text_of(element)?.to_owned();
    let has_one = text[range.clone()].matches('/').count() == 1;
    text.replace_range(range.clone(), &text[range.clone()].replace('/', "//"));
    has_one
        .then(|| Fix { title: "Write //".to_owned(), edits: vec![rename::set_text(element, text)] })
}

fn parses_as_body(text: &str, notation: Notation) -> bool {
    !label::parse_body(text, notation).iter().any(|it| matches!(it, BodyLine::Broken(..)))
}

/// Ends the first open guard before the actions, or with its line.
fn closed(text: &str) -> Option<String> {
    let line = text.lines().find(|it| it.matches('[').count() > it.matches(']').count())?;
    let guard = &line[line.rfind('[')?..];
    let guard = guard.split('/').next()?.trim_end();
    let (before, after) = text.split_at(label::offset_in(text, guard) + guard.len());
    Some(format!("{before}]{after}"))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{arrows_after_fix, fixed};
    use crate::{NodeId, sketch};

    #[test]
    fn a_guard_is_closed_and_other_text_quoted() {
        let after = |text| arrows_after_fix("label-syntax", text);
        assert_eq!(after("A --> B : go [ok / beep"), ["A → B : go [ok] / beep"]);
        assert_eq!(after("A --> B : go [a] b [c] d]"), ["A → B : `go [a] b [c] d]`"]);
        let document = fixed("label-syntax", sketch::document("A : entry [ok / beep"));
        assert_eq!(document[NodeId::new("A")].body, "entry [ok] / beep\n");
    }
}
