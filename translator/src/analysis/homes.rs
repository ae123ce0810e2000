//! Finds what `&mut` cannot express, and gives it to the run unit.
//!
//! A record is *shared* if two programs or two calls of one name it, if its address is taken,
//! if a CALL could reach it by two routes, or if a callee sees more of
//! it than the argument holds. An argument and its parameter are always both shared or both not.

use petgraph::graphmap::UnGraphMap;

use super::Codebase;
use crate::ir::{BinaryRange, Encoding, FileId, ItemId, Kind, Numeric, Place, Slice, Storage, Unit};

/// Where a record lives.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Home {
    /// In the program's struct.
    Field,
    /// Behind a `&mut` parameter.
    Parameter,
    /// In the run unit, under this name. The program that declares it gives it its first value.
    Placed(String),
    /// In the run unit, under this name, for all the calls of a recursive program.
    Lasting(String),
    /// In the run unit, for one call of a recursive program.
    Local,
    /// In the run unit, under this name, for any program to find.
    External(String),
    /// Wherever the last caller's argument is.
    Bound,
    ReturnCode,
}

impl Home {
    pub fn is_pointer(&self) -> bool {
        matches!(self, Self::Placed(_) | Self::Lasting(_) | Self::Local | Self::External(_) | Self::Bound)
    }
}

impl Codebase {
    pub fn home(&self, unit: usize, holder: ItemId) -> Home {
        let item = &self.units[unit].items[holder];
        match (&item.storage, self.shared_records.contains(&(unit, holder))) {
            (Storage::ReturnCode, _) => Home::ReturnCode,
            (Storage::External(name), _) => Home::External(name.clone()),
            (Storage::Linkage, true) => Home::Bound,
            (Storage::Linkage, false) => Home::Parameter,
            (_, true) => {
                let owner = &self.units[unit].programs[item.owner];
                let name = format!("{}:{}#{}", owner.name, item.label(), holder.index());
                match owner.is_recursive {
                    true if owner.locals.contains(&holder) => Home::Local,
                    true => Home::Lasting(name),
                    false => Home::Placed(name),
                }
            }
            (_, false) => Home::Field,
        }
    }

    /// The name under which the run unit holds a file that several programs use.
    pub fn shared_name(&self, unit: usize, file: FileId) -> Option<String> {
        let declared = &self.units[unit].files[file];
        if declared.is_external {
            return Some(declared.name.clone());
        }
        let owner = &self.units[unit].programs[declared.owner].name;
        self.shared_files.contains(&(unit, file)).then(|| format!("{owner}.{}", declared.name))
    }
}

/// The item whose Rust place is borrowed to reach `item`: tables and views borrow more than they give.
pub fn borrowed_item(unit: &Unit, item: ItemId) -> ItemId {
    if unit.is_displaced(item) {
        return unit.holder_of(item);
    }
    unit.ancestry(item).fold(item, |borrowed, id| {
        let step = &unit.items[id];
        match step.storage {
            Storage::Redefines(holder) => step.parent.unwrap_or(holder),
            Storage::Renames => step.parent.unwrap_or(id),
            _ if step.placement.nibbles.is_some() => step.parent.unwrap_or(id),
            _ if step.occurs.is_some() => id,
            _ => borrowed,
        }
    })
}

pub(super) fn find_shared(codebase: &mut Codebase) {
    let Codebase { units, usages, mains, started, shared_records: shared, shared_files, .. } = codebase;
    let mut bindings = UnGraphMap::<_, ()>::new();
    for (at, usage) in usages.iter() {
        let unit = &units[at.unit];
        let program = &unit.programs[at.program];
        let entries = &program.entries;
        let is_lent = |holder| {
            let mut named = entries[0].parameters.iter().filter(|&&parameter| unit.holder_of(parameter) == holder);
            entries.len() == 1
                && !mains.iter().chain(started.values()).any(|main| main == at)
                && named.next().is_some()
                && named.next().is_none()
        };
        let is_shared = |&holder: &ItemId| match unit.items[holder].storage {
            Storage::External(_) => true,
            _ if usage.addressed.contains(&holder) => true,
            Storage::Working | Storage::FileArea if program.is_recursive && !program.locals.contains(&holder) => true,
            Storage::Linkage if !is_lent(holder) => true,
            _ => unit.items[holder].owner != at.program,
        };
        shared.extend(usage.holders.iter().copied().filter(is_shared).map(|holder| (at.unit, holder)));
        let foreign = usage.files.iter().filter(|&&file| unit.files[file].owner != at.program || program.is_recursive);
        shared_files.extend(foreign.map(|&file| (at.unit, file)));

        for (entry, arguments) in &usage.calls {
            let callee = &units[entry.program.unit];
            let parameters = &callee.programs[entry.program.program].entries[entry.entry].parameters;
            for (position, &parameter) in parameters.iter().enumerate() {
                let parameter = callee.holder_of(parameter);
                let lendable = arguments.get(position).filter(|it| !unit.is_omitted(it)).is_some_and(|argument| {
                    bindings.add_edge((at.unit, unit.holder_of(argument.item)), (entry.program.unit, parameter), ());
                    let mut others = arguments.iter().enumerate().filter(|(other, _)| *other != position);
                    (callee.items[parameter].placement.is_any_length
                        || holds(unit, argument, callee.items[parameter].extent()))
                        && !others.any(|(_, other)| borrows_collide(unit, argument.item, other.item))
                });
                if !lendable {
                    shared.insert((entry.program.unit, parameter));
                }
            }
        }
    }
    let mut pending = Vec::from_iter(shared.iter().copied());
    while let Some(record) = pending.pop() {
        pending.extend(bindings.neighbors(record).filter(|&other| shared.insert(other)));
    }
    for &(unit, holder) in shared.iter() {
        let item = &mut units[unit].items[holder];
        if item.kind == Kind::Counter {
            let encoding = Encoding::Binary { bytes: 8, range: BinaryRange::Machine };
            item.kind = Kind::Number(Numeric { digits: 18, scale: 0, signed: true, encoding });
        }
    }
}

/// Whether `argument` is sure to have `size` bytes from its start.
fn holds(unit: &Unit, argument: &Place, size: usize) -> bool {
    let skipped = match argument.slice.as_deref() {
        Some(Slice::Part { start, .. }) => start.as_int().map(|start| start - 1),
        Some(Slice::First(_)) | None => Some(0),
    };
    let item = &unit.items[argument.item];
    !item.placement.is_any_length && skipped.is_some_and(|skipped| skipped + size as i128 <= item.size as i128)
}

fn borrows_collide(unit: &Unit, a: ItemId, b: ItemId) -> bool {
    unit.are_nested(borrowed_item(unit, a), borrowed_item(unit, b))
}
