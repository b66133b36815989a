//! Tells the user how a build is going, on standard error.

use std::fmt::Display;
use std::io::Write;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Prints a line. A closed pipe is no reason to stop a build.
pub fn say(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Names a step, and on a terminal shows a bar for it.
pub fn bar(step: impl Display, length: usize) -> ProgressBar {
    say(step);
    let style = ProgressStyle::with_template("  {wide_bar} {percent:>3}%  {eta} left");
    ProgressBar::new(length as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
