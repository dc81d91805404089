//! A certificate that the checker has accepted. Every answer of the solver passes through here.

use crate::budget::{Grant, Stop};
use crate::error::{Error, Unknown};
use crate::footprint::HeapBytes;
use crate::syntax::ReadingMeter;
use crate::syntax::symbolic::{self, Doubt, Original};
use dehn_check::Theorem;

/// About what the checker holds for each byte of a file, once it is decoded.
const DECODED_BYTES: u64 = 16;

/// About how many steps the checker takes before it asks again whether to stop.
const STEPS_PER_POLL: u64 = 1 << 13;

/// The work of confirming annotations, for each byte of the file and beyond that.
const MAX_ANNOTATION_TICKS_PER_BYTE: u64 = 2000;
const MAX_ANNOTATION_TICKS: u64 = 100_000_000;

/// The bytes of a `.dcert` file, and the theorems that the checker has found them to prove.
#[derive(Clone, Debug)]
pub struct Certified {
    bytes: Vec<u8>,
    theorems: Vec<Theorem>,
}

impl Certified {
    /// Runs the checker within the call's limits.
    pub(crate) fn from_bytes(bytes: Vec<u8>, grant: &Grant) -> Result<Certified, Error> {
        let mut limits = grant.limits();
        let decoded = DECODED_BYTES * (bytes.len() as u64).min(limits.file_size);
        let spare = grant.memory().checked_sub(decoded).ok_or(Stop::Memory)?;
        let is_squeezed = spare < limits.memory;
        limits.memory = limits.memory.min(spare);
        limits.threads = grant.threads();
        let _checking = grant.activity(|| "checking the certificate".into());
        let watched = grant.clone();
        let is_over = move || {
            watched.note_steps(STEPS_PER_POLL);
            watched.show_progress();
            watched.poll().is_err()
        };
        match dehn_check::check_until(&bytes, limits, is_over) {
            Ok(theorems) => Ok(Certified { bytes, theorems }),
            Err(dehn_check::Error::Stopped) => Err(grant.poll().err().unwrap_or(Stop::Time).into()),
            Err(dehn_check::Error::Limit("memory")) if is_squeezed => Err(Stop::Memory.into()),
            Err(error) => Err(error.into()),
        }
    }

    /// Encodes the contents, and checks the bytes.
    pub(crate) fn new(
        contents: dehn_format::v2::Certificate,
        grant: &Grant,
    ) -> Result<Self, Error> {
        let bytes = dehn_format::v2::encode(&contents);
        // The checker decodes its own copy.
        drop(contents);
        Certified::from_bytes(bytes, grant)
    }

    /// The statement and the proofs. They take many times the room of the bytes.
    pub(crate) fn decode(&self) -> Result<dehn_format::v2::Certificate, Stop> {
        dehn_format::v2::decode(&self.bytes).map_err(|error| Stop::gave_up(error.1))
    }

    /// The symbolic problem that its decoded contents state, with every law confirmed; or else
    /// what is wrong with the annotations.
    pub(crate) fn original(
        bytes: usize,
        contents: &dehn_format::v2::Certificate,
        grant: &Grant,
    ) -> Result<Result<Original, String>, Unknown> {
        let checker = |premise: &[u8]| match Certified::from_bytes(premise.to_vec(), grant) {
            Ok(certified) => Ok(certified.theorems.into_iter().map(|t| t.answer).collect()),
            Err(Error::Unknown(unknown)) => Err(Doubt::Stopped(unknown)),
            Err(error) => Err(Doubt::Flaw(format!("its certificate is rejected: {error}"))),
        };
        let ticks = MAX_ANNOTATION_TICKS + MAX_ANNOTATION_TICKS_PER_BYTE * bytes as u64;
        match symbolic::original(contents, &ReadingMeter::within(ticks, grant), &checker) {
            Ok(original) => Ok(Ok(original)),
            Err(Doubt::Flaw(flaw)) => Ok(Err(flaw)),
            Err(Doubt::Stopped(unknown)) => Err(unknown),
        }
    }

    /// Its bytes and its theorems. Each theorem repeats the structure, so they can be far more.
    pub(crate) fn held_bytes(&self) -> usize {
        let theorem = |theorem: &Theorem| size_of::<Theorem>() + theorem.statement.heap_bytes();
        self.bytes().len() + self.theorems().iter().map(theorem).sum::<usize>()
    }

    /// About the most that `decode` gives: a byte of the file can be an operation of a word.
    pub(crate) fn decoded_bytes(&self) -> usize {
        self.bytes().len() * size_of::<dehn_format::v2::Op>()
    }

    /// The contents of the file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What it proves, in the order of its questions.
    pub fn theorems(&self) -> &[Theorem] {
        &self.theorems
    }

    /// The bytes and the theorems.
    pub fn into_parts(self) -> (Vec<u8>, Vec<Theorem>) {
        (self.bytes, self.theorems)
    }
}
