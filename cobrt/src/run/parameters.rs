//! What a program can ask about the arguments that it was called with.

use super::{Reply, RunUnit};

/// By the depth of the caller, the sizes that it last announced.
#[derive(Default)]
pub(super) struct Parameters(Vec<Vec<i64>>);

impl RunUnit {
    /// Announces the size of each argument of the next call, with 0 for one that is omitted. Only a program that
    /// asks for [`parameter_count`](Self::parameter_count) or [`parameter_size`](Self::parameter_size) needs it.
    pub fn announce_parameters(&mut self, sizes: &[i64]) {
        let depth = self.programs.depth as usize;
        self.parameters.0.resize(depth + 1, Vec::new());
        sizes.clone_into(&mut self.parameters.0[depth]);
    }

    /// `NUMBER-OF-CALL-PARAMETERS`. A main program has those of the command.
    pub fn parameter_count(&self) -> i64 {
        self.announced().map_or(self.argument_count(), |sizes| sizes.len() as i64)
    }

    /// `C$NARG`: [`parameter_count`](Self::parameter_count), as the reply's `integer`.
    pub fn parameters(&self) -> Reply {
        Reply { integer: self.parameter_count(), ..Reply::default() }
    }

    /// `C$PARAMSIZE`: the size of an argument, counted from 1, or 0 if there is none.
    pub fn parameter_size(&self, number: i64) -> i64 {
        let position = usize::try_from(number.saturating_sub(1)).ok();
        position.and_then(|position| self.announced()?.get(position)).copied().unwrap_or(0)
    }

    fn announced(&self) -> Option<&Vec<i64>> {
        self.parameters.0.get((self.programs.depth as usize).checked_sub(1)?)
    }
}
