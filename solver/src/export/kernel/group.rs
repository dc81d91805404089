//! The script of a derivation in a group. The fact w is the pair (w, 1), and each step is a product.
//!
//! For a membership, each member is a further letter of the claim, with a relation that defines it.

use super::Derived;
use super::script::{MAX_CITATIONS, Pair, Rule, Script, admit};
use crate::algebra::{Generator, Word};
use crate::export::allowance::Allowance;
use crate::export::error::{ExportError, Result};
use crate::model::expressions;
use crate::proof::{Builder, Fact, Facts, Triple, cited_relations, concluded};
use dehn_format::v2::{Conclusion, Step};
use rustc_hash::FxHashMap;

/// The most rewrites in one path.
const MAX_PATH: usize = 200_000;

struct Translation<'a> {
    facts: Facts,
    script: Script,
    generators: u32,
    /// The script's number for each fact that it has.
    numbers: FxHashMap<Fact, usize>,
    allowance: &'a Allowance,
}

pub(super) fn script(derived: &Derived, allowance: &Allowance) -> Result<Script> {
    let group = derived.presentation;
    let generators = group.generators.len() as u32;
    let relations = group.relations.len();
    let mut conclusion = derived.conclusion.clone();
    let derivation = Builder::resume(generators, relations, derived.derivation.clone())
        .trimmed_for(concluded(&mut conclusion));
    let (facts, reader) = allowance.metered(|meter| Facts::replayed(group, &derivation, meter))?;
    let read = |expression| allowance.metered(|meter| reader.read_metered(expression, meter));
    let asked: Vec<Word> = expressions(derived.question).map(read).collect::<Result<_>>()?;
    let sides = allowance.metered(|meter| reader.relations_metered(group, meter))?;

    let used = Vec::from_iter(cited_relations(&derivation, &conclusion, relations));
    let members = match &conclusion {
        Conclusion::Equal(_) => 0,
        Conclusion::Member(links) => asked.len() - 1 + links.len(),
    };
    let script = Script::new(generators + members as u32, used);
    let mut translation =
        Translation { facts, script, generators, numbers: FxHashMap::default(), allowance };
    translation.script.roots = derivation.roots.len();

    let steps = translation.facts.derived().zip(&derivation.steps);
    let mut steps = steps.filter(|(_, step)| !matches!(step, Step::Definition(_)));
    let definitions = translation.assume(&sides)?;
    let first_member = translation.script.count();
    if let Conclusion::Member(links) = &conclusion {
        translation.assume_members(&asked[1..], links)?;
    }
    translation.restate(&definitions)?;
    steps.try_for_each(|(fact, step)| translation.step(fact, step))?;
    match (&conclusion, &asked[..]) {
        (Conclusion::Equal(fact), [left, right]) => {
            let rule = Rule::product([translation.cite(Fact::new(*fact)), translation.word(right)]);
            translation.prove((left, right), rule)?;
        }
        (Conclusion::Member(links), [_, subgroup @ ..]) => {
            translation.membership(subgroup, links, first_member)?
        }
        _ => return Err(ExportError::unsuited()),
    }
    Ok(translation.script)
}

impl Translation<'_> {
    /// The word, with its defined letters moved up past the members.
    fn lettered(&self, word: &Word) -> Word {
        word.rename(|letter| match letter.beyond(self.generators) {
            Some(defined) => Generator::at(self.script.letters as usize + defined),
            None => letter,
        })
    }

    fn word(&self, word: &Word) -> Rule {
        Rule::Word(self.lettered(word))
    }

    fn cite(&self, fact: Fact) -> Rule {
        // Only the empty fact has no number.
        self.numbers.get(&fact).map_or(Rule::Word(Word::one()), |number| Rule::Fact(*number))
    }

    fn prove(&mut self, (left, right): (&Word, &Word), rule: Rule) -> Result<usize> {
        self.script.prove((self.lettered(left), self.lettered(right)), rule, self.allowance)
    }

    /// States a fact of the derivation, which the rule shows to be 1.
    fn establish(&mut self, fact: Fact, rule: Rule) -> Result {
        let word = self.facts.word(fact).clone();
        let number = self.prove((&word, &Word::one()), rule)?;
        self.numbers.insert(fact, number);
        Ok(())
    }

    /// Takes the definitions and the relations as given. Gives the facts of the definitions.
    fn assume(&mut self, sides: &[Pair]) -> Result<Vec<Fact>> {
        let mut definitions = Vec::new();
        for letter in Generator::after(self.generators) {
            let Some((body, fact)) = self.facts.definition(letter) else { break };
            let pair = (self.lettered(&Word::generator(letter)), self.lettered(body));
            self.script.bodies.push(pair.1.clone());
            self.script.assume(pair, self.allowance)?;
            definitions.push(fact);
        }
        for relation in self.script.relations.clone() {
            let (left, right) = &sides[relation];
            self.script.assume((self.lettered(left), self.lettered(right)), self.allowance)?;
        }
        Ok(definitions)
    }

    /// Brings each of those to the form w = 1.
    fn restate(&mut self, definitions: &[Fact]) -> Result {
        for (number, fact) in definitions.iter().enumerate() {
            let letter = Rule::Word(self.script.given[number].0.inverse());
            self.establish(*fact, Rule::product([letter, Rule::Fact(number).reversed_if(true)]))?;
        }
        for (number, relation) in (definitions.len()..).zip(self.script.relations.clone()) {
            let right = &self.script.given[number].1;
            if right.is_one() {
                self.numbers.insert(Fact::relator(relation), number);
            } else {
                let rule = Rule::product([Rule::Fact(number), Rule::Word(right.inverse())]);
                self.establish(Fact::relator(relation), rule)?;
            }
        }
        Ok(())
    }

    fn step(&mut self, fact: Fact, step: &Step) -> Result {
        let allowance = self.allowance;
        let mut triples = match step {
            Step::Triples(triples) => triples.iter().map(Triple::load).collect(),
            _ => allowance.scope(|| {
                let factors = allowance.metered(|meter| self.facts.factors(fact, MAX_PATH, meter));
                factors.map(|factors| Triple::product(&factors))
            })?,
        };
        while triples.len() > MAX_CITATIONS {
            triples = self.in_blocks(&triples)?;
        }
        let (rule, _) = self.eval(&triples)?;
        self.establish(fact, rule)
    }

    /// Fewer triples with the same Eval, each of which cites a new fact for a block of these.
    fn in_blocks(&mut self, triples: &[Triple]) -> Result<Vec<Triple>> {
        let mut fewer = Vec::new();
        let mut before = Word::one();
        for block in triples.chunks(MAX_CITATIONS) {
            let step = Step::Triples(block.iter().map(Triple::store).collect());
            let fact = self.allowance.metered(|meter| self.facts.replay(&step, meter))?;
            let (rule, words) = self.eval(block)?;
            self.establish(fact, rule)?;
            fewer.push(Triple::once(std::mem::replace(&mut before, words), fact, false));
        }
        Ok(fewer)
    }

    /// The proof that Hughes's Eval of the triples is 1, and the product of their words' powers.
    fn eval(&self, triples: &[Triple]) -> Result<(Rule, Word)> {
        let mut factors = Vec::new();
        let mut words = Word::one();
        for Triple { word, count, fact, inverse } in triples {
            let base = word * &self.facts.word(*fact).inverse_if(*inverse);
            admit(&self.allowance.power(&base, count)?, self.allowance)?;
            words.append(&self.allowance.power(word, count)?);
            admit(&words, self.allowance)?;
            match Rule::product([self.word(word), self.cite(*fact).inverse_if(*inverse)])
                .power(count)
            {
                Rule::Product(both) => factors.extend(both),
                factor => factors.push(factor),
            }
        }
        factors.push(self.word(&words.inverse()));
        Ok((Rule::product(factors), words))
    }

    fn member(&self, number: usize) -> Word {
        Word::generator(Generator::at(self.generators as usize + number))
    }

    /// Takes as given that each member is its generator of the subgroup, or its product of members.
    fn assume_members(
        &mut self,
        subgroup: &[Word],
        links: &[(u32, dehn_format::v2::Word)],
    ) -> Result {
        let product = |(_, word): &(u32, _)| {
            Word::load(word).rename(|member| Generator::new(self.generators + member.number()))
        };
        let values =
            subgroup.iter().map(|word| self.lettered(word)).chain(links.iter().map(product));
        for (number, value) in values.collect::<Vec<_>>().into_iter().enumerate() {
            self.script.assume((self.member(number), value), self.allowance)?;
        }
        Ok(())
    }

    /// Proves that each member is its word, and at last that the element is the last member.
    fn membership(
        &mut self,
        subgroup: &[Word],
        links: &[(u32, dehn_format::v2::Word)],
        first: usize,
    ) -> Result {
        let mut words: Vec<Word> = subgroup.iter().map(|word| self.lettered(word)).collect();
        let mut proofs: Vec<usize> = (first..first + words.len()).collect();
        for (fact, spelt) in links {
            let (fact, spelt, number) = (Fact::new(*fact), Word::load(spelt), words.len());
            let powers = spelt.syllables().iter().map(|(j, n)| Rule::Fact(proofs[*j]).power(n));
            let unfolded = Rule::Chain(vec![Rule::Fact(first + number), Rule::product(powers)]);
            let rule = Rule::product([self.cite(fact).reversed_if(true), unfolded]);
            let product = self.allowance.substitute(&spelt, &words)?;
            words.push(&self.lettered(self.facts.word(fact)) * &product);
            let pair = (self.member(number), words[number].clone());
            proofs.push(self.script.prove(pair, rule, self.allowance)?);
        }
        let (word, proof) = words.pop().zip(proofs.pop()).ok_or_else(ExportError::unsuited)?;
        let pair = (word, self.member(words.len()));
        self.script.prove(pair, Rule::Fact(proof).reversed_if(true), self.allowance).map(drop)
    }
}
