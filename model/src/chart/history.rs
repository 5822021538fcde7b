//! What a machine must remember for its history nodes.

use super::{Chart, VertexId, VertexKind};
use crate::HistoryRule;

impl Chart {
    /// Whether a history goes back to one of its [`tracked`](super::Vertex::tracked) states, and
    /// needs no record of each level.
    #[doc(hidden)]
    pub fn is_marked_history(&self, id: VertexId) -> bool {
        self.rules.history == HistoryRule::Marked
            && self[id].kind == VertexKind::History { deep: false }
            && self[id].parent.is_some_and(|it| self[it].kind != VertexKind::Parallel)
    }

    /// For each vertex, whether a history can ask for the child of it that was entered last.
    pub(crate) fn remembering_states(&self) -> Vec<bool> {
        let (mut is_deep, mut remembers) = (Vec::new(), Vec::new());
        for (id, vertex) in self.vertices() {
            let inherits = vertex.parent.is_some_and(|parent| is_deep[parent.index()]);
            let depth = self.history_depth(id);
            is_deep.push(inherits || depth == Some(true));
            remembers.push(
                (inherits || depth.is_some())
                    && vertex.children.iter().any(|&it| self[it].kind.is_state()),
            );
        }
        remembers
    }

    /// The states whose last child is copied for a state's histories when it is left.
    pub(crate) fn recorded_on_exit(&self, id: VertexId) -> impl Iterator<Item = VertexId> + use<> {
        let is_on_exit = self.rules.history == HistoryRule::OnExit;
        self.subtree(id).take(match is_on_exit.then(|| self.history_depth(id)).flatten() {
            None => 0,
            Some(false) => 1,
            Some(true) => usize::MAX,
        })
    }

    /// Whether one of a state's histories is deep. `None` if it has none that needs its last child.
    fn history_depth(&self, id: VertexId) -> Option<bool> {
        let depth = |&child: &VertexId| match self[child].kind {
            VertexKind::History { deep } if !self.is_marked_history(child) => Some(deep),
            _ => None,
        };
        self[id].children.iter().filter_map(depth).max()
    }
}
