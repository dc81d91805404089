//! Groups of the families that `describe` names, and random Tietze moves to hide them by.

use fastrand::Rng;

/// Each name with the relators of a presentation. A capital is an inverse, and a number an exponent.
/// `x` and `*` join the presentations of factors, from the left.
pub const GROUPS: [(&str, &str); 60] = [
    ("C12", "a4 b3 abAB"),
    ("C35", "a35"),
    ("Z", "aab"),
    ("C2 x C2 x C6", "a2 x a2 x a6"),
    ("Z^3", "a0 x a0 x a0"),
    ("Z x C3 x C9", "a9 x a0 x a3"),
    ("D8", "a2 b2 (ab)4"),
    ("D12", "a6 b2 abab"),
    ("D50", "a25 b2 Baba"),
    ("Q8", "abaB babA"),
    ("Dic12", "a3 b4 Baba"),
    ("Q32", "a16 a8B2 Baba"),
    ("Dic28", "a7B2 b2(BA)2"),
    ("QD16", "a8 b2 babA3"),
    ("QD64", "a32 b2 babA15"),
    ("C7 : C3", "a7 b3 BabA2"),
    ("C5 : C4", "a5 b4 BabA2"),
    ("C9 : C3", "a9 b3 BabA4"),
    ("C3 : C8", "a3 b8 Baba"),
    ("C8 . C4", "a8 b4A4 Baba"),
    ("C13 : C12", "a13 b12 BabA2"),
    ("S3", "a2 b2 (ab)3"),
    ("S4", "a2 b3 (ab)4"),
    ("S5", "a2 b5 (ab)4 (aBab)3"),
    (
        "S7",
        "a2 b2 c2 d2 e2 f2 (ab)3 (bc)3 (cd)3 (de)3 (ef)3 (ac)2 (ad)2 (ae)2 (af)2 (bd)2 (be)2 (bf)2 (ce)2 (cf)2 (df)2",
    ),
    ("A4", "a3 b3 (ab)2"),
    ("A5", "a2 b3 (ab)5"),
    ("A6", "a2 b4 (ab)5 (abb)5"),
    ("A7", "a3 b5 (ab)7 (aBab)2 (aB2ab2)2"),
    ("SL(2,3)", "a3B3 b3(BA)2"),
    ("SL(2,5)", "a5B3 b3(BA)2"),
    ("SL(2,7)", "a2(BA)3 (ab4ab4)2b7a4"),
    ("PSL(2,7)", "a2 b3 (ab)7 (ABab)4"),
    ("PSL(2,11)", "a11 b2 (ab)3 (a2ba6b)3"),
    ("PSL(2,13)", "a2 b3 (ab)7 (ABab)6"),
    ("F2", "a0 * a0"),
    ("F4", "a0 * a0 * a0 * a0"),
    ("Surface(2)", "abcdABCD"),
    ("Surface(3)", "ABabCDcdEFef"),
    ("NonorientableSurface(3)", "a2BCbc"),
    ("Triangle(2,3,7)", "a2 b3 (ab)7"),
    ("Triangle(3,4,5)", "a5 b3 c4 abc"),
    ("Triangle(2,4,4)", "a4 b4 (ab)2"),
    ("ReflectionTriangle(2,4,5)", "a2 b2 c2 (ab)4 (bc)5 (ca)2"),
    ("BS(1,2)", "baBA2"),
    ("BS(2,3)", "Ba2bA3"),
    ("BS(3,-5)", "Ba3ba5"),
    ("TorusKnot(2,5)", "ababaBABAB"),
    ("TorusKnot(3,4)", "a3B4"),
    ("B3", "abaBAB"),
    ("B4", "abaBAB bcbCBC acAC"),
    ("B5", "abaBAB bcbCBC cdcDCD acAC adAD bdBD"),
    ("C2 x A5", "a2 b3 (ab)5 x a2"),
    ("S3 x Q8", "a2 b3 (ab)2 x abaB babA"),
    ("Z x S4", "a2 b3 (ab)4 x a0"),
    ("F2 x F2", "a0b0 x a0b0"),
    ("C3 x BS(1,2)", "baBA2 x a3"),
    ("C2 * C3", "a2 * a3"),
    ("Z * A4", "a2 b3 (ab)3 * a0"),
    ("B3 * Z^2", "a0 x a0 * abaBAB"),
];

/// A move that makes the relators longer than this in all is taken back.
const MAX_LENGTH: usize = 500;

/// The generators are 1, 2, …, and their negatives are their inverses.
type Letters = Vec<i32>;

#[derive(Clone)]
pub struct Presentation {
    rank: i32,
    relators: Vec<Letters>,
}

impl Presentation {
    pub fn of(text: &str) -> Presentation {
        let Some(place) = text.rfind(" x ").max(text.rfind(" * ")) else {
            let generators = text.bytes().filter(u8::is_ascii_alphabetic);
            let rank =
                generators.map(|letter| letter.to_ascii_lowercase() - b'a' + 1).max().unwrap();
            let relators = text.split(' ').map(|word| read(&mut word.as_bytes()));
            return Presentation {
                rank: rank.into(),
                relators: relators.filter(|it| !it.is_empty()).collect(),
            };
        };
        let [mut product, factor] = [&text[..place], &text[place + 3..]].map(Presentation::of);
        let shift = |x: &i32| x + x.signum() * product.rank;
        product
            .relators
            .extend(factor.relators.iter().map(|word| word.iter().map(shift).collect()));
        for y in
            (product.rank + 1..=product.rank + factor.rank).filter(|_| &text[place..][..3] == " x ")
        {
            product.relators.extend((1..=product.rank).map(|x| vec![x, y, -x, -y]));
        }
        product.rank += factor.rank;
        product
    }

    /// The same group after that many moves, as a problem file.
    pub fn disguised(&self, moves: usize, random: &mut Rng) -> String {
        let mut group = self.clone();
        let mut made = 0;
        for _ in 0..100 * moves {
            let mut next = group.clone();
            if made < moves
                && next.change(random).is_some()
                && next.relators.concat().len() <= MAX_LENGTH
            {
                (group, made) = (next, made + 1);
            }
        }
        random.shuffle(&mut group.relators);
        let mut names = Vec::from_iter((1..=group.rank).map(|x| format!("g{x}")));
        let generators = names.join(", ");
        random.shuffle(&mut names);
        let letter = |x: &i32| {
            format!("{}{}", names[x.unsigned_abs() as usize - 1], if *x < 0 { "^-1" } else { "" })
        };
        let word = |word: &Letters| Vec::from_iter(word.iter().map(letter)).join("*");
        let relators = Vec::from_iter(group.relators.iter().filter(|it| !it.is_empty()).map(word));
        format!("group <{generators} | {}>", relators.join(", "))
    }

    fn change(&mut self, random: &mut Rng) -> Option<()> {
        let count = self.relators.len();
        let [first, second] = [0; 2].map(|_| random.choice(0..count));
        match random.u8(..6) {
            // A new generator.
            0 => {
                let word = self.random_word(2..=4, random);
                self.rank += 1;
                self.relators.push([word, vec![-self.rank]].concat());
            }
            // A relator takes in another, at any place.
            1 | 2 if first != second => {
                let factor = self.random_conjugate(second?, random);
                let relator = &mut self.relators[first?];
                let place = random.usize(..=relator.len());
                *relator = reduced([&relator[..place], &factor, &relator[place..]].concat());
            }
            // A consequence is added.
            3 => {
                let factors =
                    [first?, second?].map(|relator| self.random_conjugate(relator, random));
                self.relators.push(reduced(factors.concat()));
            }
            // Nielsen's move, which adds a generator and eliminates another.
            4 => {
                let [x, y] = self.random_word(2..=2, random)[..] else { return None };
                (x.abs() != y.abs()).then(|| self.substitute(x, &[x, y]))?;
            }
            5 => {
                let mut relator = self.relators.remove(first?);
                let is_alone = |x: &i32| relator.iter().filter(|y| y.abs() == x.abs()).count() == 1;
                let places =
                    Vec::from_iter((0..relator.len()).filter(|place| is_alone(&relator[*place])));
                relator.rotate_left(random.choice(places).filter(|_| self.rank > 1)?);
                self.substitute(relator[0], &inverse(&relator[1..]));
                self.substitute(self.rank, &[relator[0].abs()]);
                self.rank -= 1;
            }
            _ => return None,
        }
        Some(())
    }

    fn substitute(&mut self, letter: i32, image: &[i32]) {
        let image = |x: &i32| match *x {
            x if x == letter => image.to_vec(),
            x if x == -letter => inverse(image),
            x => vec![x],
        };
        for relator in &mut self.relators {
            *relator = reduced(relator.iter().flat_map(image).collect());
        }
    }

    fn random_word(&self, lengths: std::ops::RangeInclusive<usize>, random: &mut Rng) -> Letters {
        let length = random.usize(lengths);
        reduced(
            (0..length)
                .map(|_| random.i32(1..=self.rank) * if random.bool() { 1 } else { -1 })
                .collect(),
        )
    }

    fn random_conjugate(&self, relator: usize, random: &mut Rng) -> Letters {
        let mut relator = self.relators[relator].clone();
        let turn = random.usize(..=relator.len());
        relator.rotate_left(turn);
        let by = self.random_word(0..=2, random);
        reduced(
            [inverse(&by), if random.bool() { inverse(&relator) } else { relator }, by].concat(),
        )
    }
}

/// Reads up to a closing bracket or the end.
fn read(text: &mut &[u8]) -> Letters {
    let mut word = Vec::new();
    while let Some(first) = text.split_off_first().filter(|first| **first != b')') {
        let base = match *first {
            b'(' => read(text),
            small @ b'a'.. => vec![i32::from(small - b'a') + 1],
            capital => vec![-i32::from(capital - b'A') - 1],
        };
        let digits =
            text.split_off(..text.iter().take_while(|it| it.is_ascii_digit()).count()).unwrap();
        word.extend(base.repeat(str::from_utf8(digits).unwrap().parse().unwrap_or(1)));
    }
    word
}

fn inverse(word: &[i32]) -> Letters {
    word.iter().rev().map(|x| -x).collect()
}

fn reduced(word: Letters) -> Letters {
    let mut result: Letters = Vec::new();
    for x in word {
        if result.pop_if(|last| *last == -x).is_none() {
            result.push(x);
        }
    }
    result
}
