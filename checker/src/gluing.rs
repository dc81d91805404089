//! Gluing trees: a quadratic equation has no solution, because every way of gluing its circles
//! into closed surfaces needs more genus than it has (Culler; Goldstein and Turner; Olshanskii).
//!
//! Words are spelt in symbols here, so the inverse of a letter x is `x ^ 1`.

use crate::prelude::*;

/// A cyclically reduced word that is not empty, on the boundary of a piece.
struct Boundary {
    piece: usize,
    letters: List<usize>,
}

struct State {
    words: List<Boundary>,
    budget: usize,
    debt: bool,
}

/// The number of a word, a place in it, and whether the letter there is glued with a twist.
type Partner = (usize, usize, bool);

fn copy(word: &[usize], inverted: bool) -> Result<List<usize>> {
    let inverse = word.iter().rev().map(|letter| Ok(letter ^ 1));
    if inverted { List::collect(inverse) } else { List::concat(&[word]) }
}

/// The word rotated to start with the letter at this place, and without that letter.
fn after(word: &[usize], place: usize) -> Result<List<usize>> {
    List::concat(&[present(word.get(place + 1..))?, present(word.get(..place))?])
}

impl State {
    /// Adds the core of u·v, unless it is empty.
    fn add(&mut self, piece: usize, u: &[usize], v: &[usize]) -> Result {
        let mut reduced = List::new();
        reduced.reserve(u.len() + v.len())?;
        for letter in u.iter().chain(v) {
            if reduced.last() == Some(&(letter ^ 1)) {
                reduced.pop();
            } else {
                reduced.push(*letter)?;
            }
        }
        let mut core = &*reduced;
        while let [first, middle @ .., last] = core
            && *first == last ^ 1
        {
            core = middle;
        }
        if core.is_empty() {
            return Ok(());
        }
        self.words.push(Boundary { piece, letters: List::concat(&[core])? })
    }

    fn is_live(&self) -> bool {
        let pieces = BTreeSet::from_iter(self.words.iter().map(|word| word.piece));
        let (k, p) = (self.words.len(), pieces.len());
        self.budget >= usize::from(self.debt) && (k == 0 || self.budget + 2 * p >= k + 2)
    }

    /// The child for gluing x, in the word xU numbered `own`, to the letter at a place of the word
    /// numbered `other`, which is x again if `twisted`. None if the budget would be negative.
    fn child(&self, own: usize, u: &[usize], at: Partner) -> Result<Option<State>> {
        let (other, place, twisted) = at;
        let (piece, partner) = (self.words.at(own)?.piece, self.words.at(other)?);
        let same_piece = partner.piece == piece;
        let cost = if own == other { usize::from(twisted) } else { 2 * usize::from(same_piece) };
        let Some(budget) = self.budget.checked_sub(cost) else { return Ok(None) };
        let debt = self.debt && !(twisted && same_piece);
        let mut child = State { words: List::new(), budget, debt };
        child.words.reserve(self.words.len() + 1)?;
        for (_, word) in self.words.iter().enumerate().filter(|(n, _)| *n != own && *n != other) {
            let joins = !same_piece && word.piece == partner.piece;
            let piece = if joins { piece } else { word.piece };
            child
                .words
                .push(Boundary { piece, letters: copy(&word.letters, joins && twisted)? })?;
        }
        if own != other {
            child.add(piece, u, &copy(&after(&partner.letters, place)?, twisted)?)?;
            return Ok(Some(child));
        }
        let (first, second) = (present(u.get(..place))?, present(u.get(place + 1..))?);
        if twisted {
            child.add(piece, first, &copy(second, true)?)?;
        } else {
            child.add(piece, first, &[])?;
            child.add(piece, second, &[])?;
        }
        Ok(Some(child))
    }

    /// Pushes the live children for a choice, last first, so that they are popped in preorder.
    fn branch(&self, choice: u32, orientable: bool, stack: &mut List<State>) -> Result {
        let letters = self.words.iter().map(|word| word.letters.len()).sum();
        spend(letters + ALLOCATION)?;
        let (mut own, mut place) = (0, in_range(choice, letters, "letter")?);
        while let Some(beyond) = place.checked_sub(self.words.at(own)?.letters.len()) {
            (own, place) = (own + 1, beyond);
        }
        let word = &self.words.at(own)?.letters;
        let (x, u) = (*word.at(place)?, after(word, place)?);
        for (other, word) in self.words.iter().enumerate().rev() {
            let letters = if other == own { &u } else { &word.letters };
            for (place, letter) in letters.iter().enumerate().rev() {
                if (*letter == x ^ 1 || (*letter == x && !orientable))
                    && let Some(child) = self.child(own, &u, (other, place, *letter == x))?
                    && child.is_live()
                {
                    stack.push(child)?;
                }
            }
        }
        Ok(())
    }
}

/// The first state. It has a debt exactly if the word is not orientable.
fn surface(word: &[usize], generators: usize) -> Result<State> {
    let is_unknown = |symbol: &usize| symbol / 2 >= generators;
    let mut state = State { words: List::new(), budget: 0, debt: false };
    let Some(first) = word.iter().position(is_unknown) else {
        state.add(0, word, &[])?;
        return Ok(state);
    };
    let mut places: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
    for (place, symbol) in word.iter().filter(|symbol| is_unknown(symbol)).enumerate() {
        let seen = places.entry(symbol / 2).or_default();
        ensure(seen.len() < 2, "G1", "an unknown occurs more than twice")?;
        seen.push((place, *symbol));
    }
    // For each place, the other place of its unknown, and whether that is twisted.
    let mut jumps = vec![(0, false); 2 * places.len()];
    for seen in places.values() {
        let [(i, x), (j, y)] = **seen else { return reject("G1", "an unknown occurs only once") };
        (*jumps.at_mut(i)?, *jumps.at_mut(j)?) = ((j, x == y), (i, x == y));
        state.debt |= x == y;
    }
    let rotated = after(word, first)?;
    let mut unread: Vec<Option<&[usize]>> = rotated.split(is_unknown).map(Some).collect();
    let (count, mut circles) = (jumps.len(), 0);
    for start in 0..count {
        if unread.at(start)?.is_none() {
            continue;
        }
        let (mut circle, mut segment, mut forwards) = (List::new(), start, true);
        while let Some(letters) = unread.at_mut(segment)?.take() {
            circle.extend(&copy(letters, !forwards)?)?;
            let (place, twisted) = *jumps.at((segment + usize::from(forwards)) % count)?;
            forwards ^= twisted;
            segment = if forwards { place } else { (place + count - 1) % count };
        }
        state.add(circles, &circle, &[])?;
        circles += 1;
    }
    state.budget = present((1 + places.len()).checked_sub(circles))?;
    Ok(state)
}

pub fn gluing(word: &Word, generators: usize, choices: &[u32]) -> Result {
    let first = surface(&word.spell()?, generators)?;
    let (orientable, mut stack) = (!first.debt, List::new());
    if first.is_live() {
        stack.push(first)?;
    }
    let mut choices = choices.iter().enumerate();
    while let Some(state) = stack.pop() {
        ensure(!state.words.is_empty(), "G2", "the circles can be glued within the budget")?;
        let Some((number, choice)) = choices.next() else {
            return reject("G3", "a live state has no choice");
        };
        within(format_args!("choice {number}"), state.branch(*choice, orientable, &mut stack))?;
    }
    ensure(choices.next().is_none(), "G3", "a choice is left over")
}
