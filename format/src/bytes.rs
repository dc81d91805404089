//! Certificates to bytes, and what serde needs. The way back is in `reader.rs`.

use crate::reader::Version;
use crate::{Certificate, Proof, Question, Structure, Symbol};
use bincode::config::standard;
use num_bigint::{BigInt, BigUint, Sign};
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser::SerializeTuple};
use sha2::{Digest, Sha256};

pub const MAGIC: &[u8] = b"DEHN";

/// The base in which an [`Int`] is written, and what is added to each digit but the last.
const RADIX: u32 = 128;
pub const MORE_DIGITS: u8 = 128;

/// The bytes of a certificate.
pub fn encode(certificate: &Certificate) -> Vec<u8> {
    let Certificate { structure, questions, proofs, annotations } = certificate;
    encode_parts(structure, &Vec::from_iter(questions), proofs, annotations)
}

/// The bytes of the certificate with these fields. Some of a problem's questions need no copying.
pub fn encode_parts(
    structure: &Structure,
    questions: &[&Question],
    proofs: &[Proof],
    annotations: &[(String, String)],
) -> Vec<u8> {
    file(Version::One, (structure, questions, proofs, annotations))
}

pub fn file(version: Version, fields: impl Serialize) -> Vec<u8> {
    let body = bincode::serde::encode_to_vec(fields, standard());
    // Encoding into memory cannot fail; if it did, the empty body would not decode.
    [MAGIC, &[version as u8], &body.unwrap_or_default()].concat()
}

/// The SHA-256 digest, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

// Asked for a `String`, bincode allocates the declared length before it looks for the bytes.
// So each list of strings is first borrowed from the input, which checks the lengths.

pub fn names<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    Ok(Vec::<&str>::deserialize(input)?.into_iter().map(String::from).collect())
}

pub fn symbols<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Symbol>, D::Error> {
    Ok(Vec::<(&str, _)>::deserialize(input)?.into_iter().map(|(s, n)| (s.into(), n)).collect())
}

pub fn pairs<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<(String, String)>, D::Error> {
    let pairs = Vec::<(&str, &str)>::deserialize(input)?;
    Ok(pairs.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
}

/// An integer of any size, stored as zigzag LEB128.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Int(pub BigInt);

impl Int {
    /// The integer with this spelling.
    pub(crate) fn from_spelling(spelling: &[u8]) -> Option<Int> {
        let digits: Vec<u8> = spelling.iter().map(|byte| byte % MORE_DIGITS).collect();
        let zigzag = BigUint::from_radix_le(&digits, RADIX)?;
        let half = BigInt::from(&zigzag >> 1u8);
        Some(Int(if zigzag.bit(0) { -half - 1 } else { half }))
    }
}

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Nearly all exponents are one byte, which needs no big arithmetic.
        if let Ok(small @ -64..64) = i8::try_from(&self.0) {
            return [((small << 1) ^ (small >> 7)).cast_unsigned()].serialize(serializer);
        }
        let zigzag = (self.0.magnitude() << 1u8) - u8::from(self.0.sign() == Sign::Minus);
        let digits = zigzag.to_radix_le(RADIX);
        let mut tuple = serializer.serialize_tuple(digits.len())?;
        for (place, digit) in digits.iter().enumerate() {
            let more = if place + 1 < digits.len() { MORE_DIGITS } else { 0 };
            tuple.serialize_element(&(digit | more))?;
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

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an integer")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut bytes: A) -> Result<Int, A::Error> {
        let mut spelling = Vec::new();
        while let Some(byte) = bytes.next_element::<u8>()? {
            spelling.push(byte);
            if byte < MORE_DIGITS {
                break;
            }
        }
        Int::from_spelling(&spelling).ok_or_else(|| Error::custom("digit"))
    }
}
