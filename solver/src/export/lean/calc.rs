//! A short proof as `calc` blocks. Every line names its equation and both contexts, so all that is left
//! to a tactic is free reduction. That does not expand a power of a product, so each has a lemma.

use super::product_member;
use crate::algebra::{Generator, Word};
use crate::export::allowance::Allowance;
use crate::export::assistant::{Speller, TheoremToProve, operands, product};
use crate::export::calculation::{
    CalculatedClaim, Calculation, CalculationLimits, ChainStep, MemberLink, ProvedEquation,
    conjugator,
};
use crate::export::error::{ExportError, Result};
use crate::model::reading::Reader;
use crate::syntax::symbolic::{self, Exponent, Tree};
use dehn_format::v2::{Expression, Int, Op};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use rustc_hash::FxHashSet;

/// Beyond these, Lean is quicker to prove the checker sound and run it.
const MAX_STEPS: usize = 60;
/// A step that raises an equation to a power takes about as long as this many.
const STEPS_PER_POWER: usize = 4;
/// In one word.
const MAX_SYLLABLES: usize = 40;

struct LeanScript<'a> {
    speller: Speller<'a>,
    calculation: &'a Calculation,
    lines: Vec<String>,
}

/// It fails as too large unless the proof is short.
pub(super) fn theorem(speller: &Speller, goal: &TheoremToProve) -> Result<String> {
    let size = CalculationLimits {
        steps: MAX_STEPS,
        syllables: MAX_SYLLABLES,
        allowance: speller.allowance,
    };
    let claims = [(goal.derived.question, goal.derived.conclusion)];
    let calculation =
        Calculation::new(goal.derived.structure, goal.derived.derivation, &claims, size)?;
    let steps = calculation.proved().flat_map(|equation| &equation.chain);
    let cost = |step: &ChainStep| if step.count.is_one() { 1 } else { STEPS_PER_POWER };
    if steps.clone().map(cost).sum::<usize>() > MAX_STEPS {
        return Err(ExportError::too_large());
    }
    let defined = (1..=calculation.bodies.len()).map(|i| format!("d_{i}"));
    let lines = vec![speller.header(&goal.name, &goal.statement, false)?];
    let speller = speller.renamed(speller.names.iter().cloned().chain(defined).collect());
    let mut script = LeanScript { speller, calculation: &calculation, lines };
    let reader = &calculation.reader;
    for (i, body) in calculation.bodies.iter().enumerate() {
        let d = format!("d_{}", i + 1);
        let number = calculation.relations + i;
        let body = script.speller.word(body);
        script
            .lines
            .push(format!("obtain ⟨{d}, equation_{number}⟩ : ∃ {d} : G, {d} = {body} := ⟨_, rfl⟩"));
    }
    let cited: FxHashSet<usize> = steps.map(|step| step.cited).collect();
    for (i, (u, v)) in goal.statement.relations.iter().enumerate().filter(|r| cited.contains(&r.0))
    {
        let left = script.free(u, reader)?;
        let right = script.free(v, reader)?;
        let ProvedEquation { left: l, right: r, .. } = &calculation.equations[i];
        let statement = script.equation(l, r);
        script.lines.push(format!(
            "have equation_{i} : {statement} := step relation_{} (1) (1) {left} {right}",
            i + 1
        ));
    }
    for (i, lemma) in calculation.lemmas() {
        script.chain(&format!("equation_{i}"), lemma)?;
    }
    match (&goal.statement.claim, &calculation.claims[..]) {
        (symbolic::Claim::Equal(u, v), [CalculatedClaim::Equal(equation)]) => {
            script.chain("reduced", equation)?;
            let left = script.free(u, reader)?;
            let right = script.free(v, reader)?;
            let statement = format!("{} = {}", script.speller.tree(u), script.speller.tree(v));
            script
                .lines
                .push(format!("have result : {statement} := step reduced (1) (1) {left} {right}"));
            script.lines.push("exact result".to_string());
        }
        (symbolic::Claim::Member(w, all), [CalculatedClaim::Member(words, links)]) => {
            script.membership(w, all, words, links)?
        }
        _ => return Err(ExportError::unsuited()),
    }
    Ok(script.lines.join("\n  "))
}

fn expression(tree: &Tree) -> Expression {
    let op = match tree {
        Tree::Letter(letter) => Op::Letter(*letter),
        Tree::Product(factors) => Op::Product(factors.len() as u32),
        Tree::Power(_, Exponent::Number(n)) => Op::Power(Int(n.clone())),
        Tree::Power(..) | Tree::Conjugate(..) => Op::Conjugate,
        Tree::Commutator(..) => Op::Commutator,
    };
    operands(tree).into_iter().flat_map(expression).chain([op]).collect()
}

/// The outermost powers whose base is not a letter, with positive exponents.
fn compound_powers<'a>(
    tree: &'a Tree,
    found: &mut Vec<(&'a Tree, BigInt)>,
    allowance: &Allowance,
) -> Result {
    match tree {
        Tree::Power(base, Exponent::Number(n))
            if n.abs() > BigInt::one() && !matches!(**base, Tree::Letter(_)) =>
        {
            allowance.spend(20 * found.len())?;
            let power = (&**base, n.abs());
            if !found.contains(&power) {
                found.push(power);
            }
            Ok(())
        }
        _ => operands(tree)
            .into_iter()
            .try_for_each(|operand| compound_powers(operand, found, allowance)),
    }
}

impl LeanScript<'_> {
    fn equation(&self, left: &Word, right: &Word) -> String {
        format!("{} = {}", self.speller.word(left), self.speller.word(right))
    }

    fn have(&mut self, statement: String, proof: String) -> String {
        let name = format!("fact_{}", self.lines.len());
        self.lines.push(format!("have {name} : {statement} := {proof}"));
        name
    }

    /// The proof of an equation between this tree and a word that it reads as.
    fn free(&mut self, tree: &Tree, reader: &Reader) -> Result<String> {
        let mut powers = Vec::new();
        if self.speller.is_group {
            compound_powers(tree, &mut powers, self.speller.allowance)?;
        }
        // One of them may also occur inside another, which must be rewritten first.
        powers.sort_by_cached_key(|(base, _)| std::cmp::Reverse(expression(base).len()));
        let names = powers.iter().map(|(base, n)| self.power(base, n, reader));
        let names = names.collect::<Result<Vec<_>>>()?.join(", ");
        Ok(if names.is_empty() {
            "(by free_reduction)".into()
        } else {
            format!("(by rewrite [{names}]; free_reduction)")
        })
    }

    /// The name of a fact that gives the power as a word.
    fn power(&mut self, base: &Tree, n: &BigInt, reader: &Reader) -> Result<String> {
        let power = Tree::Power(Box::new(base.clone()), Exponent::Number(n.clone()));
        let allowance = self.speller.allowance;
        let read = |tree| allowance.metered(|meter| reader.read_metered(&expression(tree), meter));
        let word = read(base)?;
        let value = read(&power)?;
        let (stem, mut core) = word.core();
        let mut proof = self.free(base, reader)?;
        let first = self.speller.names.len() - self.calculation.bodies.len();
        let inverse = core.inverse();
        allowance.spend(10 * reader.roots().len())?;
        let root = reader.roots().iter().position(|root| *root == core || *root == inverse);
        if let Some(root) = root.filter(|_| core.syllables().len() > 1) {
            core = Word::generator(Generator::at(first + root))
                .inverse_if(reader.roots()[root] != core);
            proof = self.step(
                &word,
                &core.left_conjugate(&stem),
                self.calculation.relations + root,
                &proof,
            )?;
        }
        let [c, k] = [&stem, &core].map(|word| self.speller.word(word));
        let conjugate =
            self.have(format!("{} = ({c}) * ({k}) * ({c})⁻¹", self.speller.tree(base)), proof);
        let unroll = if core.syllables().len() > 1 {
            format!("simp only [pow_succ ({k}), pow_zero]; ")
        } else {
            String::new()
        };
        let statement = format!("{} = {}", self.speller.tree(&power), self.speller.word(&value));
        Ok(self
            .have(statement, format!("power ({c}) ({k}) {conjugate} (by {unroll}free_reduction)")))
    }

    /// The proof that `before` is `after` in a group, by one use of an equation.
    fn step(&self, before: &Word, after: &Word, cited: usize, first: &str) -> Result<String> {
        let ProvedEquation { left, right, .. } = &self.calculation.equations[cited];
        self.speller
            .allowance
            .spend(200 * [before, after, left, right].map(Word::size).iter().sum::<usize>())?;
        let turned = |(l, r, symm): (&Word, &Word, &str)| {
            let p = conjugator(&before.over(after), &l.over(r))?;
            Some(self.cite(
                &format!("equation_{cited}{symm}"),
                &p,
                &(&(&p * l).inverse() * before),
                first,
            ))
        };
        let proof = [(left, right, ""), (right, left, ".symm")].into_iter().find_map(turned);
        proof.ok_or(ExportError::Inconsistent("a step does not follow from its equation"))
    }

    fn cite(&self, equation: &str, prefix: &Word, suffix: &Word, first: &str) -> String {
        let [p, s] = [prefix, suffix].map(|word| self.speller.word(word));
        format!("step {equation} ({p}) ({s}) {first} (by free_reduction)")
    }

    fn justify(&mut self, step: &ChainStep) -> Result<String> {
        const FREE: &str = "(by free_reduction)";
        let ChainStep { prefix, from, to, suffix, count, cited } = step;
        let allowance = self.speller.allowance;
        if !self.speller.is_group {
            let symm = if *from == self.calculation.equations[*cited].left { "" } else { ".symm" };
            return Ok(self.cite(&format!("equation_{cited}{symm}"), prefix, suffix, FREE));
        } else if count.is_one() {
            return self.step(&step.before(allowance)?, &step.after(allowance)?, *cited, FREE);
        }
        let once = self.have(self.equation(from, to), self.step(from, to, *cited, FREE)?);
        let powers = [from, to]
            .map(|word| self.power(&product(word, Tree::Letter), count, &Reader::plain()));
        let powers = powers.into_iter().collect::<Result<Vec<_>>>()?.join(" ");
        let raised = self.have(
            self.equation(&allowance.power(from, count)?, &allowance.power(to, count)?),
            format!("raise {once} {powers}"),
        );
        Ok(self.cite(&raised, prefix, suffix, FREE))
    }

    fn chain(&mut self, name: &str, equation: &ProvedEquation) -> Result {
        let proof = match &equation.chain[..] {
            [] => "rfl".to_string(),
            // After a `calc` of one step, Lean would read the next line as a second.
            [step] => self.justify(step)?,
            steps => {
                let mut calc = "calc".to_string();
                let mut start = self.speller.word(&equation.left);
                for step in steps {
                    let end = self.speller.word(&step.after(self.speller.allowance)?);
                    calc += &format!("\n    {start} = {end} := {}", self.justify(step)?);
                    start = "_".to_string();
                }
                calc
            }
        };
        self.lines.push(format!(
            "have {name} : {} := {proof}",
            self.equation(&equation.left, &equation.right)
        ));
        Ok(())
    }

    /// States that `element` is in H, because it equals something that `proof` puts there.
    fn member(&mut self, number: usize, element: &str, equation: &str, proof: &str) {
        self.lines
            .push(format!("have member_{number} : {element} ∈ H := member {equation} {proof}"));
    }

    fn membership(
        &mut self,
        w: &Tree,
        generators: &[Tree],
        words: &[Word],
        links: &[MemberLink],
    ) -> Result {
        let allowance = self.speller.allowance;
        let reader = &self.calculation.reader;
        let mut members = words.to_vec();
        for (i, (tree, word)) in generators.iter().zip(words).enumerate() {
            let proof = self.free(tree, reader)?;
            let word = self.speller.word(word);
            let fact = self.have(format!("{word} = {}", self.speller.tree(tree)), proof);
            self.member(i, &word, &fact, &format!("generator_{}", i + 1));
        }
        for MemberLink { product: spelt, equation } in links {
            let number = members.len();
            let size: usize = spelt.syllables().iter().map(|(j, _)| members[*j].size()).sum();
            allowance.build(2 * size * size_of::<Tree>())?;
            let tree = product(spelt, |j| product(&members[j as usize], Tree::Letter));
            self.chain(&format!("link_{number}"), equation)?;
            let proof = self.free(&tree, &Reader::plain())?;
            let fact = self.have(
                format!("{} = {}", self.speller.word(&equation.right), self.speller.tree(&tree)),
                proof,
            );
            let proof = product_member(spelt, allowance);
            self.member(
                number,
                &self.speller.word(&equation.left),
                &format!("(link_{number}.trans {fact})"),
                &proof,
            );
            members.push(equation.left.clone());
        }
        let proof = self.free(w, reader)?;
        let last = members.len() - 1;
        let fact = self.have(
            format!("{} = {}", self.speller.tree(w), self.speller.word(&members[last])),
            proof,
        );
        self.member(last + 1, &self.speller.tree(w), &fact, &format!("member_{last}"));
        self.lines.push(format!("exact member_{}", last + 1));
        Ok(())
    }
}
