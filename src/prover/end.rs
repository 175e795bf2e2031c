//! How a search ends when no limit stops it.

/// A branch closes with a proof, or else stays open for some reason.
pub(crate) enum SearchEnd<Proof, Reason> {
    Closed(Proof),
    Open(Reason),
}

impl<Proof, Reason> SearchEnd<Proof, Reason> {
    pub fn proof(self) -> Option<Proof> {
        match self {
            SearchEnd::Closed(proof) => Some(proof),
            SearchEnd::Open(_) => None,
        }
    }
}
