//! Pictures of the [`Scene`] that the canvas paints.

mod pdf;
mod png;
mod svg;
mod vector;

use harelkit_diagram::{Scene, Theme};
use harelkit_model::Color;
use kurbo::Rect;

use crate::Request;
pub(crate) use pdf::TARGET as PDF;
pub(crate) use png::TARGET as PNG;
pub(crate) use svg::TARGET as SVG;

const MARGIN: f64 = 16.0;

/// The light theme on white, which sits well on a page.
fn scene(request: &Request<'_>) -> Scene {
    Scene::new(request.document, &Theme { canvas: Color::rgb(255, 255, 255), ..Theme::LIGHT })
}

/// The part of the plane that a picture shows.
fn page(scene: &Scene) -> Rect {
    scene.bounds().unwrap_or_default().inset(MARGIN).expand()
}

#[cfg(test)]
mod tests {
    use harelkit_model::{Document, Node, NodeId, NodeKind, Settings};
    use quick_xml::events::Event;
    use resvg::tiny_skia::Pixmap;

    use super::*;
    use crate::{Output, Target};

    fn export(target: &Target, name: &str, width: f64) -> Output {
        let node = Node::new(NodeId::new("a"), NodeKind::State, name);
        let node = Node { bounds: Rect::new(-50.0, 0.0, width - 50.0, 40.0), ..node };
        let document = Document::assemble(Settings::default(), [node], []).unwrap();
        target.export(&Request::new(&document, "a.harel")).unwrap()
    }

    fn pixmap(output: &Output) -> Pixmap {
        Pixmap::decode_png(&output.files[0].bytes).unwrap()
    }

    #[test]
    fn markup_in_a_name_stays_text() {
        let output = export(&SVG, "<b>\u{1}a & b</b>", 200.0);
        let text = std::str::from_utf8(&output.files[0].bytes).unwrap();
        assert!(text.contains(">&lt;b&gt;a &amp; b&lt;/b&gt;</text>"), "{text}");
        let mut reader = quick_xml::Reader::from_str(text);
        while reader.read_event().unwrap() != Event::Eof {}
    }

    #[test]
    fn a_png_shows_text_without_the_systems_fonts() {
        let has_ink =
            |name| pixmap(&export(&PNG, name, 100.0)).pixels().iter().any(|it| it.red() < 60);
        assert!(has_ink("Idle") && !has_ink(""));
    }

    #[test]
    fn a_pdf_embeds_its_font_and_is_the_same_each_time() {
        let bytes = export(&PDF, "Idle", 100.0).files.remove(0).bytes;
        assert!(
            bytes.starts_with(b"%PDF")
                && String::from_utf8_lossy(&bytes).contains("LiberationSans")
        );
        assert_eq!(bytes, export(&PDF, "Idle", 100.0).files[0].bytes);
    }

    #[test]
    fn a_vast_drawing_is_shrunk_with_a_warning() {
        let output = export(&PNG, "Wide", 1e6);
        assert!(pixmap(&output).width() <= 16_385);
        assert_eq!(output.diagnostics[0].code, "limit");
    }
}
