use super::golf::golf;
use super::restate::bytes;
use super::{Consequence, Fact, Facts, shrink};
use crate::algebra::{Generator, Word, show};
use crate::budget::Budget;
use crate::testing::{outcome, seeded};
use crate::{Limits, Method, Problem, check, parse};
use dehn_format::v2::{Argument, Conclusion, Proof, Step, decode};
use num_bigint::{BigInt, BigUint};
use proptest::prelude::*;

fn word(syllables: usize) -> impl Strategy<Value = Word> {
    let syllable = ((0..2_u32).prop_map(Generator::new), (-2..=2).prop_map(BigInt::from));
    prop::collection::vec(syllable, 0..=syllables).prop_map(Word::from_iter)
}

/// The area and the bytes of a proof, which the checker must accept.
fn measure(problem: &Problem, proof: &Proof) -> (Option<BigUint>, usize) {
    let bytes = problem.certificate(vec![proof.clone()]);
    (check(&bytes, Limits::default()).unwrap().remove(0).area, bytes.len())
}

/// The question whether the last fact is 1, and the proof of it with every step.
fn claim(facts: &Facts, relators: &[Word], last: Fact) -> (Problem, Proof) {
    let text = |word: &Word| show(word, &["a", "b"]);
    let relators: Vec<String> = relators.iter().map(text).collect();
    let problem = format!("group <a, b | {}>\n{} = 1", relators.join(", "), text(facts.word(last)));
    let mut all: Vec<Fact> = Fact::first(last.number() + 1).collect();
    let argument =
        Argument::Facts(facts.derivation(&mut all), vec![Conclusion::Equal(last.number())]);
    (parse(&problem).unwrap(), Proof::new(vec![0], argument))
}

fn shrink_within(problem: &Problem, proof: &Proof, ticks: u64) -> Proof {
    let mut shrunk = None;
    let _ = Budget::unlimited().within(ticks, |budget| {
        shrunk = Some(shrink(problem, proof.clone(), budget));
        Ok(())
    });
    shrunk.unwrap()
}

fn steps(proof: &Proof) -> &[Step] {
    let Argument::Facts(derivation, _) = &proof.argument else { panic!("not a derivation") };
    &derivation.steps
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn golf_keeps_the_value_and_never_adds_area(
        relators in prop::collection::vec(word(4), 2),
        factors in prop::collection::vec((word(4), 1..=2_u32, any::<bool>()), 0..12),
    ) {
        let mut facts = Facts::new(2, relators, &[]);
        let conjugate = |(by, fact, inverse)| Consequence::new(by, Fact::new(fact), inverse);
        let factors: Vec<Consequence> = factors.into_iter().map(conjugate).collect();
        let shorter = golf(&facts, &factors, &mut Budget::unlimited()).unwrap();
        prop_assert!(shorter.len() <= factors.len());
        let [before, after] = [factors, shorter].map(|all| facts.conjugates(&all).unwrap());
        prop_assert_eq!(facts.word(before), facts.word(after));
    }

    #[test]
    fn a_shrunk_proof_is_accepted_whenever_the_budget_stops(
        relators in prop::collection::vec(word(4), 2),
        lemmas in prop::collection::vec(
            prop::collection::vec((word(3), -2..=3_i32, 0..100_u32, any::<bool>()), 1..4),
            1..6,
        ),
        ticks in prop::sample::select(vec![0, 5_000, 20_000, 100_000, u64::MAX]),
    ) {
        let mut facts = Facts::new(2, relators.clone(), &[]);
        let mut last = Fact::relator(1);
        for lemma in lemmas {
            let triples = lemma.into_iter().map(|(word, count, fact, inverse)| {
                let fact = Fact::new(last.number() - fact % last.number());
                super::Triple { word, count: count.into(), fact, inverse }
            });
            last = facts.triples(&triples.collect::<Vec<_>>()).unwrap();
        }
        let (problem, proof) = claim(&facts, &relators, last);
        let before = measure(&problem, &proof);
        let after = measure(&problem, &shrink_within(&problem, &proof, ticks));
        prop_assert!(after <= before, "{after:?} from {before:?}");
    }
}

#[test]
fn golf_cancels_conjugates_that_are_not_neighbours() {
    let [a, b] = [0, 1].map(Generator::new).map(Word::generator);
    let relator = b.left_conjugate(&a).over(&b);
    let mut facts = Facts::new(2, vec![relator.clone()], &[]);
    let far = Word::syllable(Generator::new(1), 5);
    let factors = [(a.clone(), false), (far, false), (b, false), (&a * &relator, true)];
    let factors = factors.map(|(by, inverse)| Consequence::new(by, Fact::relator(0), inverse));
    let last = facts.conjugates(&factors).unwrap();
    let (problem, proof) = claim(&facts, &[relator], last);
    assert_eq!(measure(&problem, &shrink_within(&problem, &proof, u64::MAX)).0, Some(2_u8.into()));
}

#[test]
fn a_run_of_equal_triples_becomes_one() {
    let relator = Word::syllable(Generator::new(1), 2);
    let mut facts = Facts::new(2, vec![relator.clone()], &[]);
    let factors: Vec<Consequence> = (1..=50)
        .map(|n| Consequence::new(Word::syllable(Generator::new(0), n), Fact::relator(0), false))
        .collect();
    let last = facts.conjugates(&factors).unwrap();
    let (problem, proof) = claim(&facts, &[relator], last);
    let shrunk = shrink_within(&problem, &proof, u64::MAX);
    assert!(matches!(steps(&shrunk), [Step::Triples(triples)] if triples.len() == 1));
}

#[test]
fn the_size_of_a_step_is_its_size_in_a_certificate() {
    let relator = Word::syllable(Generator::new(1), 2);
    let mut facts = Facts::new(2, vec![relator.clone()], &[]);
    let factors: Vec<Consequence> = (1..300)
        .map(|n| {
            Consequence::new(Word::syllable(Generator::new(0), n * n), Fact::relator(0), false)
        })
        .collect();
    let last = facts.conjugates(&factors).unwrap();
    let (problem, mut proof) = claim(&facts, &[relator], last);
    let step = steps(&proof)[0].clone();
    let before = measure(&problem, &proof).1;
    if let Argument::Facts(derivation, _) = &mut proof.argument {
        derivation.steps.push(step.clone());
    }
    assert_eq!(measure(&problem, &proof).1 - before, bytes(&step));
}

#[test]
fn the_engines_proofs_stay_valid() {
    for (text, method) in [
        ("group <a, b | a*b^2*a^-1 = b^3>\n[a^20*b^(2^19)*a^-20, b] = 1", Method::Magnus),
        ("group <a, b, c | [a*c, b]>\n[(a*c)^(10^9), b^5] = 1", Method::Magnus),
        ("group <a, b | [a, b]^3>\n[a, b]^(10^18) = 1", Method::Magnus),
        ("group <a, b | a^2 = b^3>\nb*a^4*b^-1 in <a>", Method::Magnus),
        ("group <a, b | a*b*a^-1 = b^2, b*a*b^-1 = a^2>\na = 1", Method::Search),
        ("group <a, b | a^2, b^3, (a*b)^4>\norder", Method::Cosets),
        ("group <a, b | a^2, b^3, (a*b)^4>\norder", Method::Rewriting),
        ("monoid <a, b | a*b = 1>\na*a*b*b = 1", Method::Auto),
    ] {
        let problem = parse(text).unwrap();
        let certificate = outcome(&problem, method).certificate.expect(text);
        let proof = decode(&certificate).unwrap().proofs.remove(0);
        let shrunk = shrink_within(&problem, &proof, u64::MAX);
        assert!(measure(&problem, &shrunk) <= measure(&problem, &proof), "{text}");
    }
}

#[test]
fn the_golf_example_of_hughes_falls_to_area_two() {
    let word = "a^10*b^-4*a^11*b^-1*a*b*a^-11*b^5*a^-11*b*a^11*b^-1*a^-1*b^-1*a^-10";
    let problem = parse(format!("group <a, b | a*b*a^-11*b^4>\n{word} = 1")).unwrap();
    let certificate = outcome(&problem, Method::Magnus).certificate.unwrap();
    let proof = decode(&certificate).unwrap().proofs.remove(0);
    assert_eq!(measure(&problem, &shrink_within(&problem, &proof, 1 << 20)).0, Some(2_u8.into()));
}
