//! Turns a product of conjugates into a chain of equalities between two given words.
//!
//! Taking the factors in order always works, but its words can be needlessly long. Where the words
//! can be spelt, the van Kampen diagram is shelled instead, from both ends and a cell at a time, so
//! that each step rewrites letters that are really there.

use super::sides::difference;
use super::{Size, Step};
use crate::algebra::Word;
use crate::algebra::{Letter, letters};
use crate::budget::Stop;
use crate::export::diagram::Diagram;
use num_bigint::{BigInt, BigUint};
use num_traits::One;

/// The most letters in the lollipops of a diagram that is shelled, and in one of its words.
const MOST_LETTERS: u32 = 40_000;
const LONGEST_WORD: u32 = 300;

/// The element by·from^count·to^-count·by⁻¹, where from = to by the cited equation.
#[derive(Clone)]
pub(super) struct Factor {
    pub(super) by: Word,
    pub(super) from: Word,
    pub(super) to: Word,
    pub(super) count: BigInt,
    pub(super) cited: usize,
}

impl Factor {
    pub(super) fn once(by: Word, relator: Word, cited: usize) -> Factor {
        Factor { by, from: relator, to: Word::one(), count: BigInt::one(), cited }
    }
}

/// The factors of by·product^±1·by⁻¹.
pub(super) fn conjugated(product: &[Factor], by: &Word, inverse: bool) -> Vec<Factor> {
    let moved = product.iter().map(|factor| Factor { by: by * &factor.by, ..factor.clone() });
    if inverse {
        moved.rev().map(|f| Factor { from: f.to, to: f.from, ..f }).collect()
    } else {
        moved.collect()
    }
}

/// Steps from `left` to `right`, given that the factors multiply to left·right⁻¹.
pub(super) fn chain(
    left: &Word,
    right: &Word,
    factors: &[Factor],
    size: Size,
) -> Result<Vec<Step>, Stop> {
    let lollipop = |f: &Factor| f.by.length() + f.from.length() + f.to.length();
    let is_small =
        factors.iter().all(|f| f.count.is_one() && f.from.length() <= LONGEST_WORD.into())
            && factors.iter().map(lollipop).sum::<BigUint>() <= MOST_LETTERS.into()
            && left.length() + right.length() <= LONGEST_WORD.into();
    let steps =
        if is_small { shell(left, right, factors)? } else { in_order(left, factors, size)? };
    // Whatever lies between two visits to one word is a detour.
    let mut words = vec![left.clone()];
    let mut kept = Vec::new();
    for step in steps {
        let word = size.admit(step.after()?)?;
        kept.push(step);
        words.truncate(words.iter().position(|other| *other == word).unwrap_or(words.len()));
        kept.truncate(words.len());
        words.push(word);
    }
    Ok(kept)
}

fn between(before: &Word, after: &Word, cited: usize) -> Step {
    let (prefix, from, to, suffix) = difference(before, after);
    Step { prefix, from, to, suffix, count: BigInt::one(), cited }
}

fn in_order(start: &Word, factors: &[Factor], size: Size) -> Result<Vec<Step>, Stop> {
    let mut word = start.clone();
    let mut steps = Vec::new();
    for Factor { by, from, to, count, cited } in factors.iter().cloned() {
        let suffix = &(&by * &size.admit(from.power(&count)?)?).inverse() * &word;
        let step = Step { prefix: by, from, to, suffix, count, cited };
        let next = size.admit(step.after()?)?;
        steps.push(if step.count.is_one() { between(&word, &next, cited) } else { step });
        word = next;
    }
    Ok(steps)
}

fn shell(left: &Word, right: &Word, factors: &[Factor]) -> Result<Vec<Step>, Stop> {
    let mut diagram = Diagram::default();
    for factor in factors {
        diagram.attach(&factor.by.spell()?, &factor.from.over(&factor.to).spell()?, factor.cited);
    }
    // The boundary reads left·right⁻¹, without the suffix that they share.
    let (u, v) = (left.spell()?, right.spell()?);
    let shared = u.iter().rev().zip(v.iter().rev()).take_while(|(x, y)| x == y).count();
    let suffix = Word::from_letters(&u[u.len() - shared..]);
    let (front, back) = diagram.boundary.split_at(u.len() - shared);
    let mut paths = [front.to_vec(), back.to_vec()];
    let mut words = [left.clone(), right.clone()];
    let mut steps = [Vec::new(), Vec::new()];
    while words[0] != words[1]
        && let Some((end, position, detour, cited)) = best_cell(&diagram, &paths)
    {
        diagram.shell(&mut paths[end], position, detour);
        let word = &Word::from_letters(&diagram.word(&paths[end])).inverse_if(end == 1) * &suffix;
        steps[end].push(between(&words[end], &word, cited));
        words[end] = word;
    }
    let [forwards, backwards] = steps;
    Ok(forwards.into_iter().chain(backwards.into_iter().rev().map(Step::reversed)).collect())
}

/// The path, position, detour and label of the cell whose removal leaves the tidiest word.
fn best_cell(diagram: &Diagram, paths: &[Vec<usize>]) -> Option<(usize, usize, Vec<usize>, usize)> {
    let untidiness = |word: &[Letter]| (word.len() + word.chunk_by(|x, y| x == y).count()) as isize;
    let choices = paths.iter().enumerate().flat_map(|(end, path)| {
        let word = diagram.word(path);
        (0..path.len()).filter_map(move |at| {
            let (detour, cited) = diagram.detour(path[at])?;
            let next = [&word[..at], &diagram.word(&detour), &word[at + 1..]].concat();
            let growth = untidiness(&letters::reduce(next)) - untidiness(&word);
            Some((growth, (end, at, detour, cited)))
        })
    });
    choices.min_by_key(|(growth, _)| *growth).map(|(_, choice)| choice)
}
