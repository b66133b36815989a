//! Fetches a pretrained model into Hugging Face's cache. This is the only code that opens a connection.

#[cfg(feature = "deep")]
mod cache;
#[cfg(feature = "deep")]
mod transfer;

#[cfg(feature = "deep")]
pub use cache::fetch;

#[cfg(not(feature = "deep"))]
pub fn fetch(_: &ngrammar::internal::deep::Pretrained) -> anyhow::Result<std::path::PathBuf> {
    anyhow::bail!(ngrammar::internal::deep::NOT_BUILT)
}
