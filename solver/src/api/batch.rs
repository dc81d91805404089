//! Many problems, with a certificate and a line of results for each.

pub use crate::batch::{Batch, BatchLine, BatchTally, Shard};
use crate::budget::Control;
use crate::error::Error;
use crate::options::Options;

impl Batch {
    /// Solves each problem that has no line yet, and gives the tally with those of earlier runs.
    ///
    /// The timeout and the control's work are for each problem, reading included. The memory is
    /// for all threads together. Cancellation and the control's deadline end the run, and problems
    /// that they cut short get no line, so that the next run takes them up.
    ///
    /// After each problem `watch` gets the tally so far and the new line, on any thread.
    /// The run fails only if the input cannot be read, or the folder cannot be written to.
    pub fn run(
        &self,
        options: &Options,
        control: &Control,
        watch: impl FnMut(&BatchTally, &BatchLine) + Send,
    ) -> Result<BatchTally, Error> {
        crate::batch::run(self, options, control, watch)
    }
}
