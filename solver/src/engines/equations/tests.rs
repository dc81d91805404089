use super::bounded::solutions_within;
use super::cyclic::primitive_root;
use super::equation::Sink;
use super::exact::formula;
use super::families::SolutionSet;
use super::groups::CATALOGUE;
use super::short::short_solutions;
use super::*;
use crate::algebra::{Generator, Letter};
use crate::algebra::{Word, show};
use crate::testing::{answers, seeded};
use dehn_check::{Answer, Limits};
use dehn_format::v2::{Op, Presentation, Proof, Structure};
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy as _, prop_assert, prop_assert_eq, proptest};
use std::collections::BTreeSet;

fn text(question: &str) -> String {
    format!("group <a, b, c, d | >\nexists {question}")
}

fn equation(question: &str) -> FreeEquation {
    FreeEquation::read(&crate::syntax::parse(text(question)).unwrap(), 0, &mut Budget::unlimited())
        .unwrap()
}

#[track_caller]
fn assert_answers(method: Method, expected: &str, questions: &[&str]) {
    for question in questions {
        assert_eq!(answers(&text(question), method), [expected], "{question}");
    }
}

fn collect(list: impl FnOnce(&mut Budget, Sink) -> Result<bool, Stop>) -> Vec<Values> {
    let mut all = Vec::new();
    let finished = list(&mut Budget::unlimited(), &mut |values| {
        all.push(values);
        true
    });
    assert_eq!(finished, Ok(true));
    all.sort();
    all
}

fn solves(equation: &FreeEquation, values: &[Word]) -> bool {
    equation.evaluate(&equation.word, values, &mut Budget::unlimited()).unwrap().is_one()
}

/// The checker's answer to the equation, given this argument.
fn checked(equation: &FreeEquation, argument: Argument) -> Answer {
    let names = |stem: &str, count: u32| (0..count).map(|n| format!("{stem}{n}")).collect();
    let left = equation.word.expression();
    let group = Presentation { generators: names("g", equation.rank), relations: Vec::new() };
    let question = Question::Exists(names("X", equation.unknowns), left, vec![Op::Product(0)]);
    let problem = Problem::new(Structure::Group(group), vec![question]);
    let certificate = problem.certificate(vec![Proof::new(vec![0], argument)]);
    dehn_check::check(&certificate, Limits::default()).unwrap().remove(0).answer
}

/// The solutions within a bound, found by trying all the words in two generators.
fn brute_force(equation: &FreeEquation, bound: usize) -> Vec<Values> {
    let mut words = BTreeSet::from([Word::one()]);
    for _ in 0..bound {
        let longer =
            words.iter().flat_map(|w| Letter::all(2).map(move |x| w * &Word::from_letters(&[x])));
        words.extend(longer.collect::<Vec<_>>());
    }
    let mut tuples = vec![Values::new()];
    for _ in 0..equation.unknowns {
        let extended =
            |tuple: &Values, word: &Word| [&tuple[..], std::slice::from_ref(word)].concat();
        tuples = tuples.iter().flat_map(|t| words.iter().map(|word| extended(t, word))).collect();
    }
    tuples.retain(|values| solves(equation, values));
    tuples
}

/// A letter of ⟨a, b⟩.
fn letter() -> impl proptest::strategy::Strategy<Value = Letter> + Clone {
    (0..4u32).prop_map(Letter::new)
}

/// Equations over ⟨a, b⟩ in which each unknown is written `degree` times, and so is each constant letter.
fn random(
    unknowns: u32,
    degree: usize,
    letters: usize,
) -> impl proptest::strategy::Strategy<Value = FreeEquation> {
    let constants = vec(letter(), 0..=letters)
        .prop_map(|half| half.iter().flat_map(|x| [*x, x.inverse()]).collect::<Vec<Letter>>());
    let signs = vec(0..2u32, unknowns as usize * degree);
    let word = (constants, signs).prop_flat_map(move |(mut word, signs)| {
        word.extend(
            (0..)
                .zip(signs)
                .map(|(n, sign)| Generator::new(2 + n % unknowns).letter().inverse_if(sign == 1)),
        );
        Just(word).prop_shuffle()
    });
    word.prop_map(move |word| FreeEquation { rank: 2, unknowns, word: Word::from_letters(&word) })
}

/// The equation with a last constant that makes these values a solution.
fn plant(equation: &FreeEquation, values: &[Vec<Letter>]) -> (FreeEquation, Values) {
    let values: Values = values.iter().map(|value| Word::from_letters(value)).collect();
    let rest = equation.evaluate(&equation.word, &values, &mut Budget::unlimited()).unwrap();
    (equation.with(equation.word.over(&rest)), values)
}

/// Whether the letters, each marked if it is a constant's, can be matched as the definition asks.
fn is_short(letters: &[(Letter, bool)]) -> bool {
    let Some(((x, constant), rest)) = letters.split_first() else { return true };
    (0..rest.len()).step_by(2).any(|k| {
        let paired = rest[k].0 == x.inverse() && (*constant || rest[k].1);
        paired && is_short(&rest[..k]) && is_short(&rest[k + 1..])
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn gluing_the_model_and_brute_force_agree(equation in random(2, 2, 6)) {
        let budget = &mut Budget::unlimited();
        let all = brute_force(&equation, 2);
        prop_assert_eq!(&collect(|budget, sink| solutions_within(&equation, 2, budget, sink)), &all);
        let answer = checked(&equation, by_gluing(&equation, budget).unwrap());
        let bounded = bounded::solve(&equation, 3, budget).unwrap();
        prop_assert!(bounded.iter().all(|values| solves(&equation, values)));
        prop_assert!(bounded.is_some() || all.is_empty());
        prop_assert!(answer == Answer::Yes || bounded.is_none());
    }

    #[test]
    fn the_checker_accepts_either_verdict(equation in (1..6u32).prop_flat_map(|n| random(n, 2, 14))) {
        let argument = by_gluing(&equation, &mut Budget::unlimited()).unwrap();
        let expected = if matches!(argument, Argument::Solution(_)) { Answer::Yes } else { Answer::No };
        prop_assert_eq!(checked(&equation, argument), expected);
    }

    #[test]
    fn gluing_solves_planted_equations(shape in random(4, 2, 5), values in vec(vec(letter(), 0..5), 4)) {
        let (equation, _) = plant(&shape, &values);
        let argument = by_gluing(&equation, &mut Budget::unlimited()).unwrap();
        prop_assert_eq!(checked(&equation, argument), Answer::Yes);
    }

    #[test]
    fn guessing_solves_planted_equations(shape in random(2, 4, 4), values in vec(vec(letter(), 0..4), 2)) {
        let (equation, _) = plant(&shape, &values);
        let found = guessing::guess(&equation, &mut Budget::unlimited()).unwrap();
        prop_assert!(solves(&equation, &found));
    }

    #[test]
    fn the_automorphism_gives_the_standard_form(equation in random(6, 2, 6)) {
        let budget = &mut Budget::unlimited();
        let form = StandardForm::of(&equation, budget).unwrap().unwrap();
        let names = ["a", "b", "U", "V", "W", "X", "Y", "Z"].map(String::from);
        let text = format!("group <a, b | >\nexists U, V, W, X, Y, Z: {} = 1", form.show(&names));
        let shown = FreeEquation::read(&crate::syntax::parse(&text).unwrap(), 0, &mut Budget::unlimited()).unwrap();
        let images = form.automorphism(&equation, budget).unwrap();
        prop_assert_eq!(equation.evaluate(&equation.core(), &images, budget).unwrap(), shown.word);
        let undone = equation.push_forward(&form.substitutions, images, budget).unwrap();
        prop_assert_eq!(undone, equation.identity());
        let surface = surface::Surface::of(&equation, budget).unwrap();
        prop_assert_eq!((form.orientable, form.handles.len()), (surface.orientable, surface.genus));
    }

    #[test]
    fn short_solutions_meet_the_definition(equation in random(2, 1, 2)) {
        let mut expected = brute_force(&equation, 4.min(equation.word.spell().unwrap().len() - 2));
        expected.retain(|values| {
            let spell = |x: Letter| match x.generator().beyond(2) {
                Some(unknown) => values[unknown].inverse_if(x.is_inverse()).spell().unwrap(),
                None => vec![x],
            };
            let marked = |x: Letter| spell(x).into_iter().map(move |letter| (letter, x.generator().is_below(2)));
            is_short(&Vec::from_iter(equation.word.spell().unwrap().into_iter().flat_map(marked)))
        });
        prop_assert_eq!(collect(|budget, sink| short_solutions(&equation, budget, sink)), expected);
    }

    #[test]
    fn one_unknown_misses_no_small_solution(
        shape in (2..7usize).prop_flat_map(|degree| random(1, degree, 3)),
        value in vec(vec(letter(), 0..9), 1),
    ) {
        let budget = &mut Budget::unlimited();
        let (equation, planted) = plant(&shape, &value);
        if formula(&equation).is_none() {
            let first = search::explore(&equation, budget).or(Err(&equation)).unwrap().remove(0);
            let set = SolutionSet::around(&equation, first, budget).unwrap();
            for x in brute_force(&equation, 3).concat().iter().chain(&planted) {
                prop_assert!(set.isolated.contains(x) || set.families.iter().any(|f| f.contains(x)));
            }
            for family in &set.families {
                prop_assert!((-3..4).all(|i| solves(&equation, &[family.member(i).unwrap()])));
            }
        }
    }

    #[test]
    fn classes_and_roots(letters in vec(letter(), 1..9), by in vec(letter(), 0..4), n in 1..4i32) {
        let word = Word::from_letters(&letters);
        let conjugate = word.left_conjugate(&Word::from_letters(&by));
        let (conjugator, class) = conjugate.representative();
        prop_assert_eq!(&class.left_conjugate(&conjugator), &conjugate);
        prop_assert_eq!(class, word.representative().1);
        let (root, power) = primitive_root(&conjugate);
        prop_assert_eq!(&root.power(&power).unwrap(), &conjugate);
        prop_assert_eq!(primitive_root(&conjugate.power(&n.into()).unwrap()), (root, power * n));
    }
}

#[test]
fn short_solutions_are_counted() {
    for (question, count) in [
        ("X, Y: a^2*X*b*a*Y = 1", 7),
        ("X, Y: a*X*b*Y*a*b = 1", 7),
        ("X, Y: a*b*c*X*a^3*Y = 1", 13),
        ("X, Y: b^2*X*a^2*Y = 1", 9),
        ("X, Y, Z: a*X*b*Y*c*Z*d = 1", 36),
        ("X, Y, Z: X*a*Y*a^-2*Z*a = 1", 15),
        ("X, Y, Z: X*a*Y*Z = 1", 3),
    ] {
        let equation = equation(question);
        let all = collect(|budget, sink| short_solutions(&equation, budget, sink));
        assert_eq!((all.len(), BTreeSet::from_iter(&all).len()), (count, count), "{question}");
        assert!(all.iter().all(|values| solves(&equation, values)));
    }
}

#[test]
fn powers_of_a_commutator_have_cullers_length() {
    for n in 1..=6 {
        let group = crate::syntax::parse("group <a, b | >").unwrap();
        let word = vec![
            Op::Letter(0),
            Op::Letter(1),
            Op::Commutator,
            Op::Power(dehn_format::v2::Int(n.into())),
        ];
        let mut length = CommutatorBounds::new(&group, &word);
        length.narrow(&mut Budget::unlimited()).unwrap();
        assert_eq!((length.at_least(), length.at_most()), (n / 2 + 1, Some(n / 2 + 1)));
    }
}

#[test]
fn genus_is_counted_over_all_components() {
    let solvable = [
        "X, Y, Z: a^X*b^Y*(a^-1)^Z*b^-1 = 1",
        "X, Y, Z: X^2*b^Y*(b^-1)^Z*a^2 = 1",
        "X, Y, Z: X^2*Y^2*Z^2 = [a, b]",
        "X, Y: X^2*(a*b)^Y = a*b",
    ];
    assert_answers(Method::Gluing, "yes", &solvable);
    let unsolvable = ["X, Y: X*a^2*X*Y*b^-2*Y^-1 = 1", "X, Y: X^2*Y^2 = [a, b]", "X: [a, b] = 1"];
    assert_answers(Method::Gluing, "no", &unsolvable);
}

#[test]
fn substitutions_expose_a_simpler_equation() {
    let solvable = ["X, Y: (X*a*Y)^2*b*Y*X*a*Y*Y = c^2*b", "X: (X*a*b)^3 = (c*d)^6"];
    assert_answers(Method::Auto, "yes", &solvable);
    let unsolvable = ["X, Y: (X*a*Y*X*b)^2*(Y*X*b)^2 = [a, b]", "X: (X*a*b)^3 = c^3*d^3"];
    assert_answers(Method::Gluing, "no", &unsolvable);
}

#[test]
fn exponents_may_be_huge() {
    let solvable = [
        "X, Y: X*a^(10^30)*Y^(10^30) = b",
        "X: X^(10^20) = b*a^(10^30)*b^-1",
        "X, Y: X^(2^90)*Y^(3^60) = a",
    ];
    assert_answers(Method::Gluing, "yes", &solvable);
    assert_answers(Method::Gluing, "no", &["X: X^(10^20) = a^(10^30)*b^(10^30)"]);
    assert_answers(Method::Search, "yes", &["X: (a^(10^30)*b)^X = b*a^(10^30)"]);
    assert_answers(Method::Quotients, "no", &["X: (a^(10^30 + 1))^X = a^(10^30 + 1)*[a, b]"]);
}

#[test]
fn quotients_refute() {
    let unsolvable = ["X, Y: X^3*Y^3 = [a, b]", "X, Y: X^5*Y^5 = [c, d]", "X: X*a^3*b^3*X^2 = 1"];
    assert_answers(Method::Quotients, "no", &unsolvable);
    assert_answers(Method::Quotients, "unknown", &["X: X*a = b"]);
}

#[test]
fn the_catalogue_has_the_orders_it_states() {
    for (kind, order) in CATALOGUE {
        assert_eq!(kind.tabulate(&mut Budget::unlimited()).unwrap().order() as u64, order);
    }
}

#[test]
fn the_search_solves_higher_degrees() {
    let solvable = ["X, Y: X^2*Y^3 = a*b*c", "X, Y: X^3*a*Y^3*b*X = (c*d)^3*a*b^-2*c*d"];
    assert_answers(Method::Search, "yes", &solvable);
}

#[test]
fn the_model_lets_a_value_cancel_its_neighbours() {
    let solvable = ["X, Y: a^2*X*b*a^-1*Y*b^-1*X^-1*a^-3*Y = 1", "X: X*a*X^-1*b*a^-1*b^-1 = 1"];
    assert_answers(Method::Sat, "yes", &solvable);
    assert_answers(Method::Sat, "no", &["X: X*a*X*b*c = 1"]);
}

#[test]
fn the_model_lists_words_in_exactly_the_generators() {
    for rank in 0..7 {
        let anything = FreeEquation { rank, unknowns: 1, word: Word::one() };
        let all = collect(|budget, sink| solutions_within(&anything, 2, budget, sink));
        assert_eq!(all.len() as u32, 1 + 4 * rank * rank);
    }
}

#[test]
fn families_are_found_and_shown() {
    let names = ["a", "b", "c", "d"].map(String::from);
    let describe = |question: &str| {
        let equation = equation(question);
        let budget = &mut Budget::unlimited();
        let first = search::explore(&equation, budget).unwrap().remove(0);
        let set = SolutionSet::around(&equation, first, budget).unwrap();
        let families = set.families.iter().map(|family| family.show(&names, "i"));
        let isolated = set.isolated.iter().map(|word| show(word, &names));
        (Vec::from_iter(families.chain(isolated)).join(" "), set.complete)
    };
    assert_eq!(describe("X: X*a^2*X^-1 = b*a^2*b^-1"), ("b*a^i".into(), true));
    assert_eq!(describe("X: X^3 = (a*b)^3"), ("a*b".into(), true));
    assert_eq!(describe("X: [[X, a], [X, b]] = 1"), ("a^i b^i (b*a^-1)^i".into(), false));
    assert_eq!(describe("X: X*a*X^-1*b*X = (a*b)*a*b^-1*a^-1*b*a*b"), ("a*b".into(), false));
}
