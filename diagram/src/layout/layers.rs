//! A simpler layered layout that takes about linear time, for graphs that are too large for elkrs.
//!
//! Nodes are in the even-numbered rows, by their distance from the start. An arrow has a cell in
//! each row that it passes, so that it runs between the nodes. Its label is in an odd-numbered row.

use std::collections::HashMap;

use harelkit_model::{Node, NodeId, Route, RouteShape};
use kurbo::{Point, Rect, Size, Vec2};

use super::columns;
use super::job::{Arrangement, Line, Link};
use super::order::Group;

const SPACING: f64 = 16.0;
const ROW_GAP: f64 = 18.0;
/// The height of a loop that finds its own way, with the gap to its label.
const LOOP_ROOM: f64 = 34.0;
/// The cells that there are for each arrow on average. The longest arrows go without, straight.
const CELLS_PER_ARROW: usize = 12;
const SWEEPS: usize = 4;

#[derive(Default)]
struct Cell {
    size: Size,
    row: usize,
    /// Of its centre.
    x: f64,
    y: f64,
    /// Half the height of its row.
    reach: f64,
    /// The cells that it is joined to, in the rows above and below.
    neighbours: [Vec<usize>; 2],
}

/// The first cells are those of the nodes.
struct Grid {
    cells: Vec<Cell>,
    rows: Vec<Vec<usize>>,
}

pub(super) fn arrange(group: &Group<'_>, sizes: &HashMap<NodeId, Size>) -> Arrangement {
    let mut grid = Grid::of_nodes(group, sizes);
    let chains = grid.add_links(group);
    grid.rows.iter().for_each(|row| settle(&mut grid.cells, row, &vec![0.0; row.len()]));
    for sweep in 0..2 * SWEEPS {
        grid.sweep(sweep % 2);
    }
    let gaps = grid.stack();
    let mut arrangement = Arrangement::default();
    for (node, cell) in group.nodes.iter().zip(&grid.cells) {
        let size = sizes[&node.id];
        let corner = (cell.center() - size.to_vec2() / 2.0).round();
        arrangement.boxes.push((node.id, Rect::from_origin_size(corner, size)));
        if cell.size != size {
            arrangement.reserved.push(Rect::from_center_size(cell.center(), cell.size));
        }
    }
    let mut ends = HashMap::new();
    for (index, chain) in chains {
        let (link, tops) = group.links[index];
        let bends = grid.bends(link, tops, &chain, sizes);
        let label_center = grid.cells[chain[0]].center();
        ends.insert(link.arrow.id, tops.map(|top| grid.cells[top].center()));
        arrangement.lines.push(Line {
            arrow: link.arrow.id,
            route: Route { shape: RouteShape::Smooth, bends, ..Route::default() },
            label: link
                .unwrapped_label_size()
                .map(|size| Rect::from_center_size(label_center, size)),
        });
    }
    columns::cut(&mut arrangement, &gaps, &ends);
    // So many long arrows would take the router minutes.
    let without_cells = group
        .links
        .iter()
        .filter(|(link, [from, to])| from != to && !ends.contains_key(&link.arrow.id));
    let straight = |(link, _): &(Link<'_>, _)| Line {
        arrow: link.arrow.id,
        route: Route::default(),
        label: None,
    };
    arrangement.lines.extend(without_cells.map(straight));
    arrangement
}

impl Cell {
    fn center(&self) -> Point {
        Point::new(self.x, self.y).round()
    }
}

impl Grid {
    fn of_nodes(group: &Group<'_>, sizes: &HashMap<NodeId, Size>) -> Self {
        let cell = |node: &&Node| Cell { size: sizes[&node.id], ..Cell::default() };
        let mut grid = Self { cells: group.nodes.iter().map(cell).collect(), rows: Vec::new() };
        for (node, distance) in group.distances() {
            grid.cells[node].row = 2 * distance;
            grid.rows.resize(grid.rows.len().max(2 * distance + 2), Vec::new());
            grid.rows[2 * distance].push(node);
        }
        for (link, [node, _]) in group.links.iter().filter(|(_, [from, to])| from == to) {
            let label = link.label_size().unwrap_or_default();
            let needed = sizes[&link.tops[0]] + (label + Size::new(LOOP_ROOM, LOOP_ROOM)) * 2.0;
            grid.cells[*node].size = grid.cells[*node].size.max(needed);
        }
        grid
    }

    /// The cells between the ends of each link that gets any, by the index of the link.
    fn add_links(&mut self, group: &Group<'_>) -> Vec<(usize, Vec<usize>)> {
        let links = group.links.iter().enumerate().filter(|(_, (_, [from, to]))| from != to);
        let mut links: Vec<_> =
            links.map(|(index, it)| (index, it.1.map(|it| self.cells[it].row))).collect();
        links.sort_by_key(|(_, [from, to])| from.abs_diff(*to));
        let most = self.cells.len() + CELLS_PER_ARROW * links.len();
        let mut chains = Vec::new();
        for (index, [first, last]) in links {
            let rows: Vec<usize> = match first.cmp(&last) {
                _ if self.cells.len() + first.abs_diff(last) > most => break,
                std::cmp::Ordering::Less => (first + 1..last).collect(),
                std::cmp::Ordering::Equal => vec![first + 1],
                std::cmp::Ordering::Greater => (last + 1..first).rev().collect(),
            };
            let (link, [from, to]) = group.links[index];
            let chain: Vec<usize> = rows.into_iter().map(|row| self.add_cell(row)).collect();
            self.cells[chain[0]].size = link.unwrapped_label_size().unwrap_or_default();
            for &[one, other] in [&[from], &chain[..], &[to]].concat().array_windows() {
                let is_below = self.cells[other].row > self.cells[one].row;
                self.cells[one].neighbours[usize::from(is_below)].push(other);
                self.cells[other].neighbours[usize::from(!is_below)].push(one);
            }
            chains.push((index, chain));
        }
        chains
    }

    fn add_cell(&mut self, row: usize) -> usize {
        self.rows[row].push(self.cells.len());
        self.cells.push(Cell { row, ..Cell::default() });
        self.cells.len() - 1
    }

    /// Draws each cell towards its neighbours above, for side 0, or below, row after row.
    fn sweep(&mut self, side: usize) {
        for step in 0..self.rows.len() {
            let index = if side == 0 { step } else { self.rows.len() - 1 - step };
            let wish = |&id: &usize| {
                let Cell { x, neighbours, .. } = &self.cells[id];
                let sum: f64 = neighbours[side].iter().map(|&it| self.cells[it].x).sum();
                let count = neighbours[side].len();
                (if count == 0 { *x } else { sum / count as f64 }, id)
            };
            let mut wishes: Vec<_> = self.rows[index].iter().map(wish).collect();
            wishes.sort_by(|one, other| one.0.total_cmp(&other.0));
            let (wishes, row): (Vec<_>, Vec<_>) = wishes.into_iter().unzip();
            settle(&mut self.cells, &row, &wishes);
            self.rows[index] = row;
        }
    }

    /// Puts the rows below one another, further apart where lines would be too flat to follow.
    /// Returns the middle of the gap above each row of nodes.
    fn stack(&mut self) -> Vec<f64> {
        let (mut bottom, mut gaps) = (0.0, Vec::new());
        for (index, row) in self.rows.iter().enumerate() {
            let cells = || row.iter().map(|&it| &self.cells[it]);
            let runs = cells().flat_map(|cell| {
                cell.neighbours[0].iter().map(|&it| (self.cells[it].x - cell.x).abs())
            });
            let gap = ROW_GAP.max(runs.fold(0.0, f64::max) / 8.0).round();
            let height = cells().map(|it| it.size.height).fold(0.0, f64::max);
            gaps.extend(index.is_multiple_of(2).then_some(bottom + gap / 2.0));
            for &id in row {
                self.cells[id].y = bottom + gap + height / 2.0;
                self.cells[id].reach = (height / 2.0).round();
            }
            bottom += gap + height;
        }
        gaps
    }

    fn bends(
        &self,
        link: Link<'_>,
        tops: [usize; 2],
        chain: &[usize],
        sizes: &HashMap<NodeId, Size>,
    ) -> Vec<Point> {
        let [from, to] = tops.map(|top| &self.cells[top]);
        let through = |&id: &usize| {
            let cell = &self.cells[id];
            let reach = Vec2::new(0.0, cell.reach.copysign(to.y - from.y));
            [cell.center() - reach, cell.center() + reach]
        };
        let mut bends: Vec<Point> = match from.row == to.row {
            true => vec![self.cells[chain[0]].center()],
            false => chain.iter().flat_map(through).collect(),
        };
        // A node lower than its row is left straight, so that its taller neighbours are missed.
        for (end, cell) in [from, to].into_iter().enumerate() {
            let way = bends[end * (bends.len() - 1)] - cell.center();
            let Size { width, height } = sizes[&link.tops[end]];
            if cell.reach > height / 2.0 + SPACING || link.ends[end] != link.tops[end] {
                let aside = (way.x / 8.0).clamp(-0.4 * width, 0.4 * width).round();
                let exit = Vec2::new(aside, (cell.reach + 2.0).copysign(way.y));
                bends.insert(end * bends.len(), cell.center() + exit);
            }
        }
        bends.dedup();
        bends
    }
}

/// Puts the cells of a row as near their wishes as their widths allow: cells that would overlap
/// join into a run, which stands at the mean of their wishes.
fn settle(cells: &mut [Cell], row: &[usize], wishes: &[f64]) {
    let mut runs: Vec<(f64, usize)> = Vec::new();
    let mut edge = 0.0;
    for (&id, wish) in row.iter().zip(wishes) {
        let width = cells[id].size.width + SPACING;
        cells[id].x = edge + width / 2.0;
        edge += width;
        let (mut sum, mut count) = (wish - cells[id].x, 1);
        while let Some(last) = runs.pop_if(|last| last.0 / last.1 as f64 > sum / count as f64) {
            (sum, count) = (sum + last.0, count + last.1);
        }
        runs.push((sum, count));
    }
    let shifts =
        runs.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    row.iter().zip(shifts).for_each(|(&id, shift)| cells[id].x += shift);
}
