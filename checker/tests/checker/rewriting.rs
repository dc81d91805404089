use crate::support::*;

/// Rules such as `ba>ab`, separated by spaces, over these symbols in increasing order.
fn system(order: StringOrder, symbols: &str, rules: &str) -> System {
    let spell = |side: &str| side.chars().map(|c| symbols.find(c).unwrap_or(9) as u32).collect();
    let rule = |text: &str| text.split_once('>').map(|(l, r)| (spell(l), spell(r))).unwrap();
    let ranks = (0..symbols.len() as u32).collect();
    System { order, ranks, rules: rules.split_whitespace().map(rule).collect(), facts: None }
}

pub fn shortlex(symbols: &str, rules: &str) -> System {
    system(StringOrder::Shortlex, symbols, rules)
}

fn run(structure: &Structure, question: &Question, system: &System) -> String {
    verdict(structure, question, &Argument::Rewriting(system.clone()))
}

/// The order of the monoid on a and b whose relations are the rules.
fn order(kind: StringOrder, rules: &str) -> String {
    let mut system = system(kind, "ab", rules);
    system.facts = Some((Derivation::default(), (1..=system.rules.len() as u32).collect()));
    run(&monoid(2, &rules.replace('>', "=")), &Question::Order, &system)
}

#[test]
fn normal_forms_separate_words() {
    let z2 = group(2, "[a,b]");
    let good = shortlex("aAbB", "aA> Aa> bB> Bb> ba>ab bA>Ab Ba>aB BA>AB");
    assert_eq!(run(&z2, &equal("ab^2", "ba"), &good), "no");
    assert_eq!(run(&z2, &equal("(ab)^-5", "B^5A^5"), &good), "W8");
    assert_eq!(run(&z2, &equal("a", "b"), &good), "no");
    assert_eq!(run(&z2, &equal("(aB)^-1", "bA"), &good), "W8");
    assert_eq!(run(&z2, &Question::Order, &good), "infinite");
    assert_eq!(run(&z2, &Question::Convergent, &good), "W9");
    assert_eq!(run(&z2, &member("a", &[]), &good), "P2");
    assert_eq!(run(&group(2, "[a,b] a^2"), &equal("a^2", "1"), &good), "W6");
    let question = equal("a", "1");
    assert_eq!(run(&z2, &question, &changed(&good, |s| s.ranks[3] = 0)), "W1");
    assert_eq!(run(&z2, &question, &changed(&good, |s| s.ranks.reverse())), "W2");
    assert_eq!(run(&z2, &question, &changed(&good, |s| s.ranks.truncate(3))), "P3");
    assert_eq!(run(&z2, &question, &changed(&good, |s| s.rules.truncate(7))), "W4");
    assert_eq!(run(&z2, &question, &shortlex("aAbB", "c>")), "X1");
    assert_eq!(run(&z2, &question, &shortlex("aAbB", "aa>c")), "X1");
    for rules in ["aA> Aa> bB>", "aA> Aa> Bb>", ""] {
        assert_eq!(run(&group(2, ""), &question, &shortlex("aAbB", rules)), "W5", "{rules}");
    }
}

#[test]
fn an_order_needs_the_rules_to_hold() {
    let mut good = shortlex("aA", "aA> Aa> aa>A AA>a");
    let z3 = group(1, "a^3");
    assert_eq!(run(&z3, &Question::Order, &good), "W9");
    good.facts = Some((derivation(&[], &[triples(&[("", "-1", 1)])]), vec![0, 0, 1, 2]));
    assert_eq!(run(&z3, &Question::Order, &good), "3");
    assert_eq!(run(&group(1, "a^6"), &Question::Order, &good), "W7");
    assert_eq!(
        run(&z3, &Question::Order, &changed(&good, |s| s.facts.as_mut().unwrap().1.truncate(3))),
        "P3"
    );
    let bytes = encode(&certificate(&z3, &Question::Convergent, &Argument::Rewriting(good)));
    let text = "group <a | a^3>\nconvergent\n# a*a^-1 -> 1\n# a^-1*a -> 1\n# a*a -> a^-1\n# a^-1*a^-1 -> a";
    assert_eq!(check(&bytes, modest()).unwrap()[0].statement, text);
    let nothing = changed(&shortlex("", ""), |s| s.facts = Some(Default::default()));
    assert_eq!(run(&group(0, ""), &Question::Order, &nothing), "1");
}

#[test]
fn left_sides_do_not_contain_each_other() {
    for rules in ["ab> ab>", "ab> aba>", "aba> ab>", "ab> bab>", "b> aba>", "bab> a>"] {
        assert_eq!(order(StringOrder::Shortlex, rules), "W3", "{rules}");
    }
    for rules in [">", "a>a", "a>b", "a>aa", "ab>ba"] {
        assert_eq!(order(StringOrder::Shortlex, rules), "W2", "{rules}");
    }
    assert_eq!(order(StringOrder::Shortlex, "aba>b"), "W4");
    assert_eq!(order(StringOrder::Shortlex, "aaa> bb> ba>aa"), "W4");
    assert_eq!(order(StringOrder::Shortlex, "aa> bb> bab>aba"), "6");
}

fn recursively_greater(u: &[u8], v: &[u8]) -> bool {
    let ([s @ .., a], [t @ .., b]) = (u, v) else { return !u.is_empty() };
    (a == b && recursively_greater(s, t))
        || (a > b && recursively_greater(u, t))
        || (a < b && (s == v || recursively_greater(s, v)))
}

#[test]
fn the_recursive_order_is_its_definition() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let (u, v) = (random_word(&mut rng, "ab", 3), random_word(&mut rng, "ab", 4));
        let decreases = order(StringOrder::Recursive, &format!("{u}>{v}")) != "W2";
        assert_eq!(decreases, recursively_greater(u.as_bytes(), v.as_bytes()), "{u} {v}");
    }
}

/// The verdict on a system, by listing every overlap and every short irreducible string.
fn plainly(rules: &[(String, String)]) -> String {
    let reduce = |mut text: String| {
        while let Some((left, right)) = rules.iter().find(|(left, _)| text.contains(left)) {
            text = text.replacen(left, right, 1);
        }
        text
    };
    if rules.iter().any(|(l, _)| rules.iter().filter(|(other, _)| other.contains(l)).count() > 1) {
        return "W3".into();
    }
    for ((xy, first), (yz, second)) in rules.iter().flat_map(|r| rules.iter().map(move |s| (r, s)))
    {
        for y in (1..xy.len().min(yz.len())).filter(|y| xy.ends_with(&yz[..*y])) {
            let (x, z) = (&xy[..xy.len() - y], &yz[y..]);
            if reduce(format!("{first}{z}")) != reduce(format!("{x}{second}")) {
                return "W4".into();
            }
        }
    }
    // With left sides of three letters, a string that has five windows of two repeats one.
    let (mut layer, mut total) = (vec![String::new()], 0);
    for _ in 0..6 {
        total += layer.len();
        layer = layer.iter().flat_map(|text| [format!("{text}a"), format!("{text}b")]).collect();
        layer.retain(|text| rules.iter().all(|(left, _)| !text.contains(left)));
    }
    if layer.is_empty() { total.to_string() } else { "infinite".into() }
}

#[test]
fn random_systems_agree_with_a_plain_test() {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(4), std::collections::BTreeSet::new());
    for _ in 0..600 {
        let mut rules = Vec::new();
        for _ in 0..rng.usize(1..=4) {
            let (u, v) = (random_word(&mut rng, "ab", 3), random_word(&mut rng, "ab", 2));
            rules.extend((u.len() > 1 && (u.len(), &u) > (v.len(), &v)).then_some((u, v)));
        }
        let text: Vec<_> = rules.iter().map(|(u, v)| format!("{u}>{v}")).collect();
        assert_eq!(order(StringOrder::Shortlex, &text.join(" ")), plainly(&rules), "{text:?}");
        seen.insert(plainly(&rules));
    }
    assert!(seen.len() >= 3, "{seen:?}");
    assert_eq!(order(StringOrder::Shortlex, "aaa>a bb>b ba>ab"), "6");
}

#[test]
fn roots_serve_only_the_facts() {
    let mut free = shortlex("aAbB", "aA> Aa> bB> Bb>");
    free.facts = Some((derivation(&["ab"], &[]), vec![0; 4]));
    assert_eq!(run(&group(2, ""), &equal("(ab)^2", "abab"), &free), "W8");
    assert_eq!(run(&group(2, ""), &equal("(ab)^2", "ab"), &free), "no");
}

#[test]
fn a_symbol_may_need_one_two_or_four_bytes() {
    for symbols in [256, 257, 1 << 16, (1 << 16) + 1] {
        let names = (0..symbols).map(|n| format!("g{n}")).collect();
        let free = Structure::Monoid(Presentation { generators: names, relations: vec![] });
        let (x, y) = (symbols - 2, symbols - 1);
        let run = |rules: &[(Vec<u32>, Vec<u32>)], other| {
            let (ranks, rules) = ((0..symbols).collect(), rules.to_vec());
            let system = System { order: StringOrder::Shortlex, ranks, rules, facts: None };
            let yyy = vec![Op::Letter(y), Op::Power(int(3))];
            let question = Question::Equal(yyy, vec![Op::Letter(other)]);
            let bytes = encode(&certificate(&free, &question, &Argument::Rewriting(system)));
            summary(check(&bytes, Limits::default()))
        };
        let idempotent = [(vec![y, y], vec![y])];
        assert_eq!([y, x, 0].map(|other| run(&idempotent, other)), ["W8", "no", "no"]);
        assert_eq!(run(&[(vec![y, y], vec![x])], 0), "W4");
        assert_eq!(run(&[(vec![y, y], vec![x]), (vec![y, x], vec![x, y])], 0), "no");
    }
}

/// The rules of the symmetric group on n + 1 points. Many of their sides start alike.
fn coxeter(n: u8) -> Vec<(String, String)> {
    let down =
        |from: u8, to: u8| (to..=from).rev().map(|k| char::from(b'a' + k)).collect::<String>();
    let mut rules = Vec::new();
    for i in 0..n {
        rules.push((down(i, i).repeat(2), String::new()));
        for j in 0..i {
            rules.push((down(i, j) + &down(i, i), down(i - 1, i - 1) + &down(i, j)));
            rules.extend((j + 1 < i).then(|| (down(i, i) + &down(j, j), down(j, j) + &down(i, i))));
        }
    }
    rules
}

#[test]
fn overlaps_that_start_alike_agree_with_a_plain_test() {
    let (mut rng, symbols) = (fastrand::Rng::with_seed(5), "abcdef");
    for round in 0..200 {
        let mut rules = coxeter(6);
        let number = rng.usize(..rules.len());
        match round % 3 {
            _ if round == 0 => {}
            0 => drop(rules.remove(number)),
            _ => rules[number].1 = random_word(&mut rng, symbols, rules[number].0.len() - 1),
        }
        rng.shuffle(&mut rules);
        let text: Vec<_> = rules.iter().map(|(u, v)| format!("{u}>{v}")).collect();
        let verdict =
            run(&monoid(6, ""), &Question::Convergent, &shortlex(symbols, &text.join(" ")));
        assert_eq!(verdict, if plainly(&rules) == "W4" { "W4" } else { "W9" }, "{text:?}");
        assert!(round > 0 || verdict == "W9");
    }
}

#[test]
fn a_symbol_that_is_a_left_side_is_in_no_other() {
    for rules in ["b> b>a", "b>a ab>", "ba> b>a"] {
        assert_eq!(order(StringOrder::Shortlex, rules), "W3", "{rules}");
    }
    assert_eq!(order(StringOrder::Shortlex, "b>a aaa>"), "3");
    assert_eq!(order(StringOrder::Shortlex, "b>a a>"), "1");
}

/// The first rule overlaps the next three, each time after another x, and their right sides are equal.
#[test]
fn a_right_side_is_reduced_anew_after_each_x() {
    let verdict = |rules: &str| {
        let system = shortlex("jabcdefgh", &format!("abcd>j de>f cdg>f bcdh>f {rules}"));
        run(&monoid(9, ""), &Question::Convergent, &system)
    };
    assert_eq!(verdict("abcf>je abf>jg af>jh"), "W9");
    for rules in ["abf>jg af>jh", "abcf>je af>jh", "abcf>je abf>jg"] {
        assert_eq!(verdict(rules), "W4", "{rules}");
    }
}

#[test]
fn each_claim_of_convergence_shows_the_rules() {
    let mut system = shortlex("a", "aa>");
    system.facts = Some((Derivation::default(), vec![1]));
    let argument = Argument::Rewriting(system);
    let mut thrice = certificate(&monoid(1, "aa=1"), &Question::Convergent, &argument);
    thrice.questions = vec![Question::Convergent; 3];
    thrice.proofs[0].questions = vec![0, 1, 2];
    let theorems = check(&encode(&thrice), modest()).unwrap();
    let last_lines = theorems.iter().map(|theorem| theorem.statement.lines().last());
    assert!(last_lines.eq([Some("# a*a -> 1"); 3]));
}
