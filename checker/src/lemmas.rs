//! Equational proofs: each lemma is a chain of replacements by axioms and earlier lemmas.

use crate::prelude::*;

/// The two sides of each lemma, the axioms first.
pub fn derive(theory: Theory, chains: &[Chain]) -> Result<Vec<[Term; 2]>> {
    let copy = |term: &[Node]| List::concat(&[term]);
    let mut lemmas = each("axiom", theory.axioms, |(left, right)| Ok([copy(left)?, copy(right)?]))?;
    each("chain", chains, |(start, steps)| {
        let mut term = copy(theory.whole(start)?)?;
        each("replacement", steps, |step| replace(theory, &lemmas, &mut term, step))?;
        lemmas.push([copy(start)?, term]);
        Ok(())
    })?;
    Ok(lemmas)
}

fn replace(theory: Theory, lemmas: &[[Term; 2]], term: &mut Term, step: &Replacement) -> Result {
    let [left, right] = cite(lemmas, step.lemma, "lemma")?;
    let (from, to) = if step.reversed { (right, left) } else { (left, right) };
    let start = in_range(step.position, term.len(), "position")?;
    let Some((mut bindings, end)) = theory.matching(from, term, start)? else {
        return reject("T1", "the subterm is not an instance of the lemma's side");
    };
    let (matched, values) = (bindings.len(), each("value", &step.values, |v| theory.whole(v))?);
    for node in to.iter() {
        let Node::Variable(variable) = node else { continue };
        // A missing value is refused below, once the number that is needed is known.
        let next = values.get(bindings.len() - matched).copied().unwrap_or_default();
        bindings.entry(*variable).or_insert(next);
    }
    one_each(&values, bindings.len() - matched, "values")?;
    term.replace(start..end, &instance(to, &bindings)?)
}

pub fn lemmas(theory: Theory, chains: &[Chain], cited: &[(u32, u32)], asked: Asked) -> Answers {
    let lemmas = derive(theory, chains)?;
    one_each(cited, asked.len(), "lemmas for questions")?;
    each("claim", asked.iter().zip(cited), |(question, (goal, lemma))| {
        let Question::Follows(goals) = question else { return unsuited() };
        let ((s, t), [u, v]) = (cite(goals, *goal, "goal")?, cite(&lemmas, *lemma, "lemma")?);
        // A term shows where it ends, so two in a row can be matched as one.
        let (goal, lemma) = (List::concat(&[s, t])?, List::concat(&[u, v])?);
        let matched = theory.matching(&goal, &lemma, 0)?;
        ensure(matched.is_some(), "T2", "the lemma is not an instance of the goal")?;
        Ok(Answer::Yes)
    })
}
