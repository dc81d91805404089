//! A yes in a group or monoid: lemmas and chains of equalities, or a summary if they are too many.

use super::ProseWriter;
use super::document::{PageRow, marked, math};
use crate::algebra::{Syllable, Word};
use crate::export::allowance::Allowance;
use crate::export::brief;
use crate::export::calculation::{
    self, CalculatedClaim, Calculation, CalculationLimits, ChainStep, MemberLink, ProvedEquation,
};
use crate::export::error::{Result, optional};
use crate::export::subject::AskedQuestion;
use crate::plural::counted;
use crate::syntax::show_question;
use dehn_format::v2::{Argument, Conclusion, Derivation, Question, Structure};
use itertools::Itertools;
use num_traits::One;
use rustc_hash::FxHashSet;

/// A proof beyond any of these is too large to read.
const MAX_STEPS: usize = 300;
const MAX_SYLLABLES: usize = 120;
const MAX_CHARACTERS: usize = 60_000;
/// A name counts as one character, and one more for each of its own beyond this many.
const USUAL_NAME: usize = 16;
/// A briefer proof is asked for if there are more lines than this.
const MAX_LINES: usize = 45;

/// How the letters and equations of one calculation are called.
pub(super) struct Legend<'a> {
    calculation: &'a Calculation,
    names: Vec<String>,
    /// The numbers that earlier calculations have used, beyond the relations.
    skipped: usize,
}

impl ProseWriter<'_> {
    pub(super) fn derivation(
        &mut self,
        derivation: &Derivation,
        conclusions: &[Conclusion],
        asked: &[AskedQuestion],
    ) -> Result {
        let claims: Vec<_> = asked.iter().map(|a| (a.question, &conclusions[a.place])).collect();
        // It has only half the work, so that a briefer proof can still be calculated.
        let own = self.allowance.share(|| self.calculate(derivation, &claims, asked))?;
        let lines = own.as_ref().map_or(usize::MAX, Calculation::lines);
        let briefer = if lines > MAX_LINES { self.briefest_alternative(asked)? } else { None };
        match (briefer.filter(|briefer| briefer.lines() < lines), own) {
            (Some(briefer), _) => {
                self.calculation(&briefer, asked)?;
                self.page.say("This proof is shorter than the certificate's, and was checked too.");
                Ok(())
            }
            (None, Some(own)) => self.calculation(&own, asked),
            (None, None) => self.summary(derivation, asked),
        }
    }

    /// The calculation, unless it is too large to read.
    fn calculate(
        &self,
        derivation: &Derivation,
        claims: &[(&Question, &Conclusion)],
        asked: &[AskedQuestion],
    ) -> Result<Option<Calculation>> {
        let structure = self.structure;
        let size = CalculationLimits {
            steps: self.leaf.as_ref().map_or(MAX_STEPS, |leaf| leaf.max_steps),
            syllables: MAX_SYLLABLES,
            allowance: self.allowance,
        };
        let paid = self.revisit(asked[0]);
        let calculation =
            optional(paid.and_then(|()| Calculation::new(structure, derivation, claims, size)))?;
        Ok(calculation
            .filter(|own| characters(own, &self.presentation.generators) <= MAX_CHARACTERS))
    }

    pub(super) fn briefest_alternative(
        &self,
        asked: &[AskedQuestion],
    ) -> Result<Option<Calculation>> {
        let Structure::Group(group) = self.structure else { return Ok(None) };
        // Each claim of a leaf takes a line, however brief its proof.
        if self.leaf.as_ref().is_some_and(|leaf| asked.len() > leaf.max_steps) {
            return Ok(None);
        }
        // The checker prints the statement of each alternative.
        if optional(asked.iter().try_for_each(|asked| self.revisit(*asked)))?.is_none() {
            return Ok(None);
        }
        let questions: Vec<_> = asked.iter().map(|asked| asked.question).collect();
        let mut calculations = Vec::new();
        for argument in self.alternatives.equalities(group, &questions) {
            if let Argument::Facts(derivation, conclusions) = &argument {
                let claims: Vec<_> = questions.iter().copied().zip(conclusions).collect();
                calculations.extend(self.calculate(derivation, &claims, asked)?);
            }
        }
        Ok(calculations.into_iter().min_by_key(Calculation::lines))
    }

    fn summary(&mut self, derivation: &Derivation, asked: &[AskedQuestion]) -> Result {
        for &asked in if self.leaf.is_some() { &[] } else { asked } {
            self.state(asked)?;
            if let Some(area) = &self.subject.theorems[asked.number].area {
                let area = brief::area(area);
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
        Ok(())
    }

    /// Names the calculation's letters, and gives its lemmas the next numbers.
    pub(super) fn legend<'c>(&mut self, calculation: &'c Calculation) -> Legend<'c> {
        let mut names = self.presentation.generators.clone();
        let defined = fresh_names("d", calculation.bodies.len(), &names);
        names.extend(defined);
        let legend = Legend { calculation, names, skipped: self.numbered - calculation.relations };
        self.numbered += calculation.equations.len() - calculation.relations;
        legend
    }

    pub(super) fn lemmas(&mut self, legend: &Legend) -> Result {
        for (index, lemma) in legend.calculation.lemmas() {
            let name = format!("Lemma {}", legend.cite(index));
            self.page.heading(name, math(legend.equation(&lemma.left, &lemma.right)));
            self.page.rows(legend.chain(lemma, self.allowance)?);
        }
        Ok(())
    }

    pub(super) fn calculation(
        &mut self,
        calculation: &Calculation,
        asked: &[AskedQuestion],
    ) -> Result {
        let legend = self.legend(calculation);
        self.given(&legend);
        self.lemmas(&legend)?;
        let has_parts = asked.len() > 1 || calculation.lemmas().next().is_some();
        for (&asked, claim) in asked.iter().zip(&calculation.claims) {
            self.state(asked)?;
            if self.leaf.is_some() && has_parts {
                let claim = math(show_question(self.structure, asked.question));
                self.page.heading("Claim".into(), claim);
            }
            match claim {
                CalculatedClaim::Equal(equation) if equation.chain.is_empty() => {
                    let word = math(legend.word(&equation.left));
                    self.page.say(format!("Without any relation, both sides are {word}."));
                }
                CalculatedClaim::Equal(equation) => {
                    self.page.rows(legend.chain(equation, self.allowance)?)
                }
                CalculatedClaim::Member(generators, links) => {
                    self.membership(&legend, generators, links)?
                }
            }
        }
        Ok(())
    }

    /// The relations that the chains cite, and the definitions.
    fn given(&mut self, legend: &Legend) {
        let Calculation { relations, bodies, .. } = legend.calculation;
        let row = |i: usize| legend.numbered(i);
        let cited: Vec<usize> =
            steps(legend.calculation).map(|step| step.cited).sorted().dedup().collect();
        let cites_relation = cited.iter().any(|i| i < relations);
        if cites_relation && self.leaf.is_some() {
            self.page.say("This uses these relations:");
        } else if cites_relation && self.knows_chains {
            self.page
                .heading("Next".to_string(), "the following proof uses these relations.".into());
        }
        self.page.rows(cited.iter().filter(|i| *i < relations).map(|&i| row(i)));
        if !bodies.is_empty() {
            self.page.say("These new letters keep the words short:");
            self.page.rows((*relations..relations + bodies.len()).map(row));
        }
        if !cited.is_empty() {
            self.explain_chains();
        }
    }

    /// Says how to read a chain, the first time.
    pub(super) fn explain_chains(&mut self) {
        if !std::mem::replace(&mut self.knows_chains, true) {
            self.page.say(if self.is_group() {
                "Each line rewrites the part in braces by one equation, perhaps rearranged, and cancels."
            } else {
                "Each line rewrites the part in braces by one equation."
            });
        }
    }

    fn membership(&mut self, legend: &Legend, generators: &[Word], links: &[MemberLink]) -> Result {
        let members: Vec<String> = fresh_names("h", generators.len() + links.len(), &legend.names);
        if !generators.is_empty() {
            self.page.say("Name the generators of the subgroup:");
        }
        let named = members.iter().zip(generators);
        self.page
            .rows(named.map(|(name, h)| PageRow::plain(format!("{name} = {}", legend.word(h)))));
        for (name, MemberLink { product, equation }) in
            members[generators.len()..].iter().zip(links)
        {
            let member = math(format!("{name} = {}", legend.word(&equation.left)));
            let product = math(brief::word(product, &members));
            let end = if equation.chain.is_empty() { '.' } else { ':' };
            self.page.say(format!("Then {member} is in the subgroup, since it is {product}{end}"));
            if !equation.chain.is_empty() {
                self.page.rows(legend.chain(equation, self.allowance)?);
            }
        }
        Ok(())
    }
}

impl Legend<'_> {
    fn index(&self, equation: usize) -> usize {
        equation + if equation < self.calculation.relations { 0 } else { self.skipped }
    }

    pub(super) fn cite(&self, equation: usize) -> String {
        format!("({})", self.index(equation) + 1)
    }

    pub(super) fn numbered(&self, equation: usize) -> PageRow {
        let ProvedEquation { left, right, .. } = &self.calculation.equations[equation];
        PageRow::numbered(self.index(equation), self.equation(left, right))
    }

    pub(super) fn word(&self, word: &Word) -> String {
        brief::word(word, &self.names)
    }

    fn equation(&self, left: &Word, right: &Word) -> String {
        format!("{} = {}", self.word(left), self.word(right))
    }

    fn chain(&self, equation: &ProvedEquation, allowance: &Allowance) -> Result<Vec<PageRow>> {
        let mut rows = Vec::new();
        let mut reason = None;
        for step in &equation.chain {
            let side = |word: &Word| (!word.is_one()).then(|| self.word(word));
            let part = Some(marked(&self.word(&allowance.power(&step.from, &step.count)?)));
            let mut parts = [side(&step.prefix), part, side(&step.suffix)].into_iter().flatten();
            rows.push(PageRow::link(parts.join("*"), reason.replace(self.reason(step))));
        }
        rows.push(PageRow::link(self.word(&equation.right), reason));
        Ok(rows)
    }

    /// The cited equation, and its rearranged form if the step does not use it as it stands.
    fn reason(&self, ChainStep { from, to, count, cited, .. }: &ChainStep) -> String {
        let ProvedEquation { left, right, .. } = &self.calculation.equations[*cited];
        let mut reason = format!("by {}", self.cite(*cited));
        if !count.is_one() || ((from, to) != (left, right) && (from, to) != (right, left)) {
            reason += &format!(" as {}", math(self.equation(from, to)));
        }
        if !count.is_one() {
            reason += &format!(", to the power {}", math(brief::integer(count)));
        }
        reason
    }
}

/// The stem with 1, 2, …, leaving out the names that are taken.
pub(super) fn fresh_names<'a>(
    stem: &str,
    count: usize,
    taken: impl IntoIterator<Item = &'a String>,
) -> Vec<String> {
    let taken: FxHashSet<&String> =
        taken.into_iter().filter(|name| name.starts_with(stem)).collect();
    let names = (1..).map(|number| format!("{stem}{number}"));
    names.filter(|name| !taken.contains(name)).take(count).collect()
}

fn steps(calculation: &Calculation) -> impl Iterator<Item = &ChainStep> {
    calculation.proved().flat_map(|equation| &equation.chain)
}

/// About how many the chains take. Exponents can have thousands of digits.
fn characters(calculation: &Calculation, names: &[String]) -> usize {
    let words =
        steps(calculation).flat_map(|step| [&step.prefix, &step.from, &step.to, &step.suffix]);
    let syllables = words.chain(&calculation.bodies).flat_map(Word::syllables);
    let characters = |(letter, exponent): &Syllable| {
        let name = names.get(letter.index()).map_or(0, String::len);
        4 + name.saturating_sub(USUAL_NAME) + exponent.bits() as usize / 3
    };
    syllables.map(characters).sum()
}
