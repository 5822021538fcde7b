//! What MISRA C asks for: both sides of an operator have one kind of type, a result that is dropped
//! is cast to `void`, and no conversion is left to the compiler. Other languages get none of this.

use harelkit_model::chart::DataType;
use harelkit_model::expression::{Operation, Value};
use harelkit_model::program::{Constant, Expr, Field, Kind, Native, Place, Purpose};

use super::Printer;

fn is_unsigned(kind: Kind) -> bool {
    use DataType::{U8, U16, U32};
    matches!(kind, Kind::Index | Kind::Milliseconds | Kind::Value(U8 | U16 | U32))
}

/// Whether its outermost part is an operator that gives a number.
fn is_composite(expression: &Expr) -> bool {
    matches!(expression, Expr::Conditional(..))
        || matches!(expression, Expr::Native(native, _) if crate::code::syntax::operator(*native).is_some())
}

fn works_on_bits(native: Native) -> bool {
    use Operation::{BitAnd, BitOr, BitXor};
    matches!(
        native,
        Native::ShiftedLeft
            | Native::ShiftedRight
            | Native::SmallBits(_)
            | Native::Operation(BitAnd | BitOr | BitXor)
    )
}

impl Printer<'_> {
    /// The type that a field is stored in, if it is smaller than that of its kind.
    pub(in crate::code) fn small_type(&self, field: &Field) -> Option<&'static str> {
        let fitting = |count: usize| match count {
            ..=0x100 => "uint8_t",
            0x101..=0x10000 => "uint16_t",
            _ => "uint32_t",
        };
        match field.kind {
            _ if !self.syntax.is_strict => None,
            Kind::State => Some(fitting(self.names.program.states.len())),
            Kind::Event if self.names.has_small_queue => Some(fitting(self.names.events.len())),
            Kind::Fault => Some("uint8_t"),
            Kind::Index if field.purpose != Purpose::Scratch => Some("uint8_t"),
            _ => None,
        }
    }

    fn small_type_at(&self, place: &Place) -> Option<&'static str> {
        let (Place::Field(id) | Place::Element(id, _)) = place else { return None };
        self.small_type(&self.names.program.fields[id.index()])
    }

    fn kind_at(&self, place: &Place) -> Kind {
        match place {
            Place::Local(local) => local.kind,
            Place::Field(id) | Place::Element(id, _) => self.names.program.fields[id.index()].kind,
            Place::Variable(id) => {
                Kind::Value(self.names.program.options.held(self.names.chart.type_of(*id)))
            }
            Place::Data => Kind::Data,
        }
    }

    /// `None` for a call without a result, and for a literal that takes the type beside it.
    fn kind_of(&self, expression: &Expr) -> Option<Kind> {
        match expression {
            Expr::Constant(Constant::Typed(kind, _)) | Expr::Native(Native::Cast(kind), _) => {
                Some(Kind::Value(*kind))
            }
            Expr::Read(place) => Some(self.kind_at(place)),
            Expr::Conditional(kind, _) => Some(*kind),
            Expr::Call(id, _) => self.names.program.procedures[id.index()].result,
            Expr::Invoke(hook, _) => {
                self.names.chart[*hook].signature.as_ref()?.result.map(Kind::Value)
            }
            Expr::Native(Native::ShiftedLeft | Native::ShiftedRight, parts) => {
                self.kind_of(&parts[0])
            }
            Expr::Native(_, parts) if is_composite(expression) => {
                parts.iter().find_map(|it| self.kind_of(it))
            }
            _ => None,
        }
    }

    /// What a place holds, as a value of its kind.
    pub(super) fn value_at(&self, place: &Place) -> String {
        match self.small_type_at(place) {
            Some(_) => format!("({}){}", self.type_name(self.kind_at(place)), self.place(place)),
            None if matches!(place, Place::Element(..)) => {
                self.names.fill(self.syntax.element, &[&self.place(place)])
            }
            None => self.place(place),
        }
    }

    /// A value as it is stored in a place.
    pub(super) fn value_for(&self, place: &Place, value: &Expr) -> String {
        match (self.small_type_at(place), value) {
            (Some(_), Expr::Read(other)) if self.small_type_at(other).is_some() => {
                self.place(other)
            }
            (Some(small), _) if !matches!(value, Expr::Constant(Constant::Count(_))) => {
                format!("({small}){}", self.atom(value))
            }
            _ => self.expression(value),
        }
    }

    /// A call as a statement.
    pub(super) fn dropped(&self, call: &Expr) -> String {
        let has_result = self.syntax.is_strict && self.kind_of(call).is_some();
        format!("{}{}", if has_result { "(void)" } else { "" }, self.expression(call))
    }

    /// Marks each literal among the operands of one operator as unsigned, if another operand is.
    pub(super) fn match_signs(&self, operands: &[Expr], written: &mut [String]) {
        if !self.syntax.is_strict {
            return;
        }
        let any_is_unsigned = operands.iter().filter_map(|it| self.kind_of(it)).any(is_unsigned);
        for (operand, text) in operands.iter().zip(written) {
            match operand {
                Expr::Constant(Constant::Count(_)) => text.push('u'),
                Expr::Constant(Constant::Value(Value::Int(0..))) if any_is_unsigned => {
                    text.push('u')
                }
                _ => {}
            }
        }
    }

    /// Gives the literals in the branches of a conditional its type.
    pub(super) fn type_branches(&self, kind: &str, branches: &[Expr], written: &mut [String]) {
        for (branch, text) in branches.iter().zip(written).filter(|_| self.syntax.is_strict) {
            if matches!(branch, Expr::Constant(_)) {
                *text = format!("({kind}){text}");
            }
        }
    }

    /// A conditional of enums, with its type said once more, since checkers take it for an int.
    pub(super) fn typed_conditional(&self, kind: Kind, written: String) -> String {
        let needs_cast = self.syntax.is_strict && matches!(kind, Kind::Value(DataType::Enum(_)));
        if needs_cast { format!("({})({written})", self.type_name(kind)) } else { written }
    }

    /// Arithmetic that would count as dead code, without its idle operand.
    pub(super) fn shortened(&self, native: Native, operands: &[Expr]) -> Option<String> {
        let is = |it: &Expr, value| *it == Expr::Constant(Constant::Value(Value::Int(value)));
        match (native, operands) {
            _ if !self.syntax.is_strict => None,
            (Native::Minus, [left, right]) if is(left, 0) => {
                Some(format!("-({})", self.expression(right)))
            }
            (Native::IntQuotient | Native::Times, [left, right]) if is(right, 1) => {
                Some(self.atom(left))
            }
            (Native::Times, [left, right]) if is(left, 1) => Some(self.atom(right)),
            _ => None,
        }
    }

    /// The operand of a cast. The result of an operator may be cast only to its own type.
    pub(super) fn cast_operand(&self, operand: &Expr, written: String) -> String {
        match self.kind_of(operand).filter(|_| self.syntax.is_strict && is_composite(operand)) {
            Some(own) => format!("({}){written}", self.type_name(own)),
            None => written,
        }
    }

    /// An operator on the bits of signed ints, which is done on unsigned ones.
    pub(super) fn on_unsigned_bits(&self, native: Native, operands: &[Expr]) -> Option<String> {
        let pattern = self
            .syntax
            .pattern(native)
            .filter(|_| self.syntax.is_strict && works_on_bits(native))?;
        let is_shift = matches!(native, Native::ShiftedLeft | Native::ShiftedRight);
        let mut values = operands.iter().take(if is_shift { 1 } else { 2 });
        let kind = values.find_map(|it| self.kind_of(it)).unwrap_or(Kind::Value(DataType::I64));
        let unsigned = if kind == Kind::Value(DataType::I64) { "uint64_t" } else { "uint32_t" };
        let side = |it: &Expr| format!("({unsigned}){}", self.cast_operand(it, self.atom(it)));
        let result = self.names.fill(pattern, &[&side(&operands[0]), &side(&operands[1])]);
        Some(format!("({})({unsigned})({result})", self.type_name(kind)))
    }

    /// The subject and the labels of a switch are ints. With an enumeration, compilers can ask for each
    /// of its values in every switch, which would make the code grow with states times events.
    pub(super) fn switch_subject(&self, subject: &Expr) -> String {
        match subject {
            _ if !self.syntax.is_strict => self.expression(subject),
            Expr::Read(place) => format!("(int){}", self.place(place)),
            _ => format!("(int){}", self.atom(subject)),
        }
    }

    pub(super) fn switch_label(&self, value: Constant, written: String) -> String {
        let needs_cast = self.syntax.is_strict && !matches!(value, Constant::Count(_));
        if needs_cast { format!("(int){written}") } else { written }
    }
}
