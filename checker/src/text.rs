//! Text that pays for its bytes: a few bytes of a file can cite a long name very often.

use crate::budget::spend;
use crate::error::{At, Result, present};
use crate::list::List;

/// How fast a text is found to be UTF-8.
const BYTES_PER_STEP: usize = 16;

/// UTF-8, except while an expression is being written backwards.
#[derive(Default)]
pub struct Text(List<u8>);

impl Text {
    pub fn concat(parts: &[&[u8]]) -> Result<Text> {
        Ok(Text(List::concat(parts)?))
    }

    /// Another text followed by this one, with no room to spare.
    pub fn after(mut self, other: &Text) -> Result<Text> {
        self.0.set_room(self.0.len() + other.0.len())?;
        self.0.replace(0..0, &other.0)?;
        Ok(self)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.truncate(0);
    }

    #[inline(always)]
    pub fn push_byte(&mut self, byte: u8) -> Result {
        self.0.push(byte)
    }

    #[inline]
    pub fn push(&mut self, text: impl AsRef<[u8]>) -> Result {
        self.0.extend_from_slice(text.as_ref())
    }

    #[inline(always)]
    pub fn push_backwards(&mut self, text: &str) -> Result {
        for byte in text.bytes().rev() {
            self.push_byte(byte)?;
        }
        Ok(())
    }

    /// Turns round what was written backwards, from this byte on.
    pub fn reverse_from(&mut self, start: usize) -> Result {
        self.0.at_mut(start..)?.reverse();
        Ok(())
    }

    /// The memory stays charged.
    pub fn into_string(self) -> Result<String> {
        spend(self.0.len() / BYTES_PER_STEP)?;
        present(String::from_utf8(self.0.into_vec()).ok())
    }
}
