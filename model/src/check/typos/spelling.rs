//! Distinguishes a typo from an intended difference between two names.

use std::hash::{DefaultHasher, Hash, Hasher};

/// Each name is compared with so many others that share a key with it.
const MAX_COMPARED: usize = 8;
const LONGEST_NAME: usize = 80;

/// The positions of each two names of one scope that differ by a slip, the earlier first.
///
/// Such names are equal once at most one letter is dropped from each, so they are found by sorting.
pub(super) fn slips<'a, Scope: Hash + PartialEq>(
    names: impl Iterator<Item = (Scope, &'a str)>,
) -> Vec<[usize; 2]> {
    let names: Vec<_> = names.map(|(scope, text)| (scope, text, letters(text))).collect();
    let mut keys = Vec::new();
    for (index, (scope, _, letters)) in
        names.iter().enumerate().filter(|it| it.1.2.len() <= LONGEST_NAME)
    {
        let mut hasher = DefaultHasher::new();
        scope.hash(&mut hasher);
        let droppable =
            (0..letters.len()).filter(|&at| letters[at].place > 0 && letters[at].word >= 4);
        for dropped in droppable.chain([letters.len()]) {
            let kept = letters.iter().enumerate().filter(|it| it.0 != dropped);
            let mix = |key: u64, (_, it): (_, &Letter)| {
                (key ^ u64::from(it.lower)).wrapping_mul(0x100_0000_01b3)
            };
            keys.push((kept.fold(hasher.finish(), mix), index));
        }
    }
    keys.sort_unstable();
    keys.dedup();
    let mut pairs = Vec::new();
    for group in keys.chunk_by(|one, other| one.0 == other.0) {
        for (position, &(_, later)) in group.iter().enumerate() {
            pairs.extend(group[..position].iter().take(MAX_COMPARED).map(|it| [it.1, later]));
        }
    }
    pairs.retain(|pair| {
        let [one, other] = pair.map(|it| &names[it]);
        one.0 == other.0 && one.1 != other.1 && is_slip(&one.2, &other.2)
    });
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

#[derive(Clone, Copy)]
struct Letter {
    lower: char,
    /// Its position in its word, and that word's length. Both are 0 for a digit or a sign.
    place: usize,
    word: usize,
}

/// Without spaces and underscores, unless they part two numbers. A capital may start a word.
fn letters(name: &str) -> Vec<Letter> {
    let mut letters: Vec<Letter> = Vec::with_capacity(name.len());
    let (mut previous, mut place) = (' ', 0);
    for character in name.chars() {
        // In scripts without capitals, one sign can be a whole word.
        let is_cased = |it: char| it.is_lowercase() || it.is_uppercase();
        let starts_word = previous.is_lowercase() && character.is_uppercase();
        place =
            if is_cased(previous) && is_cased(character) && !starts_word { place + 1 } else { 0 };
        if !matches!(character, ' ' | '_') || previous.is_numeric() {
            let lower = character.to_lowercase().next().unwrap_or(character);
            letters.push(Letter { lower, place, word: 0 });
        }
        previous = character;
    }
    for word in letters.chunk_by_mut(|_, next| next.place > 0).filter(|it| it.len() > 1) {
        let length = word.len();
        word.iter_mut().for_each(|letter| letter.word = length);
    }
    letters
}

/// Short words, and those that differ in their first letter or their ending, are other words.
fn is_slip(one: &[Letter], other: &[Letter]) -> bool {
    let (long, short) = if one.len() >= other.len() { (one, other) } else { (other, one) };
    let at = long.iter().zip(short).take_while(|(one, other)| one.lower == other.lower).count();
    let Some(letter) = long.get(at) else { return long.len() > 2 };
    let same_from = |left: usize, right: usize| {
        long.iter().skip(left).map(|it| it.lower).eq(short.iter().skip(right).map(|it| it.lower))
    };
    let is_last = letter.place + 1 == letter.word;
    if letter.place == 0 {
        false
    } else if long.len() > short.len() {
        let is_doubled = long[at - 1].lower == letter.lower;
        same_from(at + 1, at) && letter.word >= 5 && (is_doubled || !is_last)
    } else if same_from(at + 1, at + 1) {
        letter.word >= 7 && !is_last && short[at].place > 0
    } else {
        let is_swap = !is_last
            && letter.lower == short[at + 1].lower
            && long[at + 1].lower == short[at].lower;
        is_swap && letter.word >= 4 && same_from(at + 2, at + 2)
    }
}

#[cfg(test)]
mod tests {
    fn is_slip(pair: &str) -> bool {
        !super::slips(pair.split('|').map(|name| ((), name))).is_empty()
    }

    #[test]
    fn slips_are_found() {
        for pair in [
            "door open|DoorOpen",
            "cancel|cancle",
            "timeout|timout",
            "separate|seperate",
            "stop|stopp",
        ] {
            assert!(is_slip(pair), "{pair}");
        }
    }

    #[test]
    fn deliberate_pairs_are_not() {
        for pair in [
            "E1|E2",
            "fetch ok|fetch nok",
            "buttonA|buttonB",
            "MOTORA|MOTORB",
            "close|closed",
            "lock|unlock",
            "light|right",
            "step 1 12|step 11 2",
            "x > 1|x < 1",
            "a|A",
            "sensor1|sensor12",
            "enabled|enables",
            "打开前面的门|打开后面的门",
        ] {
            assert!(!is_slip(pair), "{pair}");
        }
    }
}
