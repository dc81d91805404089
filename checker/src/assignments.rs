//! Every way to give values to some variables.

use crate::budget::{afford, spend};
use crate::error::Result;
use crate::list::List;

/// Visits every way to give `slots` things a value below `n`, which is not 0.
pub fn assignments(slots: usize, n: usize, mut visit: impl FnMut(&[usize]) -> Result) -> Result {
    afford(n.saturating_pow(u32::try_from(slots).unwrap_or(u32::MAX)))?;
    let mut values = List::filled(0, slots)?;
    loop {
        spend(1)?;
        visit(&values)?;
        if !advance(&mut values, n) {
            return Ok(());
        }
    }
}

/// Adds one to a number in base n, whose lowest digit is first. False if it was the greatest.
fn advance(digits: &mut [usize], n: usize) -> bool {
    for digit in digits {
        *digit += 1;
        if *digit < n {
            return true;
        }
        *digit = 0;
    }
    false
}
