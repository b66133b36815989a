//! What a document's formatting says about its text: directly, or through its styles.

use rustc_hash::FxHashMap;

use super::xml::{Element, Node};

/// Word allows about 4,000.
const MOST_STYLES: usize = 10_000;
/// Styles may be based on each other in a circle.
const LONGEST_CHAIN: usize = 32;
/// By a part of the style's name, which a built-in style keeps in every language of Word. The first that fits counts.
const STYLE_NAMES: [(&[&str], Quality); 5] = [
    (&["caption"], Quality::Item),
    (&["code", "verbatim", "sourcetext", "teletype", "htmlkeyboard", "htmlsample", "htmlvariable"], Quality::Code),
    (&["preformatted", "typewriter"], Quality::Typewritten),
    (&["footnotereference", "endnotereference"], Quality::Raised),
    (&["heading", "title", "list", "toc", "bibliography", "definitionterm"], Quality::Item),
];
/// Words in the names of fonts whose letters are all as wide.
pub const FIXED_WIDTH: [&str; 9] =
    ["courier", "consolas", "console", "inconsolata", "menlo", "monaco", "mono", "monospace", "code"];

#[derive(Clone, Copy)]
pub enum Quality {
    Hidden,
    Raised,
    Capitals,
    SmallCapitals,
    Code,
    /// Set like code, though some write all their prose so.
    Typewritten,
    Numbered,
    /// A heading, a caption or the like.
    Item,
    DropCap,
}

/// The qualities that are turned on or off. The others are inherited.
#[derive(Clone, Copy, Default)]
pub struct Look {
    stated: u16,
    on: u16,
}

impl Look {
    pub fn has(self, quality: Quality) -> bool {
        self.on & 1 << quality as u16 != 0
    }

    pub fn or(self, inherited: Self) -> Self {
        Self { stated: self.stated | inherited.stated, on: self.on | inherited.on & !self.stated }
    }

    /// Takes in one property of a run or a paragraph.
    pub fn read(&mut self, property: &Element<'_>) {
        let value = || property.attribute("val").unwrap_or_default();
        let is_on = || !matches!(&*value(), "0" | "false" | "off");
        let (quality, is_on) = match property.name() {
            b"vanish" => (Quality::Hidden, is_on()),
            b"caps" => (Quality::Capitals, is_on()),
            b"smallCaps" => (Quality::SmallCapitals, is_on()),
            b"vertAlign" => (Quality::Raised, value() == "superscript"),
            b"numId" => (Quality::Numbered, is_on()),
            b"outlineLvl" if value() != "9" => (Quality::Item, true),
            b"framePr" => (Quality::DropCap, property.attribute("dropCap").is_some_and(|it| it != "none")),
            b"rFonts" if let Some(font) = property.attribute("asciiTheme").or_else(|| property.attribute("ascii")) => {
                let is_fixed = font.to_lowercase().split([' ', ';', ',', '-']).any(|word| FIXED_WIDTH.contains(&word));
                (Quality::Typewritten, is_fixed)
            }
            _ => return,
        };
        *self = Self::of(quality, is_on).or(*self);
    }

    pub fn of(quality: Quality, is_on: bool) -> Self {
        Self { stated: 1 << quality as u16, on: u16::from(is_on) << quality as u16 }
    }

    pub fn named(name: &str) -> Self {
        let name = name.to_lowercase().replace([' ', '-', '_'], "");
        let known = STYLE_NAMES.iter().find(|(parts, _)| parts.iter().any(|part| name.contains(part)));
        known.map_or_else(Self::default, |&(_, quality)| Self::of(quality, true))
    }
}

#[derive(Default)]
struct Style {
    look: Look,
    base: Option<String>,
}

#[derive(Default)]
pub struct Styles {
    by_id: FxHashMap<String, Style>,
    /// That of a paragraph that names none.
    usual: String,
    /// The style that is being read, and how many elements are open.
    current: Option<String>,
    depth: usize,
}

impl Styles {
    /// Reads the next node of the part that holds the styles.
    pub fn visit(&mut self, node: Node<'_>) {
        match node {
            Node::Open(element) => {
                self.depth += 1;
                self.enter(&element);
            }
            Node::Close => self.depth -= 1,
            Node::Text(_) => {}
        }
    }

    fn enter(&mut self, element: &Element<'_>) {
        if self.depth == 2 {
            self.current = element.attribute("styleId").filter(|_| self.by_id.len() < MOST_STYLES);
            let is_default = matches!(element.attribute("default").as_deref(), Some("1" | "true" | "on"));
            if is_default && element.attribute("type").is_some_and(|kind| kind == "paragraph") {
                self.usual = self.current.clone().unwrap_or_default();
            }
        }
        let Some(id) = &self.current else { return };
        let style = self.by_id.entry(id.clone()).or_default();
        match (self.depth, element.name()) {
            (3, b"name") => style.look = Look::named(&element.attribute("val").unwrap_or_default()).or(style.look),
            (3, b"basedOn") => style.base = element.attribute("val"),
            (4, _) | (5, b"numId") => style.look.read(element),
            _ => {}
        }
    }

    /// A style that is not defined is known by its id alone.
    pub fn look(&self, id: &str) -> Look {
        let chain = std::iter::successors(self.by_id.get(id), |style| self.by_id.get(style.base.as_ref()?));
        chain.take(LONGEST_CHAIN).map(|style| style.look).reduce(Look::or).unwrap_or_else(|| Look::named(id))
    }

    pub fn usual_look(&self) -> Look {
        self.look(&self.usual)
    }
}
