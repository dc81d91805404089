//! Proofs of yes: collection for an equality, and an induced sequence for a membership.

use super::induced::{Sequence, Tracker};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::collector::{Collector, Rewritten};
use crate::proof::{Consequence, Fact};
use dehn_format::v2::Conclusion;
use num_bigint::BigInt;
use num_traits::One;

/// A normal form in the subgroup, and the word in the members so far that is exactly it.
#[derive(Clone, Default)]
pub(super) struct Member {
    pub(super) value: Word,
    pub(super) name: Word,
}

/// The members of a subgroup: its generators, and then one for each link.
pub(super) struct Links {
    generators: usize,
    links: Vec<(Consequence, Word)>,
}

impl Links {
    /// The member for a word in the members, whose value in the free group is given.
    fn link(
        &mut self,
        collector: &mut Collector,
        name: Word,
        value: &Word,
    ) -> Result<Member, Stop> {
        let Rewritten { word, proof } = collector.collect(value)?;
        if proof.is_empty() && name.syllables().len() <= 1 {
            return Ok(Member { value: word, name });
        }
        collector.meter.keep(&name)?;
        collector.meter.keep(&proof.by)?;
        self.links.push((proof.inverse(), name));
        let name = Word::generator(Generator::at(self.generators + self.links.len() - 1));
        Ok(Member { value: word, name })
    }

    /// The links that these last ones need, renumbered, and then those.
    pub(super) fn leading_to(&self, last: Vec<(Consequence, Word)>) -> Vec<(Consequence, Word)> {
        let cited = |word: &Word| -> Vec<usize> {
            word.syllables().iter().filter_map(|(x, _)| x.beyond(self.generators as u32)).collect()
        };
        let mut needed = std::collections::BTreeSet::new();
        let mut pending: Vec<usize> = last.iter().flat_map(|(_, word)| cited(word)).collect();
        while let Some(link) = pending.pop() {
            if needed.insert(link) {
                pending.extend(cited(&self.links[link].1));
            }
        }
        let needed: Vec<usize> = needed.into_iter().collect();
        let number = |member: Generator| match member.beyond(self.generators as u32) {
            Some(link) => Generator::at(self.generators + needed.partition_point(|i| *i < link)),
            None => member,
        };
        let kept = needed.iter().map(|link| self.links[*link].clone()).chain(last);
        kept.map(|(proof, word)| (proof, word.rename(number))).collect()
    }
}

impl Tracker for Links {
    type Element = Member;

    fn value(member: &Member) -> &Word {
        &member.value
    }

    fn one(&mut self) -> Member {
        Member::default()
    }

    fn multiply(
        &mut self,
        collector: &mut Collector,
        [x, y]: [&Member; 2],
    ) -> Result<Member, Stop> {
        self.link(collector, &x.name * &y.name, &(&x.value * &y.value))
    }

    fn invert(&mut self, collector: &mut Collector, x: &Member) -> Result<Member, Stop> {
        self.link(collector, x.name.inverse(), &x.value.inverse())
    }

    /// A letter is defined for the base, so that one link will do.
    fn power(&mut self, collector: &mut Collector, x: &Member, n: &BigInt) -> Result<Member, Stop> {
        if n.is_one() {
            return Ok(x.clone());
        }
        let (base, proof) = collector.short_base(&x.value, n)?;
        let mut name = x.name.clone();
        // The checker would write out a power of a name whose members have several syllables.
        if !proof.is_empty() {
            self.links.push((proof, name));
            name = Word::generator(Generator::at(self.generators + self.links.len() - 1));
        }
        self.link(collector, name.power(n)?, &base.power(n)?)
    }
}

/// The generators of a subgroup, sifted but not closed.
pub(super) fn sequence(
    collector: &mut Collector,
    subgroup: &[Word],
) -> Result<Sequence<Links>, Stop> {
    let mut sequence = Sequence::new(Links { generators: subgroup.len(), links: Vec::new() });
    for (member, word) in Generator::after(0).zip(subgroup) {
        let member = sequence.tracker.link(collector, Word::generator(member), word)?;
        sequence.add(collector, member)?;
    }
    Ok(sequence)
}

/// That the word is 1, if it collects to that.
pub(super) fn equality(collector: &mut Collector, word: &Word) -> Result<Option<Conclusion>, Stop> {
    let (conjugator, core) = word.core();
    let Rewritten { word, proof } = collector.collect(&core)?;
    let fact: Fact = collector.builder.fact(&proof.left_conjugate(&conjugator));
    Ok(word.is_one().then(|| Conclusion::Equal(fact.number())))
}

/// That the word is in the sequence's subgroup, if it is seen to be.
pub(super) fn membership(
    collector: &mut Collector,
    sequence: &mut Sequence<Links>,
    word: &Word,
) -> Result<Option<Conclusion>, Stop> {
    let Rewritten { word, proof } = collector.collect(word)?;
    let mut member = sequence.express(collector, &word)?;
    if member.is_none() {
        sequence.close(collector, |sequence, collector| sequence.is_whole(collector, 0))?;
        member = sequence.express(collector, &word)?;
    }
    let Some(Member { name, .. }) = member else { return Ok(None) };
    let links = sequence.tracker.leading_to(vec![(proof, name)]);
    let store = |(proof, word): &(_, Word)| (collector.builder.fact(proof).number(), word.store());
    Ok(Some(Conclusion::Member(links.iter().map(store).collect())))
}
