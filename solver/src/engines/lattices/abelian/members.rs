//! Proofs of yes. The lattice says which powers of the subgroup's generators and of the relators
//! multiply to the element, and collection shows that they do.

use super::Abelian;
use crate::algebra::smith::{Lattice, Row, exponent_sums};
use crate::algebra::{Generator, Word, expressions};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model};
use crate::problem::Problem;
use crate::proof::collector::Collector;
use crate::proof::{Chain, Consequence, Fact, GroupId, NetworkBuilder};
use dehn_format::v2::{Argument, Conclusion, Expression, Question, Structure};
use num_bigint::BigInt;
use num_traits::Zero;

impl Abelian<'_> {
    /// Adds a leaf by which these members of the subgroup are known in it.
    pub(super) fn include(
        &self,
        network: &mut NetworkBuilder,
        members: Vec<Expression>,
        subgroup: &[Expression],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let question = |member: &Expression| match subgroup {
            [] => Question::Equal(member.clone(), expressions::one()),
            _ => Question::Member(member.clone(), subgroup.to_vec()),
        };
        let argument = self.prove(members.iter().map(question).collect(), subgroup, budget)?;
        let lists = [members, subgroup.to_vec()].map(|list| network.list(GroupId::STATED, list));
        network.leaf(lists, argument)
    }

    /// Proves memberships in this subgroup, or equalities if it has no generators.
    pub(super) fn prove(
        &self,
        questions: Vec<Question>,
        subgroup: &[Expression],
        budget: &mut Budget,
    ) -> Result<Argument, Stop> {
        let rows = self.lattice_rows(subgroup, budget)?;
        let lattice = Lattice::new(self.generators(), rows.clone(), budget)?;
        let numbers: Vec<usize> = (0..questions.len()).collect();
        let problem = Problem::new(Structure::Group(self.group.clone()), questions);
        // With a root for every power, no proof is as long as an exponent is large.
        let model = Model::read_folded(&problem, &numbers, budget)?;
        budget.holding(model.bytes(), |budget| {
            let mut collector = Collector::abelian(&model.presentation, self.commutators, budget)?;
            let mut conclusions = Vec::new();
            for (question, (_, goal)) in problem.questions.iter().zip(&model.goals) {
                let budget = collector.meter.budget();
                let multiples = multiples(&lattice, &rows, &target(question, budget)?, budget)?;
                conclusions.push(conclude(&mut collector, &model, goal, &multiples)?);
            }
            collector.argument(conclusions)
        })
    }
}

/// The exponent sums of the element that the question is about.
fn target(question: &Question, budget: &mut Budget) -> Result<Row, Stop> {
    match question {
        Question::Equal(left, right) => exponent_sums(&expressions::over(left, right), budget),
        Question::Member(element, _) => exponent_sums(element, budget),
        _ => Err(no_member()),
    }
}

/// The multiple of each row in a sum that is the target.
fn multiples(
    lattice: &Lattice,
    rows: &[Row],
    target: &Row,
    budget: &mut Budget,
) -> Result<Vec<BigInt>, Stop> {
    budget.spend(size_of_val(rows) as u64)?;
    // Where the rows are dependent, the lattice would miss so plain a sum.
    let Some(same) = rows.iter().position(|row| row == target && !row.is_empty()) else {
        return lattice.combination(target, budget)?.ok_or_else(no_member);
    };
    Ok((0..rows.len()).map(|place| u8::from(place == same).into()).collect())
}

/// Given the exponents of the subgroup's generators, and then those of the relators.
fn conclude(
    collector: &mut Collector,
    model: &Model,
    goal: &Goal,
    exponents: &[BigInt],
) -> Result<Conclusion, Stop> {
    let (element, subgroup) = match goal {
        Goal::Equal(element, _) => (element, &[][..]),
        Goal::Member(element, subgroup) => (element, &subgroup[..]),
        _ => return Err(no_member()),
    };
    let (of_members, of_relators) = exponents.split_at(subgroup.len());

    let mut links = Vec::new();
    let mut last_link = Word::one();
    let mut rest = element.clone();
    let powers = Generator::after(0).zip(subgroup).zip(of_members);
    for ((mut member, word), exponent) in powers.filter(|(_, exponent)| !exponent.is_zero()) {
        let (word, proof) = collector.short_base(word, exponent)?;
        if !proof.is_empty() {
            links.push((collector.builder.fact(&proof).number(), Word::generator(member).store()));
            member = Generator::at(subgroup.len() + links.len() - 1);
        }
        collector.meter.append_power(&mut rest, &word, &-exponent)?;
        last_link.push(member, exponent.clone());
    }
    // The powers were divided off from the right, so they multiply in the other order.
    let last_link: Word = last_link.syllables().iter().rev().cloned().collect();

    let fact = vanish(collector, model, rest, of_relators)?.number();
    if let Goal::Equal(..) = goal {
        return Ok(Conclusion::Equal(fact));
    }
    links.push((fact, last_link.store()));
    Ok(Conclusion::Member(links))
}

/// The word as a fact, given that its exponent sums are those of these powers of the relators.
fn vanish(
    collector: &mut Collector,
    model: &Model,
    word: Word,
    exponents: &[BigInt],
) -> Result<Fact, Stop> {
    let mut product = Word::one();
    let mut chain = Chain::default();
    let relators = model.presentation.relators().zip(Fact::relators(exponents.len()));
    for ((relator, fact), exponent) in relators.zip(exponents).filter(|(_, n)| !n.is_zero()) {
        let (base, proof) = collector.short_base(relator, exponent)?;
        let Collector { builder, meter, .. } = collector;
        let proof = builder.product([&proof, &Consequence::of(fact)], meter)?;
        builder.power(&mut chain, Word::one(), exponent.clone(), &proof);
        meter.append_power(&mut product, &base, exponent)?;
    }
    let collected = collector.collect(&word.over(&product))?;
    let Collector { builder, meter, .. } = collector;
    let factors = [collected.proof, builder.close(chain, meter)?];
    let proof = builder.product(&factors, meter)?;
    Ok(builder.fact(&proof))
}

fn no_member() -> Stop {
    Stop::gave_up("the element is not in the lattice")
}
