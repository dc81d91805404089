//! Equalities one at a time, and what else a binding needs of the library.

use crate::support::Scratch;
use dehn::{Answer, Cause, CompletionOptions, Control, Decider, Error, Limits, Options, OrderKind};
use dehn::{Problem, Solver, Source, StructureKind};
use itertools::Itertools;
use serde_json::json;

fn completed(text: &str, order: OrderKind) -> (Solver, Result<Decider, Error>) {
    let (options, control) = (Options::default(), Control::new());
    let mut solver = Solver::new(dehn::parse(text).unwrap(), options.clone());
    let mut wanted = CompletionOptions::default();
    wanted.order = Some(order);
    let certificate = solver.complete(&wanted, &control).unwrap().certificate.unwrap();
    let decider = Decider::new(solver.problem(), &certificate, &options, &control);
    (solver, decider)
}

#[test]
fn a_decision_is_the_solvers_answer_and_its_certificate_checks_by_itself() {
    let mut random = fastrand::Rng::with_seed(1);
    for (text, letters, order) in [
        ("<a, b | a^2, b^3, (a*b)^5>", "abAB", OrderKind::Shortlex),
        ("<a, b | a^8, b^7, (a*b)^2, (a^-1*b)^3>", "abAB", OrderKind::Shortlex),
        ("<a, b | a = 1>", "abAB", OrderKind::Shortlex),
        ("<a, b | >", "abAB", OrderKind::Shortlex),
        ("<a, b, c | [a, b] = c, [a, c], [b, c]>", "abcABC", OrderKind::Recursive),
        ("monoid <a, b | a*b = 1>", "ab", OrderKind::Shortlex),
        ("monoid <a, b | a*b = b^2*a, b^5 = 1>", "ab", OrderKind::Recursive),
        ("semigroup <a, b | a^3 = a, b^4 = b, (a*b)^2 = a^2>", "ab", OrderKind::Shortlex),
    ] {
        let (mut solver, decider) = completed(text, order);
        let mut decider = decider.unwrap();
        let mut word = || -> String {
            let length = random.usize(1..14);
            (0..length).map(|_| random.choice(letters.chars().collect_vec()).unwrap()).collect()
        };
        let words: Vec<String> = (0..40).map(|_| word()).collect();
        let mut same = CompletionOptions::default();
        same.order = Some(decider.order().kind);
        same.precedence = Some(decider.order().precedence.clone());
        let reduced = solver.reduce(&words, &same, &Control::new()).unwrap();
        let forms = reduced.forms.iter().map(|it| it.normal_form.as_str());
        for ((u, u_form), (v, v_form)) in words.iter().zip(forms).tuple_windows() {
            let (form, reduction) = decider.reduce(u).unwrap();
            assert_eq!(form.to_string(), u_form, "{u} in {text}");
            let mut decisions = vec![(reduction, true)];
            for (question, is_equal) in [
                (format!("{u} = {v}"), u_form == v_form),
                (format!("{u_form}*{v} = {u}*{v_form}"), true),
            ] {
                decisions.push((decider.ask(&question).unwrap(), is_equal));
            }
            for (decision, is_equal) in decisions {
                assert_eq!(decision.theorem.answer == Answer::Yes, is_equal);
                let theorems = dehn::check(&decision.certificate(), Limits::default());
                assert_eq!(theorems.unwrap(), [decision.theorem]);
            }
        }
    }
}

#[test]
fn a_decider_leaves_other_questions_and_long_words_to_a_solver() {
    let mut decider = completed("<a, b | a^2, b^3, (a*b)^5>", OrderKind::Shortlex).1.unwrap();
    let others =
        ["order", "abelian", "a = b = 1", "a^n = 1", "homomorphism to <x | >: a -> 1, b -> 1"];
    for question in others {
        assert!(matches!(decider.ask(question), Err(Error::Unsuitable(_))), "{question}");
    }
    assert!(matches!(decider.ask("a = c"), Err(Error::Syntax(_))));
    for word in ["a^(10^30)", "(a*b)^(10^6)", "(a*b)^(10^30)"] {
        assert!(decider.ask(&format!("{word} = 1")).unwrap_err().cause().is_some(), "{word}");
    }
    assert_eq!(decider.reduce(&"ab".repeat(20_000)).unwrap_err().cause(), Some(Cause::TooLong));
    assert_eq!(decider.ask("a^2 = I").unwrap().warnings.len(), 1);
}

#[test]
fn a_decider_needs_a_derived_system_of_its_own_structure() {
    let (options, control) = (Options::default(), Control::new());
    let refusal = |structure: &str, proved: &str| {
        let bytes = dehn::solve(&dehn::parse(proved).unwrap(), &options).certificate.unwrap();
        let certified = dehn::Certified::check(bytes, &options, &control).unwrap();
        match Decider::new(&dehn::parse(structure).unwrap(), &certified, &options, &control) {
            Err(Error::Unsuitable(reason)) => reason,
            other => panic!("{:?}", other.err()),
        }
    };
    assert!(refusal("<a | a^6>", "<a | a^3>\nconvergent").contains("another structure"));
    assert!(refusal("monoid <a | a^3>", "<a | a^3>\nconvergent").contains("another structure"));
    assert!(refusal("<a | a^3>", "<a | a^3>\na^6 = 1").contains("no convergent system"));
    let long = "<a, b | a^2, b^2, (a*b)^2, (a*b)^(10^20)>";
    assert!(refusal(long, &format!("{long}\nconvergent")).contains("too long"));
}

fn presuming(text: &str, kind: StructureKind) -> Problem {
    let source = Source::text("text", text).presuming(kind);
    dehn::read(source, Vec::new(), &Options::default(), &Control::new()).unwrap()
}

#[test]
fn a_presumed_kind_is_for_a_text_that_names_none() {
    use StructureKind::{Group, Monoid, Semigroup, Theory};
    for (text, presumed, kind) in [
        ("<a | a^3 = a>", Monoid, Monoid),
        ("# S\nS = ⟨a ∣ a³ = a⟩", Semigroup, Semigroup),
        ("⟨x*y = x⟩", Theory, Theory),
        ("group <a | a^3 = a>", Monoid, Group),
        ("the group G = <a | a^3 = a>", Monoid, Group),
        ("Mon<a | a^3 = a>", Semigroup, Monoid),
        ("G := Group<a | a^3 = a>;", Monoid, Group),
        ("G = <a | a^3 = a>", Theory, Group),
    ] {
        assert_eq!(presuming(text, presumed).kind(), kind, "{text}");
    }
}

#[test]
fn questions_are_read_apart_from_being_answered() {
    let (options, control) = (Options::default(), Control::new());
    let group = dehn::parse("<a, b, c | a^2, ab = ba>\norder").unwrap();
    let relations = [("a^2".into(), None), ("a*b".into(), Some("b*a".into()))];
    assert_eq!(group.relation_texts().collect_vec(), relations);
    let asking = |texts: &[&str]| {
        group.asking(texts.iter().map(|text| Source::text("q", *text)), &options, &control)
    };
    let asked = asking(&["abelian", "a = I"]).unwrap();
    assert_eq!((asked.asked_count(), asked.question_count(), asked.warnings().len()), (2, 4, 1));
    assert!(!asked.is_about_target());
    assert!(asking(&["onto <x | x^2>: a -> x, b -> 1, c -> 1"]).unwrap().is_about_target());
    assert!(matches!(asking(&[]), Err(Error::Syntax(_))));
}

#[test]
fn witnesses_are_printed_on_request_and_each_beside_its_own_question() {
    let scratch = Scratch::new();
    let text = "<a, b | a*b*a^-1 = b^2>\nnormal <a, b>\na^2*b*a^-2 in <b>\nb ~ b^2";
    let solve =
        |flags: &[&str]| scratch.dehn(&[&["solve", "-e", text, "--threads=1"], flags].concat());
    assert!(solve(&["--json"]).exits(0).json().iter().all(|line| line.get("witness").is_none()));
    solve(&["--witness"]).exits(2);
    let lines = solve(&["--json", "--witness"]).exits(0).json();
    let [normal, member, conjugate] = &lines[..] else { panic!("{lines:?}") };
    assert_eq!(normal.get("witness"), None);
    assert_eq!(member["witness"]["word"], "h1^4");
    assert_eq!(
        conjugate["witness"],
        json!({ "kind": "conjugator", "word": conjugate["conjugator"] })
    );
    let flags = ["--json", "--witness", "--method=quotients", "--ask=abelian", "--ask=order"];
    let lines = solve(&flags).exits(0).json();
    let [abelian, order] = &lines[..] else { panic!("{lines:?}") };
    assert!(["action", "matrices"].contains(&abelian["witness"]["kind"].as_str().unwrap()));
    assert_eq!(order["witness"]["generators"], json!(["a", "b"]));
    assert_eq!(order["witness"]["modulus"], "0");
}
