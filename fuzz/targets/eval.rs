//! Eval and rewrite paths, against a letter-by-letter evaluator.
#![no_main]

use arbitrary::{Result, Unstructured};
use dehn_check::Error;
use dehn_format::v2::{
    Argument, Certificate, Conclusion, Derivation, Int, Presentation, Proof, Question, Rewrite,
    Step, Structure, Triple,
};
use dehn_fuzz::plain::{self, Letters, inverse, power, reduce};

const LONGEST_FACT: usize = 400;

/// A word and its area.
type Fact = (Letters, u64);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    compare(&mut Unstructured::new(bytes)).ok();
});

fn compare(u: &mut Unstructured) -> Result<()> {
    let relators = [letters(u)?, letters(u)?];
    let mut facts: Vec<Fact> = vec![(Vec::new(), 0)];
    facts.extend(relators.iter().map(|relator| (reduce(relator), 1)));
    let mut steps = Vec::new();
    while steps.len() < 5 && !u.is_empty() && facts[facts.len() - 1].0.len() < LONGEST_FACT {
        let (step, fact) = if u.arbitrary()? { triples(u, &facts)? } else { path(u, &facts)? };
        steps.push(step);
        facts.push(fact);
    }
    let (word, area) = &facts[facts.len() - 1];
    let check = |word: &[usize]| {
        let relations = relators.iter().map(|relator| (plain::expression(relator), None)).collect();
        let generators = ["a", "b", "c"].map(String::from).to_vec();
        let derivation = Derivation { roots: Vec::new(), steps: steps.clone() };
        let argument = Argument::Facts(derivation, vec![Conclusion::Equal(facts.len() as u32 - 1)]);
        let certificate = Certificate::new(
            Structure::Group(Presentation { generators, relations }),
            vec![Question::Equal(plain::expression(word), plain::expression(&[]))],
            vec![Proof::new(vec![0], argument)],
        );
        dehn_check::check(&dehn_format::v2::encode(&certificate), Default::default())
    };
    assert_eq!(check(word).unwrap()[0].area, Some((*area).into()));
    let mut other = word.clone();
    other.insert(u.int_in_range(0..=word.len())?, u.int_in_range(0..=5)?);
    assert!(matches!(check(&other), Err(Error::Rejected { condition: "F5", .. })));
    Ok(())
}

fn letters(u: &mut Unstructured) -> Result<Letters> {
    (0..u.int_in_range(0..=8)?).map(|_| u.int_in_range(0..=5)).collect()
}

/// A fact's number, whether it is inverted, and its word as it is used.
fn cite(u: &mut Unstructured, facts: &[Fact]) -> Result<(usize, bool, Letters)> {
    let (fact, inverted) = (u.choose_index(facts.len())?, u.arbitrary()?);
    Ok((fact, inverted, power(&facts[fact].0, if inverted { -1 } else { 1 })))
}

fn triples(u: &mut Unstructured, facts: &[Fact]) -> Result<(Step, Fact)> {
    let (mut all, mut with, mut without, mut area) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for _ in 0..u.int_in_range(0..=4)? {
        let (word, count, (fact, inverse, cited)) =
            (letters(u)?, u.int_in_range(-4..=4)?, cite(u, facts)?);
        with.extend(power(&[word.clone(), cited].concat(), count));
        without.extend(power(&word, count));
        area += u64::from(count.unsigned_abs()) * facts[fact].1;
        all.push(Triple {
            word: plain::word(&word),
            count: Int(count.into()),
            fact: fact as u32,
            inverse,
        });
    }
    Ok((Step::Triples(all), (reduce(&[with, inverse(&without)].concat()), area)))
}

fn path(u: &mut Unstructured, facts: &[Fact]) -> Result<(Step, Fact)> {
    let start = letters(u)?;
    let (mut word, mut cursor, mut rewrites, mut area) = (reduce(&start), 0, Vec::new(), 0);
    for _ in 0..u.int_in_range(0..=4)? {
        let (position, (fact, inverse, mut cited)) =
            (u.int_in_range(0..=word.len())?, cite(u, facts)?);
        let rotation = u.choose_index(cited.len().max(1))?;
        cited.rotate_left(rotation);
        let left = reduce(&[&word[..position], &cited].concat());
        let joined = reduce(&[&left, &word[position..]].concat());
        let cancelled = (left.len() + word.len() - position - joined.len()) / 2;
        let offset = position as i32 - cursor as i32;
        rewrites.push(Rewrite { offset, fact: fact as u32, rotation: rotation as u32, inverse });
        (word, cursor) = (joined, left.len() - cancelled);
        area += facts[fact].1;
    }
    let fact = reduce(&[start.clone(), inverse(&word)].concat());
    Ok((Step::Path(plain::word(&start), rewrites), (fact, area)))
}
