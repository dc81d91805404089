//! Derivations: words known to equal 1, or in a monoid pairs of equal strings.
//!
//! The fields of a fact are private to this file, so only the rules here can make one.

use crate::error::{At, Result, cite, each, ensure, present};
use crate::evaluate::Monoid;
use crate::free::{Free, Roots};
use crate::integer::{Integer, MINUS_ONE, ONE, ZERO};
use crate::list::{List, look_ahead};
use crate::packed::Packed;
use crate::path::Cursor;
use crate::presented::{Presented, Relation, sides};
use crate::word::Word;
use dehn_format::{self as stored, Derivation, Rewrite, Step, Triple};
use std::cell::OnceCell;

/// The number of the first relation's fact. Fact 0 is the empty word.
pub const FIRST_RELATION: usize = 1;

/// Two words are equal. In a group the second is empty.
pub struct Fact {
    sides: Packed,
    area: Integer,
}

impl Fact {
    pub fn area(&self) -> &Integer {
        &self.area
    }
}

pub struct Facts<'a> {
    group: bool,
    /// Generators and defined letters.
    letters: usize,
    relations: &'a [Relation],
    roots: Roots,
    /// The fact of a relation is made when it is first cited, as many proofs may each cite a few
    /// of many relations. Making it can fail no condition.
    facts: List<OnceCell<Fact>>,
}

impl<'a> Facts<'a> {
    /// The facts of a derivation from the relations of a presentation.
    pub fn derive(presented: Presented<'a>, derivation: &Derivation) -> Result<Facts<'a>> {
        let Presented { group, relations, .. } = presented;
        let letters = presented.generators();
        let mut this = Facts::start(group, letters, relations, relations.len(), derivation)?;
        this.facts.extend(relations.iter().map(|_| OnceCell::new()))?;
        this.run(derivation)?;
        Ok(this)
    }

    /// The facts of a derivation from one relator, which is a word and so is never folded.
    pub fn derive_from_relator(
        letters: usize,
        relator: &Word,
        derivation: &Derivation,
    ) -> Result<Facts<'a>> {
        let mut this = Facts::start(true, letters, &[], 1, derivation)?;
        this.add(this.equation(relator.copy()?, Word::EMPTY, ONE)?)?;
        this.run(derivation)?;
        Ok(this)
    }

    /// Only fact 0, with room for `given` more and for those of the derivation.
    fn start(
        group: bool,
        letters: usize,
        relations: &'a [Relation],
        given: usize,
        derivation: &Derivation,
    ) -> Result<Facts<'a>> {
        let facts = List::with_room(
            FIRST_RELATION + given + derivation.roots.len() + derivation.steps.len(),
        )?;
        let mut this = Facts { group, letters, relations, roots: Roots::default(), facts };
        this.add(this.equation(Word::EMPTY, Word::EMPTY, ZERO)?)?;
        Ok(this)
    }

    /// Adds a fact for each root, and then for each step. No fact is cited before the last root is
    /// known, so every relation is read with all of them.
    fn run(&mut self, derivation: &Derivation) -> Result {
        ensure(self.group || derivation.roots.is_empty(), "F3", "a monoid has a root")?;
        each("root", &derivation.roots, |body| {
            let body = self.read(body)?;
            self.roots.add(self.letters, &body)?;
            let fact = self.definition(&body)?;
            self.add(fact)
        })?;
        each("step", &derivation.steps, |step| {
            let allowed = self.group || matches!(step, Step::Path(..));
            ensure(allowed, "F3", "a step in a monoid is not a path")?;
            let fact = match step {
                Step::Triples(triples) => self.triples(triples)?,
                Step::Path(start, rewrites) => self.path(start, rewrites)?,
                Step::Definition(body) => self.definition(&self.read(body)?)?,
            };
            self.add(fact)
        })
    }

    /// Reads expressions with this derivation's roots.
    pub fn free(&self) -> Free<'_> {
        Free::with_roots(&self.roots)
    }

    /// A stored word in the generators and the letters defined so far.
    pub fn read(&self, stored: &stored::Word) -> Result<Word> {
        if self.group {
            Word::read(stored, self.letters)
        } else {
            Word::read_string(stored, self.letters)
        }
    }

    /// A fact of a group.
    pub fn word(&self, number: u32) -> Result<Word> {
        let [word, _] = self.fact(number)?.sides.words()?;
        word.unpack(false)
    }

    /// A fact of a monoid.
    pub fn pair(&self, number: u32) -> Result<[Word; 2]> {
        let [left, right] = self.fact(number)?.sides.words()?;
        Ok([left.unpack(false)?, right.unpack(false)?])
    }

    pub fn area(&self, number: u32) -> Result<&Integer> {
        Ok(&self.fact(number)?.area)
    }

    /// Whether the fact with this number says that these two words are equal.
    pub fn says(&self, number: u32, left: Word, right: Word) -> Result<bool> {
        self.fact_says(self.fact(number)?, left, right)
    }

    /// The same for a fact that this derivation has made, whether or not it has a number.
    pub fn fact_says(&self, fact: &Fact, left: Word, right: Word) -> Result<bool> {
        let (left, right) = self.sides(left, right)?;
        let [first, second] = fact.sides.words()?;
        Ok(first.is(&left)? && second.is(&right)?)
    }

    #[inline]
    pub fn fact(&self, number: u32) -> Result<&Fact> {
        let cell = cite(&self.facts, number, "fact")?;
        if let Some(fact) = cell.get() {
            return Ok(fact);
        }
        let fact = self.relation(present((number as usize).checked_sub(FIRST_RELATION))?)?;
        Ok(cell.get_or_init(|| fact))
    }

    fn add(&mut self, fact: Fact) -> Result {
        self.facts.push(OnceCell::from(fact))
    }

    /// In a group the word left·right⁻¹, and in a monoid the pair.
    fn sides(&self, left: Word, right: Word) -> Result<(Word, Word)> {
        Ok(if self.group { (left.over(right)?, Word::EMPTY) } else { (left, right) })
    }

    fn equation(&self, left: Word, right: Word, area: Integer) -> Result<Fact> {
        let (left, right) = self.sides(left, right)?;
        Ok(Fact { sides: Packed::new(&left, &right)?, area })
    }

    #[cold]
    fn relation(&self, number: usize) -> Result<Fact> {
        let (left, right) = sides(self.relations.at(number)?);
        self.equation(self.free().evaluate(left)?, self.free().evaluate(right)?, ONE)
    }

    /// Makes the next unused letter d, and gives d⁻¹·body.
    fn definition(&mut self, body: &Word) -> Result<Fact> {
        let mut word = Word::with_room(1 + body.len())?;
        word.push(self.letters, MINUS_ONE)?;
        word.append(body)?;
        self.letters += 1;
        self.equation(word, Word::EMPTY, ZERO)
    }

    /// Hughes's Eval: the product of the (g·r)ⁿ equals that of the gⁿ.
    fn triples(&self, triples: &[Triple]) -> Result<Fact> {
        let mut with_facts = Word::EMPTY;
        let mut without_facts = Word::EMPTY;
        let mut area = ZERO;
        each("triple", triples, |triple| {
            let fact = self.fact(triple.fact)?;
            let count = Integer::new(&triple.count)?;
            area = area.add(&count.abs()?.multiply(&fact.area)?)?;
            let mut word = self.read(&triple.word)?;
            without_facts.append_power(&word, &count)?;
            let [relator, _] = fact.sides.words()?;
            relator.append_to(&mut word, triple.inverse)?;
            with_facts.append_power(&word, &count)
        })?;
        self.equation(with_facts, without_facts, area)
    }

    /// The start word equals the word that the rewrites turn it into.
    pub fn path(&self, start: &stored::Word, rewrites: &[Rewrite]) -> Result<Fact> {
        let mut cursor = Cursor::new(self.read(start)?)?;
        let mut area = ZERO;
        let cited = |rewrite: &Rewrite| self.facts.get(rewrite.fact as usize)?.get();
        look_ahead(rewrites.iter().map(|it| cited(it).map_or(0, |fact| fact.sides.glimpse())));
        each("rewrite", rewrites, |rewrite| {
            let fact = self.fact(rewrite.fact)?;
            area = area.add(&fact.area)?;
            cursor.advance(rewrite.offset)?;
            let [left, right] = fact.sides.words()?;
            if self.group {
                return cursor.insert(left, rewrite.inverse, rewrite.rotation);
            }
            ensure(rewrite.rotation == 0, "F3", "a fact of a monoid is rotated")?;
            if rewrite.inverse { cursor.replace(right, left) } else { cursor.replace(left, right) }
        })?;
        let end = cursor.into_word()?;
        // Reading the start again costs less than keeping it.
        self.equation(self.read(start)?, end, area)
    }
}
