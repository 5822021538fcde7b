//! No crate knows what docs/architecture.md says it must not.

use std::path::Path;

use crate::samples::files;

const OUTSIDE: &[&str] = &["std::fs", "std::net", "std::process", "std::env", "egui"];

#[test]
fn each_crate_keeps_to_its_job() {
    let unknown: [(&str, &[&str]); 4] = [
        ("model", &["harelkit_", "quick_xml"]),
        ("diagram", &["harelkit_import", "harelkit_export", "Chart", "Simulator"]),
        ("import", &["harelkit_export"]),
        ("export", &[]),
    ];
    for (folder, words) in unknown {
        let paths = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join("src"));
        for path in paths.iter().filter(|it| it.extension().is_some_and(|it| it == "rs")) {
            let text = std::fs::read_to_string(path).unwrap();
            let code: String = text.lines().filter(|it| !it.trim().starts_with("//")).collect();
            let known = words.iter().chain(OUTSIDE).find(|it| code.contains(**it));
            assert_eq!(known, None, "{}", path.display());
        }
    }
}
