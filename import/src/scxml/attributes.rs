//! Reports the SCXML attributes that are not imported.

use harelkit_model::codes;

use super::Reader;
use super::events::Sending;
use crate::xml::Element;

/// What is read of each element. Executable content that becomes a hook is kept as it is written.
const READ: [(&str, &[&str]); 13] = [
    ("scxml", &["version", "name", "initial", "initialstate", "datamodel", "binding", "xmlns"]),
    ("state", &["id", "initial", "initialstate", "final", "src"]),
    ("parallel", &["id", "src"]),
    ("final", &["id"]),
    ("history", &["id", "type"]),
    ("initial", &[]),
    ("transition", &["event", "cond", "target", "type"]),
    ("onentry", &[]),
    ("onexit", &[]),
    ("data", &["id", "expr", "src"]),
    ("assign", &["location", "id", "expr"]),
    ("if", &["cond"]),
    ("elseif", &["cond"]),
];

impl<'a> Reader<'a> {
    pub(super) fn check_attributes(&mut self) {
        let model = self.root.attribute("datamodel").map(str::trim);
        if let Some(model) = model.filter(|it| !matches!(*it, "ecmascript" | "null")) {
            let message =
                format!("the data model `{model}` is not run: its code is read as ECMAScript");
            self.warn(self.root, codes::UNSUPPORTED, message);
            self.original.unread.push(format!("the data model `{model}`"));
        }
        for element in std::iter::once(self.root).chain(self.root.descendants()) {
            self.check_element(element);
            let initial = element.child("transition").filter(|_| self.tag(element) == "initial");
            for name in ["cond", "event"]
                .into_iter()
                .filter(|it| initial.is_some_and(|first| first.attribute(it).is_some()))
            {
                self.skip(element, format!("the `{name}` of an initial transition"));
            }
        }
    }

    fn check_element(&mut self, element: Element<'a>) {
        let tag = self.tag(element);
        let read = READ.iter().find(|it| it.0 == tag).map(|it| it.1);
        let is_immediate = tag == "send" && Sending::of(element).is_some_and(|it| it.delay == 0);
        for (name, _) in element.attributes() {
            let what = || format!("the attribute `{name}` of `<{}>`", element.written_name());
            match name.split_once(':') {
                Some(("xmlns" | "harel", _)) => {}
                // Other tools' attributes say nothing about behaviour.
                Some(_) => self.original.unread.push(format!("the attribute `{name}`")),
                None if name == "id" && (is_immediate || tag == "initial") => {
                    self.original.unread.push(what())
                }
                None if read.is_some_and(|it| !it.contains(&name)) => self.skip(element, what()),
                None => {}
            }
        }
    }
}
