//! About how many syllables a checker handles in a derivation. Lean's kernel takes time for each.

use super::{Fact, Facts, Triple};
use crate::algebra::{Meter, Word};
use crate::budget::Stop;
use dehn_format::{Derivation, Presentation, Step, Structure};

/// What a citation costs beyond its words.
const CITATION: usize = 5;

pub(crate) fn syllables_handled(
    structure: &Structure,
    derivation: &Derivation,
    meter: &mut Meter,
) -> Result<usize, Stop> {
    match structure {
        Structure::Group(group) => in_group(group, derivation, meter),
        _ => Ok(derivation.steps.iter().map(in_monoid).sum()),
    }
}

fn in_group(
    group: &Presentation,
    derivation: &Derivation,
    meter: &mut Meter,
) -> Result<usize, Stop> {
    let (facts, _) = Facts::replayed(group, derivation, meter)?;
    let size = |fact: Fact| facts.word(fact).syllables().len();
    let first = 1 + group.relations.len() + derivation.roots.len();
    let mut total = 0;
    for (fact, step) in (first..).map(Fact::at).zip(&derivation.steps) {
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
