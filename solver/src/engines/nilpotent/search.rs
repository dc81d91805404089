//! Climbs the classes until the questions are answered or the series stops.
//!
//! The quotients over the integers have all p-quotients as images, so they run alone for as long as
//! their numbers fit machine integers. After that some primes take turns.

use super::collector::Collector;
use super::quotient::Quotient;
use super::series::{Departure, Series};
use crate::algebra::smith::{Diagonal, relation_matrix};
use crate::algebra::{expressions, is_prime};
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::Board;
use crate::proof::{GroupId, NetworkBuilder};
use dehn_format::v2::{
    Argument, Expression, Finding, Inference, Int, Presentation, Question, Representation,
};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

/// The primes for an infinite abelianisation. The last is for a word that is a multiple of the others.
const USUAL_PRIMES: [u32; 5] = [2, 3, 5, 7, 1009];
/// Trial division goes this far.
const MAX_DIVISOR: u32 = 1 << 14;
const TICKS_PER_DIVISION: u64 = 40;

/// What a question needs: an element that is outside a subgroup, or that has no power in it.
pub(super) struct Target<'a> {
    pub(super) number: usize,
    question: &'a Question,
    pub(super) elements: Vec<Expression>,
    subgroup: &'a [Expression],
    is_for_powers: bool,
    /// A subgroup of a nilpotent group has infinite index only if it has in the abelianisation.
    pub(super) is_abelian: bool,
}

impl<'a> Target<'a> {
    pub(super) fn new(number: usize, question: &'a Question, generators: usize) -> Option<Self> {
        let whole = || expressions::generators(generators);
        let (elements, subgroup) = match question {
            Question::Equal(left, right) => (vec![expressions::over(left, right)], &[][..]),
            Question::Member(element, subgroup) => (vec![element.clone()], &subgroup[..]),
            Question::ElementOrder(element) => (vec![element.clone()], &[][..]),
            Question::SubgroupOrder(elements) => (elements.clone(), &[][..]),
            Question::Order | Question::OrderAtLeast(_) => (whole(), &[][..]),
            Question::Index(subgroup) => (whole(), &subgroup[..]),
            _ => return None,
        };
        let is_for_powers = !matches!(question, Question::Equal(..) | Question::Member(..));
        let is_abelian =
            matches!(question, Question::Order | Question::OrderAtLeast(_) | Question::Index(_));
        Some(Target { number, question, elements, subgroup, is_for_powers, is_abelian })
    }

    /// The series through the subgroup, and an element that does what is needed, with its place.
    fn look<'b>(
        &self,
        quotient: &'b Quotient,
        budget: &'b mut Budget,
    ) -> Result<Option<(Series<'b>, usize, Departure)>, Stop> {
        let mut series = Series::through(self.subgroup, Collector::new(quotient, budget))?;
        for (place, element) in self.elements.iter().enumerate() {
            let element = series.collector.evaluate(element)?;
            if let Some(departure) = series.departure(element, self.is_for_powers)? {
                return Ok(Some((series, place, departure)));
            }
        }
        Ok(None)
    }

    /// The proof from this quotient, given that those of lower class have none.
    fn argument(&self, quotient: &Quotient, budget: &mut Budget) -> Result<Option<Argument>, Stop> {
        let Some((_, _, departure)) = self.look(quotient, budget)? else { return Ok(None) };
        let element = departure.representative;
        let can_cut = self.subgroup.is_empty() && element[0].0 >= quotient.first_abelian();
        let cut = can_cut.then(|| quotient.cut_to(&element, self.is_for_powers, budget));
        let cut = unless_overflowing(cut.transpose())?.flatten();
        let found = self.look(cut.as_ref().unwrap_or(quotient), budget)?;
        let Some((mut series, place, Departure { exponent, .. })) = found else { return Ok(None) };
        let mut network = NetworkBuilder::new(quotient.images.len());
        let stored = Representation::Polycyclic(series.store()?);
        let representation = network.representation(GroupId::STATED, stored).number();
        let Some([a, b]) = network.lists_of(GroupId::STATED, self.question) else {
            return Ok(None);
        };
        let power = (exponent != 1.into()).then(|| vec![(place as u32, Int(exponent))]);
        let (a, b, products) = (a.number(), b.number(), Vec::from_iter(power));
        network.infer(Inference::Depths { representation, a, b, products });
        Ok(Some(network.finish(vec![Finding::Bounds])))
    }
}

fn unless_overflowing<T>(outcome: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Stop::TooLong) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The quotients for one prime, or over the integers.
struct Tower<'a> {
    quotient: Quotient,
    targets: Vec<&'a Target<'a>>,
    ticks: u64,
}

impl<'a> Tower<'a> {
    /// Goes up one class. Gives the targets for which the numbers have become too large.
    fn climb(
        &mut self,
        group: &Presentation,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<Vec<&'a Target<'a>>, Stop> {
        let targets = std::mem::take(&mut self.targets);
        match unless_overflowing(self.quotient.extend(group, budget))? {
            Some(true) => {}
            Some(false) => return Ok(Vec::new()),
            None => return Ok(targets),
        }
        let Quotient { class, factors, .. } = &self.quotient;
        budget.report(format!("class {class}, {} letters", factors.len()));
        let mut lost = Vec::new();
        for target in targets.into_iter().filter(|target| board.is_open(target.number)) {
            match unless_overflowing(target.argument(&self.quotient, budget))? {
                Some(Some(argument)) => board.answer(target.number, argument),
                Some(None) => self.targets.extend((!target.is_abelian).then_some(target)),
                None => lost.push(target),
            }
        }
        budget.measure(Gauge::Class, self.quotient.class as u64);
        Ok(lost)
    }
}

pub(super) fn search(
    group: &Presentation,
    targets: &[Target],
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let tower = |prime, targets| Tower {
        quotient: Quotient::trivial(group.generators.len(), prime),
        targets,
        ticks: 0,
    };
    let mut towers = vec![tower(0, targets.iter().collect())];
    let mut ending = Ok(());
    loop {
        towers.iter_mut().for_each(|tower| tower.targets.retain(|t| board.is_open(t.number)));
        towers.retain(|tower| !tower.targets.is_empty());
        let Some(next) = towers.iter().position_min_by_key(|tower| tower.ticks) else { break };
        let mut own = towers.swap_remove(next);
        let others = towers.iter().map(|tower| tower.quotient.bytes()).sum();
        let start = budget.used();
        let mut lost = budget.holding(others, |budget| own.climb(group, budget, board))?;
        own.ticks += budget.used() - start;
        if !lost.is_empty() {
            ending = Err(Stop::gave_up("an exponent is beyond machine integers"));
        }
        lost.retain(|target| own.quotient.prime == 0 && !target.is_for_powers);
        if !lost.is_empty() {
            let (divisors, is_infinite) = abelian_primes(group, budget)?;
            let usual = USUAL_PRIMES.into_iter().filter(|_| is_infinite);
            towers.extend(usual.chain(divisors).unique().map(|prime| tower(prime, lost.clone())));
        }
        towers.push(own);
    }
    ending
}

pub(super) fn abelianisation(group: &Presentation, budget: &mut Budget) -> Result<Diagonal, Stop> {
    Diagonal::new(group.generators.len(), relation_matrix(group, budget)?, budget)
}

/// The primes of the abelianisation's torsion, as far as trial division finds them, and whether
/// the abelianisation is infinite.
pub(super) fn abelian_primes(
    group: &Presentation,
    budget: &mut Budget,
) -> Result<(Vec<u32>, bool), Stop> {
    let diagonal = abelianisation(group, budget)?;
    let mut primes = Vec::new();
    for order in diagonal.factors[diagonal.rank()..].iter().map(|(_, order)| order).dedup() {
        let mut rest: BigInt = order.clone();
        for divisor in 2..MAX_DIVISOR {
            budget.spend(TICKS_PER_DIVISION + rest.bits())?;
            while (&rest % divisor).is_zero() {
                budget.spend(TICKS_PER_DIVISION + rest.bits())?;
                rest /= divisor;
                primes.push(divisor);
            }
            if rest.to_u32().is_some_and(|rest| rest / divisor < divisor) {
                break;
            }
        }
        primes.extend(rest.to_u32().filter(|rest| is_prime((*rest).into())));
    }
    Ok((primes.into_iter().sorted().dedup().collect(), diagonal.rank() > 0))
}
