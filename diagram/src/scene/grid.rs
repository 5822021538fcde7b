//! A spatial index that is cheap to change.

use kurbo::Rect;
use rustc_hash::FxHashMap;

/// The side of the smallest cells. Each level's are four times as long.
const FINEST: f64 = 128.0;
/// No search looks at more cells of a level than this in each direction, or at more entries of a
/// cell, so that a heap of things in one spot cannot make drawing quadratic.
const MAX_CELLS: i32 = 8;
const MAX_ENTRIES: usize = 48;

/// Boxes with a value each, filed on the level where they touch at most four cells.
#[derive(Clone, Debug)]
pub(crate) struct Grid<T> {
    levels: Vec<Level<T>>,
}

type Level<T> = FxHashMap<(i32, i32), Vec<(Rect, T)>>;

impl<T> Default for Grid<T> {
    fn default() -> Self {
        Self { levels: Vec::new() }
    }
}

impl<T: Copy + PartialEq> Grid<T> {
    pub(crate) fn insert(&mut self, bounds: Rect, value: T) {
        let level = level_of(bounds);
        if self.levels.len() <= level {
            self.levels.resize_with(level + 1, FxHashMap::default);
        }
        for cell in cells(bounds, level) {
            let entries = self.levels[level].entry(cell).or_default();
            if entries.len() < MAX_ENTRIES {
                entries.push((bounds, value));
            }
        }
    }

    pub(crate) fn remove(&mut self, bounds: Rect, value: T) {
        let level = level_of(bounds);
        let Some(filed) = self.levels.get_mut(level) else { return };
        for cell in cells(bounds, level) {
            if let Some(entries) = filed.get_mut(&cell) {
                entries.retain(|entry| *entry != (bounds, value));
            }
        }
    }

    /// The entries that overlap `area`, some of them more than once.
    pub(crate) fn near(&self, area: Rect) -> impl Iterator<Item = (Rect, T)> {
        let levels = self.levels.iter().enumerate().filter(|(_, filed)| !filed.is_empty());
        let cells = levels
            .flat_map(move |(level, filed)| cells(area, level).filter_map(|cell| filed.get(&cell)));
        cells.flatten().copied().filter(move |(bounds, _)| bounds.overlaps(area))
    }
}

fn side(level: usize) -> f64 {
    FINEST * f64::from(1 << (2 * level))
}

fn level_of(bounds: Rect) -> usize {
    const COARSEST: usize = 12;
    (0..COARSEST).find(|&level| bounds.size().max_side() <= side(level)).unwrap_or(COARSEST)
}

fn cells(area: Rect, level: usize) -> impl Iterator<Item = (i32, i32)> {
    let span = move |from: f64, to: f64| {
        let [first, last] = [from, to].map(|it| (it / side(level)).floor() as i32);
        first..=last.min(first.saturating_add(MAX_CELLS))
    };
    span(area.x0, area.x1).flat_map(move |x| span(area.y0, area.y1).map(move |y| (x, y)))
}
