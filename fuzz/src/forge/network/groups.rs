//! Small groups, and the expressions that the rules of a network build.

use crate::forge::word;
use crate::plain::{self, Letters, core, reduce, spell};
use dehn_format::v2::{Expression, Int, Op, Presentation};
use fastrand::Rng;

#[derive(Clone)]
pub struct Group {
    pub presentation: Presentation,
    /// One for each relation, reduced.
    pub relators: Vec<Letters>,
}

impl Group {
    pub fn new(generators: usize, relators: &[Letters]) -> Group {
        let presentation = crate::forge::presentation(generators, &[]);
        let mut group = Group { presentation, relators: Vec::new() };
        relators.iter().for_each(|relator| group.relate(written(relator), None));
        group
    }

    /// Often finite, abelian or a free product, as the judge knows most about those.
    pub fn draw(rng: &mut Rng, generators: usize) -> Group {
        let mut group = Group::new(generators, &[]);
        for generator in 0..generators {
            if rng.u8(..5) < 3 {
                let order = [1, 2, 2, 2, -2, 3, 3, 4, 6][rng.usize(..9)];
                group.relate(written(&plain::power(&[2 * generator], order)), None);
            }
        }
        let (a, b) = (written(&[0]), written(&[2 * generators - 2]));
        match rng.u8(..if generators == 1 { 16 } else { 8 }) {
            0 => group.relate(commutator(&a, &b), None),
            1 | 2 => group.relate(raised(&written(&[0, 2 * generators - 2]), rng.i32(2..=3)), None),
            3 => group.relate(conjugate(&b, &a), Some(raised(&b, rng.i32(-1..=2)))),
            4 => group.relate(written(&word(rng, generators, 4)), None),
            5 => group.relate(written(&word(rng, generators, 2)), Some(b)),
            _ => {}
        }
        group
    }

    pub fn relate(&mut self, left: Expression, right: Option<Expression>) {
        let relator = right.as_ref().map_or(left.clone(), |right| quotient(&left, right));
        self.relators.push(letters(&relator));
        self.presentation.relations.push((left, right));
    }

    pub fn generators(&self) -> usize {
        self.presentation.generators.len()
    }

    /// The list G.
    pub fn all(&self) -> Vec<Expression> {
        (0..self.generators() as u32).map(|generator| vec![Op::Letter(generator)]).collect()
    }

    pub fn loops(&self) -> Vec<Letters> {
        self.relators.iter().map(|relator| core(relator)).collect()
    }

    /// A short word, which is not always reduced.
    pub fn element(&self, rng: &mut Rng) -> Expression {
        let letter = |rng: &mut Rng| written(&[2 * rng.usize(..self.generators())]);
        match rng.u8(..8) {
            0..=2 => letter(rng),
            3 => raised(&letter(rng), rng.i32(-2..=3)),
            4 => quotient(&written(&word(rng, self.generators(), 2)), &letter(rng)),
            _ => written(&word(rng, self.generators(), 3)),
        }
    }

    /// An element of the subgroup, in disguise.
    pub fn member(&self, rng: &mut Rng, subgroup: &[Expression]) -> Expression {
        let factor = |_| match (rng.choice(subgroup), rng.choice(&self.relators)) {
            (Some(member), _) if rng.u8(..3) > 0 => plain::power(&letters(member), rng.i32(-1..=2)),
            (_, Some(relator)) => {
                let g = word(rng, self.generators(), 1);
                [plain::inverse(&g), plain::power(relator, rng.i32(-1..=1)), g].concat()
            }
            _ => Vec::new(),
        };
        written(&[0; 2].map(factor).concat())
    }
}

/// The reduced word.
pub fn letters(expression: &Expression) -> Letters {
    reduce(&spell(expression).unwrap_or_default())
}

pub fn words(expressions: &[Expression]) -> Vec<Letters> {
    expressions.iter().map(letters).collect()
}

/// A word as an expression, exactly as a rule builds it.
pub fn written(word: &[usize]) -> Expression {
    let syllables = plain::word(&reduce(word));
    let product = (syllables.len() != 1).then_some(Op::Product(syllables.len() as u32));
    let syllable = |(g, n)| [Some(Op::Letter(g)), (n != int(1)).then_some(Op::Power(n))];
    syllables.into_iter().flat_map(syllable).chain([product]).flatten().collect()
}

pub fn int(n: impl Into<i64>) -> Int {
    Int(n.into().into())
}

pub fn raised(u: &[Op], n: i32) -> Expression {
    [u, &[Op::Power(int(n))]].concat()
}

pub fn conjugate(u: &[Op], g: &[Op]) -> Expression {
    [u, g, &[Op::Conjugate]].concat()
}

pub fn commutator(u: &[Op], v: &[Op]) -> Expression {
    [u, v, &[Op::Commutator]].concat()
}

pub fn quotient(u: &[Op], v: &[Op]) -> Expression {
    [u, &raised(v, -1), &[Op::Product(2)]].concat()
}
