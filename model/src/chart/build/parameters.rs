//! Works out which parameters each label can use: those that all of its events have, and after a
//! choice those that all ways into it have.

use std::collections::HashMap;

use super::Link;
use super::names::Resolver;
use crate::chart::{VariableId, VertexId, VertexKind};
use crate::label::Trigger;
use crate::{Diagnostic, codes};

/// Keeps in `common` only what `other` has too. True if that changes it.
fn narrow(common: &mut Option<Vec<VariableId>>, other: &[VariableId]) -> bool {
    let before = common.as_ref().map(Vec::len);
    common.get_or_insert_with(|| other.to_vec()).retain(|it| other.contains(it));
    before != common.as_ref().map(Vec::len)
}

impl Resolver<'_> {
    /// The parameters in scope on each link.
    pub(super) fn scopes(&mut self, links: &[Link<'_>]) -> Vec<Vec<VariableId>> {
        if !self.chart.has_parameters() {
            return vec![Vec::new(); links.len()];
        }
        // `None` for a link out of a junction that no way has reached so far.
        let mut scopes: Vec<_> = links.iter().map(|it| self.own_scope(it)).collect();
        let mut onward: HashMap<VertexId, Vec<usize>> = HashMap::new();
        for (index, link) in links.iter().enumerate().filter(|it| scopes[it.0].is_none()) {
            onward.entry(link.source).or_default().push(index);
        }
        let mut pending: Vec<usize> = (0..links.len()).collect();
        while let Some(index) = pending.pop() {
            let Some(scope) = scopes[index].clone() else { continue };
            let next = links[index].targets.iter().filter_map(|it| onward.get(it)).flatten();
            pending.extend(next.filter(|&&it| narrow(&mut scopes[it], &scope)));
        }
        // A junction that nothing leads to yet is still being drawn, and may use any.
        let all = || self.chart.parameter_ids.clone().map(VariableId::new).collect();
        scopes.into_iter().map(|it| it.unwrap_or_else(all)).collect()
    }

    fn own_scope(&mut self, link: &Link<'_>) -> Option<Vec<VariableId>> {
        let mut common = None;
        for trigger in &link.behaviour.triggers {
            let event = if let Trigger::Event(name) = trigger { Some(*name) } else { None };
            let listed = event.and_then(|it| self.listing_parameters(it)).map(|it| it.0);
            let event = listed.or_else(|| self.chart.event_named(event?));
            narrow(&mut common, event.map_or(&[], |it| self.chart.parameters(it)));
        }
        let is_junction = self.chart[link.source].kind == VertexKind::Junction;
        common.or_else(|| (!is_junction).then(Vec::new))
    }

    /// A trigger may repeat its event's parameters, but cannot rename them or give them values.
    pub(super) fn check_listed_parameters(&mut self, trigger: &str) {
        let Some((event, items)) = self.listing_parameters(trigger) else { return };
        let chart = &self.chart;
        let is_declared = |item: &&str| {
            let (name, kind) = item.split_once(':').map_or((*item, None), |it| (it.0, Some(it.1)));
            chart.parameters(event).iter().any(|&it| {
                let own = chart.type_name(chart.type_of(it));
                chart[it].name == name.trim() && kind.is_none_or(|kind| same_type(kind.trim(), own))
            })
        };
        if let Some(item) = items.into_iter().find(|it| !is_declared(it)) {
            let message = format!(
                "`{}` is not declared with a parameter `{item}`. To test a value, write a guard",
                chart[event]
            );
            self.report(Diagnostic::error(codes::TYPE_ERROR, message), item);
        }
    }
}

fn same_type(one: &str, other: &str) -> bool {
    let built_in =
        |name| crate::chart::DataType::BUILT_IN.iter().find(|it| it.0 == name).map(|it| it.1);
    one == other || built_in(one).is_some() && built_in(one) == built_in(other)
}
