//! Equations over the free group on a and b. The unknowns are c, d, e and f.

use crate::support::*;

fn refute(left: &str, right: &str, obstruction: Obstruction) -> String {
    verdict(&group(2, ""), &exists(4, left, right), &Argument::Unsolvable(vec![], obstruction))
}

#[test]
fn solution() {
    let run = |values: &[&str]| {
        verdict(&group(2, ""), &exists(2, "[c,d]", "[b,a]"), &Argument::Solution(words(values)))
    };
    assert_eq!(run(&["b", "ba"]), "yes");
    assert_eq!(run(&["a", "b"]), "Q1");
    assert_eq!(run(&["b"]), "P3");
    assert_eq!(run(&["b", "a", "a"]), "P3");
    assert_eq!(run(&["b", "c"]), "X1");
    assert_eq!(verdict(&group(2, ""), &equal("1", "1"), &Argument::Solution(vec![])), "P2");
    let unsolvable = Argument::Unsolvable(vec![], Obstruction::Abelian(0, int(2)));
    assert_eq!(verdict(&group(2, ""), &equal("a", "1"), &unsolvable), "P2");
}

#[test]
fn substitutions() {
    let run = |steps: &[(u32, &str, &str)]| {
        let step = |&(unknown, l, r): &(u32, &str, &str)| Substitution {
            unknown,
            left: word(l),
            right: word(r),
        };
        let argument = Argument::Unsolvable(steps.iter().map(step).collect(), Obstruction::Root);
        verdict(&group(2, ""), &exists(2, "(acd)^2", "b"), &argument)
    };
    assert_eq!(run(&[(2, "A", "D")]), "no");
    assert_eq!(run(&[(2, "A", ""), (3, "C", "cC")]), "no");
    assert_eq!(run(&[]), "Q4");
    let beyond = Substitution { unknown: 2, left: word("f"), right: vec![] };
    let argument = Argument::Unsolvable(vec![beyond], Obstruction::Abelian(0, int(2)));
    assert_eq!(verdict(&group(2, ""), &exists(3, "c^2", "a"), &argument), "X1");
    assert_eq!(run(&[(0, "", "")]), "Q2");
    assert_eq!(run(&[(1, "", "")]), "Q2");
    assert_eq!(run(&[(2, "c", "")]), "Q2");
    assert_eq!(run(&[(2, "", "C")]), "Q2");
    assert_eq!(run(&[(4, "", "")]), "X1");
    assert_eq!(run(&[(2, "e", "")]), "X1");
}

#[test]
fn abelian() {
    let run = |left: &str, right: &str, generator, modulus| {
        refute(left, right, Obstruction::Abelian(generator, int(modulus)))
    };
    assert_eq!(run("c^4bd^-6", "a^3", 0, 2), "no");
    assert_eq!(run("c^4bd^-6", "a^3", 0, -2), "no");
    assert_eq!(run("c^3acd^8", "a^2", 0, 2), "no", "any common divisor will do");
    for modulus in [0, 1, 3, 4, 6] {
        assert_eq!(run("c^4bd^-6", "a^3", 0, modulus), "Q3");
    }
    assert_eq!(run("c^4bd^-6", "a^2b", 0, 2), "Q3");
    assert_eq!(run("c^4bd^-6", "a^2b", 1, 2), "Q3");
    assert_eq!(run("c^2ac", "a^4", 0, 3), "Q3");
    assert_eq!(run("c^2d^3", "a", 0, 2), "Q3");
    assert_eq!(run("c^2d^3", "a", 0, 3), "Q3");
    assert_eq!(run("[c,d]", "a", 0, 0), "no");
    assert_eq!(run("[c,d]", "[a,b]", 0, 0), "Q3");
    assert_eq!(run("c^2", "a^2", 1, 2), "Q3");
    let huge = Obstruction::Abelian(0, big(HUGE));
    assert_eq!(refute(&format!("c^-{HUGE}"), &format!("a^{HUGE_AND_ONE}"), huge), "no");
    assert_eq!(run("c^2", "a", 2, 2), "X1");
}

#[test]
fn root() {
    let huge = format!("c^{HUGE}");
    for (left, right) in [
        ("c^2", "a^3"),
        ("c^2", "abaB"),
        ("c^3", "abab"),
        ("c^2", "ababa"),
        (&huge, "ab"),
        ("c^2", "ababab"),
    ] {
        assert_eq!(refute(left, right, Obstruction::Root), "no", "{right}");
    }
    for (left, right) in [
        ("c^2", "1"),
        ("c^-2", "ba^4B"),
        ("c^2", "aba^2ba"),
        ("c^3", "ababab"),
        ("c", "ab"),
        ("bac^2ba", "1"),
        ("ac^2b", "aab^2ab^3"),
    ] {
        assert_eq!(refute(left, right, Obstruction::Root), "Q5", "{right}");
    }
    assert_eq!(refute("c^2ac^2", "b", Obstruction::Root), "Q4");
    assert_eq!(refute("c^2d^2", "a", Obstruction::Root), "Q4");
    assert_eq!(refute("a", "b", Obstruction::Root), "Q4");
}

#[test]
fn quotient() {
    let images = |a: &[u32], b: &[u32]| Obstruction::Quotient(vec![a.to_vec(), b.to_vec()]);
    let s3 = || images(&[1, 0, 2], &[1, 2, 0]);
    assert_eq!(refute("c^3", "b", s3()), "no");
    assert_eq!(refute("ac^2bd^2", "b", s3()), "no");
    assert_eq!(refute("a", "1", images(&[0, 2, 1], &[0, 1, 2])), "no");
    assert_eq!(refute("c^2a^2", "b^3a", s3()), "no");
    for (left, right) in [
        ("c^2", "b"),
        ("[c,d]", "b"),
        ("a^c", "a^b"),
        ("c^3d^2", "ab"),
        ("abab", "1"),
        ("bcB^2", "a"),
    ] {
        assert_eq!(refute(left, right, s3()), "Q7", "{left}");
    }
    // The only solutions are the last values to be tried.
    assert_eq!(refute("c^3d^3(cA)^4(dA)^4", "1", images(&[1, 0], &[0, 1])), "Q7");
    assert_eq!(refute("c", "a", images(&[], &[])), "Q7");
    assert_eq!(refute("c^3", "b", images(&[1, 0], &[1, 2, 0])), "Q6");
    assert_eq!(refute("c^3", "b", images(&[1, 1, 2], &[1, 2, 0])), "Q6");
    assert_eq!(refute("c^3", "b", images(&[1, 0, 3], &[1, 2, 0])), "Q6");
    assert_eq!(refute("c^3", "b", Obstruction::Quotient(vec![vec![0]])), "P3");
}

/// A state of the gluing tree, kept as plainly as the format describes it.
#[derive(Clone, Default)]
struct State {
    words: Vec<(usize, String)>,
    budget: i32,
    debt: i32,
}

impl State {
    fn add(&mut self, piece: usize, text: &str) {
        self.words.extend(Some((piece, core(text))).filter(|(_, text)| !text.is_empty()));
    }

    /// Each letter's word and place.
    fn letters(&self) -> Vec<(usize, usize)> {
        let letters = |(n, word): (usize, &(usize, String))| (0..word.1.len()).map(move |i| (n, i));
        self.words.iter().enumerate().flat_map(letters).collect()
    }

    fn first(w: &str) -> State {
        let mut state = State { words: vec![], budget: 0, debt: 1 };
        state.add(0, w);
        let unknown = |state: &State| {
            state.letters().into_iter().find(|(n, i)| state.words[*n].1.as_bytes()[*i] | 32 > b'b')
        };
        while let Some(x) = unknown(&state) {
            state = state.children(x, false).remove(0);
        }
        let words = state.words.into_iter().map(|word| word.1).enumerate().collect();
        let first = State { words, budget: -state.budget, debt: 1 - state.debt };
        assert_eq!((first.budget, first.debt), State::by_euler_characteristic(w));
        first
    }

    /// The budget and the debt, found without the table, by walking round each circle.
    fn by_euler_characteristic(w: &str) -> (i32, i32) {
        let w: Vec<u8> = w.bytes().filter(|x| x | 32 > b'b').collect();
        let n = w.len();
        let other = |i: usize| (0..n).find(|j| *j != i && w[*j] | 32 == w[i] | 32).unwrap();
        let twisted = |i: usize| w[i] == w[other(i)];
        let (mut budget, mut read) = (1 + n as i32 / 2, vec![false; n]);
        while let Some(start) = read.iter().position(|read| !read) {
            let (mut i, mut forwards) = (start, true);
            while !std::mem::replace(&mut read[i], true) {
                let met = if forwards { (i + 1) % n } else { i };
                forwards = forwards != twisted(met);
                i = if forwards { other(met) } else { (other(met) + n - 1) % n };
            }
            budget -= 1;
        }
        (budget, (0..n).any(twisted).into())
    }

    /// Records random choices in preorder. False if a live state is empty.
    fn dies(&self, orientable: bool, rng: &mut fastrand::Rng, choices: &mut Vec<u32>) -> bool {
        let pieces: std::collections::BTreeSet<_> = self.words.iter().map(|word| word.0).collect();
        let (k, p) = (self.words.len() as i32, pieces.len() as i32);
        if self.budget < self.debt || (k > 0 && self.budget < k - 2 * p + 2) {
            return true;
        }
        let letters = self.letters();
        if letters.is_empty() {
            return false;
        }
        choices.push(rng.u32(..letters.len() as u32));
        let children = self.children(letters[*choices.last().unwrap() as usize], orientable);
        children.iter().all(|child| child.dies(orientable, rng, choices))
    }

    fn children(&self, (own, place): (usize, usize), orientable: bool) -> Vec<State> {
        let turned = |text: &str, i: usize| format!("{}{}", &text[i..], &text[..i]);
        let (piece, xu) = (self.words[own].0, turned(&self.words[own].1, place));
        let child = |(n, i): (usize, usize)| {
            let (their_piece, text) =
                if n == own { (piece, &xu) } else { (self.words[n].0, &self.words[n].1) };
            let equal = text[i..=i] == xu[..1];
            if text[i..=i] != inverted(&xu[..1]) && (orientable || !equal) {
                return None;
            }
            let flip = |text: &str| if equal { inverted(text) } else { text.into() };
            let mut child = State { words: vec![], ..*self };
            for (_, (label, text)) in
                self.words.iter().enumerate().filter(|(m, _)| ![own, n].contains(m))
            {
                let joins = *label == their_piece && their_piece != piece;
                child.words.push(if joins { (piece, flip(text)) } else { (*label, text.clone()) });
            }
            if n != own {
                child.add(piece, &format!("{}{}", &xu[1..], flip(&turned(text, i)[1..])));
                child.budget -= if their_piece == piece { 2 } else { 0 };
            } else if equal {
                child.add(piece, &format!("{}{}", &xu[1..i], flip(&xu[i + 1..])));
                child.budget -= 1;
            } else {
                child.add(piece, &xu[1..i]);
                child.add(piece, &xu[i + 1..]);
            }
            child.debt *= i32::from(!equal || their_piece != piece);
            Some(child)
        };
        self.letters().into_iter().filter(|letter| *letter != (own, 0)).filter_map(child).collect()
    }
}

/// The checker's verdict on a tree for W = 1, which must be that of the plain description.
fn glue(w: &str, rng: &mut fastrand::Rng) -> String {
    let (first, mut choices) = (State::first(&core(w)), Vec::new());
    let dies = first.dies(first.debt == 0, rng, &mut choices);
    let verdict = refute(w, "1", Obstruction::Gluing(choices));
    assert_eq!(verdict, if dies { "no" } else { "G2" }, "{w}");
    verdict
}

#[test]
fn gluing_finds_known_genera() {
    let rng = &mut fastrand::Rng::with_seed(5);
    // A commutator's square is not a commutator, but its cube is a product of two.
    assert_eq!(glue("CDcdABabABab", rng), "no");
    assert_eq!(glue("CDcdEFefABabABabABab", rng), "G2");
    // A commutator is a product of three squares, but not of two.
    assert_eq!(glue("ccddABab", rng), "no");
    assert_eq!(glue("ccddeeABab", rng), "G2");
    assert_eq!(glue("CabcAB", rng), "G2");
    assert_eq!(glue("Cabcab", rng), "no");
}

#[test]
fn gluing_agrees_with_its_plain_description() {
    let (rng, mut refuted) = (&mut fastrand::Rng::with_seed(6), 0);
    for _ in 0..300 {
        let mut letters = Vec::new();
        let (unknowns, constants) = (&"cdef"[..rng.usize(1..=4)], random_word(rng, "aab", 7));
        let twists = rng.bool();
        for x in unknowns.bytes().chain(constants.bytes()) {
            letters.extend([x, if twists && rng.bool() { x } else { x ^ 32 }]);
        }
        rng.shuffle(&mut letters);
        let w = core(&String::from_utf8(letters).unwrap());
        if w.bytes().any(|x| x | 32 > b'b') {
            refuted += usize::from(glue(&w, rng) == "no");
        }
    }
    assert!((20..280).contains(&refuted), "{refuted}");
}

#[test]
fn gluing_near_misses() {
    let run = |w: &str, choices: &[u32]| refute(w, "1", Obstruction::Gluing(choices.to_vec()));
    assert_eq!(run("Cacb", &[1]), "no");
    assert_eq!(run("Cacb", &[]), "G3");
    assert_eq!(run("Cacb", &[0, 0]), "G3");
    assert_eq!(run("Cacb", &[2]), "X1");
    assert_eq!(run("ca", &[]), "G1");
    assert_eq!(run("cacbCaCb", &[]), "G1");
    assert_eq!(run("c^3a", &[]), "G1");
    assert_eq!(run("c^2d^4a", &[]), "G1");
    assert_eq!(run("ABab", &[]), "no");
    assert_eq!(run("1", &[]), "G2");
}

#[test]
fn the_syllables_of_a_core_do_not_wrap_round() {
    assert_eq!(refute("c^2a", "1", Obstruction::Root), "no");
    assert_eq!(refute("cac", "1", Obstruction::Root), "Q4");
}
