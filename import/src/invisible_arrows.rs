//! `invisible-arrow`: a transition whose line is drawn so that it cannot be seen.

use harelkit_model::{Arrow, ArrowKind, Color, Diagnostic, Document, Edit, NodeKind, codes};

const WHITE: Color = Color::rgb(255, 255, 255);

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    let is_white = |arrow: &Arrow| arrow.style.line.color == Some(WHITE);
    // Where all lines are white, the page is not.
    let is_page_white =
        document.arrows().filter(|it| is_white(it)).count() * 2 <= document.arrows().len();
    let is_unseen = |arrow: &&Arrow| {
        let is_on_page = || {
            document.ancestors(arrow.source).all(|it| it.style.fill.is_none_or(|it| it == WHITE))
        };
        arrow.style.line.color.is_some_and(|it| it.0[3] == 0)
            || arrow.style.line.width == Some(0.0) && arrow.label.is_empty()
            || is_white(arrow) && is_page_white && is_on_page()
    };
    let has_behaviour = |arrow: &&Arrow| {
        arrow.kind != ArrowKind::Link
            && [arrow.source, arrow.target].iter().all(|&it| document[it].kind != NodeKind::Note)
    };
    let warning = |arrow: &Arrow| {
        let link = Arrow { kind: ArrowKind::Link, ..arrow.clone() };
        let message = "the line of this arrow cannot be seen, and it is a transition all the same";
        let warning = Diagnostic::warning(codes::INVISIBLE_ARROW, message).on(arrow.id);
        warning.with_fix("Make it a line without behaviour", vec![Edit::SetArrow(Box::new(link))])
    };
    document.arrows().filter(is_unseen).filter(has_behaviour).map(warning).collect()
}
