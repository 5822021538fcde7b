//! What a document's bindings say about each hook, for one language.

use std::collections::HashMap;

use harelkit_model::chart::{Call, HookId};
use harelkit_model::{Binding, Chart, HostCode, Identifiers, Settings, label};

use super::expansion::expand;

pub(super) struct Bindings<'a> {
    /// In the order of the chart's hooks.
    of_hooks: Vec<Option<&'a Binding>>,
    by_name: HashMap<String, &'a Binding>,
    /// So many hooks come first and are declared. Their labels are never code.
    declared: usize,
    /// `None` leaves all code out.
    target: Option<&'a str>,
    labels_are_code: bool,
    pub(super) host: Option<&'a HostCode>,
    identifiers: &'a Identifiers,
    /// Whether code stands in place of any hook.
    pub(super) has_code: bool,
}

impl<'a> Bindings<'a> {
    pub(super) fn new(settings: &'a Settings, chart: &Chart, target: Option<&'a str>) -> Self {
        let by_name: HashMap<String, &Binding> =
            settings.bindings.iter().map(|it| (label::name_of(&it.hook), it)).collect();
        let of_hooks = chart.hooks().map(|(_, hook)| by_name.get(&hook.name).copied()).collect();
        let host = target.and_then(|it| settings.host_code.get(it));
        let labels_are_code = settings.labels_are_code && target.is_some() || host.is_some();
        let bindings = Self {
            of_hooks,
            by_name,
            declared: chart.hooks().take_while(|it| it.1.signature.is_some()).count(),
            target,
            identifiers: &settings.identifiers,
            labels_are_code,
            host,
            has_code: false,
        };
        Self { has_code: chart.hooks().any(|(id, _)| bindings.is_inlined(id)), ..bindings }
    }

    pub(super) fn identifier(&self, hook: HookId) -> Option<&'a str> {
        self.of_hooks[hook.index()].map(|it| it.identifier.trim()).filter(|it| !it.is_empty())
    }

    /// The text from which the identifier of the state with this name is made.
    pub(super) fn state<'n>(&'n self, name: &'n str) -> &'n str {
        self.identifiers.states.get(name).map_or(name, String::as_str)
    }

    /// The same for an event.
    pub(super) fn event<'n>(&'n self, name: &'n str) -> &'n str {
        self.identifiers.events.get(name).map_or(name, String::as_str)
    }

    fn own_code(&self, hook: HookId) -> Option<&'a str> {
        self.code_of(self.of_hooks[hook.index()]?)
    }

    /// What a declared `type` is in this language.
    pub(super) fn host_type(&self, name: &str) -> Option<&'a str> {
        self.code_of(self.by_name.get(name)?)
    }

    fn code_of(&self, binding: &'a Binding) -> Option<&'a str> {
        binding.code.get(self.target?).map(|it| it.trim()).filter(|it| !it.is_empty())
    }

    /// Whether code stands in its place, so that it is not declared.
    pub(super) fn is_inlined(&self, hook: HookId) -> bool {
        let is_code = self.labels_are_code && hook.index() >= self.declared;
        self.own_code(hook).is_some() || is_code && self.identifier(hook).is_none()
    }

    pub(super) fn code(&self, call: &Call, arguments: &[String]) -> Option<String> {
        self.filled(call.hook, arguments).or_else(|| {
            let written = self.is_inlined(call.hook).then_some(&call.code)?;
            Some(self.host.map_or_else(|| written.clone(), |host| expand(written, host)))
        })
    }

    /// The hook's own binding, in which `$1`, `$2` and so on stand for the arguments.
    pub(super) fn filled(&self, hook: HookId, arguments: &[String]) -> Option<String> {
        let code = self.own_code(hook)?;
        let mut pieces = code.split('$');
        let fill = |piece: &str| {
            let number = piece.chars().next().and_then(|digit| digit.to_digit(10)?.checked_sub(1));
            number
                .and_then(|it| arguments.get(it as usize))
                .map_or_else(|| format!("${piece}"), |it| format!("{it}{}", &piece[1..]))
        };
        Some(pieces.next().unwrap_or_default().to_owned() + &pieces.map(fill).collect::<String>())
    }
}
