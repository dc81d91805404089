//! Writes an output file whole or not at all, and never over a problem.

use super::reading::{Source, read};
use crate::budget::Control;
use crate::error::Error;
use crate::files;
use crate::options::Options;
use std::io::{self, Write};
use std::path::Path;

/// Refuses a path at which writing is bound to fail, or would replace one of the inputs or any
/// problem file. It changes nothing, so call it before the work whose result is to go there.
pub fn vet_output<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
    options: &Options,
    control: &Control,
) -> Result<(), Error> {
    let refuse = files::failure("write", path);
    if path.is_file() {
        match read(Source::file(path), Vec::new(), options, control) {
            Ok(_) => {
                return Err(refuse(io::Error::other("it is a problem file, which would be lost")));
            }
            // It may yet be a problem.
            Err(unknown @ Error::Unknown(_)) => return Err(unknown),
            Err(_) => {}
        }
    }
    files::vet(path, inputs).map_err(refuse)
}

/// Writes a file whole or not at all: a full disk or a kill leaves any earlier file as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    write_whole_with(path, |file| file.write_all(bytes))
}

/// As `write_whole`, for contents that come in pieces. If `write` fails, nothing is replaced.
pub fn write_whole_with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    files::replace_whole(path, write).map_err(files::failure("write", path))
}
