//! The SVG as the renderers of PNG and PDF take it, with its fonts chosen.

use std::collections::BTreeSet;

use harelkit_diagram::{FONT_BOLD, FONT_FAMILY, FONT_REGULAR, Mark, Scene, TextRun};
use harelkit_model::{Diagnostic, FontRequest, World, codes};
use resvg::usvg;
use resvg::usvg::fontdb::{Database, ID, Source};
use ttf_parser::Face;

use super::svg::Svg;

/// How many letters without a font a warning shows.
const MAX_SHOWN: usize = 12;

/// The picture, and a warning if some of its letters are in no font.
pub(super) fn tree(
    scene: &Scene,
    world: Option<&dyn World>,
) -> Result<(usvg::Tree, Option<Diagnostic>), Diagnostic> {
    let mut options = usvg::Options { font_family: FONT_FAMILY.into(), ..Default::default() };
    // The renderer's last resort is the serif family.
    options.fontdb_mut().set_serif_family(FONT_FAMILY);
    let mut missing = BTreeSet::new();
    for is_bold in [false, true] {
        let marks = scene.items().flat_map(|item| &item.marks).chain(scene.titles());
        let runs = marks.filter_map(|it| if let Mark::Text(run) = it { Some(run) } else { None });
        let runs: Vec<&TextRun> = runs.filter(|it| it.font.bold == is_bold).collect();
        missing.extend(load_fonts(options.fontdb_mut(), &runs, is_bold, world));
    }
    options.font_resolver.select_fallback = Box::new(|letter, tried, fonts| {
        let weight = fonts.face(*tried.first()?)?.weight;
        let faces =
            fonts.faces().filter(|it| !tried.contains(&it.id) && has_letter(fonts, it.id, letter));
        faces.min_by_key(|it| (it.monospaced, it.weight.0.abs_diff(weight.0))).map(|it| it.id)
    });
    let tree = usvg::Tree::from_str(&Svg(scene).to_string(), &options).map_err(failure)?;
    let shown: String = missing.iter().take(MAX_SHOWN).collect();
    let message =
        format!("no font was found for letters such as `{shown}`: install one, or export to SVG");
    Ok((tree, (!missing.is_empty()).then(|| Diagnostic::warning(codes::PICTURE, message))))
}

pub(super) fn failure(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(codes::PICTURE, format!("the picture could not be drawn: {cause}"))
}

/// Loads the fonts for texts of one weight, and returns the letters that none has. The world is
/// asked only for what the bundled font lacks, since listing a system's fonts is slow.
fn load_fonts(
    fonts: &mut Database,
    runs: &[&TextRun],
    is_bold: bool,
    world: Option<&dyn World>,
) -> Vec<char> {
    let load = |fonts: &mut Database, bytes: Vec<u8>| {
        fonts.load_font_source(Source::Binary(std::sync::Arc::new(bytes)))
    };
    let mut faces = load(fonts, if is_bold { FONT_BOLD } else { FONT_REGULAR }.to_vec()).to_vec();
    if runs.iter().any(|it| it.font.monospace)
        && let Some(bytes) = world.and_then(|it| it.font(FontRequest::Monospace { is_bold }))
        && let Some(&id) = load(fonts, bytes).first()
        && let Some((family, _)) = fonts.face(id).and_then(|it| it.families.first().cloned())
    {
        fonts.set_monospace_family(family);
    }
    let letters: BTreeSet<char> = runs
        .iter()
        .flat_map(|it| it.text.chars())
        .filter(|it| !it.is_ascii() && !it.is_whitespace() && !it.is_control())
        .collect();
    let mut missing = Vec::new();
    for letter in letters {
        if !faces.iter().any(|&id| has_letter(fonts, id, letter)) {
            match world.and_then(|it| it.font(FontRequest::WithLetter { letter, is_bold })) {
                Some(bytes) => faces.extend(load(fonts, bytes)),
                None => missing.push(letter),
            }
        }
    }
    missing
}

fn has_letter(fonts: &Database, id: ID, letter: char) -> bool {
    let has = |bytes: &[u8], index| {
        Face::parse(bytes, index).is_ok_and(|face| face.glyph_index(letter).is_some())
    };
    fonts.with_face_data(id, has) == Some(true)
}
