use crate::support::*;

fn level(letters: u32, relator: &str) -> Level {
    Level { letters, relator: word(relator), derivation: Derivation::default() }
}

fn judgement(level: u32, subgroup: &[u32], rule: Rule) -> Judgement {
    Judgement { level, subgroup: subgroup.to_vec(), rule }
}

fn cyclic(text: &str) -> Rule {
    Rule::Cyclic(word(text))
}

fn free(text: &str) -> Rule {
    Rule::Freiheitssatz(word(text))
}

/// A trace whose first level is the presented group itself.
fn trace(levels: &[Level], splittings: &[Splitting], judgements: &[Judgement]) -> Trace {
    Trace {
        levels: levels.to_vec(),
        splittings: splittings.to_vec(),
        judgements: judgements.to_vec(),
        images: (0..levels[0].letters).map(|letter| vec![(letter, int(1))]).collect(),
        relations: vec![1],
        fact: 0,
    }
}

fn refutes(relator: &str, question: &Question, trace: &Trace) -> String {
    let structure = group(trace.levels[0].letters as u8, &format!("1{relator}"));
    verdict(&structure, question, &Argument::Trace(trace.clone()))
}

/// The claim that the word is outside the subgroup on these letters.
fn outside(text: &str, subgroup: &[u32]) -> Question {
    Question::Member(expression(text), subgroup.iter().map(|x| vec![Op::Letter(*x)]).collect())
}

fn leaf(relator: &str, subgroup: &[u32], rule: fn(&str) -> Rule, text: &str) -> String {
    let trace = trace(&[level(3, relator)], &[], &[judgement(0, subgroup, rule(text))]);
    refutes(relator, &outside(text, subgroup), &trace)
}

#[test]
fn cyclic_rule() {
    assert_eq!(leaf("ba^3B", &[1], cyclic, "a^2b^3A^4"), "no");
    assert_eq!(leaf("", &[1], cyclic, "a^3"), "no");
    assert_eq!(leaf("ab", &[], cyclic, "ba"), "C1");
    assert_eq!(leaf("ba^3B", &[1], cyclic, "aba^-6BA"), "C2");
    assert_eq!(leaf("A^3", &[], cyclic, "a^3000000000000000000000000000"), "C2");
    assert_eq!(leaf("a^3", &[0, 1], cyclic, "ab"), "C4");
    assert_eq!(leaf("a^3", &[], cyclic, "bB"), "C4");
    assert_eq!(leaf("a^3", &[3], cyclic, "a"), "X1");
}

#[test]
fn freiheitssatz_rule() {
    assert_eq!(leaf("abc", &[0], free, "ab"), "no");
    assert_eq!(leaf("abc", &[0], free, "bc"), "C3");
    assert_eq!(leaf("abc", &[], free, "abc"), "C3");
    assert_eq!(leaf("cabC", &[], free, "ab"), "C3");
    assert_eq!(leaf("abc", &[0], free, "a^2"), "C4");
}

#[test]
fn a_defined_letter_is_not_free() {
    let defining = changed(&level(2, "abab"), |l| l.derivation = derivation(&["ab"], &[]));
    let question = equal("(ab)^2", "1");
    let direct = trace(std::slice::from_ref(&defining), &[], &[judgement(0, &[], free("c^2"))]);
    assert_eq!(refutes("abab", &question, &direct), "X1");
    let rewrite = Rule::Rewrite { premise: 0, fact: 2, left: vec![], right: vec![] };
    let judgements = [judgement(0, &[], free("a")), judgement(0, &[], rewrite)];
    assert_eq!(refutes("abab", &question, &trace(&[defining], &[], &judgements)), "H1");
}

#[test]
fn rewrite_rule() {
    let run = |premise: Judgement, subgroup: &[u32], left: &str, right: &str, claim: &str| {
        let rule = Rule::Rewrite { premise: 0, fact: 1, left: word(left), right: word(right) };
        let judgements = [premise, judgement(0, subgroup, rule)];
        let trace = trace(&[level(3, "a^3"), level(3, "")], &[], &judgements);
        refutes("a^3", &outside(claim, subgroup), &trace)
    };
    let premise = judgement(0, &[1, 2], cyclic("a"));
    assert_eq!(run(premise.clone(), &[1], "b", "b^2", "a^3bab^2"), "no");
    assert_eq!(run(judgement(1, &[], cyclic("a^3")), &[], "", "", "a^6"), "R1");
    assert_eq!(run(premise.clone(), &[0, 1], "", "", "a^4"), "R1");
    assert_eq!(run(premise.clone(), &[1], "A", "", "a^3"), "R2");
    assert_eq!(run(premise, &[1], "", "A", "a^3"), "R2");
    let circular = Rule::Rewrite { premise: 0, fact: 0, left: vec![], right: vec![] };
    assert_eq!(run(judgement(0, &[], circular), &[], "", "", "a"), "X1");
}

#[test]
fn map_rule() {
    let run = |images: &[&str], fact, subgroup: &[u32], text: &str| {
        let rule = Rule::Map { premise: 0, fact, images: words(images), word: word(text) };
        let judgements = [judgement(1, &[1], cyclic("a")), judgement(0, subgroup, rule)];
        let trace = trace(&[level(3, "ac"), level(2, "a^2")], &[], &judgements);
        refutes("ac", &outside(text, subgroup), &trace)
    };
    assert_eq!(run(&["a", "b^2", "a"], 1, &[1], "c"), "no");
    assert_eq!(run(&["a", "b^2", ""], 1, &[1], "ac"), "M1");
    assert_eq!(run(&["a", "b^2", "a"], 1, &[1, 2], "c"), "M2");
    assert_eq!(run(&["a", "b^2", "a"], 1, &[1], "b"), "M3");
    assert_eq!(run(&["a", "b^2"], 1, &[1], "a"), "P3");
    assert_eq!(run(&["a", "c", "a"], 1, &[], "a"), "X1");
}

/// ⟨a, b, c | a·b²·a⁻¹·b⁻³⟩ over a base whose letters a, b, c, d are b₀, b₁, c₀, c₁.
const RELATOR: &str = "ab^2AB^3";

fn splitting() -> Splitting {
    let names = [(1, 0), (1, 1), (2, 0), (2, 1)].map(|(x, i)| (x, int(i))).to_vec();
    let windows = vec![None, Some((int(0), int(1))), None];
    Splitting { level: 0, base: 1, stable: 0, windows, names, conjugator: vec![] }
}

/// Judgements in the base: each word is outside the subgroup on the given letters.
fn premise(subgroup: &[u32], text: &str) -> Judgement {
    judgement(1, subgroup, free(text))
}

/// The word is outside the subgroup, by a map from the base onto a finite cyclic level.
fn torsion(level: u32, subgroup: &[u32], images: &[&str], text: &str) -> [Judgement; 2] {
    let map = Rule::Map { premise: 0, fact: 1, images: words(images), word: word(text) };
    [judgement(level, &[], cyclic("a")), judgement(1, subgroup, map)]
}

fn britton(premises: &[Judgement], subgroup: &[u32], first: Piece, rest: &[(i64, Piece)]) -> Trace {
    let rest = rest.iter().map(|(n, piece)| (int(*n), piece.clone())).collect();
    let last = judgement(0, subgroup, Rule::Britton { splitting: 0, first, rest });
    let levels = [level(3, RELATOR), level(4, "b^2A^3"), level(1, "a^2"), level(1, "A^3")];
    trace(&levels, &[splitting()], &[premises, &[last]].concat())
}

fn piece(text: &str) -> Piece {
    Piece::Word(word(text))
}

#[test]
fn splittings() {
    let good = britton(&[], &[], piece("a"), &[(2, piece("b")), (1, piece(""))]);
    let question = equal("ba^3b", "1");
    let with = |change: fn(&mut Splitting)| {
        refutes(RELATOR, &question, &changed(&good, |trace| change(&mut trace.splittings[0])))
    };
    assert_eq!(with(|_| ()), "no");
    assert_eq!(with(|s| s.windows[0] = Some((int(1), int(0)))), "no");
    assert_eq!(with(|s| s.windows[2] = Some((int(1), int(0)))), "B1");
    assert_eq!(with(|s| s.names[3].0 = 0), "B2");
    assert_eq!(with(|s| s.names[3] = (1, int(2))), "B2");
    assert_eq!(with(|s| s.names[3] = (1, int(-1))), "B2");
    assert_eq!(with(|s| s.names[3].1 = int(0)), "B3");
    assert_eq!(with(|s| s.names.swap(0, 1)), "B4");
    assert_eq!(with(|s| s.conjugator = word("c")), "B4");
    assert_eq!(with(|s| s.windows[1] = Some((int(0), int(2)))), "B5");
    assert_eq!(with(|s| s.windows[1] = Some((int(-1), int(1)))), "B5");
    assert_eq!(with(|s| s.windows[1] = None), "B5");
    assert_eq!(with(|s| s.windows.truncate(2)), "P3");
    assert_eq!(with(|s| s.names.truncate(3)), "P3");
    assert_eq!(with(|s| s.stable = 3), "X1");
    assert_eq!(with(|s| s.names[3].0 = 3), "X1");
    let conjugated = changed(&good, |trace| {
        trace.levels[0].relator = word("cab^2AB^3C");
        trace.splittings[0].conjugator = word("c");
    });
    assert_eq!(refutes("cab^2AB^3C", &question, &conjugated), "no");
    let no_relator =
        changed(&good, |t| (t.levels[0].relator, t.levels[1].relator) = (vec![], vec![]));
    assert_eq!(refutes("", &question, &no_relator), "no");
    // The letter b₁ is outside A, but only in the conjugator of the base's relator.
    let conjugate = changed(&good, |trace| {
        (trace.levels[0].relator, trace.levels[1].relator) = (word("abAbaBA"), word("baB"));
    });
    assert_eq!(refutes("abAbaBA", &question, &conjugate), "B5");
}

#[test]
fn britton_finds_no_pinch() {
    let run = |premises: &[Judgement], sign: i64, middle: Piece, claim: &str| {
        let trace = britton(premises, &[], piece(""), &[(sign, middle), (-sign, piece(""))]);
        refutes(RELATOR, &equal(claim, "1"), &trace)
    };
    let (b1, b0) =
        (torsion(2, &[0], &["", "a", "", ""], "b"), torsion(3, &[1], &["a", "", "", ""], "a"));
    assert_eq!(run(&b1, 1, Piece::Premise(1), "a^2bA^2"), "no");
    assert_eq!(run(&b0, -1, Piece::Premise(1), "Aba"), "no");
    assert_eq!(run(&b1, -1, Piece::Premise(1), "b"), "B11");
    assert_eq!(run(&b0, 1, Piece::Premise(1), "abA"), "B11");
    assert_eq!(run(&[], 1, piece("b"), "a^2bA^2"), "B11");
    assert_eq!(run(&[], -1, piece("a"), "Aba"), "B11");
    // A letter of A that is in the relator but not the piece, or in the piece but not the relator.
    assert_eq!(run(&[premise(&[], "b^2")], 1, Piece::Premise(0), "a^2b^2A^2"), "B11");
    assert_eq!(run(&[premise(&[0], "c")], 1, Piece::Premise(0), "acA"), "B11");
    assert_eq!(run(&[premise(&[1], "c")], -1, Piece::Premise(0), "Aca"), "B11");
    assert_eq!(run(&[], 0, piece(""), "1"), "B7");
    assert_eq!(run(&b1, 1, Piece::Premise(0), "abA"), "B6");
    assert_eq!(run(&b1, 1, Piece::Premise(2), "abA"), "X1");
    assert_eq!(run(&b1, 1, piece("e"), "abA"), "X1");
    let negative = britton(&[], &[], piece(""), &[(-1, piece("")), (-1, piece(""))]);
    assert_eq!(refutes(RELATOR, &equal("A^2", "1"), &negative), "no");
    let elsewhere = changed(&negative, |trace| trace.judgements[0].level = 1);
    assert_eq!(refutes(RELATOR, &equal("A^2", "1"), &elsewhere), "B6");
}

#[test]
fn britton_keeps_a_word_out_of_a_subgroup() {
    let single = |inner: &[u32], text: &str, subgroup: &[u32], claim: &str| {
        let trace = britton(&[premise(inner, text)], subgroup, Piece::Premise(0), &[]);
        refutes(RELATOR, &outside(claim, subgroup), &trace)
    };
    assert_eq!(single(&[], "d", &[2], "acA"), "no");
    assert_eq!(single(&[0], "c", &[1], "c"), "no");
    assert_eq!(single(&[], "c", &[2], "c"), "B10");
    assert_eq!(single(&[], "c", &[1], "c"), "B10");
    assert_eq!(single(&[3], "ad", &[0, 2], "bacA"), "no");
    assert_eq!(single(&[], "d", &[0, 2], "acA"), "B10");
    assert_eq!(single(&[0], "c", &[0, 1], "c"), "B9");
    let bare = britton(&[], &[], piece(""), &[]);
    assert_eq!(refutes(RELATOR, &equal("1", "1"), &bare), "B10");
    let stable = |subgroup| britton(&[], subgroup, piece(""), &[(1, piece(""))]);
    assert_eq!(refutes(RELATOR, &outside("a", &[1, 2]), &stable(&[1, 2])), "no");
    assert_eq!(refutes(RELATOR, &outside("a", &[0]), &stable(&[0])), "B9");
    let shifted = changed(&stable(&[2]), |trace| {
        trace.splittings[0].windows[2] = Some((int(1), int(2)));
        trace.splittings[0].names[2].1 = int(2);
    });
    assert_eq!(refutes(RELATOR, &outside("a", &[2]), &shifted), "B8");
    let b1 = torsion(2, &[0], &["", "a", "", ""], "b");
    let mut balanced = britton(&b1, &[0], piece(""), &[(1, Piece::Premise(1)), (-1, piece(""))]);
    balanced.splittings[0].windows[0] = Some((int(5), int(5)));
    assert_eq!(refutes(RELATOR, &outside("a^2bA^2", &[0]), &balanced), "no");
}

#[test]
fn the_conclusion() {
    let mut good = trace(&[level(2, "a^3")], &[], &[judgement(0, &[1], cyclic("a"))]);
    (good.images, good.relations, good.fact) = (words(&["a", "b", ""]), vec![1, 0], 1);
    let structure = group(3, "a^2=A [b,c]");
    let run = |question: &Question, trace: &Trace| {
        verdict(&structure, question, &Argument::Trace(trace.clone()))
    };
    let question = equal("a^3c", "A");
    assert_eq!(run(&question, &good), "no");
    assert_eq!(run(&member("a^4", &["b", "cb^2"]), &good), "no");
    assert_eq!(run(&question, &changed(&good, |t| t.judgements.clear())), "H2");
    assert_eq!(run(&question, &changed(&good, |t| t.relations[1] = 1)), "H3");
    assert_eq!(run(&member("a^4", &["b", "a"]), &good), "H4");
    assert_eq!(run(&equal("a^3", "1"), &good), "H5");
    assert_eq!(run(&member("b", &["b"]), &good), "H5");
    assert_eq!(run(&question, &changed(&good, |t| t.relations.truncate(1))), "P3");
    assert_eq!(run(&question, &changed(&good, |t| t.images.truncate(2))), "P3");
    assert_eq!(run(&question, &changed(&good, |t| t.images[2] = word("c"))), "X1");
    assert_eq!(run(&Question::Order, &good), "P2");
    assert_eq!(verdict(&monoid(3, "a^3 c"), &equal("a^4", "1"), &Argument::Trace(good)), "P2");
}

#[test]
fn a_word_is_reduced_before_its_letters_are_looked_at() {
    let rewrite = Rule::Rewrite { premise: 0, fact: 0, left: word("cCb"), right: word("a^0") };
    let judgements = [judgement(0, &[1], cyclic("a")), judgement(0, &[1], rewrite)];
    assert_eq!(refutes("", &outside("ba", &[1]), &trace(&[level(3, "")], &[], &judgements)), "no");
}

#[test]
fn a_subgroup_may_repeat_a_letter() {
    assert_eq!(leaf("abc", &[0, 0], free, "ab"), "no");
    assert_eq!(leaf("", &[2, 1, 2], cyclic, "a"), "no");
}

#[test]
fn what_nothing_cites_is_checked_too() {
    let good = trace(&[level(1, "")], &[], &[judgement(0, &[], cyclic("a"))]);
    let with = |change: fn(&mut Trace)| refutes("", &equal("a", "1"), &changed(&good, change));
    assert_eq!(with(|trace| trace.levels.push(level(1, "a"))), "no");
    assert_eq!(with(|trace| trace.levels.push(level(1, "b"))), "X1");
    assert_eq!(with(|trace| trace.splittings.push(Splitting { base: 0, ..splitting() })), "P3");
    assert_eq!(with(|trace| trace.judgements.insert(0, judgement(0, &[], cyclic("")))), "C4");
}
