//! A product of conjugates of relators, turned into one step of Hughes's triples with no search.
//!
//! The product is read as a word in the generators and a letter for each relator. It is a product
//! of conjugates if deleting the relators' letters leaves the empty word. Otherwise it may still
//! be one, written out; so only a wrong value refutes it.

use super::{AuditFinding, AuditReport, AuditVerdict, Audited, Auditor, refuse_atoms};
use crate::algebra::{Generator, MAX_LENGTH, Meter, Word, show};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::proof::{Consequence, Fact, Facts, Triple};
use crate::syntax::{self, SourceText, SyntaxError, show_question};
use crate::{Answer, Problem, Remedy};
use dehn_format::v2::{Argument, Conclusion, Expression, Op, Presentation, Proof, Question};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// How many copies of each word are held while a product is judged.
const COPIES: usize = 4;

/// What a product shows.
enum ProductValue {
    /// The fact left·right⁻¹, and a remark on how it came.
    Proof(Box<Facts>, Fact, &'static str),
    /// Its value is wrong, however its factors are grouped.
    Wrong(String),
    /// Its value is right, but it was not seen to be made of conjugates of relators.
    Unrecognised(String),
}

/// The claim that the product proves the problem's one question, u = v.
pub(crate) fn conjugates(problem: &Problem, text: &SourceText, auditor: &mut Auditor) -> Audited {
    refuse_atoms(problem)?;
    let (Some(group), [question @ Question::Equal(left, right)]) =
        (problem.group(), &problem.questions[..])
    else {
        let error = SyntaxError::plain("a product of conjugates proves one equality, in a group");
        return Err(error.remedied_by(Remedy::AskEquality));
    };
    let product = syntax::claims::product(group, text)?;
    let claim = format!("the product proves {}", show_question(&problem.structure, question));
    let finding =
        |verdict, reason: &str| AuditFinding::new(&claim, Some(question), verdict, reason);
    Ok(match convert(group, &product, left, right, &mut auditor.budget(problem)) {
        Ok(ProductValue::Proof(facts, mut fact, remark)) => {
            let reason = format!("its area is {}{remark}", facts.area(fact));
            let derivation = facts.derivation([&mut fact]);
            let argument = Argument::Facts(derivation, vec![Conclusion::Equal(fact.number())]);
            let proofs = vec![Proof::new(vec![0], argument)];
            AuditReport::certified(
                problem,
                proofs,
                vec![finding(AuditVerdict::Confirmed, &reason)],
                &auditor.grant,
            )
        }
        Ok(ProductValue::Wrong(fault)) => {
            AuditReport::uncertified(finding(AuditVerdict::Refuted, &fault))
        }
        // However it is grouped, it cannot prove what is false.
        Ok(ProductValue::Unrecognised(doubt)) => {
            let outcome = auditor.solve(problem, None);
            if outcome.replies[0].result.as_ref().is_ok_and(|found| found.answer == Answer::No) {
                let findings = vec![finding(AuditVerdict::Refuted, "the certified answer is no")];
                AuditReport {
                    findings,
                    certificate: outcome.certificate,
                    faults: outcome.faults,
                    ..AuditReport::default()
                }
            } else {
                AuditReport {
                    faults: outcome.faults,
                    ..AuditReport::uncertified(finding(AuditVerdict::Unknown, &doubt))
                }
            }
        }
        Err(stop) => AuditReport::uncertified(AuditFinding::unknown(&claim, Some(question), stop)),
    })
}

fn convert(
    group: &Presentation,
    product: &Expression,
    left: &Expression,
    right: &Expression,
    budget: &mut Budget,
) -> Result<ProductValue, Stop> {
    let mut kept = 0;
    let mut keep = |expression: &Expression| {
        let word = value(expression, budget)?;
        kept += COPIES * size_of_val(word.syllables());
        budget.hold(kept).map(|()| word)
    };
    let mut relators = Vec::new();
    for (left, right) in &group.relations {
        let right = right.as_ref().map_or(Ok(Word::one()), &mut keep)?;
        relators.push(keep(left)?.over(&right));
    }
    let equality = Equality { group, relators, left: keep(left)?, right: keep(right)? };
    let as_written = equality.judge(&keep(product)?, budget)?;
    if matches!(as_written, ProductValue::Proof(..)) {
        return Ok(as_written);
    }
    let generators = group.generators.len() as u32;
    equality.judge(&name_relators(product, generators, &equality.relators, budget)?, budget)
}

fn value(expression: &Expression, budget: &mut Budget) -> Result<Word, Stop> {
    Reader::plain().read_within(expression, Word::generator, budget)
}

/// What is to be proved.
struct Equality<'a> {
    group: &'a Presentation,
    relators: Vec<Word>,
    left: Word,
    right: Word,
}

impl Equality<'_> {
    /// Any word is a product of conjugates of its relators, times the rest of it.
    fn judge(&self, word: &Word, budget: &mut Budget) -> Result<ProductValue, Stop> {
        let Equality { left, right, .. } = self;
        let generators = self.group.generators.len() as u32;
        let rest: Word =
            word.syllables().iter().filter(|(x, _)| x.is_below(generators)).cloned().collect();
        // The value is as long as all the relators in it, which may be far longer than the word.
        let size = |(letter, exponent): &(Generator, BigInt)| {
            let relator = &self.relators[letter.beyond(generators)?];
            let count = exponent.magnitude().to_usize().unwrap_or(usize::MAX);
            Some(relator.syllables().len())
                .filter(|size| *size > 1)
                .map(|size| size.saturating_mul(count))
        };
        let syllables = word.syllables().iter().filter_map(size).fold(0, usize::saturating_add);
        Meter::new(budget).spend(syllables.min(MAX_LENGTH))?;
        let mut facts = Facts::new(generators, self.relators.clone(), &[]);
        let fact = facts.triples(&triples(word, generators))?;
        let value = facts.word(fact) * &rest;
        let goal = left.over(right);
        // Hughes writes left = product · right.
        let forms = [(&Word::one(), &goal, false), (right, left, false)];
        let converses = [(&Word::one(), &goal.inverse(), true), (left, right, true)];
        let mut forms = forms.into_iter().chain(converses);
        if let Some((.., inverse)) = forms.clone().find(|form| (form.0, form.1) == (&rest, &value))
        {
            let fact =
                if inverse { facts.conjugates(&[Consequence::of(fact).inverse()])? } else { fact };
            return Ok(ProductValue::Proof(facts.into(), fact, ""));
        }
        // `triples` takes this letter for the product's own fact.
        let letter = Generator::new(generators + fact.number().saturating_sub(1));
        let turned = as_conjugate(&goal, &value, letter, budget)?;
        let turned = turned.filter(|word| word.exponent_sum(letter).abs() == 1.into());
        let shown = |word: &Word| show(word, &self.group.generators);
        let rest_text = shown(&rest);
        let value_text = shown(&value);
        Ok(match turned {
            Some(turned) if rest.is_one() => {
                let fact = facts.triples(&triples(&turned, generators))?;
                ProductValue::Proof(
                    facts.into(),
                    fact,
                    ", and it gives a conjugate of the equality",
                )
            }
            _ if !rest.is_one() && (turned.is_some() || forms.clone().any(|f| *f.1 == value)) => {
                ProductValue::Unrecognised(format!(
                    "its value is right, but {rest_text} is left beside the conjugates of relators; \
                     name each relator, or put each conjugate in brackets"
                ))
            }
            _ => ProductValue::Wrong(match forms.find(|form| *form.0 == rest) {
                Some((_, wanted, _)) => {
                    format!("the product reduces to {value_text}, and not to {}", shown(wanted))
                }
                None => format!(
                    "without its relators the product is {rest_text}, and not 1; \
                     with them it reduces to {value_text}, and not to {}",
                    shown(&goal)
                ),
            }),
        })
    }
}

fn triples(word: &Word, generators: u32) -> Vec<Triple> {
    let mut triples = Vec::new();
    let mut between = Word::one();
    for (letter, exponent) in word.syllables() {
        let Some(relator) = letter.beyond(generators) else {
            between.push(*letter, exponent.clone());
            continue;
        };
        let once = |word| Triple::once(word, Fact::relator(relator), exponent.is_negative());
        triples.push(once(std::mem::take(&mut between)));
        let count = exponent.abs() - 1u8;
        triples.extend(count.is_positive().then(|| Triple { count, ..once(Word::one()) }));
    }
    triples
}

/// The product, where each factor that is conjugate to a power of a relator is written as such.
fn name_relators(
    product: &Expression,
    generators: u32,
    relators: &[Word],
    budget: &mut Budget,
) -> Result<Word, Stop> {
    let mut named = |expression: &[Op]| {
        let word = value(&expression.to_vec(), budget)?;
        for (letter, relator) in Generator::after(generators).zip(relators) {
            if let Some(name) = as_conjugate(&word, relator, letter, budget)? {
                return Ok(Ok(name));
            }
        }
        Ok::<_, Stop>(Err(word))
    };
    if let Ok(whole) = named(product)? {
        return Ok(whole);
    }
    let mut word = Word::one();
    for factor in factors(product) {
        word.append(&named(factor)?.unwrap_or_else(|plain| plain));
    }
    Ok(word)
}

/// The operands of the outermost product.
fn factors(expression: &[Op]) -> Vec<&[Op]> {
    let [operands @ .., Op::Product(_)] = expression else { return vec![expression] };
    let mut starts = Vec::new();
    for (at, op) in operands.iter().enumerate() {
        starts.push(at);
        starts.truncate(starts.len() - syntax::arity(op));
    }
    starts.push(operands.len());
    starts.windows(2).map(|pair| &operands[pair[0]..pair[1]]).collect()
}

/// g·letterⁿ·g⁻¹, if the word is g·relatorⁿ·g⁻¹ with n ≠ 0.
fn as_conjugate(
    word: &Word,
    relator: &Word,
    letter: Generator,
    budget: &mut Budget,
) -> Result<Option<Word>, Stop> {
    Meter::new(budget).spend(word.syllables().len() + relator.syllables().len())?;
    let (outer, core) = word.core();
    let letters = core.spell().unwrap_or_default();
    for sign in [1, -1] {
        let (inner, core) = relator.inverse_if(sign < 0).core();
        let period = core.spell().unwrap_or_default();
        budget.spend((letters.len() + period.len()) as u64)?;
        if letters.is_empty() || period.is_empty() || letters.len() % period.len() != 0 {
            continue;
        }
        for turn in 0..period.len() {
            let turned = period[turn..].iter().chain(period.iter().cycle());
            let agreed = turned.zip(&letters).take_while(|(x, y)| x == y).count();
            budget.spend(1 + agreed as u64)?;
            if agreed == letters.len() {
                let conjugator = outer.over(&(&inner * &Word::from_letters(&period[..turn])));
                let count = (letters.len() / period.len()) as i64;
                return Ok(Some(Word::syllable(letter, sign * count).left_conjugate(&conjugator)));
            }
        }
    }
    Ok(None)
}
