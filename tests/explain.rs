//! `dehn explain`: what it prints is parsed and confirmed again.

#[path = "explain/costly.rs"]
mod costly;
#[path = "explain/library.rs"]
mod library;
#[path = "explain/orders.rs"]
mod orders;
#[path = "explain/permutations.rs"]
mod permutations;
#[path = "explain/reasons.rs"]
mod reasons;
#[path = "explain/words.rs"]
pub mod words;

use crate::support::{Run, Scratch};
use std::collections::HashMap;
use words::{Word, power, product, rearranges, relator, sides, word};

const TRIVIAL: &str = "group <a, b | a^-1*b^2*a = b^3, b^-1*a^2*b = a^3>\na = 1";
const GRID: &str = "group <a, b | a*b = b*a>\na^5*b^5 = b^5*a^5";
const SHEETS: &str = "group <a, b | a*b*a^-1 = b^2>\na^4*b*a^-4*b = b*a^4*b*a^-4";
pub const DOUBLING: &str = "group <a, b | a*b*a^-1 = b^2>\na^20*b*a^-20*b = b*a^20*b*a^-20";
pub const EQUALITIES: [&str; 6] = [
    GRID,
    SHEETS,
    "group <a, b | a*b*a*b = 1>\n(b*a)^8 = 1",
    "group <a, b, c | (a*c)*b = b*(a*c)>\n(a*c)^3*b^3 = b^3*(a*c)^3",
    "group <a, b | a*b*a^-1 = b^2, b*a*b^-1 = a^2>\na = 1",
    "group <a, b | a = 1, b^2 = 1>\nb*a^2*b^3*a = 1",
];

pub fn explain(problem: &str, format: &str) -> Run {
    let scratch = Scratch::new();
    scratch.dehn(&["solve", "-e", problem, "--threads", "1", "-o", "p.dcert"]).exits(0);
    scratch.dehn(&["explain", "p.dcert", "--format", format])
}

/// Confirms each step, and that each chain joins the sides of its heading. Gives the last equation.
fn confirm(text: &str) -> (Word, Word) {
    let mut known: HashMap<&str, (Word, Word)> = HashMap::new();
    let mut blocks = text.split("\n\n");
    for line in blocks.next().unwrap().lines().filter(|line| line.trim_start().starts_with('(')) {
        let (number, equation) = line.trim().split_once(' ').unwrap();
        known.insert(number, sides(equation));
    }
    let mut last = None;
    for block in blocks {
        let (name, statement) = block.lines().next().unwrap().split_once(": ").unwrap();
        let claim = sides(statement.trim_start_matches("is ").trim_end_matches("? Yes."));
        let mut rows = block.lines().filter(|line| line.starts_with("  "));
        let mut shown = rows.next().unwrap();
        assert_eq!(word(shown), claim.0, "{block}");
        for row in rows {
            let (next, reason) = row.trim_start_matches([' ', '=']).split_once(" by ").unwrap();
            let (reason, count) = reason.split_once(", to the power ").unwrap_or((reason, "1"));
            let (number, form) = reason.split_once(" as ").unzip();
            let cited = &known[number.unwrap_or(reason)];
            let parts: Vec<Word> = shown.split(['{', '}']).map(word).collect();
            let swapped = (cited.1.clone(), cited.0.clone());
            let used =
                form.map_or(if parts[1] == cited.0 { cited.clone() } else { swapped }, sides);
            assert!(rearranges(&relator(&used), &relator(cited)), "{row}");
            let [from, to] = [&used.0, &used.1].map(|side| power(side, count.parse().unwrap()));
            assert_eq!(
                (&parts[1], word(next)),
                (&from, product(&[&parts[0], &to, &parts[2]])),
                "{row}"
            );
            shown = next;
        }
        assert_eq!(word(shown), claim.1, "{block}");
        known.insert(name.trim_start_matches("Lemma "), claim.clone());
        last = Some(claim);
    }
    last.unwrap()
}

#[test]
fn each_step_of_the_text_holds() {
    for problem in EQUALITIES.into_iter().chain([DOUBLING]) {
        let text = explain(problem, "text").exits(0).stdout;
        assert_eq!(confirm(&text), sides(problem.lines().nth(1).unwrap()), "{text}");
    }
}

#[test]
fn a_trivial_group_is_explained_in_sixty_lines() {
    let text = explain(TRIVIAL, "text").exits(0).stdout;
    assert_eq!(confirm(&text), sides("a = 1"));
    assert!(text.lines().count() <= 60, "{text}");
}

#[test]
fn each_kind_of_answer_has_its_reason() {
    for (problem, reason) in [
        ("group <a, b | a^2, b^3, (a*b)^2>\na*b = b*a", "differ"),
        ("group <a, b | a*b^2*a^-1 = b^3>\n[a*b*a^-1, b] = 1", "HNN extension"),
        ("group <a, b | a^2, b^3, (a*b)^5>\norder", "It is 60"),
        ("group <a, b | a*b*a^-1 = b^2>\na*b*a^-1 in <b>", "is in the subgroup"),
        ("group <a, b | >\nexists X: X^2 = a", "solution? No"),
        ("group <a, b | >\nexists X: X*a = b", "X = b*a^-1"),
        ("monoid <b, c | b*c = 1>\nb^2*c^2 = 1", "{b*c}"),
        ("group <a, b | a*b*a^-1 = b^2>\n[a^9999*b*a^-9999, b] = 1", "too large to read"),
    ] {
        let text = explain(problem, "text").exits(0).stdout;
        assert!(text.replace('\n', " ").contains(reason), "{text}");
        let latex = explain(problem, "latex").exits(0).stdout;
        assert_eq!(latex.matches('{').count(), latex.matches('}').count(), "{latex}");
        assert!(explain(problem, "json").exits(0).json()[0]["proofs"][0]["argument"].is_object());
    }
}

#[test]
fn what_does_not_apply_is_refused() {
    assert!(explain(DOUBLING, "svg").exits(2).stderr.contains("limited to 200 cells"));
    assert!(explain(GRID, "tstp").exits(2).stderr.contains("equational theory"));
    assert!(explain("group <a | >\na = 1", "coq").exits(2).stderr.contains("for a yes"));
    let scratch = Scratch::new();
    scratch.write("bad.dcert", "DEHN");
    assert_eq!(scratch.dehn(&["explain", "bad.dcert"]).exits(1).stdout, "");
}
