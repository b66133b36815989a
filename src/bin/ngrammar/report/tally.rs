//! Counts what was corrected, for the summary.

/// The totals of some documents.
#[derive(Default, Clone, Copy)]
pub struct Tally {
    documents: usize,
    changed: usize,
    corrections: usize,
}

impl Tally {
    pub fn count_document(&mut self, corrections: usize) {
        self.add(Self { documents: 1, changed: usize::from(corrections > 0), corrections });
    }

    pub fn add(&mut self, other: Self) {
        self.documents += other.documents;
        self.changed += other.changed;
        self.corrections += other.corrections;
    }

    /// Such as "made 3 corrections in 1 of 2 documents", or nothing if no document was read.
    pub fn summary(self, verb: &str) -> Option<String> {
        let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (corrections, documents) = (counted(self.corrections, "correction"), counted(self.documents, "document"));
        (self.documents > 0).then(|| format!("{verb} {corrections} in {} of {documents}", self.changed))
    }
}
