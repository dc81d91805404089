//! What the facts of a derivation show: equalities and memberships, with their areas.

use crate::budget::spend;
use crate::error::{Result, cite, each, ensure, one_each, present, unsuited};
use crate::evaluate::Monoid;
use crate::facts::Facts;
use crate::integer::{Integer, ZERO};
use crate::list::List;
use crate::presented::Presented;
use crate::theorem::{Answer, Verdict};
use crate::word::Word;
use dehn_format::v2::{self as stored, Conclusion, Derivation, Expression, Op, Question};

/// A fact, and a word in earlier members.
type Link = (u32, stored::Word);

pub fn facts(
    presented: Presented,
    derivation: &Derivation,
    conclusions: &[Conclusion],
    asked: &[&Question],
) -> Result<List<Verdict>> {
    let facts = Facts::derive(presented, derivation)?;
    one_each(conclusions, asked.len(), "conclusions")?;
    List::from_each("claim", asked.iter().zip(conclusions), |claim| {
        let area = match claim {
            (Question::Equal(left, right), Conclusion::Equal(fact)) => {
                equal(&facts, left, right, *fact)?
            }
            (Question::Member(element, subgroup), Conclusion::Member(links)) => {
                member(&facts, element, subgroup, links)?
            }
            _ => return unsuited(),
        };
        Ok(Verdict { answer: Answer::Yes, area: Some(area.printable()?) })
    })
}

/// Checks F5, and gives the area.
fn equal(facts: &Facts, left: &[Op], right: &[Op], fact: u32) -> Result<Integer> {
    let left = facts.free().evaluate(left)?;
    let right = facts.free().evaluate(right)?;
    ensure(
        facts.says(fact, left, right)?,
        "F5",
        "the fact does not say that the two sides are equal",
    )?;
    facts.area(fact).cloned()
}

/// Checks F6, and gives the area.
fn member(
    facts: &Facts,
    element: &[Op],
    subgroup: &[Expression],
    links: &[Link],
) -> Result<Integer> {
    let free = facts.free();
    let mut members = List::collect(subgroup.iter().map(|generator| free.evaluate(generator)))?;
    let mut areas = List::filled(ZERO, members.len())?;
    ensure(!links.is_empty(), "F6", "there is no link")?;
    each("link", links, |(fact, word)| {
        let mut area = facts.area(*fact)?.clone();
        for (member, exponent) in word {
            spend(1)?;
            let uses = Integer::new(exponent)?.abs()?;
            area = area.add(&uses.multiply(cite(&areas, *member, "member")?)?)?;
        }
        let product = Word::read(word, members.len())?.substitute(&members)?;
        areas.push(area)?;
        members.push(Word::product(&[&facts.word(*fact)?, &product])?)
    })?;
    let last = present(members.pop())?;
    ensure(last == free.evaluate(element)?, "F6", "the last member is not the element")?;
    present(areas.pop())
}
