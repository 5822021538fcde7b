//! The transitions inside a state.

use harelkit_import::counted_id;
use harelkit_import::fcstm::{end_id, start_id};
use harelkit_model::label::{self, Behaviour, Guard, Trigger};
use harelkit_model::remainder::{ArrowRemainder, encode};
use harelkit_model::{Arrow, Node, NodeId, NodeKind, Stepping};

use super::Writer;
use super::names::{is_state, last_name};

impl<'a> Writer<'a> {
    pub(super) fn transitions(&mut self, parent: Option<NodeId>, children: &[&Node]) {
        let arrows = self.arrows.remove(&parent).unwrap_or_default();
        let mut states = children.iter().filter(|child| is_state(child));
        let Some(first) = states.clone().find(|it| it.starts).or_else(|| states.next()) else {
            return;
        };
        self.line("");
        if !arrows.iter().any(|it| self.document[it.source].kind == NodeKind::Initial) {
            self.line(&format!("[*] -> {};", last_name(self.names.path_of(Some(first.id)))));
        }
        let mut fallbacks = Vec::new();
        for arrow in arrows {
            match self.arrow(arrow, &mut fallbacks) {
                Ok(lines) => lines.iter().for_each(|line| self.line(line)),
                Err(what) => self.lose(arrow.id, &what),
            }
        }
        fallbacks.iter().for_each(|line| self.line(line));
    }

    /// The id that the importer gives a node.
    pub(super) fn end_id(&self, node: &Node) -> String {
        let is_outside = node.parent.is_none()
            && self
                .tree
                .children(None)
                .iter()
                .any(|it| is_state(it) && self.names.path_of(Some(it.id)) == self.names.top);
        let around = if is_outside { "" } else { self.names.path_of(node.parent) };
        match node.kind {
            NodeKind::Initial => start_id(around).to_string(),
            NodeKind::Final => end_id(around).to_string(),
            _ => self.names.path_of(Some(node.id)).to_owned(),
        }
    }

    /// The places of the nodes and arrows around the top state, which the text only implies.
    pub(super) fn keep_top_level(&mut self) {
        for node in self
            .tree
            .children(None)
            .to_vec()
            .into_iter()
            .filter(|it| matches!(it.kind, NodeKind::Initial | NodeKind::Final))
        {
            self.keep(node, &self.end_id(node));
        }
        self.arrows.remove(&None).into_iter().flatten().for_each(|arrow| self.keep_arrow(arrow));
    }

    fn keep_arrow(&mut self, arrow: &Arrow) {
        let [source, target] =
            [arrow.source, arrow.target].map(|id| self.end_id(&self.document[id]));
        let count = self
            .counts
            .entry((source.clone(), target.clone()))
            .and_modify(|it| *it += 1)
            .or_insert(1);
        self.remainders.push((
            format!("arrow {}", counted_id(&source, &target, *count)),
            encode(&ArrowRemainder::of(arrow)),
        ));
    }

    /// The lines of `[else]` transitions go to `fallbacks`, to come last.
    fn arrow(
        &mut self,
        arrow: &'a Arrow,
        fallbacks: &mut Vec<String>,
    ) -> Result<Vec<String>, String> {
        let (source, target) = (&self.document[arrow.source], &self.document[arrow.target]);
        if source.parent != target.parent {
            return Err("an arrow into or out of a state".to_owned());
        } else if !(is_state(source) || source.kind == NodeKind::Initial)
            || !(is_state(target) || target.kind == NodeKind::Final)
        {
            return Err("an arrow between these kinds of node".to_owned());
        }
        let settings = self.document.settings();
        let forced = arrow
            .label
            .trim_start()
            .strip_prefix('!')
            .filter(|_| settings.stepping == Stepping::Cycles);
        let interrupts = settings.stepping == Stepping::Events
            && self.tree.children(Some(source.id)).iter().any(|it| is_state(it));
        let mut lines = Vec::new();
        for behaviour in label::parse_arrow(forced.unwrap_or(&arrow.label), settings.notation)
            .map_err(|_| "a label that does not parse")?
        {
            let triggers = behaviour
                .triggers
                .iter()
                .map(Some)
                .chain(behaviour.triggers.is_empty().then_some(None));
            for trigger in triggers {
                let is_forced =
                    is_state(source) && (forced.is_some() || interrupts && trigger.is_some());
                let written = self.transition(arrow, &behaviour, trigger, is_forced)?;
                if behaviour.guard == Some(Guard::Else) {
                    fallbacks.extend(written)
                } else {
                    lines.extend(written)
                }
            }
        }
        self.keep_arrow(arrow);
        Ok(lines)
    }

    fn transition(
        &mut self,
        arrow: &Arrow,
        behaviour: &Behaviour<'a>,
        trigger: Option<&Trigger<'_>>,
        is_forced: bool,
    ) -> Result<Vec<String>, String> {
        let parent = self.names.path_of(self.document[arrow.source].parent).to_owned();
        let name = |id: NodeId| {
            if is_state(&self.document[id]) {
                last_name(self.names.path_of(Some(id))).to_owned()
            } else {
                "[*]".to_owned()
            }
        };
        let (mut source, target) = (name(arrow.source), name(arrow.target));
        let mut event = match trigger {
            Some(Trigger::Event(name)) => Some(self.event(&label::name_of(name), &parent, &source)),
            Some(Trigger::After(_) | Trigger::Every(_)) => return Err("a timer".to_owned()),
            _ => None,
        };
        let mut guard = match &behaviour.guard {
            Some(Guard::When(tests)) => Some(format!(" : if [{}]", self.scope.all(tests)?)),
            _ => None,
        };
        let effect = self.scope.clone().operations(&behaviour.actions)?;
        let (mut lines, mut mark) = (Vec::new(), if is_forced { "!" } else { "" });
        // What one transition cannot have together is spread over two.
        if event.is_some() && guard.is_some()
            || is_forced && !effect.is_empty()
            || source == target && source == "[*]"
        {
            let relay = last_name(
                &self.names.fresh(parent, &format!("to {}", target.replace("[*]", "end"))),
            )
            .to_owned();
            lines.push(format!("pseudo state {relay};"));
            lines.push(format!(
                "{mark}{source} -> {relay}{};",
                event.take().or_else(|| guard.take()).unwrap_or_default()
            ));
            (source, mark) = (relay, "");
        }
        let head = format!("{mark}{source} -> {target}{}", event.or(guard).unwrap_or_default());
        if effect.is_empty() {
            lines.push(format!("{head};"));
        } else {
            lines.push(format!("{head} effect {{"));
            lines.extend(effect.iter().map(|line| format!("    {line}")).chain(["};".to_owned()]));
        }
        Ok(lines)
    }

    /// In the shortest of the three ways to name it.
    fn event(&mut self, name: &str, parent: &str, source: &str) -> String {
        let path = self.names.event(name);
        match path.rsplit_once('.') {
            Some((state, own)) if state == format!("{parent}.{source}") => format!(" :: {own}"),
            Some((state, own)) if state == parent => format!(" : {own}"),
            _ => format!(" : /{}", &path[self.names.top.len() + 1..]),
        }
    }
}
