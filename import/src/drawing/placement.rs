//! Attaches edge labels to their lines, so that they keep their position from the file and move
//! with the line in edits.

use harelkit_diagram::{Lanes, Track};
use harelkit_model::{Caption, Diagnostic, Document, LabelPlace, Settings, codes};
use kurbo::{Point, Size, Vec2};

use crate::drawing::{Drawing, Label, Line, Spot};

/// Makes each line's first label that of its arrow, and the others captions.
pub(crate) fn place_labels(drawing: &mut Drawing) -> Result<(), Diagnostic> {
    let document = Document::assemble(
        Settings::default(),
        drawing.figures.iter().map(|figure| figure.node.clone()),
        drawing.lines.iter().map(|line| line.arrow.clone()),
    )?;
    let routes = Lanes::new(&document);
    for line in drawing.lines.iter_mut().filter(|line| !line.labels.is_empty()) {
        let is_placed =
            [line.source, line.target].iter().all(|&it| drawing.figures[it].node.is_placed());
        let track = is_placed.then(|| routes.track(&document, &line.arrow));
        attach_labels(line, track.as_ref());
        if !line.arrow.captions.is_empty() {
            let message = "this edge has several labels: only the first says when it is taken";
            drawing
                .diagnostics
                .push(Diagnostic::warning(codes::SEVERAL_LABELS, message).on(line.arrow.id));
        }
    }
    Ok(())
}

fn attach_labels(line: &mut Line, track: Option<&Track>) {
    let mut stacked = 0.0;
    for (number, label) in std::mem::take(&mut line.labels).into_iter().enumerate() {
        let place = track.and_then(|track| Some(track.place_of(centre(&label, line, track)?)));
        if number == 0 {
            line.arrow.style.text = label.style;
            line.arrow.label_place = place;
            line.arrow.label = label.text;
        } else if !label.style.hidden {
            stacked += label.size().height;
            let place = place.unwrap_or(LabelPlace { along: 0.5, offset: Vec2::new(0.0, stacked) });
            line.arrow.captions.push(Caption { text: label.text, place });
        }
    }
}

fn centre(label: &Label<Spot>, line: &Line, track: &Track) -> Option<Point> {
    match label.place? {
        Spot::FromStart(offset) => Some(track.start() + offset),
        Spot::Along { along, left, shift } => {
            let (point, forwards) = track.at(along);
            Some(point - forwards.turn_90() * left + shift)
        }
        Spot::At(centre) => Some(centre),
        Spot::OnSegment { index, ratio, from_target, gap } => {
            let mut corners =
                [&[track.start()][..], &line.arrow.route.bends, &[track.end()]].concat();
            if from_target {
                corners.reverse();
            }
            let index = index.min(corners.len() - 2);
            let gap = if from_target { -gap } else { gap };
            Some(beside([corners[index], corners[index + 1]], ratio, gap, label.size()))
        }
    }
}

/// The centre of a label that slides along a segment, from touching its start to touching its end.
/// With a positive gap it is on the right of the way, and with none on the line.
fn beside([from, to]: [Point; 2], ratio: f64, gap: f64, label: Size) -> Point {
    let length = from.distance(to);
    if length < 1.0 {
        return from;
    }
    let forwards = (to - from) / length;
    let reach = |way: Vec2| (way.x.abs() * label.width + way.y.abs() * label.height) / 2.0;
    let margin = reach(forwards).min(length / 2.0);
    let along = margin + ratio.clamp(0.0, 1.0) * (length - 2.0 * margin);
    let right = forwards.turn_90();
    let across = if gap == 0.0 { 0.0 } else { gap + reach(right).copysign(gap) };
    from + forwards * along + right * across
}
