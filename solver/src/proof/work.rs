//! About how many syllables a checker handles in a derivation. Lean's kernel takes time for each.

use super::{Fact, Facts, Triple};
use crate::algebra::{Meter, Word};
use crate::budget::Stop;
use crate::model::expressions;
use dehn_format::v2::{Derivation, Question, Step, Structure};

/// What a citation costs beyond its words.
const CITATION: usize = 5;

/// In reading these questions, and in the derivation that answers them.
pub(crate) fn syllables_handled<'a>(
    structure: &Structure,
    questions: impl Iterator<Item = &'a Question>,
    derivation: &Derivation,
    meter: &mut Meter,
) -> Result<usize, Stop> {
    let Structure::Group(group) = structure else {
        return Ok(derivation.steps.iter().map(in_monoid).sum());
    };
    let (facts, reader) = Facts::replayed(group, derivation, meter)?;
    let mut total = 0;
    for expression in questions.flat_map(expressions) {
        total += reader.read_metered(expression, meter)?.syllables().len();
    }
    let size = |fact: Fact| facts.word(fact).syllables().len();
    for (fact, step) in facts.derived().zip(&derivation.steps) {
        total += size(fact);
        match step {
            Step::Triples(triples) => {
                for Triple { word, count, fact, inverse } in triples.iter().map(Triple::load) {
                    let base = &word * &facts.word(fact).inverse_if(inverse);
                    total += CITATION + base.power_size(&count)? + word.power_size(&count)?;
                }
            }
            // The cursor's moves come to about as much again.
            Step::Path(_, path) => {
                total += path.iter().map(|r| CITATION + 2 * size(Fact::new(r.fact))).sum::<usize>();
            }
            Step::Definition(_) => {}
        }
    }
    Ok(total)
}

/// Each rewrite spells out the whole word, on both its sides.
fn in_monoid(step: &Step) -> usize {
    let Step::Path(start, path) = step else { return 0 };
    path.len() * (CITATION + 2 * Word::load(start).syllables().len())
}
