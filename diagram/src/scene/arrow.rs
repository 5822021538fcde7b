//! Draws the line and tips of an arrow.

use harelkit_model::{Arrow, ArrowKind, Color, Dash, Tip};
use kurbo::{BezPath, ParamCurve, ParamCurveArclen, PathSeg, Point, Vec2};

use super::mark::line_width;
use super::node::disc;
use super::{Mark, Stroke};
use crate::outline::{polygon, polyline};
use crate::route::unit;
use crate::{Theme, Track};

pub(super) const LINE_WIDTH: f64 = 1.25;

/// The line, and then its tips.
pub(super) fn draw(arrow: &Arrow, track: &Track, backdrop: Color, theme: &Theme) -> Vec<Mark> {
    let (style, is_link) = (&arrow.style, arrow.kind == ArrowKind::Link);
    let stroke = Stroke {
        color: theme.ink(style.line.color.filter(|it| it.0[3] > 0), theme.arrow, backdrop),
        width: line_width(style.line.width, LINE_WIDTH).max(0.5),
        dash: style.line.dash.unwrap_or(if is_link { Dash::Dashed } else { Dash::Solid }),
    };
    let tips = [
        style.source_tip.unwrap_or(Tip::None),
        style.target_tip.unwrap_or(if is_link { Tip::None } else { Tip::Filled }),
    ];
    let length = (8.0 + 1.5 * stroke.width).min(track.length() * 0.8);
    let share = length / track.length().max(1.0);
    let ends = [(track.start(), share), (track.end(), 1.0 - share)];
    // The line stops inside a tip, whose point it would blunt.
    let cuts =
        tips.map(|tip| if matches!(tip, Tip::None | Tip::Open) { 0.0 } else { length * 0.6 });
    let mut marks = vec![Mark::figure(shortened(track.path(), cuts), None, Some(stroke))];
    for (kind, (point, base)) in tips.into_iter().zip(ends) {
        marks.extend(tip(kind, point, unit(track.at(base).0 - point) * length, stroke, backdrop));
    }
    marks
}

/// `back` leads from the point of the tip to its base.
pub(super) fn tip(
    kind: Tip,
    point: Point,
    back: Vec2,
    line: Stroke,
    backdrop: Color,
) -> Option<Mark> {
    let stroke = Some(Stroke::solid(line.color, line.width));
    let aside = back.turn_90() * 0.4;
    let wedge = [point + back + aside, point, point + back - aside];
    Some(match kind {
        Tip::None => return None,
        Tip::Filled => Mark::figure(polygon(&wedge), Some(line.color), None),
        Tip::Hollow => Mark::figure(polygon(&wedge), Some(backdrop), stroke),
        Tip::Open => Mark::figure(polyline(&wedge), None, stroke),
        Tip::Diamond => {
            let waist = point + back * 0.7;
            let corners = [point, waist - aside, point + back * 1.4, waist + aside];
            Mark::figure(polygon(&corners), Some(line.color), None)
        }
        Tip::Circle => {
            Mark::figure(disc(point + back * 0.4, back.length() * 0.4), Some(line.color), None)
        }
    })
}

/// The path without a length at its start and one at its end.
fn shortened(path: &BezPath, cuts: [f64; 2]) -> BezPath {
    let mut segments: Vec<PathSeg> = path.segments().collect();
    for mut cut in cuts {
        segments.reverse();
        while let Some(segment) = segments.pop_if(|_| cut > 0.0) {
            let length = segment.arclen(0.1);
            if length > cut || segments.is_empty() {
                let t = if length > cut { segment.inv_arclen(cut, 0.1) } else { 0.5 };
                segments.push(segment.subsegment(t..1.0));
                break;
            }
            cut -= length;
        }
        segments.iter_mut().for_each(|segment| *segment = segment.reverse());
    }
    let start = segments.first().map(|first| kurbo::PathEl::MoveTo(first.start()));
    start.into_iter().chain(segments.iter().map(PathSeg::as_path_el)).collect()
}
