//! Prefix replacements: the elements of the Higman–Thompson groups, as pairs of trees.
//!
//! A string is a number in [0, 1), with the first digit the most significant. Then a map that keeps
//! the order of its prefixes is piecewise linear, and the strings that end in blanks are the dyadic
//! numbers, or the n-adic ones.

use crate::algebra::Monoid;
use crate::algebra::automata::{BLANK, Digit, digit};
use crate::budget::{Budget, Stop};

const TICKS_PER_RULE: u64 = 100;
/// A product takes time in proportion to the greater factor, so none may be larger than this.
const MAX_BYTES: usize = 4 << 20;

#[derive(Clone, PartialEq)]
pub(super) struct Rule {
    pub(super) from: Vec<Digit>,
    pub(super) to: Vec<Digit>,
}

/// The rules are in order, and as few as can be. So equal maps are equal values.
#[derive(Clone, PartialEq)]
pub(super) struct PrefixMap(Vec<Rule>);

impl PrefixMap {
    pub(super) fn rules(&self) -> &[Rule] {
        &self.0
    }

    /// The length of the longest prefix.
    pub(super) fn depth(&self) -> usize {
        self.0.iter().map(|rule| rule.from.len().max(rule.to.len())).max().unwrap_or(0)
    }

    /// Neither string has blanks at its end.
    pub(super) fn image(&self, point: &[Digit]) -> Vec<Digit> {
        let padded = |length| (0..length).map(|place| digit(point, place));
        let is_reached = |rule: &Rule| rule.from.iter().copied().le(padded(rule.from.len()));
        let Rule { from, to } = &self.0[self.0.partition_point(is_reached) - 1];
        trimmed([to, point.get(from.len()..).unwrap_or_default()].concat())
    }

    /// Two points with each prefix. A rule that fixes both fixes all, and the first is the only
    /// point that another rule can fix.
    pub(super) fn landmarks(&self) -> impl Iterator<Item = Vec<Digit>> {
        self.0.iter().flat_map(|rule| [trimmed(rule.from.clone()), [&rule.from[..], &[1]].concat()])
    }
}

fn trimmed(mut string: Vec<Digit>) -> Vec<Digit> {
    while string.pop_if(|last| *last == BLANK).is_some() {}
    string
}

/// The group of all prefix replacements of strings with that many digits.
#[derive(Clone, Copy)]
pub(super) struct Thompson(pub(super) Digit);

impl Thompson {
    /// The rules come in order.
    pub(super) fn map(self, rules: impl Iterator<Item = Rule>) -> PrefixMap {
        let mut kept: Vec<Rule> = Vec::new();
        for rule in rules {
            kept.push(rule);
            while let Some(first) = kept.len().checked_sub(self.0.into())
                && are_one_caret(&kept[first..])
            {
                kept.truncate(first + 1);
                kept[first].from.pop();
                kept[first].to.pop();
            }
        }
        PrefixMap(kept)
    }
}

/// Whether the rules are what one rule becomes with each digit after it in turn.
fn are_one_caret(rules: &[Rule]) -> bool {
    let follows = |string: &[Digit], first: &[Digit], digit: Digit| {
        string.last() == Some(&digit)
            && string.len() == first.len()
            && string[..string.len() - 1] == first[..first.len() - 1]
    };
    (0..).zip(rules).all(|(digit, Rule { from, to })| {
        follows(from, &rules[0].from, digit) && follows(to, &rules[0].to, digit)
    })
}

impl Monoid for Thompson {
    type Element = PrefixMap;

    fn one(&self) -> PrefixMap {
        PrefixMap(vec![Rule { from: Vec::new(), to: Vec::new() }])
    }

    fn multiply(&self, x: &PrefixMap, PrefixMap(seconds): &PrefixMap) -> PrefixMap {
        self.map(x.0.iter().flat_map(|first| {
            // Either one rule starts with a prefix of the image, or several with extensions of it.
            let after = seconds.partition_point(|second| second.from <= first.to);
            let covers = after > 0 && first.to.starts_with(&seconds[after - 1].from);
            let within = seconds[after..].iter().take_while(|it| it.from.starts_with(&first.to));
            let met = covers.then(|| &seconds[after - 1]).into_iter().chain(within);
            met.map(|second| {
                let shared = first.to.len().min(second.from.len());
                let from = [&first.from[..], &second.from[shared..]].concat();
                Rule { from, to: [&second.to[..], &first.to[shared..]].concat() }
            })
        }))
    }

    fn inverse(&self, x: &PrefixMap) -> Option<PrefixMap> {
        let turned = |rule: &Rule| Rule { from: rule.to.clone(), to: rule.from.clone() };
        let mut rules: Vec<Rule> = x.0.iter().map(turned).collect();
        rules.sort_unstable_by(|x, y| x.from.cmp(&y.from));
        Some(PrefixMap(rules))
    }

    fn ticks(&self, x: &PrefixMap) -> u64 {
        TICKS_PER_RULE * x.0.len() as u64 + self.bytes(x) as u64 / 4
    }

    fn bytes(&self, x: &PrefixMap) -> usize {
        let digits = |rule: &Rule| size_of_val(&rule.from[..]) + size_of_val(&rule.to[..]);
        x.0.iter().map(|rule| 2 * size_of::<Rule>() + digits(rule)).sum()
    }

    fn admit(&self, bytes: usize, budget: &Budget) -> Result<(), Stop> {
        if bytes > MAX_BYTES { Err(Stop::TooLong) } else { budget.poll() }
    }
}
