//! Rounds figures for reports.

/// Drops digits that mean nothing.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale
}

/// Three decimals, or as many more as a small probability needs to keep three digits.
pub fn significant(value: f64) -> f64 {
    let leading_zeros = -value.abs().log10().ceil();
    rounded(value, 3 + leading_zeros.clamp(0.0, 15.0) as i32)
}
