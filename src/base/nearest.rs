//! The message for a wrong name.

use rapidfuzz::distance::jaro_winkler;

/// Says that a name is unknown, and which of the known ones is nearest.
pub fn unknown(what: &str, name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let lower = name.to_lowercase();
    // Someone who leaves out a rule's category still means that rule.
    let likeness = |known: &str| {
        let parts = known.split('/').skip(1).chain([known]);
        parts.map(|part| jaro_winkler::similarity(lower.chars(), part.to_lowercase().chars())).fold(0.0, f64::max)
    };
    match known.into_iter().min_by(|a, b| likeness(b.as_ref()).total_cmp(&likeness(a.as_ref()))) {
        Some(nearest) => format!("unknown {what} “{name}”; the nearest is “{}”", nearest.as_ref()),
        None => format!("unknown {what} “{name}”"),
    }
}
