//! Linear passes over a derivation in a group. Each keeps every fact's word, and adds no area.

use super::draft::Draft;
use super::restate::{bytes, triples_step};
use super::trim::references;
use super::{Chain, Fact, Facts, Triple};
use crate::algebra::{Syllable, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Step;
use rustc_hash::FxHashMap;

/// A longer step gains too little from being inlined, and a chain of them would take quadratic time.
const MAX_INLINED: usize = 1024;
const TICKS_PER_BYTE: u64 = 30;

/// Cites, for each word, the earliest fact of least area so far.
pub(super) fn merge_duplicates(
    draft: &mut Draft,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut best: FxHashMap<&Word, Fact> = FxHashMap::default();
    let mut twin = Vec::new();
    for fact in (0..draft.builder.count()).map(Fact::at) {
        budget.spend(50 + 10 * facts.word(fact).syllables().len() as u64)?;
        let earlier = best.entry(facts.word(fact)).or_insert(fact);
        if facts.area(fact) < facts.area(*earlier) {
            *earlier = fact;
        }
        twin.push(*earlier);
    }
    let in_steps = draft.builder.steps_mut().iter_mut().flat_map(|step| references(step).0);
    in_steps.for_each(|fact| *fact = twin[Fact::new(*fact)].number());
    draft.cited.iter_mut().for_each(|fact| *fact = best[facts.word(*fact)]);
    Ok(best.len() < twin.len())
}

/// Joins runs of equal triples, and writes out in place the triples of a fact that is cited once.
pub(super) fn inline(draft: &mut Draft, budget: &mut Budget) -> Result<bool, Stop> {
    let mut uses = vec![0_usize; draft.builder.count()];
    let in_steps = draft.builder.steps_mut().iter_mut().flat_map(|step| references(step).0);
    in_steps.for_each(|fact| uses[Fact::new(*fact)] += 1);
    draft.cited.iter().for_each(|fact| uses[*fact] += 1);
    let mut changed = false;
    for fact in draft.builder.derived() {
        let Some(step @ Step::Triples(triples)) = draft.builder.step(fact) else { continue };
        let mut chain = Chain::default();
        let mut replaced = bytes(step);
        budget.spend(TICKS_PER_BYTE * replaced as u64)?;
        for triple in triples.iter().map(Triple::load) {
            let once = uses[triple.fact] == 1 && triple.count == 1.into();
            let inner =
                draft.builder.step(triple.fact).filter(|step| once && bytes(step) <= MAX_INLINED);
            match inner.and_then(Inlined::of) {
                Some(inlined) => {
                    budget.spend(TICKS_PER_BYTE * inlined.bytes as u64)?;
                    replaced += inlined.bytes;
                    chain.word(&triple.word);
                    inlined.write(triple.inverse, &mut chain);
                }
                None => chain.triple(triple),
            }
        }
        let shorter = triples_step(chain);
        if bytes(&shorter) < replaced {
            draft.replace(fact, shorter);
            changed = true;
        }
    }
    Ok(changed)
}

/// A step that is worth writing out where it is cited.
struct Inlined {
    triples: Vec<Triple>,
    /// The product of the triples' words, which has to be undone after them.
    travel: Word,
    bytes: usize,
}

impl Inlined {
    /// What dropping a step and its citation saves, in syllables.
    const SAVING: usize = 3;

    fn of(step: &Step) -> Option<Inlined> {
        let Step::Triples(stored) = step else { return None };
        let triples: Vec<Triple> = stored.iter().map(Triple::load).collect();
        let mut travel = Word::one();
        for Triple { word, count, .. } in &triples {
            if count.bits() > 1 && word.core().1.syllables().len() > 1 {
                return None;
            }
            travel.append(&word.power(count).ok()?);
        }
        let small = |(_, exponent): &Syllable| exponent.bits() < 16;
        let short =
            travel.syllables().len() <= Self::SAVING && travel.syllables().iter().all(small);
        (short || triples.len() == 1).then(|| Inlined { triples, travel, bytes: bytes(step) })
    }

    fn write(self, inverse: bool, chain: &mut Chain) {
        if inverse {
            chain.word(&self.travel);
            let backwards = self.triples.into_iter().rev();
            backwards.for_each(|triple| chain.triple(Triple { count: -triple.count, ..triple }));
        } else {
            self.triples.into_iter().for_each(|triple| chain.triple(triple));
            chain.word(&self.travel.inverse());
        }
    }
}
