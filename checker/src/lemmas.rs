//! Equational proofs: each lemma is a chain of replacements by axioms and earlier lemmas.
//!
//! The list of lemmas is private to this file, so only a chain can add to it.

use crate::prelude::*;

pub struct Lemmas<'a> {
    theory: Theory<'a>,
    equations: Vec<(&'a [Node], Term)>,
}

impl<'a> Lemmas<'a> {
    pub fn derive(theory: Theory<'a>, chains: &'a [Chain]) -> Result<Lemmas<'a>> {
        let axioms = each("axiom", theory.axioms, |(s, t)| Ok((&**s, List::concat(&[t])?)))?;
        let mut lemmas = Lemmas { theory, equations: axioms };
        each("chain", chains, |(start, replacements)| {
            let mut term = List::concat(&[theory.whole(start)?])?;
            each("replacement", replacements, |step| lemmas.replace(&mut term, step))?;
            lemmas.equations.push((start, List::concat(&[&term])?));
            Ok(())
        })?;
        Ok(lemmas)
    }

    /// Whether the lemma is this equation, node for node.
    pub fn says(&self, lemma: u32, left: &[Node], right: &[Node]) -> Result<bool> {
        let (start, end) = cite(&self.equations, lemma, "lemma")?;
        Ok(*start == left && **end == *right)
    }

    fn replace(&self, term: &mut Term, step: &Replacement) -> Result {
        let (left, right) = cite(&self.equations, step.lemma, "lemma")?;
        let (from, to) = if step.reversed { (&**right, *left) } else { (*left, &**right) };
        let start = in_range(step.position, term.len(), "position")?;
        let Some((mut bindings, end)) = self.theory.matching(from, term, start)? else {
            return reject("T1", "the subterm is not an instance of the lemma's side");
        };
        step.values.iter().try_for_each(|value| self.theory.whole(value).map(drop))?;
        bind(&mut bindings, &[to], &step.values)?;
        let replacement = instance(to, &bindings)?;
        term.replace(start..end, &replacement)
    }
}

/// Gives the values to the terms' unbound variables, in the order in which they first occur.
fn bind<'a>(bindings: &mut Bindings<'a>, terms: &[&[Node]], values: &'a [Vec<Node>]) -> Result {
    let unbound = variables(terms)?.into_iter().filter(|(x, _)| !bindings.contains_key(x));
    let mut unbound: Vec<_> = unbound.collect();
    unbound.sort_unstable_by_key(|(_, number)| *number);
    one_each(values, unbound.len(), "values")?;
    bindings.extend(unbound.iter().zip(values).map(|((variable, _), value)| (*variable, &**value)));
    Ok(())
}

pub fn lemmas(theory: Theory, chains: &[Chain], instances: &[Instance], asked: Asked) -> Answers {
    let lemmas = Lemmas::derive(theory, chains)?;
    one_each(instances, asked.len(), "instances")?;
    each("claim", asked.iter().zip(instances), |(question, Instance { goal, values, lemma })| {
        let Question::Follows(goals) = question else { return unsuited() };
        let ((left, right), mut bindings) = (cite(goals, *goal, "goal")?, Bindings::new());
        values.iter().try_for_each(|value| theory.whole(value).map(drop))?;
        bind(&mut bindings, &[left, right], values)?;
        let says =
            lemmas.says(*lemma, &instance(left, &bindings)?, &instance(right, &bindings)?)?;
        ensure(says, "T2", "the lemma is not that instance of the goal")?;
        Ok(Answer::Yes)
    })
}
