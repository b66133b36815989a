//! What the neural models share: layers with weights in 8 bits, and the instructions that apply them.

mod activation;
pub(crate) mod kernel;
pub(crate) mod layer;

pub use activation::{gate, logistic, squash};
pub(crate) use kernel::Instructions;
pub use layer::Layer;
