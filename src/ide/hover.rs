//! Hover: what the thing under the pointer means.

use super::{File, checkers, tableau};
use crate::base::Span;

pub(crate) struct Hover {
    pub span: Span,
    /// Made with [`super::markup::Markup`].
    pub text: String,
}

pub(crate) fn hover(file: &File, offset: u32, is_markdown: bool) -> Option<Hover> {
    let (span, text) = match file {
        File::Tableau(file) => tableau::hover::hover(file, offset, is_markdown)?,
        File::Checkers(file) => checkers::hover::hover(file.view(), offset, is_markdown)?,
    };
    Some(Hover { span, text })
}
