//! Finite models, in which the axioms hold and no instance of a goal does.

use crate::budget::{List, each_assignment, spend};
use crate::error::{At, Result, each, ensure, in_range, one_each, present, unsuited};
use crate::term::{Theory, variables};
use crate::{Answer, Questions};
use dehn_format::{Equation, Model, Node, Question};

/// Calls `judge`, for every assignment, with whether the two sides are equal.
fn compare(
    theory: Theory,
    model: &Model,
    (left, right): &Equation,
    judge: impl Fn(bool) -> Result,
) -> Result {
    let (slots, size) = (variables(&[left, right])?, model.size as usize);
    // Each node with its variable's slot or its symbol's arity. Run backwards, they leave the
    // values of the two sides on a stack, on which a symbol finds its first argument uppermost.
    let program = List::collect(left.iter().chain(right).rev().map(|node| match node {
        Node::Variable(variable) => Ok((None, *present(slots.get(variable))?)),
        Node::Symbol(symbol) => Ok((Some(model.tables.at(*symbol as usize)?), theory.arity(*node))),
    }))?;
    let mut stack = Vec::new();
    each_assignment(slots.len(), size, |values| {
        spend(program.len())?;
        for (table, number) in program.iter() {
            let Some(table) = table else {
                stack.push(*values.at(*number)?);
                continue;
            };
            let mut entry = 0;
            for _ in 0..*number {
                entry = entry * size + present(stack.pop())?;
            }
            stack.push(*table.at(entry)? as usize);
        }
        judge(present(stack.pop())? == present(stack.pop())?)
    })
}

pub fn model(theory: Theory, model: &Model, questions: &Questions) -> Result<Vec<Answer>> {
    let size = model.size as usize;
    ensure(size > 0, "T3", "the model is empty")?;
    one_each(&model.tables, theory.symbols.len(), "tables")?;
    each("table", model.tables.iter().zip(theory.symbols), |(table, (_, arity))| {
        one_each(table, size.saturating_pow(*arity), "entries")?;
        table.iter().try_for_each(|entry| in_range(*entry, size, "element").map(drop))
    })?;
    each("axiom", theory.axioms, |axiom| {
        compare(theory, model, axiom, |equal| ensure(equal, "T4", "it fails in the model"))
    })?;
    questions.each(|question| {
        let Question::Follows(goals) = question else { return unsuited() };
        each("goal", goals, |goal| {
            compare(theory, model, goal, |equal| ensure(!equal, "T5", "an instance of it holds"))
        })?;
        Ok(Answer::No)
    })
}
