//! Writes trees as rows.

use anyhow::Result;
use itertools::Itertools;
use ngrammar::internal::analysis::LanguageData;
use ngrammar::internal::decide::Node;
use ngrammar::internal::edit::{CATEGORIES, Feature};
use rusqlite::{Connection, params};

use super::boost::{BinTree, Binning};

/// The shortest decimal that reads back as the same number, which a plain widening would not give.
pub fn decimal(value: f32) -> Option<f64> {
    value.to_string().parse::<f64>().ok().filter(|value| value.is_finite())
}

pub fn write<'a>(
    database: &Connection,
    model: &str,
    trees: impl Iterator<Item = &'a BinTree>,
    binning: &Binning,
    data: &LanguageData,
) -> Result<()> {
    let mut insert = database.prepare("INSERT INTO confidence_trees VALUES (?, ?, ?, ?, ?, ?, ?)")?;
    for (number, tree) in trees.map(|tree| binning.export(tree)).enumerate() {
        for (index, node) in tree.nodes.iter().enumerate() {
            let (feature, value, categories, children) = match *node {
                Node::Leaf(value) => (None, decimal(value), None, None),
                Node::Above { feature, threshold, children } => {
                    (Some(feature), decimal(threshold), None, Some(children))
                }
                Node::Among { feature, set, children } => {
                    let (set, scale) = (tree.sets[usize::from(set)], Feature::ALL[usize::from(feature)].1);
                    let members = (0..CATEGORIES).filter(|category| set[category / 64] >> (category % 64) & 1 == 1);
                    let names = members.map(|category| scale.name(category, data)).join(" ");
                    (Some(feature), None, Some(names), Some(children))
                }
            };
            let feature = feature.map(|feature| Feature::ALL[usize::from(feature)].0);
            insert.execute(params![model, number, index, feature, value, categories, children])?;
        }
    }
    Ok(())
}
