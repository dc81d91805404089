use super::*;
use crate::model::reading::Reader;
use crate::testing::{answers, seeded};
use crate::{Method, algebra::Word};
use crate::{budget::Grant, certified::Certified, syntax::symbolic::Original};
use dehn_format::v2::{Certificate, Question};
use proptest::prelude::*;

const STEP: &str = "<a, b | ab = b²a, aⁿba⁻ⁿ = b^(2^n)>\na^(n+1) b A^(n+1) = b^(2^(n+1))";

fn atoms(problem: &Problem) -> Vec<&str> {
    problem.atoms().iter().map(String::as_str).collect()
}

fn certificate(problem: Problem) -> Certificate {
    let annotations = problem.annotations();
    let Problem { structure, questions, .. } = problem;
    let mut certificate = Certificate::new(structure, questions, Vec::new());
    certificate.annotations = annotations;
    certificate
}

fn original(certificate: &Certificate) -> Option<Original> {
    Certified::original(0, certificate, &Grant::unlimited()).unwrap().ok()
}

#[test]
fn the_induction_step_is_put_in_atoms_and_proved() {
    let step = problem(STEP);
    assert_eq!(atoms(&step), ["c = a^n", "d = b^(2^n)"]);
    let lowered = "group <a, b, c, d | a*b = b^2*a, c*b*c^-1 = d, a*c = c*a, b*d = d*b>\n\
                   (a*c)*b*(a^-1*c^-1) = d^2";
    assert_eq!(statements(&step), [lowered]);
    assert_eq!(answers(STEP, Method::Search), ["yes"]);
}

#[test]
fn equal_exponents_share_their_atoms() {
    let text = "<a, b>\na^((n+1)(m-1)) = a^{mn_1}a^(m*n) (a^2)^(2^(2n)) a^nb a^((2^n)^2)";
    assert_eq!(
        atoms(&problem(text)),
        ["c = a^m", "d = a^(m*n)", "f = a^n", "g = a^(mn_1)", "h = a^(2^n*2^n)"]
    );
}

#[test]
fn an_annotation_is_believed_only_if_it_gives_the_statement() {
    let mut honest = certificate(problem(&format!("{STEP}\na^n in <a>")));
    honest.questions.remove(0);
    let found = original(&honest).unwrap();
    assert_eq!(found.text(), "group <a, b | a*b = b^2*a, a^n*b*a^-n = b^(2^n)>\na^n in <a>");
    assert_eq!((found.variables, found.commuting), (vec!["n".into()], vec![(None, 0), (None, 1)]));
    for (truth, lie) in [("b^2*a", "b^3*a"), ("in <a>", "in <b>"), ("b*a^-n", "b*a^-m")] {
        let mut forged = honest.clone();
        forged.annotations.iter_mut().for_each(|(_, text)| *text = text.replace(truth, lie));
        assert_eq!(original(&forged), None, "{lie}");
    }
}

#[test]
fn what_has_no_meaning_in_atoms_is_refused() {
    refuses("<a | a^n>\norder", "only `=` and `in`");
    refuses("<a | a^(2^(n-1))>", "may not be an integer");
    refuses("<a | a^(n+a)>", "cannot be a number too");
    refuses("monoid <a | a^(n-1)>", "a monoid has none");
    refuses("<a | a^((n+m+k)^1000)>", "too large to multiply out");
}

fn exponent() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["n", "m", "0", "2", "3", "2^(n+1)", "(m+1)^(2*n)"]);
    leaf.prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        let sign = prop::sample::select(vec!["+", "-", "*", "*-"]);
        (inner.clone(), sign, inner).prop_map(|(x, sign, y)| format!("({x}){sign}({y})"))
    })
}

/// The left side of the first question, with each letter read as its image.
fn value(problem: &Problem, image: impl Fn(crate::algebra::Generator) -> Word) -> Word {
    let Question::Equal(left, _) = &problem.questions[0] else { panic!("no equality") };
    Reader::new(0, Vec::new()).read_with(left, image).unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lowering_keeps_the_value_for_any_numbers(exponent in exponent(), n in 0..4, m in 0..4) {
        let numeric = |word: &str| {
            let word = word.replace('n', &format!("({n})")).replace('m', &format!("({m})"));
            value(&problem(&format!("<a>\n{word} = 1")), Word::generator)
        };
        let word = format!("a^n*A^({exponent})");
        let lowered = problem(&format!("<a>\n{word} = 1"));
        let atoms = atoms(&lowered).into_iter().map(|atom| atom.split_once(" = ").unwrap().1);
        let images: Vec<_> = ["a"].into_iter().chain(atoms).map(numeric).collect();
        prop_assert_eq!(value(&lowered, |letter| images[letter].clone()), numeric(&word));
        prop_assert!(original(&certificate(lowered)).is_some());
    }
}
