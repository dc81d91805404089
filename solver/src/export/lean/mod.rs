//! A Lean 4 file over Mathlib. Every line names its equation and both contexts, so all that is left
//! to a tactic is free reduction. That does not expand a power of a product, so each has a lemma.

use super::assistant::{self, Goal, Language, Speller, operands, product};
use super::calculation::{Calculation, Claim, Equation, Link, Size, Step, conjugator};
use super::{Subject, join};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::model::reading::Reader;
use crate::syntax::symbolic::{self, Exponent, Tree};
use dehn_format::{Expression, Int, Op, Structure};
use num_bigint::BigInt;
use num_traits::{One, Signed};

const SIZE: Size = Size { steps: 5000, syllables: 2000 };
const OPENING: &str = "import Mathlib

set_option maxRecDepth 100000
set_option maxHeartbeats 0
set_option linter.unusedVariables false

namespace Dehn
";
const STEP: &str = "
theorem step {G : Type*} [Monoid G] {l r u v : G} (h : l = r) (p s : G) (hu : u = p * l * s)
    (hv : p * r * s = v) : u = v := by
  rw [hu, h, hv]

";

pub(super) fn write(subject: &Subject) -> Result<String, Stop> {
    let structure = &subject.certificate.structure;
    let theorems = assistant::theorems(subject, Language::Lean, |speller, goal| {
        theorem(structure, speller, goal)
    })?;
    let (step, prelude, atoms) = match structure {
        Structure::Group(_) => (STEP, include_str!("group.lean"), include_str!("group_atoms.lean")),
        Structure::Monoid(_) => {
            (STEP, include_str!("monoid.lean"), include_str!("monoid_atoms.lean"))
        }
        Structure::Theory(..) => ("", "", ""),
    };
    let atoms = subject.original.as_ref().map_or("", |_| atoms);
    Ok(format!("{OPENING}{step}{prelude}{atoms}\n{theorems}\n\nend Dehn"))
}

struct Script<'a> {
    speller: Speller,
    calculation: &'a Calculation,
    lines: Vec<String>,
}

fn theorem(structure: &Structure, speller: &Speller, goal: &Goal) -> Result<String, Stop> {
    let calculation =
        Calculation::new(structure, goal.derivation, &[(goal.question, goal.conclusion)], SIZE)?;
    let defined = (1..=calculation.bodies.len()).map(|i| format!("d_{i}"));
    let lines = vec![speller.header(&goal.name, &goal.statement, false)?];
    let speller = speller.renamed(speller.names.iter().cloned().chain(defined).collect());
    let mut script = Script { speller, calculation: &calculation, lines };
    let reader = &calculation.reader;
    for (i, body) in calculation.bodies.iter().enumerate() {
        let (d, number, body) =
            (format!("d_{}", i + 1), calculation.relations + i, script.speller.word(body));
        script
            .lines
            .push(format!("obtain ⟨{d}, equation_{number}⟩ : ∃ {d} : G, {d} = {body} := ⟨_, rfl⟩"));
    }
    for (i, (u, v)) in goal.statement.relations.iter().enumerate() {
        let (left, right) = (script.free(u, reader)?, script.free(v, reader)?);
        let Equation { left: l, right: r, .. } = &calculation.equations[i];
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
        (symbolic::Claim::Equal(u, v), [Claim::Equal(equation)]) => {
            script.chain("reduced", equation)?;
            let (left, right) = (script.free(u, reader)?, script.free(v, reader)?);
            let statement = format!("{} = {}", script.speller.tree(u), script.speller.tree(v));
            script
                .lines
                .push(format!("have result : {statement} := step reduced (1) (1) {left} {right}"));
            script.lines.push("exact result".to_string());
        }
        (symbolic::Claim::Member(w, all), [Claim::Member(words, links)]) => {
            script.membership(w, all, words, links)?
        }
        _ => return Err(Stop::gave_up("the conclusion does not suit the question")),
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
fn compound_powers<'a>(tree: &'a Tree, found: &mut Vec<(&'a Tree, BigInt)>) {
    match tree {
        Tree::Power(base, Exponent::Number(n))
            if n.abs() > BigInt::one() && !matches!(**base, Tree::Letter(_)) =>
        {
            if !found.contains(&(base, n.abs())) {
                found.push((base, n.abs()));
            }
        }
        _ => operands(tree).into_iter().for_each(|operand| compound_powers(operand, found)),
    }
}

impl Script<'_> {
    fn equation(&self, left: &Word, right: &Word) -> String {
        format!("{} = {}", self.speller.word(left), self.speller.word(right))
    }

    fn have(&mut self, statement: String, proof: String) -> String {
        let name = format!("fact_{}", self.lines.len());
        self.lines.push(format!("have {name} : {statement} := {proof}"));
        name
    }

    /// The proof of an equation between this tree and a word that it reads as.
    fn free(&mut self, tree: &Tree, reader: &Reader) -> Result<String, Stop> {
        let mut powers = Vec::new();
        if self.speller.is_group {
            compound_powers(tree, &mut powers);
        }
        // One of them may also occur inside another, which must be rewritten first.
        powers.sort_by_cached_key(|(base, _)| std::cmp::Reverse(expression(base).len()));
        let names = powers.iter().map(|(base, n)| self.power(base, n, reader));
        let names = names.collect::<Result<Vec<_>, _>>()?.join(", ");
        Ok(if names.is_empty() {
            "(by free_reduction)".into()
        } else {
            format!("(by rewrite [{names}]; free_reduction)")
        })
    }

    /// The name of a fact that gives the power as a word.
    fn power(&mut self, base: &Tree, n: &BigInt, reader: &Reader) -> Result<String, Stop> {
        let power = Tree::Power(Box::new(base.clone()), Exponent::Number(n.clone()));
        let (word, value) = (reader.read(&expression(base))?, reader.read(&expression(&power))?);
        let (stem, mut core) = word.core();
        let mut proof = self.free(base, reader)?;
        let first = self.speller.names.len() - self.calculation.bodies.len();
        let root = reader.roots().iter().position(|root| *root == core || root.inverse() == core);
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
        let (c, k) = (self.speller.word(&stem), self.speller.word(&core));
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
    fn step(&self, before: &Word, after: &Word, cited: usize, first: &str) -> Result<String, Stop> {
        let Equation { left, right, .. } = &self.calculation.equations[cited];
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
        proof.ok_or_else(|| Stop::gave_up("a step does not follow from its equation"))
    }

    fn cite(&self, equation: &str, prefix: &Word, suffix: &Word, first: &str) -> String {
        let (p, s) = (self.speller.word(prefix), self.speller.word(suffix));
        format!("step {equation} ({p}) ({s}) {first} (by free_reduction)")
    }

    fn justify(&mut self, step: &Step) -> Result<String, Stop> {
        const FREE: &str = "(by free_reduction)";
        let Step { prefix, from, to, suffix, count, cited } = step;
        if !self.speller.is_group {
            let symm = if *from == self.calculation.equations[*cited].left { "" } else { ".symm" };
            return Ok(self.cite(&format!("equation_{cited}{symm}"), prefix, suffix, FREE));
        } else if count.is_one() {
            return self.step(&step.before()?, &step.after()?, *cited, FREE);
        }
        let once = self.have(self.equation(from, to), self.step(from, to, *cited, FREE)?);
        let powers = [from, to]
            .map(|word| self.power(&product(word, Tree::Letter), count, &Reader::plain()));
        let powers = powers.into_iter().collect::<Result<Vec<_>, _>>()?.join(" ");
        let raised = self.have(
            self.equation(&from.power(count)?, &to.power(count)?),
            format!("raise {once} {powers}"),
        );
        Ok(self.cite(&raised, prefix, suffix, FREE))
    }

    fn chain(&mut self, name: &str, equation: &Equation) -> Result<(), Stop> {
        let proof = match &equation.chain[..] {
            [] => "rfl".to_string(),
            // After a `calc` of one step, Lean would read the next line as a second.
            [step] => self.justify(step)?,
            steps => {
                let (mut calc, mut start) = ("calc".to_string(), self.speller.word(&equation.left));
                for step in steps {
                    let end = self.speller.word(&step.after()?);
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
        links: &[Link],
    ) -> Result<(), Stop> {
        let (reader, mut members) = (&self.calculation.reader, words.to_vec());
        for (i, (tree, word)) in generators.iter().zip(words).enumerate() {
            let (proof, word) = (self.free(tree, reader)?, self.speller.word(word));
            let fact = self.have(format!("{word} = {}", self.speller.tree(tree)), proof);
            self.member(i, &word, &fact, &format!("generator_{}", i + 1));
        }
        for Link { product: spelt, equation } in links {
            let (number, tree) =
                (members.len(), product(spelt, |j| product(&members[j as usize], Tree::Letter)));
            self.chain(&format!("link_{number}"), equation)?;
            let proof = self.free(&tree, &Reader::plain())?;
            let fact = self.have(
                format!("{} = {}", self.speller.word(&equation.right), self.speller.tree(&tree)),
                proof,
            );
            let factors = spelt.syllables().iter().map(|(j, n)| {
                let j = j.number();
                let power = if n.magnitude().is_one() {
                    format!("member_{j}")
                } else {
                    format!("(H.pow_mem member_{j} {})", n.abs())
                };
                if n.is_negative() { format!("(H.inv_mem {power})") } else { power }
            });
            let proof =
                factors.reduce(|p, q| format!("(H.mul_mem {p} {q})")).unwrap_or("H.one_mem".into());
            self.member(
                number,
                &self.speller.word(&equation.left),
                &format!("(link_{number}.trans {fact})"),
                &proof,
            );
            members.push(equation.left.clone());
        }
        let (proof, last) = (self.free(w, reader)?, members.len() - 1);
        let fact = self
            .have(join([self.speller.tree(w), self.speller.word(&members[last])], " = "), proof);
        self.member(last + 1, &self.speller.tree(w), &fact, &format!("member_{last}"));
        self.lines.push(format!("exact member_{}", last + 1));
        Ok(())
    }
}
