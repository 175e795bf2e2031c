//! Signature help: the parameters of the constructor that the cursor is in.

use super::{File, checkers};

pub(crate) struct Signature {
    pub constructor: &'static str,
    pub parameters: Vec<&'static str>,
    pub active: usize,
}

pub(crate) fn signature(file: &File, offset: u32) -> Option<Signature> {
    match file {
        File::Tableau(_) => None,
        File::Checkers(file) => checkers::signature::signature(file.view(), offset),
    }
}
