//! Crates and the editor's layers import only what docs/architecture.md allows.

use std::collections::BTreeSet;

use crate::source::modules;

const OUTSIDE: &[&str] = &["std::fs", "std::net", "std::process", "std::env", "egui", "fontdb"];

/// From the top down.
const LAYERS: [&str; 4] = ["shell", "views", "widgets", "workspace"];

#[test]
fn each_crate_keeps_to_its_job() {
    let meaning = ["harelkit_model::Chart", "harelkit_model::chart", "harelkit_model::Simulator"];
    for (folder, unknown) in [
        ("model", &["quick_xml"][..]),
        ("diagram", &meaning),
        ("import", &["harelkit_export"]),
        ("export", &[]),
    ] {
        for module in modules(&format!("{folder}/src")) {
            for path in module.uses.iter().map(|it| it.join("::") + "::") {
                let is_banned =
                    unknown.iter().chain(OUTSIDE).any(|it| path.starts_with(&format!("{it}::")));
                assert!(!is_banned, "in {folder}, {:?} uses {path}", module.path);
            }
        }
    }
}

/// Each module of the editor with each path in the editor that it uses, both from the layer on.
fn editor_imports() -> Vec<(Vec<String>, Vec<String>)> {
    let mut found = Vec::new();
    for module in
        modules("app").into_iter().filter(|it| it.path.len() > 1 && it.path[0] == "editor")
    {
        let inside = module.uses.iter().filter(|it| it.len() > 2 && it[..2] == ["crate", "editor"]);
        found.extend(inside.map(|path| (module.path[1..].to_vec(), path[2..].to_vec())));
    }
    assert!(found.len() > 300, "only {} imports are found", found.len());
    found
}

#[test]
fn a_layer_of_the_editor_uses_only_those_below_it() {
    let level = |path: &[String]| LAYERS.iter().position(|it| *it == path[0]);
    for (module, used) in editor_imports() {
        let levels = level(&module).zip(level(&used));
        assert!(levels.is_some_and(|(own, other)| own <= other), "{module:?} uses {used:?}");
    }
}

#[test]
fn no_view_uses_another() {
    for (module, used) in editor_imports() {
        if module.len() > 1 && module[0] == "views" && used[0] == "views" {
            assert_eq!(module.get(1), used.get(1), "{module:?} uses {used:?}");
        }
    }
}

#[test]
fn no_folders_of_the_editor_use_each_other_in_a_circle() {
    let folders: Vec<_> =
        modules("app/editor").into_iter().filter(|it| it.is_folder).map(|it| it.path).collect();
    let between_siblings = |(module, used): (Vec<String>, Vec<String>)| {
        let depth = module.iter().zip(&used).position(|(one, other)| one != other)?;
        let [from, to] = [&module, &used].map(|it| it[..=depth].to_vec());
        (folders.contains(&from) && folders.contains(&to)).then_some((from, to))
    };
    let mut edges: BTreeSet<_> =
        editor_imports().into_iter().filter_map(between_siblings).collect();
    // An edge into a folder that uses no other is on no circle.
    while let Some(end) = edges.iter().find(|edge| edges.iter().all(|it| it.0 != edge.1)).cloned() {
        edges.remove(&end);
    }
    assert!(edges.is_empty(), "{edges:?}");
}
