//! The largest nilpotent quotient of a group, where it is finite, as a lower bound on the order.

use super::collector::Collector;
use super::quotient::{Place, Quotient};
use super::search::abelian_primes;
use super::series::Series;
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{GroupId, NetworkBuilder};
use dehn_format::v2::{Expression, Inference, Presentation, Representation};
use num_bigint::BigUint;

/// With more letters or a greater class than this, the series is taken to go on for ever.
const MAX_LETTERS: usize = 100;
const MAX_CLASS: usize = 40;

pub(crate) struct FiniteQuotient {
    quotient: Quotient,
    /// The letters that are no images of generators. Each is a word in the group's generators and in
    /// the earlier of these, which are numbered after them.
    pub(crate) definitions: Vec<Word>,
    /// The number of each letter in that count.
    pub(crate) letters: Vec<Generator>,
}

impl FiniteQuotient {
    /// If `is_refined` and the abelianisation is a p-group, it is a p-quotient: that has more letters,
    /// and exponents that stay small.
    pub(crate) fn of(
        group: &Presentation,
        is_refined: bool,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        let generators = group.generators.len();
        if group.relations.len() < generators {
            return Ok(None);
        }
        let (primes, false) = abelian_primes(group, budget)? else { return Ok(None) };
        let prime = if is_refined && primes.len() == 1 { primes[0] } else { 0 };
        let mut quotient = Quotient::trivial(generators, prime);
        while quotient.extend(group, budget)? {
            if quotient.factors.len() > MAX_LETTERS || quotient.class > MAX_CLASS {
                return Ok(None);
            }
        }
        Ok(Some(FiniteQuotient::new(quotient)))
    }

    /// Visits the quotient of each class in turn, while those are finite and the visitor wants more.
    pub(crate) fn each_class(
        group: &Presentation,
        budget: &mut Budget,
        mut visit: impl FnMut(FiniteQuotient, &mut Budget) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        let mut quotient = Quotient::trivial(group.generators.len(), 0);
        while quotient.extend(group, budget)? && quotient.factors.iter().all(|it| it.order != 0) {
            budget.spend(quotient.bytes() as u64)?;
            let copy = FiniteQuotient::new(quotient.clone());
            if !budget.holding(2 * quotient.bytes(), |budget| visit(copy, budget))? {
                break;
            }
        }
        Ok(())
    }

    fn new(quotient: Quotient) -> Self {
        let generators = quotient.images.len();
        let (mut definitions, mut letters) = (Vec::new(), Vec::<Generator>::new());
        for factor in &quotient.factors {
            let definition = match factor.definition {
                Place::Image(generator) => {
                    letters.push(Generator::at(generator));
                    continue;
                }
                Place::Power(x) => Word::syllable(letters[x], quotient.prime),
                Place::Conjugate(x, y) => {
                    let syllables = [(x, -1), (y, -1), (x, 1), (y, 1)].into_iter();
                    syllables.map(|(letter, n)| (letters[letter], n.into())).collect()
                }
            };
            letters.push(Generator::at(generators + definitions.len()));
            definitions.push(definition);
        }
        FiniteQuotient { quotient, definitions, letters }
    }

    pub(crate) fn order(&self) -> BigUint {
        self.quotient.factors.iter().map(|factor| factor.order.unsigned_abs()).product()
    }

    /// The index of a subgroup's image.
    pub(crate) fn index(
        &self,
        subgroup: &[Expression],
        budget: &mut Budget,
    ) -> Result<BigUint, Stop> {
        let series = Series::through(subgroup, Collector::new(&self.quotient, budget))?;
        let letters = 0..self.quotient.factors.len();
        Ok(letters.map(|letter| series.index_at(letter).unsigned_abs()).product())
    }

    /// Shows that a group of the network, which this is a quotient of, has at least its order.
    pub(crate) fn show_order(
        &self,
        network: &mut NetworkBuilder,
        group: GroupId,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let stored = Series::through(&[], Collector::new(&self.quotient, budget))?.store()?;
        let representation = network.representation(group, Representation::Polycyclic(stored));
        let (a, b) = (network.whole(group).number(), network.one(group).number());
        let products = self.definitions.iter().map(Word::store).collect();
        network.infer(Inference::Depths {
            representation: representation.number(),
            a,
            b,
            products,
        });
        Ok(())
    }
}
