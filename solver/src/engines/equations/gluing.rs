//! Decides a quadratic equation by gluing discs, after Culler, Goldstein–Turner and Olshanskii.
//!
//! The equation is solvable exactly when discs bounded by its circles can be glued, letter to
//! letter, within its genus. The search picks a letter, tries each partner for it, and reduces what
//! is left; `docs/format.md` defines the states and their children. A gluing that makes no word
//! vanish uses up one unit of a state's slack, so the depth is bounded by the genus and the number
//! of circles, whatever their length.

use super::surface::Surface;
use crate::algebra::Letter;
use crate::budget::{Budget, Stop};
use std::cmp::Reverse;

/// A larger tree would not fit in a certificate. The search for a gluing goes on without it.
const MAX_CHOICES: usize = 1 << 26;
/// How far the neighbours of two letters are compared, to rank a partner.
const MAX_AGREEMENT: usize = 256;
/// A letter on its circle, in the first state, and in the gluing.
const BYTES_PER_LETTER: usize = 32;
const TICKS_PER_STATE: u64 = 120;
const TICKS_PER_LETTER: u64 = 6;

pub(super) enum GluingOutcome {
    /// The partner of each letter, numbering the letters circle after circle.
    Glued(Vec<usize>),
    /// The letter chosen at each live state, in preorder.
    Refuted(Vec<u32>),
}

pub(super) fn search(surface: &Surface, budget: &mut Budget) -> Result<GluingOutcome, Stop> {
    let letters = surface.circles.iter().map(Vec::len).sum();
    budget.hold(letters * BYTES_PER_LETTER)?;
    let (mut search, first) = GluingSearch::new(surface);
    if search.visit(&first, budget)? {
        let mut partners = vec![0; letters];
        for (x, y) in search.pairs {
            partners[x as usize] = y as usize;
            partners[y as usize] = x as usize;
        }
        Ok(GluingOutcome::Glued(partners))
    } else if search.overflowed {
        Err(Stop::gave_up("the gluing tree is too large for a certificate"))
    } else {
        Ok(GluingOutcome::Refuted(search.choices))
    }
}

/// A letter, and its number among the letters of the first state.
#[derive(Clone, Copy)]
struct NumberedLetter {
    letter: Letter,
    origin: u32,
}

/// A cyclically reduced word, as a range of the search's cells.
#[derive(Clone, Copy)]
struct Circle {
    piece: usize,
    start: usize,
    length: usize,
}

impl Circle {
    /// The cell at an offset of less than twice the length.
    fn cell(self, offset: usize) -> usize {
        self.start + if offset < self.length { offset } else { offset - self.length }
    }
}

struct GluingState {
    circles: Vec<Circle>,
    /// The Euler genus that is left to spend.
    genus: isize,
    /// Whether the surface is non-orientable, and no gluing has twisted it yet.
    owes_cross_cap: bool,
}

#[derive(Clone, Copy)]
struct CirclePlace {
    circle: usize,
    offset: usize,
}

/// The `length` letters of a circle that follow the offset `after`, or the inverse of that word.
#[derive(Clone, Copy)]
struct Segment {
    circle: Circle,
    after: usize,
    length: usize,
    inverted: bool,
}

impl Segment {
    fn new(circle: Circle, after: usize, length: usize, inverted: bool) -> Segment {
        Segment { circle, after, length, inverted }
    }
}

struct GluingSearch {
    orientable: bool,
    /// The words of every state on the current branch.
    cells: Vec<NumberedLetter>,
    /// The origins of the letters glued or cancelled on the current branch.
    pairs: Vec<(u32, u32)>,
    choices: Vec<u32>,
    overflowed: bool,
    /// Bytes in the states and lists of partners of the current branch, and the most yet declared.
    stacked: usize,
    declared: usize,
    /// Scratch space, all zero between uses: a count for each letter, and a mark for each piece.
    counts: Vec<u32>,
    marks: Vec<bool>,
}

impl GluingSearch {
    fn new(surface: &Surface) -> (GluingSearch, GluingState) {
        let mut cells = Vec::new();
        let mut circles = Vec::new();
        for (piece, word) in surface.circles.iter().enumerate() {
            circles.push(Circle { piece, start: cells.len(), length: word.len() });
            let numbered = word.iter().zip(cells.len() as u32..);
            cells.extend(numbered.map(|(&letter, origin)| NumberedLetter { letter, origin }));
        }
        let generators =
            cells.iter().map(|cell| cell.letter.generator().index() + 1).max().unwrap_or(0);
        let search = GluingSearch {
            orientable: surface.orientable,
            cells,
            pairs: Vec::new(),
            choices: Vec::new(),
            overflowed: false,
            stacked: 0,
            declared: 0,
            counts: vec![0; 2 * generators],
            marks: vec![false; circles.len()],
        };
        (
            search,
            GluingState {
                circles,
                genus: surface.genus as isize,
                owes_cross_cap: !surface.orientable,
            },
        )
    }

    /// Whether the state can be closed. If so, `pairs` says how; if not, its tree is in `choices`.
    fn visit(&mut self, state: &GluingState, budget: &mut Budget) -> Result<bool, Stop> {
        let letters: usize = state.circles.iter().map(|circle| circle.length).sum();
        budget.spend(TICKS_PER_STATE + TICKS_PER_LETTER * letters as u64)?;
        if state.genus < isize::from(state.owes_cross_cap) {
            return Ok(false);
        }
        let Some(slack) = self.slack(state) else { return Ok(false) };
        let Some(x) = self.choose(state) else { return Ok(true) };
        let earlier: usize = state.circles[..x.circle].iter().map(|circle| circle.length).sum();
        self.record((earlier + x.offset) as u32);
        let partners = self.partners(state, x, slack == 0, budget)?;
        let bytes = 2 * size_of_val(&partners[..]) + size_of_val(&state.circles[..]);
        self.stacked += bytes;
        self.declare(budget)?;
        let closed = crate::stack::with_stack(|| self.branch(state, x, &partners, budget));
        self.stacked -= bytes;
        closed
    }

    /// Visits the children, first those where most cancels, and puts their trees back in order.
    fn branch(
        &mut self,
        state: &GluingState,
        x: CirclePlace,
        partners: &[(CirclePlace, usize)],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let mut order: Vec<usize> = (0..partners.len()).collect();
        order.sort_by_key(|&number| Reverse(partners[number].1));
        let cells = self.cells.len();
        let pairs = self.pairs.len();
        let first = self.choices.len();
        let mut trees = Vec::new();
        for number in order {
            let start = self.choices.len();
            let child = self.glue(state, x, partners[number].0);
            if self.visit(&child, budget)? {
                return Ok(true);
            }
            self.cells.truncate(cells);
            self.pairs.truncate(pairs);
            if self.choices.len() > start {
                trees.push((number, start - first..self.choices.len() - first));
            }
        }
        if !self.overflowed && !trees.is_sorted_by_key(|(number, _)| *number) {
            trees.sort_by_key(|(number, _)| *number);
            let visited = self.choices.split_off(first);
            trees.into_iter().for_each(|(_, tree)| self.choices.extend(&visited[tree]));
        }
        Ok(false)
    }

    fn record(&mut self, choice: u32) {
        if self.choices.len() == MAX_CHOICES {
            self.choices = Vec::new();
            self.overflowed = true;
        }
        if !self.overflowed {
            self.choices.push(choice);
        }
    }

    fn declare(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let bytes = self.stacked + size_of_val(&self.cells[..]) + size_of_val(&self.choices[..]);
        if bytes > self.declared {
            self.declared = 2 * bytes;
            budget.hold(self.declared)?;
        }
        Ok(())
    }

    /// By how much the genus exceeds the k − 2p + 2 that k words in p pieces need, unless it falls short.
    fn slack(&mut self, state: &GluingState) -> Option<usize> {
        let mut needed = if state.circles.is_empty() { 0 } else { 2 };
        for circle in &state.circles {
            needed += if std::mem::replace(&mut self.marks[circle.piece], true) { 1 } else { -1 };
        }
        state.circles.iter().for_each(|circle| self.marks[circle.piece] = false);
        usize::try_from(state.genus - needed).ok()
    }

    /// A letter with the fewest partners, in the shortest word that has one.
    fn choose(&mut self, state: &GluingState) -> Option<CirclePlace> {
        let GluingSearch { cells, counts, orientable, .. } = self;
        let word =
            |circle: &Circle| cells[circle.start..][..circle.length].iter().map(|cell| cell.letter);
        state.circles.iter().flat_map(word).for_each(|letter| counts[letter] += 1);
        let mut best = None;
        let mut least = (u32::MAX, 0);
        for (number, circle) in state.circles.iter().enumerate() {
            for (offset, letter) in word(circle).enumerate() {
                let partners =
                    counts[letter.inverse()] + if *orientable { 0 } else { counts[letter] };
                if (partners, circle.length) < least {
                    best = Some(CirclePlace { circle: number, offset });
                    least = (partners, circle.length);
                }
            }
        }
        state.circles.iter().flat_map(word).for_each(|letter| counts[letter] = 0);
        best
    }

    /// The partners of x in the certificate's order, each with how many neighbours would cancel.
    /// Without slack, those that cannot make a word vanish are left out: their children are dead.
    fn partners(
        &self,
        state: &GluingState,
        x: CirclePlace,
        tight: bool,
        budget: &mut Budget,
    ) -> Result<Vec<(CirclePlace, usize)>, Stop> {
        let home = state.circles[x.circle];
        let letter = self.cells[home.cell(x.offset)].letter;
        let mut partners = Vec::new();
        for (number, &circle) in state.circles.iter().enumerate() {
            let own = number == x.circle;
            if tight && circle.length != home.length {
                continue;
            }
            for step in usize::from(own)..circle.length {
                let cell = circle.cell(if own { x.offset + step } else { step });
                let equal = self.cells[cell].letter == letter;
                if self.cells[cell].letter.generator() != letter.generator()
                    || (equal && self.orientable)
                {
                    continue;
                }
                if tight && own && !(equal && 2 * step == circle.length) {
                    continue;
                }
                let y = CirclePlace { circle: number, offset: cell - circle.start };
                let shorter = if own { circle.length / 2 } else { circle.length.min(home.length) };
                let reach = MAX_AGREEMENT.min(shorter - 1);
                let ahead = self.agreement(state, (x, y), true, reach);
                let behind = self.agreement(state, (x, y), false, reach - ahead);
                budget.spend(TICKS_PER_LETTER * (3 + ahead + behind) as u64)?;
                if !tight || ahead == reach {
                    partners.push((y, ahead + behind));
                }
            }
        }
        Ok(partners)
    }

    /// How many letters on one side of x, up to `reach`, cancel once it is glued to y.
    fn agreement(
        &self,
        state: &GluingState,
        (x, y): (CirclePlace, CirclePlace),
        ahead: bool,
        reach: usize,
    ) -> usize {
        let letter = |place: CirclePlace, step: usize, ahead: bool| {
            let circle = state.circles[place.circle];
            let step = if ahead { step } else { circle.length - step };
            self.cells[circle.cell(place.offset + step)].letter
        };
        let flip = letter(x, 0, true) != letter(y, 0, true);
        let agree = |&step: &usize| {
            letter(x, step, ahead).inverse_if(flip) == letter(y, step, ahead != flip)
        };
        (1..=reach).take_while(agree).count()
    }

    fn glue(&mut self, state: &GluingState, x: CirclePlace, y: CirclePlace) -> GluingState {
        let home = state.circles[x.circle];
        let away = state.circles[y.circle];
        let first = self.cells[home.cell(x.offset)];
        let second = self.cells[away.cell(y.offset)];
        let equal = first.letter == second.letter;
        let joins = home.piece != away.piece;
        self.pairs.push((first.origin, second.origin));
        let mut circles = Vec::with_capacity(state.circles.len() + 1);
        for (number, &circle) in state.circles.iter().enumerate() {
            if number == x.circle || number == y.circle {
                continue;
            } else if circle.piece != away.piece {
                circles.push(circle);
            } else if joins && equal {
                let whole = Segment::new(circle, circle.length - 1, circle.length, true);
                circles.extend(self.product(home.piece, &[whole]));
            } else {
                circles.push(Circle { piece: home.piece, ..circle });
            }
        }
        // Within a circle a twisted gluing costs a cross-cap. Between two circles of one piece, any
        // gluing costs a handle.
        let cost = if x.circle == y.circle {
            let inside = (y.offset + home.length - x.offset) % home.length - 1;
            let u = Segment::new(home, x.offset, inside, false);
            let v = Segment::new(home, y.offset, home.length - inside - 2, equal);
            if equal {
                circles.extend(self.product(home.piece, &[u, v]));
            } else {
                circles.extend(
                    [u, v].into_iter().filter_map(|segment| self.product(home.piece, &[segment])),
                );
            }
            isize::from(equal)
        } else {
            let u = Segment::new(home, x.offset, home.length - 1, false);
            let v = Segment::new(away, y.offset, away.length - 1, equal);
            circles.extend(self.product(home.piece, &[u, v]));
            if joins { 0 } else { 2 }
        };
        GluingState {
            circles,
            genus: state.genus - cost,
            owes_cross_cap: state.owes_cross_cap && (joins || !equal),
        }
    }

    /// The core of the product of the segments, unless it is empty. Letters that cancel become partners.
    fn product(&mut self, piece: usize, segments: &[Segment]) -> Option<Circle> {
        let mut start = self.cells.len();
        for segment in segments {
            for step in 0..segment.length {
                let step = if segment.inverted { segment.length - step } else { step + 1 };
                let mut cell = self.cells[segment.circle.cell(segment.after + step)];
                cell.letter = cell.letter.inverse_if(segment.inverted);
                match self.cells[start..].last() {
                    Some(last) if last.letter == cell.letter.inverse() => {
                        self.pairs.push((last.origin, cell.origin));
                        self.cells.pop();
                    }
                    _ => self.cells.push(cell),
                }
            }
        }
        while let [first, .., last] = self.cells[start..]
            && first.letter == last.letter.inverse()
        {
            self.pairs.push((first.origin, last.origin));
            self.cells.pop();
            start += 1;
        }
        let length = self.cells.len() - start;
        (length > 0).then_some(Circle { piece, start, length })
    }
}
