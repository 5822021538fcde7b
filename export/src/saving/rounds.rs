//! Patches a file, reads the result back, and tries again for whatever did not come back right.

use std::collections::{HashMap, HashSet};

use harelkit_import::read_like;
use harelkit_model::{
    Arrow, ArrowKind, Diagnostic, Document, Edit, Element, Node, NodeId, NodeKind, Severity,
    Source, codes,
};

use super::indexed::Indexed;
use super::pairs::Pairs;
use super::patch::{Done, Failures, Job, Patch};
use super::style::Style;
use super::{Saved, Syntax, positions, source_of, stored, written};
use crate::Request;

const MAX_ROUNDS: usize = 6;

/// Words that a writer may spell another way without any loss.
const KEYWORDS: [&str; 9] =
    ["enter", "on", "do", "and", "or", "not", "else", "otherwise", "always"];

pub(super) fn patch(syntax: &Syntax, text: &str, request: &Request<'_>) -> Done<Saved> {
    let source = source_of(request.document)?;
    let [old, mut document] = with_notes_following(
        source,
        (syntax.follow_renames)([source.as_read.clone(), request.document.clone()]),
    );
    let edited = edited_elements(syntax, &old, &document);
    let has_other_changes = old.settings().variables != document.settings().variables
        || old.nodes().len() != document.nodes().len()
        || !old.arrows().map(|it| it.id).eq(document.arrows().map(|it| it.id));
    if edited.is_empty() && !has_other_changes {
        let unchanged = (text.to_owned(), source.as_read.clone().with_source_of(&document));
        return stored::complete(syntax, source, text, unchanged, &document);
    }
    let unplaced = positions::unplaced(&document);
    let write = syntax.write_donor.unwrap_or(syntax.write);
    let (donor_text, mut warnings) =
        written(write, &Request { document: &unplaced, ..*request }).map_err(|it| it.message)?;
    warnings.retain(|it| it.place.element.is_some_and(|it| edited.contains(&it)));
    let dialect = source.dialect.filter(|_| source.format != "dot");
    let donor = read_like(source, donor_text.clone(), dialect).map_err(|it| it.message)?.document;
    let pairs = Pairs::of(&document, &donor, true);
    warnings.extend(drop_lone_symbols(&mut document, &pairs, &edited));
    let expected = reworded(&old, &document, &donor, &pairs, &edited)?;
    let unmet = unmet_need(&document, &donor, &pairs);
    let (file, donor) = (
        Indexed::new(source.format, text, &source.map),
        Indexed::new(source.format, &donor_text, &source_of(&donor)?.map),
    );
    let job = Job {
        syntax,
        old: &old,
        new: &expected,
        tree: expected.tree(),
        style: Style::of(&file),
        donor_indent: Style::of(&donor).indent,
        file,
        donor,
        pairs: &pairs,
        from_donor: pairs.nodes.iter().map(|(&own, &donors)| (donors, own)).collect(),
    };
    let (patched, losses) = until_it_holds(&job, source).map_err(|cause| unmet.unwrap_or(cause))?;
    let (text, more) = stored::complete(syntax, source, text, patched, &expected)?;
    Ok((text, [losses, warnings, more].concat()))
}

/// A note such as `note right of A` has the parent of its state, wherever its statement is.
fn with_notes_following(source: &Source, mut both: [Document; 2]) -> [Document; 2] {
    for statement in &source.map.statements {
        let Element::Node(node) = statement.element else { continue };
        let is_note = both[1].node(node).is_some_and(|it| it.kind == NodeKind::Note);
        let state = statement.mentions.iter().find(|it| is_note && it.node != node);
        let Some(state) = state.and_then(|it| both[1].node(it.node)) else { continue };
        let edit = Edit::Reparent { node, parent: state.parent };
        if both[0][state.id].parent != state.parent && both[0].apply(edit.clone()).is_ok() {
            _ = both[1].apply(edit);
        }
    }
    both
}

/// Some formats have an initial or a final node only as the end of an arrow, and pyfcstm only implies
/// the outermost final node.
fn drop_lone_symbols(
    document: &mut Document,
    pairs: &Pairs,
    edited: &HashSet<Element>,
) -> Vec<Diagnostic> {
    let wanted = document.arrows().filter(|it| edited.contains(&it.id.into()));
    let ends: HashSet<NodeId> = wanted.flat_map(|it| [it.source, it.target]).collect();
    let symbols =
        document.nodes().filter(|it| matches!(it.kind, NodeKind::Initial | NodeKind::Final));
    let lone: Vec<&Node> =
        symbols.filter(|it| !ends.contains(&it.id) && !pairs.nodes.contains_key(&it.id)).collect();
    let warn = |node: &&Node| {
        let place = node
            .parent
            .map_or("the machine".to_owned(), |it| format!("`{}`", document[it].title()));
        let message = format!(
            "the {} node of {place} is no longer used, so it is left out",
            node.kind.keyword()
        );
        Diagnostic::warning(codes::NOT_KEPT, message).on(node.id)
    };
    let (warnings, deletion) =
        (lone.iter().map(warn).collect(), lone.iter().map(|it| it.id.into()).collect());
    document.apply(Edit::Delete(deletion)).map(|()| warnings).unwrap_or_default()
}

/// The likely cause of a failure, if the writer has had to add a state of its own.
fn unmet_need(document: &Document, donor: &Document, pairs: &Pairs) -> Option<String> {
    let own: HashMap<NodeId, NodeId> =
        pairs.nodes.iter().map(|(&own, &donors)| (donors, own)).collect();
    let added = donor.nodes().find(|it| !own.contains_key(&it.id))?;
    let place =
        added.parent.and_then(|it| own.get(&it)).map(|&it| format!("`{}`", document[it].title()));
    Some(format!(
        "this format needs a plain initial arrow in {}",
        place.unwrap_or("the machine".to_owned())
    ))
}

/// Those that are new, or differ in what the format has syntax for.
fn edited_elements(syntax: &Syntax, old: &Document, new: &Document) -> HashSet<Element> {
    let is_same_node = |node: &&Node| {
        old.node(node.id).is_some_and(|old| {
            (old.kind, old.parent, &old.name, &old.body)
                == (node.kind, node.parent, &node.name, &node.body)
                && (!syntax.holds_looks || old.style == node.style)
        })
    };
    let is_same_arrow = |arrow: &&Arrow| {
        old.arrow(arrow.id).is_some_and(|old| {
            (old.kind, old.source, old.target, &old.label)
                == (arrow.kind, arrow.source, arrow.target, &arrow.label)
                && (!syntax.holds_looks
                    || (&old.style, &old.captions) == (&arrow.style, &arrow.captions))
        })
    };
    let nodes = new.nodes().filter(|it| !is_same_node(it)).map(|it| Element::from(it.id));
    nodes.chain(new.arrows().filter(|it| !is_same_arrow(it)).map(|it| it.id.into())).collect()
}

fn cannot_hold(document: &Document, element: Element) -> String {
    format!("`{}` cannot be changed in place", document.describe(element).unwrap_or_default())
}

/// The document with its edited texts as the format words them. It is an error if that loses a word.
fn reworded(
    old: &Document,
    document: &Document,
    donor: &Document,
    pairs: &Pairs,
    edited: &HashSet<Element>,
) -> Done<Document> {
    let letters = |text: &str| text.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    let has_words = |own: &str, donors: String| {
        let (own, donors) = (own.to_lowercase(), letters(&donors));
        own.split(|it: char| !it.is_alphanumeric())
            .all(|it| donors.contains(it) || KEYWORDS.contains(&it))
    };
    let mut leaving: HashMap<NodeId, isize> = HashMap::new();
    document
        .arrows()
        .filter_map(|it| pairs.nodes.get(&it.source))
        .for_each(|&it| *leaving.entry(it).or_default() += 1);
    donor.arrows().for_each(|it| *leaving.entry(it.source).or_default() -= 1);
    let nodes = document.nodes().map(|it| Element::from(it.id));
    for element in
        nodes.chain(document.arrows().map(|it| it.id.into())).filter(|it| edited.contains(it))
    {
        let is_whole = match (element, pairs.get(element)) {
            (Element::Node(id), Some(Element::Node(pair))) => {
                let (node, donors) = (&document[id], &donor[pair]);
                let is_new = |text: fn(&Node) -> &String| {
                    old.node(id).is_none_or(|it| text(it) != text(node))
                };
                let texts: [fn(&Node) -> &String; 2] = [|it| &it.name, |it| &it.body];
                texts
                    .into_iter()
                    .filter(|&it| is_new(it))
                    .all(|it| has_words(it(node), format!("{}{}", donors.name, donors.body)))
            }
            (Element::Arrow(id), Some(Element::Arrow(pair))) => {
                has_words(&document[id].label, donor[pair].label.clone())
                    && leaving.get(&donor[pair].source) >= Some(&0)
            }
            _ => false,
        };
        is_whole.then_some(()).ok_or_else(|| cannot_hold(document, element))?;
    }
    let pick = |own: &String, old: Option<&String>, donors: &String| {
        if old == Some(own) { own.clone() } else { donors.clone() }
    };
    Ok(document.revised(
        |node| {
            let (donors, old) = (
                &donor[*pairs.nodes.get(&node.id).filter(|_| edited.contains(&node.id.into()))?],
                old.node(node.id),
            );
            let name = pick(&node.name, old.map(|it| &it.name), &donors.name);
            // A name that the format cannot spell becomes a line of the body.
            let body = pick(
                &node.body,
                old.map(|it| &it.body).filter(|_| name == node.name),
                &donors.body,
            );
            Some(Node { name, body, ..node.clone() })
        },
        |arrow| {
            let donors = &donor
                [*pairs.arrows.get(&arrow.id).filter(|_| edited.contains(&arrow.id.into()))?];
            Some(Arrow {
                label: pick(&arrow.label, old.arrow(arrow.id).map(|it| &it.label), &donors.label),
                ..arrow.clone()
            })
        },
    ))
}

/// The patched text with what it gives, and warnings of what is lost.
fn until_it_holds(job: &Job<'_>, source: &Source) -> Done<((String, Document), Vec<Diagnostic>)> {
    let errors =
        |found: &[Diagnostic]| found.iter().filter(|it| it.severity == Severity::Error).count();
    let mut failures = Failures::new();
    let mut cause = "the edits cannot be made in place".to_owned();
    for _ in 0..MAX_ROUNDS {
        let (mut text, losses) = Patch::run(job, &failures)?;
        let mut read = read_like(source, text.clone(), None).map_err(|_| cause.clone())?;
        let found = source_of(&read.document)?;
        if let Some(mark) =
            source.dialect.filter(|&it| Some(it) != found.dialect).and_then(job.syntax.dialect_mark)
        {
            text.insert_str(found.map.comment_place, &mark);
            read = read_like(source, text.clone(), None).map_err(|_| cause.clone())?;
        }
        let pairs = Pairs::of(job.new, &read.document, false);
        let wrong = wrong_elements(job, &read.document, &pairs);
        let Some(&first) = wrong.first() else {
            let old_errors = || {
                read_like(source, job.file.text.to_owned(), None)
                    .map_or(0, |it| errors(&it.diagnostics))
            };
            let has_new_errors =
                errors(&read.diagnostics) > 0 && errors(&read.diagnostics) > old_errors();
            return (pairs.is_complete(job.new, &read.document) && !has_new_errors)
                .then_some(((text, read.document), losses))
                .ok_or(cause);
        };
        cause = cannot_hold(job.new, first);
        blame(job, wrong, &mut failures);
    }
    Err(cause)
}

/// The outermost nodes that have not come back as they should, or if all have, the arrows.
fn wrong_elements(job: &Job<'_>, read: &Document, pairs: &Pairs) -> Vec<Element> {
    let mut wrong = Vec::new();
    let places: HashMap<NodeId, usize> = read.nodes().map(|it| it.id).zip(0..).collect();
    let mut last_regions = HashMap::new();
    for node in
        job.new.nodes().filter(|it| it.parent.is_none_or(|it| pairs.nodes.contains_key(&it)))
    {
        let is_region = node.kind == NodeKind::Region
            || node.parent.is_some_and(|it| job.new[it].kind == NodeKind::Parallel);
        let mut is_in_order = |pair| {
            !is_region || last_regions.insert(node.parent, places[pair]) < Some(places[pair])
        };
        if !pairs
            .nodes
            .get(&node.id)
            .is_some_and(|it| read[*it].body == node.body && is_in_order(it))
        {
            wrong.push(node.id.into());
        }
    }
    if !wrong.is_empty() {
        return wrong;
    }
    let places: HashMap<_, usize> = read.arrows().map(|it| it.id).zip(0..).collect();
    let (mut last, mut disordered) = (HashMap::new(), HashSet::new());
    for arrow in job.new.arrows() {
        match pairs.arrows.get(&arrow.id).map(|it| places[it]) {
            None => wrong.push(arrow.id.into()),
            Some(place)
                if arrow.kind != ArrowKind::Link
                    && last.insert(arrow.source, place) > Some(place) =>
            {
                disordered.insert(arrow.source);
            }
            Some(_) => {}
        }
    }
    wrong.extend(
        job.new
            .arrows()
            .filter(|it| disordered.contains(&it.source))
            .map(|it| Element::from(it.id)),
    );
    wrong
}

/// What keeps failing takes its neighbours along: a node its arrows and then its parent, an arrow
/// its ends.
fn blame(job: &Job<'_>, wrong: Vec<Element>, failures: &mut Failures) {
    let mut blamed: HashSet<Element> = wrong.iter().copied().collect();
    let failed = |element: Element, times| failures.get(&element).is_some_and(|&it| it >= times);
    for element in wrong {
        match element {
            Element::Node(id) if failed(element, 2) => {
                let parent = job.new[id].parent;
                let siblings =
                    job.tree.children(parent).iter().filter(|it| it.kind == NodeKind::Region);
                blamed.extend(siblings.map(|it| it.id).chain(parent).map(Element::from));
            }
            Element::Arrow(id) if failed(element, 2) => {
                let Arrow { source, target, .. } = job.new[id];
                blamed.extend([source, target].map(Element::from));
            }
            _ => {}
        }
    }
    let is_blamed_again = |end: NodeId| blamed.contains(&end.into()) && failed(end.into(), 1);
    let arrows =
        job.new.arrows().filter(|it| is_blamed_again(it.source) || is_blamed_again(it.target));
    let arrows: Vec<Element> = arrows.map(|it| it.id.into()).collect();
    blamed.extend(arrows);
    blamed.into_iter().for_each(|it| *failures.entry(it).or_default() += 1);
}
