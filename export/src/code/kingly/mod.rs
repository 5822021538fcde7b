//! Code in the form that Kingly's compiler, slim, writes: a machine factory in ES5, as small as
//! possible.

use harelkit_model::program::{Interface, Procedure, ProcedureId};

use super::printer::Printer;
use super::syntax::Syntax;
use super::{Feature, Language, javascript};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Keyed,
    stub_files: &[],
    features: &[&[Feature::Prelude, Feature::BoundCode]],
    files: &[
        (
            "{{ source_file }}.fsm.compiled.js",
            "{% include 'factory' %}\nexport { createStateMachine };\n",
        ),
        (
            "{{ source_file }}.fsm.compiled.cjs",
            "{% include 'factory' %}\nexports.createStateMachine = createStateMachine;\n",
        ),
    ],
    test_files: &[],
    parts: &[("factory", include_str!("factory.js.j2")), javascript::ARITHMETIC],
};

const SYNTAX: Syntax = Syntax {
    // A parameter has the name of this field.
    field: "_$0",
    condition_hook: "holds($2)",
    action_hook: "run($2)",
    action_list: Some("run($0)"),
    chains_assignments: true,
    lets_any_event_in: true,
    declare: ["var $0 = $2;"; 2],
    for_: ["for (var $0 = 0; $0 < $1; $0++) {"; 2],
    head,
    ..javascript::SHARED
};

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, _| name.to_owned());
    vec![format!("function {}({parameters}) {{", printer.names.procedures[id.index()])]
}
