//! Bounds how much is unpacked. The parser itself would unpack a stream of any size.

use std::borrow::Cow;
use std::io::{self, Read};

use anyhow::{Result, anyhow, ensure};
use flate2::bufread::DeflateDecoder;
use hayro_syntax::Filter;
use hayro_syntax::object::Stream;
use memchr::memmem;

use super::DAMAGED;

const MOST_UNPACKED: u64 = 256 << 20;
/// No filter packs tighter than this.
const BEST_RATIO: u64 = 1400;
/// In bytes. An index has no longer a dictionary.
const LONGEST_HEAD: usize = 4096;

/// How many more bytes may be unpacked.
pub(super) struct Allowance(u64);

impl Allowance {
    pub fn new() -> Self {
        Self(MOST_UNPACKED)
    }

    pub fn unpack<'a>(&mut self, stream: &Stream<'a>) -> Result<Cow<'a, [u8]>> {
        let (packed, filters) = (stream.raw_data(), stream.filters());
        let packings =
            filters.iter().filter(|it| !matches!(it, Filter::AsciiHexDecode | Filter::Ascii85Decode)).count();
        let mut most = BEST_RATIO.saturating_pow(packings as u32).saturating_mul(packed.len() as u64);
        if most > self.0 && matches!(filters[..], [Filter::FlateDecode]) {
            most = self.dry_run(&packed).map_err(|_| anyhow!("{DAMAGED}: a stream cannot be unpacked"))?;
        }
        self.admit(most)?;
        let data = stream.decoded().map_err(|_| anyhow!("{DAMAGED}: a stream cannot be unpacked"))?;
        self.0 = self.0.saturating_sub(data.len() as u64);
        Ok(data)
    }

    /// The size of what follows zlib's header, or more than is allowed.
    fn dry_run(&self, packed: &[u8]) -> io::Result<u64> {
        io::copy(&mut DeflateDecoder::new(packed.get(2..).unwrap_or_default()).take(self.0 + 1), &mut io::sink())
    }

    fn admit(&self, size: u64) -> Result<()> {
        ensure!(size <= self.0, "the PDF's pages and fonts unpack to more than {} MB", MOST_UNPACKED >> 20);
        Ok(())
    }
}

/// Measures the streams that list and hold objects, which the parser unpacks unasked.
pub(super) fn check_indexes(file: &[u8]) -> Result<()> {
    let (mut allowance, mut last) = (Allowance::new(), 0);
    for at in memmem::find_iter(file, b"stream") {
        let head = &file[at.saturating_sub(LONGEST_HEAD).max(last)..at];
        last = at;
        if [&b"/ObjStm"[..], b"/XRef"].iter().any(|kind| memmem::find(head, kind).is_some()) {
            let size = allowance.dry_run(file[at + "stream".len()..].trim_ascii_start()).unwrap_or(0);
            allowance.admit(size)?;
            allowance.0 -= size;
        }
    }
    Ok(())
}
