//! `informal-action`: UML's `event / defer`, which calls a hook here.

use super::Subject;
use crate::label::{self, BodyLine, offset_in};
use crate::{Diagnostic, Edit, codes};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let (document, notation) = (subject.document, subject.document.settings().notation);
    let nodes = subject.chart.vertices().filter_map(|it| document.node(it.1.node?));
    for node in nodes.filter(|it| it.body.contains("defer") && !subject.has_cycles()) {
        for line in label::parse_body(&node.body, notation) {
            let BodyLine::Behaviour(line) = line else { continue };
            let events: Option<Vec<&str>> = line.triggers.iter().map(|it| it.event()).collect();
            let is_plain = line.action_text == "defer" && line.guard.is_none();
            let Some(events) = events.filter(|it| is_plain && !it.is_empty()) else { continue };
            let (meant, start) =
                (format!("defer {}", events.join(", ")), offset_in(&node.body, line.text));
            let message =
                format!("`{}` calls a hook named `defer`, and does not keep the event", line.text);
            let mut body = node.body.clone();
            body.replace_range(start..start + line.text.len(), &meant);
            let problem = Diagnostic::warning(codes::INFORMAL_ACTION, message).on(node.id);
            let fix = vec![Edit::SetBody { node: node.id, body }];
            found
                .push(problem.about(&node.body, line.text).with_fix(format!("Write {meant}"), fix));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Chart, check, sketch};

    #[test]
    fn the_fix_defers_the_event() {
        let mut document = sketch::document("[*] --> A\nA : job / defer\nA --> A : done");
        let found = check::run(&document, &Chart::new(&document, None));
        found
            .into_iter()
            .flat_map(|it| it.fix)
            .flat_map(|it| it.edits)
            .for_each(|it| document.apply(it).unwrap());
        assert!(Chart::new(&document, None).defers());
    }
}
