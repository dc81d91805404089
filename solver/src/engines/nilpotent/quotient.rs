//! A nilpotent quotient of a group, as a weighted polycyclic presentation.
//!
//! The letters of weight w and more generate term w of the lower central series or, for a prime p,
//! of the lower exponent-p central series. So two letters commute if their weights add up to more
//! than the class, and the letters of more than half that weight generate an abelian group.

use super::echelon::Echelon;
use super::vector::Term;
use crate::budget::{Budget, Stop};

const TICKS_PER_WORD: u64 = 20;

/// Its letters increase, and each exponent lies between 0 and the letter's order if that is finite.
pub(super) type NormalWord = Vec<Term>;

/// Where a word stands in the presentation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// The image of this generator of the group.
    Image(usize),
    /// This letter to the power of its order.
    Power(usize),
    /// The first letter conjugated by the second, which is earlier.
    Conjugate(usize, usize),
}

#[derive(Clone)]
pub(super) struct Factor {
    pub(super) weight: usize,
    /// Modulo the later letters, with 0 for infinity.
    pub(super) order: i64,
    pub(super) power: NormalWord,
    /// What it conjugates the next letters to, as far as the weights let it move them.
    pub(super) conjugates: Vec<NormalWord>,
    /// The word that ends in this letter by definition.
    pub(super) definition: Place,
}

#[derive(Clone)]
pub(super) struct Quotient {
    /// The p of a p-quotient, or 0.
    pub(super) prime: i64,
    pub(super) class: usize,
    pub(super) factors: Vec<Factor>,
    /// For each generator of the group.
    pub(super) images: Vec<NormalWord>,
}

impl Quotient {
    /// The start of the p-quotients for this prime, or of all nilpotent quotients for 0.
    pub(super) fn trivial(generators: usize, prime: u32) -> Quotient {
        let images = vec![Vec::new(); generators];
        Quotient { prime: prime.into(), class: 0, factors: Vec::new(), images }
    }

    /// How many letters have at most this weight.
    pub(super) fn up_to(&self, weight: usize) -> usize {
        self.factors.partition_point(|factor| factor.weight <= weight)
    }

    /// The letters from this one on generate an abelian normal subgroup.
    pub(super) fn first_abelian(&self) -> usize {
        self.up_to(self.class / 2)
    }

    /// The letters from this one on commute with all those from the given one on.
    pub(super) fn reach(&self, letter: usize) -> usize {
        letter + 1 + self.factors[letter].conjugates.len()
    }

    /// The letter conjugated by an earlier one, within whose reach it is.
    #[inline]
    pub(super) fn conjugate(&self, letter: usize, by: usize) -> &[Term] {
        &self.factors[by].conjugates[letter - by - 1]
    }

    pub(super) fn word_mut(&mut self, place: Place) -> &mut NormalWord {
        match place {
            Place::Image(generator) => &mut self.images[generator],
            Place::Power(letter) => &mut self.factors[letter].power,
            Place::Conjugate(letter, by) => &mut self.factors[by].conjugates[letter - by - 1],
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let own = self.factors.iter().flat_map(|f| f.conjugates.iter().chain([&f.power]));
        let words = own.chain(&self.images).map(|word| 40 + size_of::<Term>() * word.capacity());
        size_of_val(&self.factors[..]) + words.sum::<usize>()
    }

    /// Factors out a normal subgroup of the abelian group on the letters from `first` on, which are
    /// the columns of the lattice. The lattice holds their power relations.
    pub(super) fn factor_out(
        &mut self,
        first: usize,
        lattice: &mut Echelon,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        lattice.tidy(budget)?;
        let columns = self.factors.len() - first;
        let is_kept: Vec<bool> = (0..self.factors.len())
            .map(|letter| letter < first || lattice.pivot(letter - first) != 1)
            .collect();
        let mut names = vec![first; columns];
        for column in 1..columns {
            names[column] = names[column - 1] + usize::from(is_kept[first + column - 1]);
        }
        for (column, factor) in self.factors[first..].iter_mut().enumerate() {
            factor.order = lattice.pivot(column);
            let rest = lattice.row(column).iter().skip(1).filter(|_| factor.order != 1);
            factor.power = rest.map(|&(other, entry)| (first + other, -entry)).collect();
        }
        let mut kept = is_kept.iter();
        self.factors.retain(|_| kept.next() == Some(&true));
        let mut rewrite = |word: &mut NormalWord| {
            let mut end = word.split_off(word.partition_point(|(letter, _)| *letter < first));
            end.iter_mut().for_each(|(letter, _)| *letter -= first);
            let reduced = lattice.reduce(&end, 1, budget)?;
            word.extend(reduced.into_iter().map(|(column, entry)| (names[column], entry)));
            budget.spend(TICKS_PER_WORD)
        };
        for (letter, factor) in self.factors.iter_mut().enumerate() {
            let mut kept = is_kept[letter + 1..].iter();
            factor.conjugates.retain(|_| kept.next() == Some(&true));
            factor.conjugates.iter_mut().chain([&mut factor.power]).try_for_each(&mut rewrite)?;
        }
        self.images.iter_mut().try_for_each(rewrite)
    }
}
