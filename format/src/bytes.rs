//! Certificates to bytes and back. Each certificate has exactly one encoding.

use crate::{Certificate, Symbol};
use num_bigint::{BigInt, BigUint, Sign};
use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};
use std::fmt;

type Pair = (String, String);

const MAGIC: &[u8] = b"DEHN";
const VERSION: u8 = 1;

/// Why some bytes are not a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    Magic,
    Version,
    /// Cut short, or holding a tag or a value that its type does not have.
    Malformed(String),
    /// Trailing bytes, or a number in a longer spelling than it needs.
    NotCanonical,
}

/// The bytes of a certificate.
pub fn encode(certificate: &Certificate) -> Vec<u8> {
    let body = bincode::serde::encode_to_vec(certificate, bincode::config::standard());
    // Encoding into memory cannot fail; if it did, the empty body would not decode.
    [MAGIC, &[VERSION], &body.unwrap_or_default()].concat()
}

/// The certificate that has exactly these bytes. Memory is proportional to their number.
pub fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
    let rest = bytes.strip_prefix(MAGIC).ok_or(DecodeError::Magic)?;
    let body = rest.strip_prefix(&[VERSION]).ok_or(DecodeError::Version)?;
    let (certificate, _) =
        bincode::serde::borrow_decode_from_slice(body, bincode::config::standard())
            .map_err(|error| DecodeError::Malformed(error.to_string()))?;
    if encode(&certificate) == bytes { Ok(certificate) } else { Err(DecodeError::NotCanonical) }
}

/// The SHA-256 digest, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

// Asked for a `String`, bincode allocates the declared length before it looks for the bytes.
// So each list of strings is first borrowed from the input, which checks the lengths.

pub(crate) fn names<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    Ok(Vec::<&str>::deserialize(input)?.into_iter().map(String::from).collect())
}

pub(crate) fn symbols<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Symbol>, D::Error> {
    Ok(Vec::<(&str, _)>::deserialize(input)?.into_iter().map(|(s, n)| (s.into(), n)).collect())
}

pub(crate) fn pairs<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Pair>, D::Error> {
    let pairs = Vec::<(&str, &str)>::deserialize(input)?;
    Ok(pairs.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
}

/// An integer of any size, stored as zigzag LEB128.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Int(pub BigInt);

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Nearly all exponents are one byte, which needs no big arithmetic.
        if let Ok(small @ -64..64) = i8::try_from(&self.0) {
            return [((small << 1) ^ (small >> 7)).cast_unsigned()].serialize(serializer);
        }
        let zigzag = (self.0.magnitude() << 1u8) - u8::from(self.0.sign() == Sign::Minus);
        let digits = zigzag.to_radix_le(128);
        let mut tuple = serializer.serialize_tuple(digits.len())?;
        for (place, digit) in digits.iter().enumerate() {
            tuple.serialize_element(&(digit | u8::from(place + 1 < digits.len()) << 7))?;
        }
        tuple.end()
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(usize::MAX, Digits)
    }
}

struct Digits;

impl<'de> Visitor<'de> for Digits {
    type Value = Int;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an integer")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut bytes: A) -> Result<Int, A::Error> {
        let mut digits = Vec::new();
        while let Some(byte) = bytes.next_element::<u8>()? {
            if digits.is_empty() && byte < 128 {
                return Ok(Int((i16::from(byte >> 1) ^ -i16::from(byte & 1)).into()));
            }
            digits.push(byte & 127);
            if byte < 128 {
                break;
            }
        }
        let zigzag = BigUint::from_radix_le(&digits, 128).ok_or_else(|| Error::custom("digit"))?;
        let half = BigInt::from(&zigzag >> 1u8);
        Ok(Int(if zigzag.bit(0) { -half - 1 } else { half }))
    }
}
