//! Quotients that have answered a question, kept for the next.

use super::matrices::LinearRepresentation;
use super::refuter::Refuter;
use super::shifts::Shifts;
use crate::algebra::{Matrix, Permutation, PrimeField};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Knowledge};
use crate::model::{Maps, Model, WordPresentation};
use crate::options::Method;
use std::sync::Arc;

/// The images of the generators.
enum Quotient {
    Action {
        points: usize,
        maps: Vec<Permutation>,
    },
    /// An action in which point 0 reaches every point, with all its lifts.
    Shifted {
        points: usize,
        maps: Vec<Permutation>,
    },
    Matrices(LinearRepresentation),
}

struct KnownQuotient {
    presentation: Arc<WordPresentation>,
    quotient: Quotient,
}

impl Refuter<'_> {
    /// Answers the questions that an action refutes without shifts.
    pub(super) fn try_points(&self, maps: &Maps, budget: &mut Budget) -> Result<(), Stop> {
        if self.refute_each(budget, |goal, budget| self.refute_by(maps, goal, budget))? {
            self.keep(Quotient::Action {
                points: maps.points,
                maps: maps.of_generators().cloned().collect(),
            });
        }
        Ok(())
    }

    /// Keeps an action whose lifts have answered a question.
    pub(super) fn keep_shifted(&self, maps: &Maps) {
        self.keep(Quotient::Shifted {
            points: maps.points,
            maps: maps.of_generators().cloned().collect(),
        });
    }

    /// Answers the equalities that a matrix for each generator refutes, if the relations hold.
    pub(super) fn try_matrices(
        &self,
        field: PrimeField,
        generators: Vec<Matrix>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        if let Some(matrices) =
            LinearRepresentation::new(self.presentation, field, generators, budget)?
            && matrices.refute(self, budget)?
        {
            self.keep(Quotient::Matrices(matrices));
        }
        Ok(())
    }

    fn keep(&self, quotient: Quotient) {
        self.board
            .learn(Box::new(KnownQuotient { presentation: self.model.base.clone(), quotient }));
    }
}

impl Knowledge for KnownQuotient {
    fn method(&self) -> Method {
        Method::Quotients
    }

    fn name(&self) -> &'static str {
        "a known quotient"
    }

    fn bytes(&self) -> usize {
        match &self.quotient {
            Quotient::Action { points, maps } | Quotient::Shifted { points, maps } => {
                maps.len() * (size_of::<Permutation>() + points * size_of::<u32>())
            }
            Quotient::Matrices(matrices) => matrices.bytes(),
        }
    }

    fn is_about(&self, model: &Model) -> bool {
        self.presentation == model.base
    }

    fn answer(
        &mut self,
        model: &Model,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<(), Stop> {
        let refuter = &Refuter::new(model, board);
        let (points, maps) = match &self.quotient {
            Quotient::Matrices(matrices) => return matrices.refute(refuter, budget).map(drop),
            Quotient::Action { points, maps } | Quotient::Shifted { points, maps } => {
                (*points, maps)
            }
        };
        let maps = Maps::new(refuter.presentation, points, maps.clone(), budget)?;
        refuter.refute_each(budget, |goal, budget| refuter.refute_by(&maps, goal, budget))?;
        if matches!(self.quotient, Quotient::Shifted { .. }) && !refuter.is_over() {
            let shifts = Shifts::new(refuter.presentation, &maps, budget)?;
            shifts.refute(refuter, &shifts.diagonal(budget)?, budget)?;
        }
        Ok(())
    }
}
