//! Refutes membership in a conjugate of the subgroup that has shorter generators. With one
//! relator they may then be letters, for which Magnus' method decides it.

use super::conjugacy::{Conjugates, REWRITING_ROUNDS};
use super::oracle::{Oracle, is_one};
use super::{Task, model, relators, word, words};
use crate::algebra::{Generator, Letter, Word};
use crate::budget::{Budget, Stop};
use crate::engines::rewriting::Reducer;
use crate::proof::{Builder, Consequence, Fact, NetworkBuilder, STATED};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Conclusion, Finding, Question};
use itertools::Itertools;
use num_bigint::BigUint;

/// How often it is tried with more rules.
const SUBGROUP_ROUNDS: u32 = 5;

pub(super) fn with_shorter_subgroup(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Question::Member(element, written) = task.question else { return Ok(None) };
    let subgroup = words(written, budget)?;
    let Some((by, shorter)) = shortest_conjugate(task, &subgroup, budget)? else { return Ok(None) };
    let inner = |word: &Word| word.left_conjugate(&by.inverse());
    let element = inner(&word(element, budget)?);
    let question =
        Question::Member(element.expression(), shorter.iter().map(Word::expression).collect());
    let Some((Answer::No, outside)) = oracle.ask_one(task.group, &question, u64::MAX, budget)?
    else {
        return Ok(None);
    };
    let conjugates = subgroup.iter().map(inner).collect_vec();
    let mut network = NetworkBuilder::new(task.group.generators.len());
    let [a, b] = network.adopt(STATED, &question, outside)?;
    for ((member, conjugate), short) in Generator::after(0).zip(&conjugates).zip(&shorter) {
        let equality = is_one(conjugate.over(short).expression());
        let Some((_, Argument::Facts(derivation, mut conclusions))) =
            oracle.ask_one(task.group, &equality, u64::MAX, budget)?
        else {
            return Ok(None);
        };
        if let [Conclusion::Equal(fact)] = conclusions[..] {
            conclusions = vec![Conclusion::Member(vec![(fact, Word::generator(member).store())])];
        }
        let conjugate = network.element(STATED, &conjugate.expression());
        network.leaf([conjugate, b], Argument::Facts(derivation, conclusions))?;
    }
    let conjugates = network.words(STATED, &conjugates);
    network.triangle(a, conjugates, b);

    let relators = relators(task.group, budget)?;
    let generators = task.group.generators.len() as u32;
    let labels = Fact::relators(relators.len()).zip(&relators);
    let labels =
        labels.map(|(fact, word)| (inner(word), Consequence::new(by.inverse(), fact, false)));
    network.consequences(STATED, Builder::new(generators, relators.len(), &[]), labels)?;
    let images = Generator::first(generators).map(|x| inner(&Word::generator(x))).collect_vec();
    let automorphism = network.homomorphism([STATED, STATED], &images);
    let Some(asked) = network.lists_of(STATED, task.question) else { return Ok(None) };
    network.transfer(automorphism, asked);
    Ok(Some(network.finish(vec![Finding::Bounds])))
}

/// A g and words that are equal to the conjugates by g, if those are shorter in all.
fn shortest_conjugate(
    task: &Task,
    subgroup: &[Word],
    budget: &mut Budget,
) -> Result<Option<(Word, Vec<Word>)>, Stop> {
    let model = model(task.group, budget)?;
    let generators = model.presentation.generators;
    let length = |words: &[Vec<Letter>]| words.iter().map(Vec::len).sum::<usize>();
    for round in 0..SUBGROUP_ROUNDS {
        let reducer = Reducer::new(&model, REWRITING_ROUNDS.after(round).ticks(), budget)?;
        let mut space = Conjugates { reducer, generators };
        let mut best: Vec<_> = subgroup.iter().map(|h| space.shorten(h, budget)).try_collect()?;
        let mut by = Vec::new();
        'descent: loop {
            for letter in Letter::all(generators) {
                let next: Vec<_> =
                    best.iter().map(|h| space.conjugate(h, letter, budget)).try_collect()?;
                if length(&next) < length(&best) {
                    best = next;
                    by.push(letter);
                    continue 'descent;
                }
            }
            break;
        }
        if subgroup.iter().map(Word::length).sum::<BigUint>() > length(&best).into() {
            let shorter = best.iter().map(|word| Word::from_letters(word)).collect();
            return Ok(Some((Word::from_letters(&by), shorter)));
        }
        if space.reducer.is_convergent {
            break;
        }
    }
    Ok(None)
}
