//! The SVG as the renderers of PNG and PDF take it, with its fonts chosen.

use harelkit_diagram::{FONT_BOLD, FONT_FAMILY, FONT_REGULAR, Mark, Scene};
use harelkit_model::Diagnostic;
use resvg::usvg;
use resvg::usvg::fontdb::{FaceInfo, Style, Weight};
use ttf_parser::Face;

use super::svg::Svg;

pub(super) fn tree(scene: &Scene) -> Result<usvg::Tree, Diagnostic> {
    usvg::Tree::from_str(&Svg(scene).to_string(), &options(scene)).map_err(failure)
}

pub(super) fn failure(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error("picture", format!("the picture could not be drawn: {cause}"))
}

/// The system's fonts are slow to list, so they are asked only for what the bundled one may lack.
fn options(scene: &Scene) -> usvg::Options<'static> {
    let mut options = usvg::Options { font_family: FONT_FAMILY.into(), ..Default::default() };
    let fonts = options.fontdb_mut();
    fonts.load_font_data(FONT_REGULAR.to_vec());
    fonts.load_font_data(FONT_BOLD.to_vec());
    let is_special =
        |mark: &Mark| matches!(mark, Mark::Text(it) if it.font.monospace || !it.text.is_ascii());
    if scene.items().flat_map(|item| &item.marks).any(is_special) {
        fonts.load_system_fonts();
    }
    // The renderer's last resort is the serif family.
    fonts.set_serif_family(FONT_FAMILY);
    options.font_resolver.select_fallback = Box::new(|letter, tried, fonts| {
        let weight = fonts.face(*tried.first()?)?.weight;
        let mut faces: Vec<_> = fonts.faces().filter(|face| !tried.contains(&face.id)).collect();
        faces.sort_by_key(|face| (unlikeness(face, weight), &face.post_script_name));
        let has_letter = |bytes: &[u8], index| {
            Face::parse(bytes, index).is_ok_and(|face| face.glyph_index(letter).is_some())
        };
        faces.iter().map(|it| it.id).find(|&id| fonts.with_face_data(id, has_letter) == Some(true))
    });
    options
}

/// A whole line may be set in the font that has its one rare letter, so that font should look
/// like the bundled one. Lower is nearer.
fn unlikeness(face: &FaceInfo, weight: Weight) -> impl Ord {
    let is_sans = face.post_script_name.contains("Sans") && !face.monospaced;
    (face.style != Style::Normal, !is_sans, face.weight.0.abs_diff(weight.0))
}
