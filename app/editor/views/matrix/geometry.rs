//! Where cells and headers are on the screen, whether or not the matrix is transposed.

use std::ops::Range;

use egui::{Pos2, Rangef, Rect, Ui, Vec2, vec2};

use super::table::{Spot, Table};
use crate::editor::widgets::theme::{self, Theme};

const ROW_HEIGHT: f32 = 40.0;
/// A single state reads as a list, which scrolls rather than shrinks below this.
const LIST_ROW_HEIGHT: f32 = 24.0;
/// The smallest cells that have a symbol, and those that have text.
const WITH_SYMBOL: f32 = 15.0;
pub(super) const WITH_TEXT: Vec2 = vec2(64.0, 18.0);
/// Thinner rows and columns have no names.
pub(super) const WITH_NAME: f32 = 8.0;
/// For names that run upwards.
const TALLEST_HEADER: f32 = 130.0;
const HEADER_HEIGHT: f32 = 28.0;
const BAND: Vec2 = vec2(84.0, 20.0);
const COLUMN_WIDTHS: Rangef = Rangef { min: 100.0, max: 170.0 };
/// Long names widen the columns no further than this.
const WIDTH_FOR_NAMES: f32 = 136.0;
const ROW_HEADER_WIDTHS: Rangef = Rangef { min: 72.0, max: 190.0 };

#[derive(Clone, Copy)]
pub(super) struct Geometry {
    /// The axis along which lanes follow each other: 0 is x. Events follow the other.
    along: usize,
    pub(super) cell: Vec2,
    /// How many times larger than in the overview the cells can get.
    pub(super) zoom_range: f32,
    /// Of the panel, to show all cells at full size.
    pub(super) needed_width: f32,
    /// Whether the names of the columns run upwards.
    pub(super) is_upright: bool,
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
    pub(super) fn new(ui: &Ui, table: &Table, is_transposed: bool, zoom: f32) -> Self {
        let along = usize::from(is_transposed);
        let longest_lane = table.lanes.iter().max_by_key(|it| table.chart[it.state].name.len());
        let states = widest(ui, longest_lane.map(|it| table.lane_title(it)).into_iter());
        let events = widest(ui, (0..table.row_count()).map(|it| table.row_title(it)));
        let (room, levels) = (ui.available_size() - Vec2::splat(2.0), table.band_count as f32);
        let band = vec2((room.x * 0.22 / levels.max(1.0)).floor().clamp(24.0, BAND.x), BAND.y);
        let by_axis = |lanes: f32, events: f32| {
            if is_transposed { vec2(events, lanes) } else { vec2(lanes, events) }
        };
        let counts =
            by_axis(table.lanes.len() as f32, table.row_count() as f32).max(Vec2::splat(1.0));
        let (names, bands) = (by_axis(states, events), by_axis(0.0, 1.0) * band * levels);
        let left = ROW_HEADER_WIDTHS.clamp(names.y).min(room.x * 0.33).floor() + bands.x;
        let scroll_bar = ui.spacing().scroll.allocated_width();
        let fitted_width = (room.x - left - scroll_bar) / counts.x;
        let is_list = counts.x == 1.0;
        let full_width = if is_list {
            fitted_width
        } else {
            COLUMN_WIDTHS.clamp(fitted_width.floor().max(names.x.min(WIDTH_FOR_NAMES)))
        };
        let zoomed = |fitted: f32, full: f32| {
            let range = (full / fitted.max(f32::EPSILON)).max(1.0);
            (full / range.powf(1.0 - zoom), range)
        };
        let (width, across) = zoomed(fitted_width, full_width.max(1.0));
        let is_upright = width < WITH_TEXT.x && names.x - 16.0 > width;
        let header = if is_upright && width >= WITH_NAME {
            names.x.min(TALLEST_HEADER).min(room.y * 0.22)
        } else {
            HEADER_HEIGHT
        };
        let corner = vec2(left, header.floor() + bands.y);
        let fitted_height = (room.y - corner.y - scroll_bar) / counts.y;
        let (height, down) =
            zoomed(fitted_height.max(if is_list { LIST_ROW_HEIGHT } else { 0.0 }), ROW_HEIGHT);
        // Whole points keep the lines between larger cells sharp.
        let sharp =
            |length: f32| if length >= WITH_SYMBOL { (length + 0.01).floor() } else { length };
        Self {
            along,
            cell: vec2(sharp(width), sharp(height)),
            zoom_range: across.max(down),
            needed_width: ROW_HEADER_WIDTHS.clamp(names.y)
                + by_axis(0.0, BAND.x * levels).x
                + COLUMN_WIDTHS.max * counts.x.max(2.0)
                + scroll_bar
                + 2.0,
            is_upright,
            band,
            corner,
            origin: Pos2::ZERO,
            view: Rect::ZERO,
        }
    }

    pub(super) fn has_symbols(&self) -> bool {
        self.cell.min_elem() >= WITH_SYMBOL
    }

    /// The thickness of a lane, and that of an event's row.
    pub(super) fn pitches(&self) -> (f32, f32) {
        (self.cell[self.along], self.cell[1 - self.along])
    }

    /// The scroll offset that puts under `at` the cell that was there in an earlier geometry.
    pub(super) fn offset_keeping(&self, earlier: &Self, at: Pos2) -> Vec2 {
        let cells = (at - earlier.origin) / earlier.cell;
        (cells * self.cell + self.corner - (at - earlier.view.min)).max(Vec2::ZERO)
    }

    /// From a distance among the lanes and one among the events.
    fn vector(&self, lanes: f32, events: f32) -> Vec2 {
        if self.along == 0 { vec2(lanes, events) } else { vec2(events, lanes) }
    }

    pub(super) fn size(&self, table: &Table) -> Vec2 {
        self.corner + self.vector(table.lanes.len() as f32, table.row_count() as f32) * self.cell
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
            first.event..table.row_count().min(last.event + 1),
            first.lane..table.lanes.len().min(last.lane + 1),
        )
    }

    /// That of one row, or of several together.
    pub(super) fn event_header(&self, events: &Range<usize>) -> Rect {
        let [first, last] =
            [events.start, events.end - 1].map(|event| self.cell_at(Spot { event, lane: 0 }));
        self.header(first.union(last), self.along, 0.0, None)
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
fn widest(ui: &Ui, names: impl Iterator<Item = String>) -> f32 {
    let longest = names.max_by_key(|name| name.len()).unwrap_or_default();
    let font = theme::strong(theme::SMALL_TEXT);
    (ui.painter().layout_no_wrap(longest, font, Theme::of(ui).text).size().x + 28.0).ceil()
}
