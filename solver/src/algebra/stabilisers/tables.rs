//! The coset table of each level of a named chain over the next, with a relator for each entry.
//!
//! Together the relators present the group, and no enumeration is needed to show it.

use super::spelling::{SpeltChain, incomplete};
use crate::algebra::{Generator, Letter, Word, letters};
use crate::budget::{Budget, Stop};

const TICKS_PER_PATH: u64 = 150;
const TICKS_PER_STEP: u64 = 3;

/// The cosets are numbered as they are defined, from 0 for the next level's group.
pub(crate) struct LevelTable {
    pub(crate) generators: Vec<Generator>,
    /// The entry that defines each further coset.
    pub(crate) tree: Vec<(u32, Letter)>,
    /// For each other entry of the generators, a cyclically reduced relator and the coset at which
    /// it closes. Its other letters are on the tree, or are of lower levels and stay at coset 0.
    pub(crate) loops: Vec<(u32, Word)>,
}

impl SpeltChain {
    /// At least the number of relators in the tables.
    pub(crate) fn entries(&self) -> usize {
        self.levels.iter().map(|level| level.orbit.len() * level.words.len()).sum()
    }

    /// For a chain whose elements are named.
    pub(crate) fn tables(&self, budget: &mut Budget) -> Result<Vec<LevelTable>, Stop> {
        (0..self.levels.len()).map(|depth| self.table(depth, budget)).collect()
    }

    fn table(&self, depth: usize, budget: &mut Budget) -> Result<LevelTable, Stop> {
        let level = &self.levels[depth];
        let mut cosets = vec![0; level.arrivals.len()];
        let mut tree = Vec::new();
        for (coset, point) in (0..).zip(&level.orbit) {
            cosets[*point as usize] = coset;
            if let Some(step) = level.arrivals[*point as usize] {
                let parent = level.follow(*point, &[step.inverse()]);
                let letter = level.words[step.generator()][0].inverse_if(step.is_inverse());
                tree.push((cosets[parent as usize], letter));
            }
        }
        let mut loops = Vec::new();
        for edge in level.edges() {
            let path = level.loop_through(edge);
            let relator = self.relator(depth, path.clone(), budget)?;
            // What cancels round the ends is the start of the path, or else fixes the base.
            let core = letters::core(&relator);
            let outer = path.len().min((relator.len() - core.len()) / 2);
            let start = level.follow(level.base, &path[..outer]);
            if !core.is_empty() {
                loops.push((cosets[start as usize], Word::from_letters(core)));
            }
        }
        let generators = level.words.iter().map(|word| word[0].generator()).collect();
        Ok(LevelTable { generators, tree, loops })
    }

    /// A loop of this level, and then the paths of the lower ones that undo it. Only the base is
    /// followed, since there are many loops and the degree may be large.
    fn relator(
        &self,
        depth: usize,
        mut path: Vec<Letter>,
        budget: &mut Budget,
    ) -> Result<Vec<Letter>, Stop> {
        let mut images: Vec<u32> = self.levels[depth..].iter().map(|level| level.base).collect();
        let mut relator = Vec::new();
        for (place, level) in self.levels[depth..].iter().enumerate() {
            if !level.reaches(images[place]) {
                return Err(incomplete());
            } else if place > 0 {
                path = level.way_back(images[place]);
            }
            let later = &mut images[place + 1..];
            budget
                .spend(TICKS_PER_PATH + TICKS_PER_STEP * (path.len() * (2 + later.len())) as u64)?;
            later.iter_mut().for_each(|image| *image = level.follow(*image, &path));
            self.append(&mut relator, level, &path, budget)?;
        }
        Ok(relator)
    }
}
