//! Semigroups, which the engines take as monoids.

use crate::support::Scratch;

const FIVE: &str = "semigroup <a, b | a^3 = a, b^2 = b, a*b = b*a>";

#[test]
fn the_order_leaves_out_the_identity() {
    let scratch = Scratch::new();
    for (structure, order) in [
        (FIVE, "5"),
        ("semigroup < | >", "0"),
        ("semigroup <a | a^2 = a>", "1"),
        ("semigroup <a | >", "infinite"),
        ("semigroup <a, b | a*b = b*a, a^2 = a>", "infinite"),
    ] {
        let run = scratch.dehn(&["solve", "-e", structure, "--ask", "order", "--json"]).exits(0);
        assert_eq!(run.answers(), [order], "{structure}");
    }
}

#[test]
fn every_verb_takes_one() {
    let scratch = Scratch::new();
    scratch.write("five.dehn", format!("{FIVE}\na^5*b = b*a\na^2*b = b\nconvergent\nabelian"));
    let run = scratch.dehn(&["solve", "five.dehn", "--json", "-o", "five.dcert"]).exits(0);
    assert_eq!(run.answers(), ["yes", "no", "yes", "yes"]);
    scratch.dehn(&["check", "five.dcert", "--against", "five.dehn"]).exits(0);
    scratch.dehn(&["shrink", "five.dcert", "-o", "small.dcert"]).exits(0);
    scratch.dehn(&["complete", "five.dehn", "-o", "rules.dcert"]).exits(0);
    assert!(scratch.dehn_check(&["rules.dcert"]).exits(0).stdout.contains("semigroup <a, b |"));
    let reduce = |word| scratch.dehn(&["reduce", "five.dehn", "--word", word]);
    assert!(reduce("a^10").exits(0).stdout.contains("-> a^2"));
    assert!(reduce("a^0").exits(2).stderr.contains("a semigroup has no 1"));
}
