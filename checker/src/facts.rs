//! Derivations: words known to equal 1, or in a monoid pairs of equal strings.
//!
//! The fields of a fact are private to this file, so only the rules here can make one.

use crate::path::Cursor;
use crate::prelude::*;

/// `left` equals `right`, which in a group is empty.
struct Fact {
    left: Word,
    right: Word,
    area: Integer,
}

/// For the body of each root, and for its inverse: the letter or the inverse that stands for it.
pub type Roots = HashMap<Word, Word>;

/// The free group in which expressions are read, with each letter as itself or as its image.
pub struct Free<'a> {
    pub images: Option<&'a [Word]>,
    pub roots: &'a Roots,
}

impl Monoid for Free<'_> {
    type Element = Word;

    fn one(&self) -> Result<Word> {
        Ok(Word::new())
    }

    fn letter(&self, letter: usize) -> Result<Word> {
        let Some(images) = self.images else { return Word::letter(letter) };
        Word::product(&[present(images.get(letter))?])
    }

    fn multiply(&self, left: &mut Word, right: &Word) -> Result {
        left.append(right, false)
    }

    fn inverse(&self, word: &Word) -> Result<Word> {
        word.inverse()
    }

    fn power(&self, base: Word, exponent: &Integer) -> Result<Word> {
        if exponent.count() >= 2 && base.len() >= 2 {
            let (conjugator, core) = base.core()?;
            if let Some(root) = self.roots.get(&core).filter(|_| core.len() >= 2) {
                let power = root.power(exponent)?;
                return Word::product(&[&conjugator, &power, &conjugator.inverse()?]);
            }
        }
        base.power(exponent)
    }
}

impl Free<'_> {
    /// left·right⁻¹.
    pub fn difference(&self, left: &[Op], right: &[Op]) -> Result<Word> {
        let mut word = self.evaluate(left)?;
        word.append(&self.evaluate(right)?, true)?;
        Ok(word)
    }
}

type Links = [(u32, stored::Word)];

pub struct Facts {
    group: bool,
    /// Generators and defined letters.
    letters: usize,
    roots: Roots,
    facts: Vec<Fact>,
}

impl Facts {
    pub fn derive(presented: Presented, derivation: &Derivation) -> Result<Facts> {
        Facts::with(presented, None, derivation)
    }

    /// The same, with one more relator.
    pub fn with(given: Presented, extra: Option<&Word>, derivation: &Derivation) -> Result<Facts> {
        let Presented { group, generators: letters, .. } = given;
        let mut this = Facts { group, letters, roots: Roots::new(), facts: Vec::new() };
        ensure(group || derivation.roots.is_empty(), "F3", "a monoid has a root")?;
        // The roots are numbered after the relations, but are needed to read them.
        let roots = each("root", &derivation.roots, |body| this.root(body))?;
        this.facts.push(this.fact(Word::new(), Word::new(), ZERO)?);
        for (left, right) in given.sides() {
            let free = this.free(None);
            this.facts.push(this.fact(free.evaluate(left)?, free.evaluate(right)?, ONE)?);
        }
        if let Some(relator) = extra {
            this.facts.push(this.fact(Word::product(&[relator])?, Word::new(), ONE)?);
        }
        this.facts.extend(roots);
        each("step", &derivation.steps, |step| {
            let fact = match step {
                Step::Path(start, rewrites) if group => this.path(this.read(start)?, rewrites)?,
                Step::Path(start, rewrites) => this.path(given.read(start)?, rewrites)?,
                _ if !group => return reject("F3", "a step in a monoid is not a path"),
                Step::Triples(triples) => this.triples(triples)?,
                Step::Definition(body) => this.definition(this.read(body)?)?,
            };
            this.facts.push(fact);
            Ok(())
        })?;
        Ok(this)
    }

    /// Reads expressions with this derivation's roots.
    pub fn free<'a>(&'a self, images: Option<&'a [Word]>) -> Free<'a> {
        Free { images, roots: &self.roots }
    }

    /// A fact of a group.
    pub fn word(&self, fact: u32) -> Result<&Word> {
        Ok(&self.cite(fact)?.left)
    }

    /// Whether the fact says that these two words are equal.
    pub fn says(&self, fact: u32, left: Word, right: Word) -> Result<bool> {
        let (fact, claim) = (self.cite(fact)?, self.fact(left, right, ZERO)?);
        Ok(fact.left == claim.left && fact.right == claim.right)
    }

    fn cite(&self, fact: u32) -> Result<&Fact> {
        cite(&self.facts, fact, "fact")
    }

    /// A stored word in the generators and the letters defined so far.
    pub fn read(&self, stored: &stored::Word) -> Result<Word> {
        Word::read(stored, self.letters)
    }

    fn fact(&self, mut left: Word, mut right: Word, area: Integer) -> Result<Fact> {
        if self.group {
            // The second product keeps no more room than is left after the cancellation.
            left = Word::product(&[&Word::product(&[&left, &right.inverse()?])?])?;
            right = Word::new();
        }
        Ok(Fact { left, right, area })
    }

    fn root(&mut self, body: &stored::Word) -> Result<Fact> {
        let (body, letter) = (self.read(body)?, Word::letter(self.letters)?);
        self.roots.entry(body.inverse()?).or_insert(letter.inverse()?);
        self.roots.entry(Word::product(&[&body])?).or_insert(letter);
        self.definition(body)
    }

    fn definition(&mut self, body: Word) -> Result<Fact> {
        let word = Word::product(&[&Word::letter(self.letters)?.inverse()?, &body])?;
        self.letters += 1;
        self.fact(word, Word::new(), ZERO)
    }

    fn triples(&self, triples: &[Triple]) -> Result<Fact> {
        let (mut with, mut without, mut area) = (Word::new(), Word::new(), ZERO);
        each("triple", triples, |triple| {
            let (fact, count) = (self.cite(triple.fact)?, Integer::new(&triple.count.0)?);
            let mut word = self.read(&triple.word)?;
            without.append_power(&word, &count)?;
            word.append(&fact.left, triple.inverse)?;
            with.append_power(&word, &count)?;
            area = area.add(&count.abs()?.multiply(&fact.area)?)?;
            Ok(())
        })?;
        self.fact(with, without, area)
    }

    fn path(&self, start: Word, rewrites: &[Rewrite]) -> Result<Fact> {
        let (mut cursor, mut area) = (Cursor::new(&start)?, ZERO);
        each("rewrite", rewrites, |&Rewrite { offset, fact, rotation, inverse }| {
            let fact = self.cite(fact)?;
            area = area.add(&fact.area)?;
            cursor.advance(offset)?;
            if self.group {
                return cursor.insert(&fact.left, inverse, rotation);
            }
            ensure(rotation == 0, "F3", "a fact of a monoid is rotated")?;
            let (left, right) = (&fact.left, &fact.right);
            if inverse { cursor.replace(right, left) } else { cursor.replace(left, right) }
        })?;
        self.fact(start, cursor.into_word()?, area)
    }

    /// The last member that the links add to a subgroup's generators, and its area.
    fn member(&self, subgroup: &[Expression], links: &Links) -> Result<(Word, Integer)> {
        let mut members = List::collect(subgroup.iter().map(|h| self.free(None).evaluate(h)))?;
        let mut areas = vec![ZERO; members.len()];
        ensure(!links.is_empty(), "F6", "there is no link")?;
        each("link", links, |(fact, word)| {
            let fact = self.cite(*fact)?;
            let mut area = fact.area.clone();
            for (member, exponent) in word {
                let uses = Integer::new(&exponent.0)?.abs()?;
                area = area.add(&uses.multiply(cite(&areas, *member, "member")?)?)?;
            }
            let product = Word::read(word, members.len())?.substitute(&members)?;
            areas.push(area);
            members.push(Word::product(&[&fact.left, &product])?)
        })?;
        Ok((present(members.pop())?, present(areas.pop())?))
    }

    pub fn conclude(&self, conclusions: &[Conclusion], asked: Asked) -> Result<Vec<Verdict>> {
        one_each(conclusions, asked.len(), "conclusions")?;
        let value = |expression| self.free(None).evaluate(expression);
        each("claim", asked.iter().zip(conclusions), |claim| {
            let area = match claim {
                (Question::Equal(left, right), Conclusion::Equal(fact)) => {
                    let says = self.says(*fact, value(left)?, value(right)?)?;
                    ensure(says, "F5", "the fact does not say that the two sides are equal")?;
                    self.cite(*fact)?.area.clone()
                }
                (Question::Member(element, subgroup), Conclusion::Member(links)) => {
                    let (member, area) = self.member(subgroup, links)?;
                    ensure(member == value(element)?, "F6", "the last member is not the element")?;
                    area
                }
                _ => return unsuited(),
            };
            Ok((Answer::Yes, area.printable()?.to_biguint()))
        })
    }
}
