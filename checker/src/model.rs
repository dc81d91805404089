//! Finite models, in which the axioms hold and no instance of a goal does.

use crate::prelude::*;

/// Checks that, under every assignment, the sides are equal if `equal` is set, and differ if not.
fn always(theory: Theory, model: &Model, (left, right): &Equation, equal: bool) -> Result {
    let condition = if equal { "T4" } else { "T5" };
    let (slots, size) = (variables(&[left, right])?, model.size as usize);
    // Each node with its variable's slot or its symbol's arity. Run backwards, they leave the
    // values of the two sides on a stack, on which a symbol finds its first argument uppermost.
    let program = List::collect(left.iter().chain(right).rev().map(|node| match node {
        Node::Variable(variable) => Ok((None, *present(slots.get(variable))?)),
        Node::Symbol(symbol) => Ok((Some(model.tables.at(*symbol as usize)?), theory.arity(*node))),
    }))?;
    let mut stack = Vec::new();
    assignments(slots.len(), size, |values| {
        spend(program.len())?;
        for (table, number) in program.iter() {
            let value = match table {
                None => *values.at(*number)?,
                Some(table) => {
                    let arguments = stack.drain(present(stack.len().checked_sub(*number))?..).rev();
                    *table.at(arguments.fold(0, |entry, value| entry * size + value))? as usize
                }
            };
            stack.push(value);
        }
        ensure((stack.pop() == stack.pop()) == equal, condition, "an assignment contradicts it")
    })
}

pub fn model(theory: Theory, model: &Model, asked: Asked) -> Answers {
    let size = model.size as usize;
    ensure(size > 0, "T3", "the model is empty")?;
    one_each(&model.tables, theory.symbols.len(), "tables")?;
    each("table", model.tables.iter().zip(theory.symbols), |(table, (_, arity))| {
        one_each(table, size.saturating_pow(*arity), "entries")?;
        table.iter().try_for_each(|entry| in_range(*entry, size, "element").map(drop))
    })?;
    each("axiom", theory.axioms, |axiom| always(theory, model, axiom, true))?;
    each("claim", asked, |question| {
        let Question::Follows(goals) = question else { return unsuited() };
        each("goal", goals, |goal| always(theory, model, goal, false))?;
        Ok(Answer::No)
    })
}
