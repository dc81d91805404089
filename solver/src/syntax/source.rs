//! Files to text, whatever their encoding and line ends, and the limits on what is read.

use super::error::{Remedy, SyntaxError, harmless, place};
use super::meter::ReadingMeter;
use crate::plural::counted;
use crate::problem::StructureKind;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Bounds on a text, far above real use. A text that passes one is refused, with a `Remedy`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct InputLimits {
    /// The size of a file with all that it includes. It also bounds what a script builds.
    pub bytes: u64,
    /// The depth of brackets.
    pub nesting: usize,
    /// The decimal digits of an exponent.
    pub digits: u64,
}

impl InputLimits {
    pub(crate) const DEFAULT: InputLimits =
        InputLimits { bytes: 64 << 20, nesting: 10_000, digits: 100_000 };
}

impl Default for InputLimits {
    fn default() -> Self {
        InputLimits::DEFAULT
    }
}

/// Why a file or a stream gives no text.
#[derive(Debug, thiserror::Error)]
pub(crate) enum LoadError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Refused(#[from] SyntaxError),
}

impl LoadError {
    /// For a caller that reports a file that cannot be read as it does one that is wrong.
    pub(crate) fn naming(self, name: &str) -> SyntaxError {
        match self {
            LoadError::Io(error) => SyntaxError::plain(format_args!("cannot read {name}: {error}")),
            LoadError::Refused(error) => error,
        }
    }
}

/// The bytes that are read between two looks at the clock.
const BLOCK: usize = 16 << 10;

/// A text with more warnings than this has one fault many times, and the rest are not listed.
const MAX_WARNINGS: usize = 20;

/// A text whose lines end in `\n`, and where it came from.
#[derive(Clone)]
pub(crate) struct SourceText {
    pub(crate) name: Arc<str>,
    pub(crate) text: Arc<String>,
    /// Without a path, the text can include no file.
    pub(crate) path: Option<PathBuf>,
    /// What a presentation presents, unless it says.
    pub(crate) presumed: StructureKind,
    pub(crate) limits: InputLimits,
    pub(crate) meter: ReadingMeter,
    /// The places and causes that readers have warned of.
    warnings: RefCell<Vec<(usize, String)>>,
}

impl SourceText {
    /// A text that is read without a budget.
    #[cfg(test)]
    pub(crate) fn new(name: &str, text: &str, limits: InputLimits) -> Self {
        SourceText::metered(name, text.to_string(), limits, &ReadingMeter::unlimited())
    }

    pub(crate) fn metered(
        name: &str,
        mut text: String,
        limits: InputLimits,
        meter: &ReadingMeter,
    ) -> Self {
        // The meter keeps a stop, for the reader to meet.
        meter.charge(text.len(), text.len()).ok();
        text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
        if !text.is_ascii() || text.contains('\r') {
            for end in ["\r\r\n", "\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"] {
                if text.contains(end) && meter.afford(text.len(), text.len()).is_ok() {
                    text = text.replace(end, "\n");
                }
            }
        }
        SourceText {
            name: name.into(),
            text: Arc::new(text),
            path: None,
            presumed: StructureKind::Group,
            limits,
            meter: meter.clone(),
            warnings: RefCell::default(),
        }
    }

    /// Another text of the same reading.
    pub(crate) fn sibling(&self, name: &str, text: &str) -> Self {
        SourceText::metered(name, text.to_string(), self.limits, &self.meter)
    }

    pub(crate) fn open(
        path: &Path,
        limits: InputLimits,
        meter: &ReadingMeter,
    ) -> Result<Self, LoadError> {
        let file = std::fs::File::open(path)?;
        let source = SourceText::read(&path.display().to_string(), file, limits, meter)?;
        Ok(SourceText { path: Some(path.to_path_buf()), ..source })
    }

    pub(crate) fn read(
        name: &str,
        from: impl Read,
        limits: InputLimits,
        meter: &ReadingMeter,
    ) -> Result<Self, LoadError> {
        let mut from = from.take(limits.bytes.saturating_add(1));
        let mut bytes = Vec::new();
        let mut block = [0; BLOCK];
        let reading = meter.activity(|| format!("reading {name}"));
        while !is_certificate(&bytes) {
            reading.report(|| counted(bytes.len(), "byte"));
            meter.poll()?;
            let length = match from.read(&mut block) {
                Ok(0) => break,
                Ok(length) => length,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.into()),
            };
            meter.charge(length, length)?;
            bytes.extend_from_slice(&block[..length]);
        }
        if str::from_utf8(&bytes).is_err() {
            // Decoding makes a copy, in which a byte may become three.
            meter.afford(bytes.len(), 3 * bytes.len())?;
        }
        meter.release(bytes.len());
        if bytes.len() as u64 > limits.bytes {
            let cause = format!("{name} is over the file size limit of {} bytes", limits.bytes);
            return Err(SyntaxError::plain(cause).remedied_by(Remedy::RaiseBytes).into());
        }
        if is_certificate(&bytes) {
            let cause = format!("{name} is a certificate, and not a problem");
            return Err(SyntaxError::plain(cause).remedied_by(Remedy::Check).into());
        }
        Ok(SourceText::metered(name, decode(bytes), limits, meter))
    }

    pub(crate) fn error(&self, span: Range<usize>, cause: impl Display) -> SyntaxError {
        SyntaxError::at(&self.name, &self.text, span, cause)
    }

    /// Notes that the text at this byte has another reading. A cause is noted only once.
    pub(crate) fn warn(&self, at: usize, cause: impl Display) {
        if !self.takes_warnings() {
            return;
        }
        let mut warnings = self.warnings.borrow_mut();
        let cause = match warnings.len() {
            MAX_WARNINGS.. => "there are more warnings, from here on".to_string(),
            _ => cause.to_string(),
        };
        if warnings.iter().all(|(_, earlier)| *earlier != cause) {
            warnings.push((at, cause));
        }
    }

    /// Whether another warning would be noted, and so is worth working out.
    pub(super) fn takes_warnings(&self) -> bool {
        self.warnings.borrow().len() <= MAX_WARNINGS
    }

    /// Tries a reading, and keeps its warnings only if it succeeds.
    pub(super) fn attempt<T, E>(&self, read: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let count = self.warnings.borrow().len();
        read().inspect_err(|_| self.warnings.borrow_mut().truncate(count))
    }

    /// Reads what will not be used, and so needs no warnings.
    pub(super) fn quietly<T>(&self, read: impl FnOnce() -> T) -> T {
        let count = self.warnings.borrow().len();
        let result = read();
        self.warnings.borrow_mut().truncate(count);
        result
    }

    /// The warnings so far, each with its place.
    pub(crate) fn take_warnings(&self) -> Vec<String> {
        let show =
            |(at, cause)| harmless(&format!("{}: {cause}", place(&self.name, &self.text, at)));
        self.warnings.take().into_iter().map(show).collect()
    }
}

fn is_certificate(bytes: &[u8]) -> bool {
    // After the magic comes the format's version, which no text has there.
    let version = bytes.strip_prefix(b"DEHN").and_then(<[u8]>::first);
    version.is_some_and(|byte| !byte.is_ascii_graphic() && !byte.is_ascii_whitespace())
}

/// UTF-32 by its mark, UTF-16 by its mark or its zero bytes, or UTF-8 with stray Latin-1.
fn decode(bytes: Vec<u8>) -> String {
    let wide = |unit: fn([u8; 4]) -> u32| {
        let character = |bytes: &[u8; 4]| char::from_u32(unit(*bytes));
        let characters = bytes.as_chunks().0.iter().map(character);
        characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => return wide(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => return wide(u32::from_be_bytes),
        _ => {}
    }
    if let Some(encoding) = utf16(&bytes) {
        return encoding.decode(&bytes).0.into_owned();
    }
    let mut text = String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes()));
    text.shrink_to_fit();
    text
}

/// UTF-8, where any other byte is Latin-1.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE: usize = 256;
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let mostly_zero = |offset| {
        let zeros = sample.iter().skip(offset).step_by(2).filter(|byte| **byte == 0);
        4 * zeros.count() > sample.len()
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if mostly_zero(1) => Some(UTF_16LE),
        _ if mostly_zero(0) => Some(UTF_16BE),
        _ => None,
    }
}
