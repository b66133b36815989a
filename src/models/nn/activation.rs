//! The functions between layers.

/// A rational function that is within 0.001 of tanh. It has no branch, so loops over it use vector instructions.
#[inline(always)]
pub fn squash(value: f32) -> f32 {
    let value = value.clamp(-4.0, 4.0);
    let square = value * value;
    value * (135_135.0 + square * (17_325.0 + square * (378.0 + square)))
        / (135_135.0 + square * (62_370.0 + square * (3150.0 + square * 28.0)))
}

/// The logistic function, by way of [`squash`].
#[inline(always)]
pub fn gate(value: f32) -> f32 {
    0.5 + 0.5 * squash(0.5 * value)
}

/// The chance that goes with some log-odds.
pub fn logistic(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}
