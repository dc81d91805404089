//! Words letter by letter: 2g is generator g, and 2g + 1 its inverse.

use dehn_format::v2::{Expression, Int, Op, Word};

pub type Letters = Vec<usize>;

/// Longer words are not judged.
const LONGEST: usize = 2000;

pub fn inverse(word: &[usize]) -> Letters {
    word.iter().rev().map(|letter| letter ^ 1).collect()
}

pub fn reduce(word: &[usize]) -> Letters {
    let mut reduced = Letters::new();
    for &letter in word {
        if reduced.pop_if(|last| *last == letter ^ 1).is_none() {
            reduced.push(letter);
        }
    }
    reduced
}

/// The cyclic reduction.
pub fn core(word: &[usize]) -> Letters {
    let mut rest = &reduce(word)[..];
    while let [first, inner @ .., last] = rest
        && *first == last ^ 1
    {
        rest = inner;
    }
    rest.to_vec()
}

pub fn exponent_sums(word: &[usize], generators: usize) -> Vec<i128> {
    let mut sums = vec![0; generators];
    word.iter().for_each(|letter| sums[letter / 2] += [1, -1][letter % 2]);
    sums
}

pub fn power(word: &[usize], n: i32) -> Letters {
    if n < 0 { inverse(word) } else { word.to_vec() }.repeat(n.unsigned_abs() as usize)
}

/// The word with each generator replaced by its image.
pub fn substitute(word: &[usize], images: &[Letters]) -> Letters {
    let image = |letter: &usize| power(&images[letter / 2], [1, -1][letter % 2]);
    word.iter().flat_map(image).collect()
}

/// The expression written out, if it is short enough.
pub fn spell(expression: &Expression) -> Option<Letters> {
    let mut stack: Vec<Letters> = Vec::new();
    for op in expression {
        let value = match op {
            Op::Letter(generator) => vec![2 * *generator as usize],
            Op::Product(n) => stack.split_off(stack.len().checked_sub(*n as usize)?).concat(),
            Op::Power(n) => {
                let (base, n) = (stack.pop()?, i16::try_from(&n.0).ok()?);
                (base.len() * usize::from(n.unsigned_abs()) <= LONGEST)
                    .then(|| power(&base, n.into()))?
            }
            Op::Conjugate | Op::Commutator => {
                let (v, u) = (stack.pop()?, stack.pop()?);
                let front = if *op == Op::Commutator { inverse(&u) } else { Vec::new() };
                [front, inverse(&v), u, v].concat()
            }
        };
        stack.push(Some(value).filter(|value| value.len() <= LONGEST)?);
    }
    stack.pop()
}

pub fn word(letters: &[usize]) -> Word {
    let syllable = |run: &[usize]| {
        let count = run.len() as i64;
        (run[0] as u32 / 2, Int(if run[0] % 2 == 1 { -count } else { count }.into()))
    };
    letters.chunk_by(|x, y| x == y).map(syllable).collect()
}

pub fn expression(letters: &[usize]) -> Expression {
    let word = word(letters);
    let product = Op::Product(word.len() as u32);
    word.into_iter().flat_map(|(g, n)| [Op::Letter(g), Op::Power(n)]).chain([product]).collect()
}

/// Every string of at most that length over the alphabet.
pub fn strings(alphabet: &[usize], length: usize) -> Vec<Letters> {
    let mut all = vec![Letters::new()];
    let mut next = 0;
    while next < all.len() && all[next].len() < length {
        let prefix = all[next].clone();
        all.extend(alphabet.iter().map(|&letter| [&prefix[..], &[letter]].concat()));
        next += 1;
    }
    all
}

/// Every list of that many numbers below `base`, or as many as `most` allows, picked by chance.
pub fn tuples(base: usize, length: usize, most: usize) -> impl Iterator<Item = Vec<usize>> {
    let all = base.checked_pow(length as u32).filter(|all| *all <= most);
    let mut rng = fastrand::Rng::with_seed(0);
    (0..all.unwrap_or(most)).map(move |number| {
        let digit =
            |place| all.map_or_else(|| rng.usize(..base), |_| number / base.pow(place) % base);
        (0..length as u32).map(digit).collect()
    })
}
