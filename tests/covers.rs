//! Infinite orders from large covers, and from the reflections of a Coxeter group.

use dehn::{Control, Method, Options, Reply, Solver};
use itertools::Itertools;

/// Closed manifolds of SnapPy's census. A capital is an inverse.
const MANIFOLDS: [(&str, &str); 7] = [
    ("v2218(-5,1)", "aBabbABBaaaaBBAbb abbaBBAbbabababababbABB"),
    ("m069(-3,2)", "aaabbAbbbAbb abbAbbaBBabbAbbaBBAABB"),
    (
        "m279(-4,1)",
        "aaabbaaaabbaaabbaaaabbaaabbb aaaabbaaabAAAABBAAABBAbbaaaabbaaabAAAABBAAABBaaabbaaabAbbaaaabbaaabAAAABBAAABBAbbaaaabbaaabAAAABBAAABBAbb",
    ),
    ("v3043(-4,1)", "aaaabbbbaaaabbbbaBaBabbbb aaabAbAbaaabAbAbaaabbbbb"),
    ("v3532(1,2)", "aaCbAcb aBACAbcbaBAbcb acbaBcaCbcbaBcaC"),
    ("v3522(-1,3)", "abcaBBaCC acABacAbbc acbcabcacAcabcacAcabc"),
    ("s909(-1,4)", "aaccBBc bcAccAccbcAcc aaacaaacaaabbbC"),
];

fn ask(group: &str, question: &str, method: Method, ticks: u64) -> Reply {
    let mut options = Options::default();
    (options.method, options.threads) = (method, 1);
    let mut solver = Solver::new(dehn::parse(group).unwrap(), options);
    let mut outcome = solver.ask(question, &Control::new().with_work(ticks)).unwrap();
    assert!(outcome.faults.is_empty(), "{group}\n{question}\n{:?}", outcome.faults);
    outcome.replies.remove(0)
}

/// The group with a generator for each of these relators.
fn balanced(relators: &str) -> String {
    let letter = |x: char| match x.is_uppercase() {
        true => format!("{}^-1", x.to_lowercase()),
        false => x.to_string(),
    };
    let relators = relators.split(' ').map(|word| word.chars().map(letter).join("*")).collect_vec();
    format!("group <{} | {}>", ('a'..='z').take(relators.len()).join(", "), relators.join(", "))
}

/// The Coxeter group of a path with these labels.
fn coxeter(labels: &[u32]) -> String {
    let nodes = 0..=labels.len();
    let relator =
        |(i, j): (usize, usize)| format!("(x{i}*x{j})^{}", if i + 1 == j { labels[i] } else { 2 });
    let squares = nodes.clone().map(|i| format!("x{i}^2"));
    let relators = squares.chain(nodes.clone().tuple_combinations().map(relator)).join(", ");
    format!("group <{} | {relators}>", nodes.map(|i| format!("x{i}")).join(", "))
}

#[test]
fn manifolds_without_a_small_cover_of_positive_betti_number_are_infinite() {
    for (name, relators) in MANIFOLDS {
        let reply = ask(&balanced(relators), "order", Method::Quotients, 200_000_000);
        assert_eq!(reply.answer(), "infinite", "{name}");
    }
}

#[test]
fn the_spelling_of_the_relators_does_not_matter() {
    let mut random = fastrand::Rng::with_seed(18);
    for (name, relators) in [MANIFOLDS[0], MANIFOLDS[4]].repeat(3) {
        let mut relators = relators.split(' ').map(|word| word.chars().collect_vec()).collect_vec();
        let mut names = ('a'..='z').take(relators.len()).collect_vec();
        random.shuffle(&mut names);
        random.shuffle(&mut relators);
        let respell = |word: &Vec<char>| {
            let (front, back) = word.split_at(random.usize(..word.len()));
            // Reversing each relator leaves the group the same, by inverting the generators.
            let letters = back.iter().chain(front).rev();
            String::from_iter(letters.map(|x| {
                let name = names[x.to_ascii_lowercase() as usize - 'a' as usize];
                if x.is_uppercase() { name.to_ascii_uppercase() } else { name }
            }))
        };
        let group = balanced(&relators.iter().map(respell).join(" "));
        let reply = ask(&group, "order", Method::Quotients, 200_000_000);
        assert_eq!(reply.answer(), "infinite", "{name}: {group}");
    }
}

#[test]
fn a_finite_group_has_no_such_cover() {
    for group in [
        "group <a, b | (a*b)^2 = a^3, a^3 = b^5>",
        "group <a, b | a^2 = b^2, a^b = a^-1>",
        "group <a, b, c | a^2 = a*b*c, b^3 = a*b*c, c^4 = a*b*c>",
        "group <a, b | a, b>",
        "group <a, b | a^2, b^3, (a*b)^7, [a, b]^4>",
    ] {
        assert_eq!(ask(group, "order", Method::Quotients, 20_000_000).answer(), "unknown");
    }
}

#[test]
fn a_third_generator_that_occurs_twice_is_solved_for() {
    // The first has it as a conjugator, and the second as a square root.
    for (name, relators) in [
        ("v3372(2,3)", "acBccABccB acBaaaCCb aCCbbAAcbAAcb"),
        ("v3129(3,2)", "bccbbAAA abCbbabCbbCbb aaBBcbbABBcbcBaaBBcbcB"),
    ] {
        let question = "[[a, b], [a, c]]^360360 = 1";
        let reply = ask(&balanced(relators), question, Method::Quotients, 200_000_000);
        assert_eq!(reply.answer(), "no", "{name}");
    }
}

#[test]
fn reflections_show_that_a_coxeter_group_is_infinite() {
    for labels in [&[3, 7][..], &[4, 3, 4], &[3, 6], &[5, 3, 3, 3], &[3, 4, 3, 3], &[5, 3, 5]] {
        let reply = ask(&coxeter(labels), "order", Method::Lattices, 1_000_000_000);
        assert_eq!(reply.answer(), "infinite", "{labels:?}");
    }
}

#[test]
fn reflections_leave_a_diagram_of_finite_type_alone() {
    for labels in [&[61][..], &[5, 3, 3], &[3, 4, 3], &[4, 3, 3, 3, 3]] {
        let reply = ask(&coxeter(labels), "order", Method::Lattices, 1_000_000);
        assert!(!reply.result.unwrap_err().contains("Coxeter"), "{labels:?}");
    }
}
