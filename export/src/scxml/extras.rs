//! Carries what other tools have put into an element over to the one that replaces it.

use std::collections::BTreeSet;

use harelkit_import::xml::Tree;

/// `new` with the prefixed attributes and children of `old`, and its redundant `type`.
pub(super) fn carry_over(old: &str, new: &str) -> Option<String> {
    let (old, new) = (&with_namespaces(old), &with_namespaces(new));
    let (old_tree, new_tree) = (Tree::parse(old).ok()?, Tree::parse(new).ok()?);
    let (from, to) = (old_tree.root().children().next()?, new_tree.root().children().next()?);
    let is_foreign = |name: &str| name.contains(':') && !name.starts_with("harel:");
    let is_kept = |name: &str, value: &str| {
        is_foreign(name) || (name, value) == ("type", "external") && to.attribute("type").is_none()
    };
    let attributes = from.attributes().filter(|it| is_kept(it.0, it.1.value));
    let attributes: String = attributes
        .map(|(name, value)| format!(" {name}={}", &old[value.span.start - 1..=value.span.end]))
        .collect();
    let children = from.children().filter(|it| is_foreign(it.written_name())).map(|it| it.span());
    let children: String =
        children.map(|it| &old[old[..it.start].trim_end().len()..it.end]).collect();
    let (start, new) = (to.span().start, new.strip_suffix("</all>")?);
    let after_name = start + 1 + to.written_name().len();
    let rest = match to.content_span() {
        _ if children.is_empty() => new[after_name..].to_owned(),
        Some(inside) => [&new[after_name..inside.start], &children, &new[inside.start..]].concat(),
        None => format!(
            "{}>{children}\n</{}>",
            new[after_name..].strip_suffix("/>")?,
            to.written_name()
        ),
    };
    (from.name() == to.name()).then(|| [&new[start..after_name], &attributes, &rest].concat())
}

/// An element inside one that declares the prefixes of its children, so that it can be parsed alone.
fn with_namespaces(element: &str) -> String {
    let names = element.split('<').filter_map(|it| it.split_once(':')).map(|it| it.0);
    let prefixes: BTreeSet<&str> =
        names.filter(|it| !it.is_empty() && it.chars().all(char::is_alphanumeric)).collect();
    let declarations: String = prefixes.iter().map(|it| format!(" xmlns:{it}='{it}'")).collect();
    format!("<all{declarations}>{element}</all>")
}
