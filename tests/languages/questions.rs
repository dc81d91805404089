//! Each spelling of the questions about subgroups, elements and maps, with random words in it.

use super::strays::{STRAYS, boundaries};
use super::text::assert_no_faults;
use fastrand::Rng;

/// What is meant, where U and V stand for words.
const MEANT: [&str; 8] = [
    "index <U, V>",
    "order <U, V>",
    "order U",
    "abelian invariants",
    "U ~ V",
    "isomorphic <x | x^2>",
    "abelian",
    "normal <U, V>",
];

/// For each language: how it makes G and H, and then each of those questions that it can ask.
const LANGUAGES: [(&str, [&str; 8]); 8] = [
    ("group <a, b | a^2>\n", MEANT),
    (
        "G = ⟨a, b ∣ a²⟩\nH = ⟨U, V⟩\n",
        ["[G : H]", "|H|", "|U|", "G/[G,G]", "U ∼ V", "G ≅ ⟨x ∣ x²⟩", "is G abelian", "H ⊴ G"],
    ),
    (
        "G = <a, b | a^2>\n",
        ["Index(G, <U, V>)", "order(<U, V>)", "o(U)", "G^{ab}", "IsConjugate(G, U, V)", "", "", ""],
    ),
    (
        "F := FreeGroup(\"a\", \"b\");; G := F / [F.1^2];; a := G.1;; b := G.2;; H := Subgroup(G, [U, V]);;\n",
        [
            "Index(G, H);",
            "Size(H);",
            "Order(U);",
            "AbelianInvariants(G);",
            "IsConjugate(G, U, V);",
            "E := FreeGroup(\"x\");; K := E / [E.1^2];; IsomorphismGroups(G, K);",
            "IsAbelian(G);",
            "IsNormal(G, H);",
        ],
    ),
    (
        "G<a, b> := Group<a, b | a^2>; H := sub<G | U, V>;\n",
        [
            "Index(G, H);",
            "#H;",
            "Order(U);",
            "AbelianQuotientInvariants(G);",
            "IsConjugate(G, U, V);",
            "K := Group<x | x^2>; IsIsomorphic(G, K);",
            "IsAbelian(G);",
            "IsNormal(G, H);",
        ],
    ),
    (
        "F.<a, b> = FreeGroup()\nG.<a, b> = F / [a^2]\nH = G.subgroup([U, V])\n",
        [
            "G.index(H)",
            "H.order()",
            "(U).order()",
            "G.abelian_invariants()",
            "",
            "E.<x> = FreeGroup()\nK = E / [x^2]\nG.is_isomorphic(K)",
            "G.is_abelian()",
            "H.is_normal(G)",
        ],
    ),
    (
        "F, a, b = free_group(\"a, b\")\nG = FpGroup(F, [a**2])\n",
        ["G.index([U, V])", "", "", "G.abelian_invariants()", "", "", "G.is_abelian", ""],
    ),
    (
        "F = free_group(\"a\", \"b\")\nG, m = quo(F, [F[1]^2])\na, b = gens(G)\nH, i = sub(G, [U, V])\n",
        [
            "index(G, H)",
            "order(H)",
            "order(U)",
            "abelian_invariants(G)",
            "is_conjugate(G, U, V)",
            "E = free_group(\"x\")\nK, n = quo(E, [E[1]^2])\nis_isomorphic(G, K)",
            "is_abelian(G)",
            "is_normal_subgroup(H, G)",
        ],
    ),
];

const MAPS: [&str; 3] = [
    "homomorphism a -> U, b -> V",
    "epimorphism from <x, y | x^2*y^3>: x -> U, y -> V",
    "homomorphism to <a, b | b^3>: a -> U, b -> V",
];

fn word(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth == 0 { 2 } else { 4 }) {
        0 => "a".to_string(),
        1 => "b".to_string(),
        2 => format!("({}*{})^{}", word(rng, depth - 1), word(rng, depth - 1), rng.i32(2..9)),
        _ => format!("{}*b^-{}", word(rng, depth - 1), rng.i32(1..4)),
    }
}

#[test]
fn each_spelling_is_the_question_that_the_checker_prints() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let [u, v] = [(); 2].map(|()| word(rng, 3));
        let read = |group: &str, question: &str| {
            let text = format!("{group}{question}").replace('U', &u).replace('V', &v);
            let text = if group.contains("**") { text.replace('^', "**") } else { text };
            dehn::parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"))
        };
        for (group, questions) in LANGUAGES {
            for (question, meant) in questions.iter().zip(MEANT).filter(|(q, _)| !q.is_empty()) {
                let problem = read(group, question);
                assert_eq!(problem, read(LANGUAGES[0].0, meant), "{group}{question}");
                let lists_prime_powers =
                    question.to_lowercase().replace('_', "").contains("abelianinv");
                assert_eq!(problem.warnings().len(), usize::from(lists_prime_powers), "{question}");
                for statement in problem.statements().unwrap() {
                    assert_eq!(dehn::parse(&statement).unwrap().statements().unwrap(), [statement]);
                }
            }
        }
    }
}

#[test]
fn no_stray_token_in_a_question_is_passed_over() {
    let mut faults = Vec::new();
    let typed =
        LANGUAGES[..3].iter().flat_map(|(group, all)| all.map(|question| (*group, question)));
    for (group, question) in typed.chain(MAPS.map(|map| (LANGUAGES[0].0, map))) {
        let spelt = |text: &str| text.replace('U', "a*b").replace('V', "b^2");
        let (group, question) = (spelt(group), spelt(question));
        let original = dehn::parse(format!("{group}{question}")).unwrap();
        for at in boundaries(&question).filter(|_| !question.is_empty()) {
            let (before, after) = question.split_at(at);
            for stray in STRAYS.iter().filter(|stray| !is_idle(before, stray, after)) {
                let read = dehn::parse(format!("{group}{before} {stray} {after}"));
                if read.is_ok_and(|read| read == original && read.warnings().is_empty()) {
                    faults.push(format!("{before}⟦{stray}⟧{after}"));
                }
            }
        }
    }
    assert_no_faults(faults);
}

/// Whether it only ends a sentence or a list, or spells out what may be left out.
fn is_idle(before: &str, stray: &str, after: &str) -> bool {
    let (before, after) = (before.trim_end(), after.trim_start());
    let is_edge = before.is_empty() || after.is_empty();
    let ends_list = after.starts_with(['>', '⟩', '|', '∣']);
    match stray {
        "," | ";" => is_edge || ends_list,
        "." | "?" => is_edge,
        "+" => before.ends_with('^'),
        ":" => before == "homomorphism" || after.starts_with('<') || after.starts_with('⟨'),
        _ => false,
    }
}
