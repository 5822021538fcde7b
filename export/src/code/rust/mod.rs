//! Rust, without `unsafe`, and with `core` alone unless the machine calls a math function.

use harelkit_model::chart::DataType;
use harelkit_model::expression::Operation;
use harelkit_model::program::{
    Conventions, DataPassing, ErrorReporting, Frequency, Interface, Kind, Native, Procedure,
    ProcedureId, Stmt,
};

use super::identifiers::Case;
use super::printer::{Printer, takes_hooks};
use super::syntax::{
    CASE_LABELS, CURLY, Context, Copying, DATA, Data, Enumerations, Methods, NO_COPYING, Switch,
    Syntax, int_name, operator, usual_type_name,
};
use super::{Feature, Language, text};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[("{{ file }}.rs", include_str!("machine.rs.j2"))],
    stub_files: &[("main.rs", include_str!("stub.rs.j2"))],
    features: &[
        Feature::USUAL,
        Feature::FOR_APPLICATIONS,
        &[Feature::BoundCode, Feature::ThreadSafe],
    ],
    test_files: &[("scenario_test.rs", include_str!("test.rs.j2"))],
    parts: &[
        ("arithmetic", include_str!("arithmetic.rs.j2")),
        ("driver", include_str!("driver.rs.j2")),
        ("store", include_str!("store.rs.j2")),
        ("inbox", include_str!("inbox.rs.j2")),
        ("declarations", include_str!("declarations.rs.j2")),
    ],
};

const SYNTAX: Syntax = Syntax {
    conventions: Conventions {
        data: DataPassing::Moved,
        errors: ErrorReporting::Returned,
        tells_sender_of_full_queue: true,
        has_checked_arithmetic: true,
        ..Conventions::DEFAULT
    },
    depth: 1,
    has_tail_expressions: true,
    keywords: "Self abstract as async await become box break const continue crate do dyn else enum \
               extern false final fn for gen if impl in let loop macro match mod move mut override \
               priv pub ref return self static struct super trait true try type typeof unsafe \
               unsized use virtual where while yield",
    variant_case: Case::Pascal,
    type_name,
    enumerations: Enumerations::Named {
        state: "State::$0",
        event: "$E::$0",
        outcome: "Outcome::$0",
        fault: "Some(Fault::$0)",
        no_fault: "None",
    },
    int: |value| {
        if i32::try_from(value).is_ok() { value.to_string() } else { format!("{value}_i64") }
    },
    string: |it| text::string(it, |character| character.escape_unicode().to_string()),
    field: "self.$0",
    variable: "self.variables.$0",
    call: "self.$0($1)",
    context: Context::ForHooks("hooks"),
    condition_hook: "hooks.$0(self$1)",
    action_hook: "hooks.$0(self$1)",
    notify: "hooks.on_transition($0, $1, $2)",
    methods: Methods {
        data: "self.data",
        no_data: "None",
        send: "self.send(hooks, $0)",
        publish: "",
        ordinal: ["$0 as usize as f64", "EVERY_STATE[$0 as usize]"],
        guarded: [
            "let cleanup = Cleanup(self);\ncleanup.0.$0($1);\ncore::mem::forget(cleanup);",
            "let cleanup = Cleanup(self);\nlet outcome = cleanup.0.$0($1);\n\
             core::mem::forget(cleanup);",
        ],
        success: ["Ok(())", "Ok($0)"],
        failure: ["result_of((), $0, $1)", "result_of($2, $0, $1)"],
        timer: ["None", "Some($0)"],
        save: Copying {
            first: "Snapshot {",
            variables: "    variables: self.variables$2,",
            field: "    $0: self.$0$2,",
            last: "}",
            ..NO_COPYING
        },
        restore: Copying {
            variables: "self.variables = snapshot.variables$2;",
            field: "self.$0 = snapshot.$0$2;",
            ..NO_COPYING
        },
    },
    data: Data {
        enum_value: "$0::$1",
        unbound_type: "usize",
        host_zero: "Default::default()",
        copy: ".clone()",
        suffixes: ["_u32", "_f32"],
        message: ["Event::$5", "Event::$5 { $1 }"],
        argument: "$0: $1",
        unpack: "self.unpack(&$0)",
        ..DATA
    },
    cast: "$0 as $1",
    native,
    math,
    conditional: "if $0 { $1 } else { $2 }",
    declare: ["let $0 = $2;", "let mut $0 = $2;"],
    if_: "if $0 {",
    else_if: "} else if $0 {",
    for_: ["for $0 in 0..$1 {", "for _ in 0..$1 {"],
    loop_: "loop {",
    switch: Switch {
        open: "match $0 {",
        case: "$0 => {",
        join: Some(" | "),
        default: "_ => {",
        leave: "",
        close_arm: "}",
        short_arm: Some("$0 => $1,"),
        empty_default: "_ => {}",
        is_checked: true,
        ..CASE_LABELS
    },
    head,
    ..CURLY
};

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "&str",
        Some(Kind::Value(DataType::F32)) => "f32",
        Some(Kind::Value(DataType::F64)) => "f64",
        Some(Kind::Fault) => "Option<Fault>",
        Some(Kind::Index) => "usize",
        Some(Kind::Data) => "Option<D>",
        Some(other) => {
            int_name(other, "i8 i16 i32 i64 u8 u16 u32").unwrap_or(usual_type_name(other))
        }
    }
}

fn native(native: Native) -> Option<&'static str> {
    match native {
        Native::Operation(Operation::Minimum) => Some("core::cmp::min($0, $1)"),
        Native::Operation(Operation::Maximum) => Some("core::cmp::max($0, $1)"),
        Native::TakeFault => Some("self.fault.take()"),
        Native::KeptFault => Some("self.fault.get()"),
        Native::KeepFault => Some("self.fault.set(self.fault.get().or($0))"),
        Native::Take => Some("$0.take()"),
        Native::Borrow => Some("$0.as_ref()"),
        other => operator(other),
    }
}

fn math(name: &str, operands: &str) -> String {
    let name = match name {
        "log" => "ln",
        "log1p" => "ln_1p",
        "fabs" => "abs",
        "nearbyint" => "round_ties_even",
        "pow" => "powf",
        "fmin" => "min",
        "fmax" => "max",
        same => same,
    };
    format!("f64::{name}({operands})")
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let mut parameters = vec![if procedure.is_pure { "&self" } else { "&mut self" }.to_owned()];
    if takes_hooks(procedure) {
        let all = &printer.names.program.procedures;
        let passes_them = procedure.callees().iter().any(|it| takes_hooks(&all[it.index()]));
        parameters.push(format!(
            "{}hooks: &mut impl Hooks<D>",
            if procedure.calls_hooks || passes_them { "" } else { "_" }
        ));
    }
    for &parameter in &procedure.parameters {
        let prefix = match Stmt::assigns(&procedure.body, parameter) {
            true => "mut ",
            false if Stmt::reads(&procedure.body, parameter) => "",
            false => "_",
        };
        parameters.push(format!(
            "{prefix}{}: {}",
            printer.local(parameter),
            printer.type_name(parameter.kind)
        ));
    }
    let result =
        procedure.result.map(|kind| format!(" -> {}", printer.type_name(kind))).unwrap_or_default();
    let hint = match procedure.frequency {
        Frequency::Hot => Some("#[inline]".to_owned()),
        Frequency::Usual => None,
        Frequency::Cold => Some("#[cold]".to_owned()),
    };
    let name = &printer.names.procedures[id.index()];
    hint.into_iter().chain([format!("fn {name}({}){result} {{", parameters.join(", "))]).collect()
}
