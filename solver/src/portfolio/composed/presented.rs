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
use crate::model;
use crate::plural::counted;
use crate::proof::{Aim, GroupId, NetworkBuilder, STATED, Simplification, new_names};
use dehn_format::v2::{Argument, Expression, Finding, Inference, Presentation, Question};
use itertools::Itertools;

/// For each of two groups that are to be compared.
const COMPARED: Effort = Effort { aim: Aim::FewGenerators, usual: 30_000_000, most: u64::MAX };
/// What each syllable adds to an effort.
const TICKS_PER_SYLLABLE: u64 = 30_000;
/// Relations that are written in no more than this are left to the other searches.
const FEW_OPERATIONS: usize = 60;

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
        let ticks = (self.usual + TICKS_PER_SYLLABLE * size as u64).min(self.most);
        Simplification::find(names, relators, self.aim, ticks, budget)
    }

    fn spend_on_group(
        self,
        group: &Presentation,
        budget: &mut Budget,
    ) -> Result<Simplification, Stop> {
        self.spend_on(&group.generators, &relators(group, budget)?, budget)
    }
}

/// A network, and one of its groups that has a short presentation.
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
        let mut short =
            ShortPresentation::proved(stated, effort.spend_on_group(stated, budget)?, budget)?;
        short.group = short.network.with_shorter_maps(short.group, &stated.generators, budget)?;
        Ok(short)
    }

    fn proved(
        stated: &Presentation,
        found: Simplification,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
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

/// Whether an isomorphism may be hidden by long relators.
pub(super) fn has_long_relators(group: &Presentation, question: &Question) -> bool {
    let is_long = |group: &Presentation| {
        group.relations.iter().flat_map(model::sides).map(Vec::len).sum::<usize>() > FEW_OPERATIONS
    };
    matches!(question, Question::Isomorphic(other) if is_long(group) || is_long(other))
}

/// Asks whether short presentations of the two sides are isomorphic.
pub(super) fn compare(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let (Question::Isomorphic(other) | Question::SubgroupIsomorphic(_, other)) = task.question
    else {
        return Ok(None);
    };
    let theirs = Some(COMPARED.spend_on_group(other, budget)?).filter(|it| it.is_much_shorter());
    let ShortPresentation { mut network, group, presentation } = match task.question {
        Question::SubgroupIsomorphic(subgroup, _) => {
            let cosets = Cosets::enumerate(task.group, subgroup, budget)?;
            ShortPresentation::of_subgroup(task.group, cosets, COMPARED, budget)?
        }
        _ => match COMPARED.spend_on_group(task.group, budget)? {
            own if own.is_much_shorter() || theirs.is_some() => {
                ShortPresentation::proved(task.group, own, budget)?
            }
            _ => return Ok(None),
        },
    };
    let question =
        Question::Isomorphic(theirs.as_ref().map_or(other, |it| &it.presentation).clone());
    let reply = oracle.ask_one(&presentation, &question, u64::MAX, budget)?;
    let Some((_, Argument::Network(mut comparison))) = reply else { return Ok(None) };
    let mut findings = std::mem::take(&mut comparison.findings);
    let (asked, others) = match findings.first_mut() {
        Some(Finding::Isomorphic { group }) => (group, Vec::new()),
        Some(Finding::Distinct { group, left, right, .. }) => (group, vec![left, right]),
        _ => return Ok(None),
    };
    // The comparison's own groups will follow those that are there.
    let last = network.last_group().number();
    for number in others.into_iter().chain([&mut *asked]) {
        *number = if *number == STATED.number() { group.number() } else { last + *number };
    }
    network.embed(group, comparison);
    if let Some(theirs) = theirs {
        let given = network.group(other.clone());
        let short = GroupId::new(std::mem::replace(asked, given.number()));
        theirs.join(&mut network, [given, short], budget)?;
    }
    Ok(Some(network.finish(findings)))
}
