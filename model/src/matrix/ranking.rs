//! Finds the undefined cells that are probably mistakes.
//!
//! A cell is ranked by the weighted sum of its [signs](Sign), if they include a reason that a person
//! can check.

use super::profile::{Exit, Profile, Profiles};
use super::signs::{self, Evidence, Sign};
use super::{CellStatus, Matrix, Titles};
use crate::Chart;
use crate::chart::{EventId, VertexId};

/// More would drown the mistake again.
const MAX_RANKED: usize = 8;
/// One transition is enough to reach a state, so these are guesses at the same mistake.
const MAX_FOR_ONE_ORPHAN: usize = 3;
/// A cell with a lower score is hardly more often a mistake than any other.
const MIN_SCORE: f64 = 3.0;

/// An undefined cell that is probably a mistake.
#[derive(Clone, Debug, PartialEq)]
pub struct Suspect {
    pub row: usize,
    pub column: usize,
    /// The column's state, or a composite one in all of which the event is undefined.
    pub state: VertexId,
    /// Without a capital or a full stop.
    pub reason: String,
    /// Where the missing transition likely leads. `None` if it is likely internal.
    pub target: Option<VertexId>,
    /// Those that the other transitions of the event agree on.
    pub actions: String,
}

/// The likeliest first.
pub(super) fn suspects(chart: &Chart, matrix: &Matrix, titles: &Titles) -> Vec<Suspect> {
    let all = Profiles::of(chart);
    let mut best: Vec<(f64, Suspect)> = Vec::new();
    for own in all.iter() {
        let columns = matrix.columns_within(chart, own.state);
        let open_row = |event: EventId| {
            let row = matrix.events.binary_search(&event).ok().filter(|_| !columns.is_empty())?;
            columns
                .clone()
                .all(|it| matrix.cell_status(row, it) == CellStatus::Undefined)
                .then_some(row)
        };
        for (event, mut evidence) in signs::gather(chart, &all, own, |it| open_row(it).is_some()) {
            let (Some(row), column) = (open_row(event), columns.start) else { continue };
            let combination = matrix.combination(row, column).filter(|it| it.run().is_some());
            evidence.note(Sign::Combination, combination.is_some(), None, None);
            let score = evidence.score();
            let is_nested = |it: &Suspect| it.row == row && chart.is_within(own.state, it.state);
            let is_beaten = best.iter().any(|it| is_nested(&it.1) && it.0 >= score);
            if score < MIN_SCORE
                || is_beaten
                || best.get(MAX_RANKED - 1).is_some_and(|it| it.0 >= score)
            {
                continue;
            }
            let gap = Gap { chart, titles, own, event, evidence };
            let Some(reason) = combination.map(|it| it.words(chart)).or_else(|| gap.reason())
            else {
                continue;
            };
            let (target, actions) = gap.likely_transition();
            best.retain(|it| !is_nested(&it.1));
            let is_for_orphan = |it: &(f64, Suspect)| {
                gap.orphan().is_some_and(|orphan| it.1.target == Some(orphan))
            };
            if let Some((index, rival)) =
                best.iter().enumerate().filter(|it| is_for_orphan(it.1)).nth(MAX_FOR_ONE_ORPHAN - 1)
            {
                if rival.0 >= score {
                    continue;
                }
                best.remove(index);
            }
            let suspect = Suspect { row, column, state: own.state, reason, target, actions };
            best.insert(best.partition_point(|it| it.0 >= score), (score, suspect));
            best.truncate(MAX_RANKED);
        }
    }
    best.into_iter().map(|it| it.1).collect()
}

/// An event that a state lacks.
struct Gap<'a> {
    chart: &'a Chart,
    titles: &'a Titles,
    own: &'a Profile,
    event: EventId,
    evidence: Evidence<'a>,
}

impl Gap<'_> {
    /// What is wrong with the state, and what points to this event.
    fn reason(&self) -> Option<String> {
        let (event, likest) = (&self.chart[self.event], self.likest_taker()?);
        match (self.fault_of_state(), self.siblings().or_else(|| self.comparison())) {
            (Some(fault), Some(comparison)) => Some(format!("{fault}, and {comparison}")),
            (Some(fault), None) => {
                Some(format!("{fault}, and `{}` takes `{event}`", self.titles.get(likest.state)))
            }
            (None, comparison) => comparison,
        }
    }

    fn likest_taker(&self) -> Option<&Profile> {
        self.evidence.takers.iter().max_by(|one, other| one.1.total_cmp(&other.1)).map(|it| it.0)
    }

    fn orphan(&self) -> Option<VertexId> {
        Some(self.evidence.get(Sign::Orphan)).filter(|it| it.strength > 0.3)?.state
    }

    fn fault_of_state(&self) -> Option<String> {
        if let Some(orphan) = self.orphan() {
            return Some(format!("nothing leads to `{}`", self.titles.get(orphan)));
        }
        (self.evidence.get(Sign::DeadEnd).strength == 1.0)
            .then(|| "nothing leaves this state".to_owned())
    }

    fn siblings(&self) -> Option<String> {
        let (chart, event) = (self.chart, &self.chart[self.event]);
        let parent = chart[self.own.state].parent?;
        let others = chart[parent].children.iter().filter(|&&it| {
            it != self.own.state && chart[it].kind.is_state() && !chart[it].name.is_empty()
        });
        let takes = |id: &&VertexId| {
            chart[**id]
                .transitions
                .iter()
                .any(|&it| chart[it].trigger == crate::chart::Trigger::Event(self.event))
        };
        let (count, takers) = (others.clone().count(), others.filter(takes).count());
        let place = match chart.shown_as(parent).filter(|&it| it != VertexId::ROOT) {
            Some(group) => format!(" of `{}`", self.titles.get(group)),
            None => String::new(),
        };
        let part = if takers == count { String::new() } else { format!("{takers} of ") };
        (takers >= 2 && takers * 2 > count)
            .then(|| format!("{part}the other {count} states{place} take `{event}`"))
    }

    fn comparison(&self) -> Option<String> {
        let event = &self.chart[self.event];
        let in_words = |(sign, least): (Sign, f64)| {
            let instance = Some(self.evidence.get(sign)).filter(|it| it.strength >= least)?;
            let taker = instance.state.map(|it| self.titles.get(it)).unwrap_or_default();
            let other = instance.event.map_or("", |it| &self.chart[it]);
            Some(match sign {
                Sign::Companion => format!(
                    "this takes `{other}` but not `{event}`, which go together in `{taker}`"
                ),
                Sign::Opposite => format!("this takes `{other}` but not its counterpart `{event}`"),
                Sign::WayBack => format!("`{taker}` goes back on `{event}`, while this cannot"),
                Sign::SameEntrance => {
                    format!("`{taker}`, which is also entered by `{other}`, takes `{event}`")
                }
                Sign::SimilarName => {
                    format!("`{taker}`, which has a similar name, takes `{event}`")
                }
                _ => format!("`{taker}`, which leads here, takes `{event}`"),
            })
        };
        let clearest_first = [
            (Sign::Companion, 0.5),
            (Sign::WayBack, 1.0),
            (Sign::SameEntrance, 1.0),
            (Sign::Opposite, 0.5),
            (Sign::SimilarName, 0.3),
            (Sign::Companion, 0.25),
            (Sign::Predecessor, 1.0),
        ];
        clearest_first.into_iter().find_map(in_words)
    }

    /// Each taker votes for what its own transition would be in this state.
    fn likely_transition(&self) -> (Option<VertexId>, String) {
        let (chart, own) = (self.chart, self.own);
        let mut votes: Vec<(Option<VertexId>, f64, Vec<&str>)> = Vec::new();
        for &(peer, likeness) in &self.evidence.takers {
            for exit in peer.exits.iter().filter(|it| it.event == self.event) {
                let target = self.counterpart(peer, exit).filter(|&it| chart[it].node.is_some());
                let index = votes.iter().position(|it| it.0 == target).unwrap_or(votes.len());
                votes.extend((index == votes.len()).then(|| (target, 0.0, Vec::new())));
                votes[index].1 += likeness + 0.01;
                votes[index].2.push(&chart[exit.transition].action_text);
            }
        }
        let (target, _, actions) =
            votes.into_iter().max_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or_default();
        let stays = target.is_none_or(|it| it == own.state);
        let is_usual =
            |first: &&&str| (stays || actions.len() > 1) && actions.iter().all(|it| it == *first);
        match self.orphan() {
            Some(orphan) => (Some(orphan), String::new()),
            None => (target, actions.first().filter(is_usual).map_or("", |it| it).to_owned()),
        }
    }

    fn counterpart(&self, peer: &Profile, exit: &Exit) -> Option<VertexId> {
        let own = self.own;
        Some(match exit.target? {
            target if target == peer.state => own.state,
            // An event that leads here and is missing here likely switches between the two.
            target if target == own.state => peer.state,
            target => own.way_back_like(peer, exit).unwrap_or(target),
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::matrix::Gaps;
    use crate::{Matrix, sketch};

    fn ranked(text: &str) -> Vec<String> {
        let chart = sketch::chart(text);
        let matrix = Matrix::new(&chart);
        let line = |it: &super::Suspect| {
            let target = it.target.map_or("", |it| &chart[it].name);
            format!(
                "{} on {} -> {target}/{}: {}",
                chart[it.state].name,
                chart[matrix.events()[it.row]],
                it.actions,
                it.reason
            )
        };
        Gaps::new(&chart, &matrix).suspects.iter().map(line).collect()
    }

    #[test]
    fn siblings_point_to_the_one_that_lacks_their_event() {
        let found = ranked(
            "[*] --> Shop\n Shop --> Checkout : buy\n state Checkout {\n [*] --> Address\n Address --> Card : next
             Card --> Review : check\n Review --> Paying : pay\n }\n Paying --> Shop : paid
             Address --> Shop : cancel / empty\n Card --> Shop : cancel / empty\n Paying --> Shop : cancel / empty",
        );
        assert_eq!(
            found[0],
            "Review on cancel -> Shop/empty: the other 3 states of `Checkout` take `cancel`"
        );
    }

    #[test]
    fn events_that_go_together_elsewhere_belong_together() {
        let found = ranked(
            "[*] --> Idle\n Idle --> Reading : read\n Idle --> Writing : write\n Reading --> Idle : ok
             Reading --> Broken : error\n Writing --> Idle : ok\n Broken --> Idle : reset",
        );
        assert_eq!(
            found[0],
            "Writing on error -> Broken/: this takes `ok` but not `error`, which go together in `Reading`"
        );
    }

    #[test]
    fn a_dead_end_and_an_unreachable_state_are_reasons() {
        let found = ranked(
            "[*] --> Menu\n Menu --> Sound : sound\n Menu --> Light : light\n Sound --> Menu : back",
        );
        assert_eq!(
            found[0],
            "Light on back -> Menu/: nothing leaves this state, and `Sound` goes back on `back`, while this cannot"
        );
        let found = ranked(
            "[*] --> Red\n Red --> Green : step\n Green --> Red : stop\n Amber --> Red : step",
        );
        assert!(
            found[0].starts_with("Green on step -> Amber/: nothing leads to `Amber`"),
            "{found:?}"
        );
    }

    #[test]
    fn what_has_no_reason_is_not_ranked() {
        assert_eq!(
            ranked("[*] --> A\n A --> B : one\n B --> C : two\n C --> D : three\n D --> A : four"),
            [""; 0]
        );
    }
}
