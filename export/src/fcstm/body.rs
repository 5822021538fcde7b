//! The lifecycle actions and the declarations inside a state.

use harelkit_model::Node;
use harelkit_model::label::{self, Action, Behaviour, BodyLine, Guard, Phase, Trigger};

use super::Writer;
use super::names::{identifier, last_name};

impl<'a> Writer<'a> {
    /// The state's display name in quotes, and the lines that it has before its children.
    pub(super) fn body(
        &mut self,
        node: Option<&'a Node>,
        path: &str,
    ) -> (Option<String>, Vec<String>) {
        let mut events: Vec<String> = self.events.remove(path).unwrap_or_default();
        let Some(node) = node else {
            return (None, events.iter().map(|it| format!("event {it};")).collect());
        };
        let mut display_name = (node.title() != last_name(path))
            .then(|| format!("\"{}\"", node.title().replace('\\', "\\\\").replace('"', "\\\"")));
        let (mut declarations, mut actions) = (Vec::new(), Vec::new());
        for line in label::parse_body(&node.body, self.document.settings().notation) {
            match line {
                BodyLine::Behaviour(behaviour) => match self.phases(node, &behaviour) {
                    Ok(lines) => actions.extend(lines),
                    Err(what) => self.lose(node.id, &what),
                },
                BodyLine::Description(text) => match text
                    .split_once("named ")
                    .filter(|it| is_quoted(it.1))
                    .map(|it| (it.0.split_whitespace().collect::<Vec<_>>(), it.1))
                {
                    Some((words, name)) if words.is_empty() => display_name = Some(name.to_owned()),
                    Some((words, _)) if matches!(words[..], ["event", name] if identifier(name) == name) =>
                    {
                        events.retain(|event| event != words[1]);
                        declarations.push(format!("{text};"));
                    }
                    _ => declarations.push(format!("// {text}")),
                },
                BodyLine::Broken(text, _) => {
                    declarations.extend(text.lines().map(|line| format!("// {line}")))
                }
            }
        }
        if let Some(original) =
            self.original.actions.get(&node.id).filter(|_| self.is_as_read(node.id))
        {
            actions = original.iter().map(|text| (*text).to_owned()).collect();
        }
        (
            display_name,
            events
                .iter()
                .map(|it| format!("event {it};"))
                .chain(declarations)
                .chain(actions)
                .collect(),
        )
    }

    fn phases(&self, node: &Node, behaviour: &Behaviour<'a>) -> Result<Vec<String>, String> {
        let is_leaf = !self.tree.children(Some(node.id)).iter().any(|child| super::is_state(child));
        let mut lines = Vec::new();
        for trigger in &behaviour.triggers {
            let keyword = match trigger {
                Trigger::Phase(Phase::Entry) => "enter",
                Trigger::Phase(Phase::Exit) => "exit",
                Trigger::Phase(Phase::During) if is_leaf => "during",
                Trigger::Phase(Phase::BeforeEntering) if !is_leaf => "during before",
                Trigger::Phase(Phase::AfterLeaving) if !is_leaf => "during after",
                Trigger::Phase(Phase::During | Phase::BeforeDuring) if !is_leaf => {
                    ">> during before"
                }
                Trigger::Phase(Phase::AfterDuring) if !is_leaf => ">> during after",
                _ => return Err(format!("`{}` in this state", behaviour.text)),
            };
            lines.extend(self.blocks(keyword, behaviour)?);
        }
        Ok(lines)
    }

    /// Each hook is an abstract action, and what is between hooks a block.
    fn blocks(&self, keyword: &str, behaviour: &Behaviour<'a>) -> Result<Vec<String>, String> {
        let block = |lines: Vec<String>| {
            [format!("{keyword} {{")]
                .into_iter()
                .chain(lines.into_iter().map(|it| format!("    {it}")))
                .chain(["}".to_owned()])
        };
        if let Some(Guard::When(tests)) = &behaviour.guard {
            return Ok(block(self.scope.conditional(tests, &behaviour.actions, &[])?).collect());
        }
        let (mut scope, mut lines, mut pending) = (self.scope.clone(), Vec::new(), Vec::new());
        for action in &behaviour.actions {
            match action {
                Action::Simple(text) if !scope.is_assignment(text) => {
                    lines.extend(
                        (!pending.is_empty())
                            .then(|| block(std::mem::take(&mut pending)))
                            .into_iter()
                            .flatten(),
                    );
                    lines
                        .push(format!("{keyword} abstract {};", identifier(&label::name_of(text))));
                    scope = self.scope.clone();
                }
                _ => pending.extend(scope.operations(std::slice::from_ref(action))?),
            }
        }
        lines.extend((!pending.is_empty()).then(|| block(pending)).into_iter().flatten());
        Ok(lines)
    }
}

fn is_quoted(text: &str) -> bool {
    ['"', '\''].iter().any(|&quote| {
        text.strip_prefix(quote).and_then(|it| it.strip_suffix(quote)).is_some_and(|it| {
            !it.replace("\\\\", "").replace(&format!("\\{quote}"), "").contains([quote, '\n'])
        })
    })
}
