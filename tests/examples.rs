//! The examples are what a new user sees first, so they have to stay right and tidy.

use harelkit_diagram::{Scene, Theme, natural_size};
use harelkit_model::matrix::CellStatus;
use harelkit_model::{Chart, Document, Matrix, native};

const NAMES: [&str; 6] = [
    "music-player",
    "password-meter",
    "loading-spinner",
    "charger",
    "reconnecting-client",
    "web-routing",
];

pub(crate) fn example(name: &str) -> Document {
    let path = format!("{}/assets/examples/{name}.harel", env!("CARGO_MANIFEST_DIR"));
    native::read(&std::fs::read_to_string(path).unwrap()).unwrap().0
}

#[test]
fn only_the_music_player_of_the_small_ones_has_a_forgotten_cell() {
    let undefined =
        |name| Matrix::new(&Chart::new(&example(name), None)).cell_count(CellStatus::Undefined);
    assert_eq!(NAMES.map(undefined)[..5], [1, 0, 0, 0, 0]);
}

#[test]
fn text_fits_its_states_and_labels_are_clear() {
    for name in NAMES {
        let document = example(name);
        let scene = Scene::new(&document, &Theme::LIGHT);
        let mut taken = Vec::new();
        for (id, node) in scene.nodes().filter(|(_, node)| !node.is_open) {
            let spare = node.bounds.size() - natural_size(&document[id]);
            assert!(spare.min_side() >= -2.0, "{name}: {id} is too small by {spare}");
            taken.push(node.bounds);
        }
        for (id, arrow) in scene.arrows().filter(|(id, _)| !document[*id].label.is_empty()) {
            let label = arrow.label.bounds;
            assert!(taken.iter().all(|it| !it.overlaps(label)), "{name}: {id} is covered");
            taken.push(label);
        }
    }
}
