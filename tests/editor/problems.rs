//! Problems in their panel and on the canvas.

use egui_kittest::kittest::Queryable;
use harelkit_model::NodeKind;

use super::panels::opened;

const LAMP: &str = "@startuml\n[*] --> Dark\nDark --> Lit : press\n@enduml\n";
const DEAD_END: &str = "Badge: nothing leads out of `Lit`";

#[test]
fn a_fix_takes_the_problem_and_its_badge_away() {
    let mut user = opened("lamp.puml", LAMP);
    assert!(user.sees(DEAD_END));
    user.choose("1 warning");
    user.in_one_step(|user| user.choose("Make it final"));
    assert_eq!(user.node("Lit").kind, NodeKind::Final);
    assert!(user.sees("No problems") && !user.sees(DEAD_END));
}

#[test]
fn a_problem_is_silenced_and_reported_again() {
    let mut user = opened("lamp.puml", LAMP);
    user.choose("1 warning");
    user.in_one_step(|user| user.choose("Silence"));
    assert_eq!(user.node("Lit").silenced, ["dead-end"]);
    assert!(user.sees("No problems") && !user.sees(DEAD_END));
    user.in_one_step(|user| user.choose("Report dead-end"));
    assert!(user.sees("1 warning") && user.sees(DEAD_END));
}

#[test]
fn a_folded_state_wears_the_badges_inside_it_and_a_tooltip_says_why() {
    let text = "@startuml\n[*] --> Off\nOff --> On : plug\nstate On {\n[*] --> Dark\nDark --> Lit : press\n}\n@enduml";
    let mut user = opened("lamp.puml", text);
    user.right_click(user.header("On"));
    user.window.get_all_by_label_contains("Fold").last().unwrap().click();
    user.window.run();
    let badge = user.window.get_by_label_contains(DEAD_END).rect().center();
    let folded = user.open().camera.project_rect(user.node("On").bounds);
    assert!(user.node("On").folded.is_some() && folded.expand(10.0).contains(badge));
    user.window.hover_at(badge);
    user.window.run_steps(60);
    assert!(user.sees("Nothing leads out of Lit"));
}

#[test]
fn rows_of_one_cause_stand_under_one_heading() {
    let mut user = opened("lamp.puml", &LAMP.replace("@enduml", "Dark --> Dim : turn\n@enduml"));
    user.choose("2 warnings");
    assert_eq!(user.window.get_all_by_label("Make it final").count(), 2);
    user.choose("Dead end (2)");
    user.window.run_steps(30);
    assert!(!user.sees("Make it final"));
}
