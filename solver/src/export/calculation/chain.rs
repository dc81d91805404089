//! Turns a product of conjugates into a chain of equalities between two given words.
//!
//! Taking the factors in order always works, but its words can be needlessly long. Where the words
//! can be spelt, the van Kampen diagram is shelled instead, from both ends and a cell at a time, so
//! that each step rewrites letters that are really there.

use super::sides::difference;
use super::{CalculationLimits, ChainStep};
use crate::algebra::Word;
use crate::algebra::{Letter, letters};
use crate::export::allowance::Allowance;
use crate::export::diagram::KampenDiagram;
use crate::export::error::Result;
use num_bigint::{BigInt, BigUint};
use num_traits::One;

/// The most letters in the lollipops of a diagram that is shelled, and in one of its words.
const MAX_DIAGRAM_LETTERS: u32 = 40_000;
const MAX_WORD_LETTERS: u32 = 300;

/// The element by·from^count·to^-count·by⁻¹, where from = to by the cited equation.
#[derive(Clone)]
pub(super) struct CitedPower {
    pub(super) by: Word,
    pub(super) from: Word,
    pub(super) to: Word,
    pub(super) count: BigInt,
    pub(super) cited: usize,
}

impl CitedPower {
    pub(super) fn once(by: Word, relator: Word, cited: usize) -> CitedPower {
        CitedPower { by, from: relator, to: Word::one(), count: BigInt::one(), cited }
    }
}

/// The factors of by·product^±1·by⁻¹.
pub(super) fn conjugated(
    product: &[CitedPower],
    by: &Word,
    inverse: bool,
    allowance: &Allowance,
) -> Result<Vec<CitedPower>> {
    let size =
        |f: &CitedPower| f.by.size() + f.from.size() + f.to.size() + f.count.bits() as usize / 256;
    allowance
        .syllables(product.iter().map(size).sum::<usize>() + product.len() * (by.size() + 3))?;
    let moved = product.iter().map(|factor| CitedPower { by: by * &factor.by, ..factor.clone() });
    Ok(if inverse {
        moved.rev().map(|f| CitedPower { from: f.to, to: f.from, ..f }).collect()
    } else {
        moved.collect()
    })
}

/// Steps from `left` to `right`, given that the factors multiply to left·right⁻¹.
pub(super) fn chain(
    left: &Word,
    right: &Word,
    factors: &[CitedPower],
    size: CalculationLimits,
) -> Result<Vec<ChainStep>> {
    let lollipop = |f: &CitedPower| f.by.length() + f.from.length() + f.to.length();
    let is_small =
        factors.iter().all(|f| f.count.is_one() && f.from.length() <= MAX_WORD_LETTERS.into())
            && factors.iter().map(lollipop).sum::<BigUint>() <= MAX_DIAGRAM_LETTERS.into()
            && left.length() + right.length() <= MAX_WORD_LETTERS.into();
    let steps = if is_small {
        shell(left, right, factors, size.allowance)?
    } else {
        in_order(left, factors, size)?
    };
    // Whatever lies between two visits to one word is a detour.
    let mut words = vec![left.clone()];
    let mut kept = Vec::new();
    for step in steps {
        let word = size.admit(step.after(size.allowance)?)?;
        size.allowance.spend(5 * words.len())?;
        kept.push(step);
        words.truncate(words.iter().position(|other| *other == word).unwrap_or(words.len()));
        kept.truncate(words.len());
        words.push(word);
    }
    Ok(kept)
}

fn between(before: &Word, after: &Word, cited: usize) -> ChainStep {
    let (prefix, from, to, suffix) = difference(before, after);
    ChainStep { prefix, from, to, suffix, count: BigInt::one(), cited }
}

fn in_order(
    start: &Word,
    factors: &[CitedPower],
    size: CalculationLimits,
) -> Result<Vec<ChainStep>> {
    let mut word = start.clone();
    let mut steps = Vec::new();
    for CitedPower { by, from, to, count, cited } in factors.iter().cloned() {
        let suffix = &(&by * &size.admit(size.allowance.power(&from, &count)?)?).inverse() * &word;
        let step = ChainStep { prefix: by, from, to, suffix, count, cited };
        let next = size.admit(step.after(size.allowance)?)?;
        steps.push(if step.count.is_one() { between(&word, &next, cited) } else { step });
        word = next;
    }
    Ok(steps)
}

fn shell(
    left: &Word,
    right: &Word,
    factors: &[CitedPower],
    allowance: &Allowance,
) -> Result<Vec<ChainStep>> {
    let mut diagram = KampenDiagram::default();
    let mut longest_cell = 0;
    for factor in factors {
        let cell = factor.from.over(&factor.to).spell()?;
        longest_cell = longest_cell.max(cell.len());
        diagram.attach(&factor.by.spell()?, &cell, factor.cited);
    }
    allowance.spend(20 * diagram.sides.len())?;
    // The boundary reads left·right⁻¹, without the suffix that they share.
    let u = left.spell()?;
    let v = right.spell()?;
    let shared = u.iter().rev().zip(v.iter().rev()).take_while(|(x, y)| x == y).count();
    let suffix = Word::from_letters(&u[u.len() - shared..]);
    let (front, back) = diagram.boundary.split_at(u.len() - shared);
    let mut paths = [front.to_vec(), back.to_vec()];
    let mut words = [left.clone(), right.clone()];
    let mut steps = [Vec::new(), Vec::new()];
    while words[0] != words[1] {
        // The cell across each letter is tried on a copy of its word.
        let ticks = |path: &Vec<usize>| path.len() * (200 + 4 * (path.len() + longest_cell));
        allowance.spend(paths.iter().map(ticks).sum())?;
        let Some((end, position, detour, cited)) = best_cell(&diagram, &paths) else { break };
        diagram.shell(&mut paths[end], position, detour);
        let word = &Word::from_letters(&diagram.word(&paths[end])).inverse_if(end == 1) * &suffix;
        allowance.syllables(2 * word.size())?;
        steps[end].push(between(&words[end], &word, cited));
        words[end] = word;
    }
    let [forwards, backwards] = steps;
    Ok(forwards.into_iter().chain(backwards.into_iter().rev().map(ChainStep::reversed)).collect())
}

/// The path, position, detour and label of the cell whose removal leaves the fewest letters and syllables.
fn best_cell(
    diagram: &KampenDiagram,
    paths: &[Vec<usize>],
) -> Option<(usize, usize, Vec<usize>, usize)> {
    let bulk = |word: &[Letter]| (word.len() + word.chunk_by(|x, y| x == y).count()) as isize;
    let choices = paths.iter().enumerate().flat_map(|(end, path)| {
        let word = diagram.word(path);
        (0..path.len()).filter_map(move |at| {
            let (detour, cited) = diagram.detour(path[at])?;
            let next = [&word[..at], &diagram.word(&detour), &word[at + 1..]].concat();
            let growth = bulk(&letters::reduce(next)) - bulk(&word);
            Some((growth, (end, at, detour, cited)))
        })
    });
    choices.min_by_key(|(growth, _)| *growth).map(|(_, choice)| choice)
}
