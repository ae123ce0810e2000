//! Generation data groups. Generation 7 of `A.B` is the data set `A.B.G0007V00`.

use std::fs;
use std::path::Path;

use super::catalog::{self, Entry};
use crate::file::Attempt;

/// Where a generation goes that has left its group and is not to be scratched.
const UNCATALOGUED: &str = ".uncatalogued";

/// The number and the name of each generation, oldest first.
pub fn generations(root: &Path, group: &str) -> Attempt<Vec<(u32, String)>> {
    let of_group = |name: String| Some((split(&name).filter(|(base, _)| *base == group)?.1, name));
    let mut found = Vec::from_iter(catalog::names(root)?.into_iter().filter_map(of_group));
    found.sort();
    Ok(found)
}

/// If `name` is a new generation, makes its group keep to its limit. Returns those that left.
pub fn roll_off(root: &Path, name: &str) -> Attempt<Vec<String>> {
    let Some((group, _)) = split(name) else { return Ok(Vec::new()) };
    let Some(Entry::Group { limit, empties, scratches }) = catalog::read(&root.join(group))? else {
        return Ok(Vec::new());
    };
    let mut old = Vec::from_iter(generations(root, group)?.into_iter().map(|(_, name)| name));
    let kept = if empties && old.len() > limit { 1 } else { limit };
    old.truncate(old.len().saturating_sub(kept));
    for name in &old {
        let path = root.join(name);
        if !scratches {
            fs::create_dir_all(root.join(UNCATALOGUED))?;
            catalog::install(&path, &root.join(UNCATALOGUED).join(name), catalog::read(&path)?.as_ref())?;
        }
        catalog::remove(&path)?;
    }
    Ok(old)
}

fn split(name: &str) -> Option<(&str, u32)> {
    let (group, last) = name.rsplit_once(".G")?;
    let (number, version) = last.split_once('V')?;
    let is_shaped = number.len() >= 4 && version.len() == 2 && version.parse::<u8>().is_ok();
    Some((group, number.parse().ok().filter(|_| is_shaped)?))
}
