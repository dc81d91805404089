//! Equational proofs: each lemma is a chain of replacements by axioms and earlier lemmas.
//!
//! The list of lemmas is private to this file, so only a chain can add to it.

use crate::prelude::*;

pub struct Lemmas<'a>(Vec<(&'a [Node], Term)>);

impl<'a> Lemmas<'a> {
    pub fn derive(theory: Theory<'a>, chains: &'a [Chain]) -> Result<Lemmas<'a>> {
        let axioms = each("axiom", theory.axioms, |(s, t)| Ok((&**s, List::concat(&[t])?)))?;
        let mut lemmas = Lemmas(axioms);
        each("chain", chains, |(start, replacements)| {
            let mut term = List::concat(&[theory.whole(start)?])?;
            each("replacement", replacements, |step| lemmas.replace(theory, &mut term, step))?;
            lemmas.0.push((start, List::concat(&[&term])?));
            Ok(())
        })?;
        Ok(lemmas)
    }

    pub fn sides(&self, lemma: u32) -> Result<[&[Node]; 2]> {
        cite(&self.0, lemma, "lemma").map(|(left, right)| [*left, right])
    }

    fn replace(&self, theory: Theory, term: &mut Term, step: &Replacement) -> Result {
        let [left, right] = self.sides(step.lemma)?;
        let (from, to) = if step.reversed { (right, left) } else { (left, right) };
        let start = in_range(step.position, term.len(), "position")?;
        let Some((mut bindings, end)) = theory.matching(from, term, start)? else {
            return reject("T1", "the subterm is not an instance of the lemma's side");
        };
        let mut used = 0;
        for node in to {
            if let Node::Variable(variable) = node
                && !bindings.contains_key(variable)
            {
                // A missing value is refused below, once the number that is needed is known.
                let value = step.values.get(used).map_or(Ok(to), |value| theory.whole(value))?;
                bindings.insert(*variable, value);
                used += 1;
            }
        }
        one_each(&step.values, used, "values")?;
        term.replace(start..end, &instance(to, &bindings)?)
    }
}

pub fn lemmas(theory: Theory, chains: &[Chain], cited: &[(u32, u32)], asked: Asked) -> Answers {
    let lemmas = Lemmas::derive(theory, chains)?;
    one_each(cited, asked.len(), "lemmas for questions")?;
    each("claim", asked.iter().zip(cited), |(question, (goal, lemma))| {
        let Question::Follows(goals) = question else { return unsuited() };
        let (left, right) = cite(goals, *goal, "goal")?;
        // A term shows where it ends, so two in a row can be matched as one.
        let (goal, lemma) = (List::concat(&[left, right])?, List::concat(&lemmas.sides(*lemma)?)?);
        let matches = theory.matching(&goal, &lemma, 0)?.is_some();
        ensure(matches, "T2", "the lemma is not an instance of the goal")?;
        Ok(Answer::Yes)
    })
}
