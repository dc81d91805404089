//! Writes a product of conjugates as the smaller of a list of triples and a rewrite path.

use super::{Chain, Consequence, Cursor, Fact, Facts, Triple};
use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Int, Rewrite, Step};

/// No word of more letters is spelt out.
pub(super) const MAX_SPELT: usize = 1 << 14;
const TICKS_PER_LETTER: u64 = 8;

/// The bytes of a step in a certificate.
pub(super) fn bytes(step: &Step) -> usize {
    let number =
        |n: u32| [(251, 1), (1 << 16, 3)].iter().find(|(below, _)| n < *below).map_or(5, |x| x.1);
    let int = |n: &Int| (n.0.bits() as usize + 1).div_ceil(7);
    let word = |word: &dehn_format::v2::Word| {
        number(word.len() as u32) + word.iter().map(|(x, n)| number(*x) + int(n)).sum::<usize>()
    };
    let triple = |t: &dehn_format::v2::Triple| word(&t.word) + int(&t.count) + number(t.fact) + 1;
    let rewrite = |r: &Rewrite| {
        number(r.offset.unsigned_abs().saturating_mul(2)) + number(r.fact) + number(r.rotation) + 1
    };
    1 + match step {
        Step::Triples(all) => number(all.len() as u32) + all.iter().map(triple).sum::<usize>(),
        Step::Path(start, all) => {
            word(start) + number(all.len() as u32) + all.iter().map(rewrite).sum::<usize>()
        }
        Step::Definition(body) => word(body),
    }
}

pub(super) fn triples_step(chain: Chain) -> Step {
    Step::Triples(chain.into_triples().iter().map(Triple::store).collect())
}

/// The smallest step that is found for these factors, whose product is that of `fact`.
pub(super) fn restate(
    facts: &Facts,
    fact: Fact,
    factors: &[Consequence],
    budget: &mut Budget,
) -> Result<Step, Stop> {
    let mut chain = Chain::default();
    for factor in factors {
        budget.spend(100 * (1 + factor.by.syllables().len() as u64))?;
        chain.insert(factor);
    }
    let mut best = triples_step(chain);
    // A path may take the fact apart, or put it together from the first factor on.
    for start in factors.first().map(|first| &first.by).into_iter().chain([facts.word(fact)]) {
        if let Some(path) = path(facts, start, factors, budget)?
            && bytes(&path) < bytes(&best)
        {
            best = path;
        }
    }
    Ok(best)
}

/// The path that divides the start by each factor in turn, if each one's loop touches the word.
fn path(
    facts: &Facts,
    start: &Word,
    factors: &[Consequence],
    budget: &mut Budget,
) -> Result<Option<Step>, Stop> {
    let spell = |word: &Word| word.spell_within(MAX_SPELT);
    let Some(mut word) = spell(start) else { return Ok(None) };
    let mut cursor = Cursor::new(word.clone());
    let mut rewrites = Vec::new();
    for Consequence { by, fact, inverse } in factors {
        let Some((by, cited)) = spell(by).zip(spell(facts.word(*fact))) else { return Ok(None) };
        budget.spend(200 + TICKS_PER_LETTER * (word.len() + by.len() + cited.len()) as u64)?;
        let inserted = if *inverse { cited.clone() } else { letters::inverse(&cited) };
        let Some((place, rotation)) = touch(&word, &by, &inserted) else { return Ok(None) };
        let offset = place as i32 - cursor.left().len() as i32;
        let rewrite =
            Rewrite { offset, fact: fact.number(), rotation: rotation as u32, inverse: !inverse };
        cursor.apply(&rewrite, &cited);
        rewrites.push(rewrite);
        word = cursor.word();
    }
    Ok(Some(Step::Path(start.store(), rewrites)))
}

/// A place and rotation at which inserting multiplies the word by by · inserted · by⁻¹.
fn touch(word: &[Letter], by: &[Letter], inserted: &[Letter]) -> Option<(usize, usize)> {
    let place = word.iter().zip(by).take_while(|(x, y)| x == y).count();
    let beyond = &by[place..];
    let rotation = if inserted.starts_with(&letters::inverse(beyond)) {
        beyond.len()
    } else {
        inserted.strip_suffix(beyond)?.len()
    };
    Some((place, rotation.checked_rem(inserted.len())?))
}
