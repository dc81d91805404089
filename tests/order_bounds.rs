//! The question `order >= N`.

use crate::support::{Scratch, answers_within, outcome_within};
use dehn::{Method, QuestionKind};

const ENOUGH: u64 = 2_000_000_000;
const A5: &str = "group <a, b | a^2, b^3, (a*b)^5>";
/// The relations of Higman's group, whose order no method finds.
const HIGMAN: &str = "q^p = q^2, r^q = r^2, s^r = s^2, p^s = p^2";

/// The direct product of Higman's group with a group on a and b. It has just that one's finite quotients.
fn beside_higman(relations: &str) -> String {
    let commute = |x| ["p", "q", "r", "s"].map(|y| format!("[{x}, {y}]")).join(", ");
    format!("group <a, b, p, q, r, s | {relations}, {HIGMAN}, {}, {}>", commute("a"), commute("b"))
}

fn read(question: &str) -> Result<String, String> {
    let problem = dehn::parse(format!("{A5}\n{question}")).map_err(|error| error.to_string())?;
    assert_eq!(problem.question_kinds().collect::<Vec<_>>(), [QuestionKind::OrderAtLeast]);
    let text = problem.question_texts().collect::<String>();
    assert!(problem.statements().unwrap()[0].ends_with(&text));
    Ok(text)
}

#[test]
fn each_spelling_is_read_as_the_checker_prints_it() {
    for question in [
        "order >= 60",
        "order>=60",
        "order ≥ 60",
        "order > 59",
        "|G| >= 60",
        "|G| \\geq 60",
        "Size(G) >= 2^2*3*5",
        "order of G > 59.",
    ] {
        assert_eq!(read(question).as_deref(), Ok("order >= 60"), "{question}");
    }
    let spelt = dehn::parse("group <o, r, d, e | >\norder >= 2^3\no = 1").unwrap();
    assert!(spelt.question_kinds().eq([QuestionKind::OrderAtLeast, QuestionKind::Equal]));
}

#[test]
fn what_cannot_be_asked_is_refused_with_its_cause() {
    for (question, cause) in [
        ("order >= 0", "a positive number"),
        ("order >= -3", "a positive number"),
        ("order >=", "a positive number"),
        ("order >= n", "a positive number"),
        ("order >= 1e6", "such as `10^6`"),
        ("order <= 60", "ask `order >= 61`"),
    ] {
        let error = read(question).unwrap_err();
        assert!(error.contains(cause), "{question}: {error}");
    }
    let refusal = |text| dehn::parse(text).unwrap_err().to_string();
    assert!(refusal("monoid <a | a^2 = a>\norder >= 2").contains("only of a group"));
    assert!(refusal("group <a | a^n>\norder >= 2").contains("symbolic exponent"));
}

#[test]
fn the_order_itself_settles_both_sides_of_it_by_every_method() {
    let questions = "order >= 1\norder >= 60\norder >= 61\norder\na^2 = 1";
    for method in [Method::Auto, Method::Cosets, Method::Rewriting] {
        assert_eq!(
            answers_within(A5, questions, method, ENOUGH),
            ["yes", "yes", "no", "60", "yes"]
        );
    }
    for (group, order) in [
        ("<a | a>", "1"),
        ("<a, b | a^(10^12), b^6, [a, b]>", "6*10^12"),
        ("<a, b, c | a^(3^5), b^(3^5), c = [a, b], [a, c], [b, c]>", "3^15"),
        ("<a, b, c, d | a^2, b^3, c = a*b, d = c^2, d^2*c>", "60"),
    ] {
        let questions = format!("order >= {order}\norder > {order}");
        assert_eq!(
            answers_within(group, &questions, Method::Auto, ENOUGH),
            ["yes", "no"],
            "{group}"
        );
    }
}

#[test]
fn an_infinite_group_passes_every_bound() {
    for (group, method) in [
        ("<a, b | a*b*a = b*a*b>", Method::Auto),
        ("<a, b | a^2, b^3, (a*b)^7>", Method::Quotients),
        ("<a, b | a^2, b^3, (a*b)^7>", Method::Automatic),
        ("<a, b | a^2, b^3>", Method::Rewriting),
    ] {
        assert_eq!(answers_within(group, "order >= 10^100", method, ENOUGH), ["yes"], "{group}");
    }
}

#[test]
fn a_quotient_answers_where_the_order_is_out_of_reach() {
    for (relations, order, method) in [
        ("a^(10^20), b^6, [a, b]", "6*10^20", Method::Lattices),
        ("a^64, b^2, (a*b)^2", "128", Method::Nilpotent),
        ("a^2, b^3, (a*b)^5", "60", Method::Quotients),
    ] {
        let group = beside_higman(relations);
        for method in [method, Method::Auto] {
            let outcome = outcome_within(&group, &format!("order >= {order}"), method, ENOUGH);
            assert_eq!(outcome.replies[0].answer(), "yes", "{relations}");
        }
        let beyond = format!("order > {order}");
        assert_eq!(answers_within(&group, &beyond, method, 50_000_000), ["unknown"]);
    }
}

#[test]
fn a_chain_of_subgroups_bounds_a_group_that_is_too_large_to_enumerate() {
    let names = Vec::from_iter((1..12).map(|i| format!("s{i}")));
    let mut relators = Vec::new();
    for (i, x) in names.iter().enumerate() {
        for (distance, y) in names[i..].iter().enumerate() {
            relators.push(format!("({x}*{y})^{}", [1, 3].get(distance).unwrap_or(&2)));
        }
    }
    let group = format!("<{} | {}>", names.join(", "), relators.join(", "));
    let questions = "order >= 479001600\norder > 479001600";
    assert_eq!(answers_within(&group, questions, Method::Cosets, 10 * ENOUGH), ["yes", "no"]);
}

#[test]
fn an_upper_bound_gives_a_no_although_no_action_meets_it() {
    // The order is 19·(2¹⁹ − 1), and a faithful action has too many points to be found.
    let group = "<a, b | b^19, a^b = a^2>";
    assert_eq!(answers_within(group, "order > 19*(2^19 - 1)", Method::Magnus, 10 * ENOUGH), ["no"]);
}

#[test]
fn its_certificate_is_compared_explained_and_shrunk() {
    let scratch = Scratch::new();
    scratch.write("p", format!("{A5}\norder >= 5\norder >= 61"));
    scratch.write("same", format!("{A5}\norder > 60\n|G| > 4"));
    scratch.write("other", format!("{A5}\norder >= 6\norder >= 61"));
    scratch.dehn(&["solve", "p", "--threads=1", "-o", "c"]).exits(0);
    scratch.dehn(&["shrink", "c", "-o", "c"]).exits(0);
    assert_eq!(scratch.dehn_check(&["c", "--json"]).exits(0).answers(), ["yes", "no"]);
    scratch.dehn(&["check", "c", "--against", "same"]).exits(0);
    scratch.dehn(&["check", "c", "--against", "other"]).exits(1);
    let text = scratch.dehn(&["explain", "c"]).exits(0).stdout;
    for sentence in ["is the order at least 5? Yes", "the order of the group is less than 61"] {
        assert!(text.contains(sentence), "{text}");
    }
    let json = scratch.dehn(&["explain", "c", "--format=json"]).exits(0).stdout;
    assert!(json.contains("OrderAtLeast"), "{json}");
}
