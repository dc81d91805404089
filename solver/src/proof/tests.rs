use super::*;
use crate::algebra::{Generator, Meter, Word, letters};
use crate::budget::Budget;
use crate::testing::seeded;
use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;

const GENERATORS: u32 = 4;
const FEW_GENERATORS: TietzePolicy =
    TietzePolicy { target: TietzeTarget::FewGenerators, growth: 2 };
const ONE_RELATOR: TietzePolicy = TietzePolicy { target: TietzeTarget::OneRelator, growth: 64 };

fn word(generators: u32, syllables: usize) -> impl Strategy<Value = Word> {
    let syllable = ((0..generators).prop_map(Generator::new), (-2..=2).prop_map(BigInt::from));
    vec(syllable, 0..=syllables).prop_map(Word::from_iter)
}

fn spelt(syllables: &[(u32, i32)]) -> Word {
    syllables.iter().map(|&(x, n)| (Generator::new(x), n.into())).collect()
}

fn given(relators: &[Word]) -> impl Iterator<Item = (Word, Consequence)> {
    relators.iter().cloned().zip(Fact::relators(relators.len()).map(Consequence::of))
}

/// The word of a consequence, found by evaluating every step.
fn value(builder: &Builder, relators: &[Word], consequence: &Consequence) -> Word {
    let mut facts = Facts::new(builder.generators(), relators.to_vec(), &[]);
    for step in &builder.derivation().steps {
        facts.replay(step, &mut Meter::new(&mut Budget::unlimited())).unwrap();
    }
    facts.word(consequence.fact).inverse_if(consequence.inverse).left_conjugate(&consequence.by)
}

/// The remaining relators, and the ticks that the eliminations and a rewriting took.
fn eliminated(relators: &[Word], generators: u32, policy: TietzePolicy) -> (usize, u64) {
    let mut builder = Builder::new(generators, relators.len(), &[]);
    let mut budget = Budget::unlimited();
    let meter = &mut Meter::new(&mut budget);
    let mut tietze = Tietze::new(&mut builder, given(relators), &[], policy, meter).unwrap();
    tietze.rewrite(&mut builder, &spelt(&[(0, 1), (generators - 1, 1)]), meter).unwrap();
    (tietze.relators().len(), budget.used())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn eliminations_prove_their_relators_and_rewritings(
        relators in vec(word(GENERATORS, 5), 0..5),
        words in vec(word(GENERATORS, 6), 2),
        policy in prop::sample::select(vec![FEW_GENERATORS, ONE_RELATOR]),
    ) {
        let mut builder = Builder::new(GENERATORS, relators.len(), &[]);
        let mut budget = Budget::unlimited();
        let meter = &mut Meter::new(&mut budget);
        let mut tietze = Tietze::new(&mut builder, given(&relators), &words, policy, meter).unwrap();
        let images = tietze.images(GENERATORS, meter).unwrap();
        let image = |word: &Word| word.substitute(|x| images[x].clone()).unwrap();
        for ProvedRelator { word, proof, origin } in tietze.relators() {
            prop_assert_eq!(&value(&builder, &relators, proof), word);
            prop_assert_eq!(&image(word), word);
            prop_assert_eq!(image(&relators[*origin]).core().1.length(), word.length());
        }
        for word in &words {
            let (rewritten, proof) = tietze.rewrite(&mut builder, word, meter).unwrap();
            prop_assert_eq!(&rewritten, &image(word));
            prop_assert_eq!(&value(&builder, &relators, &proof) * word, rewritten);
        }
    }

    #[test]
    fn dehns_algorithm_leaves_no_half_and_proves_its_result(
        relators in vec(word(2, 5), 1..3),
        start in word(2, 20),
    ) {
        let budget = &mut Budget::unlimited();
        let cited = relators.iter().cloned().zip(Fact::relators(relators.len()));
        let rotations = RelatorRotations::new(cited, budget).unwrap();
        let mut trail = Trail::new(start.spell().unwrap());
        DehnRules::new(&rotations, usize::MAX, budget).unwrap().reduce(&mut trail, budget).unwrap();
        let end = trail.word();
        prop_assert_eq!(&letters::reduce(end.iter().copied()), &end);
        for relator in rotations.rotations.iter().map(RelatorRotation::letters) {
            let half = &relator[..relator.len() / 2 + 1];
            prop_assert!(end.windows(half.len()).all(|part| part != half));
        }
        let mut builder = Builder::new(2, relators.len(), &[]);
        let chain = trail.chain(start.spell().unwrap(), |fact| relators[fact.relation()].spell().unwrap());
        let proof = builder.close(chain, &mut Meter::new(budget)).unwrap();
        prop_assert_eq!(value(&builder, &relators, &proof), start.over(&Word::from_letters(&end)));
    }
}

#[test]
fn elimination_takes_linear_work_on_short_relators() {
    let chain = |i: u32| spelt(&[(i, 1), (i + 1, -1)]);
    let star = |i: u32| spelt(&[(0, 1), (i + 1, -1)]);
    for (relator, policy, left) in [
        (chain as fn(u32) -> Word, FEW_GENERATORS, 0),
        (star, FEW_GENERATORS, 0),
        (chain, ONE_RELATOR, 1),
        (star, ONE_RELATOR, 1),
    ] {
        let [few, many] =
            [1000, 10_000].map(|n| eliminated(&Vec::from_iter((0..n).map(relator)), n + 1, policy));
        assert_eq!((few.0, many.0), (left, left));
        assert!(many.1 < 12 * few.1, "{few:?}, {many:?}");
    }
}

#[test]
fn elimination_stops_at_its_bound_on_growth() {
    let relators = [spelt(&[(0, -1), (1, 50)]), spelt(&[(0, 100), (1, 2)])];
    assert_eq!(eliminated(&relators, 2, FEW_GENERATORS).0, 2);
    assert_eq!(eliminated(&relators, 2, TietzePolicy { growth: 100, ..FEW_GENERATORS }).0, 1);
}

#[test]
fn the_body_of_a_root_keeps_its_generators() {
    let relators = [spelt(&[(3, 1000)]), spelt(&[(0, 1), (1, 2)]), spelt(&[(2, 1), (1, 2)])];
    let mut builder = Builder::new(3, relators.len(), &[spelt(&[(0, 1), (1, 1)])]);
    let mut budget = Budget::unlimited();
    let meter = &mut Meter::new(&mut budget);
    let tietze = Tietze::new(&mut builder, given(&relators), &[], FEW_GENERATORS, meter).unwrap();
    assert_eq!(Vec::from_iter(tietze.values()), [(Generator::new(2), spelt(&[(1, -2)]))]);
}
