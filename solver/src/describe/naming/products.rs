//! Free and direct products of the network's groups, and of the isomorphisms between those.

use super::name::Product;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::describe::draft::{Draft, Group, Link};
use crate::proof::{Builder, Consequence, Fact, Isomorphism, Replacement};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// It has the factors' generators and relators in order, and then any commutators.
pub(super) struct ProductGroup {
    kind: Product,
    factors: Vec<Rc<Group>>,
    pub(super) whole: Rc<Group>,
    /// The relator [x, y], for generators of an earlier and a later factor.
    commutators: FxHashMap<(Generator, Generator), Fact>,
}

impl ProductGroup {
    pub(super) fn new(
        kind: Product,
        factors: Vec<Rc<Group>>,
        draft: &mut Draft,
        budget: &mut Budget,
    ) -> Result<ProductGroup, Stop> {
        let meter = &mut Meter::new(budget);
        let mut relators = side_by_side(&factors, |place| &factors[place].relators).concat();
        let generators = inclusions(&factors);
        let mut commutators = FxHashMap::default();
        for (x, y) in across(kind, &generators) {
            relators.push(commutator(x, y));
            meter.keep(&relators[relators.len() - 1])?;
            commutators.insert(
                (x.syllables()[0].0, y.syllables()[0].0),
                Fact::relator(relators.len() - 1),
            );
        }
        let whole = draft.add_words(generators.iter().map(Vec::len).sum(), relators);
        Ok(ProductGroup { kind, factors, whole, commutators })
    }

    /// The product after each factor has taken its link, if it has one. The draft joins the two.
    pub(super) fn after(
        &self,
        links: &[Option<&Link>],
        draft: &mut Draft,
        budget: &mut Budget,
    ) -> Result<ProductGroup, Stop> {
        let both = || self.factors.iter().zip(links);
        let factors =
            both().map(|(factor, link)| link.map_or(factor, |link| &link.ends[1]).clone());
        let next = ProductGroup::new(self.kind, factors.collect(), draft, budget)?;
        let own = both().map(|(it, link)| {
            link.map_or_else(|| Isomorphism::identity(it.rank()), |link| link.maps.clone())
        });
        let own = own.collect_vec();
        let ends = [self, &next];
        let images =
            [0, 1].map(|side| side_by_side(&ends[1 - side].factors, |place| &own[place].0[side]));
        for (side, end) in ends.into_iter().enumerate() {
            for (link, inclusion) in links.iter().zip(inclusions(&end.factors)) {
                let Some(Link { ends, maps, .. }) = link else { continue };
                let words = maps.obligations(side, &ends[1 - side].relators, budget)?;
                let factor = ends[side].id;
                let map = draft.network.homomorphism([factor, end.whole.id], &inclusion);
                let lists = [draft.network.words(factor, &words), draft.network.one(factor)];
                draft.network.transfer(map, lists);
            }
            end.show_commuting(&images[1 - side], draft, budget)?;
        }
        draft.network.isomorphism(
            [self.whole.id, next.whole.id],
            &Isomorphism(images.map(|all| all.concat())),
        );
        Ok(next)
    }

    /// Shows that words of different factors commute.
    fn show_commuting(
        &self,
        words: &[Vec<Word>],
        draft: &mut Draft,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let meter = &mut Meter::new(budget);
        let mut builder = self.whole.builder();
        let mut proved = Vec::new();
        for (u, v) in across(self.kind, words).filter(|(u, v)| u.size() * v.size() > 0) {
            if u.length() * v.length() == 1u8.into()
                && self.whole.relators.contains(&commutator(u, v))
            {
                continue;
            }
            let mut with_letters = FxHashMap::default();
            for y in letters_of(v) {
                let relators =
                    letters_of(u).map(|x| (x, Consequence::of(self.commutators[&(x, y)])));
                let proof = commute(&mut builder, u, &Word::generator(y), relators, meter)?;
                with_letters.insert(y, proof.inverse());
            }
            proved.push((
                commutator(u, v),
                commute(&mut builder, v, u, with_letters, meter)?.inverse(),
            ));
        }
        draft.network.consequences(self.whole.id, builder, proved)
    }
}

/// Proves [word, by], given [x, by] for each generator x of the word.
fn commute(
    builder: &mut Builder,
    word: &Word,
    by: &Word,
    proofs: impl IntoIterator<Item = (Generator, Consequence)>,
    meter: &mut Meter,
) -> Result<Consequence, Stop> {
    let rule = |(x, proof)| {
        let image = Word::generator(x).left_conjugate(&by.inverse());
        (x, Replacement { exponent: BigInt::one(), image, proof })
    };
    let rules: FxHashMap<_, _> = proofs.into_iter().map(rule).collect();
    let (_, proof) = builder.replace(word, |x| rules.get(&x), meter)?;
    Ok(proof.left_conjugate(&word.inverse()))
}

fn letters_of(word: &Word) -> impl Iterator<Item = Generator> {
    word.syllables().iter().map(|(x, _)| *x).unique()
}

pub(super) fn commutator(u: &Word, v: &Word) -> Word {
    &u.inverse() * &u.left_conjugate(&v.inverse())
}

/// The pairs from an earlier and a later list, if the product makes them commute.
fn across(kind: Product, lists: &[Vec<Word>]) -> impl Iterator<Item = (&Word, &Word)> {
    let lists = if kind == Product::Direct { lists } else { &[] };
    lists
        .iter()
        .tuple_combinations()
        .flat_map(|(first, second)| first.iter().cartesian_product(second))
}

/// Some words of each factor, as words of the product.
fn side_by_side<'a>(factors: &[Rc<Group>], words: impl Fn(usize) -> &'a [Word]) -> Vec<Vec<Word>> {
    let mut first = 0;
    let shifted = factors.iter().enumerate().map(|(place, factor)| {
        let shift = |word: &Word| word.rename(|x| Generator::at(first + x.index()));
        let shifted = words(place).iter().map(shift).collect();
        first += factor.rank();
        shifted
    });
    shifted.collect()
}

/// The generators of each factor, as words of the product.
fn inclusions(factors: &[Rc<Group>]) -> Vec<Vec<Word>> {
    let mut generators = Generator::after(0).map(Word::generator);
    factors.iter().map(|factor| generators.by_ref().take(factor.rank()).collect()).collect()
}
