//! The commands that make, remove and list entries of the catalogue.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{DONE, INCOMPLETE, Idcams, Subject, WARNING};
use crate::file::allocation::{Form, Keys};
use crate::file::{Attempt, Mode};
use crate::job::allocate::{Files, Target, absent};
use crate::job::conflict;
use crate::job::data::catalog::{self, Entry};
use crate::job::data::{Dcb, Format, Reader, Stored, Writer, generations, rebuild};
use crate::job::transfer::staged;

/// What `DEFINE CLUSTER` makes.
///
/// ```
/// use cobrt::job::Cluster;
///
/// // INDEXED KEYS(11 0) RECORDSIZE(300 300)
/// let accounts = Cluster::indexed(11, 0).record_size(300, 300);
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Cluster {
    key: Option<Range<usize>>,
    is_numbered: bool,
    average: usize,
    longest: usize,
}

impl Cluster {
    /// `INDEXED`, with the length and the offset of its key.
    pub fn indexed(length: usize, offset: usize) -> Self {
        Self { key: Some(offset..offset + length), ..Self::nonindexed() }
    }

    /// `NONINDEXED`: a sequential file.
    pub fn nonindexed() -> Self {
        Self { key: None, is_numbered: false, average: 0, longest: 4089 }
    }

    /// `NUMBERED`: a relative file.
    pub fn numbered() -> Self {
        Self { is_numbered: true, ..Self::nonindexed() }
    }

    /// `RECORDSIZE`. If the two are the same, records have one length.
    pub fn record_size(self, average: usize, longest: usize) -> Self {
        Self { average, longest: longest.max(1), ..self }
    }
}

/// What `DEFINE GENERATIONDATAGROUP` makes.
///
/// ```
/// use cobrt::job::Group;
///
/// let last_five = Group::limit(5).scratch();
/// ```
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct Group {
    limit: usize,
    empties: bool,
    scratches: bool,
}

impl Group {
    /// `LIMIT`: how many generations it keeps.
    pub fn limit(limit: usize) -> Self {
        Self { limit: limit.max(1), empties: false, scratches: false }
    }

    /// `EMPTY`: past the limit, all the old generations leave and not only the oldest.
    pub fn empty(self) -> Self {
        Self { empties: true, ..self }
    }

    /// `SCRATCH`: a generation that leaves is deleted, and not moved to the folder `.uncatalogued`.
    pub fn scratch(self) -> Self {
        Self { scratches: true, ..self }
    }
}

impl Idcams<'_> {
    /// `DEFINE CLUSTER`.
    pub fn define_cluster(&mut self, name: &str, Cluster { key, is_numbered, average, longest }: Cluster) {
        self.command(format_args!("DEFINE {name}"), |files| {
            let (home, scratch, page) = (vacant(files, name)?, files.site.scratch(), files.site.page);
            let records = if average == longest { Form::Fixed(longest) } else { Form::Described(longest) };
            let form = match key {
                Some(key) => Form::Indexed(Keys { length: longest, keys: vec![(key, false)] }),
                None if is_numbered => Form::Relative(longest),
                None => records.clone(),
            };
            let empty = staged(&scratch, Format { cluster: Some(records), ..Format::new(form, page) });
            Writer::new(&empty, Mode::Output, page)?.close()?;
            catalog::install(&scratch.0, &home, empty.format.entry(&scratch.0)?.as_ref())?;
            Ok(DONE)
        });
    }

    /// `DEFINE ALTERNATEINDEX` with `NONUNIQUEKEY`, and the length and the offset of its key.
    pub fn define_index(&mut self, name: &str, cluster: &str, length: usize, offset: usize) {
        self.define_alternate(name, cluster, offset..offset + length, true);
    }

    /// The same with `UNIQUEKEY`.
    pub fn define_unique_index(&mut self, name: &str, cluster: &str, length: usize, offset: usize) {
        self.define_alternate(name, cluster, offset..offset + length, false);
    }

    /// `DEFINE PATH`: the name by which a cluster is reached in the order of an index.
    pub fn define_path(&mut self, name: &str, index: &str) {
        self.command(format_args!("DEFINE {name}"), |files| {
            files.site.find(index)?.ok_or_else(|| absent(index))?;
            catalog::write(&vacant(files, name)?, &Entry::Path { target: index.into() })?;
            Ok(DONE)
        });
    }

    /// `DEFINE GENERATIONDATAGROUP`.
    pub fn define_group(&mut self, name: &str, Group { limit, empties, scratches }: Group) {
        self.command(format_args!("DEFINE {name}"), |files| {
            catalog::write(&vacant(files, name)?, &Entry::Group { limit, empties, scratches })?;
            Ok(DONE)
        });
    }

    /// `BLDINDEX`. From then on, the index follows every change to its cluster.
    pub fn build_index(&mut self, index: Subject<'_>) {
        self.command(format_args!("BLDINDEX {index}"), |files| {
            let Some(Target::DataSet(index)) = index.targets(files)?.into_iter().next() else {
                return Err(conflict("it is not an alternate index"));
            };
            let mut entry = catalog::read(&files.site.home(&index.name)?)?;
            if let Some(Entry::Path { target }) = &entry {
                entry = catalog::read(&files.site.home(target)?)?;
            }
            let Some(Entry::Index { base, key, has_duplicates }) = entry else {
                return Err(conflict("it is not an alternate index"));
            };
            set_index(files, &base, &key, Some(has_duplicates)).map(|()| DONE)
        });
    }

    /// `DELETE` of a data set, a member or an entry, with the indexes and paths that depend on it. In `name`, `*`
    /// stands for one qualifier.
    pub fn delete(&mut self, name: &str) {
        self.command(format_args!("DELETE {name}"), |files| delete_all(files, name, false));
    }

    /// `DELETE` with `FORCE`, which takes a group together with its generations.
    pub fn delete_by_force(&mut self, name: &str) {
        self.command(format_args!("DELETE {name}"), |files| delete_all(files, name, true));
    }

    /// `VERIFY`, which has nothing to mend and only requires the cluster to exist.
    pub fn verify(&mut self, cluster: Subject<'_>) {
        self.command(format_args!("VERIFY {cluster}"), |files| cluster.targets(files).map(|_| DONE));
    }

    /// `LISTCAT`: lists the names that match on `SYSPRINT`. In `pattern`, a last `**` stands for any qualifiers.
    pub fn list_catalog(&mut self, pattern: &str) {
        self.command(format_args!("LISTCAT {pattern}"), |files| {
            let names = matching(files, pattern)?;
            super::copy::print_lines(files, None, |print| names.iter().try_for_each(|name| print(name)))?;
            Ok(if names.is_empty() { WARNING } else { DONE })
        });
    }

    fn define_alternate(&mut self, name: &str, base: &str, key: Range<usize>, has_duplicates: bool) {
        self.command(format_args!("DEFINE {name}"), |files| {
            let (home, (cluster, keys)) = (vacant(files, name)?, indexed(files, base)?);
            if key.is_empty() || key.end > keys.length {
                return Err(conflict("its key lies outside the cluster's records"));
            }
            if Reader::new(vec![cluster], files.site.page, 0).next()?.is_none() {
                set_index(files, base, &key, Some(has_duplicates))?;
            }
            catalog::write(&home, &Entry::Index { base: base.into(), key, has_duplicates })?;
            Ok(DONE)
        });
    }
}

fn vacant(files: &Files, name: &str) -> Attempt<PathBuf> {
    match files.site.find(name)? {
        Some(_) => Err(conflict("it exists already")),
        None => files.site.home(name),
    }
}

fn indexed(files: &Files, name: &str) -> Attempt<(Stored, Keys)> {
    let path = files.site.find(name)?.ok_or_else(|| absent(name))?;
    let format = Format::of(&path, &Dcb::default(), Some(&Form::Fixed(1)), files.site.page)?;
    let Form::Indexed(keys) = format.form.clone() else {
        return Err(conflict(format_args!("{name} is not an indexed cluster")));
    };
    Ok((Stored { name: name.into(), path, format, order: None }, keys))
}

/// Gives the cluster an alternate key, with or without duplicates, or takes it away.
fn set_index(files: &Files, base: &str, key: &Range<usize>, has_duplicates: Option<bool>) -> Attempt<()> {
    let (cluster, mut keys) = indexed(files, base)?;
    let alternates = keys.keys.split_off(1);
    keys.keys.extend(alternates.into_iter().filter(|(other, _)| other != key));
    keys.keys
        .extend(has_duplicates.filter(|_| keys.keys[0].0 != *key).map(|has_duplicates| (key.clone(), has_duplicates)));
    rebuild(&files.site, &cluster, keys)
}

fn matching(files: &Files, pattern: &str) -> Attempt<Vec<String>> {
    if !pattern.contains('*') {
        return Ok(files.site.find(pattern)?.map(|_| pattern.to_owned()).into_iter().collect());
    }
    let fits = |name: &String| {
        let mut qualifiers = name.split('.');
        let is_open = pattern.ends_with("**");
        pattern.split('.').all(|wanted| {
            qualifiers.next().is_some_and(|it| {
                wanted.strip_suffix('*').map_or(it == wanted, |start| start == "*" || it.starts_with(start))
            }) || wanted == "**"
        }) && (is_open || qualifiers.next().is_none())
    };
    Ok(catalog::names(&files.site.root)?.into_iter().filter(fits).collect())
}

fn delete_all(files: &Files, pattern: &str, is_forced: bool) -> Attempt<i32> {
    let names = matching(files, pattern)?;
    let mut code = if names.is_empty() { INCOMPLETE } else { DONE };
    for name in names.iter().rev() {
        let Some(path) = files.site.find(name)? else { continue };
        match catalog::read(&path)? {
            Some(Entry::Group { .. }) => {
                let members = generations(&files.site.root, name)?;
                if !members.is_empty() && !is_forced {
                    files.log(format_args!("{name} still has generations"));
                    code = INCOMPLETE;
                    continue;
                }
                members.iter().try_for_each(|(_, member)| catalog::remove(&files.site.root.join(member)))?;
                files.site.forget_generations(name);
            }
            Some(Entry::Index { base, key, .. }) if files.site.find(&base)?.is_some() => {
                set_index(files, &base, &key, None)?
            }
            _ => {}
        }
        remove_with_dependents(&files.site.root, name, &path)?;
    }
    Ok(code)
}

fn remove_with_dependents(root: &Path, name: &str, path: &Path) -> Attempt<()> {
    catalog::remove(path)?;
    for other in catalog::names(root)? {
        let path = root.join(&other);
        if let Some(Entry::Index { base: owner, .. } | Entry::Path { target: owner }) = catalog::read(&path)?
            && owner == name
        {
            remove_with_dependents(root, &other, &path)?;
        }
    }
    Ok(())
}
