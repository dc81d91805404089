//! Bytes to certificates: conditions D1 to D4, and the table of types in `docs/format.md`.
//!
//! A byte can decode to a hundred, so the reader says what each list costs before it makes room.

use crate::bytes::{MAGIC, MORE_DIGITS};
use crate::{Certificate, Int};
use std::convert::Infallible;

/// The bytes that announce a number of 16, 32 and 64 bits. A lesser byte is a number itself.
const WIDTH_16: u8 = 251;
const WIDTH_32: u8 = 252;
const WIDTH_64: u8 = 253;

/// How many items of a list are read for one charge.
const BATCH: usize = 1 << 10;

/// What the allocator keeps for itself with each allocation, in bytes.
const ALLOCATOR_OVERHEAD: usize = 24;

/// Why some bytes are not a certificate: the condition of `docs/format.md` that fails, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError(pub &'static str, pub &'static str);

/// What decoding is about to do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Cost {
    /// Items of a list, or bytes of a name or an integer, to be read.
    pub items: usize,
    /// Bytes of memory to be allocated, or `usize::MAX` if the system has just refused some.
    pub bytes: usize,
}

/// The certificate that has exactly these bytes. Memory is proportional to their number.
pub fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
    let Ok(decoded) = decode_metered(bytes, |_| Ok::<(), Infallible>(()));
    decoded
}

/// As [`decode`], but tells `charge` each cost beforehand, and ends with its error if it gives one.
pub fn decode_metered<E>(
    bytes: &[u8],
    charge: impl FnMut(Cost) -> Result<(), E>,
) -> Result<Result<Certificate, DecodeError>, E> {
    metered(charge, |admit| body(header(bytes, Version::One)?.1, admit))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    One = 1,
    Two = 2,
}

/// Says whether decoding may go on at this cost.
type Admit<'a> = &'a mut dyn FnMut(Cost) -> bool;

/// What `read` gives, unless `charge` refused it a cost.
pub fn metered<T, E>(
    mut charge: impl FnMut(Cost) -> Result<(), E>,
    read: impl FnOnce(Admit) -> T,
) -> Result<T, E> {
    let mut refusal = None;
    let decoded = read(&mut |cost| {
        refusal = charge(cost).err();
        refusal.is_none()
    });
    match refusal {
        Some(error) => Err(error),
        None => Ok(decoded),
    }
}

/// The version of a file, and the bytes after it.
pub fn header(bytes: &[u8], latest: Version) -> Result<(Version, &[u8]), DecodeError> {
    match (bytes.strip_prefix(MAGIC), latest) {
        (None | Some([] | [0, ..]), _) => Err(DecodeError("D1", "it is not a certificate")),
        (Some([1, rest @ ..]), _) => Ok((Version::One, rest)),
        (Some([2, rest @ ..]), Version::Two) => Ok((Version::Two, rest)),
        (_, Version::One) => Err(DecodeError("D2", "its format version is later than 1")),
        (_, Version::Two) => Err(DecodeError("D2", "its format version is later than 2")),
    }
}

pub fn body<T: Decode>(rest: &[u8], admit: Admit) -> Result<T, DecodeError> {
    let mut reader = Reader { rest, overlong: false, admit };
    let Some(certificate) = reader.read() else {
        return Err(DecodeError("D3", "it is cut short or malformed"));
    };
    if reader.overlong || !reader.rest.is_empty() {
        return Err(DecodeError("D4", "it has trailing bytes or an overlong number"));
    }
    Ok(certificate)
}

pub struct Reader<'a> {
    rest: &'a [u8],
    /// Whether some number so far has a shorter spelling.
    overlong: bool,
    admit: Admit<'a>,
}

pub trait Decode: Sized {
    /// `None` if the bytes are malformed, or a cost is refused.
    fn decode(reader: &mut Reader) -> Option<Self>;
}

impl<'a> Reader<'a> {
    #[inline(always)]
    pub fn read<T: Decode>(&mut self) -> Option<T> {
        T::decode(self)
    }

    fn charge(&mut self, items: usize, bytes: usize) -> Option<()> {
        (self.admit)(Cost { items, bytes }).then_some(())
    }

    fn byte(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    /// The number that starts with this byte, which announces its width.
    fn wide_number(&mut self, first: u8) -> Option<u32> {
        match first {
            WIDTH_16 => {
                let number = u16::from_le_bytes(self.bytes(2)?.try_into().ok()?);
                self.overlong |= number < WIDTH_16.into();
                Some(number.into())
            }
            WIDTH_32 => {
                let number = u32::from_le_bytes(self.bytes(4)?.try_into().ok()?);
                self.overlong |= number <= u16::MAX.into();
                Some(number)
            }
            _ => None,
        }
    }

    /// The length of a list. No item is empty, so there are no more items than bytes.
    fn length(&mut self) -> Option<usize> {
        let length = if self.rest.first() == Some(&WIDTH_64) {
            // bincode reads a length of 64 bits, so this spelling fails D4 and not D3.
            self.byte()?;
            self.overlong = true;
            u64::from_le_bytes(self.bytes(8)?.try_into().ok()?)
        } else {
            self.read::<u32>()?.into()
        };
        usize::try_from(length).ok().filter(|length| *length <= self.rest.len())
    }

    /// An `Int` of more than one digit.
    fn long_integer(&mut self) -> Option<Int> {
        let digits = 1 + self.rest.iter().position(|byte| *byte < MORE_DIGITS)?;
        let spelling = self.bytes(digits)?;
        self.overlong |= spelling.last() == Some(&0);
        // The conversion holds three copies at once.
        self.charge(digits, digits.saturating_mul(3) + ALLOCATOR_OVERHEAD)?;
        Int::from_spelling(spelling)
    }
}

impl Decode for u32 {
    #[inline(always)]
    fn decode(reader: &mut Reader) -> Option<u32> {
        let first = reader.byte()?;
        if first < WIDTH_16 { Some(first.into()) } else { reader.wide_number(first) }
    }
}

fn from_zigzag(zigzag: u32) -> i32 {
    let half = (zigzag / 2).cast_signed();
    if zigzag.is_multiple_of(2) { half } else { -half - 1 }
}

impl Decode for i32 {
    fn decode(reader: &mut Reader) -> Option<i32> {
        reader.read().map(from_zigzag)
    }
}

impl Decode for Int {
    #[inline(always)]
    fn decode(reader: &mut Reader) -> Option<Int> {
        if *reader.rest.first()? >= MORE_DIGITS {
            return reader.long_integer();
        }
        Some(Int(from_zigzag(reader.byte()?.into()).into()))
    }
}

impl Decode for bool {
    fn decode(reader: &mut Reader) -> Option<bool> {
        match reader.byte()? {
            0 => Some(false),
            1 => Some(true),
            _ => None,
        }
    }
}

impl<T: Decode> Decode for Vec<T> {
    fn decode(reader: &mut Reader) -> Option<Vec<T>> {
        let length = reader.length()?;
        let mut items = Vec::new();
        while items.len() < length {
            let missing = length - items.len();
            let batch = missing.min(BATCH);
            // The length may be a lie, so the room at most doubles as the items come.
            let full = items.len() == items.capacity();
            let room = if full { items.len().clamp(batch, missing) } else { 0 };
            reader.charge(batch, room.saturating_mul(size_of::<T>()) + ALLOCATOR_OVERHEAD)?;
            if items.try_reserve_exact(room).is_err() {
                reader.charge(0, usize::MAX)?;
                // The caller has no limit, so this fails as any allocation does.
                items.reserve_exact(room);
            }
            for _ in 0..batch {
                items.push(reader.read()?);
            }
        }
        Some(items)
    }
}

impl Decode for String {
    fn decode(reader: &mut Reader) -> Option<String> {
        let length = reader.length()?;
        reader.charge(length, length + ALLOCATOR_OVERHEAD)?;
        str::from_utf8(reader.bytes(length)?).ok().map(String::from)
    }
}

impl<T: Decode> Decode for Option<T> {
    fn decode(reader: &mut Reader) -> Option<Option<T>> {
        let present = reader.read()?;
        if present { reader.read().map(Some) } else { Some(None) }
    }
}

impl<A: Decode, B: Decode> Decode for (A, B) {
    #[inline(always)]
    fn decode(reader: &mut Reader) -> Option<(A, B)> {
        let first = reader.read()?;
        let second = reader.read()?;
        Some((first, second))
    }
}

impl<A: Decode, B: Decode, C: Decode> Decode for (A, B, C) {
    #[inline(always)]
    fn decode(reader: &mut Reader) -> Option<(A, B, C)> {
        let (first, second) = reader.read()?;
        Some((first, second, reader.read()?))
    }
}
