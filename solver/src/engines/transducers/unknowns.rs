//! The generators that a search has to choose, in the order in which it does.

use crate::algebra::{Generator, Letter, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use crate::proof::{Builder, Consequence, Fact, Tietze, TietzePolicy, TietzeTarget};
use itertools::Itertools;

/// The search is exponential in the unknowns, so the relators may grow as generators are deduced.
const DEDUCTION: TietzePolicy = TietzePolicy { target: TietzeTarget::FewGenerators, growth: 4 };
const MAX_UNKNOWNS: usize = 8;
const MAX_IMAGE_LENGTH: usize = 1 << 10;

/// The relators whose last unknown is one and the same, the shortest first.
#[derive(Clone, Default)]
pub(super) struct Tests {
    /// Those that have no other.
    pub(super) alone: Vec<Vec<Letter>>,
    pub(super) joint: Vec<Vec<Letter>>,
}

/// Its words are spelt in the unknowns.
pub(super) struct Unknowns {
    /// For each unknown.
    pub(super) tests: Vec<Tests>,
    /// For each generator.
    pub(super) images: Vec<Vec<Letter>>,
}

impl Unknowns {
    pub(super) fn new(model: &Model, budget: &mut Budget) -> Result<Unknowns, Stop> {
        let (base, meter) = (&model.base, &mut Meter::new(budget));
        let mut builder = Builder::new(base.generators, base.relations.len(), &[]);
        let proofs = Fact::relators(base.relations.len()).map(Consequence::of);
        let given = base.relators().cloned().zip(proofs);
        let tietze = Tietze::new(&mut builder, given, &[], DEDUCTION, meter)?;
        let images = tietze.images(base.generators, meter)?;
        let support = |word: &Word| word.syllables().iter().map(|(x, _)| *x).unique().collect_vec();
        let relators = tietze.relators().iter().map(|relator| &relator.word).collect_vec();
        // Relators with few unknowns prune soonest.
        let supports = relators.iter().map(|word| support(word)).sorted_by_key(Vec::len);
        let order = supports.chain(images.iter().map(support)).flatten().unique().collect_vec();
        if order.len() > MAX_UNKNOWNS {
            return Err(Stop::gave_up("there are too many generators"));
        }
        let unknown = |x| Generator::at(order.iter().position(|y| x == *y).unwrap_or_default());
        let mut tests = vec![Tests::default(); order.len()];
        for relator in relators {
            let letters = relator.rename(unknown).spell()?;
            let (first, last) =
                letters.iter().map(|x| x.generator()).minmax().into_option().unzip();
            let Tests { alone, joint } = &mut tests[last.unwrap_or_default()];
            if first == last { alone } else { joint }.push(letters);
        }
        let spell = |image: &Word| image.rename(unknown).spell_within(MAX_IMAGE_LENGTH);
        let images = images.iter().map(spell).collect::<Option<_>>().ok_or(Stop::TooLong)?;
        Ok(Unknowns { tests, images })
    }

    pub(super) fn relators(&self) -> impl Iterator<Item = &Vec<Letter>> {
        self.tests.iter().flat_map(|tests| tests.alone.iter().chain(&tests.joint))
    }
}
