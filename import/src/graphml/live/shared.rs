//! Finds the values of yEd Live's objects, wherever they are written.
//!
//! A property is an attribute or a child element named `Type.property`. Either may refer to an
//! object that is written once, under `SharedData`.

use std::collections::HashMap;

use harelkit_model::Color;

use crate::xml::Element;

pub(super) struct Shared<'a> {
    objects: HashMap<&'a str, Element<'a>>,
}

/// The value of a property.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Text(&'a str),
    Object(Element<'a>),
}

impl<'a> Shared<'a> {
    pub(super) fn find(root: Element<'a>) -> Self {
        let lists = root.children_named("data").filter_map(|data| data.child("SharedData"));
        let objects = lists.flat_map(Element::children);
        Self {
            objects: objects.filter_map(|it| Some((it.prefixed_attribute("Key")?, it))).collect(),
        }
    }

    /// The object that an element is, or refers to.
    pub(super) fn resolve(&self, element: Element<'a>) -> Option<Element<'a>> {
        match element.attribute("ResourceKey") {
            Some(key) => self.objects.get(key).copied(),
            None => Some(element),
        }
    }

    /// The one object inside an element.
    pub(super) fn content(&self, holder: Element<'a>) -> Option<Element<'a>> {
        self.resolve(holder.children().next()?)
    }

    pub(super) fn value(&self, object: Element<'a>, name: &str) -> Option<Value<'a>> {
        if let Some(text) = object.attribute(name) {
            return match text.strip_prefix('{').and_then(|it| it.split_once("GraphMLReference ")) {
                Some((_, key)) => {
                    self.objects.get(key.trim_end_matches('}')).copied().map(Value::Object)
                }
                None => Some(Value::Text(text)),
            };
        }
        let holder = object
            .children()
            .find(|it| it.name().split_once('.').is_some_and(|it| it.1 == name))?;
        Some(self.content(holder).map_or(Value::Text(holder.text().value), Value::Object))
    }

    pub(super) fn object(&self, object: Element<'a>, name: &str) -> Option<Element<'a>> {
        match self.value(object, name)? {
            Value::Object(object) => Some(object),
            Value::Text(_) => None,
        }
    }

    pub(super) fn text(&self, object: Element<'a>, name: &str) -> Option<&'a str> {
        match self.value(object, name)? {
            Value::Text(text) => Some(text),
            Value::Object(object) => Some(object.text().value),
        }
    }

    /// The colour of a property that is a colour, a fill with one, or a stroke with such a fill.
    pub(super) fn color(&self, object: Element<'a>, name: &str) -> Option<Color> {
        let mut value = self.value(object, name)?;
        for inner in ["fill", "color", "value"] {
            if let Value::Object(object) = value {
                value = self.value(object, inner).unwrap_or(value);
            }
        }
        match value {
            Value::Text(text) => color_named(text),
            Value::Object(_) => None,
        }
    }
}

/// `#AARRGGBB`, or a name such as `DarkOrange` or `DARK_ORANGE`.
fn color_named(text: &str) -> Option<Color> {
    if text.ends_with("Null}") {
        return Some(Color::TRANSPARENT);
    }
    if let Some(Color([alpha, red, green, blue])) =
        Color::from_hex(text).filter(|_| text.len() == 9)
    {
        return Some(Color([red, green, blue, alpha]));
    }
    let color: svgtypes::Color = text.replace('_', "").parse().ok()?;
    Some(Color([color.red, color.green, color.blue, color.alpha]))
}
