//! Names by which a reader can tell all states apart.

use std::collections::HashMap;

use crate::Chart;
use crate::chart::{VertexId, VertexKind};

/// For each vertex. A name that several states have gets that of the state around it, and a number
/// if that is not enough: `Editor/Loading #2`.
#[derive(Clone, Debug, Default)]
pub struct Titles(Vec<(String, Option<usize>)>);

impl Titles {
    pub(super) fn of(chart: &Chart) -> Self {
        let is_named =
            |id: &VertexId| !chart[*id].name.is_empty() && chart[*id].kind != VertexKind::Initial;
        let mut titles: Vec<_> =
            chart.vertices().map(|(id, _)| (chart.target_name(id), None)).collect();
        for id in namesakes(&titles).into_iter().flatten() {
            if let Some(outer) = chart.lineage(id).skip(1).find(is_named) {
                titles[id.index()].0.insert_str(0, &format!("{}/", chart[outer].name));
            }
        }
        for (index, id) in namesakes(&titles).into_iter().flat_map(|it| it.into_iter().enumerate())
        {
            titles[id.index()].1 = Some(index + 1);
        }
        Self(titles)
    }

    pub fn get(&self, id: VertexId) -> String {
        let (title, number) = &self.0[id.index()];
        number.map_or_else(|| title.clone(), |it| format!("{title} #{it}"))
    }

    /// Its place among those that only a number tells apart.
    pub fn number(&self, id: VertexId) -> Option<usize> {
        self.0[id.index()].1
    }
}

/// Each group of vertices with one title.
fn namesakes(titles: &[(String, Option<usize>)]) -> Vec<Vec<VertexId>> {
    let mut by_title: HashMap<&str, Vec<VertexId>> = HashMap::new();
    for (index, (title, _)) in titles.iter().enumerate().skip(1) {
        by_title.entry(title).or_default().push(VertexId::new(index));
    }
    by_title.into_values().filter(|it| it.len() > 1).collect()
}
