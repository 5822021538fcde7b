use kurbo::Point;
use proptest::prelude::*;

use super::*;
use crate::{NodeKind, native, sketch};

fn id(name: &str) -> NodeId {
    NodeId::new(name)
}

/// `P` holds `A` and `B`, with a bent arrow between them, and an arrow leads out to `Q`.
fn drawing() -> Document {
    let mut document = sketch::document("state P {\n A --> B : in\n }\n B --> Q : out");
    for (name, x, size) in
        [("P", 0.0, 300.0), ("A", 20.0, 50.0), ("B", 200.0, 50.0), ("Q", 400.0, 50.0)]
    {
        document
            .apply(Edit::Resize { node: id(name), bounds: Rect::new(x, x, x + size, x + size) })
            .unwrap();
    }
    let route = Route { bends: vec![Point::new(100.0, 30.0)], ..Route::default() };
    document.apply(Edit::Reroute { arrow: ArrowId::new("e0"), route }).unwrap();
    document
}

#[test]
fn deleting_takes_children_and_their_arrows() {
    let mut document = drawing();
    document.apply(Edit::Delete(vec![id("P").into()])).unwrap();
    assert_eq!((document.nodes().len(), document.arrows().len()), (1, 0));
}

#[test]
fn a_folded_state_opens_where_it_was_moved_to() {
    let (by, mut moved, mut folded) = (Vec2::new(10.0, 5.0), drawing(), drawing());
    moved.apply(Edit::Move { nodes: vec![id("P"), id("A")], by }).unwrap();
    assert_eq!(moved[id("A")].bounds.origin(), Point::new(30.0, 25.0));
    assert_eq!(moved[ArrowId::new("e0")].route.bends, [Point::new(110.0, 35.0)]);

    folded.apply(Edit::Fold { node: id("P"), size: Size::new(80.0, 40.0) }).unwrap();
    folded.apply(Edit::Move { nodes: vec![id("P")], by }).unwrap();
    assert_eq!(folded[id("A")], drawing()[id("A")]);
    folded.apply(Edit::Unfold(id("P"))).unwrap();
    assert_eq!(folded, moved);
}

#[test]
fn a_state_cannot_be_put_inside_itself() {
    let edit = Edit::Reparent { node: id("P"), parent: Some(id("A")) };
    assert_eq!(drawing().apply(edit), Err(EditError::InsideItself(id("P"))));
}

#[test]
fn a_gesture_is_one_step_or_none() {
    let mut history = History::new(drawing());
    let nudge = |x| Edit::Move { nodes: vec![id("Q")], by: Vec2::new(x, 0.0) };
    history.perform("Move", [nudge(4.0), nudge(-4.0)]).unwrap();
    history.apply(nudge(4.0)).unwrap();
    history.abort();
    assert_eq!((history.undo_title(), history.behaviour_revision()), (None, 0));
    history.perform("Move", [nudge(1.0), nudge(2.0)]).unwrap();
    history.undo();
    assert_eq!((history.document(), history.version()), (&drawing(), 0));
}

fn edit_from(
    document: &Document,
    (kind, one, other, text): (u8, usize, usize, String),
) -> Option<Edit> {
    let node =
        |index: usize| document.nodes().nth(index % document.nodes().len().max(1)).map(|it| it.id);
    let arrow = |index: usize| {
        document.arrows().nth(index % document.arrows().len().max(1)).map(|it| it.id)
    };
    let by = Vec2::new(one as f64 / 3.0, other as f64 / 7.0);
    Some(match kind {
        0 | 1 => Edit::AddNode(Box::new(Node {
            parent: node(one),
            ..Node::new(document.fresh_node_id(), NodeKind::State, text)
        })),
        2 | 3 => Edit::AddArrow(Box::new(Arrow::new(
            document.fresh_arrow_id(),
            node(one)?,
            node(other)?,
            text,
        ))),
        4 => Edit::Delete(vec![node(one)?.into(), arrow(other)?.into()]),
        5 => Edit::Rename { node: node(one)?, name: text },
        6 => Edit::SetBody { node: node(one)?, body: text },
        7 => Edit::Move { nodes: vec![node(one)?, node(other)?], by },
        8 => Edit::Reparent { node: node(one)?, parent: node(other) },
        9 => Edit::Fold { node: node(one)?, size: by.to_size() },
        10 => Edit::Unfold(node(one)?),
        11 => Edit::Relabel { arrow: arrow(one)?, label: text },
        12 => Edit::Reroute {
            arrow: arrow(one)?,
            route: Route { bends: vec![by.to_point()], ..Route::default() },
        },
        13 => Edit::SetSettings(Box::new(Settings { events: vec![text], ..Settings::default() })),
        _ => Edit::Reorder { arrow: arrow(one)?, before: arrow(other) },
    })
}

proptest! {
    #![proptest_config(sketch::seeded(100))]

    #[test]
    fn any_edits_undo_redo_and_reopen(
        gestures in prop::collection::vec(prop::collection::vec((0..15u8, 0..99usize, 0..99usize, "(?s).{0,6}"), 1..4), 0..20),
    ) {
        let mut history = History::new(drawing());
        for gesture in gestures {
            for choice in gesture {
                let before = history.document().clone();
                if edit_from(&before, choice).is_some_and(|edit| history.apply(edit).is_err()) {
                    prop_assert_eq!(history.document(), &before);
                }
            }
            history.commit("Edit");
        }
        let edited = history.document().clone();
        prop_assert_eq!(&native::read(&native::write(&edited)).unwrap().0, &edited);
        while history.undo_title().is_some() {
            history.undo();
        }
        prop_assert_eq!(history.document(), &drawing());
        while history.redo_title().is_some() {
            history.redo();
        }
        prop_assert_eq!(history.document(), &edited);
    }
}
