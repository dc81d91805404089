//! A polycyclic series of a quotient that passes through a subgroup H, as `Depths` needs it.
//!
//! Write Pⱼ for the group on the letters from j on. Their series is central, so each Pⱼ₊₁H is normal
//! in PⱼH. The new series runs down those to H, and then down the intersections of H with the Pⱼ.

use super::collector::Collector;
use super::quotient::NormalWord;
use super::vector::Term;
use crate::budget::Stop;
use dehn_format::v2::{Expression, Factor, Int, Polycyclic, Word};
use num_bigint::BigInt;
use num_integer::Integer;

pub(super) struct Series<'a> {
    pub(super) collector: Collector<'a>,
    /// For each letter, the element of H that starts with its least positive power, or 1 for none.
    induced: Vec<NormalWord>,
}

/// How an element stands to H.
pub(super) struct Departure {
    /// The power of it that was looked at.
    pub(super) exponent: BigInt,
    /// The least element of that power's coset, which is not 1.
    pub(super) representative: NormalWord,
}

impl<'a> Series<'a> {
    pub(super) fn through(
        subgroup: &[Expression],
        mut collector: Collector<'a>,
    ) -> Result<Self, Stop> {
        let generators = subgroup.iter().map(|generator| collector.evaluate(generator));
        let mut generators = generators.collect::<Result<Vec<_>, _>>()?;
        let induced = vec![Vec::new(); collector.group.factors.len()];
        let mut series = Series { collector, induced };
        while let Some(element) = generators.pop() {
            series.include(element, &mut generators)?;
        }
        Ok(series)
    }

    /// Adds an element to H, and lists what must then be added too.
    fn include(&mut self, element: NormalWord, waiting: &mut Vec<NormalWord>) -> Result<(), Stop> {
        let (element, _) = self.sift(element)?;
        let Some(&(depth, exponent)) = element.first() else { return Ok(()) };
        let order = self.collector.group.factors[depth].order;
        let (least, n) = match order {
            0 => (exponent.abs(), exponent.signum()),
            _ => (exponent.gcd(&order), exponent.extended_gcd(&order).x),
        };
        let leader = self.collector.product(&[(&element, n)])?;
        let count = waiting.len();
        waiting.push(self.collector.product(&[(&leader, order / least)])?);
        for other in self.induced.iter().filter(|other| !other.is_empty()) {
            waiting.push(self.collector.commutator(&leader, other)?);
        }
        waiting.extend([element, std::mem::replace(&mut self.induced[depth], leader)]);
        self.collector.hold_more(waiting[count..].iter().map(|w| 24 + size_of_val(&w[..])).sum())
    }

    /// The least element r of the coset gH, and the powers of the induced elements that take r to g.
    fn sift(&mut self, mut element: NormalWord) -> Result<(NormalWord, Vec<Term>), Stop> {
        let mut powers = Vec::new();
        let mut place = 0;
        while let Some(&(depth, exponent)) = element.get(place) {
            let leader = &self.induced[depth];
            match leader.first().map_or(0, |(_, least)| exponent.div_euclid(*least)) {
                0 => place += 1,
                n => {
                    element = self.collector.product(&[(&element, 1), (leader, -n)])?;
                    powers.push((depth, n));
                }
            }
        }
        powers.reverse();
        Ok((element, powers))
    }

    /// The index of Pⱼ₊₁H in PⱼH, with 0 for infinity.
    pub(super) fn index_at(&self, letter: usize) -> i64 {
        let order = self.collector.group.factors[letter].order;
        self.induced[letter].first().map_or(order, |(_, least)| *least)
    }

    /// Shows that the element is not in H or, if `is_for_powers`, that no positive power of it is.
    pub(super) fn departure(
        &mut self,
        mut element: NormalWord,
        is_for_powers: bool,
    ) -> Result<Option<Departure>, Stop> {
        let mut exponent = BigInt::from(1);
        loop {
            let (representative, _) = self.sift(element.clone())?;
            let Some(&(depth, leading)) = representative.first() else { return Ok(None) };
            let index = self.index_at(depth);
            if index == 0 || !is_for_powers {
                return Ok(Some(Departure { exponent, representative }));
            }
            let order = index / index.gcd(&leading);
            element = self.collector.product(&[(&element, order)])?;
            exponent *= order;
        }
    }

    /// The presentation on this series, as a certificate holds it.
    pub(super) fn store(&mut self) -> Result<Polycyclic, Stop> {
        let group = self.collector.group;
        let letters = 0..group.factors.len();
        // Each new letter as an element, and its order modulo the later ones.
        let mut steps: Vec<(NormalWord, i64)> = Vec::new();
        let mut names = [vec![0; letters.len()], vec![0; letters.len()]];
        for letter in letters.clone().filter(|letter| self.index_at(*letter) != 1) {
            names[0][letter] = steps.len() as u32;
            steps.push((vec![(letter, 1)], self.index_at(letter)));
        }
        for letter in letters.filter(|letter| !self.induced[*letter].is_empty()) {
            names[1][letter] = steps.len() as u32;
            let order = group.factors[letter].order / self.index_at(letter);
            steps.push((self.induced[letter].clone(), order));
        }
        let weight = |element: &NormalWord| group.factors[element[0].0].weight;
        let mut factors = Vec::new();
        for (place, (by, order)) in steps.iter().enumerate() {
            let mut factor = Factor::default();
            factor.order = Int((*order).into());
            factor.power = self.spell(&[(by, *order)], &names)?;
            self.collector.budget.spend(steps.len() as u64)?;
            let later = (0..).zip(&steps).skip(place + 1);
            for (name, (x, _)) in later.filter(|(_, (x, _))| weight(x) + weight(by) <= group.class)
            {
                let conjugate = self.spell(&[(by, -1), (x, 1), (by, 1)], &names)?;
                if conjugate == [(name, Int(1.into()))] {
                    continue;
                }
                factor.conjugates.push((name, conjugate));
                if *order == 0 {
                    let conjugate = self.spell(&[(by, 1), (x, 1), (by, -1)], &names)?;
                    factor.inverse_conjugates.push((name, conjugate));
                }
            }
            factors.push(factor);
        }
        let images = group.images.iter().map(|image| self.spell(&[(image, 1)], &names));
        Ok(Polycyclic::new(factors, images.collect::<Result<_, _>>()?))
    }

    /// A product in the new letters, given the names of those above H and of those in it.
    fn spell(&mut self, powers: &[(&[Term], i64)], names: &[Vec<u32>; 2]) -> Result<Word, Stop> {
        let element = self.collector.product(powers)?;
        let (above, within) = self.sift(element)?;
        let mut word = Word::new();
        for (terms, names) in [above, within].into_iter().zip(names) {
            word.extend(terms.into_iter().map(|(letter, n)| (names[letter], Int(n.into()))));
        }
        self.collector.hold_more(80 * word.len())?;
        Ok(word)
    }
}
