//! Paints a scene's shapes with egui.

use egui::emath::TSTransform;
use egui::epaint::{PathShape, TextShape};
use egui::{FontId, Painter, Pos2, Rect, Shape, Stroke, TextFormat, Vec2, vec2};
use harelkit_diagram::{Figure, Font, Item, Layer, Mark, NodeGeometry, Scene, TextRun};
use harelkit_model::{Align, Arrow, ArrowKind, Color, Element};
use kurbo::{BezPath, CubicBez, ParamCurve, PathEl, PathSeg};

use super::overview;
use crate::editor::widgets::label_colors::{self, Tints};
use crate::editor::widgets::theme::{self, Theme, color};
use crate::editor::workspace::{Camera, OpenDocument};

/// On the screen: how far the straight pieces may stray from a curve.
const FLATNESS: f64 = 0.2;
const MAX_PIECES: u32 = 1000;
/// Text smaller than this on the screen is painted as a bar, and under a third of it not at all.
const SMALLEST_TEXT: f32 = 4.0;
/// Below this zoom, the parts of a label are not worth colouring.
const MIN_TINTED_ZOOM: f64 = 0.5;
/// A name that is well below this size on the screen is enlarged, and the body left out.
const READABLE_TEXT: f64 = 9.0;
/// A figure that is smaller on the screen is not painted.
const SMALLEST_FIGURE: f32 = 1.5;
/// Larger text is scaled up from this size, since its glyphs would not fit the font atlas.
const LARGEST_TEXT: f32 = 160.0;
/// Lines keep this width however far the view is zoomed out.
const THINNEST_LINE: f32 = 0.6;
const MAX_DASHES: f32 = 4000.0;
/// With more items in view than this, only their silhouettes are painted.
const MAX_IN_FULL: usize = 2500;

pub(super) fn drawing(painter: &Painter, scene: &Scene, open: &OpenDocument) {
    let camera = &open.camera;
    painter.rect_filled(camera.viewport(), 0, color(scene.theme().canvas));
    grid(painter, scene, camera);
    let visible: Vec<&Item> = scene.items_in(camera.visible()).take(MAX_IN_FULL + 1).collect();
    if visible.len() > MAX_IN_FULL {
        painter.add(overview::mesh(scene, camera));
    } else {
        items(painter, visible.into_iter(), open);
    }
    let mut shapes = Vec::new();
    for mark in scene.titles() {
        match mark {
            Mark::Figure(it) => figure(&mut shapes, it, camera),
            Mark::Text(run) => shapes.extend(text(painter, run, &Tints::new(), camera)),
        }
    }
    painter.extend(shapes);
}

/// Paints only as many as a frame has time for.
pub(super) fn items<'a>(
    painter: &Painter,
    items: impl Iterator<Item = &'a Item>,
    open: &OpenDocument,
) {
    let (mut shapes, camera, scene) = (Vec::new(), &open.camera, open.scene());
    let theme = Theme::for_mode(open.palette.is_dark);
    let is_bar = |mark: &Mark| matches!(mark, Mark::Text(run) if size_on_screen(run, camera) < SMALLEST_TEXT);
    for item in items.take(MAX_IN_FULL) {
        // A bar needs no plate behind it.
        let is_bare = item.layer == Layer::Label && item.marks.iter().any(is_bar);
        let mut tints = if is_bare || camera.zoom() < MIN_TINTED_ZOOM {
            Vec::new()
        } else {
            tints_of(item, open, theme)
        }
        .into_iter();
        let name = enlarged_name(item, open, &scene);
        for mark in &item.marks {
            match mark {
                Mark::Figure(_) if is_bare => {}
                Mark::Text(_) if name.is_some() => {}
                Mark::Figure(it) => figure(&mut shapes, it, camera),
                Mark::Text(run) => {
                    shapes.extend(text(painter, run, &tints.next().unwrap_or_default(), camera))
                }
            }
        }
        shapes.extend(
            name.iter().flatten().filter_map(|it| text(painter, it, &Tints::new(), camera)),
        );
    }
    painter.extend(shapes);
}

/// The lines of a state's name, as large as its box allows, if they would be too small to read.
fn enlarged_name(item: &Item, open: &OpenDocument, scene: &Scene) -> Option<Vec<TextRun>> {
    let (zoom, Element::Node(id)) = (open.camera.zoom(), item.element) else { return None };
    let is_small =
        |it: &&NodeGeometry| !it.is_open && it.name.font.size * zoom < READABLE_TEXT - 2.0;
    let NodeGeometry { bounds, name, .. } = scene.node(id).filter(is_small)?;
    let room =
        (bounds.width() * 0.94 / name.bounds.width()).min(bounds.height() / name.bounds.height());
    // In whole points, so that zooming does not set every name anew in each frame.
    let size = (name.font.size * zoom * room).min(READABLE_TEXT).floor();
    let scale = size / zoom / name.font.size;
    if size < 5.0 || scale <= 1.0 || !bounds.contains_rect(name.bounds) {
        return None;
    }
    let enlarged = |mark: &Mark| {
        let Mark::Text(run) = mark else { return None };
        let centre = bounds.center() + (run.bounds.center() - name.bounds.center()) * scale;
        let (font, bounds) = (
            Font { size: size / zoom, ..run.font },
            kurbo::Rect::from_center_size(centre, run.bounds.size() * scale),
        );
        name.bounds.contains(run.bounds.center()).then(|| TextRun { font, bounds, ..run.clone() })
    };
    Some(item.marks.iter().filter_map(enlarged).collect())
}

/// Those of each line of an arrow's label. One that the user has given a colour keeps that.
fn tints_of(item: &Item, open: &OpenDocument, theme: &Theme) -> Vec<Tints> {
    let (Layer::Label, Element::Arrow(id)) = (item.layer, item.element) else { return Vec::new() };
    let is_plain = |it: &&Arrow| {
        it.style.text.color.is_none_or(|Color([red, green, blue, _])| red == green && green == blue)
    };
    let Some(arrow) =
        open.document().arrow(id).filter(|it| it.kind != ArrowKind::Link).filter(is_plain)
    else {
        return Vec::new();
    };
    label_colors::by_line(
        &harelkit_diagram::shown_label(
            arrow,
            open.scene().arrow(id).is_some_and(|it| it.has_narrow_label),
        ),
        &label_colors::tints(&arrow.label, open.document().settings(), theme),
    )
}

/// Dots, whose spacing doubles as the view zooms out.
fn grid(painter: &Painter, scene: &Scene, camera: &Camera) {
    let step = 20.0 * (0.9 / camera.zoom()).log2().ceil().max(0.0).exp2();
    let corner = (camera.visible().origin().to_vec2() / step).floor() * step;
    let (first, spacing) = (camera.project(corner.to_point()), (step * camera.zoom()) as f32);
    let count = camera.viewport().size() / spacing + Vec2::splat(2.0);
    let mut dots = egui::Mesh::default();
    for row in 0..count.y as u16 {
        for column in 0..count.x as u16 {
            let centre = (first + vec2(column.into(), row.into()) * spacing).round();
            let dot = Rect::from_min_size(centre, Vec2::splat(1.4));
            dots.add_colored_rect(dot, color(scene.theme().grid));
        }
    }
    painter.add(dots);
}

/// A path as straight pieces on the screen, and whether it is closed.
pub(super) fn flatten(path: &BezPath, camera: &Camera) -> (Vec<Pos2>, bool) {
    let mut points: Vec<Pos2> = Vec::with_capacity(path.elements().len());
    // egui cannot tell the direction of a piece without length.
    let is_apart = |one: Pos2, other: Pos2| one.distance_sq(other) > 1e-3;
    let mut add = |point| {
        let point = camera.project(point);
        if points.last().is_none_or(|&last| is_apart(last, point)) {
            points.push(point);
        }
    };
    for segment in path.segments() {
        let pieces = pieces_of(segment, FLATNESS / camera.zoom());
        add(segment.start());
        (1..pieces).for_each(|piece| add(segment.eval(f64::from(piece) / f64::from(pieces))));
        add(segment.end());
    }
    let is_closed = path.elements().last() == Some(&PathEl::ClosePath);
    if is_closed && matches!(points[..], [first, .., last] if !is_apart(first, last)) {
        points.pop();
    }
    (points, is_closed)
}

/// Wang's bound on how many equal steps keep within `tolerance` of a curve. kurbo's own flattening
/// finds fewer, but takes longer over the corners of a state than drawing them does.
fn pieces_of(segment: PathSeg, tolerance: f64) -> u32 {
    if matches!(segment, PathSeg::Line(_)) {
        return 1;
    }
    let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
    let bend = ((p2 - p1) - (p1 - p0)).length().max(((p3 - p2) - (p2 - p1)).length());
    ((0.75 * bend / tolerance).sqrt() as u32).min(MAX_PIECES) + 1
}

fn figure(shapes: &mut Vec<Shape>, figure: &Figure, camera: &Camera) {
    let (mut points, closed) = flatten(&figure.path, camera);
    if points.len() < 2 || Rect::from_points(&points).size().max_elem() < SMALLEST_FIGURE {
        return;
    }
    let zoom = camera.zoom() as f32;
    let stroke = figure.stroke.map_or(Stroke::NONE, |it| {
        Stroke::new((it.width as f32 * zoom).max(THINNEST_LINE), color(it.color))
    });
    let fill = figure.fill.filter(|_| closed).map(color).unwrap_or_default();
    let pattern = figure.stroke.map(|it| it.dashes()).unwrap_or_default();
    let pattern: Vec<f32> = pattern.into_iter().map(|length| length as f32 * zoom).collect();
    let period: f32 = pattern.iter().sum();
    let length = || points.windows(2).map(|piece| piece[0].distance(piece[1])).sum::<f32>();
    if period < 2.5 || length() / period > MAX_DASHES {
        return shapes.push(PathShape { points, closed, fill, stroke: stroke.into() }.into());
    }
    if closed {
        shapes.push(Shape::convex_polygon(points.clone(), fill, Stroke::NONE));
        points.push(points[0]);
    }
    let (dashes, gaps): (Vec<f32>, Vec<f32>) = pattern.chunks(2).map(|it| (it[0], it[1])).unzip();
    Shape::dashed_line_many_with_offset(&points, stroke, &dashes, &gaps, 0.0, shapes);
}

pub(super) fn font_id(font: Font, size: f32) -> FontId {
    match font {
        Font { monospace: true, .. } => FontId::monospace(size),
        Font { bold: true, .. } => theme::strong(size),
        _ => FontId::proportional(size),
    }
}

/// The size in which text is set, and how it is then scaled. Few distinct sizes keep the font
/// atlas from filling up, and spare the frames of a zoom from setting all text anew.
fn setting(size: f32, camera: &Camera) -> (f32, f32) {
    let steps = if size < 24.0 { 4.0 } else { 1.0 };
    let scaled_from = |set_size: f32| (set_size, size / set_size);
    match size {
        LARGEST_TEXT.. => scaled_from(LARGEST_TEXT),
        _ if camera.is_zooming => scaled_from(((size.log2() * 2.0).ceil() / 2.0).exp2()),
        _ => ((size * steps).round() / steps, 1.0),
    }
}

fn size_on_screen(run: &TextRun, camera: &Camera) -> f32 {
    (run.font.size * camera.zoom()) as f32
}

fn text(painter: &Painter, run: &TextRun, tints: &Tints, camera: &Camera) -> Option<Shape> {
    let size = size_on_screen(run, camera);
    let (bounds, ink) = (camera.project_rect(run.bounds), color(run.color));
    if size < SMALLEST_TEXT / 3.0 || !bounds.intersects(camera.viewport()) {
        return None;
    }
    if size < SMALLEST_TEXT {
        let stroke = Stroke::new(size / 2.0, ink.gamma_multiply(0.4));
        return Some(Shape::line_segment([bounds.left_center(), bounds.right_center()], stroke));
    }
    let (set_size, scale) = setting(size, camera);
    let font_id = font_id(run.font, set_size);
    let format = TextFormat { font_id, color: ink, italics: run.font.italic, ..Default::default() };
    let galley = painter.layout_job(label_colors::tinted(&run.text, format, tints));
    let spare = bounds.size() - galley.size() * scale;
    let across = match run.align {
        Align::Left => 0.0,
        Align::Center => spare.x / 2.0,
        Align::Right => spare.x,
    };
    let corner = bounds.min + vec2(across, spare.y / 2.0);
    if scale == 1.0 {
        return Some(TextShape::new(corner, galley, ink).into());
    }
    let mut shape = TextShape::new(Pos2::ZERO, galley, ink);
    shape.transform(TSTransform::new(corner.to_vec2(), scale));
    Some(shape.into())
}
