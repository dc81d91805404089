//! Relations, and the chains of equalities that they are written in.

use dehn_format::v2::Expression;

/// Two sides, or a relator alone.
pub(crate) type Relation = (Expression, Option<Expression>);

/// The relations that a lone word, or a chain of several, stands for.
pub(super) fn relations(mut sides: Vec<Expression>) -> impl Iterator<Item = Relation> {
    let relator = if sides.len() == 1 { sides.pop() } else { None };
    let equations = links(sides).map(|(left, right)| (left, Some(right)));
    relator.map(|relator| (relator, None)).into_iter().chain(equations)
}

/// The neighbouring pairs of a chain. Only its inner sides are copied.
pub(crate) fn links<T: Clone>(sides: Vec<T>) -> impl Iterator<Item = (T, T)> {
    let mut sides = sides.into_iter();
    let mut left = sides.next();
    std::iter::from_fn(move || {
        let right = sides.next()?;
        let next = (sides.len() > 0).then(|| right.clone());
        Some((std::mem::replace(&mut left, next)?, right))
    })
}
