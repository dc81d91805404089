//! Exponent vectors in machine integers. An overflow is `Stop::TooLong`.

use crate::budget::Stop;

/// A letter and its exponent.
pub(super) type Term = (usize, i64);

/// A dense vector that also knows where its entries are, since few of them are not 0.
pub(super) struct Vector {
    values: Vec<i64>,
    /// A bit for each entry that may not be 0.
    support: Vec<u64>,
}

#[inline]
pub(super) fn times(x: i64, y: i64) -> Result<i64, Stop> {
    // The least integer has no negative.
    match x.checked_mul(y) {
        Some(product) if product != i64::MIN => Ok(product),
        _ => Err(Stop::TooLong),
    }
}

impl Vector {
    pub(super) fn zero(length: usize) -> Vector {
        Vector { values: vec![0; length], support: vec![0; length.div_ceil(64)] }
    }

    #[inline]
    pub(super) fn get(&self, place: usize) -> i64 {
        self.values[place]
    }

    #[inline]
    pub(super) fn add(&mut self, place: usize, amount: i64) -> Result<(), Stop> {
        match self.values[place].checked_add(amount) {
            Some(sum) if sum != i64::MIN => self.values[place] = sum,
            _ => return Err(Stop::TooLong),
        }
        self.support[place / 64] |= 1 << (place % 64);
        Ok(())
    }

    #[inline]
    pub(super) fn add_multiple(&mut self, terms: &[Term], factor: i64) -> Result<(), Stop> {
        terms.iter().try_for_each(|&(place, amount)| self.add(place, times(amount, factor)?))
    }

    /// The entry, which becomes 0.
    #[inline]
    pub(super) fn take(&mut self, place: usize) -> i64 {
        self.support[place / 64] &= !(1 << (place % 64));
        std::mem::take(&mut self.values[place])
    }

    /// The first place in `from..end` whose entry may not be 0.
    #[inline]
    pub(super) fn next(&self, from: usize, end: usize) -> Option<usize> {
        let mut block = from / 64;
        let mut bits = self.support.get(block)? & (u64::MAX << (from % 64));
        while bits == 0 {
            block += 1;
            if block * 64 >= end {
                return None;
            }
            bits = self.support[block];
        }
        Some(block * 64 + bits.trailing_zeros() as usize).filter(|place| *place < end)
    }

    /// The ticks for looking through it.
    pub(super) fn scan_ticks(&self) -> u64 {
        self.support.len() as u64
    }
}
