//! Actions as executable content, and expressions as ECMAScript.

use harelkit_import::scxml::EVENT_DATA;
use harelkit_model::chart::{Call, Effect, EventId, HookId};
use harelkit_model::expression::{Comparison, Expression, Operation};

use super::{Writer, escape};

fn hook(call: &Call) -> String {
    format!("hook({})", serde_json::Value::from(call.text.as_str()))
}

impl Writer<'_> {
    pub(super) fn statements(&mut self, statements: &[Effect]) {
        for statement in statements {
            match statement {
                Effect::Call(call) => {
                    let kept = self.original.actions.get(&call.text).cloned();
                    self.line(
                        &kept
                            .unwrap_or_else(|| format!("<script>{}</script>", escape(&hook(call)))),
                    );
                }
                Effect::Assign(id, value) => {
                    let name = self.names.variables[id.index()].clone();
                    self.empty("assign", &[("location", &name), ("expr", &self.code(value))]);
                }
                Effect::Invoke(call, arguments) => {
                    let call = self.declared_call(call.hook, arguments);
                    self.line(&format!("<script>{}</script>", escape(&call)));
                }
                Effect::Raise(event, arguments) if arguments.is_empty() => {
                    self.empty("raise", &[("event", &self.names.events[event.index()].clone())]);
                }
                Effect::Raise(event, arguments) => self.send(*event, "#_internal", arguments),
                Effect::Send(event, arguments) => self.send(*event, "", arguments),
                Effect::If(test, then, otherwise) => {
                    let mark = self.open("if", &[("cond", &self.code(test))]);
                    self.statements(then);
                    if !otherwise.is_empty() {
                        self.empty("else", &[]);
                        self.statements(otherwise);
                    }
                    self.close("if", mark);
                }
            }
        }
    }

    fn send(&mut self, event: EventId, target: &str, arguments: &[Expression]) {
        let name = self.names.events[event.index()].clone();
        let mark = self.open("send", &[("event", &name), ("target", target)]);
        for (id, value) in self.chart.parameters(event).iter().zip(arguments) {
            let field = self.names.variables[id.index()].replace(EVENT_DATA, "");
            self.empty("param", &[("name", &field), ("expr", &self.code(value))]);
        }
        self.close("send", mark);
    }

    fn declared_call(&self, hook: HookId, arguments: &[Expression]) -> String {
        let arguments: String = arguments.iter().map(|it| format!(", {}", self.code(it))).collect();
        format!("hook({}{arguments})", serde_json::Value::from(self.chart[hook].name.as_str()))
    }

    pub(super) fn code(&self, expression: &Expression) -> String {
        let parts: Vec<_> = expression.operands().iter().map(|it| self.operand(it)).collect();
        match expression {
            Expression::Literal(value) => value.to_string(),
            Expression::Variable(id) => self.names.variables[id.index()].clone(),
            Expression::Hook(call) => {
                self.original.conditions.get(&call.text).cloned().unwrap_or_else(|| hook(call))
            }
            Expression::Ask(hook, _, arguments) => self.declared_call(*hook, arguments),
            Expression::In(state) => format!("In('{}')", self.names.vertices[state.index()]),
            Expression::Not(_) => format!("!{}", parts[0]),
            Expression::All(_) if parts.is_empty() => "true".to_owned(),
            Expression::All(_) => parts.join(" && "),
            Expression::Any(_) => parts.join(" || "),
            Expression::Compare(Comparison::Equal, _) => parts.join(" === "),
            Expression::Compare(Comparison::NotEqual, _) => parts.join(" !== "),
            Expression::Compare(comparison, _) => parts.join(&format!(" {} ", comparison.symbol())),
            Expression::Apply(operation, _) => apply(*operation, &parts),
            Expression::Conditional(..) => format!("{} ? {} : {}", parts[0], parts[1], parts[2]),
            // It throws, which SCXML treats as we treat an error.
            Expression::Invalid(_) => "null.typeError".to_owned(),
        }
    }

    pub(super) fn operand(&self, expression: &Expression) -> String {
        let code = self.code(expression);
        let is_word = code.chars().all(|it| it.is_alphanumeric() || "._".contains(it));
        if is_word || matches!(expression, Expression::In(_)) { code } else { format!("({code})") }
    }
}

fn apply(operation: Operation, operands: &[String]) -> String {
    let (one, other) = (&operands[0], &operands[operands.len() - 1]);
    let math = |name: &str| format!("Math.{name}({})", operands.join(", "));
    match operation {
        Operation::Add | Operation::FloatAdd => format!("{one} + {other}"),
        Operation::Subtract | Operation::FloatSubtract => format!("{one} - {other}"),
        Operation::Multiply | Operation::FloatMultiply => format!("{one} * {other}"),
        Operation::Divide => format!("{one} / {other}"),
        Operation::Modulo | Operation::FloatModulo => {
            format!("({one} % {other} + {other}) % {other}")
        }
        // ECMAScript's own shifts keep only 32 bits.
        Operation::ShiftLeft => format!("{one} * Math.pow(2, {other})"),
        Operation::ShiftRight => format!("Math.floor({one} / Math.pow(2, {other}))"),
        Operation::BitAnd => format!("{one} & {other}"),
        Operation::BitOr => format!("{one} | {other}"),
        Operation::BitXor => format!("{one} ^ {other}"),
        Operation::ToFloat | Operation::Whole | Operation::Finite | Operation::Fit(..) => {
            one.clone()
        }
        Operation::FloorDivide => format!("Math.floor({one} / {other})"),
        Operation::Narrow => math("fround"),
        Operation::Power => math("pow"),
        Operation::Absolute | Operation::Math("fabs") => math("abs"),
        Operation::Minimum | Operation::Math("fmin") => math("min"),
        Operation::Maximum | Operation::Math("fmax") => math("max"),
        Operation::Sign => math("sign"),
        Operation::Math("nearbyint") => {
            format!("Math.abs({one} % 1) === 0.5 ? 2 * Math.round({one} / 2) : Math.round({one})")
        }
        Operation::Math(name) => math(name),
    }
}
