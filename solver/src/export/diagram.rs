//! Van Kampen diagrams, by the usual construction: join a lollipop for each conjugate at one
//! point, and fold neighbouring edges of the boundary together until it is reduced.
//!
//! Each edge has two *sides*, twins that read inverse letters. Every side belongs to a cell or to
//! the boundary, and vertices are implicit. Folding keeps the map planar. It can pinch off a
//! sphere, whose sides are then out of reach of the boundary.

use crate::algebra::{Letter, letters};

#[derive(Clone, Copy)]
pub(super) struct EdgeSide {
    pub(super) letter: Letter,
    pub(super) twin: usize,
    /// What the cell was attached with, and the next side round it; `None` on the boundary.
    pub(super) cell: Option<(usize, usize)>,
}

#[derive(Default)]
pub(super) struct KampenDiagram {
    pub(super) sides: Vec<EdgeSide>,
    /// The sides that read the reduced product of the conjugates.
    pub(super) boundary: Vec<usize>,
}

impl KampenDiagram {
    /// Multiplies the boundary by conjugator·relator·conjugator⁻¹. Both words are reduced.
    pub(super) fn attach(&mut self, conjugator: &[Letter], relator: &[Letter], label: usize) {
        let core = letters::core(relator);
        let margin = &relator[..(relator.len() - core.len()) / 2];
        let stem = letters::reduce(conjugator.iter().chain(margin).copied());
        let out: Vec<usize> = stem.iter().map(|&letter| self.edge(letter)).collect();
        let round: Vec<usize> = core.iter().map(|&letter| self.edge(letter)).collect();
        for (i, side) in round.iter().enumerate() {
            let before = round[(i + round.len() - 1) % round.len()];
            self.sides[side + 1].cell = Some((label, before + 1));
        }
        let mut boundary = std::mem::take(&mut self.boundary);
        let back = out.iter().rev().map(|side| side + 1);
        self.fold(&mut boundary, out.iter().copied().chain(round).chain(back));
        self.boundary = boundary;
    }

    pub(super) fn word(&self, path: &[usize]) -> Vec<Letter> {
        path.iter().map(|&side| self.sides[side].letter).collect()
    }

    /// The other way round the cell that lies across this side, and that cell's label.
    pub(super) fn detour(&self, side: usize) -> Option<(Vec<usize>, usize)> {
        let inner = self.sides[side].twin;
        let (label, first) = self.sides[inner].cell?;
        let round = std::iter::successors(Some(first), |&side| Some(self.sides[side].cell?.1));
        Some((round.take_while(|&side| side != inner).collect(), label))
    }

    /// Removes a cell, by sending a part of the boundary along the detour of one of its sides.
    pub(super) fn shell(&mut self, path: &mut Vec<usize>, position: usize, detour: Vec<usize>) {
        detour.iter().for_each(|&side| self.sides[side].cell = None);
        let rest = path.split_off(position);
        self.fold(path, detour.into_iter().chain(rest.into_iter().skip(1)));
    }

    /// A side that reads the letter. Its twin is the next one.
    fn edge(&mut self, letter: Letter) -> usize {
        let side = self.sides.len();
        self.sides.push(EdgeSide { letter, twin: side + 1, cell: None });
        self.sides.push(EdgeSide { letter: letter.inverse(), twin: side, cell: None });
        side
    }

    /// Extends a reduced path. Where two sides cancel, their edges become one.
    fn fold(&mut self, path: &mut Vec<usize>, more: impl Iterator<Item = usize>) {
        for side in more {
            let EdgeSide { letter, twin, .. } = self.sides[side];
            match path.pop_if(|last| self.sides[*last].letter == letter.inverse()) {
                Some(last) => {
                    let other = self.sides[last].twin;
                    self.sides[other].twin = twin;
                    self.sides[twin].twin = other;
                }
                None => path.push(side),
            }
        }
    }
}
