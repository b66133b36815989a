//! Reads a recipe's file: its version, and the recipes that it extends.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};

const RECIPE_VERSION: i64 = 1;
const DEEPEST_EXTENSION: usize = 8;

/// A recipe's keys, with those that it lacks taken from the recipe that it extends. `false` drops one.
pub fn read_table(path: &Path, depth: usize) -> Result<toml::Table> {
    let name = path.display();
    let text = std::fs::read_to_string(path).with_context(|| name.to_string())?;
    let mut table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        anyhow!("{name}:{}: {}", before.matches('\n').count() + 1, error.message().trim().replace('\n', "; "))
    })?;
    match table.remove("version").and_then(|version| version.as_integer()) {
        Some(1..=RECIPE_VERSION) => {}
        Some(found @ 2..) => {
            bail!("{name}: recipe version {found} is newer than this program's {RECIPE_VERSION}; upgrade it")
        }
        _ => bail!("{name}: it needs the line “version = {RECIPE_VERSION}”"),
    }
    let Some(parent) = table.remove("extends") else { return Ok(table) };
    let parent = parent.as_str().with_context(|| format!("{name}: extends must be a path"))?;
    ensure!(depth < DEEPEST_EXTENSION, "{name}: its recipes extend each other in a circle");
    let mut whole = read_table(&path.parent().unwrap_or(path).join(parent), depth + 1)?;
    whole.extend(table);
    whole.retain(|_, value| value.as_bool() != Some(false));
    Ok(whole)
}
