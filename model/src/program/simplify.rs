//! Simplifies a program so that it reads like hand-written code: removes one-line procedures, empty
//! branches, and stores that are overwritten immediately.

use super::{
    Block, Constant, Expr, FieldId, Kind, Options, Place, Procedure, ProcedureId, Program, Role,
    Stmt,
};

use crate::expression::{Comparison, Value};

/// A procedure of up to this many statements is written out at each call.
const SHORT: usize = 2;

pub(super) fn simplify(program: &mut Program, options: Options, events: usize) {
    let states = program.states.len();
    let uses = count_uses(&program.procedures);
    // A procedure comes after those that it calls, except for those that call each other.
    for index in 0..program.procedures.len() {
        let (earlier, rest) = program.procedures.split_at_mut(index);
        let body = std::mem::take(&mut rest[0].body);
        rest[0].body = Simplifier { earlier, uses: &uses, options, states, events }.block(body);
    }
    drop_unused(&mut program.procedures);
    mark_hook_callers(&mut program.procedures);
    mark_used_fields(program);
}

/// The machine's own state is used even if nothing reads it.
fn mark_used_fields(program: &mut Program) {
    let mut used = [&[FieldId(0)], &program.activity_flags[..]].concat();
    let mut note = |place: &Place| {
        if let Place::Field(id) | Place::Element(id, _) = place {
            used.push(*id);
        }
    };
    for procedure in &program.procedures {
        Stmt::visit(&procedure.body, &mut |it| {
            if let Stmt::Assign(place, _) = it {
                note(place)
            }
        });
        Stmt::visit_expressions(&procedure.body, &mut |it| {
            if let Expr::Read(place) = it {
                note(place)
            }
        });
    }
    used.into_iter().for_each(|id| program.fields[id.0].is_used = true);
}

fn callees(procedure: &Procedure) -> impl Iterator<Item = usize> {
    procedure.callees().into_iter().map(ProcedureId::index)
}

fn count_uses(procedures: &[Procedure]) -> Vec<usize> {
    let mut uses = vec![0; procedures.len()];
    procedures.iter().flat_map(callees).for_each(|callee| uses[callee] += 1);
    uses
}

struct Simplifier<'a> {
    earlier: &'a [Procedure],
    uses: &'a [usize],
    options: Options,
    /// How many values each type has.
    states: usize,
    events: usize,
}

impl Simplifier<'_> {
    fn block(&self, block: Block) -> Block {
        let mut simple = Block::new();
        for mut statement in block {
            for inner in statement.blocks_mut() {
                *inner = self.block(std::mem::take(inner));
            }
            for statement in self.expand(statement) {
                if !Stmt::returns(&simple) {
                    self.drop_overwritten(&mut simple, &statement);
                    simple.push(statement);
                }
            }
        }
        simple
    }

    fn expand(&self, statement: Stmt) -> Block {
        match statement {
            Stmt::Evaluate(Expr::Call(id, _)) => {
                self.inlined(id).cloned().unwrap_or(vec![statement])
            }
            Stmt::If(Expr::Constant(value), then, otherwise) => {
                if value == Constant::Value(Value::Bool(true)) { then } else { otherwise }
            }
            Stmt::If(test, then, otherwise)
                if then.is_empty() && otherwise.is_empty() && is_pure(&test) =>
            {
                Vec::new()
            }
            Stmt::For(_, _, body) if body.is_empty() => body,
            Stmt::Switch(kind, subject, arms, default) => self.switch(kind, subject, arms, default),
            other => vec![other],
        }
    }

    fn switch(
        &self,
        kind: Kind,
        subject: Expr,
        mut arms: Vec<(Vec<Constant>, Block)>,
        mut default: Block,
    ) -> Block {
        arms.retain(|(_, body)| *body != default);
        arms.dedup_by(|later, arm| {
            let is_same = later.1 == arm.1;
            if is_same {
                arm.0.append(&mut later.0);
            }
            is_same
        });
        let values: usize = arms.iter().map(|arm| arm.0.len()).sum();
        let is_exhaustive = match kind {
            Kind::State => values == self.states,
            Kind::Event => values == self.events && !self.options.unknown_events,
            _ => false,
        };
        match &mut arms[..] {
            [] => return default,
            [(_, body)] if is_exhaustive => return std::mem::take(body),
            [.., (_, last)] if is_exhaustive => default = last.clone(),
            [(values, body)] if values.len() == 1 => {
                let test =
                    Expr::Compare(Comparison::Equal, kind, Box::new([subject, values[0].into()]));
                return vec![Stmt::If(test, std::mem::take(body), default)];
            }
            _ => {}
        }
        vec![Stmt::Switch(kind, subject, arms, default)]
    }

    fn inlined(&self, id: ProcedureId) -> Option<&Block> {
        let callee = self.earlier.get(id.0).filter(|it| it.role == Role::Private)?;
        let is_plain = |it: &Stmt| {
            matches!(it, Stmt::Assign(..) | Stmt::Evaluate(_) | Stmt::Hooks(_) | Stmt::Comment(_))
        };
        let weight =
            |it: &Stmt| if let Stmt::Hooks(calls) = it { calls.len().div_ceil(SHORT) } else { 1 };
        let is_small = self.uses[id.0] == 1
            || callee.body.iter().take(SHORT + 1).map(weight).sum::<usize>() <= SHORT;
        let needs_nothing = callee.parameters.is_empty() || callee.body.is_empty();
        (needs_nothing && is_small && callee.body.iter().all(is_plain)).then_some(&callee.body)
    }

    /// Drops a constant's store to a field if `next` stores another before anything can look.
    fn drop_overwritten(&self, block: &mut Block, next: &Stmt) {
        let Stmt::Assign(place @ (Place::Field(_) | Place::Element(..)), Expr::Constant(_)) = next
        else {
            return;
        };
        let is_blind = |statement: &Stmt| match statement {
            Stmt::Comment(_) | Stmt::Assign(_, Expr::Constant(_)) => true,
            Stmt::Hooks(_) => self.options.is_keyed(),
            _ => false,
        };
        let mut recent = block.iter().rev().take_while(|it| is_blind(it));
        if let Some(back) =
            recent.position(|it| matches!(it, Stmt::Assign(stored, _) if stored == place))
        {
            block.remove(block.len() - 1 - back);
        }
    }
}

fn is_pure(expression: &Expr) -> bool {
    !matches!(expression, Expr::Call(..))
        && !expression.is_hook()
        && expression.operands().iter().all(is_pure)
}

fn drop_unused(procedures: &mut Vec<Procedure>) {
    let mut is_used: Vec<bool> = procedures.iter().map(|it| it.role != Role::Private).collect();
    let mut pending: Vec<usize> = (0..procedures.len()).filter(|&index| is_used[index]).collect();
    while let Some(index) = pending.pop() {
        pending.extend(
            callees(&procedures[index]).filter(|&it| !std::mem::replace(&mut is_used[it], true)),
        );
    }
    let new_index: Vec<usize> = is_used
        .iter()
        .scan(0, |next, &used| Some(std::mem::replace(next, *next + usize::from(used))))
        .collect();
    let mut is_used = is_used.into_iter();
    procedures.retain(|_| is_used.next() == Some(true));
    procedures.iter_mut().for_each(|procedure| renumber_block(&mut procedure.body, &new_index));
}

fn renumber_block(block: &mut Block, new_index: &[usize]) {
    for statement in block {
        statement
            .expression_mut()
            .into_iter()
            .for_each(|expression| renumber(expression, new_index));
        statement.blocks_mut().into_iter().for_each(|inner| renumber_block(inner, new_index));
    }
}

fn renumber(expression: &mut Expr, new_index: &[usize]) {
    if let Expr::Call(id, _) = expression {
        id.0 = new_index[id.0];
    }
    expression.operands_mut().iter_mut().for_each(|operand| renumber(operand, new_index));
}

fn mark_hook_callers(procedures: &mut [Procedure]) {
    let mut callers = vec![Vec::new(); procedures.len()];
    let mut pending = Vec::new();
    for (index, procedure) in procedures.iter().enumerate() {
        callees(procedure).for_each(|callee| callers[callee].push(index));
        let mut has_hook = false;
        Stmt::visit(&procedure.body, &mut |it| {
            has_hook |= matches!(it, Stmt::Hooks(_) | Stmt::Notify(..))
        });
        Stmt::visit_expressions(&procedure.body, &mut |it| has_hook |= it.is_hook());
        pending.extend(has_hook.then_some(index));
    }
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut procedures[index].calls_hooks, true) {
            pending.extend(&callers[index]);
        }
    }
}
