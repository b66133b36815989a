//! `ngrammar man`: one page for all the commands, where the generator would make a page for each.

use std::io::{self, Write};

use anyhow::Result;
use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::Roff;

use super::Cli;
use crate::report::output;

type Section = fn(&Man, &mut dyn Write) -> io::Result<()>;

pub fn run() -> Result<()> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let man = Man::new(command.clone());
    let mut page = Roff::new().render();
    page += &format!(".TH NGRAMMAR 1 \"\" \"ngrammar {}\"\n", env!("CARGO_PKG_VERSION"));
    for part in [Man::render_name_section, Man::render_synopsis_section, Man::render_options_section] {
        page += &section(&man, part)?;
    }
    page += &section(&man, Man::render_extra_section)?.replacen(".SH EXTRA", ".SH NOTES", 1);
    page += &subcommands(&command)?;
    output::print(&page)
}

/// A section for each command under `parent`, at any depth.
fn subcommands(parent: &Command) -> Result<String> {
    let mut sections = String::new();
    for command in parent.get_subcommands().filter(|command| !command.is_hide_set()) {
        let man = Man::new(command.clone());
        let name = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
        sections += &section(&man, Man::render_description_section)?.replacen("DESCRIPTION", &format!("\"{name}\""), 1);
        let mut details = section(&man, Man::render_synopsis_section)? + &section(&man, Man::render_options_section)?;
        if command.get_after_help().is_some() {
            details += &section(&man, Man::render_extra_section)?.replacen(".SH EXTRA", ".SH NOTES", 1);
        }
        sections.extend(details.lines().map(|line| match line.strip_prefix(".SH ") {
            Some(heading) => format!(".SS {heading}\n"),
            None => format!("{line}\n"),
        }));
        sections += &subcommands(command)?;
    }
    Ok(sections)
}

/// A section, without the definitions that the generator repeats before each.
fn section(man: &Man, render: Section) -> Result<String> {
    let mut roff = Vec::new();
    render(man, &mut roff)?;
    Ok(String::from_utf8(roff)?.replacen(&Roff::new().render(), "", 1))
}
