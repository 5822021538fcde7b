//! The commands that reshape a machine: its start, its ways through, and the level of a transition.

use egui::{Key, Modifiers};
use harelkit_diagram::editing::{route, start};
use harelkit_model::coverage::{self, Comparison};
use harelkit_model::{Arrow, Chart, Document, Edit, NodeId, NodeKind, fold_space, rewrite};

use super::Site::{ContextMenu, EditMenu};
use super::{Command, Section};
use crate::editor::shell::Editor;
use crate::editor::shell::files::Question;
use crate::editor::widgets::plain_sentence;
use crate::editor::workspace::OpenDocument;

pub(super) fn section() -> Section {
    let commands = [
        Command::new("Make Initial", make_initial)
            .key(Modifiers::SHIFT, Key::I)
            .when(|it| new_start(it.open()).is_some()),
        Command::new("Bypass and Delete", bypass)
            .key(Modifiers::SHIFT, Key::Delete)
            .when(|it| it.open().selection.only_node().is_some()),
        change_level("Lift to Parent", rewrite::lift),
        change_level("Push Down to Children", rewrite::push_down),
    ];
    Section::new(&[EditMenu, ContextMenu], commands)
}

fn new_start(open: &OpenDocument) -> Option<NodeId> {
    let is_state =
        |&id: &NodeId| matches!(open.document()[id].kind, NodeKind::State | NodeKind::Parallel);
    open.selection
        .only_node()
        .filter(is_state)
        .filter(|&it| !start::is_initial(open.document(), it))
}

fn make_initial(editor: &mut Editor) {
    let open = editor.open_mut();
    if let Some(state) = new_start(open) {
        start::make_initial(open, state);
        open.commit("Make Initial");
    }
}

fn bypass(editor: &mut Editor) {
    let open = editor.open_mut();
    let Some(edits) =
        open.selection.only_node().and_then(|it| rewrite::bypass(open.document(), it))
    else {
        let why = "Not deleted. That needs a state with a way in, nothing inside, and ways out to just one place.";
        return editor.tell(why.to_owned());
    };
    let leaving =
        open.document().arrows().filter(|it| Some(it.source) == open.selection.only_node());
    let lost: Vec<String> =
        leaving.map(|it| fold_space(&it.label)).filter(|it| !it.is_empty()).collect();
    let edits = route::left_to_router(edits);
    open.perform("Bypass and Delete", edits);
    if !lost.is_empty() {
        editor
            .tell(format!("The labels of its ways out were deleted too: “{}”.", lost.join("”, “")));
    }
}

/// Asks first if the machine would then behave differently.
fn change_level(
    title: &'static str,
    change: fn(&Document, &Arrow) -> Option<Vec<Edit>>,
) -> Command {
    let edits = move |open: &OpenDocument| {
        let arrow = open.selection.only().and(open.selection.arrows().next())?;
        change(open.document(), &open.document()[arrow]).map(route::left_to_router)
    };
    let run = move |editor: &mut Editor| {
        let open = editor.open();
        let Some(edits) = edits(open) else { return };
        let (old, machine, tried) = (open.document().clone(), open.machine(), edits.clone());
        let compare = move || {
            let mut new = old.clone();
            tried.into_iter().try_for_each(|it| new.apply(it)).ok()?;
            Some(coverage::compare([&Chart::new(&old, machine), &Chart::new(&new, machine)]))
        };
        editor.in_background("Comparing the behaviour", compare, move |editor, comparison| {
            let perform = move |editor: &mut Editor| editor.open_mut().perform(title, edits);
            let confirmation = match comparison {
                Some(Comparison::Differs(difference)) => {
                    let question = Question::new(
                        "This changes the behaviour",
                        plain_sentence(difference.trim_end_matches('.')),
                    );
                    return editor.ask(question.answer("Change It", perform));
                }
                Some(Comparison::SameSoFar(steps)) => {
                    format!("The behaviour is the same in all {steps} steps that were tried.")
                }
                Some(Comparison::Same) => "The behaviour is the same in every run.".to_owned(),
                None => return perform(editor),
            };
            perform(editor);
            editor.tell(confirmation);
        });
    };
    Command::new(title, run).when(move |it| edits(it.open()).is_some())
}
