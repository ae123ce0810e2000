//! The text of this crate, which the translator copies into the projects it generates.

use std::path::Path;

use include_dir::{Dir, include_dir};

static SRC: Dir = include_dir!("$CARGO_MANIFEST_DIR/src");

/// `Cargo.toml` as it was written, or as `cargo package` rewrote it.
pub const MANIFEST: &str = include_str!("../Cargo.toml");

/// The other files, each with its path from the root of the crate.
pub fn files() -> Vec<(String, &'static [u8])> {
    let mut files: Vec<(String, &[u8])> = vec![
        ("LICENSE-APACHE".to_owned(), include_bytes!("../LICENSE-APACHE")),
        ("LICENSE-MIT".to_owned(), include_bytes!("../LICENSE-MIT")),
    ];
    let path = |path: &Path| format!("src/{}", path.display()).replace('\\', "/");
    let mut folders = vec![&SRC];
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        files.extend(folder.files().map(|file| (path(file.path()), file.contents())));
    }
    files
}
