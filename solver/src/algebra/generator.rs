//! Generators, and letters: a generator or its inverse.

use super::numbered;

numbered! {
    /// A generator of a free group or monoid. Those of the presentation come first, and then any
    /// roots, defined letters or unknowns.
    pub(crate) struct Generator;
}

numbered! {
    /// A generator or its inverse. Generator g has the number 2g, and its inverse 2g + 1.
    pub(crate) struct Letter;
}

impl Generator {
    /// Those that follow the first `count`, without end.
    pub(crate) fn after(count: u32) -> impl Iterator<Item = Generator> + Clone {
        (count..).map(Generator)
    }

    /// Whether it is one of the first `count`.
    #[inline]
    pub(crate) fn is_below(self, count: u32) -> bool {
        self.0 < count
    }

    /// Its place among those that follow the first `count`, if it is one of them.
    #[inline]
    pub(crate) fn beyond(self, count: u32) -> Option<usize> {
        self.index().checked_sub(count as usize)
    }

    #[inline]
    pub(crate) fn letter(self) -> Letter {
        Letter(2 * self.0)
    }

    /// The generator, and then its inverse.
    #[inline]
    pub(crate) fn letters(self) -> [Letter; 2] {
        [self.letter(), self.letter().inverse()]
    }
}

impl Letter {
    /// The letters of that many generators, in order.
    pub(crate) fn all(generators: u32) -> impl Iterator<Item = Letter> + Clone {
        Letter::first(2 * generators)
    }

    #[inline]
    pub(crate) fn generator(self) -> Generator {
        Generator(self.0 / 2)
    }

    #[inline]
    pub(crate) fn is_inverse(self) -> bool {
        self.0 % 2 == 1
    }

    #[inline]
    pub(crate) fn inverse(self) -> Letter {
        self.inverse_if(true)
    }

    #[inline]
    pub(crate) fn inverse_if(self, inverse: bool) -> Letter {
        Letter(self.0 ^ u32::from(inverse))
    }

    /// 1, or −1 for an inverse.
    #[inline]
    pub(crate) fn exponent(self) -> i64 {
        if self.is_inverse() { -1 } else { 1 }
    }
}
