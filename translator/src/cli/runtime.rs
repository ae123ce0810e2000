//! The copy of `cobrt` that makes a project self-contained.

use anyhow::Result;
use toml_edit::{DocumentMut, Item, table, value};

use super::output::Files;

/// Where the copy goes in the project.
pub const FOLDER: &str = "cobrt";

pub fn files() -> Result<Files> {
    let manifest = ("Cargo.toml".to_owned(), without_development(cobrt::sources::MANIFEST)?.into_bytes());
    let sources = cobrt::sources::files().into_iter().map(|(path, bytes)| (path, bytes.to_vec()));
    Ok(sources.chain([manifest]).map(|(path, bytes)| (format!("{FOLDER}/{path}"), bytes)).collect())
}

/// Leaves out what only the runtime's own tests need, so that it is neither fetched nor missed.
fn without_development(manifest: &str) -> Result<String> {
    let mut manifest: DocumentMut = manifest.parse()?;
    for key in ["dev-dependencies", "test", "bench", "example"] {
        manifest.remove(key);
    }
    let platforms = manifest.get_mut("target").and_then(Item::as_table_mut).into_iter().flat_map(|all| all.iter_mut());
    for (_, platform) in platforms {
        platform.as_table_mut().and_then(|platform| platform.remove("dev-dependencies"));
    }
    manifest["package"].as_table_mut().and_then(|package| package.remove("readme"));
    let library = manifest.entry("lib").or_insert_with(table);
    for key in ["test", "doctest", "bench"] {
        library[key] = value(false);
    }
    Ok(manifest.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manifest_keeps_only_what_a_build_needs() {
        let kept = "[package]\nname = \"a\"\n[target.'cfg(unix)'.dependencies]\nb = \"1\"\n";
        let dropped = "[target.'cfg(unix)'.dev-dependencies]\nc = \"1\"\n[dev-dependencies]\nd = \"1\"\n[[test]]\n";
        let expected = format!("{kept}\n[lib]\ntest = false\ndoctest = false\nbench = false\n");
        assert_eq!(without_development(&format!("{kept}{dropped}")).unwrap(), expected);
    }

    #[test]
    fn the_copy_has_its_sources_and_licences() {
        let files = files().unwrap();
        for path in ["Cargo.toml", "LICENSE-APACHE", "LICENSE-MIT", "src/lib.rs", "src/charset/mod.rs"] {
            assert!(files.contains_key(&format!("cobrt/{path}")), "{path}");
        }
    }
}
