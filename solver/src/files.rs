//! Writing a file whole or not at all.

use std::io::{self, Write};
use std::path::Path;

/// Writes beside the path and then renames, so a full disk or a kill damages no earlier file.
pub(crate) fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let earlier = path.metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return std::fs::write(path, bytes);
    }
    let path = if earlier.is_some() { path.canonicalize()? } else { path.to_path_buf() };
    let create = |name: &Path| std::fs::File::create_new(name);
    let mut file = tempfile::Builder::new().prefix(".dehn").make_in(folder_of(&path), create)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(earlier) = earlier {
        file.as_file().set_permissions(earlier.permissions())?;
        // Without this, a power cut could lose both the old file and the new.
        file.as_file().sync_data()?;
    }
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
