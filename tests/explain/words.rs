//! A free group of the tests' own, so that no step is confirmed by the code that wrote it.

pub type Word = Vec<(String, i128)>;

pub fn product(words: &[&Word]) -> Word {
    let mut result = Word::new();
    for (name, n) in words.iter().copied().flatten() {
        let sum = n + result.pop_if(|last| last.0 == *name).map_or(0, |last| last.1);
        result.extend((sum != 0).then(|| (name.clone(), sum)));
    }
    result
}

pub fn inverse(word: &Word) -> Word {
    word.iter().rev().map(|(name, n)| (name.clone(), -n)).collect()
}

pub fn power(word: &Word, n: i128) -> Word {
    if n <= 0 {
        return if n == 0 { Word::new() } else { power(&inverse(word), -n) };
    }
    let half = power(word, n / 2);
    product(&[&half, &half, if n % 2 == 1 { word } else { const { &Word::new() } }])
}

/// Reads dehn's notation, or Lean's.
pub fn word(text: &str) -> Word {
    let untyped = text.replace(" : G", "").replace(" : ℕ)", "").replace("^ (", "^");
    let text = untyped.replace("⁻¹", "^-1").replace([' ', '{', '}'], "");
    let (mut rest, mut open) = (&text[..], vec![Word::new()]);
    while let Some(next) = rest.chars().next() {
        let end = rest.find(['(', ')', '*', '^']).unwrap_or(rest.len()).max(1);
        let (token, after) = rest.split_at(end);
        rest = after;
        let mut factor = match next {
            '*' => continue,
            '(' => {
                open.push(Word::new());
                continue;
            }
            ')' => open.pop().unwrap(),
            '1' => Word::new(),
            _ => vec![(token.to_string(), 1)],
        };
        while let Some(raised) = rest.strip_prefix('^') {
            let end = raised.find([')', '*', '^']).unwrap_or(raised.len());
            factor = power(&factor, raised[..end].parse().unwrap());
            rest = &raised[end..];
        }
        let before = open.pop().unwrap();
        open.push(product(&[&before, &factor]));
    }
    open.pop().unwrap()
}

pub fn sides(equation: &str) -> (Word, Word) {
    let (left, right) = equation.split_once(" = ").unwrap();
    (word(left), word(right))
}

pub fn relator((left, right): &(Word, Word)) -> Word {
    product(&[left, &inverse(right)])
}

/// Whether one word is a conjugate of the other or of its inverse.
pub fn rearranges(u: &Word, v: &Word) -> bool {
    let cyclic = |word: &Word| {
        let mut word = word.clone();
        while word.len() > 1 && word[0].0 == word[word.len() - 1].0 {
            let last = word.split_off(word.len() - 1);
            word = product(&[&last, &word]);
        }
        word
    };
    let (u, v) = (cyclic(u), cyclic(v));
    (0..=v.len()).map(|i| [&v[i..], &v[..i]].concat()).any(|w| w == u || inverse(&w) == u)
}
