//! A spatial index that is cheap to change.

use kurbo::Rect;
use rustc_hash::FxHashMap;

/// The side of the smallest cells. Each level's are four times as long.
const FINEST: f64 = 128.0;
/// A cell takes no more, so that a heap of things in one spot cannot make drawing quadratic.
const MAX_ENTRIES: usize = 600;
/// No search looks at more cells of a level.
const MAX_CELLS: usize = 40_000;

/// Boxes with a value each, filed on the level where they touch at most four cells.
#[derive(Clone, Debug)]
pub(crate) struct Grid<T> {
    levels: Vec<Level<T>>,
    /// Around all that each level has ever held.
    extents: Vec<Option<Rect>>,
}

type Level<T> = FxHashMap<(i32, i32), Vec<(Rect, T)>>;

impl<T> Default for Grid<T> {
    fn default() -> Self {
        Self { levels: Vec::new(), extents: Vec::new() }
    }
}

impl<T: Copy + PartialEq> Grid<T> {
    pub(crate) fn insert(&mut self, bounds: Rect, value: T) {
        let level = level_of(bounds);
        if self.levels.len() <= level {
            self.levels.resize_with(level + 1, FxHashMap::default);
            self.extents.resize(level + 1, None);
        }
        self.extents[level] = Some(self.extents[level].map_or(bounds, |it| it.union(bounds)));
        for cell in cells(bounds, level).take(4) {
            let entries = self.levels[level].entry(cell).or_default();
            if entries.len() < MAX_ENTRIES {
                entries.push((bounds, value));
            }
        }
    }

    pub(crate) fn remove(&mut self, bounds: Rect, value: T) {
        let level = level_of(bounds);
        let Some(filed) = self.levels.get_mut(level) else { return };
        for cell in cells(bounds, level).take(4) {
            if let Some(entries) = filed.get_mut(&cell) {
                let index = entries.iter().position(|entry| *entry == (bounds, value));
                index.into_iter().for_each(|it| _ = entries.remove(it));
            }
        }
    }

    /// The entries that overlap `area`, each once, the largest first.
    pub(crate) fn near(&self, area: Rect) -> impl Iterator<Item = (Rect, T)> {
        self.levels.iter().zip(&self.extents).enumerate().rev().flat_map(
            move |(level, (filed, extent))| {
                let area_in_use =
                    extent.filter(|it| it.overlaps(area)).map(|it| it.intersect(area));
                let cells =
                    area_in_use.into_iter().flat_map(move |it| cells(it, level)).take(MAX_CELLS);
                cells.filter_map(|cell| Some((cell, filed.get(&cell)?))).flat_map(
                    move |(cell, entries)| {
                        let is_first = move |it: &Rect| {
                            cell_of(it.x0.max(area.x0), it.y0.max(area.y0), level) == cell
                        };
                        entries
                            .iter()
                            .copied()
                            .filter(move |(bounds, _)| bounds.overlaps(area) && is_first(bounds))
                    },
                )
            },
        )
    }
}

fn side(level: usize) -> f64 {
    FINEST * f64::from(1 << (2 * level))
}

fn level_of(bounds: Rect) -> usize {
    const COARSEST: usize = 12;
    (0..COARSEST).find(|&level| bounds.size().max_side() <= side(level)).unwrap_or(COARSEST)
}

fn cell_of(x: f64, y: f64, level: usize) -> (i32, i32) {
    ((x / side(level)).floor() as i32, (y / side(level)).floor() as i32)
}

fn cells(area: Rect, level: usize) -> impl Iterator<Item = (i32, i32)> {
    let (first, last) = (cell_of(area.x0, area.y0, level), cell_of(area.x1, area.y1, level));
    (first.0..=last.0).flat_map(move |x| (first.1..=last.1).map(move |y| (x, y)))
}
