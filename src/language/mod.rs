//! What a proof language must do, and the plain data that it answers with.
//!
//! The engine and the front ends see a language only through [`Language`]. A language judges its
//! problems and hands them to a [`Tally`]. What comes out, a [`FileResult`], is in no language.

pub(crate) mod editor;
mod entailment;
mod examiner;
mod modules;
mod options;
mod proves;
mod result;
mod tally;
mod verdict;

use std::any::Any;

use self::editor::{Buffer, ProofTree};
pub(crate) use self::entailment::{Excess, FrameClass};
pub(crate) use self::examiner::Examiner;
pub(crate) use self::modules::{FoundModule, Modules};
pub use self::options::Options;
pub(crate) use self::options::Reading;
pub(crate) use self::result::{CertifiedCounts, FileResult, ProblemResult, Unfinished, merge};
pub(crate) use self::tally::{Tally, unread};
pub use self::verdict::Verdict;
use crate::base::{Cancel, Limits};
use crate::picture::{Picture, Room};
use crate::statement::Letters;

pub(crate) trait Language: Any + Sync {
    /// Checks `text`, and gives it back. It also rejects what is no answer for `examiner`. It
    /// keeps no proofs, and so takes less memory than [`Language::check_and_keep`]. `letters` are
    /// operators, in a language that can have such.
    fn check(
        &self,
        text: String,
        examiner: Option<Examiner>,
        letters: &Letters,
        modules: &Modules,
        options: &Options,
        cancel: &Cancel,
    ) -> (String, FileResult);

    fn check_and_keep(
        &self,
        text: String,
        modules: &Modules,
        options: &Options,
    ) -> Box<dyn CheckedFile>;

    /// The formatted text, or else the errors that keep it from being formatted.
    fn format(&self, text: &str, limits: &Limits) -> Result<String, Box<FileResult>>;

    /// Opens `text` in an editor.
    fn open(&self, text: String, modules: Modules, limits: Limits) -> Box<dyn Buffer>;
}

/// A checked file with its proofs, to draw or to convert.
pub(crate) trait CheckedFile: Any {
    fn text(&self) -> &str;

    fn result(&self) -> &FileResult;

    /// Draws the problem with this place in the file.
    fn draw(&self, problem: usize, reading: Reading, room: Room) -> ProofTree;

    /// Draws it as a problem sheet or its key would, if it is an exercise.
    fn draw_exercise(&self, _problem: usize, _: Room) -> Option<Picture> {
        None
    }
}
