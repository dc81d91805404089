//! Finite models, in which the axioms hold and no instance of a goal does.

use crate::prelude::*;

/// Checks that, under every assignment, the sides are equal if `equal` is set, and differ if not.
fn always(theory: Theory, model: &Model, equation: &Equation, equal: bool) -> Result {
    let condition = if equal { "T4" } else { "T5" };
    let ((nodes, variables), size) = (renumbered(equation, 0)?, model.size as usize);
    let mut stack = Vec::new();
    assignments(variables, size, |values| {
        spend(nodes.len())?;
        // Run backwards, the nodes leave the values of the two sides on a stack, on which a symbol
        // finds its first argument uppermost.
        for node in nodes.iter().rev() {
            let value = match *node {
                Node::Variable(variable) => *values.at(variable as usize)?,
                Node::Symbol(symbol) => {
                    let arguments = (0..theory.arity(*node)?).map_while(|_| stack.pop());
                    let entry = arguments.fold(0, |entry, value| entry * size + value);
                    *model.tables.at(symbol as usize)?.at(entry)? as usize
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
