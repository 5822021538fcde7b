//! Works out which block each statement is in, and which block each state belongs to.
//!
//! A state belongs where it is first declared or described, and failing that where it is first
//! mentioned. A description further out does not pull a state out of the block that has used it.
//! For StateSmith, only the first mention counts.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Diagnostic, NESTING_LIMIT, NodeId, codes};

use super::names;
use super::parse::Diagram;
use super::statement::{End, Note, NoteAnchor, Statement};

/// Each level may add a region, and the frame and the innermost node take one each.
const DEPTH_LIMIT: usize = NESTING_LIMIT - 2;

/// A state's block, or the top level, and a region of it counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scope {
    pub(super) owner: Option<NodeId>,
    pub(super) region: usize,
}

#[derive(Default)]
pub(super) struct Nesting {
    /// For each statement.
    pub(super) scopes: Vec<Scope>,
    homes: HashMap<NodeId, Scope>,
    /// The number of regions of each block that has dividers.
    regions: HashMap<Option<NodeId>, usize>,
    dots_nest: bool,
}

const TOP: Scope = Scope { owner: None, region: 1 };

impl Nesting {
    pub(super) fn of(
        diagram: &Diagram,
        first_mention_counts: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let sets_separator =
            |it: &str| it.starts_with("set ") && it.to_lowercase().contains("separator");
        let mut nesting =
            Self { dots_nest: !diagram.directives().any(sets_separator), ..Self::default() };
        let (mut scope, mut outer) = (TOP, Vec::new());
        let mut mentions: Vec<(&str, Scope)> = Vec::new();
        let mut used_in_block = HashSet::new();
        for (statement, item) in diagram.statements() {
            nesting.scopes.push(scope);
            match statement {
                Statement::State(state) => {
                    let id = nesting.settle(&state.name, scope);
                    let home = nesting.home(id).owner;
                    if first_mention_counts && scope.owner.is_some_and(|it| Some(it) != home) {
                        let message = format!(
                            "StateSmith leaves `{id}` where it is first mentioned, and PlantUML draws \
                             it here: move this line before that mention"
                        );
                        diagnostics.push(
                            item.position.place(Diagnostic::warning(codes::LOOKS_NESTED, message)),
                        );
                    }
                    if state.opens {
                        outer.push((scope, item));
                        if !nesting.has_room(id) {
                            return Err(item.position.place(too_deep()));
                        }
                        scope = Scope { owner: Some(id), region: 1 };
                    }
                }
                Statement::Description { name, .. } => {
                    if scope.owner.is_some() || !used_in_block.contains(name.as_str()) {
                        nesting.settle(name, scope);
                    }
                }
                Statement::Note(Note { anchor: NoteAnchor::Floating { name }, .. }) => {
                    nesting.homes.entry(NodeId::new(name)).or_insert(scope);
                }
                Statement::Note(_) => {}
                Statement::Arrow(arrow) => {
                    for name in [&arrow.source, &arrow.target].into_iter().filter_map(name_of) {
                        if first_mention_counts {
                            nesting.settle(name, scope);
                        }
                        mentions.push((name, scope));
                        used_in_block.extend(scope.owner.map(|_| name));
                    }
                }
                Statement::Divider => {
                    scope.region += 1;
                    let count = nesting.regions.entry(scope.owner).or_default();
                    *count = scope.region.max(*count);
                }
                Statement::Close => match outer.pop() {
                    Some((around, _)) => scope = around,
                    None => {
                        let fault = Diagnostic::error(
                            codes::SYNTAX,
                            "there is no block for this `}` to end",
                        );
                        diagnostics.push(item.position.place(fault));
                    }
                },
            }
        }
        for (_, item) in outer {
            let fault = Diagnostic::error(codes::SYNTAX, "this block has no `}` to end it");
            diagnostics.push(item.position.place(fault));
        }
        for (name, scope) in mentions {
            nesting.settle(name, scope);
        }
        Ok(nesting)
    }

    /// Gives the state a home if it has none. `A.B` is the state `B` inside `A`.
    pub(super) fn settle(&mut self, name: &str, scope: Scope) -> NodeId {
        let is_word = |part: &str| {
            !part.is_empty() && part.chars().all(|it| it.is_alphanumeric() || it == '_')
        };
        let is_path = self.dots_nest
            && name.split('.').all(is_word)
            && !self.homes.contains_key(&NodeId::new(name));
        let mut parts = name.splitn(if is_path { DEPTH_LIMIT } else { 1 }, '.');
        let mut id = NodeId::new(parts.next().unwrap_or(name));
        self.homes.entry(id).or_insert(scope);
        for part in parts {
            let home = if self.has_room(id) { Scope { owner: Some(id), region: 1 } } else { scope };
            let is_taken =
                self.homes.get(&NodeId::new(part)).is_some_and(|it| it.owner != home.owner);
            id = if is_taken { NodeId::new(&format!("{id}.{part}")) } else { NodeId::new(part) };
            self.homes.entry(id).or_insert(home);
        }
        id
    }

    /// The name shown for a state that is given none.
    pub(super) fn plain_name(&self, id: NodeId) -> &'static str {
        let owner = self.home(id).owner.filter(|_| self.dots_nest);
        let inner = owner.and_then(|it| id.as_str().strip_prefix(it.as_str())?.strip_prefix('.'));
        inner.unwrap_or(id.as_str())
    }

    fn has_room(&self, id: NodeId) -> bool {
        let owners = std::iter::successors(Some(id), |it| self.home(*it).owner);
        owners.map(|it| 1 + usize::from(self.region_count(self.home(it).owner) > 0)).sum::<usize>()
            < DEPTH_LIMIT
    }

    pub(super) fn home(&self, id: NodeId) -> Scope {
        self.homes.get(&id).copied().unwrap_or(TOP)
    }

    pub(super) fn region_count(&self, owner: Option<NodeId>) -> usize {
        self.regions.get(&owner).copied().unwrap_or_default()
    }

    /// The parent of the nodes in a scope.
    pub(super) fn parent(&self, scope: Scope) -> Option<NodeId> {
        let region = || names::region(scope.owner.map_or("", NodeId::as_str), scope.region);
        if self.region_count(scope.owner) > 0 { Some(NodeId::new(&region())) } else { scope.owner }
    }
}

fn too_deep() -> Diagnostic {
    let message = format!("states are nested deeper than the limit of {DEPTH_LIMIT} levels");
    Diagnostic::error(codes::LIMIT, message)
}

fn name_of(end: &End) -> Option<&str> {
    match end {
        End::Named(name) | End::Bar(name) => Some(name),
        End::History { of, .. } => of.as_deref(),
        End::Star => None,
    }
}
