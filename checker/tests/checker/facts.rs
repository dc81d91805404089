use crate::support::*;

#[test]
fn first_facts() {
    let z2 = group(2, "ab=ba a^3");
    assert_eq!(verdict(&z2, &equal("aA", "1"), &by_fact(&[], &[], 0)), "yes 0");
    assert_eq!(verdict(&z2, &equal("ab", "ba"), &by_fact(&[], &[], 1)), "yes 1");
    assert_eq!(verdict(&z2, &equal("a^2", "A"), &by_fact(&[], &[], 2)), "yes 1");
    assert_eq!(verdict(&z2, &equal("ba", "ab"), &by_fact(&[], &[], 1)), "F5");
    assert_eq!(verdict(&z2, &equal("a", "1"), &by_fact(&[], &[], 0)), "F5");
    assert_eq!(verdict(&z2, &equal("1", "1"), &by_fact(&[], &[], 3)), "X1");
    assert_eq!(verdict(&group(0, ""), &equal("1", "1"), &by_fact(&[], &[], 0)), "yes 0");
}

#[test]
fn a_kept_fact_loses_no_large_exponent_or_letter() {
    let exponents = ["1", "127", "128", "257", "-127", "-128", "-129", HUGE];
    for (m, n) in exponents.iter().flat_map(|m| exponents.map(|n| (*m, n))) {
        let (given, asked) = (group(2, &format!("ab^{m}ab")), equal(&format!("ab^{n}ab"), "1"));
        let expected = if m == n { "yes 1" } else { "F5" };
        assert_eq!(verdict(&given, &asked, &by_fact(&[], &[], 1)), expected, "{m} {n}");
        let copied = by_fact(&[], &[triples(&[("", "1", 1)])], 2);
        assert_eq!(verdict(&given, &asked, &copied), expected, "{m} {n}");
    }
    let generators = (0..257).map(|n| format!("x{n}")).collect();
    let relations = vec![(vec![Op::Letter(256)], None)];
    let wide = Structure::Group(Presentation { generators, relations });
    for (letter, expected) in [(0, "F5"), (255, "F5"), (256, "yes 1")] {
        let asked = Question::Equal(vec![Op::Letter(letter)], vec![Op::Product(0)]);
        assert_eq!(verdict(&wide, &asked, &by_fact(&[], &[], 1)), expected);
    }
}

#[test]
fn expressions_have_their_stated_meaning() {
    let same = |u: &str, v: &str| verdict(&group(3, ""), &equal(u, v), &by_fact(&[], &[], 0));
    for (u, v) in [
        ("[a,b]", "ABab"),
        ("a^b", "Bab"),
        ("a(b(ca)b)c", "abcabc"),
        ("((ab)c)^0", "1"),
        ("(ab)^-2", "BABA"),
        ("(a^3bA)^2", "a^3ba^2bA"),
        ("(abA^3)^2", "abA^2bA^3"),
        ("(A^3ba)^2", "A^3bA^2ba"),
        ("(Aba^3)^2", "Aba^2ba^3"),
        ("(aba)^2", "aba^2ba"),
        (&format!("(cab^2AC)^{HUGE}"), &format!("cab^{HUGE}b^{HUGE}AC")),
        (&format!("(a^3bA^3)^{HUGE}"), &format!("a^3b^{HUGE}A^3")),
        (&format!("(aA)^{HUGE}"), "1"),
        (&format!("a^{HUGE_AND_ONE}a^-{HUGE}"), "a"),
        ("a^9223372036854775807a", "a^9223372036854775808"),
        ("(a^-9223372036854775808)^-1", "(a^4611686018427387904)^2"),
    ] {
        assert_eq!(same(u, v), "yes 0", "{u}");
    }
    assert_eq!(same("a^18446744073709551616", "1"), "F5");
}

#[test]
fn triples_raise_an_equation_to_any_power() {
    let bs = group(2, "abAB^2");
    // (b²r)ⁿ would be long; with the conjugate fact 2, g·r is the conjugate of one syllable.
    let steps = [triples(&[("B^2", "1", 1)]), triples(&[("b^2", HUGE, 2)])];
    let question = equal(&format!("ab^{HUGE}A"), &format!("(b^2)^{HUGE}"));
    assert_eq!(verdict(&bs, &question, &by_fact(&[], &steps, 3)), format!("yes {HUGE}"));
    let backwards = equal("aB^3A", "B^6");
    let steps = [triples(&[("B^2", "1", 1)]), triples(&[("b^2", "-3", 2)])];
    assert_eq!(verdict(&bs, &backwards, &by_fact(&[], &steps, 3)), "yes 3");
    assert_eq!(verdict(&bs, &equal("1", "1"), &by_fact(&[], &[triples(&[])], 2)), "yes 0");
    for step in [triples(&[("", "1", 2)]), triples(&[("c", "1", 1)])] {
        assert_eq!(verdict(&bs, &equal("1", "1"), &by_fact(&[], &[step], 0)), "X1");
    }
}

#[test]
fn triples_agree_with_a_letter_by_letter_evaluation() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let relator = random_word(&mut rng, "aAbB", 5);
        let (mut with, mut without, mut stored, mut area) = (vec![], vec![], vec![], 0);
        for _ in 0..3 {
            let (g, n, inverse) = (random_word(&mut rng, "aaAbB", 5), rng.i64(-3..=3), rng.bool());
            let r = if inverse { inverted(&relator) } else { relator.clone() };
            let power =
                |w: String| if n < 0 { inverted(&w) } else { w }.repeat(n.unsigned_abs() as usize);
            with.push(power(format!("{g}{r}")));
            without.push(power(g.clone()));
            stored.push(Triple { word: word(&g), count: int(n), fact: 1, inverse });
            area += n.abs();
        }
        let question = equal(&reduced(&with.concat()), &reduced(&without.concat()));
        let argument = by_fact(&[], &[Step::Triples(stored)], 2);
        assert_eq!(
            verdict(&group(2, &format!("1{relator}")), &question, &argument),
            format!("yes {area}")
        );
    }
}

#[test]
fn paths_agree_with_a_letter_by_letter_evaluation() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..100 {
        let relator = reduced(&format!("c{}", random_word(&mut rng, "aaaAbBB", 6)));
        let start = reduced(&random_word(&mut rng, "aAAAbbBC", 12));
        let (mut end, mut cursor, mut rewrites) = (start.clone(), 0, Vec::new());
        for _ in 0..6 {
            let (place, rotation) = (rng.usize(..=end.len()), rng.usize(..relator.len()));
            let sign = if rng.bool() { 1 } else { -1 };
            rewrites.push((place as i32 - cursor as i32, sign, rotation as u32));
            let fact = if sign < 0 { inverted(&relator) } else { relator.clone() };
            let mut right = end.split_off(place);
            append(&mut end, &format!("{}{}", &fact[rotation..], &fact[..rotation]));
            while !right.is_empty() && end.ends_with(&inverted(&right[..1])) {
                end.pop();
                right.remove(0);
            }
            cursor = end.len();
            end += &right;
        }
        let argument = by_fact(&[], &[path(&start, &rewrites)], 2);
        assert_eq!(verdict(&group(3, &relator), &equal(&start, &end), &argument), "yes 6");
    }
}

#[test]
fn a_path_stays_within_its_word_and_its_fact() {
    let run = |start: &str, rewrites: &[(i32, i32, u32)]| {
        let argument = by_fact(&[], &[path(start, rewrites)], 0);
        verdict(&group(2, "a^2b"), &equal("1", "1"), &argument)
    };
    assert_eq!(run("a^2B", &[(3, 0, 0), (-3, 1, 2)]), "yes 0");
    assert_eq!(run("a^2B", &[(4, 0, 0)]), "F1");
    assert_eq!(run("a^2B", &[(3, 0, 0), (-4, 0, 0)]), "F1");
    assert_eq!(run("", &[(i32::MIN, 0, 0)]), "F1");
    assert_eq!(run(&format!("a^{HUGE}"), &[(i32::MAX, -1, 1), (i32::MAX, 1, 0)]), "yes 0");
    assert_eq!(run("a", &[(0, 1, 3)]), "F2");
    assert_eq!(run("a", &[(0, 1, 4)]), "F2");
    assert_eq!(run("a", &[(0, 0, 1)]), "F2");
    assert_eq!(run("a", &[(0, 2, 0)]), "X1");
    assert_eq!(run("c", &[]), "X1");
}

#[test]
fn a_definition_makes_a_fresh_letter() {
    let (free, define) = (group(2, ""), |body| Step::Definition(word(body)));
    // With c = ab and d = cb, the path unfolds d, and then c.
    let steps = [define("ab"), define("cb"), path("ab^2", &[(0, -1, 0), (0, -2, 0), (0, 2, 0)])];
    assert_eq!(verdict(&free, &equal("1", "1"), &by_fact(&[], &steps, 0)), "yes 0");
    let unfold = [define("ab"), path("c", &[(1, 1, 0)]), triples(&[("c", "1", 1), ("C", "1", -2)])];
    assert_eq!(verdict(&free, &equal("1", "1"), &by_fact(&[], &unfold, 0)), "yes 0");
    assert_eq!(verdict(&free, &equal("b", "ab"), &by_fact(&[], &[define("ab")], 1)), "F5");
    assert_eq!(verdict(&free, &equal("1", "1"), &by_fact(&[], &[define("c")], 0)), "X1");
    assert_eq!(verdict(&free, &equal("1", "1"), &by_fact(&["a", "d"], &[], 0)), "X1");
}

#[test]
fn roots_keep_huge_powers_short() {
    let same = |roots: &[&str], u: &str, v: &str| {
        verdict(&group(3, ""), &equal(u, v), &by_fact(roots, &[], 0))
    };
    let (power, inverse) = (format!("(cabC)^{HUGE}"), format!("c(BA)^-{HUGE}C"));
    assert_eq!(same(&["ab"], &power, &inverse), "yes 0");
    assert_eq!(same(&["BA", "ab"], &power, &inverse), "yes 0");
    assert_eq!(same(&["ba"], &power, &inverse), "memory");
    assert_eq!(same(&["ab"], "(ab)^2", "(BA)^2"), "F5");
    // A folded power is not the power written out, and nothing else is folded.
    assert_eq!(same(&["ab"], "(ab)^2", "abab"), "F5");
    assert_eq!(same(&["ab"], "(ab)^1(ab)^-1(ab)^-1", "BA"), "yes 0");
    assert_eq!(same(&["a"], "(baB)^2", "baaB"), "yes 0");
    // The relations are read with the roots, whose facts come after theirs.
    let unfold = [path("ab", &[(2, -2, 1), (0, 1, 0)]), path("ab", &[(2, -2, 0)])];
    let torsion = group(2, "(ab)^2");
    assert_eq!(verdict(&torsion, &equal("(BA)^-2", "1"), &by_fact(&["ab"], &unfold, 1)), "yes 1");
    let first = [path("ab", &[(2, -1, 0)]), triples(&[("c", "2", 1)])];
    let argument = by_fact(&["ab", "ab"], &first, 4);
    assert_eq!(verdict(&group(2, ""), &equal("abab", "(ab)^2"), &argument), "yes 0");
}

#[test]
fn a_monoid_replaces_one_side_by_the_other() {
    let m = monoid(3, "bc a^2b=ca");
    let run = |u: &str, v: &str, step: Step| verdict(&m, &equal(u, v), &by_fact(&[], &[step], 3));
    assert_eq!(run("a^3bc", "aca", path("a^3bc", &[(1, 2, 0), (0, -1, 0), (-2, 1, 0)])), "F5");
    assert_eq!(run("a^3bc", "acac", path("a^3bc", &[(1, 2, 0), (0, -1, 0), (-2, 1, 0)])), "yes 3");
    assert_eq!(run("ca^2", "a^2ba", path("ca^2", &[(0, -2, 0)])), "yes 1");
    for start in ["a^3b", "ab", "a^2", "a^2c", "", "b"] {
        assert_eq!(run(start, "ca", path(start, &[(0, 2, 0)])), "F4", "{start}");
    }
    assert_eq!(run("cb", "1", path("cb", &[(0, 1, 1)])), "F3");
    assert_eq!(run("1", "1", triples(&[])), "F3");
    assert_eq!(run("1", "1", Step::Definition(word("a"))), "F3");
    assert_eq!(run("1", "1", path("aA", &[])), "S4");
    assert_eq!(run("1", "1", path("a^0", &[])), "yes 0");
    assert_eq!(verdict(&m, &equal("1", "1"), &by_fact(&["ab"], &[], 0)), "F3");
    // Nothing cancels, on either side.
    assert_eq!(verdict(&monoid(2, "ab=b"), &equal("a", "1"), &by_fact(&[], &[], 1)), "F5");
    assert_eq!(verdict(&monoid(2, "a=b"), &equal("a", "a"), &by_fact(&[], &[], 1)), "F5");
    assert_eq!(verdict(&monoid(2, "a=b"), &equal("b", "b"), &by_fact(&[], &[], 1)), "F5");
}

#[test]
fn members_are_products_of_members() {
    let run = |element: &str, links: &[(u32, &str)]| {
        let links = links.iter().map(|(fact, text)| (*fact, word(text))).collect();
        let argument = Argument::Facts(Derivation::default(), vec![Conclusion::Member(links)]);
        verdict(&group(2, "a=b^2"), &member(element, &["b"]), &argument)
    };
    assert_eq!(run("a", &[(1, "a^2")]), "yes 1");
    assert_eq!(run("aB^2A^2b", &[(1, "a^2"), (1, "B^3ba")]), "yes 5");
    assert_eq!(run("1", &[(0, "")]), "yes 0");
    assert_eq!(run("a^2", &[(1, "a^2")]), "F6");
    assert_eq!(run("a", &[(1, "a^2"), (0, "a")]), "F6");
    assert_eq!(run("b", &[]), "F6");
    assert_eq!(run("a", &[(0, "b")]), "X1");
    assert_eq!(run("a", &[(2, "a")]), "X1");
}

#[test]
fn conclusions_match_the_questions() {
    let none = Argument::Facts(Derivation::default(), Vec::new());
    assert_eq!(verdict(&group(1, ""), &equal("1", "1"), &none), "P3");
    assert_eq!(verdict(&group(1, ""), &member("1", &[]), &by_fact(&[], &[], 0)), "P2");
    assert_eq!(verdict(&group(1, ""), &Question::Order, &by_fact(&[], &[], 0)), "P2");
}

#[test]
fn a_rejection_names_its_place() {
    let argument = by_fact(&[], &[triples(&[]), path("a", &[(0, 0, 0), (2, 0, 0)])], 0);
    let bytes = encode(&certificate(&group(1, ""), &equal("1", "1"), &argument));
    let message = check(&bytes, modest()).unwrap_err().to_string();
    assert_eq!(message, "proof 0, step 1, rewrite 1: the cursor leaves the word (condition F1)");
}

#[test]
fn ranges_are_checked_before_a_word_is_reduced() {
    let defining = |body| {
        let argument = by_fact(&[], &[Step::Definition(word(body))], 0);
        verdict(&group(1, ""), &equal("1", "1"), &argument)
    };
    assert_eq!(defining("a^0aA"), "yes 0");
    assert_eq!(defining("bB"), "X1");
    assert_eq!(defining("b^0"), "X1");
    assert_eq!(
        verdict(&monoid(1, ""), &equal("1", "1"), &by_fact(&[], &[path("aA", &[])], 0)),
        "S4"
    );
}
