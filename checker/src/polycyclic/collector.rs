//! Collection from the left, with large powers of elements and of automorphisms found by squaring.
//!
//! There is one *value*, a product of powers of the letters in order, and a stack of tasks that
//! change it. A task that needs another element first puts the value aside in a later task, so
//! nothing recurses.
//!
//! The exponent of a letter that moves nothing may be left out of its range until the value is
//! wanted. Carrying at once would set off the same later carries again and again.

use super::exponents::Exponents;
use crate::budget::spend;
use crate::error::{At, Result};
use crate::integer::{DIVISION, Integer, MINUS_ONE, ONE, ZERO};
use crate::list::List;
use crate::table::Numbering;
use crate::word::{Syllable, Word};

/// Up to this exponent, a word is repeated and not squared.
const MOST_REPEATS: usize = 3;

/// The powers of an automorphism are remembered up to this exponent, and then at powers of 2.
const MOST_REMEMBERED: usize = 64;

/// Its words are normal forms in the later letters.
pub struct Factor {
    pub order: Integer,
    pub power: Word,
    /// The letters that it moves, in order.
    pub moved: List<usize>,
    /// For each of those, its images under φ and under ψ.
    pub images: List<[Word; 2]>,
    /// Neither this factor nor a later one moves a letter from here on. So such a letter is
    /// central in the group of this factor, if it is in it.
    pub central: usize,
}

impl Factor {
    pub const UNSET: Factor = Factor {
        order: ZERO,
        power: Word::EMPTY,
        moved: List::new(),
        images: List::new(),
        central: 0,
    };

    /// The images of a letter under φ and under ψ, if it is moved.
    #[inline]
    pub fn images_of(&self, letter: usize) -> Option<&[Word; 2]> {
        self.images.get(self.moved.binary_search(&letter).ok()?)
    }

    /// Whether a normal form may have this exponent.
    #[inline(always)]
    fn allows(&self, e: &Integer) -> Result<bool> {
        Ok(self.order.is_zero() || !e.is_negative() && e.is_less_than(&self.order)?)
    }

    pub fn moves(&self, letter: usize) -> bool {
        self.images_of(letter).is_some()
    }
}

/// φᵢᶠ(aⱼ).
#[derive(Clone, PartialEq, Eq, Hash)]
struct Image {
    i: usize,
    f: Integer,
    j: usize,
}

enum Task {
    /// Multiplies the value by a power of a letter.
    Letter(usize, Integer),
    /// Multiplies the value by a power of an image.
    Image(Image, Integer),
    /// Raises the value to a power, and puts a word before it.
    Raise(Word, Integer),
    /// Applies φᵢᶠ to the value.
    Apply(usize, Integer),
    /// Brings the exponents into their ranges, from this letter on.
    Carry(usize),
    /// Notes that the value is this image.
    Remember(Image),
}

pub struct Collector {
    /// They are set from the last to the first. A word may use only those that have been checked.
    pub factors: List<Factor>,
    work: Work,
    numbers: Numbering<Image>,
    /// The normal form of each image that has a number.
    remembered: List<Word>,
}

struct Work {
    value: Exponents,
    /// The last is done first.
    tasks: List<Task>,
}

impl Collector {
    pub fn new(letters: usize) -> Result<Collector> {
        let work = Work { value: Exponents::new(letters)?, tasks: List::new() };
        let factors = List::of((0..letters).map(|_| Factor::UNSET))?;
        Ok(Collector { factors, work, numbers: Numbering::new(), remembered: List::new() })
    }

    /// Gives the value's normal form, and starts again from the identity.
    pub fn take(&mut self) -> Result<Word> {
        self.work.carry(&self.factors, 0)?;
        self.run()?;
        self.work.value.take()
    }

    /// The normal form of a stored word (X1). The value is the identity before and after.
    pub fn read(&mut self, stored: &dehn_format::Word) -> Result<Word> {
        self.multiply(&Word::read(stored, self.factors.len())?)?;
        self.take()
    }

    /// Multiplies the value by any word.
    pub fn multiply(&mut self, word: &[Syllable]) -> Result {
        for Syllable { letter, exponent } in word {
            self.work.letter(&self.factors, *letter, exponent.clone())?;
            self.run()?;
        }
        Ok(())
    }

    /// Multiplies the value by a power of a normal form.
    pub fn multiply_by_power(&mut self, word: &Word, e: &Integer) -> Result {
        self.work.power(&self.factors, word, e)?;
        self.run()
    }

    /// Multiplies the value by φᵢᶠ(word), for f > 0. Unless f is 1, this relies on Z3 for φᵢ.
    pub fn multiply_by_image(&mut self, i: usize, f: &Integer, word: &[Syllable]) -> Result {
        for Syllable { letter, exponent } in word {
            self.image(Image { i, f: f.clone(), j: *letter }, exponent.clone())?;
            self.run()?;
        }
        Ok(())
    }

    fn run(&mut self) -> Result {
        while let Some(task) = self.work.tasks.pop() {
            match task {
                Task::Letter(letter, e) => self.work.letter(&self.factors, letter, e)?,
                Task::Image(image, e) => self.image(image, e)?,
                Task::Raise(before, e) => {
                    let base = self.work.value.take()?;
                    self.work.restore(&before)?;
                    self.work.power(&self.factors, &base, &e)?;
                }
                Task::Apply(i, f) => self.work.conjugate(i, &f, i + 1, self.factors.len())?,
                Task::Carry(start) => self.work.carry(&self.factors, start)?,
                Task::Remember(image) => {
                    let word = self.work.value.take()?;
                    self.work.restore(&word)?;
                    let length = image.f.size();
                    if self.numbers.number(image, length)? == self.remembered.len() {
                        self.remembered.push(word)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// φᶠ is φᵍ after φᶠ⁻ᵍ, where |g| is the greatest power of 2 that is less than |f|.
    fn image(&mut self, image: Image, e: Integer) -> Result {
        let Image { i, ref f, j } = image;
        spend(2)?;
        let Some([forth, back]) = self.factors.at(i)?.images_of(j) else {
            return self.work.letter(&self.factors, j, e);
        };
        if f.count() == 1 {
            return self.work.power(&self.factors, if f.is_negative() { back } else { forth }, &e);
        }
        if let Some(number) = self.numbers.find(&image, f.size())? {
            return self.work.power(&self.factors, self.remembered.at(number)?, &e);
        }
        let g = f.power_of_two_below()?;
        let rest = f.subtract(&g)?;
        self.work.put_aside(e)?;
        if rest == g || f.count() <= MOST_REMEMBERED {
            self.work.tasks.push(Task::Remember(image))?;
            self.work.tasks.push(Task::Carry(i + 1))?;
        }
        self.work.tasks.push(Task::Apply(i, g))?;
        self.work.tasks.push(Task::Image(Image { i, f: rest, j }, ONE))
    }
}

impl Work {
    /// Starts again from the identity. What the tasks pushed next make of that is then raised to
    /// the power e, and multiplies the present value.
    fn put_aside(&mut self, e: Integer) -> Result {
        self.tasks.push(Task::Raise(self.value.take()?, e))?;
        self.tasks.push(Task::Carry(0))
    }

    /// The value is the identity, and becomes this word, whose letters are in order.
    fn restore(&mut self, word: &Word) -> Result {
        for Syllable { letter, exponent } in word.iter() {
            spend(1)?;
            self.value.replace(*letter, exponent.clone())?;
        }
        Ok(())
    }

    /// aᵢᵉt · aᵢᶠ = aᵢᵉ⁺ᶠ·φᵢᶠ(t). The central end of t stays where it is, and so does a start of t
    /// that aᵢ does not move, as by Z6 it commutes with wᵢ too.
    #[inline(always)]
    fn letter(&mut self, factors: &[Factor], i: usize, f: Integer) -> Result {
        spend(1)?;
        let factor = factors.at(i)?;
        let mut sum = self.value.get(i)?.add(&f)?;
        if factor.moved.is_empty() {
            if factor.power.is_empty() && !factor.allows(&sum)? {
                spend(DIVISION)?;
                sum = sum.modulo(&factor.order)?;
            }
            return self.value.replace(i, sum).map(drop);
        }
        if !factor.allows(&f)? {
            return self.reduce(factor, i, &f);
        }
        let mut carries = false;
        if !factor.allows(&sum)? {
            sum = sum.subtract(&factor.order)?;
            carries = !factor.power.is_empty();
        }
        self.value.replace(i, sum)?;
        let mut start = i + 1;
        while let Some(j) = self.value.first(start, factor.central)? {
            if factor.moves(j) {
                self.conjugate(i, &f, j, factor.central)?;
                break;
            }
            start = j + 1;
        }
        if carries { self.push_word(&factor.power, &ONE) } else { Ok(()) }
    }

    /// A letter whose exponent is out of range moves nothing, so by Z6 its wᵢ commutes with the
    /// rest of the value.
    fn carry(&mut self, factors: &[Factor], mut start: usize) -> Result {
        while let Some(i) = self.value.first(start, factors.len())? {
            let (factor, e) = (factors.at(i)?, self.value.get(i)?);
            start = i + 1;
            if !factor.allows(e)? {
                spend(2 * DIVISION)?;
                let (q, r) = (e.divide(&factor.order)?, e.modulo(&factor.order)?);
                self.value.replace(i, r)?;
                self.tasks.push(Task::Carry(start))?;
                return self.power(factors, &factor.power, &q);
            }
        }
        Ok(())
    }

    /// aᵢ^(q·mᵢ + r) = aᵢʳ·wᵢ^q, and the two commute.
    #[inline(never)]
    fn reduce(&mut self, factor: &Factor, i: usize, f: &Integer) -> Result {
        spend(2 * DIVISION)?;
        let r = f.modulo(&factor.order)?;
        if !r.is_zero() {
            self.tasks.push(Task::Letter(i, r))?;
        }
        if factor.power.is_empty() {
            return Ok(());
        }
        self.put_aside(f.divide(&factor.order)?)?;
        self.push_word(&factor.power, &ONE)
    }

    /// Takes the letters from `start` on and before `end` out of the value, which is then to be
    /// multiplied by their images under φᵢᶠ.
    fn conjugate(&mut self, i: usize, f: &Integer, mut start: usize, end: usize) -> Result {
        let earlier = self.tasks.len();
        while let Some(j) = self.value.first(start, end)? {
            let e = self.value.replace(j, ZERO)?;
            self.tasks.push(Task::Image(Image { i, f: f.clone(), j }, e))?;
            start = j + 1;
        }
        self.tasks.at_mut(earlier..)?.reverse();
        Ok(())
    }

    /// The value is to be multiplied by a power of a normal form.
    fn power(&mut self, factors: &[Factor], word: &Word, e: &Integer) -> Result {
        let Some(first) = word.first().filter(|_| !e.is_zero()) else { return Ok(()) };
        if factors.at(first.letter)?.central <= first.letter {
            // None of its letters moves anything, so none makes a task.
            return word
                .iter()
                .try_for_each(|s| self.letter(factors, s.letter, s.exponent.multiply(e)?));
        }
        if e.count() == 1 || letters_commute(factors, word)? {
            return self.push_word(word, e);
        }
        let sign = if e.is_negative() { MINUS_ONE } else { ONE };
        let mut repeats = e.count();
        if repeats > MOST_REPEATS {
            let (magnitude, two) = (e.abs()?, Integer::Small(2));
            if !magnitude.modulo(&two)?.is_zero() {
                self.push_word(word, &sign)?;
            }
            self.put_aside(magnitude.divide(&two)?)?;
            repeats = 2;
        }
        (0..repeats).try_for_each(|_| self.push_word(word, &sign))
    }

    /// The value is to be multiplied by each syllable to the power e, backwards if e is negative.
    fn push_word(&mut self, word: &Word, e: &Integer) -> Result {
        let mut push =
            |s: &Syllable| self.tasks.push(Task::Letter(s.letter, s.exponent.multiply(e)?));
        if e.is_negative() {
            word.iter().try_for_each(push)
        } else {
            word.iter().rev().try_for_each(&mut push)
        }
    }
}

/// Whether no letter of a normal form moves another.
fn letters_commute(factors: &[Factor], mut word: &[Syllable]) -> Result<bool> {
    while let [first, rest @ ..] = word {
        let factor = factors.at(first.letter)?;
        for later in rest {
            spend(1)?;
            if later.letter >= factor.central {
                break;
            }
            if factor.moves(later.letter) {
                return Ok(false);
            }
        }
        word = rest;
    }
    Ok(true)
}
