//! Short presentations, of a group or of a subgroup of finite index, with the proofs that they are such.
//!
//! A subgroup is presented on Schreier's generators, from an enumeration of its cosets.

use super::covers::Cover;
use super::oracle::Oracle;
use super::{Task, relators, words};
use crate::algebra::cycles::Cycles;
use crate::algebra::{Word, letters};
use crate::budget::{Budget, Stop};
use crate::engines::cosets::enumerate;
use crate::plural::counted;
use crate::proof::{Aim, GroupId, NetworkBuilder, STATED, Simplification, new_names};
use dehn_format::v2::{Argument, Expression, Finding, Inference, Presentation, Question};
use itertools::Itertools;

/// The ticks for shortening a subgroup that is to be compared, and some more for each letter.
const COMPARED_EFFORT: u64 = 40_000_000;
const EFFORT_PER_LETTER: u64 = 30_000;

/// How hard to search: the ticks for any presentation, and the most for a long one.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) aim: Aim,
    pub(crate) usual: u64,
    pub(crate) most: u64,
}

impl Effort {
    fn spend_on(
        self,
        names: &[String],
        relators: &[Word],
        budget: &mut Budget,
    ) -> Result<Simplification, Stop> {
        let size: usize = relators.iter().map(Word::size).sum();
        let ticks = (self.usual + EFFORT_PER_LETTER * size as u64).min(self.most);
        Simplification::find(names, relators, self.aim, ticks, budget)
    }
}

/// A network whose last group has a short presentation.
pub(crate) struct ShortPresentation {
    pub(crate) network: NetworkBuilder,
    pub(crate) group: GroupId,
    pub(crate) presentation: Presentation,
}

impl ShortPresentation {
    /// It is in the class of the stated group.
    pub(crate) fn of_group(
        stated: &Presentation,
        effort: Effort,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let found = effort.spend_on(&stated.generators, &relators(stated, budget)?, budget)?;
        let mut network = NetworkBuilder::new(stated.generators.len());
        let group = found.prove(&mut network, STATED, budget)?;
        Ok(ShortPresentation { network, group, presentation: found.presentation })
    }

    /// It is a copy of the subgroup, whose index the network shows too.
    pub(crate) fn of_subgroup(
        stated: &Presentation,
        cosets: Cosets,
        effort: Effort,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut network = NetworkBuilder::new(stated.generators.len());
        let (schreier, relators) = (cosets.cover.presentation(), cosets.cover.relators());
        let presenter = network.group(schreier.clone());
        cosets.present(stated, &mut network, presenter, budget)?;
        let mut found = effort.spend_on(&schreier.generators, &relators, budget)?;
        let names = &mut found.presentation.generators;
        *names = new_names(&stated.generators, names.len());
        let group = found.prove(&mut network, presenter, budget)?;
        Ok(ShortPresentation { network, group, presentation: found.presentation })
    }
}

/// A finished enumeration of the cosets of a subgroup.
pub(crate) struct Cosets<'a> {
    written: &'a [Expression],
    subgroup: Vec<Word>,
    cover: Cover,
    moves: Vec<(i32, u32)>,
}

impl<'a> Cosets<'a> {
    /// Where the index is infinite, only the budget ends this.
    pub(crate) fn enumerate(
        group: &Presentation,
        written: &'a [Expression],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (relators, subgroup) = (relators(group, budget)?, words(written, budget)?);
        let mut held = 0;
        let mut spell = |word: &Word| {
            let letters = word.spell()?;
            held += 64 * letters.len();
            budget.hold(held)?;
            budget.spend(100 + 50 * letters.len() as u64).map(|()| letters)
        };
        let core = |word| spell(word).map(|all| letters::core(&all).to_vec());
        let loops: Vec<_> = relators.iter().map(core).try_collect()?;
        let generators: Vec<_> = subgroup.iter().map(spell).try_collect()?;
        budget.report("enumerating the cosets".into());
        let table =
            enumerate(&Cycles::new(group.generators.len() as u32, &loops), &generators, budget)?;
        budget.report(format!("rewriting the relators at {}", counted(table.index, "coset")));
        let cover = Cover::new(&table.permutations, &relators, budget)?;
        Ok(Cosets { written, subgroup, cover, moves: table.moves })
    }

    /// Shows that this group of the network, which is Schreier's, presents the subgroup.
    fn present(
        self,
        stated: &Presentation,
        network: &mut NetworkBuilder,
        presenter: GroupId,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let Cosets { written, subgroup, cover, moves } = self;
        let (whole, one) = (network.whole(STATED), network.one(STATED));
        let asked = network.list(STATED, written.to_vec());
        let schreier = cover.bound_index(network);
        // Schreier's generators lead from the first coset back to it.
        network.cosets([schreier, asked, one], moves);
        if !network.elements(schreier).is_empty() {
            let labels = subgroup.iter().map(|word| cover.label(word, 0, budget));
            network.products([asked, schreier], labels.collect::<Result<Vec<_>, _>>()?)?;
        }
        network.restate([whole, schreier], [whole, asked]);
        let forth = cover.inclusion(stated, network, presenter, budget)?.number();
        let back = cover.rewriting(network, presenter).number();
        network.infer(Inference::Presents { forth, back, a: asked.number() });
        Ok(())
    }
}

/// Presents the subgroup, and asks whether that is the other group.
pub(super) fn compare(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Question::SubgroupIsomorphic(subgroup, other) = task.question else { return Ok(None) };
    let cosets = Cosets::enumerate(task.group, subgroup, budget)?;
    let effort = Effort { aim: Aim::FewGenerators, usual: COMPARED_EFFORT, most: u64::MAX };
    let ShortPresentation { mut network, group, presentation } =
        ShortPresentation::of_subgroup(task.group, cosets, effort, budget)?;
    let question = Question::Isomorphic(other.clone());
    let reply = oracle.ask_one(&presentation, &question, u64::MAX, budget)?;
    let Some((_, Argument::Network(mut comparison))) = reply else { return Ok(None) };
    // The comparison's own groups will follow the one that it is about, which is the last.
    let mut findings = std::mem::take(&mut comparison.findings);
    for finding in &mut findings {
        let numbers = match finding {
            Finding::Isomorphic { group } => vec![group],
            Finding::Distinct { group, left, right, .. } => vec![group, left, right],
            _ => return Ok(None),
        };
        numbers.into_iter().for_each(|number| *number += group.number());
    }
    network.embed(group, comparison);
    Ok(Some(network.finish(findings)))
}
