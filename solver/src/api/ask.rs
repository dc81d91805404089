//! Further questions about a solver's structure.

use super::reading::{Source, verdict};
use super::solver::Solver;
use crate::budget::{Control, Grant};
use crate::error::Error;
use crate::options::Options;
use crate::portfolio::{self, Known, Outcome};
use crate::problem::Problem;
use crate::syntax::{self, ReadingMeter};

impl Problem {
    /// The problem with these questions in place of its own, read as by `Solver::ask`. Their
    /// warnings are its only ones.
    ///
    /// Its structure differs if the questions bring new symbols to a theory, have symbolic
    /// exponents, or are about a map to another group. Otherwise `Solver::answer` takes it.
    pub fn asking(
        &self,
        questions: impl IntoIterator<Item = Source>,
        options: &Options,
        control: &Control,
    ) -> Result<Problem, Error> {
        self.asking_within(questions, &Grant::new(options, control))
    }

    pub(super) fn asking_within(
        &self,
        questions: impl IntoIterator<Item = Source>,
        grant: &Grant,
    ) -> Result<Problem, Error> {
        let meter = ReadingMeter::new(grant);
        let texts = questions.into_iter().map(|source| source.load(&meter));
        let texts: Vec<_> = texts.collect::<Result<_, _>>()?;
        verdict(&meter, syntax::ask_again(self, &texts))
    }
}

impl Solver {
    /// Reads one or more lines of questions, and answers them. The timeout covers both.
    ///
    /// They are written in the names of the structure's generators or symbols: a script's
    /// variables are not kept. Show `Outcome::warnings` to whoever wrote them.
    ///
    /// ```
    /// use dehn::{Control, Options, Solver};
    ///
    /// let group = dehn::parse("<a, b | a^2, b^3, (ab)^5>")?;
    /// let mut solver = Solver::new(group, Options::default());
    /// let outcome = solver.ask("order\n(ba)^5 = 1", &Control::new())?;
    /// assert_eq!(outcome.replies[0].answer(), "60");
    /// assert_eq!(outcome.replies[1].answer(), "yes");
    /// # Ok::<(), dehn::Error>(())
    /// ```
    pub fn ask(&mut self, questions: &str, control: &Control) -> Result<Outcome, Error> {
        let grant = self.grant(control);
        let problem = self.problem.asking_within([Source::text("question", questions)], &grant)?;
        // A map to another group is a question about that one, of which nothing is known.
        let mut outcome = match problem.is_about_target {
            true => portfolio::inquire(&problem, &self.options, &grant, &mut Known::none()),
            false => self.inquire(&problem, &grant),
        };
        outcome.warnings = problem.warnings;
        Ok(outcome)
    }
}
