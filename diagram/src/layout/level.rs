//! Lays out a job from the inside out.
//!
//! Each level is split into groups of connected siblings, which are laid out separately and then
//! packed. A node is called sealed if its inside is laid out first, so that its group treats it as
//! a plain box.

use std::collections::HashMap;

use harelkit_model::{Node, NodeId, NodeKind};
use kurbo::{Insets, Point, Rect, Size};
use petgraph::unionfind::UnionFind;

use super::job::{Arrangement, Job, Link, own_size};
use super::order::Group;
use super::search::Search;
use super::{border, layers, pack};
use crate::{content_insets, header_height};

/// The `roots` are children of `parent`.
pub(super) fn arrange(job: &Job<'_>, parent: Option<NodeId>, roots: &[&Node]) -> Arrangement {
    let mut levels = Levels { job, sizes: HashMap::new(), insides: HashMap::new() };
    let mut all = levels.level(parent, roots);
    let mut next = 0;
    while let Some(&(id, bounds)) = all.boxes.get(next) {
        if let Some(inside) = levels.insides.remove(&id) {
            all.append(inside.moved_by(bounds.origin().to_vec2()));
        }
        next += 1;
    }
    border::tile_regions(job, roots, &mut all);
    all
}

struct Levels<'a> {
    job: &'a Job<'a>,
    /// Of the sealed nodes.
    sizes: HashMap<NodeId, Size>,
    /// Of the sealed nodes, each from the corner of its box.
    insides: HashMap<NodeId, Arrangement>,
}

impl<'a> Levels<'a> {
    fn level(&mut self, parent: Option<NodeId>, nodes: &[&'a Node]) -> Arrangement {
        let groups = groups(nodes, self.job.links(parent));
        let parts = groups.iter().map(|group| self.group(group)).collect();
        match border::are_regions(nodes) {
            true => pack::in_line(parts),
            false => pack::on_shelves(parts),
        }
    }

    fn group(&mut self, group: &Group<'a>) -> Arrangement {
        if let Some(search) = Search::new(self.job, group) {
            search.sealed().for_each(|node| self.seal(node));
            if let Some(arrangement) = search.best(&self.sizes) {
                return arrangement;
            }
        }
        group.nodes.iter().for_each(|node| self.seal(node));
        layers::arrange(group, &self.sizes)
    }

    fn seal(&mut self, node: &'a Node) {
        if self.sizes.contains_key(&node.id) {
            return;
        }
        let (children, points) = self.job.children(node);
        let (mut size, mut inside) = (own_size(node), Arrangement::default());
        if !children.is_empty() {
            let insets = match border::are_regions(&children) && points.is_empty() {
                true => Insets::new(0.0, header_height(node), 0.0, 0.0),
                false => content_insets(node),
            };
            let content = self.level(Some(node.id), &children);
            let needed = content.extent().size() + insets.size();
            size = size.max(needed);
            let left = insets.x0 + (size.width - needed.width) / 2.0;
            inside = content.moved_to(Point::new(left.floor(), insets.y0));
        }
        size.height = size.height.max(border::height_for(node, &points));
        inside.boxes.extend(border::spread(
            node,
            Rect::from_origin_size(Point::ZERO, size),
            &points,
        ));
        self.sizes.insert(node.id, size);
        if !inside.boxes.is_empty() {
            self.insides.insert(node.id, inside);
        }
    }
}

/// In the order of their first nodes, but with the start first and lone notes last.
fn groups<'a>(nodes: &[&'a Node], links: &[Link<'a>]) -> Vec<Group<'a>> {
    let level = Group::new(nodes.to_vec(), links);
    let mut sets = UnionFind::new(nodes.len());
    for &(_, [from, to]) in &level.links {
        sets.union(from, to);
    }
    let (mut slots, mut members) = (HashMap::new(), Vec::<(Vec<_>, Vec<_>)>::new());
    for (index, &node) in nodes.iter().enumerate() {
        let slot = *slots.entry(sets.find_mut(index)).or_insert_with(|| {
            members.push(Default::default());
            members.len() - 1
        });
        members[slot].0.push(node);
    }
    for (link, [from, _]) in level.links {
        members[slots[&sets.find_mut(from)]].1.push(link);
    }
    members.sort_by_cached_key(|(nodes, _)| {
        let is_note = nodes.iter().all(|it| it.kind == NodeKind::Note);
        (!nodes.iter().any(|it| super::is_start(it)), is_note)
    });
    members.into_iter().map(|(nodes, links)| Group::new(nodes, &links)).collect()
}
