//! `ngrammar choose`, `inflect` and `fill`. They share one solver, so an exercise may mix their gaps.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use clap::Args;
use ngrammar::Markup;

use super::Status;
use super::args::DataArgs;
use super::source::Origin;
use crate::config::{Profile, Profiles};
use crate::report::exercise::{gaps_json, gaps_text};
use crate::report::output::{self, PlainFormat};

#[derive(Args)]
pub struct Solve {
    /// A text with gaps: {this,that} for a choice, {word} for a form of the word, ___ for any word
    #[arg(required_unless_present = "file")]
    exercise: Option<String>,
    /// Solve each line of this file instead; - reads standard input
    #[arg(long, conflicts_with = "exercise", value_name = "PATH")]
    file: Option<PathBuf>,
    /// How many answers to give for each gap
    #[arg(long, default_value = "10", value_name = "N")]
    top: NonZeroUsize,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: PlainFormat,
    #[command(flatten)]
    data: DataArgs,
}

#[derive(Args)]
pub struct Fill {
    /// Fill the blanks only from these words and classes, such as in,on,at or '$PREP'
    #[arg(long, value_name = "LIST")]
    from: Option<String>,
    #[command(flatten)]
    solve: Solve,
}

impl Fill {
    pub fn run(&self) -> Result<Status> {
        self.solve.run(self.from.as_deref())
    }
}

impl Solve {
    pub fn run(&self, list: Option<&str>) -> Result<Status> {
        let profile = Profiles::new(self.data.overrides())?.for_path(None)?;
        let Some(path) = &self.file else {
            output::print(&self.solve(&profile, self.exercise.as_deref().unwrap_or_default(), list)?)?;
            return Ok(Status::Clean);
        };
        let (origin, mut status) = (Origin::of(path), Status::Clean);
        for line in origin.lines()? {
            let solved = line.map_err(Into::into).and_then(|line| match line.content.trim_end_matches(['\n', '\r']) {
                exercise if exercise.trim().is_empty() => Ok(String::new()),
                exercise => self.solve(&profile, exercise, list).map_err(|error| anyhow!("{}: {error}", line.place())),
            });
            match solved {
                Ok(text) if output::send(&text)?.is_break() => break,
                Ok(_) => {}
                Err(error) => status = super::complain(&error),
            }
        }
        Ok(status)
    }

    fn solve(&self, profile: &Arc<Profile>, exercise: &str, list: Option<&str>) -> Result<String> {
        let checker = &profile.for_text(exercise, Markup::Plain)?.checker;
        let mut gaps = list.map_or_else(|| checker.solve(exercise), |list| checker.solve_from(exercise, list))?;
        gaps.iter_mut().for_each(|gap| gap.answers.truncate(self.top.get()));
        match self.format {
            PlainFormat::Text => Ok(gaps_text(exercise, &gaps, self.file.is_some())),
            PlainFormat::Json => gaps_json(exercise, &gaps),
        }
    }
}
