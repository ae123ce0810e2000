//! The names that do not depend on a character set. The prelude of each character set includes them.

pub use bytemuck::{Pod, Zeroable};

pub use crate::{
    Collation, Decimal, DecimalComma, Delimiter, HIGH_VALUES, Halt, LOW_VALUES, QUOTES, Quotient, Result, Rounding,
    SPACES, Scan, Show, SizeError, Storage, Table, Value, Wide, ZEROS, all, dec, function, picture,
};
