//! Magnus' method: is a word in the subgroup on some of the letters? (Hughes, sections 3.5, 3.8.)
//!
//! The cheap tests come first. Otherwise the group is split as an HNN extension of one with a
//! shorter relator, after a change of variables if no letter has exponent sum 0.

use super::hierarchy::{Hierarchy, Reason, Substitution, Verdict};
use super::tally::{Tally, Usage};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::{Consequence, Fact};
use crate::stack::with_stack;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::cmp::Reverse;

/// A refutation conjugates every syllable, so a longer conjugator is left on the word.
const LONGEST_CONJUGATOR: usize = 32;
/// A letter with a larger exponent is not sent to a product if another letter will do.
pub(super) const LARGE_EXPONENT: u64 = 256;

enum Plan {
    /// The relator is at most a syllable.
    Cyclic,
    /// The relator's syllable at this place is the only occurrence of a letter.
    Eliminate(usize),
    Split(Generator),
    Shear {
        stable: Generator,
        moved: Generator,
    },
}

impl Hierarchy<'_, '_> {
    pub(super) fn decide(&mut self, subgroup: usize, word: &Word) -> Result<Verdict, Stop> {
        self.update(subgroup);
        self.meter.pass(word)?;
        let syllables = word.syllables();
        let outside = |(letter, _): &(Generator, _)| !self.has(subgroup, *letter);
        let Some((first, last)) =
            syllables.iter().position(outside).zip(syllables.iter().rposition(outside))
        else {
            return Ok(Verdict::Member { word: word.clone(), proof: Consequence::default() });
        };
        if first > 0 || last + 1 < syllables.len() {
            let [left, middle, right] =
                [&syllables[..first], &syllables[first..=last], &syllables[last + 1..]]
                    .map(|part| part.iter().cloned().collect::<Word>());
            let verdict = self.recall(subgroup, &middle)?;
            return self.flanked(subgroup, left, verdict, right);
        }
        if self.is_trivial(subgroup) && syllables[first].0 == syllables[last].0 {
            let (conjugator, core) = word.core();
            if conjugator.syllables().len() <= LONGEST_CONJUGATOR {
                let verdict = self.recall(subgroup, &core)?;
                return self.conjugated(subgroup, word, &conjugator, verdict);
            }
        }
        self.recall(subgroup, word)
    }

    fn recall(&mut self, subgroup: usize, word: &Word) -> Result<Verdict, Stop> {
        if let Some(verdict) = self.subgroups[subgroup].known.get(word) {
            if let Verdict::Member { word, .. } = verdict {
                self.meter.pass(word)?;
            }
            return Ok(verdict.clone());
        }
        self.meter.keep(word)?;
        let verdict = with_stack(|| self.settle(subgroup, word))?;
        self.meter.keep(match &verdict {
            Verdict::Member { word, .. } => word,
            Verdict::Outside(_) => word,
        })?;
        self.subgroups[subgroup].known.insert(word.clone(), verdict.clone());
        Ok(verdict)
    }

    /// The word has a letter outside the subgroup.
    fn settle(&mut self, subgroup: usize, word: &Word) -> Result<Verdict, Stop> {
        let level = &self.levels[self.subgroups[subgroup].level];
        self.meter.spend(8 + 2 * level.tally.iter().len())?;
        let tally = Tally::of(word);
        let unused =
            |usage: &Usage| !self.has(subgroup, usage.letter) && tally.count(usage.letter) == 0;
        if level.tally.iter().any(unused) {
            return Ok(Verdict::Outside(self.judge(subgroup, Reason::Freiheitssatz(word.clone()))));
        }
        let plan = self.plan(subgroup, &tally);
        if !matches!(plan, Plan::Cyclic)
            && let Some(judgement) = self.abelianise(subgroup, word, &tally)?
        {
            return Ok(Verdict::Outside(judgement));
        }
        if matches!(plan, Plan::Split(_) | Plan::Shear { .. })
            && self.variation.shortens()
            && let Some((shorter, rewriting)) =
                self.shorten(self.subgroups[subgroup].level, word)?
        {
            let verdict = self.decide(subgroup, &shorter)?;
            return self.rewritten(subgroup, rewriting, verdict);
        }
        match plan {
            Plan::Cyclic => self.cyclic(subgroup, word),
            Plan::Eliminate(place) => self.eliminate(subgroup, word, place),
            Plan::Split(stable) => self.split(subgroup, word, stable),
            Plan::Shear { stable, moved } => self.shear(subgroup, word, stable, moved),
        }
    }

    fn plan(&self, subgroup: usize, word: &Tally) -> Plan {
        let number = self.subgroups[subgroup].level;
        let level = &self.levels[number];
        if level.relator.syllables().len() <= 1 {
            return Plan::Cyclic;
        }
        let outside = |usage: &&Usage| !self.has(subgroup, usage.letter);
        let movable: Vec<&Usage> = level.tally.iter().filter(outside).collect();
        let once = movable.iter().filter(|usage| usage.count == 1);
        if let Some(usage) = once.min_by_key(|usage| word.count(usage.letter)) {
            return Plan::Eliminate(usage.place);
        }
        if movable.is_empty() {
            // The word's other letters generate a free factor, and each is a stable letter.
            return word
                .iter()
                .find(outside)
                .map_or(Plan::Cyclic, |usage| Plan::Split(usage.letter));
        }
        if let Some(stable) = level.prepared.filter(|letter| level.tally.count(*letter) > 0) {
            return Plan::Split(stable);
        }
        // The more often the stable letter occurs, the shorter is the relator of the base.
        let rank =
            |usage: &Usage| (self.variation.whim(number, usage.letter), Reverse(usage.count));
        let balanced = level.tally.iter().filter(|usage| usage.sum.is_zero());
        if let Some(usage) = balanced.min_by_key(|usage| (!outside(usage), rank(usage))) {
            return Plan::Split(usage.letter);
        }
        let large = |usage: &Usage| {
            word.get(usage.letter).is_some_and(|usage| usage.largest > LARGE_EXPONENT)
        };
        let stable = (level.tally.iter())
            .filter(|stable| movable.iter().any(|moved| moved.letter != stable.letter))
            .min_by_key(|stable| (!large(stable), rank(stable)));
        let shear = stable.and_then(|stable| {
            let root = |moved: &Usage| moved.sum.abs() / moved.sum.gcd(&stable.sum);
            let moved = (movable.iter().filter(|moved| moved.letter != stable.letter))
                .min_by_key(|moved| (large(moved), root(moved), moved.count))?;
            Some(Plan::Shear { stable: stable.letter, moved: moved.letter })
        });
        shear.expect("a relator of two syllables has two letters, and one of them is movable")
    }

    /// The verdict on left · w · right, from that on w. Both are spelt in the subgroup.
    pub(super) fn flanked(
        &mut self,
        subgroup: usize,
        left: Word,
        verdict: Verdict,
        right: Word,
    ) -> Result<Verdict, Stop> {
        Ok(match verdict {
            _ if left.is_one() && right.is_one() => verdict,
            Verdict::Member { word, proof } => Verdict::Member {
                word: &(&left * &word) * &right,
                proof: proof.left_conjugate(&left),
            },
            Verdict::Outside(premise) => {
                self.meter.keep(&left)?;
                self.meter.keep(&right)?;
                Verdict::Outside(
                    self.judge(
                        subgroup,
                        Reason::Rewrite { premise, fact: Fact::EMPTY, left, right },
                    ),
                )
            }
        })
    }

    /// The verdict on w, from that on rewriting · w.
    pub(super) fn rewritten(
        &mut self,
        subgroup: usize,
        rewriting: Consequence,
        verdict: Verdict,
    ) -> Result<Verdict, Stop> {
        let lemmas = &mut self.lemmas[self.subgroups[subgroup].level];
        Ok(match verdict {
            _ if rewriting.is_empty() => verdict,
            Verdict::Member { word, proof } => {
                Verdict::Member { word, proof: lemmas.product([&proof, &rewriting], self.meter)? }
            }
            Verdict::Outside(premise) => {
                let fact = lemmas.fact(&rewriting.inverse());
                let (left, right) = Default::default();
                Verdict::Outside(
                    self.judge(subgroup, Reason::Rewrite { premise, fact, left, right }),
                )
            }
        })
    }

    /// In a trivial subgroup, the verdict on word = by · w · by⁻¹, from that on w.
    pub(super) fn conjugated(
        &mut self,
        subgroup: usize,
        word: &Word,
        by: &Word,
        verdict: Verdict,
    ) -> Result<Verdict, Stop> {
        Ok(match verdict {
            _ if by.is_one() => verdict,
            Verdict::Member { word, proof } => {
                Verdict::Member { word, proof: proof.left_conjugate(by) }
            }
            Verdict::Outside(premise) => {
                self.meter.keep(word)?;
                let lemmas = &mut self.lemmas[self.subgroups[subgroup].level];
                let fact =
                    lemmas.fact(&Consequence::of(Fact::relator(0)).left_conjugate(&by.inverse()));
                let substitution = Substitution::Conjugate(by.inverse());
                let reason = Reason::Map { premise, fact, substitution, word: word.clone() };
                Verdict::Outside(self.judge(subgroup, reason))
            }
        })
    }
}
