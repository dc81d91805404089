use crate::algebra::{Generator, Syllable, Word, show};
use crate::testing::{answers, outcome, seeded};
use crate::{Method, parse};
use num_bigint::BigInt;
use proptest::prelude::*;

const NAMES: [&str; 3] = ["a", "b", "c"];

fn answer(relations: &str, question: &str) -> String {
    answers(&format!("group <a, b, c | {relations}>\n{question}"), Method::Magnus).remove(0)
}

/// The answer, the area if there is one, and the certificate's bytes.
fn measure(relations: &str, question: &str) -> (String, Option<BigInt>, usize) {
    let problem = parse(format!("group <a, b, c | {relations}>\n{question}")).unwrap();
    let outcome = outcome(&problem, Method::Magnus);
    let theorem =
        outcome.replies[0].result.clone().unwrap_or_else(|why| panic!("{question}: {why}"));
    (theorem.answer.to_string(), theorem.area.map(BigInt::from), outcome.certificate.unwrap().len())
}

fn word(letters: u32, syllables: usize, largest: i64) -> impl Strategy<Value = Word> {
    let syllable =
        ((0..letters).prop_map(Generator::new), (-largest..=largest).prop_map(BigInt::from));
    prop::collection::vec(syllable, 0..=syllables).prop_map(Word::from_iter)
}

fn text(word: &Word) -> String {
    show(word, &NAMES)
}

fn yes_or_no(truth: bool) -> &'static str {
    if truth { "yes" } else { "no" }
}

/// Hides the element by inserting conjugates of the relator.
fn disguise(element: &Word, relator: &Word, insertions: &[(Word, bool, usize)]) -> Word {
    insertions.iter().fold(element.clone(), |word, (by, inverse, place)| {
        let (left, right) = word.syllables().split_at(place % (word.syllables().len() + 1));
        let inserted = relator.inverse_if(*inverse).left_conjugate(by);
        left.iter().chain(inserted.syllables()).chain(right).cloned().collect()
    })
}

fn insertions(letters: u32) -> impl Strategy<Value = Vec<(Word, bool, usize)>> {
    prop::collection::vec((word(letters, 3, 2), any::<bool>(), 0..100_usize), 0..5)
}

/// In BS(1, n), a is x ↦ nx and b is x ↦ x + 1. Gives the exponent of a, and the shift times nᵈ.
fn affine(word: &Word, n: i64, depth: i64) -> (i64, BigInt) {
    let mut height = 0;
    let mut shift = BigInt::ZERO;
    for (letter, exponent) in word.syllables() {
        match letter.number() {
            0 => height += i64::try_from(exponent).unwrap(),
            _ => shift += exponent * BigInt::from(n).pow((depth + height) as u32),
        }
    }
    (height, shift)
}

/// The normal form in Z/n ∗ Z ∗ Z, where a has order n.
fn free_product(word: &Word, n: i64) -> Word {
    let reduce =
        |(x, e): &Syllable| (*x, if x.number() == 0 { (e % n + n) % n } else { e.clone() });
    let reduced: Word = word.syllables().iter().map(reduce).collect();
    if reduced == *word { reduced } else { free_product(&reduced, n) }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_product_of_conjugates_is_proved(relator in word(3, 7, 3), hidden in insertions(3)) {
        let product = disguise(&Word::one(), &relator, &hidden);
        prop_assert_eq!(answer(&text(&relator), &format!("{} = 1", text(&product))), "yes");
    }

    #[test]
    fn a_disguised_member_is_found(
        relator in word(3, 6, 2),
        member in word(2, 4, 2),
        hidden in insertions(3),
    ) {
        let question = format!("{} in <a, b>", text(&disguise(&member, &relator, &hidden)));
        prop_assert_eq!(answer(&text(&relator), &question), "yes");
    }

    #[test]
    fn every_question_gets_a_checked_answer(
        relator in word(3, 6, 2),
        u in word(3, 3, 2),
        v in word(3, 3, 2),
        question in prop::sample::select(vec!["= 1", "in <a>", "in <b, c>", "in <a*b, c>"]),
    ) {
        let question = format!("[{}, {}] {question}", text(&u), text(&v));
        prop_assert_ne!(answer(&text(&relator), &question), "unknown");
    }

    #[test]
    fn answers_agree_with_affine_maps(
        n in prop::sample::select(vec![-2, -1, 1, 2, 3]),
        u in word(2, 4, 12),
        v in word(2, 4, 12),
        twice in any::<bool>(),
    ) {
        let commutator = |u: &Word, v: &Word| v.left_conjugate(u).over(v);
        let once = commutator(&u, &v);
        let element = if twice { commutator(&once, &Word::generator(Generator::new(1))) } else { once };
        let depth = i64::try_from(element.length()).unwrap();
        let (_, shift) = affine(&element, n, depth);
        let whole = (&shift % BigInt::from(n).pow(depth as u32)) == BigInt::ZERO;
        let relation = format!("a*b*a^-1 = b^{n}");
        let ask = |question| answer(&relation, &format!("{} {question}", text(&element)));
        prop_assert_eq!(ask("= 1"), yes_or_no(shift == BigInt::ZERO));
        prop_assert_eq!(ask("in <a>"), yes_or_no(shift == BigInt::ZERO));
        prop_assert_eq!(ask("in <b>"), yes_or_no(whole));
    }

    #[test]
    fn answers_agree_with_exponent_sums(element in word(2, 8, 2)) {
        let zero = |letter| element.exponent_sum(Generator::new(letter)) == BigInt::ZERO;
        let ask = |question| answer("[a, b]", &format!("{} {question}", text(&element)));
        prop_assert_eq!(ask("= 1"), yes_or_no(zero(0) && zero(1)));
        prop_assert_eq!(ask("in <a, c>"), yes_or_no(zero(1)));
    }

    #[test]
    fn answers_agree_with_a_free_product(n in 1..5_i64, u in word(3, 3, 4), v in word(2, 2, 4)) {
        let element = v.left_conjugate(&u).over(&v);
        let normal = free_product(&element, n);
        // The same group, in the generators that a ↦ b·a·c gives.
        let ask = |question| {
            let element = show(&element, &["(b*a*c)", "b", "c"]);
            answer(&format!("(b*a*c)^{n}"), &format!("{element} {question}"))
        };
        prop_assert_eq!(ask("= 1"), yes_or_no(normal.is_one()));
        prop_assert_eq!(ask("in <b, c>"), yes_or_no(!normal.contains(Generator::new(0))));
    }
}

#[test]
fn areas_match_the_best_of_hughes() {
    for (relation, word, area) in [
        ("a*b*a*b", "(b*a*b*a)^200", 200),
        ("a*b*a^-1*b^-2", "[a^9*b*a^-9, b]", 1022),
        ("(a*c)*b*(a*c)^-1*b^-2", "[(a*c)^5*b*(a*c)^-5, b]", 62),
        ("[a*c, b]", "[(a*c)^10, b^10]", 100),
        ("a*b*a^-11*b^4", "a^10*b*a*b*a^-11*b^3*a^-10*b^-4*a^11*b^-1*a^-1", 2),
    ] {
        assert_eq!(measure(relation, &format!("{word} = 1")).1, Some(area.into()), "{word}");
    }
}

#[test]
fn huge_areas_have_small_certificates() {
    for (relation, question, expected) in [
        ("a*b*a^-1 = b^2", "[a^1000*b*a^-1000, b] = 1", "yes"),
        ("a^-1*(b*c)*a = (b*c)^-3", "[a^-300*b*c*a^300, b*c] = 1", "yes"),
        ("a*c*b^4*(a*c)^-1 = b^6", "(a*c)^90*b^(2^91)*(a*c)^-90 = b^(2*3^90)", "yes"),
        ("a*b^2*a^-1 = b^3", "[a^100*b^(2^99)*a^-100, b] = 1", "no"),
        ("a*b*a^-1 = b^-1", "[a^(10^30), b^(10^30)] = 1", "yes"),
        ("a*b*a^-1 = b^-1", "[a^(10^30+1), b^(10^30)] = 1", "no"),
        ("[a*c, b]", "[(a*c)^(10^30), b^(10^30)] = 1", "yes"),
        ("[a, b]", "[a^(10^30), b^(10^30)*c] = 1", "no"),
        ("a*[b, c]*a^-1 = [b, c]^2", "[a^200*[b, c]*a^-200, [b, c]] = 1", "yes"),
        ("b*a^2*b*c*(b*a^2*b)^-1 = c^3", "[c^((b*a^2*b)^-1400), c] = 1", "yes"),
        ("[a, b^2*c^2]", "[a^(10^30), (b^2*c^2)^(10^30)] = 1", "yes"),
        ("a^2 = b^3", "[a^(10^20), b^(10^20)] = 1", "yes"),
        ("a^2 = b^3", "[a^(10^20+1), b^(10^20)] = 1", "no"),
        ("(a*b^2)^5", "(b*a*b)^(10^18) = 1", "yes"),
        ("(a*b)^(10^18)", "(b*a)^(10^17) = 1", "no"),
        ("[a, b]^3", "[a, b]^(3*10^18) = 1", "yes"),
        ("[a, b]^3", "[a, b]^(10^18) = 1", "no"),
        ("(a^2*b^3)^4", "(b^3*a^2)^(10^18+1)*a^-2 = b^3", "yes"),
        ("(a^2*b^3)^4", "(b^3*a^2)^(10^18+2) = 1", "no"),
    ] {
        let (answer, _, bytes) = measure(relation, question);
        assert_eq!(answer, expected, "{question}");
        assert!(bytes < 10_000, "{question} takes {bytes} bytes");
    }
}

#[test]
fn a_run_of_pinches_has_the_area_of_single_ones() {
    let area = measure("a*b*a^-1 = b^2", "[a^1000*b*a^-1000, b] = 1").1;
    assert_eq!(area, Some(BigInt::from(2).pow(1001) - 2));
    assert_eq!(measure("[a, b]", "[a^(10^30), b^7] = 1").1, Some(BigInt::from(10).pow(30) * 7));
}

#[test]
fn towers_in_the_baumslag_gersten_group() {
    let tower = (0..5).fold("a".to_string(), |w, _| format!("a^(b*({w})^-1*b^-1)"));
    let relation = "a^(b*a^-1*b^-1) = a^2";
    assert_eq!(answer(relation, &format!("{tower} in <a>")), "yes");
    assert_eq!(answer(relation, &format!("[{tower}, b] = 1")), "no");
}

#[test]
fn generators_are_eliminated_until_one_relator_is_left() {
    let relations = "a*b*a^-1 = b^2, b*c = a, c^-1*b^-1*a";
    assert_eq!(answer(relations, "[a^30*b*a^-30, a*c^-1] = 1"), "yes");
    assert_eq!(answer(relations, "[a, c] = 1"), "no");
    assert_eq!(answer(relations, "c*b*c^-1 in <a*c^-1>"), "yes");
    assert_eq!(answer("[a, b], [a^2, b]", "[a, c] = 1"), "no");
    assert_eq!(answer("a^2, b^3", "[a, b] = 1"), "unknown");
}

#[test]
fn subgroups_need_not_be_given_by_letters() {
    assert_eq!(answer("[a, b]", "a^3*b^3 in <a*b>"), "yes");
    assert_eq!(answer("[a, b]", "a^3*b^2 in <a*b>"), "no");
    assert_eq!(answer("a*b*a^-1 = b^2", "a^2*b*a^-2 in <b^2>"), "yes");
    assert_eq!(answer("a*b*a^-1 = b^2", "a^-1*b*a in <b^2>"), "no");
    assert_eq!(answer("a*b*a^-1 = b^2", "b in <b^2>"), "unknown");
}

#[test]
fn degenerate_presentations() {
    assert_eq!(answers("group < | >\n1 = 1", Method::Magnus), ["yes"]);
    assert_eq!(answer("", "[a, b] = 1"), "no");
    assert_eq!(answer("1, a*a^-1", "a in <b>"), "no");
    assert_eq!(answer("b*a*b^-1", "[a, c] in <1>"), "yes");
}
