//! The one-relator groups, subgroups and refutations that Magnus' method meets on its way down.
//!
//! All are built on demand and kept, so that later subproblems reuse them. An alphabet grows as
//! new subscripts are needed; a subgroup is therefore a rule on letters, not a fixed set.

use super::halves::Halves;
use super::lift::{Lift, Lifted, Lifting};
use super::shear::Shear;
use super::splitting::{Side, Splitting};
use super::tally::Tally;
use super::variation::Variation;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::{Builder, Consequence, Fact};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// The level that the question is put to.
pub(super) const TOP: usize = 0;

/// Where a level's letters come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Alphabet {
    Fixed(u32),
    /// The base letters of this splitting.
    Base(usize),
}

/// A one-relator group.
pub(super) struct Level {
    pub(super) alphabet: Alphabet,
    /// Cyclically reduced, and its first and last syllables have different letters.
    pub(super) relator: Word,
    pub(super) tally: Tally,
    /// The letter that a change of variables has prepared to be the stable one.
    pub(super) prepared: Option<Generator>,
    /// Built when first needed.
    pub(super) halves: Option<Halves>,
}

/// Which letters generate a subgroup.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Generators {
    Nothing,
    /// Those of the question.
    Given,
    /// Those of this subgroup, in a level with the same alphabet.
    Same(usize),
    /// The associated subgroup of a splitting.
    Edge(usize, Side),
    /// The base letters of a splitting that lie in this subgroup of the level above.
    Within(usize, usize),
}

pub(super) struct Subgroup {
    pub(super) level: usize,
    pub(super) generators: Generators,
    /// For each letter, whether it is a generator. `update` extends it to new letters.
    pub(super) letters: Vec<bool>,
    pub(super) known: FxHashMap<Word, Verdict>,
}

/// Whether a word w lies in a subgroup.
#[derive(Clone)]
pub(super) enum Verdict {
    /// The word proof · w is spelt in the subgroup's letters.
    Member { word: Word, proof: Consequence },
    /// The number of the judgement that says so.
    Outside(usize),
}

/// A substitution, given by what it does to most letters and a few exceptions.
pub(super) enum Substitution {
    Keep(Vec<(Generator, Word)>),
    Kill(Vec<(Generator, Word)>),
    Conjugate(Word),
}

pub(super) enum Piece {
    Word(Word),
    Premise(usize),
}

/// The rules of a trace, with the hierarchy's own numbers.
pub(super) enum Reason {
    Cyclic(Word),
    Freiheitssatz(Word),
    Rewrite { premise: usize, fact: Fact, left: Word, right: Word },
    Map { premise: usize, fact: Fact, substitution: Substitution, word: Word },
    Britton { splitting: usize, first: Piece, rest: Vec<(BigInt, Piece)> },
}

/// How a level was reached from the one above.
#[derive(Clone, Copy)]
pub(super) enum Link {
    Splitting(usize),
    Shear(usize),
}

pub(super) struct Hierarchy<'a, 'b> {
    pub(super) meter: &'a mut Meter<'b>,
    pub(super) variation: Variation,
    pub(super) levels: Vec<Level>,
    /// For each level.
    pub(super) lemmas: Vec<Builder>,
    /// For each level, its facts as facts of the level above.
    lifted: Vec<Lifted>,
    pub(super) splittings: Vec<Splitting>,
    pub(super) shears: Vec<Shear>,
    pub(super) subgroups: Vec<Subgroup>,
    /// Each with its subgroup.
    pub(super) judgements: Vec<(usize, Reason)>,
    /// By level, stable letter and, if that is in the subgroup, the relator's letters that are too.
    pub(super) splitting_numbers: FxHashMap<(usize, Generator, Option<Vec<Generator>>), usize>,
    /// By level, stable letter and moved letter.
    pub(super) shear_numbers: FxHashMap<(usize, Generator, Generator), usize>,
    subgroup_numbers: FxHashMap<(usize, Generators), usize>,
    quotients: FxHashMap<(Alphabet, Word), usize>,
}

impl<'a, 'b> Hierarchy<'a, 'b> {
    /// Also gives the c with relator = c · (the relator of `TOP`) · c⁻¹.
    pub(super) fn new(
        letters: u32,
        relator: &Word,
        variation: Variation,
        meter: &'a mut Meter<'b>,
    ) -> Result<(Self, Word), Stop> {
        let mut hierarchy = Hierarchy {
            meter,
            variation,
            levels: Vec::new(),
            lemmas: Vec::new(),
            lifted: Vec::new(),
            splittings: Vec::new(),
            shears: Vec::new(),
            subgroups: Vec::new(),
            judgements: Vec::new(),
            splitting_numbers: FxHashMap::default(),
            shear_numbers: FxHashMap::default(),
            subgroup_numbers: FxHashMap::default(),
            quotients: FxHashMap::default(),
        };
        let (_, conjugator) = hierarchy.add_level(Alphabet::Fixed(letters), relator)?;
        Ok((hierarchy, conjugator))
    }

    /// A new level, and the c with relator = c · (the level's relator) · c⁻¹.
    pub(super) fn add_level(
        &mut self,
        alphabet: Alphabet,
        relator: &Word,
    ) -> Result<(usize, Word), Stop> {
        self.meter.keep(relator)?;
        let (conjugator, relator) = relator.cyclic_form();
        let tally = Tally::of(&relator);
        self.levels.push(Level { alphabet, tally, relator, prepared: None, halves: None });
        // An alphabet may grow, but a level defines no letter, so its builder need not count them.
        self.lemmas.push(Builder::new(0, 1, &[]));
        self.lifted.push(Lifted::default());
        Ok((self.levels.len() - 1, conjugator))
    }

    /// The level with this relator, which is at most a syllable, as the target of a map.
    pub(super) fn quotient(&mut self, alphabet: Alphabet, relator: Word) -> Result<usize, Stop> {
        let key = (alphabet, relator);
        if let Some(level) = self.quotients.get(&key) {
            return Ok(*level);
        }
        let (level, _) = self.add_level(alphabet, &key.1)?;
        self.quotients.insert(key, level);
        Ok(level)
    }

    pub(super) fn letters(&self, level: usize) -> u32 {
        match self.levels[level].alphabet {
            Alphabet::Fixed(letters) => letters,
            Alphabet::Base(splitting) => self.splittings[splitting].names().len() as u32,
        }
    }

    /// The subgroup of `TOP` on the letters that are marked. There is only one such.
    pub(super) fn given(&mut self, letters: Vec<bool>) -> usize {
        let any = letters.contains(&true);
        let subgroup =
            self.subgroup(TOP, if any { Generators::Given } else { Generators::Nothing });
        self.subgroups[subgroup].letters = letters;
        subgroup
    }

    pub(super) fn subgroup(&mut self, level: usize, generators: Generators) -> usize {
        let generators = match generators {
            Generators::Same(above) | Generators::Within(_, above) if self.is_trivial(above) => {
                Generators::Nothing
            }
            _ => generators,
        };
        *self.subgroup_numbers.entry((level, generators)).or_insert_with(|| {
            let (letters, known) = Default::default();
            self.subgroups.push(Subgroup { level, generators, letters, known });
            self.subgroups.len() - 1
        })
    }

    pub(super) fn is_trivial(&self, subgroup: usize) -> bool {
        self.subgroups[subgroup].generators == Generators::Nothing
    }

    pub(super) fn has(&self, subgroup: usize, letter: Generator) -> bool {
        self.subgroups[subgroup].letters[letter]
    }

    /// Classifies the letters named since the last call. Older subgroups must be up to date.
    pub(super) fn update(&mut self, subgroup: usize) {
        let Subgroup { level, generators, ref letters, .. } = self.subgroups[subgroup];
        for letter in (letters.len() as u32..self.letters(level)).map(Generator::new) {
            let inside = match generators {
                Generators::Nothing | Generators::Given => false,
                Generators::Same(above) => self.has(above, letter),
                Generators::Edge(splitting, side) => self.splittings[splitting].moves(letter, side),
                Generators::Within(splitting, above) => {
                    let splitting = &self.splittings[splitting];
                    let (name, subscript) = &splitting.names()[letter];
                    self.has(above, *name)
                        && (self.has(above, splitting.stable) || *subscript == BigInt::ZERO)
                }
            };
            self.subgroups[subgroup].letters.push(inside);
        }
    }

    pub(super) fn judge(&mut self, subgroup: usize, reason: Reason) -> usize {
        self.judgements.push((subgroup, reason));
        self.judgements.len() - 1
    }

    /// A consequence in the level below a link, as one in the level above.
    pub(super) fn lift(&mut self, link: Link, proof: &Consequence) -> Result<Consequence, Stop> {
        let (map, above, below): (&dyn Lift, _, _) = match link {
            Link::Splitting(number) => {
                let splitting = &self.splittings[number];
                (splitting, splitting.level, splitting.base)
            }
            Link::Shear(number) => {
                let shear = &self.shears[number];
                (shear, shear.level, shear.image)
            }
        };
        let (older, newer) = self.lemmas.split_at_mut(below);
        let (from, to, done) = (&newer[0], &mut older[above], &mut self.lifted[below]);
        Lifting { map, from, to, done, meter: self.meter }.consequence(proof)
    }
}
