//! The standard form of a quadratic equation, with the automorphism that leads to it.
//!
//! The form is a product of commutators, or of squares, then of conjugates of constants, then one
//! constant. As in the classification of surfaces, each step moves one factor to the front of the
//! unfinished rest:
//!
//! - A·x·B·x·C is x²·A·B⁻¹·C, once x stands for A·x·B·A⁻¹;
//! - A·x·B·y·C·x⁻¹·D·y⁻¹·E is x·y·x⁻¹·y⁻¹·ADCBE, once x stands for A·x·(ADC)⁻¹ and y for ADCB·y·(AD)⁻¹;
//! - A·z·c·z⁻¹·E is z·c·z⁻¹·A·E, once z stands for A·z.

use super::equation::{FreeEquation, NielsenSubstitution, Values, charge_passes};
use super::skeleton::Skeleton;
use crate::algebra::{Generator, Letter};
use crate::algebra::{Word, show};
use crate::budget::{Budget, Stop};
use num_bigint::BigUint;

/// Lysenok and Myasnikov's factors, as Bogosian quotes them. No answer rests on them.
const ORIENTABLE_FACTOR: usize = 40;
const NON_ORIENTABLE_FACTOR: usize = 150;

pub(crate) struct StandardForm {
    pub(crate) orientable: bool,
    /// The unknowns of the squares, or those of the commutators, two by two.
    pub(super) handles: Vec<Generator>,
    /// Z and c for each factor Z⁻¹·c·Z.
    pub(super) conjugates: Vec<(Generator, Word)>,
    /// What is unfinished, and in the end the last constant.
    pub(super) rest: Word,
    /// These take the equation's core to the form.
    pub(super) substitutions: Vec<NielsenSubstitution>,
    rank: u32,
}

impl StandardForm {
    /// The form of the equation, if it is quadratic.
    pub(crate) fn of(equation: &FreeEquation, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        equation.is_quadratic().then(|| Self::of_quadratic(equation, budget)).transpose()
    }

    pub(super) fn of_quadratic(equation: &FreeEquation, budget: &mut Budget) -> Result<Self, Stop> {
        let mut form = StandardForm {
            orientable: true,
            handles: Vec::new(),
            conjugates: Vec::new(),
            rest: equation.core(),
            substitutions: Vec::new(),
            rank: equation.rank,
        };
        loop {
            let rest = form.skeleton(budget)?;
            if let Some(place) = rest.twisted() {
                form.square(rest.places[place].generator(), budget)?;
            } else if let Some((x, y)) = linked(&rest) {
                match form.handles.pop_if(|_| !form.orientable) {
                    Some(square) => form.three_squares(square, &rest, (x, y), budget)?,
                    None => form.commutator(&rest, (x, y)),
                }
            } else if let Some(z) =
                rest.places.windows(2).position(|two| two[0] == two[1].inverse())
            {
                form.conjugate(&rest, z);
            } else {
                return Ok(form);
            }
        }
    }

    /// Cuts up the rest, and charges for a step on it.
    fn skeleton(&self, budget: &mut Budget) -> Result<Skeleton, Stop> {
        charge_passes(6, &self.rest, budget)?;
        let kept = self.substitutions.len() * size_of_val(self.rest.syllables());
        budget.hold(4 * kept)?;
        Skeleton::of(&self.rest, self.rank, budget)
    }

    /// Lets the unknown of x, or its inverse, stand for left · x · right.
    fn rename(&mut self, x: Letter, left: &Word, right: &Word, inverse: bool) {
        let substitution = NielsenSubstitution::around(x, left.inverse(), right.inverse());
        self.substitutions
            .push(NielsenSubstitution { inverted: inverse != x.is_inverse(), ..substitution });
    }

    fn square(&mut self, unknown: Generator, budget: &mut Budget) -> Result<(), Stop> {
        let rest = self.skeleton(budget)?;
        let mut places =
            (0..rest.places.len()).filter(|&place| rest.places[place].generator() == unknown);
        if let (Some(first), Some(second)) = (places.next(), places.next()) {
            let a = rest.before(first);
            let b = rest.between(first, second);
            self.rename(rest.places[first], &a, &b.over(&a), false);
            self.rest = &a.over(&b) * &rest.after(second);
            self.handles.push(unknown);
            self.orientable = false;
        }
        Ok(())
    }

    fn commutator(&mut self, rest: &Skeleton, (x, y): (usize, usize)) {
        let mates = rest.mates();
        let a = rest.before(x);
        let ad = &a * &rest.between(mates[x], mates[y]);
        let adc = &ad * &rest.between(y, mates[x]);
        let adcb = &adc * &rest.between(x, y);
        self.rename(rest.places[x], &a, &adc.inverse(), true);
        self.rename(rest.places[y], &adcb, &ad.inverse(), true);
        self.rest = &adcb * &rest.after(mates[y]);
        self.handles.extend([rest.places[x].generator(), rest.places[y].generator()]);
    }

    /// Dyck's theorem: a square and a handle make three squares. Sliding the square's unknown
    /// across x twists x, taking x out twists y, and taking y out twists the first again.
    fn three_squares(
        &mut self,
        square: Generator,
        rest: &Skeleton,
        (x, y): (usize, usize),
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let crossed = rest.span(0, x + 1);
        let image = Word::generator(square).over(&crossed);
        self.rename(square.letter(), &Word::one(), &crossed, false);
        self.rest = &(&image * &image) * &self.rest;
        self.square(rest.places[x].generator(), budget)?;
        self.square(rest.places[y].generator(), budget)
    }

    fn conjugate(&mut self, rest: &Skeleton, z: usize) {
        let a = rest.before(z);
        self.rename(rest.places[z], &a, &Word::one(), true);
        self.rest = &a * &rest.after(z + 1);
        self.conjugates.push((rest.places[z].generator(), rest.between(z, z + 1)));
    }

    /// The images of the unknowns under which the equation's word becomes a conjugate of the form.
    pub(crate) fn automorphism(
        &self,
        of: &FreeEquation,
        budget: &mut Budget,
    ) -> Result<Values, Stop> {
        of.pull_back(&self.substitutions, of.identity(), budget)
    }

    /// The form in the syntax of problem files, such as `[X, Y]*(a*b)^Z*b^-1`.
    pub(crate) fn show(&self, names: &[String]) -> String {
        let name = |unknown: Generator| &names[unknown];
        let handles = self.handles.chunks(if self.orientable { 2 } else { 1 });
        let handles = handles.map(|handle| match *handle {
            [x, y] => format!("[{}, {}]", name(x), name(y)),
            _ => format!("{}^2", name(handle[0])),
        });
        let conjugates =
            self.conjugates.iter().map(|(z, c)| format!("({})^{}", show(c, names), name(*z)));
        let mut factors: Vec<String> = handles.chain(conjugates).collect();
        if factors.is_empty() || !self.rest.is_one() {
            factors.push(show(&self.rest, names));
        }
        factors.join("*")
    }

    /// If the equation is solvable, Lysenok and Myasnikov give it a solution with no longer value.
    pub(crate) fn length_bound(&self, of: &FreeEquation) -> BigUint {
        let core = of.core();
        let unknowns = of.degrees(&core).len();
        let constants = (core.length() - 2 * unknowns) * unknowns;
        constants
            * if self.orientable { ORIENTABLE_FACTOR } else { NON_ORIENTABLE_FACTOR * unknowns }
    }
}

/// If the word is the relator of a closed surface on all these generators: whether that is
/// orientable, and the images under an automorphism that makes it standard and under its inverse.
pub(crate) fn surface_form(
    generators: u32,
    word: &Word,
    budget: &mut Budget,
) -> Result<Option<(bool, [Values; 2])>, Stop> {
    let equation = FreeEquation { rank: 0, unknowns: generators, word: word.clone() };
    let form = StandardForm::of(&equation, budget)?;
    let Some(form) = form.filter(|form| form.handles.len() == generators as usize) else {
        return Ok(None);
    };
    let mut places = Vec::from_iter(Generator::first(generators));
    Generator::after(0).zip(&form.handles).for_each(|(place, x)| places[*x] = place);
    let forth = form.automorphism(&equation, budget)?;
    let forth = forth.iter().map(|image| image.rename(|x| places[x])).collect();
    let back = equation.push_forward(&form.substitutions, equation.identity(), budget)?;
    Ok(Some((form.orientable, [forth, form.handles.iter().map(|x| back[*x].clone()).collect()])))
}

/// The first places of two unknowns whose places alternate.
fn linked(skeleton: &Skeleton) -> Option<(usize, usize)> {
    let mut open = Vec::new();
    for (place, mate) in skeleton.mates().into_iter().enumerate() {
        if place < mate {
            open.push(place);
        } else if let Some(inner) = open.pop().filter(|inner| *inner != mate) {
            return Some((mate, inner));
        }
    }
    None
}
