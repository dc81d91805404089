//! What the facts of a derivation show: equalities and memberships, with their areas.

use crate::argument::Asked;
use crate::budget::spend;
use crate::error::{Result, cite, each, ensure, one_each, present, unsuited};
use crate::evaluate::Monoid;
use crate::facts::{Fact, Facts};
use crate::integer::{Integer, ZERO};
use crate::list::List;
use crate::presented::Presented;
use crate::theorem::{Answer, Verdict};
use crate::word::Word;
use dehn_format::v2::{self as stored, Conclusion, Derivation, Expression, Op};

/// A fact, and a word in earlier members.
type Link = (u32, stored::Word);

pub fn facts(
    presented: Presented,
    derivation: &Derivation,
    conclusions: &[Conclusion],
    asked: &[Asked],
) -> Result<List<Verdict>> {
    let facts = Facts::derive(presented, derivation)?;
    one_each(conclusions, asked.len(), "conclusions")?;
    let mut members = Members::default();
    List::from_each("claim", asked.iter().zip(conclusions), |claim| {
        let area = match claim {
            (Asked::Equal(left, right), Conclusion::Equal(fact)) => {
                equal(&facts, left, right, || facts.fact(*fact))?
            }
            (Asked::Member(element, subgroup), Conclusion::Member(links)) => {
                members.start(&facts, subgroup)?;
                member(&facts, element, &mut members, links)?
            }
            _ => return unsuited(),
        };
        yes(&area)
    })
}

pub fn yes(area: &Integer) -> Result<Verdict> {
    Ok(Verdict { answer: Answer::Yes, area: Some(area.printable()?) })
}

/// Checks F5, and gives the area.
pub fn equal<'a>(
    facts: &Facts,
    left: &[Op],
    right: &[Op],
    fact: impl FnOnce() -> Result<&'a Fact>,
) -> Result<Integer> {
    let left = facts.free().evaluate(left)?;
    let right = facts.free().evaluate(right)?;
    let fact = fact()?;
    ensure(
        facts.fact_says(fact, left, right)?,
        "F5",
        "the fact does not say that the two sides are equal",
    )?;
    Ok(fact.area().clone())
}

/// The members so far, and their areas.
#[derive(Default)]
struct Members<'a> {
    subgroup: &'a [Expression],
    words: List<Word>,
    areas: List<Integer>,
}

impl<'a> Members<'a> {
    /// Leaves only the subgroup's generators. The questions of a leaf all have the very same
    /// subgroup, which is read once.
    fn start(&mut self, facts: &Facts, subgroup: &'a [Expression]) -> Result {
        if !std::ptr::eq(self.subgroup, subgroup) {
            let words = subgroup.iter().map(|generator| facts.free().evaluate(generator));
            let areas = List::filled(ZERO, subgroup.len())?;
            *self = Members { subgroup, words: List::collect(words)?, areas };
        }
        self.words.truncate(subgroup.len());
        self.areas.truncate(subgroup.len());
        Ok(())
    }
}

/// Checks F6, and gives the area.
fn member(facts: &Facts, element: &[Op], members: &mut Members, links: &[Link]) -> Result<Integer> {
    let Members { words: members, areas, .. } = members;
    ensure(!links.is_empty(), "F6", "there is no link")?;
    each("link", links, |(fact, word)| {
        let mut area = facts.area(*fact)?.clone();
        for (member, exponent) in word {
            spend(1)?;
            let uses = Integer::new(exponent)?.abs()?;
            area = area.add(&uses.multiply(cite(areas, *member, "member")?)?)?;
        }
        let product = Word::read(word, members.len())?.substitute(members)?;
        areas.push(area)?;
        members.push(Word::product(&[&facts.word(*fact)?, &product])?)
    })?;
    let last = present(members.pop())?;
    ensure(last == facts.free().evaluate(element)?, "F6", "the last member is not the element")?;
    present(areas.pop())
}
