//! yEd Live, in which data are serialised objects.

use harelkit_diagram::Outline;
use harelkit_import::xml::Element;
use harelkit_model::{Arrow, Color, Node, Shape};

use super::change::{Change, Job, open_box};
use super::spelling::{heading, is_retyped, join};
use super::splice::{XmlEdits, escape, number, spell};

const NAMESPACES: [(&str, &str); 3] = [
    ("xmlns:y", "http://www.yworks.com/xml/yfiles-common/3.0"),
    ("xmlns:x", "http://www.yworks.com/xml/yfiles-common/markup/3.0"),
    ("xmlns:yjs", "http://www.yworks.com/xml/yfiles-for-html/2.0/xaml"),
];

pub(super) fn declare_namespaces(splices: &mut XmlEdits<'_>) {
    let root = splices.graph_elements.root;
    for (name, namespace) in NAMESPACES.into_iter().filter(|it| root.attribute(it.0).is_none()) {
        splices.set(root, name, namespace);
    }
}

fn object<'a>(owner: Element<'a>, name: &str, splices: &XmlEdits<'a>) -> Option<Element<'a>> {
    splices.graph_elements.property(owner, name)?.children().next()
}

fn set_object<'a>(owner: Element<'a>, name: &str, markup: &str, splices: &mut XmlEdits<'a>) {
    if let Some(old) = object(owner, name, splices) {
        return splices.replace(old, markup);
    }
    match splices.graph_elements.property(owner, name) {
        Some(data) => splices.append(data, markup),
        None => splices.add_property(owner, name, markup),
    }
}

/// Gives the labels these texts in turn. Labels that have them already are left alone.
fn set_labels<'a>(
    owner: Element<'a>,
    name: &str,
    texts: &[Option<&str>],
    splices: &mut XmlEdits<'a>,
) {
    let spelled =
        |text: &str| format!("<y:Label><y:Label.Text>{}</y:Label.Text></y:Label>", escape(text));
    let Some(list) = object(owner, name, splices) else {
        let labels: String =
            texts.iter().flatten().filter(|it| !it.is_empty()).map(|it| spelled(it)).collect();
        return set_object(owner, name, &format!("<x:List>{labels}</x:List>"), splices);
    };
    let text_of = |label: Element<'a>| {
        label.child("Label.Text").map(|it| it.text().value).or(label.attribute("Text"))
    };
    let mut labels =
        list.children().filter(|&it| text_of(it).is_some_and(|it| !it.trim().is_empty()));
    for text in texts {
        match (labels.next(), *text) {
            (_, None) | (None, Some("")) => {}
            (None, Some(text)) => splices.append(list, &spelled(text)),
            (Some(label), Some("")) => splices.remove(label),
            (Some(label), Some(text)) => match label.child("Label.Text") {
                Some(holder) => splices.set_text(holder, text),
                None => splices.set(label, "Text", text),
            },
        }
    }
    if texts.last().is_some_and(Option::is_some) {
        labels.for_each(|it| splices.remove(it));
    }
}

fn argb(Color([red, green, blue, alpha]): Color) -> String {
    format!("#{:08X}", u32::from_be_bytes([alpha, red, green, blue]))
}

pub(super) fn write_node<'a>(job: &Job<'_>, change: &Change<'a, Node>, splices: &mut XmlEdits<'a>) {
    let Change { element, new, .. } = *change;
    if is_retyped(job, change) {
        let name = heading(job.dialect, new);
        let count = object(element, "NodeLabels", splices).map_or(0, |it| it.children().count());
        let whole = join(&name, &new.body);
        let texts = if count > 1 { [name.as_str(), &new.body] } else { [whole.as_str(), ""] };
        set_labels(element, "NodeLabels", &texts.map(Some), splices);
    }
    if change.touches(open_box) {
        let bounds = open_box(new);
        let attributes = [
            ("X", bounds.x0),
            ("Y", bounds.y0),
            ("Width", bounds.width()),
            ("Height", bounds.height()),
        ];
        match object(element, "NodeGeometry", splices).filter(|it| it.name() == "RectD") {
            Some(old) => splices.set_numbers(old, &attributes),
            None => set_object(
                element,
                "NodeGeometry",
                &format!("<y:RectD{}/>", spell(&attributes)),
                splices,
            ),
        }
    }
    if change.touches(|it| it.folded.is_some()) {
        splices.set_property(element, "Expanded", if new.folded.is_some() { "false" } else { "" });
    }
    if change.touches(|it| (Outline::of(it).shape, it.style.fill, it.style.border.color)) {
        let shape = match Outline::of(new).shape {
            Shape::Ellipse | Shape::DoubleEllipse => "ELLIPSE",
            Shape::Diamond => "DIAMOND",
            Shape::RoundRectangle | Shape::Pill => "ROUND_RECTANGLE",
            _ => "RECTANGLE",
        };
        let [fill, stroke] = super::desktop::colors(new).map(argb);
        let style =
            format!("<yjs:ShapeNodeStyle stroke=\"{stroke}\" fill=\"{fill}\" shape=\"{shape}\"/>");
        set_object(element, "NodeStyle", &style, splices);
    }
}

pub(super) fn write_edge<'a>(change: &Change<'a, Arrow>, splices: &mut XmlEdits<'a>) {
    let Change { element, new, .. } = *change;
    if change.touches(|it| &it.label) {
        set_labels(element, "EdgeLabels", &[Some(&new.label), None], splices);
    }
    if change.touches(|it| &it.route.bends) {
        let bends = change.as_stored(new.route.clone()).bends;
        let bends: String = bends
            .iter()
            .map(|it| format!("<y:Bend Location=\"{},{}\"/>", number(it.x), number(it.y)))
            .collect();
        set_object(element, "EdgeGeometry", &format!("<x:List>{bends}</x:List>"), splices);
    }
    if change.old.is_none() {
        let style = "<yjs:PolylineEdgeStyle><yjs:PolylineEdgeStyle.targetArrow><yjs:Arrow type=\"TRIANGLE\"/>\
                     </yjs:PolylineEdgeStyle.targetArrow></yjs:PolylineEdgeStyle>";
        set_object(element, "EdgeStyle", style, splices);
    }
}
