//! Carries orders back along an isomorphism of the network.
//!
//! A lower bound comes back along the one map. An upper bound goes along the other, to the images'
//! images, and those have to be shown equal to the words that one began with.

use super::draft::{Draft, Link};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::model::plain::substitute;
use crate::proof::{Consequence, Fact, Replacement};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::One;

impl Draft {
    /// Gives the first group the bounds on the order of the second.
    pub(super) fn carry_order(&mut self, link: &Link, budget: &mut Budget) -> Result<(), Stop> {
        let lists = link.ends.each_ref().map(|group| self.network.whole(group.id));
        let ones = link.ends.each_ref().map(|group| self.network.one(group.id));
        let images =
            [1, 0].map(|side| self.network.words(link.ends[1 - side].id, &link.maps.0[side]));
        for side in [0, 1] {
            let generators = link.ends[side].generators().map(Word::generator).collect_vec();
            let errors = self.show_returned(link, side, &generators, budget)?;
            let (spelt, basis) = (&link.maps.0[side], &link.maps.0[1 - side]);
            self.show_spanned(link, side, &generators, spelt, basis, errors)?;
        }
        self.network.triangle(lists[1], images[1], ones[1]);
        self.network.transfer(link.ids[0], [lists[0], ones[0]]);
        self.network.transfer(link.ids[1], [lists[1], ones[1]]);
        self.network.triangle(lists[0], images[0], ones[0]);
        Ok(())
    }

    /// Gives each of these words of the first group the bounds on the order of its image.
    pub(super) fn carry_elements(
        &mut self,
        link: &Link,
        words: &[Word],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let [source, target] = link.ends.each_ref().map(|group| group.id);
        let ones = [source, target].map(|group| self.network.one(group));
        let errors = self.show_returned(link, 0, words, budget)?;
        let images = substitute(words, &link.maps.0[0], budget)?;
        for ((word, image), error) in words.iter().zip(images).zip(errors) {
            let returned = [&error * word];
            let word = std::slice::from_ref(word);
            let [own, again] = [word, &returned].map(|it| self.network.words(source, it));
            let image = self.network.words(target, &[image]);
            self.network.transfer(link.ids[0], [own, ones[0]]);
            self.network.transfer(link.ids[1], [image, ones[1]]);
            let spelt = [Word::generator(Generator::at(0))];
            self.show_spanned(link, 0, word, &spelt, &returned, vec![error])?;
            self.network.triangle(own, again, ones[0]);
        }
        Ok(())
    }

    /// For each word w on this side, with w″ for its image's image: w″·w⁻¹, which it shows to be 1.
    ///
    /// A leaf cites only relators, so the proof is in a group that has two copies of the generators
    /// and equates them. The second copy then goes to the images' images.
    fn show_returned(
        &mut self,
        link: &Link,
        side: usize,
        words: &[Word],
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Stop> {
        let group = &link.ends[side];
        let copy = |x: Generator| Word::generator(Generator::at(group.rank() + x.index()));
        let equations = group.generators().map(|x| &Word::syllable(x, -1) * &copy(x));
        let doubled = self.add_words(2 * group.rank(), equations.collect());
        let rule = |x: Generator| Replacement {
            exponent: BigInt::one(),
            image: copy(x),
            proof: Consequence::of(Fact::relator(x.index())),
        };
        let rules = group.generators().map(rule).collect_vec();
        let mut builder = doubled.builder();
        let mut proved = Vec::new();
        for word in words {
            let meter = &mut Meter::new(budget);
            let (copied, proof) = builder.replace(word, |x| rules.get(x.index()), meter)?;
            proved.push((copied.over(word), proof));
        }
        let errors = proved.iter().map(|(error, _)| error.clone()).collect_vec();
        self.network.consequences(doubled.id, builder, proved)?;

        let mut images = group.generators().map(Word::generator).collect_vec();
        images.extend(substitute(&link.maps.0[side], &link.maps.0[1 - side], budget)?);
        let map = self.network.homomorphism([doubled.id, group.id], &images);
        let lists = [self.network.words(doubled.id, &errors), self.network.one(doubled.id)];
        self.network.transfer(map, lists);
        substitute(&errors, &images, budget)
    }

    /// Shows that the words lie in the basis, where each times its error is as spelt in that.
    fn show_spanned(
        &mut self,
        link: &Link,
        side: usize,
        words: &[Word],
        spelt: &[Word],
        basis: &[Word],
        errors: Vec<Word>,
    ) -> Result<(), Stop> {
        let lists = [words, &[basis, &errors].concat(), basis];
        let [words, wider, lower] = lists.map(|list| self.network.words(link.ends[side].id, list));
        let products = Generator::after(basis.len() as u32).zip(spelt);
        let products = products.map(|(error, spelt)| &Word::syllable(error, -1) * spelt);
        self.network.products([words, wider], products)?;
        self.network.triangle(words, wider, lower);
        Ok(())
    }
}
