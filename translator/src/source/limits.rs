//! How large one file may be. This is settled before its text is decoded, which takes many times its size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const MAX_BYTES: usize = 32 << 20;
const MAX_LINES: usize = 1_000_000;

/// The bytes of a source file. Of one that is too large, only enough to tell that.
pub fn read_source(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The limit that `bytes` exceed, if any.
pub(crate) fn exceeded_limit(bytes: &[u8], tab_width: u8) -> Option<String> {
    let mut counts = [0_usize; 256];
    bytes.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    // Tabs and line ends, in ASCII and in EBCDIC.
    let (tabs, lines) = (counts[0x09] + counts[0x05], [0x0A, 0x0D, 0x15, 0x25].map(|end| counts[end]));
    if bytes.len() + tabs * usize::from(tab_width.saturating_sub(1)) > MAX_BYTES {
        return Some(format!("{} MiB", MAX_BYTES >> 20));
    }
    lines.iter().any(|&count| count > MAX_LINES).then(|| format!("{MAX_LINES} lines"))
}
