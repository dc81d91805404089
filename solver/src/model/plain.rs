//! Between expressions and words, with no root: a map of a network has none.

use super::Model;
use super::reading::Reader;
use crate::algebra::{Meter, Word, expressions};
use crate::budget::{Budget, Stop};
use crate::problem::Problem;
use dehn_format::v2::{Expression, Presentation, Structure};

/// The reduced word, with every power written out.
pub(crate) fn word(expression: &Expression, budget: &mut Budget) -> Result<Word, Stop> {
    Reader::plain().read_within(expression, Word::generator, budget)
}

pub(crate) fn words(expressions: &[Expression], budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    expressions.iter().map(|expression| word(expression, budget)).collect()
}

pub(crate) fn relators(group: &Presentation, budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    let relator = |relation| word(&expressions::relator(relation), budget);
    group.relations.iter().map(relator).collect()
}

/// The group with these relators, on generators that are named by a letter and their numbers.
pub(crate) fn presentation(letter: char, generators: usize, relators: &[Word]) -> Presentation {
    Presentation {
        generators: (1..=generators).map(|number| format!("{letter}{number}")).collect(),
        relations: relators.iter().map(|relator| (relator.expression(), None)).collect(),
    }
}

/// The group as words, with no question.
pub(crate) fn model(group: &Presentation, budget: &mut Budget) -> Result<Model<'static>, Stop> {
    Model::of(Problem::new(Structure::Group(group.clone()), Vec::new()), budget)
}

/// The image of each word, where each generator has one.
pub(crate) fn substitute(
    words: &[Word],
    images: &[Word],
    budget: &mut Budget,
) -> Result<Vec<Word>, Stop> {
    let meter = &mut Meter::new(budget);
    words.iter().map(|word| meter.substitute(word, |x| images.get(x.index()))).collect()
}
