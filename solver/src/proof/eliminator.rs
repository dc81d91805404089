//! Chooses and makes the eliminations of `Tietze`.
//!
//! Each touches only the relators that hold its generator, so the time is about linear while those
//! stay few and short.

use super::{Builder, Consequence, Replacement};
use crate::algebra::{Generator, GeneratorTally, Meter, Word, magnitude};
use crate::budget::Stop;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Which generators go first, and when to stop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TietzePolicy {
    pub(crate) target: TietzeTarget,
    /// The factor by which the words may grow in all.
    pub(crate) growth: u128,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TietzeTarget {
    /// Uses the shortest relator first, until one is left or the syllables have passed their bound.
    OneRelator,
    /// Makes the elimination that adds the fewest letters, as long as they stay within their bound.
    FewGenerators,
}

/// A relator in cyclic form, which is not empty.
#[derive(Clone)]
pub(crate) struct ProvedRelator {
    pub(crate) word: Word,
    /// Exactly this word. `Builder::fact` makes it a fact.
    pub(crate) proof: Consequence,
    /// The place of the given relator that it was rewritten from.
    pub(crate) origin: usize,
}

/// A generator that occurs once in a relator. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TietzeCandidate {
    /// The relator's length, or the letters that would be added, as the target has it.
    cost: u128,
    tie_break: u128,
    generator: Generator,
    relator: usize,
    /// The generator's syllable.
    place: usize,
}

/// Where a generator occurs.
#[derive(Clone, Default)]
struct GeneratorPlaces {
    in_relators: u128,
    /// A bound for the carried words, which are not rewritten here.
    in_carried: u128,
    /// The relators that hold it, or once did.
    holders: Vec<usize>,
    is_pinned: bool,
}

pub(super) struct Eliminator<'a, 'b> {
    builder: &'a mut Builder,
    meter: &'a mut Meter<'b>,
    policy: TietzePolicy,
    /// By origin, unless it is gone.
    relators: Vec<Option<ProvedRelator>>,
    live: usize,
    generators: Vec<GeneratorPlaces>,
    /// Of the relators, in the target's measure.
    size: u128,
    carried_size: u128,
    max_size: u128,
    /// Candidates as they were when they were queued.
    queue: BinaryHeap<Reverse<TietzeCandidate>>,
}

impl<'a, 'b> Eliminator<'a, 'b> {
    pub(super) fn new(
        builder: &'a mut Builder,
        policy: TietzePolicy,
        meter: &'a mut Meter<'b>,
    ) -> Result<Self, Stop> {
        let count = builder.next_letter().index();
        meter.spend(count)?;
        Ok(Eliminator {
            builder,
            meter,
            policy,
            relators: Vec::new(),
            live: 0,
            generators: vec![GeneratorPlaces::default(); count],
            size: 0,
            carried_size: 0,
            max_size: 0,
            queue: BinaryHeap::new(),
        })
    }

    pub(super) fn load(
        &mut self,
        relators: impl IntoIterator<Item = (Word, Consequence)>,
        carried: &[Word],
    ) -> Result<(), Stop> {
        for (origin, (word, proof)) in relators.into_iter().enumerate() {
            self.meter.keep(&word)?;
            self.relators.push(None);
            self.insert(origin, &word, proof);
        }
        for word in carried {
            self.meter.pass(word)?;
            self.carry(word, 1);
        }
        self.pin_roots();
        self.max_size = self.total_size().saturating_mul(self.policy.growth);
        (0..self.relators.len()).try_for_each(|relator| self.enqueue(relator))
    }

    /// A body holds only earlier letters, so one pass from the last root finds them all.
    fn pin_roots(&mut self) {
        for root in Generator::first(self.generators.len() as u32).rev() {
            let Some((body, _)) = self.builder.definition(root) else { return };
            let usage = &mut self.generators[root];
            if usage.is_pinned || usage.in_relators > 0 || usage.in_carried > 0 {
                usage.is_pinned = true;
                body.syllables().iter().for_each(|(x, _)| self.generators[*x].is_pinned = true);
            }
        }
    }

    fn total_size(&self) -> u128 {
        self.size.saturating_add(self.carried_size)
    }

    fn measure(&self, word: &Word) -> u128 {
        match self.policy.target {
            TietzeTarget::OneRelator => word.syllables().len() as u128,
            TietzeTarget::FewGenerators => length(word),
        }
    }

    /// Counts that many more copies of the word among the carried ones.
    fn carry(&mut self, word: &Word, copies: u128) {
        for (generator, exponent) in word.syllables() {
            let count = &mut self.generators[*generator].in_carried;
            *count = count.saturating_add(copies.saturating_mul(magnitude(exponent).into()));
        }
        let added = copies.saturating_mul(self.measure(word));
        self.carried_size = self.carried_size.saturating_add(added);
    }

    fn insert(&mut self, origin: usize, word: &Word, proof: Consequence) {
        let (conjugator, word) = word.cyclic_form();
        if word.is_one() {
            return;
        }
        for (generator, exponent) in word.syllables() {
            let usage = &mut self.generators[*generator];
            usage.in_relators += u128::from(magnitude(exponent));
            if usage.holders.last() != Some(&origin) {
                usage.holders.push(origin);
            }
        }
        self.size += self.measure(&word);
        self.live += 1;
        let proof = proof.left_conjugate(&conjugator.inverse());
        self.relators[origin] = Some(ProvedRelator { word, proof, origin });
    }

    fn remove(&mut self, origin: usize) -> Option<ProvedRelator> {
        let relator = self.relators[origin].take()?;
        for (generator, exponent) in relator.word.syllables() {
            self.generators[*generator].in_relators -= u128::from(magnitude(exponent));
        }
        self.size -= self.measure(&relator.word);
        self.live -= 1;
        Some(relator)
    }

    /// The relators that hold the generator now.
    fn holders(&mut self, generator: Generator) -> Result<Vec<usize>, Stop> {
        let mut listed = std::mem::take(&mut self.generators[generator].holders);
        listed.sort_unstable();
        listed.dedup();
        let mut holders = Vec::new();
        for relator in listed.into_iter().filter_map(|origin| self.relators[origin].as_ref()) {
            self.meter.pass(&relator.word)?;
            holders.extend(relator.word.contains(generator).then_some(relator.origin));
        }
        self.generators[generator].holders.clone_from(&holders);
        Ok(holders)
    }

    /// The best candidate of one relator.
    fn candidate(&mut self, relator: usize) -> Result<Option<TietzeCandidate>, Stop> {
        let Some(ProvedRelator { word, .. }) = &self.relators[relator] else { return Ok(None) };
        self.meter.pass(word)?;
        let length = length(word);
        let tally = GeneratorTally::of(word);
        let once = tally.iter().filter(|x| x.count == 1 && !self.generators[x.generator].is_pinned);
        let candidates = once.map(|usage| {
            let generator = usage.generator;
            let GeneratorPlaces { in_relators, in_carried, .. } = self.generators[generator];
            let others = (in_relators - 1).saturating_add(in_carried);
            let (cost, tie_break) = match self.policy.target {
                // People list last the generators that they have defined by others.
                TietzeTarget::OneRelator => (length, (u32::MAX - generator.number()).into()),
                // Of two equal generators the rarer goes, as in union by size.
                TietzeTarget::FewGenerators => {
                    (others.saturating_mul(length.saturating_sub(2)), others)
                }
            };
            TietzeCandidate { cost, tie_break, generator, relator, place: usage.place }
        });
        Ok(candidates.min())
    }

    fn enqueue(&mut self, relator: usize) -> Result<(), Stop> {
        let candidate = self.candidate(relator)?;
        self.queue.extend(candidate.map(Reverse));
        Ok(())
    }

    fn choose(&mut self) -> Result<Option<TietzeCandidate>, Stop> {
        let is_one_relator = self.policy.target == TietzeTarget::OneRelator;
        if is_one_relator && (self.live <= 1 || self.total_size() > self.max_size) {
            return Ok(None);
        }
        while let Some(Reverse(queued)) = self.queue.pop() {
            let Some(candidate) = self.candidate(queued.relator)? else { continue };
            if candidate > queued {
                self.queue.push(Reverse(candidate));
                continue;
            }
            let freed = self.relators[candidate.relator].as_ref().map_or(0, |r| length(&r.word));
            let room = self.max_size.saturating_sub(self.total_size());
            if is_one_relator || candidate.cost <= room.saturating_add(freed) {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// Eliminates one more generator, if the policy allows it, and gives the rule that replaces it.
    pub(super) fn eliminate(&mut self) -> Result<Option<(Generator, Replacement)>, Stop> {
        let Some(candidate) = self.choose()? else { return Ok(None) };
        let generator = candidate.generator;
        let Some(source) = self.remove(candidate.relator) else { return Ok(None) };
        self.meter.keep(&source.word)?;
        let rule = Replacement::solve(&source.word, source.proof, candidate.place);
        let copies = std::mem::take(&mut self.generators[generator].in_carried);
        self.carried_size = self.carried_size.saturating_sub(copies);
        self.carry(&rule.image, copies);

        let mut changed = self.holders(generator)?;
        for origin in &changed {
            let Some(old) = self.remove(*origin) else { continue };
            let only = |x| (x == generator).then_some(&rule);
            let (word, rewriting) = self.builder.replace(&old.word, only, self.meter)?;
            let proof = self.builder.product([&rewriting, &old.proof], self.meter)?;
            self.insert(*origin, &word, proof);
        }
        // The queue sees a cost rise, but not fall. The fall that matters is to a last occurrence.
        for (other, _) in rule.image.syllables() {
            if self.generators[*other].in_relators == 1 {
                changed.extend(self.holders(*other)?);
            }
        }
        changed.sort_unstable();
        changed.dedup();
        changed.into_iter().try_for_each(|relator| self.enqueue(relator))?;
        Ok(Some((generator, rule)))
    }

    /// The shortest first.
    pub(super) fn into_relators(self) -> Vec<ProvedRelator> {
        let mut relators: Vec<ProvedRelator> = self.relators.into_iter().flatten().collect();
        relators.sort_by_cached_key(|relator| relator.word.length());
        relators
    }
}

/// The number of letters, where no exponent counts for more than `u64::MAX`.
fn length(word: &Word) -> u128 {
    word.syllables().iter().map(|(_, exponent)| u128::from(magnitude(exponent))).sum()
}
