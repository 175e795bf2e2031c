//! What follows `frame`: a condition, or words such as `reflexive, dense`.

use super::first_order::invalid;
use crate::base::Span;
use crate::modal::{Geometric, Logics};
use crate::statement::Unreadable;
use crate::statement::logics::read_properties;
use crate::statement::reader::Reader;

const MOST_CONDITIONS: usize = 64;

impl Reader {
    /// Reads the `frame` line at `span`, after the statement's formulas. It adds to `frames`, or, by a
    /// word such as `reflexive`, to `logics`.
    pub fn frame(
        &mut self,
        text: &str,
        span: Span,
        logics: &mut Logics,
        frames: &mut Vec<Geometric>,
    ) -> Result<(), Unreadable> {
        if frames.len() >= MOST_CONDITIONS {
            let message =
                format!("a statement may have at most {MOST_CONDITIONS} frame conditions");
            return Err(invalid(span, message));
        }
        match read_properties(&text[span.range()]) {
            Some(Ok(named)) => {
                named.strengthen(logics);
                frames.extend(named.frames(&mut self.forms.modalities));
            }
            Some(Err(why)) => return Err(invalid(span, why)),
            None => frames.push(self.condition(text, span, logics)?),
        }
        Ok(())
    }
}
