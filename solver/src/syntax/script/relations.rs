//! Values taken as the relations of a quotient, each language in its own way.

use super::dialect::Program;
use super::interpreter::Interpreter;
use super::tree::{Span, Understood, unclear};
use super::values::small;
use crate::syntax::kind::{BARE_RELATOR, Kind};
use crate::syntax::relation::{Relation, relations};
use crate::syntax::scope::{Element, GroupId, ListId, Value};
use crate::syntax::words::power;
use dehn_format::v2::{Expression, Op};
use num_traits::One;

impl Interpreter<'_> {
    /// A relation, or a list of them.
    pub(super) fn relations(
        &mut self,
        span: &Span,
        group: GroupId,
        value: Value,
    ) -> Understood<Vec<Relation>> {
        let is_list = matches!(value, Value::List(_));
        let entries = if is_list { self.entries(span, &value)? } else { vec![value] };
        let is_pair = |entry: &Value| match entry {
            Value::List(list) => self.scope.list(*list).is_some_and(|sides| sides.len() == 2),
            _ => false,
        };
        // GAP takes a list of relators or a list of pairs, and never a mixture.
        let are_pairs = !self.scope.group(group).kind.has_inverses()
            || (self.program == Program::Gap && entries.iter().all(is_pair));
        let mut all = Vec::new();
        for entry in entries {
            all.extend(relations(self.sides(span, group, entry, are_pairs)?));
        }
        Ok(all)
    }

    /// The sides of an equation, or a relator alone.
    fn sides(
        &mut self,
        span: &Span,
        group: GroupId,
        entry: Value,
        are_pairs: bool,
    ) -> Understood<Vec<Expression>> {
        let program = self.program.name();
        let sides = match entry {
            Value::Equation(sides) => {
                if self.program != Program::Magma {
                    let readings = format!("a relation, though to {program} it is true or false");
                    self.scanner
                        .warn(span.start, format_args!("an equation here is read as {readings}"));
                }
                self.entries(span, &Value::List(sides))?
            }
            Value::List(list) if !self.is_numbers(list) => {
                let entries = self.entries(span, &entry)?;
                self.bracketed(span, entries, are_pairs)?
            }
            relator => vec![relator],
        };
        if sides.len() == 1 && self.scope.group(group).kind == Kind::Semigroup {
            return unclear(span, BARE_RELATOR);
        }
        sides.into_iter().map(|side| self.word_in(span, group, side)).collect()
    }

    /// Words in square brackets, where a relator belongs: an equation, or a commutator.
    fn bracketed(
        &mut self,
        span: &Span,
        entries: Vec<Value>,
        are_pairs: bool,
    ) -> Understood<Vec<Value>> {
        let word = |index| match entries.get(index) {
            Some(Value::Element(element)) => &element.word[..],
            _ => &[],
        };
        let left = word(0);
        let right = word(1);
        let is_group =
            self.latest_group().is_some_and(|group| self.scope.group(group).kind.has_inverses());
        if entries.len() == 2 && (are_pairs || right == [Op::Product(0)]) {
            if is_group && matches!((left, right), ([Op::Letter(_)], [Op::Letter(_)])) {
                let readings = "GAP's equation `u = v`, and not as the commutator `Comm(u, v)`";
                self.scanner.warn(span.start, format_args!("`[u, v]` here is read as {readings}"));
            }
            return Ok(entries);
        }
        let program = self.program.name();
        let readings =
            format!("a commutator, and not as an equation or a list; {program} would refuse it");
        self.scanner.warn(span.start, format_args!("`[u, v]` here is read as {readings}"));
        Ok(vec![self.commutator(span, entries)?])
    }

    fn is_numbers(&self, list: ListId) -> bool {
        let entries = self.scope.list(list).unwrap_or_default();
        entries.iter().all(|entry| matches!(entry, Value::Number(_)))
    }

    /// A word of the group, or what a language lets stand for one.
    pub(super) fn word_in(
        &mut self,
        span: &Span,
        group: GroupId,
        value: Value,
    ) -> Understood<Expression> {
        let word = match value {
            Value::Element(element) => {
                self.common_group(span, group, element.group).map(|_| element.word)
            }
            Value::Number(one) if one.is_one() => Ok(vec![Op::Product(0)]),
            Value::List(_)
                if matches!(self.program, Program::Sage | Program::Magma | Program::Oscar) =>
            {
                let letters = self.entries(span, &value)?;
                self.tietze_word(span, group, &letters)
            }
            _ => unclear(span, "expected a word here"),
        }?;
        let misfit = self.scope.group(group).kind.misfit(&word);
        misfit.map_or(Ok(word), |cause| unclear(span, cause))
    }

    /// A word as the numbers of its letters. These count from 1, even in Sage.
    fn tietze_word(
        &mut self,
        span: &Span,
        group: GroupId,
        letters: &[Value],
    ) -> Understood<Expression> {
        let mut word = Vec::new();
        for letter in letters {
            let letter = small(span, letter)?;
            if !(1..=self.scope.names(group).len() as u64).contains(&letter.unsigned_abs()) {
                return unclear(
                    span,
                    format_args!("there is no generator {letter}: these count from 1"),
                );
            }
            word.push(Op::Letter(letter.unsigned_abs() as u32 - 1));
            if letter < 0 {
                self.need_inverses(span, group)?;
                word.push(power(-1));
            }
        }
        word.extend((letters.len() != 1).then_some(Op::Product(letters.len() as u32)));
        Ok(word)
    }

    /// The relators of a group, as words of its free group.
    pub(super) fn relators(&mut self, span: &Span, group: GroupId) -> Understood<Value> {
        self.need_inverses(span, group)?;
        self.spend(span, self.scope.ancestry(group).count())?;
        let free = self.scope.group(group).free;
        let relations = self.scope.relations(group);
        self.relator_list(span, free, relations)
    }

    /// Relations as a list of words, as GAP gives them.
    pub(super) fn relator_list(
        &mut self,
        span: &Span,
        group: GroupId,
        relations: Vec<Relation>,
    ) -> Understood<Value> {
        let relator = |(left, right): Relation| {
            let word = match right.filter(|right| *right != [Op::Product(0)]) {
                Some(right) => [left, right, vec![power(-1), Op::Product(2)]].concat(),
                None => left,
            };
            self.copy(span, Value::Element(Element { group, word }))
        };
        let relators = relations.into_iter().map(relator).collect::<Understood<_>>()?;
        Ok(Value::List(self.new_list(relators)))
    }
}
