//! Changes to an XML text that leave all other bytes as they are.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use harelkit_import::graphml_saving::GraphElements;
use harelkit_import::xml::Element;
use kurbo::Rect;

use crate::splices::Splices;

/// Text as character data. XML has no spelling for most control characters.
pub(super) fn escape(text: &str) -> String {
    let is_legal = |it: &char| matches!(it, '\t' | '\n' | ' '..='\u{fffd}' | '\u{10000}'..);
    quick_xml::escape::partial_escape(text.chars().filter(is_legal).collect::<String>())
        .into_owned()
}

/// Text as the value of an attribute, in either kind of quotes.
pub(super) fn quote(text: &str) -> String {
    escape(text)
        .replace('"', "&quot;")
        .replace('\'', "&apos;")
        .replace('\n', "&#10;")
        .replace('\t', "&#9;")
}

pub(super) fn number(value: f64) -> String {
    // Adding zero turns -0 into 0.
    format!("{:?}", (value * 1e4).round() / 1e4 + 0.0)
}

/// The attributes of a box, in yEd's order.
pub(super) fn box_attributes(bounds: Rect) -> [(&'static str, f64); 4] {
    [("height", bounds.height()), ("width", bounds.width()), ("x", bounds.x0), ("y", bounds.y0)]
}

/// Attributes with a space before each.
pub(super) fn spell(attributes: &[(&str, f64)]) -> String {
    attributes.iter().map(|(name, value)| format!(" {name}=\"{}\"", number(*value))).collect()
}

/// Markup that is given to it has `\n` for line ends, and is not indented as a whole. Markup that
/// is `placed` has the file's line ends and its indentation.
pub(super) struct XmlEdits<'a> {
    text: &'a str,
    pub(super) graph_elements: &'a GraphElements<'a>,
    line_end: &'static str,
    is_unicode: bool,
    replacements: Splices,
    /// What goes into elements that are written `<so/>`, by the end of each.
    fillings: BTreeMap<usize, (Element<'a>, String)>,
    /// The ids of keys, by the element that they are for and their name.
    keys: HashMap<(String, String), String>,
    new_keys: Vec<String>,
}

pub(super) struct Suspended<'a>(Splices, BTreeMap<usize, (Element<'a>, String)>);

impl<'a> XmlEdits<'a> {
    pub(super) fn new(
        text: &'a str,
        graph_elements: &'a GraphElements<'a>,
        is_unicode: bool,
    ) -> Self {
        let line_end = match text.find(['\r', '\n']).map(|at| &text[at..]) {
            Some(rest)
                if rest.trim_start_matches('\r').starts_with('\n') && rest.starts_with('\r') =>
            {
                "\r\n"
            }
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        let (replacements, fillings, keys) = Default::default();
        Self {
            text,
            graph_elements,
            line_end,
            is_unicode,
            replacements,
            fillings,
            keys,
            new_keys: Vec::new(),
        }
    }

    /// The white space that an element's line begins with.
    pub(super) fn indent_of(&self, element: Element<'_>) -> &'a str {
        let before = &self.text[..element.span().start];
        &before[before.trim_end_matches([' ', '\t']).len()..]
    }

    fn encode(&self, markup: &str) -> String {
        let markup = markup.replace('\n', self.line_end);
        if self.is_unicode {
            return markup;
        }
        let spell =
            |it: char| if it.is_ascii() { it.to_string() } else { format!("&#{};", u32::from(it)) };
        markup.chars().map(spell).collect()
    }

    /// Indents the lines that begin with a tag of their own, and so leaves character data alone.
    pub(super) fn place(&self, markup: &str, indent: &str) -> String {
        let mut placed = String::with_capacity(markup.len());
        for line in markup.split_inclusive('\n') {
            if placed.ends_with(">\n") && line.trim_start().starts_with('<') {
                placed.push_str(indent);
            }
            placed.push_str(line);
        }
        self.encode(&placed)
    }

    pub(super) fn splice(&mut self, range: Range<usize>, placed: &str) {
        self.replacements.replace(range, placed);
    }

    /// Puts text where an element is, unless it is that element's own.
    pub(super) fn put_over(&mut self, element: Element<'_>, placed: &str) {
        if self.text[element.span()] != *placed {
            self.splice(element.span(), placed);
        }
    }

    pub(super) fn replace(&mut self, element: Element<'_>, markup: &str) {
        self.splice(element.span(), &self.place(markup, self.indent_of(element)));
    }

    /// Keeps the prefix.
    pub(super) fn rename(&mut self, element: Element<'_>, name: &str) {
        let starts = [Some(element.span().start + 1), element.content_span().map(|it| it.end + 2)];
        for end in starts.into_iter().flatten().map(|it| it + element.written_name().len()) {
            self.splice(end - element.name().len()..end, name);
        }
    }

    /// Takes the element's line with it.
    pub(super) fn remove(&mut self, element: Element<'_>) {
        let Range { start, end } = element.span();
        let before = self.text[..start].trim_end_matches([' ', '\t']);
        let start = before.strip_suffix(self.line_end).map_or(start, str::len);
        self.splice(start..end, "");
    }

    pub(super) fn put_after(&mut self, sibling: Element<'_>, placed: &str) {
        let end = sibling.span().end;
        self.splice(end..end, &format!("{}{}{placed}", self.line_end, self.indent_of(sibling)));
    }

    pub(super) fn insert_after(&mut self, sibling: Element<'_>, markup: &str) {
        self.put_after(sibling, &self.place(markup, self.indent_of(sibling)));
    }

    pub(super) fn inner_indent(&self, parent: Element<'_>) -> String {
        let of_child = parent.children().next().map(|it| self.indent_of(it).to_owned());
        of_child.unwrap_or_else(|| format!("{}  ", self.indent_of(parent)))
    }

    /// Adds a child after the given one, or else before all others.
    pub(super) fn put_into(
        &mut self,
        parent: Element<'a>,
        after: Option<Element<'a>>,
        placed: &str,
    ) {
        if let Some(sibling) = after {
            return self.put_after(sibling, placed);
        }
        let line = format!("{}{}{placed}", self.line_end, self.inner_indent(parent));
        match parent.content_span() {
            Some(content) => self.splice(content.start..content.start, &line),
            None => self
                .fillings
                .entry(parent.span().end)
                .or_insert((parent, String::new()))
                .1
                .push_str(&line),
        }
    }

    pub(super) fn append(&mut self, parent: Element<'a>, markup: &str) {
        self.put_into(
            parent,
            parent.children().last(),
            &self.place(markup, &self.inner_indent(parent)),
        );
    }

    /// Replaces the character data that an element has, or would have before its children.
    pub(super) fn set_text(&mut self, element: Element<'_>, text: &str) {
        let run = element.texts().find(|it| !it.value.trim().is_empty()).unwrap_or(element.text());
        if run.value == text {
            return;
        }
        let (end, placed) = (element.span().end, self.encode(&escape(text)));
        match element.content_span() {
            Some(_) => self.splice(run.span, &placed),
            None => self.splice(end - 2..end, &format!(">{placed}</{}>", element.written_name())),
        }
    }

    pub(super) fn set(&mut self, element: Element<'_>, name: &str, value: &str) {
        if element.attribute(name) == Some(value) {
            return;
        }
        let placed = self.encode(&quote(value));
        match element.attributes().find(|it| it.0 == name) {
            Some((_, old)) => self.splice(old.span, &placed),
            None => {
                let after_name = element.span().start + 1 + element.written_name().len();
                let end = element.attributes().last().map_or(after_name, |it| it.1.span.end + 1);
                self.splice(end..end, &format!(" {name}=\"{placed}\""));
            }
        }
    }

    /// A number that is the same keeps its spelling.
    pub(super) fn set_numbers(&mut self, element: Element<'_>, attributes: &[(&str, f64)]) {
        for &(name, value) in attributes {
            if read_number(element, name).is_none_or(|old| (old - value).abs() > 1e-4) {
                self.set(element, name, &number(value));
            }
        }
    }

    pub(super) fn unset(&mut self, element: Element<'_>, name: &str) {
        let Some((_, value)) = element.attributes().find(|it| it.0 == name) else { return };
        let start = self.text[..value.span.start].rfind(name).unwrap_or(value.span.start);
        self.splice(self.text[..start].trim_end().len()..value.span.end + 1, "");
    }

    /// The id of the key whose `naming` attribute has this value. It is declared if there is none.
    pub(super) fn key(&mut self, domain: &str, naming: &str, name: &str) -> String {
        let wanted = (domain.to_owned(), name.to_owned());
        if let Some(id) = self.keys.get(&wanted) {
            return id.clone();
        }
        let keys = || self.graph_elements.root.children_named("key");
        let declared = keys().find(|key| {
            key.attribute(naming).is_some_and(|it| it.eq_ignore_ascii_case(name))
                && key.attribute("for").is_none_or(|it| it == domain || it == "all")
        });
        let id =
            declared.and_then(|it| it.attribute("id")).map(str::to_owned).unwrap_or_else(|| {
                let used =
                    self.graph_elements.root.descendants().filter_map(|it| it.attribute("key"));
                let ours = self.keys.values().map(String::as_str);
                let taken: HashSet<&str> =
                    keys().filter_map(|it| it.attribute("id")).chain(used).chain(ours).collect();
                // Kingly's tools take `d6` and `d10` for the graphics, whatever is declared.
                let id = (11..)
                    .map(|it| format!("d{it}"))
                    .find(|it| !taken.contains(it.as_str()))
                    .unwrap_or_default();
                let kind = match name {
                    _ if naming != "attr.name" => "",
                    "x" | "y" | "width" | "height" => " attr.type=\"double\"",
                    _ => " attr.type=\"string\"",
                };
                self.new_keys
                    .push(format!("<key {naming}=\"{name}\"{kind} for=\"{domain}\" id=\"{id}\"/>"));
                id
            });
        self.keys.insert(wanted, id.clone());
        id
    }

    /// Adds a `<data>` after those that lead the owner's children, where GraphML wants it.
    pub(super) fn add_data(&mut self, owner: Element<'a>, key: &str, markup: &str) {
        let after = owner.children().take_while(|it| matches!(it.name(), "data" | "desc")).last();
        let data = format!("<data key=\"{}\">{markup}</data>", quote(key));
        self.put_into(owner, after, &self.place(&data, &self.inner_indent(owner)));
    }

    pub(super) fn add_property(&mut self, owner: Element<'a>, name: &str, markup: &str) {
        let key = self.key(owner.name(), "attr.name", name);
        self.add_data(owner, &key, markup);
    }

    /// An empty text removes the property.
    pub(super) fn set_property(&mut self, owner: Element<'a>, name: &str, text: &str) {
        match (self.graph_elements.property(owner, name), text) {
            (None, "") => {}
            (None, _) => self.add_property(owner, name, &escape(text)),
            (Some(data), "") => self.remove(data),
            (Some(data), _) => self.set_text(data, text),
        }
    }

    /// Sets the changes so far aside, until they are resumed.
    pub(super) fn suspend(&mut self) -> Suspended<'a> {
        Suspended(std::mem::take(&mut self.replacements), std::mem::take(&mut self.fillings))
    }

    pub(super) fn resume(&mut self, changes: Suspended<'a>) {
        Suspended(self.replacements, self.fillings) = changes;
    }

    fn has_changes(&self) -> bool {
        !self.replacements.is_empty() || !self.fillings.is_empty()
    }

    /// A part of the text with the changes, which must all lie inside it and are used up.
    pub(super) fn take(&mut self, range: Range<usize>) -> String {
        for (end, (element, lines)) in std::mem::take(&mut self.fillings) {
            let closing = format!(
                "{}{}</{}>",
                self.line_end,
                self.indent_of(element),
                element.written_name()
            );
            self.splice(end - 2..end, &format!(">{lines}{closing}"));
        }
        std::mem::take(&mut self.replacements).apply(self.text, range)
    }

    /// The text with the changes. `None` if there are none.
    pub(super) fn finish(mut self) -> Option<String> {
        let root = self.graph_elements.root;
        let last_key = root
            .children()
            .take_while(|it| it.name() != "graph")
            .filter(|it| it.name() == "key")
            .last();
        for key in std::mem::take(&mut self.new_keys) {
            self.put_into(root, last_key, &key);
        }
        self.has_changes().then(|| self.take(0..self.text.len()))
    }
}

pub(super) fn read_number(element: Element<'_>, name: &str) -> Option<f64> {
    element.attribute(name)?.trim().parse().ok().filter(|it: &f64| it.is_finite())
}
