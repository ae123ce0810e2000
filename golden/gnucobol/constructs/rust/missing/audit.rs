//! `AUDIT` is called, but its source was not among the COBOL.
//!
//! Its callers:
//! `ORDERS`

use cobrt::ascii::*;

use crate::programs::orders::DetailLine;

/// `CALL "AUDIT"`
///
/// Write its body here, and put any return code in `run.return_code`. As it is, a call raises
/// `ON EXCEPTION` or ends the run.
///
/// - `_detail_line`: `DETAIL-LINE`
pub fn call(_run: &mut RunUnit, _detail_line: &mut DetailLine) -> Result {
    Err(Halt::missing("AUDIT"))
}
