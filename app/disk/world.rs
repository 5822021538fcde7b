//! The files and fonts that importers and exporters may ask for.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, io};

use fontdb::{Database, FaceInfo, Family, Query, Style, Weight};
use harelkit_model::{FontRequest, World};

/// Listing them is slow, and most pictures need none.
static SYSTEM_FONTS: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

/// The disk and the system's fonts, as seen from one document.
pub(crate) struct DiskWorld<'a> {
    document: &'a Path,
    /// The folder that an export goes to.
    output: Option<&'a Path>,
}

impl<'a> DiskWorld<'a> {
    pub(crate) fn around(document: &'a Path) -> Self {
        Self { document, output: None }
    }

    pub(crate) fn writing_to(self, folder: &'a Path) -> Self {
        Self { output: Some(folder), ..self }
    }
}

impl World for DiskWorld<'_> {
    /// A pipe or a device is refused, since reading it might never end.
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let path = self.document.with_file_name("").join(path);
        if !fs::metadata(&path)?.is_file() {
            return Err(io::Error::other("it is no ordinary file"));
        }
        super::read_within_limit(&path)?.ok_or_else(|| io::Error::other(super::too_large()))
    }

    /// In the order of their names. One that cannot be read is left out.
    fn output_files(&self, ending: &str) -> Vec<(String, Vec<u8>)> {
        let listing = self.output.and_then(|it| fs::read_dir(Path::new(".").join(it)).ok());
        let mut paths: Vec<PathBuf> =
            listing.into_iter().flatten().flatten().map(|it| it.path()).collect();
        paths.retain(|it| super::file_name(it).ends_with(ending) && it.is_file());
        paths.sort();
        paths.iter().filter_map(|it| Some((super::file_name(it), super::read(it).ok()?))).collect()
    }

    fn font(&self, request: FontRequest) -> Option<Vec<u8>> {
        let weight = |is_bold| if is_bold { Weight::BOLD } else { Weight::NORMAL };
        let id = match request {
            FontRequest::Monospace { is_bold } => {
                let families = [
                    Family::Name("Liberation Mono"),
                    Family::Name("DejaVu Sans Mono"),
                    Family::Monospace,
                ];
                SYSTEM_FONTS.query(&Query {
                    families: &families,
                    weight: weight(is_bold),
                    ..Query::default()
                })?
            }
            FontRequest::WithLetter { letter, is_bold } => {
                let mut faces: Vec<_> = SYSTEM_FONTS.faces().collect();
                faces.sort_by_key(|face| {
                    (unlikeness(face, weight(is_bold)), &face.post_script_name)
                });
                faces.into_iter().find(|it| has_letter(it, letter))?.id
            }
            _ => return None,
        };
        SYSTEM_FONTS.with_face_data(id, |bytes, _| bytes.to_vec())
    }
}

fn has_letter(face: &FaceInfo, letter: char) -> bool {
    let has = |bytes: &[u8], index| {
        ttf_parser::Face::parse(bytes, index).is_ok_and(|it| it.glyph_index(letter).is_some())
    };
    SYSTEM_FONTS.with_face_data(face.id, has) == Some(true)
}

/// A whole line may be set in the font that has its one rare letter, so that font should look like
/// the bundled one. Lower is nearer.
fn unlikeness(face: &FaceInfo, weight: Weight) -> impl Ord {
    let is_sans = face.post_script_name.contains("Sans") && !face.monospaced;
    (face.style != Style::Normal, !is_sans, face.weight.0.abs_diff(weight.0))
}
