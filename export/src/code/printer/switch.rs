//! Writes a choice among the values of an enumeration.

use harelkit_model::expression::Comparison;
use harelkit_model::program::{Block, Constant, Expr, Kind, Stmt};

use super::Printer;

/// A longer row of `if`s is slow, and one of thousands overflows Python's compiler.
const LONGEST_ROW: usize = 16;

/// A long switch as a test and two short ones, unless that would repeat much of a default.
pub(super) fn halved(
    kind: Kind,
    subject: &Expr,
    arms: &[(Vec<Constant>, Block)],
    default: &Block,
) -> Option<Stmt> {
    let mut rows: Vec<(Constant, &Block)> =
        arms.iter().flat_map(|(values, body)| values.iter().map(move |&it| (it, body))).collect();
    if rows.len() <= LONGEST_ROW || !matches!(default[..], [] | [Stmt::Return(_)]) {
        return None;
    }
    rows.sort_by_key(|row| match row.0 {
        Constant::State(id) => id.index(),
        Constant::Event(id) => id.index(),
        Constant::Count(count) => count,
        _ => 0,
    });
    let (lower, upper) = rows.split_at(rows.len() / 2);
    let half = |rows: &[(Constant, &Block)]| {
        let runs = rows.chunk_by(|one, next| std::ptr::eq(one.1, next.1));
        let arms = runs.map(|run| (run.iter().map(|it| it.0).collect(), run[0].1.clone()));
        vec![Stmt::Switch(kind, subject.clone(), arms.collect(), default.clone())]
    };
    let test =
        Expr::Compare(Comparison::Less, kind, Box::new([subject.clone(), upper[0].0.into()]));
    Some(Stmt::If(test, half(lower), half(upper)))
}

impl Printer<'_> {
    pub(super) fn switch(
        &mut self,
        subject: &Expr,
        arms: &[(Vec<Constant>, Block)],
        default: &Block,
        is_tail: bool,
    ) {
        let switch = &self.syntax.switch;
        let is_exhaustive = arms.last().is_some_and(|last| last.1 == *default);
        self.line(switch.open, &[&self.switch_subject(subject)]);
        self.depth += usize::from(switch.indents_labels);
        for (index, (values, body)) in arms.iter().enumerate() {
            let values: Vec<String> = values.iter().map(|&value| self.label(value)).collect();
            if !is_exhaustive || index + 1 < arms.len() || switch.is_checked {
                self.arm(values, body, is_tail);
            } else if switch.join.is_none() {
                values.iter().for_each(|value| self.line(switch.case, &[value]));
            }
        }
        match (is_exhaustive && switch.is_checked, default.is_empty() && !is_exhaustive) {
            (true, _) => {}
            (false, true) => self.line(switch.empty_default, &[]),
            (false, false) => self.arm(Vec::new(), default, is_tail),
        }
        self.depth -= usize::from(switch.indents_labels);
        self.line(self.syntax.end, &[]);
    }

    fn label(&self, value: Constant) -> String {
        let text = self.names.constant(value);
        match text.split_once('.') {
            Some((_, bare)) if self.syntax.switch.has_bare_labels => bare.to_owned(),
            _ => self.switch_label(value, text),
        }
    }

    /// A switch in a language that has none. While the arms return, they need no `else`.
    pub(super) fn row_of_ifs(
        &mut self,
        subject: &Expr,
        arms: &[(Vec<Constant>, Block)],
        default: &Block,
    ) {
        let (syntax, subject) = (self.syntax, self.expression(subject));
        let arms = match arms {
            [others @ .., last] if last.1 == *default => others,
            all => all,
        };
        let mut is_chained = false;
        for (values, body) in arms {
            let tests: Vec<String> =
                values.iter().map(|&it| format!("{subject} == {}", self.label(it))).collect();
            self.line(
                if is_chained { syntax.else_if } else { syntax.if_ },
                &[&tests.join(syntax.or)],
            );
            self.block(body, false);
            is_chained |= !Stmt::returns(body);
        }
        if is_chained && !default.is_empty() {
            self.line(syntax.else_, &[]);
            self.block(default, false);
        } else if !default.is_empty() || arms.is_empty() {
            self.depth -= 1;
            self.block(default, false);
            self.depth += 1;
        }
    }

    /// Without values, it is the default.
    fn arm(&mut self, values: Vec<String>, body: &Block, is_tail: bool) {
        let switch = &self.syntax.switch;
        let labels = match switch.join {
            Some(join) if !values.is_empty() => vec![values.join(join)],
            _ => values,
        };
        if let (Some(pattern), [only]) = (switch.short_arm, &body[..])
            // Only a block drops a hook's result.
            && !matches!(only, Stmt::Evaluate(Expr::Invoke(..)))
            && let Some(text) = self.simple(only, is_tail)
        {
            return self.line(pattern, &[labels.first().map_or("_", String::as_str), &text]);
        }
        if labels.is_empty() {
            self.line(switch.default, &[]);
        }
        labels.iter().for_each(|label| self.line(switch.case, &[label]));
        self.block(body, is_tail);
        if !Stmt::returns(body) {
            self.depth += 1;
            self.line(switch.leave, &[]);
            self.depth -= 1;
        }
        self.line(switch.close_arm, &[]);
    }
}
