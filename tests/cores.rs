//! Each engine that splits its work gives the same answers on several threads as on one.

use crate::support::Scratch;
use dehn::{Control, Method, Options, Outcome, Solver};
use fastrand::Rng;
use itertools::Itertools;
use std::time::Duration;

const M11: &str =
    "<a, b | a^2, b^4, (a*b)^11, (a*b^2)^6, (a*b^-1)^2*(a*b)^2*a*b^-1*a*b*a*b^2*a*b^-1*a*b>";
const M12: &str = "<a, b, c | a^11, b^2, c^2, (a*b)^3, (a*c)^3, (b*c)^10, (c*b)^2*a*(b*c)^2 = a^5>";

fn options(method: Method, threads: usize) -> Options {
    let mut options = Options::default();
    (options.method, options.threads, options.timeout) = (method, threads, Duration::MAX);
    options
}

fn solve(text: &str, method: Method, threads: usize) -> Outcome {
    let outcome = dehn::solve(&dehn::parse(text).unwrap(), &options(method, threads));
    assert_eq!(outcome.faults, [""; 0]);
    outcome
}

#[test]
fn a_reduced_system_does_not_depend_on_the_threads() {
    let rules = |threads| {
        let order = ["--order=shortlex", "--precedence=a<b", "--threads", threads];
        Scratch::new().dehn(&[&["complete", "-e", M11], &order[..]].concat()).exits(0).stdout
    };
    assert_eq!(rules("1"), rules("4"));
}

#[test]
fn one_thread_writes_the_same_bytes_where_pairs_are_sifted() {
    let certificate = || solve(&format!("{M12}\norder"), Method::Rewriting, 1).certificate.unwrap();
    let bytes = certificate();
    assert!(bytes == certificate());
    assert_eq!(
        dehn_check::check(&bytes, Default::default()).unwrap()[0].answer.to_string(),
        "95040"
    );
}

#[test]
fn covers_and_automata_are_found_on_several_threads() {
    let closed = "<a, b | a^3*b^2*a^-1*b^3*a^-1*b^2, (a*b^2*a^-1*b^2*a*b^-2)^2*a^-2*b^-2>";
    let weeks = "<a, b | a^2*b^2*a^2*b^-1*a*b^-1, b^2*a^2*b^2*a^-1*b*a^-1>";
    for (group, method) in [(closed, Method::Quotients), (weeks, Method::Automatic)] {
        assert_eq!(solve(&format!("{group}\norder"), method, 4).replies[0].answer(), "infinite");
    }
}

/// Conjugates of the relator of genus 2, inserted into each other, with a `*` after each letter.
fn trivial_word(depth: u32, random: &mut Rng) -> String {
    let mut relator = ["A*", "B*", "a*", "b*", "C*", "D*", "c*", "d*"];
    relator.rotate_left(random.usize(..8));
    let inner = |letter: &&str| match depth {
        0 => letter.to_string(),
        _ => format!("{letter}{}", trivial_word(depth - 1, random)),
    };
    let inside = relator.iter().map(inner).join("");
    let (by, inverse) = [("", ""), ("a*c*", "C*A*"), ("B*", "b*")][random.usize(..3)];
    format!("{by}{inside}{inverse}")
}

#[test]
fn a_word_of_a_million_letters_is_proved_without_a_copy_in_the_proof() {
    let random = &mut Rng::with_seed(1);
    let [left, right] = [(); 2].map(|()| trivial_word(5, random));
    let text = format!("<a, b, c, d | [a, b]*[c, d]>\n{left}a^3 = {right}a^3");
    let problem = dehn::parse(text).unwrap();
    let stated = problem.question_texts().collect_vec();
    let borrowed = dehn::solve(&problem, &options(Method::Search, 1));
    let mut solver = Solver::new(problem, options(Method::Auto, 1));
    let owned = solver.solve(&Control::new());
    assert_eq!([borrowed.replies[0].answer(), owned.replies[0].answer()], ["yes"; 2]);
    assert!(borrowed.certificate == owned.certificate);
    assert!(solver.problem().question_texts().eq(stated));

    let proof = dehn_format::decode(&owned.certificate.unwrap()).unwrap().proofs.remove(0);
    let dehn_format::Argument::Facts(derivation, _) = proof.argument else { panic!() };
    let last = derivation.steps.last();
    assert!(matches!(last, Some(dehn_format::Step::Path(start, _)) if start.is_empty()));
}
