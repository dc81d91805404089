//! Finite models, in which the axioms hold and no instance of a goal does.

use crate::argument::Asked;
use crate::assignments::assignments;
use crate::budget::spend;
use crate::error::{At, Result, each, ensure, in_range, one_each, unsuited};
use crate::list::List;
use crate::term::{Renumbered, Theory, renumber};
use crate::theorem::Answer;
use dehn_format::v2::{Equation, Model, Node};

const CONTRADICTED: &str = "an assignment contradicts it";

pub fn model(theory: Theory, model: &Model, asked: &[Asked]) -> Result<List<Answer>> {
    let size = model.size as usize;
    ensure(size > 0, "T3", "the model is empty")?;
    one_each(&model.tables, theory.symbols.len(), "tables")?;
    each("table", model.tables.iter().zip(theory.symbols), |(table, (_, arity))| {
        one_each(table, size.saturating_pow(*arity), "entries")?;
        for entry in table {
            spend(1)?;
            in_range(*entry, size, "element")?;
        }
        Ok(())
    })?;
    each("axiom", theory.axioms, |axiom| {
        compare_sides(theory, model, axiom, |equal| ensure(equal, "T4", CONTRADICTED))
    })?;
    List::from_each("claim", asked, |question| {
        let Asked::Follows(goals) = question else { return unsuited() };
        each("goal", *goals, |goal| {
            compare_sides(theory, model, goal, |equal| ensure(!equal, "T5", CONTRADICTED))
        })?;
        Ok(Answer::No)
    })
}

/// Tells `check`, for every assignment, whether the two sides are equal under it.
fn compare_sides(
    theory: Theory,
    model: &Model,
    (left, right): &Equation,
    check: impl Fn(bool) -> Result,
) -> Result {
    let Renumbered { sides, variables } = renumber(left, right, 0)?;
    let mut stack = List::filled(0, sides.len())?;
    let stack = &mut *stack;
    assignments(variables, model.size as usize, |values| {
        // Run backwards, the nodes leave the values of the two sides on the stack.
        let mut height = 0;
        for node in sides.iter().rev() {
            spend(1)?;
            height = apply(theory, model, *node, values, stack, height)?;
        }
        check(stack.at(0)? == stack.at(1)?)
    })
}

/// Replaces a node's arguments, of which the first is uppermost, by its value. Gives the stack's
/// new height.
#[inline(always)]
fn apply(
    theory: Theory,
    model: &Model,
    node: Node,
    values: &[usize],
    stack: &mut [usize],
    mut height: usize,
) -> Result<usize> {
    let value = match node {
        Node::Variable(variable) => *values.at(variable as usize)?,
        Node::Symbol(symbol) => {
            let mut entry = 0;
            for _ in 0..theory.arity(node)? {
                // By S7 the argument is there. If it were not, the next line would reject.
                height = height.wrapping_sub(1);
                entry = entry * model.size as usize + stack.at(height)?;
            }
            *model.tables.at(symbol as usize)?.at(entry)? as usize
        }
    };
    *stack.at_mut(height)? = value;
    Ok(height + 1)
}
