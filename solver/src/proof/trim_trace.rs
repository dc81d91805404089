//! Drops the judgements, splittings, levels and facts that a trace's conclusion does not need.

use super::trim::{numbering, trim};
use dehn_format::v2::{Derivation, Level, Piece, Rule, Trace};

/// The trace must be valid, apart from the parts that are dropped.
pub(crate) fn trim_trace(mut trace: Trace) -> Trace {
    rebuild_trace(&mut trace, |level, cited| trim(&level.derivation, level.letters, 1, cited));
    trace
}

/// Trims a trace, and gives each level the derivation that `derive` makes for its cited facts.
pub(super) fn rebuild_trace(
    trace: &mut Trace,
    mut derive: impl FnMut(&Level, Vec<&mut u32>) -> Derivation,
) {
    let Trace { levels, splittings, judgements, relations, fact, .. } = trace;
    let Some(last) = judgements.len().checked_sub(1) else { return };
    let mut needed = vec![false; judgements.len()];
    needed[last] = true;
    for (number, judgement) in judgements.iter_mut().enumerate().rev() {
        if needed[number] {
            premises(&mut judgement.rule).into_iter().for_each(|p| needed[*p as usize] = true);
        }
    }
    let renumbered = retain(judgements, &needed);
    for premise in judgements.iter_mut().flat_map(|judgement| premises(&mut judgement.rule)) {
        *premise = renumbered[*premise as usize];
    }

    let cited = judgements.iter_mut().filter_map(|judgement| match &mut judgement.rule {
        Rule::Britton { splitting, .. } => Some(splitting),
        _ => None,
    });
    keep_cited(splittings, cited.collect());
    let split = splittings.iter_mut().flat_map(|s| [&mut s.level, &mut s.base]);
    keep_cited(levels, judgements.iter_mut().map(|j| &mut j.level).chain(split).collect());

    let homes: Vec<usize> = judgements.iter().map(|judgement| judgement.level as usize).collect();
    let mut cited: Vec<Vec<&mut u32>> = levels.iter().map(|_| Vec::new()).collect();
    cited[homes[homes.len() - 1]].extend(relations.iter_mut().chain([fact]));
    for judgement in judgements {
        if let Rule::Rewrite { premise, fact, .. } | Rule::Map { premise, fact, .. } =
            &mut judgement.rule
        {
            cited[homes[*premise as usize]].push(fact);
        }
    }
    for (level, cited) in levels.iter_mut().zip(cited) {
        level.derivation = derive(level, cited);
    }
}

fn premises(rule: &mut Rule) -> Vec<&mut u32> {
    match rule {
        Rule::Cyclic(_) | Rule::Freiheitssatz(_) => Vec::new(),
        Rule::Rewrite { premise, .. } | Rule::Map { premise, .. } => vec![premise],
        Rule::Britton { first, rest, .. } => {
            (rest.iter_mut().map(|(_, piece)| piece).chain([first]))
                .filter_map(|piece| match piece {
                    Piece::Premise(premise) => Some(premise),
                    Piece::Word(_) => None,
                })
                .collect()
        }
    }
}

/// Keeps just the cited items, and renumbers the citations.
pub(super) fn keep_cited<T>(items: &mut Vec<T>, citations: Vec<&mut u32>) {
    let mut needed = vec![false; items.len()];
    citations.iter().for_each(|number| needed[**number as usize] = true);
    let renumbered = retain(items, &needed);
    citations.into_iter().for_each(|number| *number = renumbered[*number as usize]);
}

/// Keeps the needed items, and gives their new numbers.
pub(super) fn retain<T>(items: &mut Vec<T>, needed: &[bool]) -> Vec<u32> {
    let mut flags = needed.iter();
    items.retain(|_| flags.next() == Some(&true));
    numbering(needed.iter().copied())
}
