//! The one-relator groups, subgroups and refutations that Magnus' method meets on its way down.
//!
//! All are built on demand and kept, so that later subproblems reuse them. An alphabet grows as
//! new subscripts are needed; a subgroup is therefore a rule on letters, not a fixed set.

use super::lift::{Lift, Lifted, Lifting};
use super::membership::{SubgroupVerdict, TraceRule};
use super::shear::Shear;
use super::splitting::{PinchSide, Splitting};
use super::variation::Variation;
use crate::algebra::GeneratorTally;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::{Builder, Consequence, DehnRules};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// The level that the question is put to.
pub(super) const TOP: usize = 0;

/// Where a level's letters come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LevelAlphabet {
    Fixed(u32),
    /// The base letters of this splitting.
    Base(usize),
}

/// A one-relator group.
pub(super) struct MagnusLevel {
    pub(super) alphabet: LevelAlphabet,
    /// Cyclically reduced, and its first and last syllables have different letters.
    pub(super) relator: Word,
    pub(super) tally: GeneratorTally,
    /// The letter that a change of variables has prepared to be the stable one.
    pub(super) prepared: Option<Generator>,
    /// Built when first needed.
    pub(super) dehn: Option<DehnRules>,
}

/// Which letters generate a subgroup.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SubgroupRule {
    Nothing,
    /// Those of the question.
    Given,
    /// Those of this subgroup, in a level with the same alphabet.
    Same(usize),
    /// The associated subgroup of a splitting.
    Edge(usize, PinchSide),
    /// The base letters of a splitting that lie in this subgroup of the level above.
    Within(usize, usize),
}

pub(super) struct MagnusSubgroup {
    pub(super) level: usize,
    pub(super) generators: SubgroupRule,
    /// For each letter, whether it is a generator. `update` extends it to new letters.
    pub(super) letters: Vec<bool>,
    pub(super) known: FxHashMap<Word, SubgroupVerdict>,
}

/// How a level was reached from the one above.
#[derive(Clone, Copy)]
pub(super) enum LevelLink {
    Splitting(usize),
    Shear(usize),
}

pub(super) struct Hierarchy<'a, 'b> {
    pub(super) meter: &'a mut Meter<'b>,
    pub(super) variation: Variation,
    pub(super) levels: Vec<MagnusLevel>,
    /// For each level.
    pub(super) lemmas: Vec<Builder>,
    /// For each level, its facts as facts of the level above.
    lifted: Vec<Lifted>,
    pub(super) splittings: Vec<Splitting>,
    pub(super) shears: Vec<Shear>,
    pub(super) subgroups: Vec<MagnusSubgroup>,
    /// Each with its subgroup.
    pub(super) judgements: Vec<(usize, TraceRule)>,
    /// By level, stable letter and, if that is in the subgroup, the relator's letters that are too.
    splitting_numbers: FxHashMap<(usize, Generator, Option<Vec<Generator>>), usize>,
    /// By level, stable letter and moved letter.
    shear_numbers: FxHashMap<(usize, Generator, Generator), usize>,
    subgroup_numbers: FxHashMap<(usize, SubgroupRule), usize>,
    quotients: FxHashMap<(LevelAlphabet, Word), usize>,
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
        let (_, conjugator) = hierarchy.add_level(LevelAlphabet::Fixed(letters), relator)?;
        Ok((hierarchy, conjugator))
    }

    /// A new level, and the c with relator = c · (the level's relator) · c⁻¹.
    pub(super) fn add_level(
        &mut self,
        alphabet: LevelAlphabet,
        relator: &Word,
    ) -> Result<(usize, Word), Stop> {
        self.meter.keep(relator)?;
        let (conjugator, relator) = relator.cyclic_form();
        let tally = GeneratorTally::of(&relator);
        self.levels.push(MagnusLevel { alphabet, tally, relator, prepared: None, dehn: None });
        // An alphabet may grow, but a level defines no letter, so its builder need not count them.
        self.lemmas.push(Builder::new(0, 1, &[]));
        self.lifted.push(Lifted::default());
        Ok((self.levels.len() - 1, conjugator))
    }

    /// The level with this relator, which is at most a syllable, as the target of a map.
    pub(super) fn quotient(
        &mut self,
        alphabet: LevelAlphabet,
        relator: Word,
    ) -> Result<usize, Stop> {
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
            LevelAlphabet::Fixed(letters) => letters,
            LevelAlphabet::Base(splitting) => self.splittings[splitting].names().len() as u32,
        }
    }

    /// The subgroup of `TOP` on the letters that are marked. There is only one such.
    pub(super) fn given(&mut self, letters: Vec<bool>) -> usize {
        let any = letters.contains(&true);
        let subgroup =
            self.subgroup(TOP, if any { SubgroupRule::Given } else { SubgroupRule::Nothing });
        self.subgroups[subgroup].letters = letters;
        subgroup
    }

    pub(super) fn subgroup(&mut self, level: usize, generators: SubgroupRule) -> usize {
        let generators = match generators {
            SubgroupRule::Same(above) | SubgroupRule::Within(_, above)
                if self.is_trivial(above) =>
            {
                SubgroupRule::Nothing
            }
            _ => generators,
        };
        *self.subgroup_numbers.entry((level, generators)).or_insert_with(|| {
            let known = FxHashMap::default();
            self.subgroups.push(MagnusSubgroup { level, generators, letters: Vec::new(), known });
            self.subgroups.len() - 1
        })
    }

    pub(super) fn is_trivial(&self, subgroup: usize) -> bool {
        self.subgroups[subgroup].generators == SubgroupRule::Nothing
    }

    pub(super) fn has(&self, subgroup: usize, generator: Generator) -> bool {
        self.subgroups[subgroup].letters[generator]
    }

    /// Classifies the letters named since the last call. Older subgroups must be up to date.
    pub(super) fn update(&mut self, subgroup: usize) {
        let MagnusSubgroup { level, generators, ref letters, .. } = self.subgroups[subgroup];
        for generator in (letters.len() as u32..self.letters(level)).map(Generator::new) {
            let inside = match generators {
                SubgroupRule::Nothing | SubgroupRule::Given => false,
                SubgroupRule::Same(above) => self.has(above, generator),
                SubgroupRule::Edge(splitting, side) => {
                    self.splittings[splitting].moves(generator, side)
                }
                SubgroupRule::Within(splitting, above) => {
                    let splitting = &self.splittings[splitting];
                    let (name, subscript) = &splitting.names()[generator];
                    self.has(above, *name)
                        && (self.has(above, splitting.stable) || *subscript == BigInt::ZERO)
                }
            };
            self.subgroups[subgroup].letters.push(inside);
        }
    }

    /// The splitting along this letter that suits the subgroup.
    pub(super) fn find_splitting(
        &mut self,
        subgroup: usize,
        stable: Generator,
    ) -> Result<usize, Stop> {
        let level = self.subgroups[subgroup].level;
        let generators = self.levels[level].tally.iter().map(|usage| usage.generator);
        let unbounded = (self.has(subgroup, stable))
            .then(|| generators.filter(|generator| self.has(subgroup, *generator)).collect());
        let key = (level, stable, unbounded);
        if let Some(number) = self.splitting_numbers.get(&key) {
            return Ok(*number);
        }
        let number = self.splittings.len();
        let relator = &self.levels[level].relator;
        self.meter.spend(4 * relator.syllables().len())?;
        let (mut splitting, subscripted) =
            Splitting::new(level, self.levels.len(), stable, relator, key.2.as_deref());
        let (_, conjugator) = self.add_level(LevelAlphabet::Base(number), &subscripted)?;
        splitting.conjugator.append(&splitting.expand(&conjugator));
        self.splittings.push(splitting);
        self.splitting_numbers.insert(key, number);
        Ok(number)
    }

    pub(super) fn find_shear(
        &mut self,
        level: usize,
        stable: Generator,
        moved: Generator,
    ) -> Result<usize, Stop> {
        if let Some(number) = self.shear_numbers.get(&(level, stable, moved)) {
            return Ok(*number);
        }
        let above = &self.levels[level];
        let mut shear = Shear::new(level, self.levels.len(), stable, moved, &above.tally);
        let relator = shear.apply(&above.relator, self.meter)?;
        (_, shear.conjugator) = self.add_level(above.alphabet, &relator)?;
        self.levels[shear.image].prepared = Some(stable);
        self.shears.push(shear);
        self.shear_numbers.insert((level, stable, moved), self.shears.len() - 1);
        Ok(self.shears.len() - 1)
    }

    pub(super) fn judge(&mut self, subgroup: usize, reason: TraceRule) -> usize {
        self.judgements.push((subgroup, reason));
        self.judgements.len() - 1
    }

    /// A consequence in the level below a link, as one in the level above.
    pub(super) fn lift(
        &mut self,
        link: LevelLink,
        proof: &Consequence,
    ) -> Result<Consequence, Stop> {
        let (map, above, below): (&dyn Lift, _, _) = match link {
            LevelLink::Splitting(number) => {
                let splitting = &self.splittings[number];
                (splitting, splitting.level, splitting.base)
            }
            LevelLink::Shear(number) => {
                let shear = &self.shears[number];
                (shear, shear.level, shear.image)
            }
        };
        let (older, newer) = self.lemmas.split_at_mut(below);
        let done = &mut self.lifted[below];
        Lifting { map, from: &newer[0], to: &mut older[above], done, meter: self.meter }
            .consequence(proof)
    }
}
