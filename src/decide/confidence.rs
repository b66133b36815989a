//! The confidence model: a network, and boosted decision trees that correct its log-odds.

use rustc_hash::FxHashMap;

use super::network::Network;
use super::packed::Packed;
use crate::analysis::LanguageData;
use crate::base::Result;
use crate::edit::{CATEGORIES, Feature, Features, Scale, category_of};
use crate::models::nn::logistic;
use crate::ruleset::database::{Database, text};

/// A set of categories.
pub type CategorySet = [u64; CATEGORIES / 64];

/// A node. Its children stand side by side, the "no" first.
#[derive(Debug, Clone, Copy)]
pub enum Node {
    /// Adds to the log-odds.
    Leaf(f32),
    /// Asks whether a feature is above a value.
    Above {
        /// An index into [`Feature::ALL`].
        feature: u8,
        /// The value.
        threshold: f32,
        /// The index of the first child.
        children: u16,
    },
    /// Asks whether a feature is one of some categories.
    Among {
        /// An index into [`Feature::ALL`].
        feature: u8,
        /// An index into [`Tree::sets`].
        set: u16,
        /// The index of the first child.
        children: u16,
    },
}

/// A tree, whose root is its first node.
#[derive(Debug, Clone, Default)]
pub struct Tree {
    /// A child comes after its parent.
    pub nodes: Vec<Node>,
    /// The sets that the nodes ask about.
    pub sets: Vec<CategorySet>,
}

impl Tree {
    /// What the tree adds.
    pub fn value(&self, features: &Features) -> f32 {
        let mut at = 0;
        loop {
            let (children, answer) = match self.nodes[at] {
                Node::Leaf(value) => return value,
                Node::Above { feature, threshold, children } => {
                    (children, features.0[usize::from(feature)] > threshold)
                }
                Node::Among { feature, set, children } => {
                    let category = category_of(features.0[usize::from(feature)]);
                    (children, self.sets[usize::from(set)][category / 64] >> (category % 64) & 1 == 1)
                }
            };
            at = usize::from(children) + usize::from(answer);
        }
    }
}

/// The two models of a language. Both are empty where none was fitted.
#[derive(Default)]
pub(crate) struct ConfidenceModel {
    /// A few trees that imitate the others, so that most edits need never be weighed in full.
    screen: Packed,
    /// How far below its true log-odds the screen may put an edit.
    slack: f32,
    network: Network,
    full: Packed,
}

impl ConfidenceModel {
    pub(crate) fn load(database: &Database, data: &LanguageData) -> Result<Self> {
        let slack =
            database.rows("SELECT value FROM settings WHERE name = 'screen.slack'", [], |row| row.get(0))?.pop();
        let (screen, full) = (Self::trees(database, data, "screen")?, Self::trees(database, data, "full")?);
        Ok(Self {
            slack: slack.filter(|_| !screen.is_empty()).unwrap_or(f32::INFINITY),
            screen,
            network: Network::load(database, data)?,
            full,
        })
    }

    pub(super) fn trees(database: &Database, data: &LanguageData, model: &str) -> Result<Packed> {
        let features: FxHashMap<_, _> =
            Feature::ALL.iter().zip(0..).map(|(&(name, scale), index)| (name, (index, scale))).collect();
        let mut categories: FxHashMap<(u8, &str), Option<usize>> = FxHashMap::default();
        let mut trees: Vec<Tree> = Vec::new();
        let sql = "SELECT tree, feature, value, categories, children FROM confidence_trees WHERE model = ? ORDER BY tree, node";
        let rows = database.rows(sql, [model], |row| {
            let feature = text(row, 1).ok().map(|name| features.get(name).copied().ok_or_else(|| name.to_owned()));
            Ok((
                row.get::<_, usize>(0)?,
                feature,
                row.get::<_, Option<f32>>(2)?,
                row.get::<_, Option<String>>(3)?,
                row.get::<_, Option<u16>>(4)?,
            ))
        })?;
        let invalid = |cause: String| database.invalid("confidence_trees", cause);
        for (number, feature, value, names, children) in &rows {
            if *number == trees.len() {
                trees.push(Tree::default());
            }
            let missing = trees.len();
            let tree = trees.get_mut(*number).ok_or_else(|| invalid(format!("tree {missing} is missing")))?;
            let (value, children) = (value.unwrap_or(0.0), children.unwrap_or(0));
            let node = match feature {
                None => Node::Leaf(value),
                Some(Err(name)) => return Err(invalid(format!("the feature {name} is unknown; upgrade ngrammar"))),
                Some(Ok((feature, Scale::Amount))) => Node::Above { feature: *feature, threshold: value, children },
                Some(Ok((feature, scale))) => {
                    let mut set = CategorySet::default();
                    for name in names.iter().flat_map(|names| names.split(' ')) {
                        if let Some(category) =
                            *categories.entry((*scale as u8, name)).or_insert_with(|| scale.category(name, data))
                        {
                            set[category / 64] |= 1 << (category % 64);
                        }
                    }
                    tree.sets.push(set);
                    Node::Among { feature: *feature, set: tree.sets.len() as u16 - 1, children }
                }
            };
            tree.nodes.push(node);
        }
        match trees.iter().position(|tree| !is_sound(tree)) {
            Some(number) => {
                Err(invalid(format!("tree {number} has a node whose children are missing or come before it")))
            }
            None => Ok(Packed::new(&trees)),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.full.is_empty()
    }

    /// The first log-odds, without the trees.
    pub(super) fn network_log_odds(&self, features: &Features) -> f32 {
        self.network.log_odds(features)
    }

    /// `None` if the edit is given up as too far below the confidence `least`.
    pub(crate) fn confidence(&self, features: &Features, least: f32) -> Option<f32> {
        let most = logistic(self.screen.sum(features) + self.slack);
        (most >= least).then(|| {
            let (mut features, first) = (features.clone(), self.network.log_odds(features));
            features.set(Feature::Network, first);
            // Capped, or a finding could have the confidence of a level at which the screen gives it up.
            logistic(first + self.full.sum(&features)).min(most)
        })
    }
}

/// Whether every walk from the root ends at a leaf.
fn is_sound(tree: &Tree) -> bool {
    let leads_on = |(at, node): (usize, &Node)| match *node {
        Node::Leaf(value) => value.is_finite(),
        Node::Above { children, .. } | Node::Among { children, .. } => {
            (at + 1..tree.nodes.len() - 1).contains(&children.into())
        }
    };
    (1..usize::from(u16::MAX)).contains(&tree.nodes.len()) && tree.nodes.iter().enumerate().all(leads_on)
}
