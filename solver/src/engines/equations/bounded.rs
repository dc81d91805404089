//! Bogosian's model of the solutions whose values have at most N letters, as a SAT problem.
//!
//! The word is laid out in cells: one for each constant letter, and N for each occurrence of an
//! unknown. It is trivial exactly when its letters can be matched, each with an inverse, without
//! crossings. The occurrences of an unknown share their variables, and cell j of a value is cell
//! N − 1 − j of its inverse. Values are reduced and have their blanks at the end, so each solution
//! has one spelling. For n cells there are O(n²) clauses.

use super::equation::{FreeEquation, Sink, Values};
use crate::algebra::{Generator, Letter, Word};
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::sat::{Lit, Sat};

/// A rough size of the variables and clauses for one pair of cells.
const BYTES_PER_PAIR: usize = 600;

/// A solution with no value longer than the bound, if there is one.
pub(super) fn solve(
    equation: &FreeEquation,
    bound: usize,
    budget: &mut Budget,
) -> Result<Option<Values>, Stop> {
    BoundedModel::new(equation, equation.generators(), bound, budget)?.next(budget)
}

/// Solves with ever larger bounds.
pub(super) fn solve_growing(equation: &FreeEquation, budget: &mut Budget) -> Result<Values, Stop> {
    let mut bound = 0;
    loop {
        if let Some(values) = solve(equation, bound, budget)? {
            return Ok(values);
        }
        budget.report(format!("no solution with values of length up to {bound}"));
        budget.measure(Gauge::ValueLength, bound as u64);
        bound += 1 + bound / 3;
    }
}

/// Hands over each solution within the bound, once. Says whether it came to the end of them.
pub(super) fn solutions_within(
    equation: &FreeEquation,
    bound: usize,
    budget: &mut Budget,
    sink: Sink,
) -> Result<bool, Stop> {
    let mut model =
        BoundedModel::new(equation, Generator::first(equation.rank).collect(), bound, budget)?;
    while let Some(values) = model.next(budget)? {
        if !sink(values) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A letter or a blank.
#[derive(Clone)]
struct LetterCell {
    present: Lit,
    inverse: Lit,
    /// The generator's place in the alphabet, lowest bit first.
    bits: Vec<Lit>,
}

impl LetterCell {
    fn literals(&self) -> impl Iterator<Item = Lit> {
        [self.present, self.inverse].into_iter().chain(self.bits.iter().copied())
    }

    /// The pairs of literals that are equal when the two cells hold inverse letters.
    fn mirror<'a>(&'a self, other: &'a LetterCell) -> impl Iterator<Item = (Lit, Lit)> + 'a {
        let bits = self.bits.iter().copied().zip(other.bits.iter().copied());
        bits.chain([(self.inverse, !other.inverse)])
    }
}

struct BoundedModel {
    sat: Sat,
    truth: Lit,
    alphabet: Vec<Generator>,
    /// The cells of each unknown's value.
    values: Vec<Vec<LetterCell>>,
}

impl BoundedModel {
    fn new(
        equation: &FreeEquation,
        alphabet: Vec<Generator>,
        bound: usize,
        budget: &mut Budget,
    ) -> Result<BoundedModel, Stop> {
        let word = equation.core().spell()?;
        let places =
            word.iter().filter(|letter| !letter.generator().is_below(equation.rank)).count();
        let blocks = places.max(equation.unknowns as usize);
        let cells = blocks.saturating_mul(bound).saturating_add(word.len() - places);
        let pairs = cells.checked_mul(cells / 2).ok_or(Stop::TooLong)?;
        budget.hold(pairs.saturating_mul(BYTES_PER_PAIR))?;
        let mut sat = Sat::new();
        let truth = sat.variable();
        sat.add([truth]);
        let mut model = BoundedModel { sat, truth, alphabet, values: Vec::new() };
        for _ in 0..equation.unknowns {
            let value = model.value(bound);
            model.values.push(value);
            model.sat.charge(budget)?;
        }
        let cells = model.lay_out(equation, &word);
        model.match_cells(&cells, &word, budget)?;
        Ok(model)
    }

    fn width(&self) -> u32 {
        self.alphabet.len().next_power_of_two().ilog2()
    }

    /// The cells of a reduced word that is followed by blanks.
    fn value(&mut self, bound: usize) -> Vec<LetterCell> {
        let cells: Vec<LetterCell> = (0..bound).map(|_| self.cell()).collect();
        for (cell, next) in cells.iter().zip(cells.iter().skip(1)) {
            self.sat.add([!next.present, cell.present]);
            let mut reduced = vec![!next.present];
            reduced.extend(cell.mirror(next).map(|(x, y)| self.exclusive_or(x, y)));
            self.sat.add(reduced);
        }
        cells
    }

    /// A cell that holds a letter of the alphabet, or is blank with all its literals false.
    fn cell(&mut self) -> LetterCell {
        let present = self.sat.variable();
        let inverse = self.sat.variable();
        let bits = (0..self.width()).map(|_| self.sat.variable()).collect();
        let cell = LetterCell { present, inverse, bits };
        cell.literals().skip(1).for_each(|literal| self.sat.add([present, !literal]));
        let Some(last) = self.alphabet.len().checked_sub(1) else {
            self.sat.add([!present]);
            return cell;
        };
        // A number above `last` has a bit that `last` lacks, and all of its higher ones.
        for bit in (0..cell.bits.len()).filter(|bit| last >> bit & 1 == 0) {
            let higher = (bit..cell.bits.len()).filter(|higher| last >> higher & 1 == 1);
            self.sat.add(higher.chain([bit]).map(|bit| !cell.bits[bit]));
        }
        cell
    }

    fn exclusive_or(&mut self, x: Lit, y: Lit) -> Lit {
        let z = self.sat.variable();
        for clause in [[!x, !y, !z], [x, y, !z], [x, !y, z], [!x, y, z]] {
            self.sat.add(clause);
        }
        z
    }

    /// The cells of the word, each with the place of the letter that it comes from.
    fn lay_out(&self, equation: &FreeEquation, word: &[Letter]) -> Vec<(LetterCell, usize)> {
        let constant = |bit: usize| if bit & 1 == 1 { self.truth } else { !self.truth };
        let mut cells = Vec::new();
        for (place, &letter) in word.iter().enumerate() {
            if letter.generator().is_below(equation.rank) {
                let number =
                    self.alphabet.partition_point(|generator| *generator < letter.generator());
                let bits = (0..self.width()).map(|bit| constant(number >> bit)).collect();
                let inverse = constant(letter.is_inverse().into());
                cells.push((LetterCell { present: self.truth, inverse, bits }, place));
                continue;
            }
            let value = self.values[equation.index(letter.generator())].iter().cloned();
            if !letter.is_inverse() {
                cells.extend(value.map(|cell| (cell, place)));
            } else {
                cells.extend(
                    value.rev().map(|cell| (LetterCell { inverse: !cell.inverse, ..cell }, place)),
                );
            }
        }
        cells
    }

    /// Demands a matching without crossings, as a stack would make it from left to right.
    fn match_cells(
        &mut self,
        cells: &[(LetterCell, usize)],
        word: &[Letter],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let falsity = !self.truth;
        let mut odd = vec![!self.truth];
        for (cell, _) in cells {
            odd.push(self.exclusive_or(odd[odd.len() - 1], cell.present));
        }
        self.sat.add([!odd[cells.len()]]);
        // As k falls, waits[i] says that cell i is matched with cell k or a later one.
        let mut waits = vec![falsity; cells.len()];
        for (k, (right, right_place)) in cells.iter().enumerate().rev() {
            let mut matched = vec![!right.present, waits[k]];
            // Whether some cell between i and k waits, and so hides i.
            let mut hidden = falsity;
            for (i, (left, left_place)) in cells[..k].iter().enumerate().rev() {
                let constants = left.present == self.truth && right.present == self.truth;
                let unlike = constants && word[*left_place] != word[*right_place].inverse();
                // Values are reduced, so no two letters of one occurrence need be matched.
                if left_place != right_place && !unlike {
                    let pair = self.pair(left, right, (odd[i], odd[k]));
                    for excluded in [hidden, waits[i], waits[k]] {
                        self.sat.add([!pair, !excluded]);
                    }
                    waits[i] = self.or(pair, waits[i]);
                    matched.push(pair);
                }
                hidden = self.or(hidden, waits[i]);
            }
            self.sat.add(matched);
            self.sat.charge(budget)?;
        }
        Ok(())
    }

    /// A variable that makes two cells hold inverse letters. Of the numbers of letters before them,
    /// one is then odd: that follows from the rest, but the solver would be slow to learn it.
    fn pair(&mut self, left: &LetterCell, right: &LetterCell, odd: (Lit, Lit)) -> Lit {
        let pair = self.sat.variable();
        self.sat.add([!pair, left.present]);
        self.sat.add([!pair, right.present]);
        for (x, y) in left.mirror(right).chain([(odd.0, !odd.1)]) {
            self.sat.add([!pair, !x, y]);
            self.sat.add([!pair, x, !y]);
        }
        pair
    }

    fn or(&mut self, x: Lit, y: Lit) -> Lit {
        if x == !self.truth || y == !self.truth {
            return if x == !self.truth { y } else { x };
        }
        let z = self.sat.variable();
        self.sat.add([!x, z]);
        self.sat.add([!y, z]);
        self.sat.add([x, y, !z]);
        z
    }

    /// A solution that no earlier call gave.
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Values>, Stop> {
        if !self.sat.solve(&[], budget)? {
            return Ok(None);
        }
        let holds = |literal: Lit| self.sat.value(literal);
        let letter = |cell: &LetterCell| {
            let number = cell.bits.iter().rfold(0, |sum, &bit| 2 * sum + usize::from(holds(bit)));
            self.alphabet[number].letter().inverse_if(holds(cell.inverse))
        };
        let word = |cells: &Vec<LetterCell>| {
            let letters = cells.iter().filter(|cell| holds(cell.present)).map(letter);
            Word::from_letters(&Vec::from_iter(letters))
        };
        let values = self.values.iter().map(word).collect();
        let literals = self.values.iter().flatten().flat_map(LetterCell::literals);
        let differs: Vec<Lit> = literals.map(|x| if holds(x) { !x } else { x }).collect();
        self.sat.add(differs);
        Ok(Some(values))
    }
}
