//! A product of conjugates of relators, turned into one step of Hughes's triples with no search.
//!
//! The product is read as a word in the generators and a letter for each relator. It is a product
//! of conjugates if deleting the relators' letters leaves the empty word. Otherwise it may still
//! be one, written out; so only a wrong value refutes it.

use super::{Audited, Finding, Report, Verdict, refuse_atoms};
use crate::algebra::{Generator, Word, show};
use crate::budget::Stop;
use crate::model::reading::Reader;
use crate::proof::{Consequence, Fact, Facts, Triple};
use crate::syntax::{self, SourceText, SyntaxError, show_question};
use crate::{Answer, Options, Problem};
use dehn_format::{Argument, Conclusion, Expression, Op, Presentation, Proof, Question};
use num_traits::Signed;

/// What a product shows.
enum Outcome {
    /// The fact left·right⁻¹, and a remark on how it came.
    Proof(Box<Facts>, Fact, &'static str),
    /// Its value is wrong, however its factors are grouped.
    Wrong(String),
    /// Its value is right, but it was not seen to be made of conjugates of relators.
    Unrecognised(String),
}

/// The claim that the product proves the problem's one question, u = v.
pub(crate) fn conjugates(problem: &Problem, text: &SourceText, options: &Options) -> Audited {
    refuse_atoms(problem)?;
    let (Some(group), [question @ Question::Equal(left, right)]) =
        (problem.group(), &problem.questions[..])
    else {
        let error = SyntaxError::plain("a product of conjugates proves one equality, in a group");
        return Err(error.remedied_by(crate::Remedy::AskEquality));
    };
    let product = syntax::claims::product(group, text)?;
    let claim = format!("the product proves {}", show_question(&problem.structure, question));
    let finding = |verdict, reason: &str| Finding::new(&claim, Some(question), verdict, reason);
    Ok(match convert(group, &product, left, right) {
        Ok(Outcome::Proof(facts, mut fact, remark)) => {
            let reason = format!("its area is {}{remark}", facts.area(fact));
            let derivation = facts.derivation([&mut fact]);
            let argument = Argument::Facts(derivation, vec![Conclusion::Equal(fact.number())]);
            let proofs = vec![Proof { questions: vec![0], argument }];
            Report::certified(problem, proofs, vec![finding(Verdict::Confirmed, &reason)])
        }
        Ok(Outcome::Wrong(fault)) => Report::uncertified(finding(Verdict::Refuted, &fault)),
        // However it is grouped, it cannot prove what is false.
        Ok(Outcome::Unrecognised(doubt)) => {
            let outcome = crate::solve(problem, options);
            if outcome.replies[0].result.as_ref().is_ok_and(|found| found.answer == Answer::No) {
                let findings = vec![finding(Verdict::Refuted, "the certified answer is no")];
                Report { findings, certificate: outcome.certificate }
            } else {
                Report::uncertified(finding(Verdict::Unknown, &doubt))
            }
        }
        Err(_) => Report::uncertified(finding(Verdict::Unknown, "a word is too long to write out")),
    })
}

fn convert(
    group: &Presentation,
    product: &Expression,
    left: &Expression,
    right: &Expression,
) -> Result<Outcome, Stop> {
    let reader = Reader::plain();
    let (left, right) = (reader.read(left)?, reader.read(right)?);
    let equality = Equality { group, relators: reader.relators(group)?, left, right };
    let as_written = equality.judge(&reader.read(product)?)?;
    if matches!(as_written, Outcome::Proof(..)) {
        return Ok(as_written);
    }
    equality.judge(&name_relators(product, group.generators.len() as u32, &equality.relators)?)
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
    fn judge(&self, word: &Word) -> Result<Outcome, Stop> {
        let Equality { left, right, .. } = self;
        let generators = self.group.generators.len() as u32;
        let rest: Word =
            word.syllables().iter().filter(|(x, _)| x.is_below(generators)).cloned().collect();
        let mut facts = Facts::new(generators, self.relators.clone(), &[]);
        let fact = facts.triples(&triples(word, generators))?;
        let (value, goal) = (facts.word(fact) * &rest, left.over(right));
        // Hughes writes left = product · right.
        let forms = [(&Word::one(), &goal, false), (right, left, false)];
        let converses = [(&Word::one(), &goal.inverse(), true), (left, right, true)];
        let mut forms = forms.into_iter().chain(converses);
        if let Some((.., inverse)) = forms.clone().find(|form| (form.0, form.1) == (&rest, &value))
        {
            let fact =
                if inverse { facts.conjugates(&[Consequence::of(fact).inverse()])? } else { fact };
            return Ok(Outcome::Proof(facts.into(), fact, ""));
        }
        // `triples` takes this letter for the product's own fact.
        let letter = Generator::new(generators + fact.number().saturating_sub(1));
        let turned = as_conjugate(&goal, &value, letter);
        let turned = turned.filter(|word| word.exponent_sum(letter).abs() == 1.into());
        let shown = |word: &Word| show(word, &self.group.generators);
        let (rest_text, value_text) = (shown(&rest), shown(&value));
        Ok(match turned {
            Some(turned) if rest.is_one() => {
                let fact = facts.triples(&triples(&turned, generators))?;
                Outcome::Proof(facts.into(), fact, ", and it gives a conjugate of the equality")
            }
            _ if !rest.is_one() && (turned.is_some() || forms.clone().any(|f| *f.1 == value)) => {
                Outcome::Unrecognised(format!(
                    "its value is right, but {rest_text} is left beside the conjugates of relators; \
                     name each relator, or put each conjugate in brackets"
                ))
            }
            _ => Outcome::Wrong(match forms.find(|form| *form.0 == rest) {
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
    let (mut triples, mut between) = (Vec::new(), Word::one());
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
fn name_relators(product: &Expression, generators: u32, relators: &[Word]) -> Result<Word, Stop> {
    let named = |expression: &[Op]| {
        let word = Reader::plain().read(&expression.to_vec())?;
        let mut letters = Generator::after(generators).zip(relators);
        let name = letters.find_map(|(letter, relator)| as_conjugate(&word, relator, letter));
        Ok(name.ok_or(word))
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
fn as_conjugate(word: &Word, relator: &Word, letter: Generator) -> Option<Word> {
    let (outer, core) = word.core();
    let letters = core.spell().ok().filter(|letters| !letters.is_empty())?;
    [1, -1].into_iter().find_map(|sign: i64| {
        let (inner, core) = relator.inverse_if(sign < 0).core();
        let period = core.spell().ok().filter(|p| !p.is_empty() && letters.len() % p.len() == 0)?;
        let matches = |turn| period.iter().cycle().skip(turn).take(letters.len()).eq(&letters);
        let turn = (0..period.len()).find(|turn| matches(*turn))?;
        let conjugator = outer.over(&(&inner * &Word::from_letters(&period[..turn])));
        let count = (letters.len() / period.len()) as i64;
        Some(Word::syllable(letter, sign * count).left_conjugate(&conjugator))
    })
}
