//! Equational proofs: each lemma is a chain of replacements by axioms and earlier lemmas.

use crate::argument::Asked;
use crate::budget::spend;
use crate::error::{At, Result, cite, each, ensure, in_range, one_each, reject, unsuited};
use crate::list::List;
use crate::term::{Term, Theory};
use crate::theorem::Answer;
use dehn_format::v2::{Chain, Node, Replacement};

/// An equation that follows from the axioms.
pub struct Lemma<'a> {
    pub left: &'a [Node],
    pub right: &'a [Node],
}

/// A chain that has been checked: its start equals its end.
struct Proved<'a> {
    start: &'a [Node],
    end: Term,
}

/// The axioms, and then an equation for each chain.
pub struct Lemmas<'a> {
    theory: Theory<'a>,
    proved: List<Proved<'a>>,
}

impl<'a> Lemmas<'a> {
    pub fn derive(theory: Theory<'a>, chains: &'a [Chain]) -> Result<Lemmas<'a>> {
        let mut this = Lemmas { theory, proved: List::with_room(chains.len())? };
        each("chain", chains, |(start, replacements)| {
            let mut term = List::copy(theory.whole(start)?)?;
            each("replacement", replacements, |step| this.replace(&mut term, step))?;
            this.proved.push(Proved { start, end: term })
        })?;
        Ok(this)
    }

    pub fn cite(&self, number: u32) -> Result<Lemma<'_>> {
        let axioms = self.theory.axioms;
        let number = in_range(number, axioms.len() + self.proved.len(), "lemma")?;
        if let Some((left, right)) = axioms.get(number) {
            return Ok(Lemma { left, right });
        }
        let Proved { start, end } = self.proved.at(number - axioms.len())?;
        Ok(Lemma { left: start, right: end })
    }

    /// Checks T1, and makes the replacement.
    fn replace(&self, term: &mut Term, step: &Replacement) -> Result {
        let lemma = self.cite(step.lemma)?;
        let from = if step.reversed { lemma.right } else { lemma.left };
        let to = if step.reversed { lemma.left } else { lemma.right };
        let start = in_range(step.position, term.len(), "position")?;
        let Some(mut matched) = self.theory.matching(from, term, start)? else {
            return reject("T1", "the subterm is not an instance of the lemma's side");
        };

        // The variables that only `to` has take the values, in the order in which they occur.
        let values = List::from_each("value", &step.values, |value| self.theory.whole(value))?;
        let mut needed = 0;
        for node in to {
            spend(1)?;
            if let Node::Variable(variable) = node
                && !matched.bindings.contains(variable)?
            {
                // A missing value is refused below, once the number that is needed is known.
                let value = values.get(needed).copied().unwrap_or_default();
                matched.bindings.or_insert(*variable, value)?;
                needed += 1;
            }
        }
        one_each(&values, needed, "values")?;

        let replacement = matched.instance(to)?;
        let end = matched.end;
        drop(matched);
        term.replace(start..end, &replacement)
    }
}

pub fn lemmas(
    theory: Theory,
    chains: &[Chain],
    cited: &[(u32, u32)],
    asked: &[Asked],
) -> Result<List<Answer>> {
    let lemmas = Lemmas::derive(theory, chains)?;
    one_each(cited, asked.len(), "lemmas for questions")?;
    List::from_each("claim", asked.iter().zip(cited), |(question, (goal, lemma))| {
        let Asked::Follows(goals) = question else { return unsuited() };
        let (goal_left, goal_right) = cite(goals, *goal, "goal")?;
        let lemma = lemmas.cite(*lemma)?;
        // A term shows where it ends, so two in a row can be matched as one.
        let goal = List::concat(&[goal_left, goal_right])?;
        let lemma = List::concat(&[lemma.left, lemma.right])?;
        let matches = theory.matching(&goal, &lemma, 0)?.is_some();
        ensure(matches, "T2", "the lemma is not an instance of the goal")?;
        Ok(Answer::Yes)
    })
}
