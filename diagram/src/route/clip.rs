//! Cuts a path off at the outlines of its ends.

use kurbo::{BezPath, ParamCurve, PathSeg};

use crate::Outline;
use crate::outline::crossing;

/// The part of a path from where it leaves `source` to where it last enters `target`. An end
/// without an outline is not cut. `None` if nothing is left.
pub(super) fn between(path: &BezPath, [source, target]: [Option<Outline>; 2]) -> Option<BezPath> {
    let mut segments: Vec<PathSeg> = path.segments().collect();
    for outline in [source, target] {
        if let Some(outline) = outline {
            let (index, t) = exit(&segments, &outline)?;
            segments.drain(..index);
            segments[0] = segments[0].subsegment(t..1.0);
        }
        segments.reverse();
        segments.iter_mut().for_each(|segment| *segment = segment.reverse());
    }
    segments.retain(|it| it.start().distance(it.eval(0.5)) + it.start().distance(it.end()) > 0.01);
    let mut clipped = BezPath::with_capacity(segments.len() + 1);
    clipped.move_to(segments.first()?.start());
    clipped.extend(segments.iter().map(PathSeg::as_path_el));
    Some(clipped)
}

/// The segment, and the parameter on it, at which a path is first outside.
fn exit(segments: &[PathSeg], outline: &Outline) -> Option<(usize, f64)> {
    if !outline.contains(segments.first()?.start()) {
        return Some((0, 0.0));
    }
    segments.iter().enumerate().find_map(|(index, segment)| {
        // Outlines are convex, so a line that ends inside one has never left it.
        let steps = if matches!(segment, PathSeg::Line(_)) { 1 } else { 16 };
        let at = |step: u32| f64::from(step) / f64::from(steps);
        let is_inside = |t: f64| outline.contains(segment.eval(t));
        let step = (1..=steps).find(|&step| !is_inside(at(step)))?;
        Some((index, crossing(at(step - 1), at(step), is_inside)))
    })
}
