//! What a dialect means, as against how it is written.

use super::files::FileRules;
use crate::ir::Charset;

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rules {
    pub charset: Charset,
    /// The most digits that a binary item of each size in bytes can have.
    pub binary_sizes: &'static [(u8, u8)],
    pub files: FileRules,
}

impl Rules {
    pub const ANS85: Self =
        Self { charset: Charset::Ascii, binary_sizes: &[(2, 1), (4, 2), (9, 4), (18, 8)], files: FileRules::ANS85 };
    pub const IBM: Self = Self { files: FileRules::IBM, ..Self::ANS85 };
}
