//! The lemmas of a replay, and the derivation of those that are needed.

use super::pairs::{EMPTY, Pairs, word_of};
use crate::budget::{Budget, Stop};
use crate::proof::{Builder, Fact};
use dehn_format::v2::Rewrite;

/// Numbers stay well below what a `Use` can hold.
const MAX_USES: usize = 1 << 30;
const TICKS_PER_LETTER: u64 = 30;
/// What a letter or a rewrite takes in a derivation, and in its trimmed copy.
const BYTES_PER_LETTER: usize = 80;

/// It rewrites the string of one node, and a letter unless that is `EMPTY`, to that of another.
#[derive(Clone, Copy)]
pub(super) struct Lemma {
    pub(super) from: u32,
    pub(super) letter: u32,
    pub(super) to: u32,
}

/// One rewrite.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Use {
    /// The number of a pair, or after those of a lemma.
    cited: u32,
    /// How many letters come before it. For a lemma there are none.
    place: u32,
    inverse: bool,
}

impl Use {
    pub(super) fn undone(self) -> Use {
        Use { inverse: !self.inverse, ..self }
    }
}

/// How a node was defined, and the length of its string.
#[derive(Clone, Copy)]
struct Origin {
    node: u32,
    letter: u32,
    length: u32,
}

pub(super) struct Lemmas<'a> {
    pairs: &'a Pairs,
    origins: Vec<Origin>,
    /// Each with the place of its first use.
    lemmas: Vec<(Lemma, u32)>,
    uses: Vec<Use>,
}

impl<'a> Lemmas<'a> {
    pub(super) fn new(pairs: &'a Pairs) -> Self {
        let origins = vec![Origin { node: 0, letter: EMPTY, length: 0 }];
        Lemmas { pairs, origins, lemmas: Vec::new(), uses: Vec::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.origins[..]) + size_of_val(&self.lemmas[..]) + size_of_val(&self.uses[..])
    }

    pub(super) fn is_full(&self) -> bool {
        self.uses.len() > MAX_USES
    }

    /// Notes how the next node is defined.
    pub(super) fn define(&mut self, node: u32, letter: u32) {
        self.origins.push(Origin { node, letter, length: self.length(node) + 1 });
    }

    /// The use of a pair after the string of a node.
    pub(super) fn pair_after(&self, node: u32, pair: u32) -> Use {
        Use { cited: pair, place: self.length(node), inverse: false }
    }

    /// One use that does what these do, or none if there are none.
    pub(super) fn add(&mut self, lemma: Lemma, uses: impl Iterator<Item = Use>) -> Option<Use> {
        let first = self.uses.len();
        for next in uses {
            if self.uses[first..].last() == Some(&next.undone()) {
                self.uses.pop();
            } else {
                self.uses.push(next);
            }
        }
        if self.uses.len() <= first + 1 {
            return self.uses.drain(first..).next();
        }
        let cited = (self.pairs.all.len() + self.lemmas.len()) as u32;
        self.lemmas.push((lemma, first as u32));
        Some(Use { cited, place: 0, inverse: false })
    }

    /// The fact of each path, given by its start and its rewrites, unless the lemmas for them have
    /// more than `limit` letters and rewrites.
    pub(super) fn write(
        &self,
        paths: &[(&[u32], Vec<Use>)],
        limit: usize,
        budget: &mut Budget,
    ) -> Result<(Builder, Vec<Fact>), Stop> {
        let pairs = self.pairs.all.len();
        let mut is_needed = vec![false; pairs + self.lemmas.len()];
        let asked = paths.iter().flat_map(|(_, uses)| uses);
        asked.for_each(|used| is_needed[used.cited as usize] = true);
        let mut size = 0;
        for (number, (lemma, _)) in self.lemmas.iter().enumerate().rev() {
            budget.spend(1)?;
            if is_needed[pairs + number] {
                size += self.length(lemma.from) as usize + self.uses_of(number).len();
                self.uses_of(number).iter().for_each(|used| is_needed[used.cited as usize] = true);
            }
            if size > limit {
                return Err(Stop::TooLong);
            }
        }
        size += paths.iter().map(|(start, uses)| start.len() + uses.len()).sum::<usize>();
        budget.hold(BYTES_PER_LETTER * size + (1 + size_of::<Fact>()) * is_needed.len())?;

        let mut builder = self.pairs.builder.clone();
        let mut facts: Vec<Fact> = self.pairs.all.iter().map(|pair| pair.fact).collect();
        let mut path = |start: &[u32], uses: &[Use], facts: &[Fact]| {
            budget.spend(TICKS_PER_LETTER * (start.len() + uses.len()) as u64)?;
            Ok::<_, Stop>(builder.path(&word_of(start), self.rewrites(uses, facts)))
        };
        for (number, (lemma, _)) in self.lemmas.iter().enumerate() {
            let fact = match is_needed[pairs + number] {
                true => path(&self.start(lemma), self.uses_of(number), &facts)?,
                false => Fact::EMPTY,
            };
            facts.push(fact);
        }
        let proved = paths.iter().map(|(start, uses)| path(start, uses, &facts));
        let proved = proved.collect::<Result<_, _>>()?;
        Ok((builder, proved))
    }

    fn length(&self, node: u32) -> u32 {
        self.origins[node as usize].length
    }

    fn uses_of(&self, lemma: usize) -> &[Use] {
        let end = self.lemmas.get(lemma + 1).map_or(self.uses.len(), |(_, end)| *end as usize);
        &self.uses[self.lemmas[lemma].1 as usize..end]
    }

    /// The string that a lemma rewrites.
    fn start(&self, lemma: &Lemma) -> Vec<u32> {
        let mut string = Vec::from_iter((lemma.letter != EMPTY).then_some(lemma.letter));
        let mut origin = self.origins[lemma.from as usize];
        while origin.length > 0 {
            string.push(origin.letter);
            origin = self.origins[origin.node as usize];
        }
        string.reverse();
        string
    }

    fn rewrites(&self, uses: &[Use], facts: &[Fact]) -> Vec<Rewrite> {
        let mut cursor = 0;
        let rewrite = |&Use { cited, place, inverse }: &Use| {
            let [from, to] = match self.pairs.all.get(cited as usize) {
                Some(pair) => pair.sides.each_ref().map(|side| side.len() as u32),
                None => {
                    let (lemma, _) = self.lemmas[cited as usize - self.pairs.all.len()];
                    let letters = u32::from(lemma.letter != EMPTY);
                    [self.length(lemma.from) + letters, self.length(lemma.to)]
                }
            };
            let offset = place.wrapping_sub(cursor) as i32;
            cursor = place + if inverse { from } else { to };
            Rewrite { offset, fact: facts[cited as usize].number(), rotation: 0, inverse }
        };
        uses.iter().map(rewrite).collect()
    }
}
