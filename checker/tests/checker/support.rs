//! Short ways to write certificates. The letters are a, b, c, …, and a capital is an inverse.

pub use dehn_check::{Error, Limits, Theorem};
pub use dehn_format::*;
use std::hash::{DefaultHasher, Hasher};

/// The checker. It also writes each small file to the folder that `DEHN_KEEP` may name, so that
/// `fuzz/run` can put the near misses to `dehn-verify`.
pub fn check(bytes: &[u8], limits: Limits) -> Result<Vec<Theorem>, Error> {
    if let Some(folder) = std::env::var_os("DEHN_KEEP").filter(|_| bytes.len() < 1 << 16) {
        let mut hasher = DefaultHasher::new();
        hasher.write(bytes);
        let name = format!("{:016x}.dcert", hasher.finish());
        std::fs::write(std::path::Path::new(&folder).join(name), bytes).unwrap();
    }
    dehn_check::check(bytes, limits)
}

pub fn int(value: i64) -> Int {
    Int(value.into())
}

/// 2^100, and 2^100 + 1.
pub const HUGE: &str = "1267650600228229401496703205376";
pub const HUGE_AND_ONE: &str = "1267650600228229401496703205377";

pub fn big(digits: &str) -> Int {
    Int(digits.parse().unwrap())
}

fn exponent(text: &mut &str) -> Option<Int> {
    let rest = text.strip_prefix('^')?;
    let end = rest.find(|c: char| !c.is_ascii_digit() && c != '-').unwrap_or(rest.len());
    let value = rest[..end].parse().ok()?;
    *text = &rest[end..];
    Some(Int(value))
}

fn take(text: &mut &str) -> u8 {
    let first = text.as_bytes()[0];
    *text = &text[1..];
    first
}

/// Such as `a^2Bc^-3`, stored as it is written.
pub fn word(mut text: &str) -> Word {
    let mut word = Word::new();
    while !text.is_empty() {
        let letter = take(&mut text);
        let Int(n) = exponent(&mut text).unwrap_or(int(1));
        let n = if letter.is_ascii_uppercase() { -n } else { n };
        word.push(((letter.to_ascii_lowercase() - b'a').into(), Int(n)));
    }
    word
}

pub fn words(texts: &[&str]) -> Vec<Word> {
    texts.iter().map(|text| word(text)).collect()
}

fn atom(text: &mut &str, ops: &mut Expression) {
    match take(text) {
        b'1' => ops.push(Op::Product(0)),
        b'(' => product(text, ops),
        b'[' => {
            product(text, ops);
            product(text, ops);
            ops.push(Op::Commutator);
        }
        letter @ b'a'..=b'z' => ops.push(Op::Letter((letter - b'a').into())),
        letter => ops.extend([Op::Letter((letter - b'A').into()), Op::Power(int(-1))]),
    }
}

/// Reads factors, and the mark that ends them.
fn product(text: &mut &str, ops: &mut Expression) {
    let mut factors = 0;
    while !text.starts_with([')', ',', ']']) {
        atom(text, ops);
        while text.starts_with('^') {
            if let Some(n) = exponent(text) {
                ops.push(Op::Power(n));
            } else {
                take(text);
                atom(text, ops);
                ops.push(Op::Conjugate);
            }
        }
        factors += 1;
    }
    take(text);
    ops.extend((factors != 1).then_some(Op::Product(factors)));
}

/// Such as `[a,b^2](ab)^c`.
pub fn expression(text: &str) -> Expression {
    let mut ops = Expression::new();
    product(&mut &*format!("{text})"), &mut ops);
    ops
}

fn names(letters: std::ops::Range<u8>) -> Vec<String> {
    letters.map(|letter| char::from(b'a' + letter).into()).collect()
}

/// The relations are separated by spaces.
pub fn presentation(generators: u8, relations: &str) -> Presentation {
    let relation = |text: &str| match text.split_once('=') {
        Some((left, right)) => (expression(left), Some(expression(right))),
        None => (expression(text), None),
    };
    let relations = relations.split_whitespace().map(relation).collect();
    Presentation { generators: names(0..generators), relations }
}

pub fn group(generators: u8, relations: &str) -> Structure {
    Structure::Group(presentation(generators, relations))
}

pub fn monoid(generators: u8, relations: &str) -> Structure {
    Structure::Monoid(presentation(generators, relations))
}

pub fn equal(left: &str, right: &str) -> Question {
    Question::Equal(expression(left), expression(right))
}

pub fn member(element: &str, subgroup: &[&str]) -> Question {
    Question::Member(expression(element), subgroup.iter().map(|text| expression(text)).collect())
}

/// An equation over the free group on a and b, whose unknowns are c, d, ….
pub fn exists(unknowns: u8, left: &str, right: &str) -> Question {
    Question::Exists(names(2..2 + unknowns), expression(left), expression(right))
}

/// A path. Each rewrite is an offset, a fact (negated to invert it) and a rotation.
pub fn path(start: &str, rewrites: &[(i32, i32, u32)]) -> Step {
    let rewrite = |&(offset, fact, rotation): &(i32, i32, u32)| Rewrite {
        offset,
        fact: fact.unsigned_abs(),
        rotation,
        inverse: fact < 0,
    };
    Step::Path(word(start), rewrites.iter().map(rewrite).collect())
}

/// Each triple is a word, a count and a fact (negated to invert it).
pub fn triples(triples: &[(&str, &str, i32)]) -> Step {
    let triple = |&(text, count, fact): &(&str, &str, i32)| Triple {
        word: word(text),
        count: big(count),
        fact: fact.unsigned_abs(),
        inverse: fact < 0,
    };
    Step::Triples(triples.iter().map(triple).collect())
}

pub fn derivation(roots: &[&str], steps: &[Step]) -> Derivation {
    Derivation { roots: words(roots), steps: steps.to_vec() }
}

pub fn by_fact(roots: &[&str], steps: &[Step], fact: u32) -> Argument {
    Argument::Facts(derivation(roots, steps), vec![Conclusion::Equal(fact)])
}

pub fn certificate(structure: &Structure, question: &Question, argument: &Argument) -> Certificate {
    Certificate {
        structure: structure.clone(),
        questions: vec![question.clone()],
        proofs: vec![Proof { questions: vec![0], argument: argument.clone() }],
        annotations: Vec::new(),
    }
}

/// Limits under which a runaway check ends soon.
pub fn modest() -> Limits {
    let mut limits = Limits::default();
    (limits.work, limits.memory) = (3_000_000, 1 << 26);
    limits
}

/// The answers with their areas, or the condition that fails, or the limit that is passed.
pub fn summary(outcome: Result<Vec<Theorem>, Error>) -> String {
    let answer = |theorem: &Theorem| match &theorem.area {
        Some(area) => format!("{} {area}", theorem.answer),
        None => theorem.answer.to_string(),
    };
    match outcome {
        Ok(theorems) => theorems.iter().map(answer).collect::<Vec<_>>().join(", "),
        Err(Error::Rejected { condition, .. }) => condition.into(),
        Err(Error::Limit(name)) => name.into(),
        Err(other) => panic!("{other}"),
    }
}

pub fn judge(certificate: &Certificate) -> String {
    summary(check(&encode(certificate), modest()))
}

pub fn verdict(structure: &Structure, question: &Question, argument: &Argument) -> String {
    judge(&certificate(structure, question, argument))
}

pub fn changed<T: Clone>(value: &T, change: impl FnOnce(&mut T)) -> T {
    let mut value = value.clone();
    change(&mut value);
    value
}

/// A word of at most this many letters, taken from the alphabet.
pub fn random_word(rng: &mut fastrand::Rng, alphabet: &str, longest: usize) -> String {
    (0..rng.usize(..=longest))
        .map(|_| char::from(*rng.choice(alphabet.as_bytes()).unwrap()))
        .collect()
}

pub fn inverted(text: &str) -> String {
    text.bytes().rev().map(|letter| char::from(letter ^ 32)).collect()
}

/// Appends letters one by one, each cancelling its inverse.
pub fn append(word: &mut String, letters: &str) {
    for letter in letters.bytes() {
        if word.ends_with(char::from(letter ^ 32)) {
            word.pop();
        } else {
            word.push(letter.into());
        }
    }
}

pub fn core(letters: &str) -> String {
    let mut word = reduced(letters);
    while word.len() > 1 && inverted(&word[..1]) == word[word.len() - 1..] {
        word = word[1..word.len() - 1].into();
    }
    word
}

pub fn reduced(letters: &str) -> String {
    changed(&String::new(), |word| append(word, letters))
}
