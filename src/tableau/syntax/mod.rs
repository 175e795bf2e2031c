//! The words of a line, and the layout of lines.

pub(crate) mod claims;
pub(crate) mod format;
pub(super) mod keyword;
pub(super) mod margin;
pub(super) mod marks;
pub(super) mod reason;
pub(super) mod row;
pub(super) mod scan;
pub(super) mod sets;
pub(super) mod terms;
pub(super) mod worldless;
