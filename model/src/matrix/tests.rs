use super::*;
use crate::sketch;

/// `expected` has a line for each column: its path, and the status of each event.
#[track_caller]
fn check(machine: &str, expected: &[&str]) {
    let chart = sketch::chart(machine);
    let matrix = Matrix::new(&chart);
    let line = |(column, &state): (usize, &VertexId)| {
        let statuses =
            (0..matrix.events().len()).map(|row| matrix.cell_status(row, column).keyword());
        format!("{}: {}", chart.path(state), statuses.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(matrix.states().iter().enumerate().map(line).collect::<Vec<_>>(), expected);
}

#[test]
fn ancestors_complete_and_refusals_hide() {
    check(
        "[*] --> On
         state On {
           [*] --> Dim
           Dim --> Bright : up [powered]
           Bright : forbid off
           Bright : up [hot] / warn
           Bright : ignore up
         }
         On --> Off : off
         Off --> On : up [powered]
         Off --> Off : up [else]
         Off : ignore off",
        &["On/Dim: partial inherited", "On/Bright: handled forbidden", "Off: handled ignored"],
    );
}

#[test]
fn a_covered_transition_is_a_conflict() {
    check(
        "A --> B : go [x | y]\n A --> A : go [x & z]\n B --> A : go [x & !y]\n B --> B : go [!x | y]",
        &["A: conflict", "B: handled"],
    );
}

#[test]
fn a_cycle_machine_may_fall_back_without_conflict() {
    check(
        "cycles\n state C <<choice>>\n A --> C : go\n C --> B : [a]\n A --> B : go\n B --> A : go\n B --> B : go",
        &["A: handled", "B: conflict"],
    );
}

#[test]
fn comparisons_with_constants_are_understood() {
    check(
        "int n\n float x
         A --> B : go [n < 3]\n A --> B : go [n > 2]
         B --> C : go [x < 3]\n B --> C : go [x > 3]
         C --> A : go [n >= 2]\n C --> A : go [n == 5]",
        &["A: handled", "B: partial", "C: conflict"],
    );
}

#[test]
fn columns_are_where_the_machine_can_rest() {
    check(
        "[*] --> Passing
         Passing --> Bare : [x]\n Passing --> Waiting : [!x]
         state Bare {\n state Unused\n }
         state Waiting {\n [*] --> Ready : go\n }
         Ready --> [*] : go",
        &[
            "Bare: undefined",
            "Bare/Unused: undefined",
            "Waiting: handled",
            "Waiting/Ready: handled",
        ],
    );
}

#[test]
fn another_region_may_deal_with_an_event() {
    check(
        "[*] --> P\n state P {\n [*] --> A\n A : left / a\n --\n [*] --> B\n B : ignore right\n }\n P --> Q : out",
        &[
            "P/A: inherited handled other-region",
            "P/B: inherited other-region ignored",
            "Q: undefined undefined undefined",
        ],
    );
}
