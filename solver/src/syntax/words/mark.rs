//! Taking back a reading that was only tried.

use super::Words;
use crate::syntax::error::SyntaxError;

/// What the words that have been read show of their text.
pub(in crate::syntax) struct Mark {
    exponents: usize,
    starred: bool,
    juxtaposed: bool,
    doubt: Option<SyntaxError>,
}

impl Words {
    pub(in crate::syntax) fn mark(&self) -> Mark {
        let exponents = self.symbolic.as_ref().map_or(0, Vec::len);
        Mark {
            exponents,
            starred: self.starred,
            juxtaposed: self.juxtaposed,
            doubt: self.doubt.clone(),
        }
    }

    /// Forgets a reading that was tried since the mark.
    pub(in crate::syntax) fn rewind(&mut self, mark: Mark) {
        self.symbolic.iter_mut().for_each(|table| table.truncate(mark.exponents));
        (self.starred, self.juxtaposed, self.doubt) = (mark.starred, mark.juxtaposed, mark.doubt);
    }
}
