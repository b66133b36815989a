//! Fetches a pretrained model into Hugging Face's cache. This is the only code that opens a connection.

#[cfg(feature = "deep")]
mod cache;
#[cfg(feature = "deep")]
mod network;
#[cfg(feature = "deep")]
mod settings;
#[cfg(feature = "deep")]
mod transfer;

#[cfg(feature = "deep")]
pub use cache::load;

#[cfg(not(feature = "deep"))]
pub fn load(
    _: &ngrammar::internal::deep::Pretrained,
    _: impl Fn(&std::path::Path) -> Result<(), ngrammar::Error>,
) -> anyhow::Result<()> {
    anyhow::bail!(ngrammar::internal::deep::NOT_BUILT)
}
