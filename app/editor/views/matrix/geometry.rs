//! Where cells and headers are on the screen, whether or not the matrix is transposed.

use std::ops::Range;

use egui::{Pos2, Rangef, Rect, Ui, Vec2, vec2};

use super::table::{Spot, Table};
use super::view::View;
use crate::editor::widgets::theme::{self, Theme};

const ROW_HEIGHT: f32 = 40.0;
const COMPACT_CELL: Vec2 = vec2(22.0, 22.0);
/// For names that run upwards.
const TALLEST_HEADER: f32 = 130.0;
const HEADER_HEIGHT: f32 = 28.0;
const BAND: Vec2 = vec2(84.0, 22.0);
const COLUMN_WIDTHS: Rangef = Rangef { min: 100.0, max: 170.0 };
/// Long names widen the columns no further than this.
const WIDTH_FOR_NAMES: f32 = 136.0;
const ROW_HEADER_WIDTHS: Rangef = Rangef { min: 72.0, max: 190.0 };

#[derive(Clone, Copy)]
pub(super) struct Geometry {
    /// The axis along which lanes follow each other: 0 is x. Events follow the other.
    along: usize,
    pub(super) cell: Vec2,
    /// The width of a level of nesting at the left, and its height at the top.
    band: Vec2,
    /// The size of the corner that the headers leave.
    pub(super) corner: Vec2,
    /// The top left of the first cell, wherever that has been scrolled to.
    pub(super) origin: Pos2,
    /// All that is in view, headers included.
    pub(super) view: Rect,
}

impl Geometry {
    pub(super) fn new(ui: &Ui, table: &Table, view: &View) -> Self {
        let is_transposed = view.is_transposed;
        let events = widest(ui, (0..table.rows.len()).map(|it| table.event(it)));
        let states = widest(ui, table.lanes.iter().map(|it| table.chart[it.state].name.as_str()));
        let (room, levels) = (ui.available_width(), table.band_count as f32);
        let band = vec2((room * 0.22 / levels.max(1.0)).floor().clamp(24.0, BAND.x), BAND.y);
        let bands = band * levels;
        let row_header = |names: f32| ROW_HEADER_WIDTHS.clamp(names).min(room * 0.4);
        let header =
            |names: f32| if view.is_compact { names.min(TALLEST_HEADER) } else { HEADER_HEIGHT };
        let (corner, names, columns) = match is_transposed {
            true => (vec2(row_header(states) + bands.x, header(events)), events, table.rows.len()),
            false => {
                (vec2(row_header(events), header(states) + bands.y), states, table.lanes.len())
            }
        };
        let spare = room - corner.x - ui.spacing().scroll.allocated_width() - 2.0;
        let width = (spare / columns.max(1) as f32).floor().max(names.min(WIDTH_FOR_NAMES));
        let cell = if view.is_compact {
            COMPACT_CELL
        } else {
            vec2(COLUMN_WIDTHS.clamp(width), ROW_HEIGHT)
        };
        Self {
            along: usize::from(is_transposed),
            cell,
            band,
            corner,
            origin: Pos2::ZERO,
            view: Rect::ZERO,
        }
    }

    /// From a distance among the lanes and one among the events.
    fn vector(&self, lanes: f32, events: f32) -> Vec2 {
        if self.along == 0 { vec2(lanes, events) } else { vec2(events, lanes) }
    }

    pub(super) fn size(&self, table: &Table) -> Vec2 {
        self.corner + self.vector(table.lanes.len() as f32, table.rows.len() as f32) * self.cell
    }

    /// What the headers leave of the view.
    pub(super) fn body(&self) -> Rect {
        Rect::from_min_max(self.view.min + self.corner, self.view.max)
    }

    pub(super) fn cell_at(&self, spot: Spot) -> Rect {
        let offset = self.vector(spot.lane as f32, spot.event as f32) * self.cell;
        Rect::from_min_size(self.origin + offset, self.cell)
    }

    /// The nearest cell.
    pub(super) fn spot_at(&self, at: Pos2, table: &Table) -> Spot {
        let (steps, last) = ((at - self.origin) / self.cell, table.last());
        let (lane, event) = (steps[self.along] as usize, steps[1 - self.along] as usize);
        Spot { event: event.min(last.event), lane: lane.min(last.lane) }
    }

    /// The events and the lanes in view.
    pub(super) fn visible(&self, table: &Table) -> (Range<usize>, Range<usize>) {
        let (first, last) =
            (self.spot_at(self.body().min, table), self.spot_at(self.view.max, table));
        (
            first.event..table.rows.len().min(last.event + 1),
            first.lane..table.lanes.len().min(last.lane + 1),
        )
    }

    pub(super) fn event_header(&self, event: usize) -> Rect {
        self.header(self.cell_at(Spot { event, lane: 0 }), self.along, 0.0, None)
    }

    /// That of a composite state, at one level of nesting.
    pub(super) fn band(&self, lanes: &Range<usize>, level: usize) -> Rect {
        let [first, last] =
            [lanes.start, lanes.end - 1].map(|lane| self.cell_at(Spot { event: 0, lane }));
        let thickness = self.band[1 - self.along];
        self.header(first.union(last), 1 - self.along, thickness * level as f32, Some(thickness))
    }

    pub(super) fn lane_header(&self, lane: usize, level: usize) -> Rect {
        let depth = self.band[1 - self.along] * level as f32;
        self.header(self.cell_at(Spot { event: 0, lane }), 1 - self.along, depth, None)
    }

    /// What must be in view for a lane to be seen, at whichever events are.
    pub(super) fn room_for_lane(&self, lane: usize) -> Rect {
        let mut room = self.lane_header(lane, 0);
        room.min[self.along] -= self.corner[self.along];
        room
    }

    /// Moves cells along an axis into the frozen margin.
    fn header(&self, mut cells: Rect, axis: usize, depth: f32, thickness: Option<f32>) -> Rect {
        cells.min[axis] = self.view.min[axis] + depth;
        cells.max[axis] = thickness.map_or(self.body().min[axis], |it| cells.min[axis] + it);
        cells
    }

    /// The margins for the headers of events and of states.
    pub(super) fn margins(&self) -> (Rect, Rect) {
        (
            self.header(self.body(), self.along, 0.0, None),
            self.header(self.body(), 1 - self.along, 0.0, None),
        )
    }
}

/// The width of a header for the longest of these names.
fn widest<'a>(ui: &Ui, names: impl Iterator<Item = &'a str>) -> f32 {
    let longest = names.max_by_key(|name| name.len()).unwrap_or_default().to_owned();
    let font = theme::strong(theme::SMALL_TEXT);
    (ui.painter().layout_no_wrap(longest, font, Theme::of(ui).text).size().x + 28.0).ceil()
}
