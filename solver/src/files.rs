//! Writing a file whole or not at all, and never over an input.

use crate::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Says which file could not be read or written.
pub(crate) fn failure(verb: &'static str, path: &Path) -> impl Fn(io::Error) -> Error {
    move |source| Error::File { verb, path: path.to_path_buf(), source }
}

/// Fails if writing here would replace one of the inputs, or is bound to fail. It changes nothing.
pub(crate) fn vet<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> io::Result<()> {
    let earlier = match path.metadata() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    // `Path` drops a final `/` or `/.`, with which no file can be made.
    let text = path.as_os_str().as_encoded_bytes();
    let has_name = path.file_name().is_some_and(|name| text.ends_with(name.as_encoded_bytes()));
    if !has_name || earlier.as_ref().is_some_and(|earlier| earlier.is_dir()) {
        return Err(io::Error::other("it is not the name of a file"));
    }
    match earlier {
        None => beside(path).map(drop),
        // A device or a pipe loses nothing, and to open a pipe would wait for its reader.
        Some(earlier) if !earlier.is_file() => Ok(()),
        Some(_) => {
            let own = identity(path)?;
            match inputs.into_iter().find(|input| identity(input).is_ok_and(|other| other == own)) {
                Some(input) => Err(io::Error::other(format!(
                    "it is the input {}, which would be lost",
                    input.display()
                ))),
                None => beside(&path.canonicalize()?).map(drop),
            }
        }
    }
}

/// What all the names of one file have in common.
#[cfg(unix)]
fn identity(path: &Path) -> io::Result<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().map(|file| (file.dev(), file.ino()))
}

/// This misses hard links, but replacing one name of a file leaves the others whole.
#[cfg(not(unix))]
fn identity(path: &Path) -> io::Result<std::path::PathBuf> {
    path.canonicalize()
}

/// A new file in the same folder, which is removed when dropped.
fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut builder = tempfile::Builder::new();
    builder.prefix(".dehn").make_in(folder.unwrap_or(".".as_ref()), |name| File::create_new(name))
}

pub(crate) fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace_whole(path, |file| file.write_all(bytes))
}

/// Writes beside the path and then renames, so a full disk or a kill damages no earlier file.
pub(crate) fn replace_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let earlier = path.metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return write(&mut File::create(path)?);
    }
    let path = if earlier.is_some() { path.canonicalize()? } else { path.to_path_buf() };
    let file = beside(&path)?;
    let mut buffer = BufWriter::new(file.as_file());
    write(&mut buffer)?;
    buffer.into_inner()?;
    if let Some(earlier) = earlier {
        file.as_file().set_permissions(earlier.permissions())?;
        // Without this, a power cut could lose both the old file and the new.
        file.as_file().sync_data()?;
    }
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}
