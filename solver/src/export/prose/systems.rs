//! Answers by a convergent rewriting system, or by an enumeration of cosets or of elements.

use super::ProseWriter;
use super::document::{PageRow, math};
use crate::algebra::{Symbol, Symbols, Word};
use crate::export::brief;
use crate::export::error::{ExportError, Result, optional};
use crate::export::subject::AskedQuestion;
use crate::model::reading::Reader;
use crate::plural::counted;
use crate::proof::{Fact, Facts};
use dehn_check::Answer;
use dehn_format::v2::{CayleyGraph, Enumeration, Expression, Question, StringOrder, System};
use num_traits::CheckedDiv;

/// Comparisons of a rule with a word, beyond which a normal form is not shown.
const MAX_COMPARISONS: usize = 50_000_000;

impl ProseWriter<'_> {
    pub(super) fn rewriting(&mut self, system: &System, asked: &[AskedQuestion]) -> Result {
        let kind = Symbols::of(self.is_group());
        let generators = &self.presentation.generators;
        let string = |symbols: &[u32]| show_string(symbols, kind, generators);
        let mut symbols: Vec<u32> = (0..system.ranks.len() as u32).collect();
        symbols.sort_by_key(|&symbol| system.ranks[symbol as usize]);
        self.page.say(format!(
            "Take this system of {}. Each makes a word smaller in the {} order in which the letters rise as {}.",
            counted(system.rules.len(), "rule"),
            if system.order == StringOrder::Shortlex { "shortlex" } else { "recursive path" },
            math(brief::join(symbols.iter().map(|&symbol| string(&[symbol])), ", ")),
        ));
        let rule = |(l, r): &(Vec<u32>, Vec<u32>)| format!("{} → {}", string(l), string(r));
        self.page.list(system.rules.iter().map(rule).map(PageRow::plain));
        // The empty word is no element of a semigroup, though a quotient's rule may give it.
        let words =
            if self.is_semigroup() { "nonempty irreducible words" } else { "irreducible words" };
        if self.is_semigroup() && system.rules.iter().any(|(_, right)| right.is_empty()) {
            self.page.say(format!("Here {} is the empty word.", math("1")));
        }
        let converse = match &system.facts {
            Some((facts, _)) => format!(
                " Conversely each rule follows from the relations, by {} in all, so the {words} are the elements.",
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
        // What comparing the end of a word with every rule takes.
        let ticks = 20 + system.rules.iter().map(|(left, _)| 4 + left.len() / 16).sum::<usize>();
        self.each(asked, |writer, asked| {
            let sentence = match (asked.question, writer.answer(asked)) {
                (Question::Equal(u, v), _) => {
                    let [left, right] = [u, v].map(|side| math(writer.written(side)));
                    let form = |side| optional(writer.normal_form(system, side, ticks));
                    let forms = form(u)?.zip(form(v)?);
                    let forms =
                        forms.map_or(String::new(), |(u, v)| format!(": they are {u} and {v}"));
                    format!("The normal forms of {left} and {right} differ{forms}.")
                }
                (_, Answer::Infinite) => "There are infinitely many irreducible words.".into(),
                (_, Answer::Order(n)) => {
                    format!("The number of {words} is {}.", brief::natural(n))
                }
                _ => return Ok(()),
            };
            writer.page.say(sentence);
            Ok(())
        })
    }

    fn normal_form(&self, system: &System, side: &Expression, ticks: usize) -> Result<String> {
        let kind = Symbols::of(self.is_group());
        let word = self.allowance.metered(|meter| Reader::plain().read_metered(side, meter))?;
        // Each letter is held as it is spelt, unread and read.
        let length = usize::try_from(word.length()).unwrap_or(usize::MAX);
        self.allowance.build(length.saturating_mul(3 * size_of::<u32>()))?;
        let mut unread: Vec<u32> =
            word.spell()?.iter().rev().map(|letter| kind.symbol(*letter).number()).collect();
        let mut read = Vec::new();
        for _ in 0..MAX_COMPARISONS / system.rules.len().max(10) {
            let Some(symbol) = unread.pop() else {
                return Ok(math(show_string(&read, kind, &self.presentation.generators)));
            };
            self.allowance.spend(ticks)?;
            read.push(symbol);
            if let Some((left, right)) = system.rules.iter().find(|(left, _)| read.ends_with(left))
            {
                self.allowance
                    .build(2 * size_of::<u32>() * right.len().saturating_sub(left.len()))?;
                read.truncate(read.len() - left.len());
                unread.extend(right.iter().rev());
            }
        }
        Err(ExportError::too_large())
    }

    pub(super) fn cosets(&mut self, enumeration: &Enumeration, asked: AskedQuestion) -> Result {
        let Answer::Order(order) = &self.answer(asked).clone() else {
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
        let derivation = &enumeration.derivation;
        let (facts, _) = self
            .allowance
            .metered(|meter| Facts::replayed(self.presentation, derivation, meter))?;
        let relator = facts.word(Fact::new(enumeration.power));
        let power = relator.core().1.length() / generator.core().1.length();
        let index =
            order.checked_div(&power).ok_or(ExportError::Inconsistent("a subgroup has order 0"))?;
        let [index, power] = [index, power].map(|n| brief::natural(&n));
        let h = self.word(&generator);
        self.page.say(format!(
            "A Todd–Coxeter enumeration of the cosets of the subgroup generated by {h} closes after \
             {moves}, with {index} rows. Each entry of its table is forced by the relations, so the \
             index is at most {index}. The table is full and satisfies the relations, so the group \
             acts transitively on its rows, and the index is exactly that."
        ));
        self.page.say(format!(
            "The relations imply {}, and {h} acts on the rows with order {power}. So the subgroup \
             has order {power}, and the group has {power} times {index} elements.",
            math(format!("{} = 1", brief::word(relator, &self.presentation.generators))),
        ));
        Ok(())
    }

    pub(super) fn cayley_graph(&mut self, graph: &CayleyGraph, asked: &[AskedQuestion]) -> Result {
        let lemmas = match graph.derivation.steps.len() {
            0 => String::new(),
            count => format!(", with the help of {}", counted(count, "lemma")),
        };
        let kind = self.kind();
        self.page.say(format!(
            "A Todd–Coxeter enumeration starts from a node for the empty word, and closes after {}. \
             Each edge, from a node to its product with a generator, is forced by the \
             relations{lemmas}. The graph is full, so each element has a node. From every node the \
             two sides of each relation lead to one node, so the {kind} acts, and no element has two.",
            counted(graph.moves.len(), "move"),
        ));
        let apart = if self.is_semigroup() { ", apart from the first," } else { "" };
        self.each(asked, |writer, asked| {
            let sentence = match (asked.question, writer.answer(asked)) {
                (Question::Equal(u, v), answer) => {
                    let [u, v] = [u, v].map(|side| math(writer.written(side)));
                    let ends =
                        if *answer == Answer::Yes { "the same node" } else { "different nodes" };
                    format!("From the first node, {u} and {v} lead to {ends}.")
                }
                (_, Answer::Order(n)) => {
                    format!("The number of nodes{apart} is {}.", brief::natural(n))
                }
                _ => return Ok(()),
            };
            writer.page.say(sentence);
            Ok(())
        })
    }
}

/// A string of symbols, which need not be freely reduced.
fn show_string(string: &[u32], kind: Symbols, names: &[String]) -> String {
    brief::syllables(kind.syllables(&Symbol::load(string)), names)
}
