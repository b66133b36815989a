//! A batch of documents in JSON: one object a line, or one array of them.

mod array;
mod record;

use self::array::Elements;
use super::{Columns, Decoder, Parts};

/// Nothing is read before the first part is asked for.
pub(super) fn records<'a>(lines: Decoder<'a>, columns: &Columns) -> Parts<'a> {
    let columns = columns.clone();
    Box::new(Elements::new(lines).map(move |element| {
        let (part, start) = element?;
        record::with_document(part, start, &columns)
    }))
}
