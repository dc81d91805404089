//! Explanations, witnesses and shrinking, as a program calls them.

use crate::support::root;
use dehn::{Cause, Certified, Control, Error, ExplanationFormat, NamedNode, Options, Witness};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

fn released(name: &str) -> Vec<u8> {
    std::fs::read(root().join(format!("tests/released/1/{name}.dcert"))).unwrap()
}

fn certified(name: &str) -> Certified {
    Certified::check(released(name), &Options::default(), &Control::new()).unwrap()
}

fn witness(name: &str) -> Witness {
    certified(name).witnesses().next().flatten().unwrap()
}

fn cause<T: std::fmt::Debug>(result: Result<T, Error>) -> Cause {
    let Err(Error::Unknown(unknown)) = result else { panic!("{result:?}") };
    unknown.cause
}

#[test]
fn witnesses_follow_the_replies() {
    let mut solver = dehn::Solver::new(dehn::parse("group <a, b | >").unwrap(), Options::default());
    let questions = "exists X: X^2 = a\nexists X: X*a = b\nb*a^6*b^-1 in <a^2, b>";
    let mut outcome = solver.ask(questions, &Control::new()).unwrap();
    // An unknown has no place in the certificate.
    let mut unknown = outcome.replies[0].clone();
    unknown.result = Err("out of time".into());
    outcome.replies.insert(1, unknown);
    let witnesses: Vec<_> = outcome.witnesses().collect();
    let [None, None, Some(Witness::Solution(values)), Some(Witness::Member(member))] =
        &witnesses[..]
    else {
        panic!("{witnesses:?}")
    };
    let x = values.get("X").unwrap();
    assert_eq!(x.to_string(), "b*a^-1");
    assert!(x.syllables().eq([(1, &1.into()), (0, &(-1).into())]));
    assert_eq!(member.word().unwrap().to_string(), "h2*h1^3*h2^-1");
}

#[test]
fn an_action_satisfies_the_relations_and_separates() {
    let problem = dehn::parse("group <a, b | a^2, b^3, (a*b)^2>\na*b = b*a").unwrap();
    let mut options = Options::default();
    options.method = dehn::Method::Quotients;
    options.threads = 1;
    let witness = dehn::solve(&problem, &options).witnesses().next().flatten();
    let Some(Witness::Action(action)) = witness else { panic!("{witness:?}") };
    let modulus = BigInt::from(action.modulus.clone());
    let step = |(point, shift): (usize, BigInt), g: &usize| {
        let shift = shift + &action.shifts[*g][point];
        let shift = if modulus.is_zero() { shift } else { shift.mod_floor(&modulus) };
        (action.images[*g][point] as usize, shift)
    };
    let image = |word: &[usize]| -> Vec<_> {
        (0..action.points).map(|point| word.iter().fold((point, BigInt::ZERO), step)).collect()
    };
    for relator in [&[0, 0][..], &[1, 1, 1], &[0, 1, 0, 1]] {
        assert_eq!(image(relator), image(&[]));
    }
    assert_ne!(image(&[0, 1]), image(&[1, 0]));
}

#[test]
fn each_kind_of_witness_is_decoded() {
    let Witness::Action(action) = witness("action-infinite") else { panic!() };
    assert!(action.of_infinite_order.is_some() && action.modulus == 0u8.into());

    let Witness::Matrices(matrices) = witness("matrices-equal") else { panic!() };
    assert_eq!(matrices.images.len(), matrices.generators.len());
    assert!(matrices.images.iter().all(|rows| rows.len() == matrices.dimension));

    let Witness::Model(model) = witness("model-follows") else { panic!() };
    for ((name, arity), table) in model.symbols.iter().zip(&model.tables) {
        let last = vec![model.size - 1; *arity as usize];
        assert_eq!(model.value(name, &last), table.last().copied());
    }

    let system = certified("rewriting-convergent");
    let Witness::StringRules(rules) = witness("rewriting-convergent") else { panic!() };
    assert!(rules.is_exact);
    assert_eq!(rules.rules.len(), system.theorems()[0].statement.matches(" -> ").count());
    assert!(rules.rules.iter().all(|(left, _)| left.syllables().len() > 0));

    let Witness::TermRules(rules) = witness("completion-convergent") else { panic!() };
    assert!(
        rules
            .rules
            .iter()
            .all(|(left, _)| matches!(left.nodes().next(), Some(NamedNode::Symbol(..))))
    );
    assert_eq!(certified("cosets-order").witnesses().next(), Some(None));
}

#[test]
fn an_explanation_ends_with_its_call() {
    let options = Options::default();
    let certificate = certified("facts-path");
    let explain = |question, control: &Control| {
        certificate.explain(ExplanationFormat::Text, question, &options, control)
    };
    let cancelled = Control::new();
    cancelled.cancel();
    assert_eq!(cause(explain(None, &cancelled)), Cause::Cancelled);
    assert_eq!(cause(explain(None, &Control::new().with_work(0))), Cause::Work);
    assert!(matches!(explain(Some(99), &Control::new()), Err(Error::Unsuitable(_))));
}

#[test]
fn shrinking_fails_only_if_its_input_is_not_checked() {
    let problem = dehn::parse("group <a, b | a*b*a^-1 = b^2, b*a*b^-1 = a^2>\na = 1").unwrap();
    let mut options = Options::default();
    options.method = dehn::Method::Rewriting;
    options.polish = false;
    options.threads = 1;
    let bytes = dehn::solve(&problem, &options).certificate.unwrap();
    let shrink = |control| dehn::shrink_with(&bytes, &options, &control);

    assert_eq!(cause(shrink(Control::new().with_work(0))), Cause::Work);
    let finished = shrink(Control::new()).unwrap();
    assert_eq!(finished.unfinished, None);
    assert!(finished.certificate.bytes().len() < bytes.len());
    assert!(finished.areas[0].after <= finished.areas[0].before);

    options.limits.work = 1;
    assert!(matches!(dehn::shrink(&bytes, &options), Err(dehn::CheckError::Limit("work"))));
}
