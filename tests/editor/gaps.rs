//! Finding the cells that were forgotten, and deciding the others.

use egui::Key;
use egui_kittest::kittest::Queryable;
use harelkit_model::matrix::CellStatus;

use super::driver::User;
use super::panels::opened;

const SHOP: &str = "@startuml
[*] --> Shop
Shop --> Checkout : buy
state Checkout {
  [*] --> Address
  Address --> Card : next
  Card --> Review : check
  Review --> Paying : pay
}
Paying --> Shop : paid
Address --> Shop : cancel
Card --> Shop : cancel
Paying --> Shop : cancel
@enduml";

fn undefined(user: &User) -> usize {
    user.open().matrix().cell_count(CellStatus::Undefined)
}

fn command(user: &mut User, title: &str) {
    user.control(Key::K);
    user.enter(title);
}

#[test]
fn f8_goes_to_the_likeliest_gap_and_one_key_fills_it() {
    let mut user = opened("shop.puml", SHOP);
    assert!(user.sees("1 probably forgotten"));
    user.press(Key::F8);
    assert!(user.sees("other 3 states of “Checkout” take “cancel”"));
    user.in_one_step(|user| user.write("+"));
    let arrow = user.last_arrow();
    assert_eq!([arrow.source, arrow.target], [user.node("Review").id, user.node("Shop").id]);
    assert_eq!(arrow.label, "cancel");
    assert!(!user.sees("probably forgotten"));
}

#[test]
fn a_block_is_one_line_and_one_undo_step() {
    let mut user = opened("shop.puml", SHOP);
    let before = undefined(&user);
    user.choose("Decide");
    user.in_one_step(|user| user.choose("Ignore Elsewhere"));
    assert_eq!(user.node("Checkout").body, "only here: next, check, pay, paid, cancel");
    assert_eq!((undefined(&user), user.node("Shop").body.as_str()), (before - 5, ""));
}

#[test]
fn ignoring_the_unranked_cells_leaves_the_ranked_one() {
    let mut user = opened("shop.puml", SHOP);
    command(&mut user, "ignore all unranked");
    assert_eq!(undefined(&user), 1);
    assert!(user.sees("cancel in Checkout/Review: undefined"));
}

#[test]
fn a_state_that_is_added_after_all_was_ignored_has_gaps_of_its_own() {
    let mut user = opened("shop.puml", SHOP);
    command(&mut user, "ignore all undefined");
    assert_eq!(undefined(&user), 0);
    user.choose("pay in Checkout/Card: ignored");
    user.control(Key::Enter);
    user.enter("Voucher");
    assert_eq!(user.node("Voucher").parent, Some(user.node("Checkout").id));
    assert_eq!(undefined(&user), user.open().matrix().events().len());
}

#[test]
fn hidden_decisions_take_no_room_and_still_hold() {
    let mut user = opened("shop.puml", SHOP);
    let height = user.node("Card").bounds.height();
    command(&mut user, "hide or show decisions");
    command(&mut user, "ignore all undefined");
    assert_eq!((undefined(&user), user.node("Card").bounds.height()), (0, height));
    command(&mut user, "hide or show decisions");
    assert!(user.node("Card").bounds.height() > height);
}

#[test]
fn the_selection_narrows_the_matrix() {
    let mut user = opened("shop.puml", SHOP);
    user.choose("Selection");
    user.click(user.header("Checkout"));
    assert!(user.sees("in Checkout/Card") && !user.sees("in Shop"));
    user.click(user.centre("Card"));
    assert!(user.sees("in Checkout/Card") && !user.sees("in Checkout/Review"));
}

#[test]
fn a_timer_has_a_row_and_is_not_counted() {
    let user =
        opened("egg.puml", "@startuml\n[*] --> A\nA --> B : after 2s\nB --> A : go\n@enduml");
    assert!(user.sees("after 2 s in A"));
    assert_eq!(undefined(&user), 1);
}

#[test]
fn a_gap_between_regions_loads_its_run() {
    let text = "@startuml\n[*] --> P\nstate P {\n[*] --> Shut\nShut --> Open : go\n--\n\
                [*] --> Dark\nDark --> Lit : go\n}\n@enduml";
    let mut user = opened("regions.puml", text);
    user.press(Key::F8);
    assert!(user.sees("while “Open” and “Lit” are active"));
    let button = user
        .window
        .query_all_by_label("Simulate")
        .max_by(|one, other| one.rect().top().total_cmp(&other.rect().top()));
    button.unwrap().click();
    user.window.run();
    let (open, chart) = (user.open(), user.open().chart());
    let active = open.session().unwrap().simulator().innermost(&chart);
    assert_eq!(Vec::from_iter(active.iter().map(|&it| chart[it].name.as_str())), ["Open", "Lit"]);
}
