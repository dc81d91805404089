//! Answers by a convergent rewriting system, or by a coset enumeration.

use super::Writer;
use super::document::{Row, math};
use crate::algebra::{Symbol, Symbols};
use crate::algebra::{Word, show};
use crate::budget::Stop;
use crate::export::{Asked, join};
use crate::model::reading::Reader;
use crate::plural::counted;
use crate::proof::{Fact, Facts};
use dehn_check::Answer;
use dehn_format::{Enumeration, Expression, Question, StringOrder, System};

/// Comparisons of a rule with a word, beyond which a normal form is not shown.
const MOST_COMPARISONS: usize = 50_000_000;

impl Writer<'_> {
    pub(super) fn rewriting(&mut self, system: &System, asked: &[Asked]) -> Result<(), Stop> {
        let mut symbols: Vec<u32> = (0..system.ranks.len() as u32).collect();
        symbols.sort_by_key(|&symbol| system.ranks[symbol as usize]);
        self.page.say(format!(
            "Take this system of {}. Each makes a word smaller in the {} order in which the letters rise as {}.",
            counted(system.rules.len(), "rule"),
            if system.order == StringOrder::Shortlex { "shortlex" } else { "recursive path" },
            math(join(symbols.iter().map(|&symbol| self.string(&[symbol])), ", ")),
        ));
        let rule =
            |(l, r): &(Vec<u32>, Vec<u32>)| format!("{} → {}", self.string(l), self.string(r));
        let rules: Vec<Row> = system.rules.iter().map(rule).map(Row::plain).collect();
        self.page.list(rules.into_iter());
        let converse = match &system.facts {
            Some((facts, _)) => format!(
                " Conversely each rule follows from the relations, by {} in all, so the irreducible words are the elements.",
                counted(facts.steps.len(), "lemma")
            ),
            None => String::new(),
        };
        self.page.say(format!(
            "Wherever two left sides overlap, both ways of rewriting lead to one word. So by Newman's \
             lemma each word has one normal form. The sides of each relation have the same normal \
             form, and so do any two words that are equal in the {}.{converse}",
            self.kind()
        ));
        for asked in asked {
            match (asked.question, &self.subject.theorems[asked.number].answer) {
                (Question::Equal(u, v), _) => {
                    let written = self.subject.question(asked.number);
                    let (left, right) = written.split_once(" = ").unwrap_or_default();
                    let (left, right) = (math(left), math(right));
                    let forms = self.normal_form(system, u).zip(self.normal_form(system, v));
                    let forms =
                        forms.map_or(String::new(), |(u, v)| format!(": they are {u} and {v}"));
                    self.page.say(format!("The normal forms of {left} and {right} differ{forms}."));
                }
                (_, Answer::Infinite) => {
                    self.page.say("There are infinitely many irreducible words.")
                }
                (_, Answer::Order(n)) => {
                    self.page.say(format!("The number of irreducible words is {n}."))
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// A string of symbols, which need not be freely reduced.
    fn string(&self, symbols: &[u32]) -> String {
        let kind = Symbols::of(self.subject.is_group());
        let runs = symbols
            .chunk_by(|x, y| x == y)
            .map(|run| show(&kind.word(&Symbol::load(run)), &self.presentation.generators));
        if symbols.is_empty() { "1".to_string() } else { join(runs, "*") }
    }

    fn normal_form(&self, system: &System, side: &Expression) -> Option<String> {
        let kind = Symbols::of(self.subject.is_group());
        let letters = Reader::plain().read(side).and_then(|word| word.spell()).ok()?;
        let mut unread: Vec<u32> =
            letters.iter().rev().map(|letter| kind.symbol(*letter).number()).collect();
        let mut read = Vec::new();
        for _ in 0..MOST_COMPARISONS / system.rules.len().max(10) {
            let Some(symbol) = unread.pop() else { return Some(math(self.string(&read))) };
            read.push(symbol);
            if let Some((left, right)) = system.rules.iter().find(|(left, _)| read.ends_with(left))
            {
                read.truncate(read.len() - left.len());
                unread.extend(right.iter().rev());
            }
        }
        None
    }

    pub(super) fn cosets(&mut self, enumeration: &Enumeration, asked: Asked) -> Result<(), Stop> {
        let Answer::Order(order) = &self.subject.theorems[asked.number].answer else {
            return Ok(());
        };
        let generator = Word::load(&enumeration.subgroup);
        let moves = counted(enumeration.moves.len(), "move");
        if generator.is_one() {
            self.page.say(format!(
                "A Todd–Coxeter enumeration over the trivial subgroup closes after {moves}, with \
                 {order} rows. Each entry of its table is forced by the relations, so there are at \
                 most that many elements. The table is full and satisfies the relations, so the \
                 group acts transitively on its rows, and there are at least that many."
            ));
            return Ok(());
        }
        let (facts, _) = Facts::replayed(self.presentation, &enumeration.derivation)?;
        let power = facts.word(Fact::new(enumeration.power)).core().1.length()
            / generator.core().1.length();
        let (index, h) = (order / &power, self.word(&generator));
        self.page.say(format!(
            "A Todd–Coxeter enumeration of the cosets of the subgroup generated by {h} closes after \
             {moves}, with {index} rows. Each entry of its table is forced by the relations, so the \
             index is at most {index}. The table is full and satisfies the relations, so the group \
             acts transitively on its rows, and the index is exactly that."
        ));
        self.page.say(format!(
            "The relations imply {}, and {h} acts on the rows with order {power}. So the subgroup \
             has order {power}, and the group has {power} times {index} elements.",
            math(format!(
                "{} = 1",
                show(facts.word(Fact::new(enumeration.power)), &self.presentation.generators)
            )),
        ));
        Ok(())
    }
}
