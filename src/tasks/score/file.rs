//! Reads and writes a fitted formula, as TOML.

use std::path::Path;

use itertools::Itertools;

use super::formula::{Formula, VERSION};
use super::measure::MEASURES;
use crate::base::{Error, Result, unknown, write_whole};

impl Formula {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let text = std::fs::read_to_string(path).map_err(|cause| Error::io(path.display(), cause))?;
        Self::parse(&text).map_err(|cause| Error::data(path.display(), cause))
    }

    fn parse(text: &str) -> Result<Self, String> {
        let table: toml::Table = text.parse().map_err(not_a_scorer)?;
        if let Some(found) = table.get("version").and_then(toml::Value::as_integer).filter(|&it| it > VERSION.into()) {
            return Err(format!("scorer version {found} is newer than this program's {VERSION}; upgrade ngrammar"));
        }
        table.try_into().map_err(not_a_scorer).and_then(Self::checked)
    }

    fn checked(self) -> Result<Self, String> {
        let known = || MEASURES.iter().map(|measure| measure.id);
        if let Some(id) = self.measures.keys().find(|id| !known().contains(&id.as_str())) {
            return Err(unknown("measure", id, known()));
        }
        let numbers = self.measures.values().flat_map(|term| [term.worst, term.best, term.points]);
        if !numbers.chain([self.base, self.scale.min, self.scale.max]).all(f64::is_finite) {
            return Err("a number is not finite".into());
        }
        if self.scale.min >= self.scale.max {
            return Err("the scale's min must be below its max".into());
        }
        Ok(self)
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let text = toml::to_string(self).map_err(|cause| Error::data(path.display(), cause))?;
        let written = std::path::absolute(path).and_then(|path| write_whole(&path, text.as_bytes()));
        written.map_err(|cause| Error::io(path.display(), cause))
    }
}

fn not_a_scorer(error: toml::de::Error) -> String {
    format!("not a scorer file, as `score --fit` writes: {}", error.message().trim())
}
