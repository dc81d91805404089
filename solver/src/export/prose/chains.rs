//! A yes in a group or monoid: lemmas and chains of equalities, or a summary if they are too many.

use super::Writer;
use super::document::{Row, marked, math};
use crate::algebra::{Word, show};
use crate::budget::Stop;
use crate::export::calculation::{self, Calculation, Claim, Equation, Link, Size, Step};
use crate::export::{Asked, join, quote};
use crate::plural::counted;
use dehn_check::Limits;
use dehn_format::{Argument, Certificate, Conclusion, Derivation, Proof, Structure};
use num_traits::One;

const READABLE: Size = Size { steps: 300, syllables: 120 };
const MOST_CHARACTERS: usize = 60_000;
/// A shorter proof is looked for if there are more lines than this.
const PAGE: usize = 45;

/// How the letters and equations of one calculation are called.
struct Legend<'a> {
    calculation: &'a Calculation,
    names: Vec<String>,
    /// The numbers that earlier calculations have used, beyond the relations.
    skipped: usize,
}

impl Writer<'_> {
    pub(super) fn derivation(
        &mut self,
        derivation: &Derivation,
        conclusions: &[Conclusion],
        asked: &[Asked],
    ) -> Result<(), Stop> {
        let claims: Vec<_> = asked.iter().map(|a| (a.question, &conclusions[a.place])).collect();
        let structure = &self.subject.certificate.structure;
        let own = Calculation::new(structure, derivation, &claims, READABLE).ok();
        let own = own.filter(|own| characters(own) <= MOST_CHARACTERS);
        let lines = own.as_ref().map_or(usize::MAX, Calculation::lines);
        let shorter = (lines > PAGE).then(|| self.shorter(asked)).flatten();
        match (shorter.filter(|shorter| shorter.lines() < lines), own) {
            (Some(shorter), _) => {
                self.calculation(&shorter, asked)?;
                self.page.say("This proof is shorter than the certificate's, and was checked too.");
            }
            (None, Some(own)) => self.calculation(&own, asked)?,
            (None, None) => self.summary(derivation, asked),
        }
        Ok(())
    }

    /// The briefest of the other proofs that are found and that the checker accepts.
    fn shorter(&self, asked: &[Asked]) -> Option<Calculation> {
        let structure @ Structure::Group(group) = &self.subject.certificate.structure else {
            return None;
        };
        let questions: Vec<_> = asked.iter().map(|asked| asked.question).collect();
        let calculate = |(derivation, conclusions): (Derivation, Vec<Conclusion>)| {
            let claims: Vec<_> = questions.iter().copied().zip(&conclusions).collect();
            let calculation = Calculation::new(structure, &derivation, &claims, READABLE).ok()?;
            let argument = Argument::Facts(derivation, conclusions);
            let certificate = Certificate {
                structure: structure.clone(),
                questions: questions.iter().copied().cloned().collect(),
                proofs: vec![Proof { questions: (0..asked.len() as u32).collect(), argument }],
                annotations: Vec::new(),
            };
            dehn_check::check(&dehn_format::encode(&certificate), Limits::default()).ok()?;
            Some(calculation)
        };
        let found = calculation::shorter(group, &questions).into_iter().filter_map(calculate);
        found.min_by_key(Calculation::lines)
    }

    fn summary(&mut self, derivation: &Derivation, asked: &[Asked]) {
        for &asked in asked {
            self.state(asked);
            if let Some(area) = &self.subject.theorems[asked.number].area {
                let area = quote(area);
                self.page
                    .say(format!("With its lemmas expanded, the proof uses {area} relations."));
            }
        }
        self.page.say(format!(
            "The proof is too large to read. It has {}, which cite relations and one another {}. \
             The json format lists them.",
            counted(derivation.steps.len(), "lemma"),
            counted(calculation::citations(derivation), "time"),
        ));
    }

    fn calculation(&mut self, calculation: &Calculation, asked: &[Asked]) -> Result<(), Stop> {
        let mut names = self.presentation.generators.clone();
        let defined = fresh_names("d", &names).take(calculation.bodies.len()).collect::<Vec<_>>();
        names.extend(defined);
        let legend = Legend { calculation, names, skipped: self.numbered - calculation.relations };
        self.numbered += calculation.equations.len() - calculation.relations;
        self.given(&legend);
        for (index, lemma) in calculation.lemmas() {
            let name = format!("Lemma ({})", legend.index(index) + 1);
            self.page.heading(name, math(legend.equation(&lemma.left, &lemma.right)));
            self.page.rows(legend.chain(lemma)?);
        }
        for (&asked, claim) in asked.iter().zip(&calculation.claims) {
            self.state(asked);
            match claim {
                Claim::Equal(equation) if equation.chain.is_empty() => {
                    let word = math(legend.word(&equation.left));
                    self.page.say(format!("Without any relation, both sides are {word}."));
                }
                Claim::Equal(equation) => self.page.rows(legend.chain(equation)?),
                Claim::Member(generators, links) => self.membership(&legend, generators, links)?,
            }
        }
        Ok(())
    }

    /// The relations that the chains cite, and the definitions.
    fn given(&mut self, legend: &Legend) {
        let Calculation { equations, relations, bodies, .. } = legend.calculation;
        let row = |i: usize| {
            Row::numbered(legend.index(i), legend.equation(&equations[i].left, &equations[i].right))
        };
        let mut cited: Vec<usize> = steps(legend.calculation).map(|step| step.cited).collect();
        cited.sort_unstable();
        cited.dedup();
        if self.knows_chains && cited.iter().any(|i| i < relations) {
            self.page
                .heading("Next".to_string(), "the following proof uses these relations.".into());
        }
        self.page.rows(cited.iter().filter(|i| *i < relations).map(|&i| row(i)));
        if !bodies.is_empty() {
            self.page.say("These new letters keep the words short:");
            self.page.rows((*relations..relations + bodies.len()).map(row));
        }
        if !cited.is_empty() && !std::mem::replace(&mut self.knows_chains, true) {
            self.page.say(if self.subject.is_group() {
                "Each step rewrites the part in braces by one equation, perhaps rearranged, and cancels."
            } else {
                "Each step rewrites the part in braces by one equation."
            });
        }
    }

    fn membership(
        &mut self,
        legend: &Legend,
        generators: &[Word],
        links: &[Link],
    ) -> Result<(), Stop> {
        let members: Vec<String> =
            fresh_names("h", &legend.names).take(generators.len() + links.len()).collect();
        if !generators.is_empty() {
            self.page.say("Name the generators of the subgroup:");
        }
        let named = members.iter().zip(generators);
        self.page.rows(named.map(|(name, h)| Row::plain(format!("{name} = {}", legend.word(h)))));
        for (name, Link { product, equation }) in members[generators.len()..].iter().zip(links) {
            let member = math(format!("{name} = {}", legend.word(&equation.left)));
            let product = math(show(product, &members));
            let end = if equation.chain.is_empty() { '.' } else { ':' };
            self.page.say(format!("Then {member} is in the subgroup, since it is {product}{end}"));
            if !equation.chain.is_empty() {
                self.page.rows(legend.chain(equation)?);
            }
        }
        Ok(())
    }
}

impl Legend<'_> {
    fn index(&self, equation: usize) -> usize {
        equation + if equation < self.calculation.relations { 0 } else { self.skipped }
    }

    fn word(&self, word: &Word) -> String {
        show(word, &self.names)
    }

    fn equation(&self, left: &Word, right: &Word) -> String {
        format!("{} = {}", self.word(left), self.word(right))
    }

    fn chain(&self, equation: &Equation) -> Result<Vec<Row>, Stop> {
        let mut rows = Vec::new();
        let mut reason = None;
        for step in &equation.chain {
            let side = |word: &Word| (!word.is_one()).then(|| self.word(word));
            let part = Some(marked(&self.word(&step.from.power(&step.count)?)));
            let parts = [side(&step.prefix), part, side(&step.suffix)].into_iter().flatten();
            rows.push(Row::link(join(parts, "*"), reason.replace(self.reason(step))));
        }
        rows.push(Row::link(self.word(&equation.right), reason));
        Ok(rows)
    }

    /// The cited equation, and its rearranged form if the step does not use it as it stands.
    fn reason(&self, Step { from, to, count, cited, .. }: &Step) -> String {
        let Equation { left, right, .. } = &self.calculation.equations[*cited];
        let mut reason = format!("by ({})", self.index(*cited) + 1);
        if !count.is_one() || ((from, to) != (left, right) && (from, to) != (right, left)) {
            reason += &format!(" as {}", math(self.equation(from, to)));
        }
        if !count.is_one() {
            reason += &format!(", to the power {}", math(count.to_string()));
        }
        reason
    }
}

/// The stem with 1, 2, …, leaving out the names that are taken.
pub(super) fn fresh_names<'a>(stem: &'a str, taken: &'a [String]) -> impl Iterator<Item = String> {
    (1..).map(move |number| format!("{stem}{number}")).filter(|name| !taken.contains(name))
}

fn steps(calculation: &Calculation) -> impl Iterator<Item = &Step> {
    calculation.proved().flat_map(|equation| &equation.chain)
}

/// About how many the chains take. Exponents can have thousands of digits.
fn characters(calculation: &Calculation) -> usize {
    let words =
        steps(calculation).flat_map(|step| [&step.prefix, &step.from, &step.to, &step.suffix]);
    let syllables = words.chain(&calculation.bodies).flat_map(Word::syllables);
    syllables.map(|(_, exponent)| 4 + exponent.bits() as usize / 3).sum()
}
