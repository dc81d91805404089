//! Derivations: words known to equal 1, or in a monoid pairs of equal strings.
//!
//! The fields of a fact are private to this file, so only the rules here can make one.

use crate::{path, prelude::*, word::Packed};

/// `left` equals `right`, which in a group is empty.
struct Fact {
    left: Packed,
    right: Packed,
    area: Integer,
}

/// The free group in which expressions are read.
#[derive(Default)]
pub struct Free {
    /// A letter is read as its image if it has one, and otherwise as itself.
    pub images: BTreeMap<usize, Word>,
    /// For the body of each root, and for its inverse: the letter or the inverse that stands for it.
    pub roots: HashMap<Word, Word>,
}

impl Monoid for Free {
    type Element = Word;

    fn one(&self) -> Result<Word> {
        Ok(Word::EMPTY)
    }

    fn letter(&self, letter: usize) -> Result<Word> {
        Word::product(&[self.images.get(&letter).map_or(&[(letter, ONE)], |image| image)])
    }

    fn multiply(&self, left: &mut Word, right: &Word) -> Result {
        left.append(right, false)
    }

    fn inverse(&self, word: &Word) -> Result<Word> {
        word.inverse()
    }

    fn power(&self, base: Word, exponent: &Integer) -> Result<Word> {
        let (conjugator, core) = base.core()?;
        let root = self.roots.get(&core).filter(|_| exponent.count() >= 2 && core.len() >= 2);
        let Some(root) = root else { return base.power(exponent) };
        Word::product(&[&conjugator, &root.power(exponent)?, &conjugator.inverse()?])
    }
}

type Links = [(u32, stored::Word)];

pub struct Facts {
    group: bool,
    /// Generators and defined letters.
    letters: usize,
    facts: Vec<Fact>,
    /// Reads expressions with this derivation's roots.
    pub free: Free,
}

impl Facts {
    /// A relator that is a word, and not an expression, may follow those of the presentation.
    pub fn derive(given: Presented, extra: Option<&Word>, stored: &Derivation) -> Result<Facts> {
        let Presented { group, generators: letters, .. } = given;
        let mut this = Facts { group, letters, facts: Vec::new(), free: Free::default() };
        ensure(group || stored.roots.is_empty(), "F3", "a monoid has a root")?;
        // The roots are numbered after the relations, but are needed to read them.
        let roots = each("root", &stored.roots, |body| this.root(body))?;
        this.facts.push(this.fact(Word::EMPTY, Word::EMPTY, ZERO)?);
        for (left, right) in given.sides() {
            let (left, right) = (this.free.evaluate(left)?, this.free.evaluate(right)?);
            this.facts.push(this.fact(left, right, ONE)?);
        }
        if let Some(relator) = extra {
            this.facts.push(this.fact(Word::product(&[relator])?, Word::EMPTY, ONE)?);
        }
        this.facts.extend(roots);
        each("step", &stored.steps, |step| {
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

    /// A fact of a group.
    pub fn word(&self, fact: u32) -> Result<Word> {
        Word::unpack(&cite(&self.facts, fact, "fact")?.left)
    }

    /// Whether the fact says that these two words are equal.
    pub fn says(&self, fact: u32, left: Word, right: Word) -> Result<bool> {
        let (fact, claim) = (cite(&self.facts, fact, "fact")?, self.fact(left, right, ZERO)?);
        Ok(fact.left == claim.left && fact.right == claim.right)
    }

    /// A stored word in the generators and the letters defined so far.
    pub fn read(&self, stored: &stored::Word) -> Result<Word> {
        Word::read(stored, self.letters)
    }

    fn fact(&self, mut left: Word, mut right: Word, area: Integer) -> Result<Fact> {
        if self.group {
            left.append(&right, true)?;
            right = Word::EMPTY;
        }
        Ok(Fact { left: left.pack()?, right: right.pack()?, area })
    }

    fn root(&mut self, body: &stored::Word) -> Result<Fact> {
        let (body, letter) = (self.read(body)?, Word::product(&[&[(self.letters, ONE)]])?);
        self.free.roots.entry(body.inverse()?).or_insert(letter.inverse()?);
        self.free.roots.entry(Word::product(&[&body])?).or_insert(letter);
        self.definition(body)
    }

    fn definition(&mut self, body: Word) -> Result<Fact> {
        let word = Word::product(&[&[(self.letters, Small(-1))], &body])?;
        self.letters += 1;
        self.fact(word, Word::EMPTY, ZERO)
    }

    fn triples(&self, triples: &[Triple]) -> Result<Fact> {
        let (mut with, mut without, mut area) = (Word::EMPTY, Word::EMPTY, ZERO);
        each("triple", triples, |Triple { word, count, fact, inverse }| {
            let (fact, count) = (cite(&self.facts, *fact, "fact")?, Integer::new(&count.0)?);
            area = area.add(&count.abs()?.multiply(&fact.area)?)?;
            let mut word = self.read(word)?;
            without.append_power(&word, &count)?;
            word.append(&Word::unpack(&fact.left)?, *inverse)?;
            with.append_power(&word, &count)
        })?;
        self.fact(with, without, area)
    }

    fn path(&self, start: Word, rewrites: &[Rewrite]) -> Result<Fact> {
        let (mut left, mut right, mut area) = (Word::EMPTY, start.inverse()?, ZERO);
        each("rewrite", rewrites, |rewrite @ &Rewrite { offset, fact, rotation, inverse }| {
            let Fact { left: u, right: v, area: more } = cite(&self.facts, fact, "fact")?;
            area = area.add(more)?;
            path::advance(&mut left, &mut right, offset)?;
            if self.group {
                return path::insert(&mut left, &mut right, Word::unpack(u)?, rewrite);
            }
            ensure(rotation == 0, "F3", "a fact of a monoid is rotated")?;
            let (from, to) = if inverse { (v, u) } else { (u, v) };
            path::replace(&mut left, &mut right, &Word::unpack(from)?, &Word::unpack(to)?)
        })?;
        left.append(&right, true)?;
        self.fact(start, left, area)
    }

    /// Checks F6, and gives the area.
    fn member(&self, element: &[Op], subgroup: &[Expression], links: &Links) -> Result<Integer> {
        let mut members = List::collect(subgroup.iter().map(|h| self.free.evaluate(h)))?;
        let mut areas = vec![ZERO; members.len()];
        ensure(!links.is_empty(), "F6", "there is no link")?;
        each("link", links, |(fact, word)| {
            let fact = cite(&self.facts, *fact, "fact")?;
            let mut area = fact.area.clone();
            for (member, exponent) in word {
                let uses = Integer::new(&exponent.0)?.abs()?;
                area = area.add(&uses.multiply(cite(&areas, *member, "member")?)?)?;
            }
            let product = Word::read(word, members.len())?.substitute(&members)?;
            areas.push(area);
            members.push(Word::product(&[&Word::unpack(&fact.left)?, &product])?)
        })?;
        let reached = members.pop() == Some(self.free.evaluate(element)?);
        ensure(reached, "F6", "the last member is not the element")?;
        present(areas.pop())
    }

    /// What the conclusions show about each question.
    pub fn conclude(&self, conclusions: &[Conclusion], asked: Asked) -> Result<Vec<Verdict>> {
        one_each(conclusions, asked.len(), "conclusions")?;
        each("claim", asked.iter().zip(conclusions), |claim| {
            let area = match claim {
                (Question::Equal(u, v), Conclusion::Equal(fact)) => {
                    let says = self.says(*fact, self.free.evaluate(u)?, self.free.evaluate(v)?)?;
                    ensure(says, "F5", "the fact does not say that the two sides are equal")?;
                    cite(&self.facts, *fact, "fact")?.area.clone()
                }
                (Question::Member(w, h), Conclusion::Member(links)) => self.member(w, h, links)?,
                _ => return unsuited(),
            };
            Ok((Answer::Yes, area.printable()?.to_biguint()))
        })
    }
}
