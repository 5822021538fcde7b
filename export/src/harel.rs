//! Harelkit's own file, whose grammar lives with the model. A file that someone has written or
//! changed by hand keeps its comments and its form.

use harelkit_model::native;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, TableLike, Value};

use crate::saving::{Saved, Syntax};
use crate::{Category, Output, Request, Target};

pub(crate) const TARGET: Target = Target {
    name: "harel",
    title: "Harelkit",
    category: Category::Diagram,
    extension: "harel",
    features: &[],
    write: |request| SYNTAX.export(request),
};

const SYNTAX: Syntax = Syntax {
    patch,
    own_mark: Some("format = "),
    ..Syntax::new("harel", "harel", |it| {
        Ok(Output::single(it, "harel", native::write(it.document)))
    })
};

/// Makes in the file the changes that lie between Harelkit's own texts for it before and after.
fn patch(_: &Syntax, text: &str, request: &Request<'_>) -> Result<Saved, String> {
    let cause = || "the edits cannot be made in place".to_owned();
    let parse = |text: &str| text.parse::<DocumentMut>().map_err(|_| cause());
    let before = parse(&native::write(&request.document.source().ok_or_else(cause)?.as_read))?;
    let (mut file, after) = (parse(text)?, parse(&native::write(request.document))?);
    merge(file.as_table_mut(), before.as_table(), after.as_table());
    let patched = file.to_string();
    let holds = native::read(&patched).is_ok_and(|it| it.0 == *request.document);
    holds.then(|| (patched, Vec::new())).ok_or_else(cause)
}

fn merge(file: &mut dyn TableLike, before: &dyn TableLike, after: &dyn TableLike) {
    before.iter().filter(|it| !after.contains_key(it.0)).for_each(|it| drop(file.remove(it.0)));
    for (key, new) in after.iter() {
        let old = before.get(key);
        match (file.get_mut(key), old, new) {
            (Some(own), Some(Item::ArrayOfTables(old)), Item::ArrayOfTables(new))
                if matches!(key, "node" | "arrow") =>
            {
                merge_list(own, old, new)
            }
            (Some(own), _, Item::Table(new)) if own.is_table_like() => {
                let none = Table::new();
                let old = old.and_then(Item::as_table).unwrap_or(&none);
                own.as_table_like_mut().into_iter().for_each(|own| merge(own, old, new));
            }
            (_, Some(old), _) if spelled(old) == spelled(new) => {}
            (Some(Item::Value(own)), _, Item::Value(new)) => {
                let comments = own.decor().clone();
                let has_apostrophes = own.clone().decorated("", "").to_string().starts_with('\'');
                let literal = new
                    .as_str()
                    .filter(|_| has_apostrophes)
                    .and_then(|it| format!("'{it}'").parse().ok());
                *own = literal
                    .filter(|it: &Value| it.as_str() == new.as_str())
                    .unwrap_or_else(|| new.clone());
                *own.decor_mut() = comments;
            }
            _ => {
                // A new table of the file goes last, and any other after the one before it.
                let position = (key == "layout").then_some(isize::MAX);
                file.insert(key, positioned(new.clone(), position));
            }
        }
    }
}

/// With its tables' tables.
fn spelled(item: &Item) -> String {
    item.clone().into_value().map(|it| it.to_string()).unwrap_or_default()
}

fn positioned(mut item: Item, position: Option<isize>) -> Item {
    let tables: Vec<&mut Table> = match &mut item {
        Item::Table(table) => vec![table],
        Item::ArrayOfTables(tables) => tables.iter_mut().collect(),
        Item::None | Item::Value(_) => Vec::new(),
    };
    for table in tables {
        table.set_position(position);
        table.iter_mut().for_each(|it| *it.1 = positioned(std::mem::take(it.1), position));
    }
    item
}

/// The nodes or the arrows, which go by their ids. The file may have them as tables or as one list.
fn merge_list(file: &mut Item, before: &ArrayOfTables, after: &ArrayOfTables) {
    let id =
        |it: &dyn TableLike| it.get("id").and_then(Item::as_str).unwrap_or_default().to_owned();
    let before: std::collections::HashMap<String, &Table> =
        before.iter().map(|it| (id(it), it)).collect();
    let own: Vec<Item> = match &*file {
        Item::ArrayOfTables(tables) => tables.iter().cloned().map(Item::Table).collect(),
        Item::Value(Value::Array(list)) => list.iter().cloned().map(Item::Value).collect(),
        _ => Vec::new(),
    };
    let mut own: std::collections::HashMap<String, Item> =
        own.into_iter().filter_map(|it| Some((id(it.as_table_like()?), it))).collect();
    let merged = after.iter().map(|new| match (own.remove(&id(new)), before.get(&id(new))) {
        (Some(mut own), Some(old)) => {
            own.as_table_like_mut().into_iter().for_each(|own| merge(own, *old, new));
            own
        }
        _ => positioned(Item::Table(new.clone()), None),
    });
    if let Some(list) = file.as_array_mut() {
        let indentation = list.get(0).and_then(|it| it.decor().prefix()?.as_str()).unwrap_or(" ");
        let indentation = indentation.rfind('\n').map_or(" ", |it| &indentation[it..]).to_owned();
        list.clear();
        for entry in merged {
            let is_new = entry.is_table();
            let value = entry.into_value().into_iter();
            value.for_each(|it| {
                list.push_formatted(if is_new { it.decorated(&indentation, "") } else { it })
            });
        }
        return;
    }
    // The tables that stay take each other's places, in their new order.
    let mut tables: Vec<Table> = merged.filter_map(|it| it.into_table().ok()).collect();
    let mut positions: Vec<isize> = tables.iter().filter_map(Table::position).collect();
    positions.sort_unstable();
    tables
        .iter_mut()
        .filter(|it| it.position().is_some())
        .zip(positions)
        .for_each(|(table, position)| table.set_position(Some(position)));
    *file = Item::ArrayOfTables(tables.into_iter().collect());
}
