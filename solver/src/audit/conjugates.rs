//! A product of conjugates of relators, turned into one step of Hughes's triples with no search.
//!
//! The product is read as a word in the generators and a letter for each relator. It is a product
//! of conjugates exactly when deleting the relators' letters leaves the empty word.

use super::{Audited, Finding, Report, Verdict, refuse_atoms};
use crate::Problem;
use crate::budget::Stop;
use crate::proof::{Fact, Facts, Triple};
use crate::syntax::{self, Source, SyntaxError, show_question};
use crate::word::reading::Reader;
use crate::word::{Word, show};
use dehn_format::{Argument, Conclusion, Expression, Op, Presentation, Proof, Question};
use num_traits::Signed;

/// The claim that the product proves the problem's one question, u = v.
pub(crate) fn conjugates(problem: &Problem, text: &Source) -> Audited {
    refuse_atoms(problem)?;
    let (Some(group), [question @ Question::Equal(left, right)]) =
        (problem.group(), &problem.questions[..])
    else {
        let error = SyntaxError::plain("a product of conjugates proves one equality, in a group");
        return Err(error.help("name it with --ask 'u = v'"));
    };
    let product = syntax::claims::product(group, text)?;
    let claim = format!("the product proves {}", show_question(&problem.structure, question));
    Ok(match convert(group, &product, left, right) {
        Ok(Ok((facts, mut fact))) => {
            let reason = format!("its area is {}", facts.area(fact));
            let derivation = facts.derivation([&mut fact]);
            let argument = Argument::Facts(derivation, vec![Conclusion::Equal(fact)]);
            let finding = Finding { claim, verdict: Verdict::Confirmed, reason };
            Report::certified(problem, vec![Proof { questions: vec![0], argument }], vec![finding])
        }
        Ok(Err(fault)) => Report::uncertified(claim, Verdict::Refuted, fault),
        Err(_) => Report::uncertified(claim, Verdict::Unknown, "a word is too long to write out"),
    })
}

/// The fact left·right⁻¹, or why the product does not give it.
fn convert(
    group: &Presentation,
    product: &Expression,
    left: &Expression,
    right: &Expression,
) -> Result<Result<(Facts, Fact), String>, Stop> {
    let reader = Reader::plain();
    let generators = group.generators.len() as u32;
    let relators = reader.relators(group)?;
    let word = match product.iter().any(|op| matches!(op, Op::Letter(x) if *x >= generators)) {
        true => reader.read(product)?,
        false => name_relators(product, generators, &relators)?,
    };
    let (goal, right) = (reader.difference(left, right)?, reader.read(right)?);
    let shown = |word: &Word| show(word, &group.generators);
    let rest: Word = word.syllables().iter().filter(|(x, _)| *x < generators).cloned().collect();
    // Hughes writes left = product · right.
    if !rest.is_one() && rest != right {
        let rest = shown(&rest);
        return Ok(Err(format!("without its relators the product is {rest}, and not 1")));
    }
    let mut facts = Facts::new(generators, relators, &[]);
    let fact = facts.triples(&triples(&word, generators))?;
    let fact = match facts.word(fact) {
        value if *value == goal => fact,
        value if value.inverse() == goal => facts.conjugates(&[(Word::one(), fact, true)])?,
        value => {
            let (value, goal) = (shown(value), shown(&goal));
            return Ok(Err(format!("the product reduces to {value}, and not to {goal}")));
        }
    };
    Ok(Ok((facts, fact)))
}

fn triples(word: &Word, generators: u32) -> Vec<Triple> {
    let (mut triples, mut between) = (Vec::new(), Word::one());
    for (letter, exponent) in word.syllables() {
        let Some(relator) = letter.checked_sub(generators) else {
            between.push(*letter, exponent.clone());
            continue;
        };
        let once = |word| Triple::once(word, relator + 1, exponent.is_negative());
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
        let mut letters = (generators..).zip(relators);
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
fn as_conjugate(word: &Word, relator: &Word, letter: u32) -> Option<Word> {
    let (outer, core) = word.core();
    let letters = core.spell().ok().filter(|letters| !letters.is_empty())?;
    [1, -1].into_iter().find_map(|sign: i64| {
        let (inner, core) = relator.inverse_if(sign < 0).core();
        let period = core.spell().ok().filter(|p| !p.is_empty() && letters.len() % p.len() == 0)?;
        let matches = |turn| period.iter().cycle().skip(turn).take(letters.len()).eq(&letters);
        let turn = (0..period.len()).find(|turn| matches(*turn))?;
        let conjugator = outer.over(&(&inner * &Word::from_letters(&period[..turn])));
        let count = (letters.len() / period.len()) as i64;
        Some(Word::syllable(letter, sign * count).conjugate(&conjugator))
    })
}
