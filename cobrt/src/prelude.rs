//! The names that do not depend on a character set. The prelude of each character set includes them.

pub use bytemuck::{Pod, Zeroable};

pub use crate::{
    Collation, Decimal, DecimalComma, Delimiter, Double, HIGH_VALUES, Halt, LOW_VALUES, NibblesMut, QUOTES, Quotient,
    Reach, Result, Rounding, SPACES, Scan, Show, SizeError, SortKey, Sought, Storage, Table, Value, Wide, ZEROS,
    ZeroPadded, all, dec, function, listing, picture, search_all,
};

#[cfg(feature = "sort")]
pub use crate::SortFile;
#[cfg(all(feature = "indexed", feature = "vendor"))]
pub use crate::file::IsamFile;
pub use crate::file::{
    Access, Advance, FileError, FileOutcome, FileResult, Linage, LineFile, Mode, Outcome, RecordFile, Relation,
    RelativeFile, SequentialFile, Status,
};
#[cfg(feature = "vendor")]
pub use crate::file::{ControlByte, DirectFile, Disk, SlotFile, SlotRange, UserLabel, Vendor};
#[cfg(feature = "indexed")]
pub use crate::file::{IndexedFile, PRIMARY_KEY, alternate_key};
pub use crate::{
    Exhibit, Listing, Program, Ptr, RunUnit, Shown, display, display_error, display_error_inline, display_inline,
};
