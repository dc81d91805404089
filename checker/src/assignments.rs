//! Every way to give values to some variables.

use crate::budget::{afford, spend};
use crate::error::{At, Result};
use crate::list::List;

/// Visits every way to give `slots` things a value below `n`, which is not 0.
pub fn assignments(slots: usize, n: usize, mut visit: impl FnMut(&[usize]) -> Result) -> Result {
    afford(n.saturating_pow(u32::try_from(slots).unwrap_or(u32::MAX)))?;
    let mut values = List::filled(0, slots)?;
    loop {
        spend(1)?;
        visit(&values)?;
        // Count in base n, lowest digit first.
        let Some(slot) = values.iter().position(|value| value + 1 < n) else { return Ok(()) };
        values.at_mut(..slot)?.fill(0);
        *values.at_mut(slot)? += 1;
    }
}
