//! The sides of string rewriting rules, end to end and in as few bytes as the alphabet allows.
//!
//! Reduction reads them in no order, so its speed is that of the cache that they fit in.

use crate::budget::over_limit;
use crate::error::{At, Result, present};
use crate::list::List;
use std::ops::Range;

pub struct Sides {
    /// A symbol has 2 to this power of bytes, the lowest first.
    scale: u32,
    bytes: List<u8>,
    /// Where each side starts, and where the last ends, in symbols.
    bounds: List<u32>,
}

/// A string of symbols.
#[derive(Clone, Copy, Default)]
pub struct Side<'a> {
    scale: u32,
    bytes: &'a [u8],
}

impl Sides {
    /// Each symbol is less than `symbols`.
    pub fn new<'a>(
        symbols: usize,
        sides: impl Iterator<Item = &'a [u32]> + Clone,
    ) -> Result<Sides> {
        let scale = u32::from(symbols > 1 << 8) + u32::from(symbols > 1 << 16);
        let mut bytes = List::with_room(sides.clone().map(<[_]>::len).sum::<usize>() << scale)?;
        let mut bounds = List::with_room(1 + sides.clone().count())?;
        bounds.push(0)?;
        for side in sides {
            let byte = |place: usize| {
                let symbol = side.get(place >> scale).unwrap_or(&0);
                (symbol >> (8 * (place % (1 << scale)))).to_le_bytes()[0]
            };
            bytes.extend((0..side.len() << scale).map(byte))?;
            bounds.push(u32::try_from(bytes.len() >> scale).or_else(|_| over_limit("memory"))?)?;
        }
        Ok(Sides { scale, bytes, bounds })
    }

    /// The places of a side's symbols.
    #[inline(always)]
    pub fn places(&self, number: usize) -> Result<Range<u32>> {
        let [start, end] = *present(self.bounds.at(number..)?.first_chunk())?;
        Ok(start..end)
    }

    /// Something to read of a side, to look ahead.
    #[inline(always)]
    pub fn glimpse(&self, number: usize) -> u32 {
        let start = self.bounds.get(number).map_or(0, |start| *start as usize);
        (*self.bytes.get(start << self.scale).unwrap_or(&0)).into()
    }

    /// All the sides as one string.
    #[inline(always)]
    pub fn all(&self) -> Side<'_> {
        Side { scale: self.scale, bytes: &self.bytes }
    }

    #[inline(always)]
    pub fn side(&self, number: usize) -> Result<Side<'_>> {
        let Range { start, end } = self.places(number)?;
        self.all().part(start as usize..end as usize)
    }
}

impl<'a> Side<'a> {
    pub fn len(self) -> usize {
        self.bytes.len() >> self.scale
    }

    #[inline(always)]
    pub fn part(self, places: Range<usize>) -> Result<Side<'a>> {
        let bytes = self.bytes.at(places.start << self.scale..places.end << self.scale)?;
        Ok(Side { bytes, ..self })
    }

    #[inline(always)]
    pub fn symbol(self, place: usize) -> Option<u32> {
        match self.scale {
            0 => self.bytes.get(place).map(|byte| u32::from(*byte)),
            1 => self.bytes.as_chunks().0.get(place).map(|bytes| u16::from_le_bytes(*bytes).into()),
            _ => self.bytes.as_chunks().0.get(place).map(|bytes| u32::from_le_bytes(*bytes)),
        }
    }

    /// The length of the longest prefix that the two have in common.
    pub fn shared_length(self, other: Side) -> usize {
        self.bytes.iter().zip(other.bytes).take_while(|(a, b)| a == b).count() >> self.scale
    }

    #[inline(always)]
    pub fn symbols(self) -> impl Iterator<Item = u32> {
        (0..).map_while(move |place| self.symbol(place))
    }
}
