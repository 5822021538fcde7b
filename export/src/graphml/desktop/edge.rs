//! The path, paint and labels of an edge.

use harelkit_diagram::{Font, Track};
use harelkit_import::graphml_saving::{PROPERTY, parts};
use harelkit_import::xml::Element;
use harelkit_model::{Arrow, ArrowKind, Dash, LabelPlace, Route, RouteShape, Tip};
use kurbo::{Point, Rect, Vec2};

use super::{label, paint};
use crate::graphml::change::{Change, Job};
use crate::graphml::lines::Lines;
use crate::graphml::splice::{XmlEdits, spell};

pub(in crate::graphml) fn write_edge<'a>(
    job: &Job<'_>,
    change: &Change<'a, Arrow>,
    splices: &mut XmlEdits<'a>,
) {
    let Some(realizer) = parts::realizer(change.element) else { return };
    let (track, route) = (job.new_lines.track(change.new), job.new_lines.route(change.new));
    let is_ours = splices.graph_elements.property(change.element, PROPERTY).is_some();
    if change.touches(|it| &it.route)
        || is_ours && change.old.is_some_and(|it| job.old_lines.route(it) != route)
    {
        let route = change.as_stored(route);
        write_path(realizer, &route, splices);
        if change.touches(|it| it.route.shape) || route.shape == RouteShape::Arc {
            write_shape(realizer, &route, &track, change.is_reversed, splices);
        }
    }
    write_paint(change, realizer, splices);
    write_labels(job, change, realizer, &track, splices);
}

fn write_path<'a>(realizer: Element<'a>, route: &Route, splices: &mut XmlEdits<'a>) {
    let (source, target) = (route.source_offset, route.target_offset);
    let ends = [("sx", source.x), ("sy", source.y), ("tx", target.x), ("ty", target.y)];
    let coordinates = |it: &Point| [("x", it.x), ("y", it.y)];
    let point = |it| format!("<y:Point{}/>", spell(&coordinates(it)));
    let Some(path) = realizer.child("Path") else {
        let points: String = route.bends.iter().map(point).collect();
        return splices.put_into(
            realizer,
            None,
            &format!("<y:Path{}>{points}</y:Path>", spell(&ends)),
        );
    };
    splices.set_numbers(path, &ends);
    let (mut points, last) = (path.children_named("Point"), path.children().last());
    for bend in &route.bends {
        match points.next() {
            Some(old) => splices.set_numbers(old, &coordinates(bend)),
            None => splices.put_into(path, last, &point(bend)),
        }
    }
    points.for_each(|it| splices.remove(it));
}

fn write_shape<'a>(
    realizer: Element<'a>,
    route: &Route,
    track: &Track,
    is_reversed: bool,
    splices: &mut XmlEdits<'a>,
) {
    let (name, detail) = match route.shape {
        RouteShape::Spline => ("SplineEdge", None),
        RouteShape::Quadratic => ("QuadCurveEdge", None),
        RouteShape::Cubic => ("BezierEdge", None),
        RouteShape::Arc => {
            let chord = (track.end() - track.start()) * if is_reversed { -1.0 } else { 1.0 };
            let length = chord.length().max(1.0);
            let height = route
                .bends
                .first()
                .map_or(0.0, |&apex| (apex - track.start()).cross(chord) / length);
            let numbers = spell(&[("height", height), ("ratio", 4.0 * height / length)]);
            ("ArcEdge", Some(format!("<y:Arc{numbers} type=\"fixedRatio\"/>")))
        }
        shape => (
            "PolyLineEdge",
            Some(format!("<y:BendStyle smoothed=\"{}\"/>", shape == RouteShape::Smooth)),
        ),
    };
    if realizer.name() != name {
        splices.rename(realizer, name);
        splices.unset(realizer, "configuration");
        splices.unset(realizer, "straightness");
    }
    match (realizer.children().find(|it| matches!(it.name(), "Arc" | "BendStyle")), detail) {
        (Some(old), Some(detail)) => splices.replace(old, &detail),
        (Some(old), None) => splices.remove(old),
        (None, Some(detail)) => splices.append(realizer, &detail),
        (None, None) => {}
    }
}

fn tip_name(tip: Tip) -> &'static str {
    match tip {
        Tip::None => "none",
        Tip::Filled => "standard",
        Tip::Hollow => "white_delta",
        Tip::Open => "plain",
        Tip::Diamond => "diamond",
        Tip::Circle => "circle",
    }
}

/// The tips at the stored source and target. A lone arrowhead at the source is what reverses an
/// edge, so a reversed one keeps it and no other gets it.
fn stored_tips(arrow: &Arrow, is_reversed: bool) -> [Tip; 2] {
    let is_head = |tip: &Tip| matches!(tip, Tip::Filled | Tip::Hollow | Tip::Open);
    let usual = if arrow.kind == ArrowKind::Link { Tip::None } else { Tip::Filled };
    match [arrow.style.source_tip.unwrap_or(Tip::None), arrow.style.target_tip.unwrap_or(usual)] {
        [_, target] if is_reversed => {
            [Some(target).filter(is_head).unwrap_or(Tip::Filled), Tip::None]
        }
        [source, Tip::None] if is_head(&source) => [source, Tip::Filled],
        tips => tips,
    }
}

fn write_paint<'a>(change: &Change<'a, Arrow>, realizer: Element<'a>, splices: &mut XmlEdits<'a>) {
    let line = |arrow: &Arrow| {
        let mut line = arrow.style.line;
        line.dash = line.dash.or((arrow.kind == ArrowKind::Link).then_some(Dash::Dashed));
        line
    };
    if let Some(style) = realizer.child("LineStyle").filter(|_| change.touches(line)) {
        paint::set_line(style, line(change.new), splices);
    }
    let Some(arrows) = realizer.child("Arrows") else { return };
    for (side, name) in ["source", "target"].into_iter().enumerate() {
        let tip = |arrow: &Arrow| stored_tips(arrow, change.is_reversed)[side];
        if change.touches(tip) {
            splices.set(arrows, name, tip_name(tip(change.new)));
        }
    }
}

fn box_at(track: &Track, arrow: &Arrow, text: &str, place: LabelPlace) -> Rect {
    Rect::from_center_size(track.center_of(place), label::size(text, Font::of(&arrow.style.text)))
}

/// The box of an arrow's label, if it has a place.
pub(in crate::graphml) fn label_box(lines: &Lines<'_>, arrow: &Arrow) -> Option<Rect> {
    let place = lines
        .label_place(arrow)
        .filter(|_| arrow.label_place.is_some() || !arrow.label.is_empty())?;
    Some(box_at(&lines.track(arrow), arrow, &arrow.label, place))
}

fn texts<'a>(lines: &Lines<'_>, arrow: &'a Arrow) -> Vec<(&'a str, Option<LabelPlace>)> {
    let captions = arrow.captions.iter().map(|it| (it.text.as_str(), Some(it.place)));
    [(arrow.label.as_str(), lines.label_place(arrow))]
        .into_iter()
        .chain(captions)
        .filter(|it| !it.0.is_empty())
        .collect()
}

fn write_labels<'a>(
    job: &Job<'_>,
    change: &Change<'a, Arrow>,
    realizer: Element<'a>,
    track: &Track,
    splices: &mut XmlEdits<'a>,
) {
    let (new, old_track) = (change.new, change.old.map(|it| job.old_lines.track(it)));
    let start = |track: &Track| -> Vec2 {
        if change.is_reversed { track.end() } else { track.start() }.to_vec2()
    };
    let mut present = parts::labels(realizer)
        .zip(change.old.map(|it| texts(&job.old_lines, it)).unwrap_or_default());
    for (text, place) in texts(&job.new_lines, new) {
        let markup = || {
            let model = if place.is_some() {
                label::FREE
            } else {
                "modelName=\"centered\" modelPosition=\"center\""
            };
            let bounds = place.map(|it| box_at(track, new, text, it) - start(track));
            let mut style = new.style.text;
            // A label in the middle of its line would be struck through.
            style.background =
                style.background.or(place.is_none().then_some(harelkit_model::Color([255; 4])));
            label::markup("EdgeLabel", text, (&style, Font::of(&style)), model, bounds)
        };
        let Some((element, (old_text, old_place))) = present.next() else {
            label::add(realizer, &markup(), splices);
            continue;
        };
        if old_place.is_some() != place.is_some() {
            splices.replace(element, &markup());
            continue;
        }
        if old_text != text {
            label::retype(element, text, splices);
        }
        if let Some(old) = change.old {
            paint::restyle_text(element, &old.style.text, &new.style.text, splices);
        }
        if let (Some(old_place), Some(place), Some(old_track)) = (old_place, place, &old_track) {
            let by = (track.center_of(place) - start(track))
                - (old_track.center_of(old_place) - start(old_track));
            label::shift(element, ["x", "y"], by, splices);
            if old_place != place {
                set_free(element, splices);
            }
        }
    }
    present.for_each(|it| splices.remove(it.0));
}

/// yEd places a label by its model, and only the free one goes by the box.
fn set_free(label: Element<'_>, splices: &mut XmlEdits<'_>) {
    splices.set(label, "modelName", "free");
    splices.set(label, "modelPosition", "anywhere");
    for model in label.children().filter(|it| matches!(it.name(), "LabelModel" | "ModelParameter"))
    {
        splices.splice(model.span(), "");
    }
}
