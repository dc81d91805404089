//! Rebuilds a solution of a quadratic equation from a gluing of its circles.
//!
//! The gluing is itself a solved quadratic equation, the *model*: it has an unknown for each glued
//! edge, whose value is the edge's label. The model has the same circles as the equation and no more
//! genus. So their standard forms differ only in padding and in the order and signs of the
//! conjugates, and a solution of one carries over to the other.

use super::equation::{FreeEquation, Values, charge};
use super::skeleton::Skeleton;
use super::standard::StandardForm;
use super::surface::Surface;
use super::twists::untwist;
use crate::algebra::{Generator, Letter, Word};
use crate::budget::{Budget, Stop};

/// A letter's entries in the tables of `edges`, and its syllable in a label.
const BYTES_PER_LETTER: usize = 80;

pub(super) fn rebuild(
    equation: &FreeEquation,
    surface: &Surface,
    partners: &[usize],
    budget: &mut Budget,
) -> Result<Values, Stop> {
    budget.hold(partners.len() * BYTES_PER_LETTER)?;
    let (model, values) = model(equation.rank, surface, partners, budget)?;
    let form = StandardForm::of_quadratic(&model, budget)?;
    let values = model.push_forward(&form.substitutions, values, budget)?;
    let value = |unknown: Generator| &values[model.index(unknown)];
    let conjugates =
        form.conjugates.iter().map(|(z, c)| ClassConjugate::new(&value(*z).inverse(), c));
    let last = (!form.rest.is_one()).then(|| ClassConjugate::new(&Word::one(), &form.rest));
    let identity = SurfaceIdentity {
        handles: form.handles.iter().map(|unknown| value(*unknown).clone()).collect(),
        conjugates: conjugates.chain(last).collect(),
    };
    let form = StandardForm::of_quadratic(equation, budget)?;
    let values = identity.solve(equation, &form, budget)?;
    untwist(equation, equation.pull_back(&form.substitutions, values, budget)?, budget)
}

/// The model and its solution.
fn model(
    rank: u32,
    surface: &Surface,
    partners: &[usize],
    budget: &mut Budget,
) -> Result<(FreeEquation, Values), Stop> {
    let (boundaries, mut values) = edges(rank, surface, partners);
    let edges = Generator::new(rank)..Generator::new(rank + values.len() as u32);
    let mut trivial_unknown = || {
        values.push(Word::one());
        Word::generator(Generator::new(rank + values.len() as u32 - 1))
    };
    // Conjugating each circle's word by an unknown of its own keeps it on a circle of its own.
    let disc = |(circle, boundary): (&Vec<Letter>, &Word)| {
        &boundary.inverse() * &Word::from_letters(circle).left_conjugate(&trivial_unknown())
    };
    let mut discs: Vec<Word> = surface.circles.iter().zip(&boundaries).map(disc).collect();
    let mut word = Word::one();
    loop {
        let skeleton = Skeleton::of(&word, rank, budget)?;
        let mut mates = skeleton.mates().into_iter().enumerate();
        let free = mates.position(|(place, mate)| place == mate);
        word = match free.filter(|place| edges.contains(&skeleton.places[*place].generator())) {
            Some(place) => attach(&skeleton, place, &mut discs, rank, budget)?,
            None if discs.is_empty() => break,
            None => &word * &discs.remove(0),
        };
    }
    if !surface.orientable && Skeleton::of(&word, rank, budget)?.twisted().is_none() {
        let cross_cap = trivial_unknown();
        word = &(&cross_cap * &cross_cap) * &word;
    }
    Ok((FreeEquation { rank, unknowns: values.len() as u32, word }, values))
}

/// Each circle as a word in the edges, and the edges' labels. An edge is a longest run of letters
/// whose partners also form a run.
fn edges(rank: u32, surface: &Surface, partners: &[usize]) -> (Vec<Word>, Values) {
    let letters = surface.circles.concat();
    let numbered = surface.circles.iter().enumerate();
    let circle: Vec<usize> = numbered.flat_map(|(n, word)| word.iter().map(move |_| n)).collect();
    let twisted = |x: usize| letters[x] == letters[partners[x]];
    let continues = |&x: &usize, &y: &usize| {
        let p = partners[x];
        let q = partners[y];
        let adjacent = if twisted(x) { p + 1 == q } else { q + 1 == p };
        adjacent && twisted(x) == twisted(y) && circle[x] == circle[y] && circle[p] == circle[q]
    };
    let mut boundaries = vec![Word::one(); surface.circles.len()];
    let mut labels = Vec::new();
    let mut edge_at = vec![Generator::default(); letters.len()];
    for run in Vec::from_iter(0..letters.len()).chunk_by(continues) {
        let first = run[0];
        if first < partners[first] {
            let edge = Generator::new(rank + labels.len() as u32);
            run.iter().for_each(|&x| edge_at[x] = edge);
            labels.push(Word::from_letters(&letters[first..first + run.len()]));
            boundaries[circle[first]].push(edge, 1.into());
        } else {
            let sign = if twisted(first) { 1 } else { -1 };
            boundaries[circle[first]].push(edge_at[partners[first]], sign.into());
        }
    }
    (boundaries, labels)
}

/// Replaces the edge at this place by the rest of the disc on its other side.
fn attach(
    word: &Skeleton,
    place: usize,
    discs: &mut Vec<Word>,
    rank: u32,
    budget: &mut Budget,
) -> Result<Word, Stop> {
    let edge = word.places[place];
    let number =
        discs.iter().position(|disc| disc.contains(edge.generator())).ok_or_else(mismatch)?;
    let disc = Skeleton::of(&discs.remove(number), rank, budget)?;
    let side =
        disc.places.iter().position(|x| x.generator() == edge.generator()).ok_or_else(mismatch)?;
    let rest = disc.without(side).inverse_if(disc.places[side] == edge);
    Ok(&(&word.before(place) * &rest) * &word.after(place))
}

fn mismatch() -> Stop {
    Stop::gave_up("the gluing does not fit the equation")
}

/// by · class · by⁻¹, where `class` is the representative of its conjugacy class.
struct ClassConjugate {
    by: Word,
    class: Word,
}

impl ClassConjugate {
    fn new(by: &Word, word: &Word) -> ClassConjugate {
        let (conjugator, class) = word.representative();
        ClassConjugate { by: by * &conjugator, class }
    }

    fn value(&self) -> Word {
        self.class.left_conjugate(&self.by)
    }
}

fn product(factors: &[ClassConjugate], budget: &mut Budget) -> Result<Word, Stop> {
    let mut product = Word::one();
    for value in factors.iter().map(ClassConjugate::value) {
        charge(&value, budget)?;
        product.append(&value);
    }
    Ok(product)
}

/// The squares or commutators of the handles, times the conjugates, make 1.
struct SurfaceIdentity {
    handles: Vec<Word>,
    conjugates: Vec<ClassConjugate>,
}

impl SurfaceIdentity {
    /// A solution of the standard form, whose factors are filled in from the right.
    fn solve(
        mut self,
        equation: &FreeEquation,
        form: &StandardForm,
        budget: &mut Budget,
    ) -> Result<Values, Stop> {
        self.handles.resize(form.handles.len(), Word::one());
        // The last constant is not conjugated, so the whole identity is, to make up for it.
        let frame = if form.rest.is_one() { Word::one() } else { self.take(&form.rest, budget)? };
        let mut values = equation.ones();
        for (z, constant) in form.conjugates.iter().rev() {
            values[equation.index(*z)] = self.take(constant, budget)?.over(&frame);
        }
        for (unknown, value) in form.handles.iter().zip(&self.handles) {
            values[equation.index(*unknown)] = value.left_conjugate(&frame);
        }
        Ok(values)
    }

    /// Moves a conjugate Z⁻¹·constant·Z to the right end, takes it off, and gives Z.
    fn take(&mut self, constant: &Word, budget: &mut Budget) -> Result<Word, Stop> {
        let (conjugator, class) = constant.representative();
        let place = match self.position(&class) {
            Some(place) => place,
            None => self.turn_over(&constant.inverse().representative().1, budget)?,
        };
        let factor = self.conjugates.remove(place);
        Ok(&conjugator.over(&factor.by) * &product(&self.conjugates[place..], budget)?)
    }

    fn position(&self, class: &Word) -> Option<usize> {
        self.conjugates.iter().rposition(|factor| factor.class == *class)
    }

    /// Moves a conjugate c next to the last square, and inverts it by x²·c = (xc)²·(c⁻¹)^(xc).
    /// Gives its new place.
    fn turn_over(&mut self, class: &Word, budget: &mut Budget) -> Result<usize, Stop> {
        let place = self.position(class).ok_or_else(mismatch)?;
        let mut factor = self.conjugates.remove(place);
        factor.by = &product(&self.conjugates[..place], budget)? * &factor.by;
        let square = self.handles.last_mut().ok_or_else(mismatch)?;
        square.append(&factor.value());
        let by = &square.inverse() * &factor.by;
        self.conjugates.insert(0, ClassConjugate::new(&by, &class.inverse()));
        Ok(0)
    }
}
