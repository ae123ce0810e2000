//! What a dialect means, as against how it is written.

use crate::ir::Charset;

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rules {
    pub charset: Charset,
    /// The most digits that a binary item of each size in bytes can have.
    pub binary_sizes: &'static [(u8, u8)],
}

impl Rules {
    pub const ANS85: Self = Self { charset: Charset::Ascii, binary_sizes: &[(2, 1), (4, 2), (9, 4), (18, 8)] };
}
