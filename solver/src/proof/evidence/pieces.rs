//! The pieces of a C′(1/6) presentation that come nearest to breaking the condition.

use crate::algebra::{Letter, Meter, letters, rotations};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use dehn_format::v2::Presentation;
use std::collections::BTreeSet;

/// For each letter of a relator: its copies, and a rotation of the relator and of its inverse.
const BYTES_PER_LETTER: usize = 96;
const TICKS_PER_LETTER: u64 = 40;
const TICKS_PER_COMPARISON: u64 = 5;

pub(crate) struct RelatorPiece {
    pub(crate) letters: Vec<Letter>,
    /// The length of the shortest rotation that starts with it.
    pub(crate) within: usize,
}

pub(crate) struct Pieces {
    pub(crate) longest: RelatorPiece,
    /// The one that is the greatest part of a rotation, if that is a greater part than the longest.
    pub(crate) tightest: Option<RelatorPiece>,
}

/// The letters of a piece, and the length of the shortest rotation that starts with it.
type Candidate<'a> = (&'a [Letter], usize);

impl Pieces {
    /// `None` if no two rotations start with the same letter.
    pub(crate) fn of(group: &Presentation, budget: &mut Budget) -> Result<Option<Pieces>, Stop> {
        let cycles = cycles(group, budget)?;
        let mut all: Vec<&[Letter]> = Vec::new();
        for (twice, period) in &cycles {
            all.extend(twice.windows(twice.len() / 2).take(*period));
        }
        let mut longest: Candidate = (&[], 1);
        let mut tightest = longest;
        let is_tighter = |x: Candidate, y: Candidate| {
            x.0.len() as u64 * y.1 as u64 > y.0.len() as u64 * x.1 as u64
        };
        // Each run has the rotations that agree in that many letters.
        let mut runs = vec![(&mut all[..], 0)];
        while let Some((run, agreed)) = runs.pop() {
            let Some(shortest) = run.iter().copied().min_by_key(|word| word.len()) else { break };
            let piece = (&shortest[..agreed.min(shortest.len())], shortest.len());
            if piece.0.len() >= longest.0.len() + usize::from(!is_tighter(piece, longest)) {
                longest = piece;
            }
            if is_tighter(piece, tightest) {
                tightest = piece;
            }
            let comparisons = run.len() as u64 * u64::from(1 + run.len().ilog2());
            budget.spend(TICKS_PER_LETTER + TICKS_PER_COMPARISON * comparisons)?;
            run.sort_by_key(|word| word.get(agreed).copied());
            let parts = run.chunk_by_mut(|u, v| u.get(agreed) == v.get(agreed));
            runs.extend(parts.filter(|part| part.len() > 1).map(|part| (part, agreed + 1)));
        }
        let piece =
            |(letters, within): Candidate| RelatorPiece { letters: letters.to_vec(), within };
        let tightest = is_tighter(tightest, longest).then(|| piece(tightest));
        Ok((!longest.0.is_empty()).then(|| Pieces { longest: piece(longest), tightest }))
    }
}

/// The cores of the relators and their inverses, each once up to rotation. Each is written twice,
/// and comes with the number of its distinct rotations.
fn cycles(group: &Presentation, budget: &mut Budget) -> Result<Vec<(Vec<Letter>, usize)>, Stop> {
    let relators = Reader::plain().relators_metered(group, &mut Meter::new(budget))?;
    let mut distinct = BTreeSet::new();
    let mut total = 0;
    for relator in relators.iter().filter(|relator| !relator.is_one()) {
        let core = relator.core().1.spell()?;
        total += core.len();
        budget.hold(BYTES_PER_LETTER * total)?;
        budget.spend(TICKS_PER_LETTER * core.len() as u64)?;
        distinct.extend([&letters::inverse(&core), &core].map(|word| letters::least_rotated(word)));
    }
    Ok(distinct.iter().map(|cycle| (cycle.repeat(2), rotations::period(cycle))).collect())
}
