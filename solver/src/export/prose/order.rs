//! The order of a small group or monoid: the relations that bound it, the normal forms, and an
//! action that tells those apart.

use super::ProseWriter;
use super::chains::Legend;
use super::document::{PageRow, listed, math, maths};
use super::quotients::{cycles, images};
use crate::algebra::{Letter, Word};
use crate::alternatives::order::{
    Count, Lemma, LowerBound, MAX_DERIVED_ORDER, Orbit, OrderArgument, Rule, Substitution,
    UpperBound, WordOrder,
};
use crate::export::brief;
use crate::export::calculation::{Calculation, ChainStep, ProvedEquation};
use crate::export::error::Result;
use crate::export::subject::AskedQuestion;
use crate::model::reading::Reader;
use crate::plural::counted;
use dehn_format::v2::Argument;
use itertools::Itertools;
use num_bigint::BigUint;

/// About the most lines for the lemmas and the rules.
const MAX_LINES: usize = 250;
/// More normal forms than this are given by their pattern, if they have one.
const MAX_LISTED_FORMS: usize = 32;

impl ProseWriter<'_> {
    /// Tells why the order is this number, unless there is nothing to add to the certificate's proof.
    pub(super) fn small_order(
        &mut self,
        order: &BigUint,
        own: &Argument,
        asked: AskedQuestion,
    ) -> Result<bool> {
        let lines = self.leaf.as_ref().map_or(MAX_LINES, |leaf| leaf.max_steps);
        let found = self.alternatives.order(self.structure, order, lines);
        let Some(OrderArgument { order, upper, lower }) = found else { return Ok(false) };
        let elements = counted(order, "element");
        let Some(upper) = upper else {
            let Some(lower) = lower.filter(|_| self.leaf.is_none()) else { return Ok(false) };
            self.own_proof(own, &[asked])?;
            self.page.heading("Permutations".into(), format!("these show the {elements}."));
            self.lower_bound(&lower, order, &[]);
            self.page.say(match order {
                ..=MAX_DERIVED_ORDER => "They are not the certificate's, and were checked too. No \
                    derivation of the normal forms was found that is short enough to read."
                    .to_string(),
                _ => format!(
                    "They are not the certificate's, and were checked too. Normal forms are derived \
                     only for up to {MAX_DERIVED_ORDER} elements."
                ),
            });
            return Ok(true);
        };
        self.state(asked)?;
        let calculation = calculation(&upper);
        let legend = self.legend(&calculation);
        self.assumptions(&upper, &legend);
        self.lemmas(&legend)?;
        let forms = &upper.forms[upper.forms.len() - order..];
        let kind = self.kind();
        if self.is_group() && upper.alphabet.is_empty() {
            self.page.heading("Conclusion".into(), "the group is trivial.".into());
            self.page.say("One after the other, each generator is 1:");
            self.page.rows(upper.definitions.iter().map(|rule| legend.row(rule, "=")));
        } else {
            self.page.heading("Upper bound".into(), format!("the {kind} has at most {elements}."));
            self.rules(&upper, &legend);
            self.normal_forms(&upper, forms);
        }
        if let Some(lower) = lower {
            self.page.heading("Lower bound".into(), format!("the {kind} has at least {elements}."));
            self.lower_bound(&lower, order, forms);
        }
        self.page.say("This argument is not the certificate's. It was checked too.");
        Ok(true)
    }

    /// The relations that are used, and how they are.
    fn assumptions(&mut self, upper: &UpperBound, legend: &Legend) {
        let steps = upper.lemmas.iter().flat_map(|lemma| &lemma.steps).map(|step| &step.rule);
        let cited = steps.chain(&upper.definitions).chain(&upper.rules).map(|rule| rule.cited);
        let cited = cited.chain(upper.powers.iter().map(|power| power.relation));
        self.page.say("This uses these relations:");
        let relations = cited.filter(|cited| *cited < upper.relations.len()).sorted().dedup();
        self.page.rows(relations.map(|relation| legend.numbered(relation)));
        if !upper.powers.is_empty() {
            let names = &self.presentation.generators;
            let moduli = upper.powers.iter().map(|power| {
                format!("modulo {} for {}", power.order, math(&names[power.generator]))
            });
            self.page.say(format!(
                "By {}, exponents count only {}. That is used without mention.",
                listed(upper.powers.iter().map(|power| legend.cite(power.relation))),
                listed(moduli),
            ));
        }
        if !upper.lemmas.is_empty() {
            self.explain_chains();
        }
    }

    fn letter(&self, letter: &Letter) -> String {
        self.word(&Word::from_letters(&[*letter]))
    }

    fn rules(&mut self, upper: &UpperBound, legend: &Legend) {
        let letters = upper.alphabet.iter().map(|letter| self.letter(letter)).collect_vec();
        if !upper.definitions.is_empty() {
            let generators = upper.alphabet.iter().filter(|letter| !letter.is_inverse());
            let generators = listed(generators.sorted().map(|letter| self.letter(letter)));
            self.page.say(format!("The group is generated by {generators}, since:"));
            self.page.rows(upper.definitions.iter().map(|rule| legend.row(rule, "=")));
        }
        self.page.say(match self.is_group() {
            true => "Rewrite words by these rules. Each is an equation above, perhaps rearranged.",
            false => "Rewrite words by these rules.",
        });
        self.page.rows(upper.rules.iter().map(|rule| legend.row(rule, "→")));
        self.page.say(match upper.order {
            _ if upper.rules.iter().all(|rule| rule.left.length() > rule.right.length()) => {
                "Each rule makes a word shorter, so rewriting ends.".to_string()
            }
            WordOrder::Shortlex => format!(
                "Each rule makes a word shorter, or keeps its length and makes it earlier in a \
                 dictionary with the alphabet {}. So rewriting ends.",
                letters.join(", ")
            ),
            WordOrder::Wreath => format!(
                "Compare two words by how often {} occurs in them. If that is a tie, compare the \
                 pieces that it cuts them into, from left to right, in the same way by {}. Each \
                 rule makes a word smaller, so rewriting ends.",
                letters[0],
                letters[1..].join(", then by "),
            ),
        });
    }

    fn normal_forms(&mut self, upper: &UpperBound, forms: &[Word]) {
        let alphabet = &upper.alphabet;
        let letters = listed(alphabet.iter().sorted().map(|letter| self.letter(letter)));
        let cancels = alphabet.iter().any(|letter| letter.is_inverse());
        self.page.say(format!(
            "So each word in {letters} equals one that {}contains no left side. These normal forms are:",
            if cancels { "does not cancel and " } else { "" },
        ));
        let names = &self.presentation.generators;
        let pattern = upper.ranges.as_ref().filter(|_| forms.len() > MAX_LISTED_FORMS);
        match pattern.filter(|_| self.is_group()) {
            Some(ranges) => self.page.rows([pattern_row(alphabet, ranges, names)]),
            None => self.page.run_of(forms.iter().map(|form| brief::word(form, names))),
        }
        if self.is_group() && alphabet.iter().any(|letter| !alphabet.contains(&letter.inverse())) {
            self.page.say(format!(
                "As there are only {}, the powers of each letter repeat, and its inverse is such a \
                 word too. So every element has one of these forms.",
                forms.len()
            ));
        }
    }

    fn lower_bound(
        &mut self,
        LowerBound { action, count }: &LowerBound,
        order: usize,
        forms: &[Word],
    ) {
        if let Count::Regular = count {
            self.page.say(match self.is_semigroup() {
                true => "Let point 1 stand for the empty word, and the next for the normal forms in turn.",
                false => "Let the points 1, 2, … stand for the normal forms in turn.",
            });
        }
        self.describe(action, false);
        match count {
            Count::Orbits(orbits) => self.orbits(orbits, order),
            Count::Regular => self.page.say(
                "Each normal form takes point 1 to its own point, so no two of them are equal.",
            ),
            Count::Listed(maps) => {
                self.page.say("No two normal forms are equal, since they act differently:");
                let names = &self.presentation.generators;
                let entry = |(form, map): (_, &_)| {
                    format!("{} → {}", brief::word(form, names), images(map))
                };
                self.page.run_of(forms.iter().zip(maps.iter().map(|map| &map[..])).map(entry));
            }
        }
    }

    fn orbits(&mut self, orbits: &[Orbit], order: usize) {
        let Some((first, later)) = orbits.split_first() else { return };
        let opening = format!("The orbit of point {} has {} points", first.point + 1, first.size);
        if later.is_empty() {
            return self.page.say(format!("{opening}, so there are at least that many elements."));
        }
        self.page.say(format!("{opening}."));
        for (depth, Orbit { point, size, generators }) in (1..).zip(later) {
            let fixed = listed(orbits[..depth].iter().map(|orbit| (orbit.point + 1).to_string()));
            let (subject, them) = match generators.len() {
                1 => ("This element fixes", "it"),
                _ => ("These elements fix", "them"),
            };
            self.page.say(format!(
                "{subject} {} {fixed}. Under {them}, the orbit of point {} has {size} points:",
                if depth == 1 { "point" } else { "points" },
                point + 1,
            ));
            let names = &self.presentation.generators;
            self.page.rows(generators.iter().map(|(word, map)| {
                PageRow::plain(format!("{} → {}", brief::word(word, names), cycles(map)))
            }));
        }
        let product = orbits.iter().map(|orbit| orbit.size).join(" · ");
        self.page.say(format!(
            "The order of a group is the size of an orbit times the order of the stabiliser. So \
             there are at least {} elements.",
            math(format!("{product} = {order}"))
        ));
    }
}

impl Legend<'_> {
    fn row(&self, Rule { left, right, cited }: &Rule, sign: &str) -> PageRow {
        let formula = format!("{} {sign} {}", self.word(left), self.word(right));
        PageRow { note: format!("by {}", self.cite(*cited)), ..PageRow::plain(formula) }
    }
}

/// Such as `a^i*b^j`, with the range of each exponent.
fn pattern_row(alphabet: &[Letter], ranges: &[usize], names: &[String]) -> PageRow {
    let usual = "ijklmnpqrs".chars().map(String::from);
    let exponents =
        usual.chain((1..).map(|n| format!("i{n}"))).filter(|name| !names.contains(name));
    let factors = alphabet.iter().zip(ranges).filter(|(_, range)| **range > 1).zip(exponents);
    let (powers, bounds): (Vec<_>, Vec<_>) = factors
        .map(|((letter, range), i)| {
            let sign = if letter.is_inverse() { "-" } else { "" };
            (format!("{}^{sign}{i}", names[letter.generator()]), format!("0 ≤ {i} ≤ {}", range - 1))
        })
        .unzip();
    let note = format!("for {}", maths(bounds.iter(), " and "));
    PageRow { note, ..PageRow::plain(powers.join("*")) }
}

/// The relations and the lemmas.
fn calculation(upper: &UpperBound) -> Calculation {
    let step = |Substitution { prefix, rule, suffix }: &Substitution| {
        let [prefix, from, to, suffix] = [prefix, &rule.left, &rule.right, suffix].map(Word::clone);
        ChainStep { prefix, from, to, suffix, count: 1.into(), cited: rule.cited }
    };
    let equation = |left: &Word, right: &Word, steps: &[Substitution]| ProvedEquation {
        left: left.clone(),
        right: right.clone(),
        chain: steps.iter().map(step).collect(),
    };
    let relations = upper.relations.iter().map(|(left, right)| equation(left, right, &[]));
    let lemmas =
        upper.lemmas.iter().map(|Lemma { left, right, steps }| equation(left, right, steps));
    Calculation {
        bodies: Vec::new(),
        reader: Reader::plain(),
        equations: relations.chain(lemmas).collect(),
        relations: upper.relations.len(),
        claims: Vec::new(),
    }
}
