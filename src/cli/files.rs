//! Reports on the files that a command cannot take.

use super::output::Status;
use super::{output, snippet};
use crate::host::{Input, Refused};

impl Refused {
    /// Says on standard error why the file was refused.
    pub(super) fn report(self, input: &Input) -> Status {
        output::eprint_styled(&snippet::render(&input.name(), "", &[self.diagnostic]));
        self.verdict.into()
    }
}
