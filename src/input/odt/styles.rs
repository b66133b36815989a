//! What the styles of an OpenDocument file say about its text. All its formatting is in styles.

use rustc_hash::FxHashMap;

use crate::input::docx::styles::{FIXED_WIDTH, Look, Quality};
use crate::input::docx::xml::{Element, Node};

/// Each stretch of direct formatting may have one.
const MOST_STYLES: usize = 200_000;
/// Styles may be based on each other in a circle.
const LONGEST_CHAIN: usize = 32;

#[derive(Clone, Default)]
pub(super) struct Styles {
    /// Each with its parent's name.
    by_name: FxHashMap<String, (Look, Option<String>)>,
    /// The one that is being read, and how many elements are open in it.
    current: Option<(String, usize)>,
}

impl Styles {
    pub fn visit(&mut self, node: &Node<'_>) {
        match (node, &mut self.current) {
            (Node::Open(style), None) if style.name() == b"style" && self.by_name.len() < MOST_STYLES => {
                let name = style.attribute("name").unwrap_or_default();
                self.by_name.insert(name.clone(), (named(&name), style.attribute("parent-style-name")));
                self.current = Some((name, 0));
            }
            (Node::Open(properties), Some((name, depth))) => {
                *depth += 1;
                if let Some((look, _)) = self.by_name.get_mut(name).filter(|_| properties.name() == b"text-properties")
                {
                    *look = stated(properties).or(*look);
                }
            }
            (Node::Close, Some((_, 0))) => self.current = None,
            (Node::Close, Some((_, depth))) => *depth -= 1,
            _ => {}
        }
    }

    /// A style that is not defined is known by its name alone.
    pub fn look(&self, element: &Element<'_>) -> Look {
        let name = element.attribute("style-name").unwrap_or_default();
        let chain = std::iter::successors(self.by_name.get(&name), |style| self.by_name.get(style.1.as_ref()?));
        chain.take(LONGEST_CHAIN).map(|style| style.0).reduce(Look::or).unwrap_or_else(|| named(&name))
    }
}

fn named(name: &str) -> Look {
    Look::named(&name.replace("_20_", " "))
}

fn stated(properties: &Element<'_>) -> Look {
    let is_raised = |place: &str| place.starts_with("super") || place.starts_with(|it| ('1'..='9').contains(&it));
    let is_fixed = |font: &str| font.split(|it: char| !it.is_alphabetic()).any(|word| FIXED_WIDTH.contains(&word));
    let look = |attribute, quality, is_on: fn(&str) -> bool| {
        Some(Look::of(quality, is_on(&properties.attribute(attribute)?.to_lowercase())))
    };
    let looks = [
        look("display", Quality::Hidden, |value| value == "none"),
        look("text-position", Quality::Raised, is_raised),
        look("text-transform", Quality::Capitals, |value| value == "uppercase"),
        look("font-variant", Quality::SmallCapitals, |value| value == "small-caps"),
        look("font-name", Quality::Typewritten, is_fixed),
    ];
    looks.into_iter().flatten().fold(Look::default(), Look::or)
}
