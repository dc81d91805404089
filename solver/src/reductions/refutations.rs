//! Carries a no back: a map from the target is composed with the images of the generators.

use super::{Fate, Reduction};
use crate::algebra::Word;
use crate::algebra::images::{ShiftedMap, ShiftedMaps};
use crate::algebra::{Letter, Matrix, MatrixRing, Meter, Monoid, PrimeField, Symbol, Symbols};
use crate::budget::{Budget, Stop};
use crate::proof::Fact;
use dehn_format::v2::{Action, Argument, Matrices, StringOrder, System, Trace};
use num_traits::ToPrimitive;

impl Reduction<'_> {
    pub(super) fn carry_action(
        &self,
        action: Action,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let maps = ShiftedMaps::of(&action);
        // In a monoid the value of an inverse is never read.
        let with_inverse =
            |map| [maps.inverse(&map).unwrap_or_else(|| maps.one()), map].into_iter().rev();
        let letters: Vec<_> = maps.generators().into_iter().flat_map(with_inverse).collect();
        let Some(letters) = self.compose(&maps, &letters, budget)? else { return Ok(None) };
        let witness =
            action.witness.iter().map(|(x, n)| (self.kept[*x as usize].number(), n.clone()));
        let images = letters.iter().step_by(2).map(ShiftedMap::store).collect();
        Ok(Some(Argument::Action(Action { images, witness: witness.collect(), ..action })))
    }

    /// The engines' matrices are over a prime field.
    pub(super) fn carry_matrices(
        &self,
        matrices: &Matrices,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let Some(prime) = matrices.modulus.0.to_u32().filter(|prime| *prime > 0) else {
            return Ok(None);
        };
        let ring =
            MatrixRing { field: PrimeField(prime.into()), dimension: matrices.dimension as usize };
        let is_group = self.source.presentation.is_group;
        let symbols = Symbols::of(is_group);
        let of_letter = |letter| ring.load(&matrices.images[symbols.symbol(letter)]);
        let letters: Vec<Matrix> = Letter::all(self.kept.len() as u32).map(of_letter).collect();
        let Some(letters) = self.compose(&ring, &letters, budget)? else { return Ok(None) };
        Ok(Some(Argument::Matrices(ring.store(&letters, is_group))))
    }

    /// The values of the source's letters, from those of the target's, if its relations hold.
    /// In a monoid the value of an inverse means nothing.
    fn compose<M: Monoid<Element: PartialEq>>(
        &self,
        monoid: &M,
        letters: &[M::Element],
        budget: &mut Budget,
    ) -> Result<Option<Vec<M::Element>>, Stop> {
        let presentation = &self.source.presentation;
        let mut values = Vec::new();
        for image in &self.images {
            for word in [image, &image.inverse_if(presentation.is_group)] {
                values.push(monoid.evaluate_word(word, letters, budget)?);
            }
        }
        presentation.add_roots(monoid, &mut values, budget)?;
        for (fate, (left, right)) in self.fates.iter().zip(&presentation.relations) {
            if *fate == Fate::Dropped
                && monoid.evaluate_word(left, &values, budget)?
                    != monoid.evaluate_word(right, &values, budget)?
            {
                return Ok(None);
            }
        }
        values.truncate(2 * self.images.len());
        Ok(Some(values))
    }

    pub(super) fn carry_trace(
        &self,
        trace: Trace,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let fact = |fate: &Fate| match fate {
            Fate::Trivial => Some(Fact::EMPTY.number()),
            Fate::Relation(place) => Some(trace.relations[*place]),
            Fate::Dropped => None,
        };
        let Some(relations) = self.fates.iter().map(fact).collect() else { return Ok(None) };
        let further: Vec<Word> = trace.images.iter().map(Word::load).collect();
        let meter = &mut Meter::new(budget);
        let compose = |image| Ok(meter.substitute(image, |x| further.get(x.index()))?.store());
        let images = self.images.iter().map(compose).collect::<Result<_, Stop>>()?;
        Ok(Some(Argument::Trace(Trace { images, relations, ..trace })))
    }

    /// Each symbol that is left out gets a rule that takes it to its image, and a rank above the
    /// others. A rule of one symbol overlaps none, so the system stays convergent.
    pub(super) fn carry_system(&self, system: System) -> Result<Option<Argument>, Stop> {
        // In the shortlex order a symbol is greater only than the empty word and other symbols.
        let are_decreasing = system.order == StringOrder::Recursive
            || self.images.iter().all(|image| image.length() <= 1u8.into());
        // With facts it proves a finite order, which needs a fact for each new rule too.
        if !self.is_quotient() || !are_decreasing || system.facts.is_some() {
            return Ok(None);
        }
        let is_group = self.source.presentation.is_group;
        let symbols = Symbols::of(is_group);
        let in_source =
            |letter: Letter| self.kept[letter.generator()].letter().inverse_if(letter.is_inverse());
        let rename = |symbol: Symbol| symbols.symbol(in_source(symbols.letter(symbol)));
        let string =
            |stored: &[u32]| stored.iter().map(|x| rename(Symbol::new(*x)).number()).collect();
        let mut rules: Vec<_> = system.rules.iter().map(|(l, r)| (string(l), string(r))).collect();

        let count = self.images.len() * if is_group { 2 } else { 1 };
        let mut ranks = vec![None; count];
        (0..)
            .zip(&system.ranks)
            .for_each(|(symbol, rank)| ranks[rename(Symbol::new(symbol))] = Some(*rank));
        let mut fresh = system.ranks.iter().max().map_or(0, |greatest| greatest + 1)..;
        for (symbol, rank) in
            Symbol::first(count as u32).zip(&mut ranks).filter(|(_, rank)| rank.is_none())
        {
            let letter = symbols.letter(symbol);
            let image = self.images[letter.generator()].inverse_if(letter.is_inverse());
            rules.push((
                vec![symbol.number()],
                string(&Symbol::store(&symbols.string(image.spell()?))),
            ));
            *rank = fresh.next();
        }
        let ranks = ranks.into_iter().flatten().collect();
        Ok(Some(Argument::Rewriting(System { ranks, rules, ..system })))
    }
}
