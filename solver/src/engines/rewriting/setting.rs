//! A presentation as this engine reads it.

use crate::algebra::{Symbol, Symbols, Word};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::problem::Problem;
use crate::proof::Builder;
use dehn_format::{Expression, Op, Question};
use num_traits::ToPrimitive;

const TICKS_PER_OPERATION: u64 = 150;
const TICKS_PER_LETTER: u64 = 5;

pub(super) struct Setting {
    pub(super) is_group: bool,
    pub(super) generators: u32,
    /// In a group, each is a relator and the empty word.
    pub(super) relations: Vec<(Word, Word)>,
    /// For each generator, whether a question mentions it.
    pub(super) is_asked: Vec<bool>,
    /// With no step yet.
    pub(super) builder: Builder,
    reader: Reader,
    root_lengths: Vec<u64>,
}

impl Setting {
    /// In a group, the long powers of the relations and of these questions get roots.
    pub(super) fn new(
        problem: &Problem,
        questions: &[&Question],
        budget: &mut Budget,
    ) -> Result<Setting, Stop> {
        let presentation =
            problem.presentation().ok_or_else(|| Stop::gave_up("this is no group or monoid"))?;
        let asked = || questions.iter().flat_map(|question| expressions(question));
        let relations = presentation.relations.iter();
        let sizes = relations.map(|(left, right)| left.len() + right.as_ref().map_or(0, Vec::len));
        let size: usize = sizes.chain(asked().map(Vec::len)).sum();
        budget.spend(TICKS_PER_OPERATION * size as u64)?;
        let is_group = problem.group().is_some();
        let reader = match is_group {
            true => Reader::with_roots(presentation, questions.iter().copied())?,
            false => Reader::plain(),
        };
        let mut relations = reader.relations(presentation)?;
        if is_group {
            relations
                .iter_mut()
                .for_each(|(left, right)| left.append_inverse(&std::mem::take(right)));
        }
        let generators = presentation.generators.len() as u32;
        let mut is_asked = vec![false; generators as usize];
        for op in asked().flatten() {
            if let Op::Letter(generator) = op {
                is_asked[*generator as usize] = true;
            }
        }
        let builder = Builder::new(generators, relations.len(), reader.roots());
        let mut setting = Setting {
            is_group,
            generators,
            relations,
            is_asked,
            builder,
            reader,
            root_lengths: vec![],
        };
        for root in 0..setting.roots().len() {
            setting.root_lengths.push(setting.length(&setting.roots()[root]));
        }
        Ok(setting)
    }

    pub(super) fn symbols(&self) -> u32 {
        self.generators * if self.is_group { 2 } else { 1 }
    }

    /// How many symbols have inverses. They come first.
    pub(super) fn invertible(&self) -> u32 {
        if self.is_group { self.symbols() } else { 0 }
    }

    /// The symbol that stands for a subgroup, at the start of a coset.
    pub(super) fn marker(&self) -> Symbol {
        Symbol::new(self.symbols())
    }

    pub(super) fn roots(&self) -> &[Word] {
        self.reader.roots()
    }

    pub(super) fn read(&self, expression: &Expression, budget: &mut Budget) -> Result<Word, Stop> {
        let word = self.reader.read(expression)?;
        budget.spend(TICKS_PER_OPERATION * word.syllables().len() as u64)?;
        Ok(word)
    }

    /// The number of letters once the roots are written out, or `u64::MAX` if that is more.
    pub(super) fn length(&self, word: &Word) -> u64 {
        let lengths = word.syllables().iter().map(|(letter, exponent)| {
            let root = letter.beyond(self.generators);
            let base = root.map_or(1, |root| self.root_lengths[root]);
            exponent.magnitude().to_u64().unwrap_or(u64::MAX).saturating_mul(base)
        });
        lengths.fold(0, u64::saturating_add)
    }

    /// The symbols of a word without roots.
    pub(super) fn spell(&self, word: &Word, budget: &mut Budget) -> Result<Vec<Symbol>, Stop> {
        let symbols = Symbols::of(self.is_group).string(word.spell()?);
        budget.spend(TICKS_PER_LETTER * symbols.len() as u64)?;
        Ok(symbols)
    }

    pub(super) fn word(&self, symbols: &[Symbol]) -> Word {
        Symbols::of(self.is_group).word(symbols)
    }
}

fn expressions(question: &Question) -> Vec<&Expression> {
    match question {
        Question::Equal(left, right) => vec![left, right],
        Question::Member(word, subgroup) => [word].into_iter().chain(subgroup).collect(),
        _ => Vec::new(),
    }
}
