//! Guesses: interpretations that the file does not state explicitly. Each is reported to the user,
//! and can be undone.

use harelkit_model::{Diagnostic, Edit, NodeKind, Severity, codes};

use crate::drawing::Drawing;

/// Why a figure is taken for something.
#[derive(Clone, Copy)]
pub(super) enum Evidence<'a> {
    /// A symbol that people almost always use with this meaning.
    Strong(&'a str),
    Weak(&'a str),
}

impl Drawing {
    /// Takes a state for another kind of node.
    pub(super) fn guess_kind(&mut self, figure: usize, kind: NodeKind, evidence: Evidence<'_>) {
        let (code, meaning) = match kind {
            NodeKind::Initial => (codes::GUESSED_INITIAL, "an initial marker".to_owned()),
            NodeKind::Final => (codes::GUESSED_FINAL, "a final state".to_owned()),
            NodeKind::Note => (codes::GUESSED_NOTE, "a note".to_owned()),
            NodeKind::ShallowHistory | NodeKind::DeepHistory => {
                (codes::GUESSED_KIND, "a history".to_owned())
            }
            _ => (codes::GUESSED_KIND, format!("a {}", kind.keyword())),
        };
        self.show_guess(figure, code, &meaning, evidence, "Read it as a state");
        self.figures[figure].node.kind = kind;
    }

    /// Takes a state for the one that its parent starts in.
    pub(super) fn guess_start(&mut self, figure: usize, evidence: Evidence<'_>) {
        self.show_guess(
            figure,
            codes::GUESSED_INITIAL,
            "the initial state",
            evidence,
            "Do not start here",
        );
        self.figures[figure].node.starts = true;
    }

    fn show_guess(
        &mut self,
        figure: usize,
        code: &'static str,
        meaning: &str,
        evidence: Evidence<'_>,
        undoing: &str,
    ) {
        let (severity, reason) = match evidence {
            Evidence::Strong(reason) => (Severity::Note, reason),
            Evidence::Weak(reason) => (Severity::Warning, reason),
        };
        let node = &self.figures[figure].node;
        let message = format!("{} is read as {meaning}, since {reason}", quote(&node.name));
        let undo = Edit::SetKind { node: node.id, kind: node.kind, starts: node.starts };
        let diagnostic = Diagnostic::new(severity, code, message).on(node.id);
        self.diagnostics.push(diagnostic.with_fix(undoing, vec![undo]));
    }
}

/// The beginning of a name, for a message.
pub(super) fn quote(name: &str) -> String {
    const LONGEST: usize = 40;
    let name = harelkit_model::fold_space(name);
    match name.char_indices().nth(LONGEST) {
        _ if name.is_empty() => "this unnamed node".to_owned(),
        Some((end, _)) => format!("`{}…`", &name[..end]),
        None => format!("`{name}`"),
    }
}
