//! Turns OpenDocument's elements into lines of text.

use anyhow::{Result, ensure};

use super::styles::Styles;
use crate::input::LARGEST_DOCUMENT;
use crate::input::docx::lines::Lines;
use crate::input::docx::styles::{Look, Quality};
use crate::input::docx::xml::{Element, Node, damaged};

/// Stands in its sentence for an equation or another embedded object.
const PLACEHOLDER: &str = "x";

/// Where a paragraph goes, in the order of the text.
#[derive(Clone, Copy, Default)]
enum Flow {
    #[default]
    Body,
    Boxes,
    Notes,
}

/// What holds inside an element.
#[derive(Clone, Copy, Default)]
struct Scope {
    look: Look,
    flow: Flow,
    is_skipped: bool,
    is_item: bool,
    /// Its text is that of the paragraph that is open.
    is_text: bool,
    /// That paragraph is a listing.
    is_listing: bool,
    ends_paragraph: bool,
}

#[derive(Default)]
pub(super) struct Paragraphs {
    styles: Styles,
    is_typewriting_prose: bool,
    scopes: Vec<Scope>,
    /// A note or a box interrupts a paragraph with its own.
    open: Vec<Lines>,
    flows: [Lines; 3],
    /// White space here would be the same as none.
    follows_space: bool,
    has_body: bool,
    length: usize,
    typewritten: usize,
}

impl Paragraphs {
    pub fn new(styles: Styles, is_typewriting_prose: bool) -> Self {
        Self { styles, is_typewriting_prose, ..Self::default() }
    }

    pub fn visit(&mut self, node: Node<'_>) -> Result<()> {
        self.styles.visit(&node);
        let scope = self.scopes.last().copied().unwrap_or_default();
        match node {
            Node::Open(element) => {
                let inner = Scope { ends_paragraph: false, ..scope };
                let inner = if scope.is_skipped { inner } else { self.enter(&element, inner) };
                self.scopes.push(inner);
            }
            Node::Text(text) => {
                let is_space = |it: char| it.is_ascii_whitespace();
                for piece in text.split_inclusive(is_space) {
                    let word = piece.trim_end_matches(is_space);
                    self.write(word, scope);
                    if word.len() < piece.len() && !self.follows_space {
                        self.write(" ", scope);
                    }
                }
            }
            Node::Close => {
                self.scopes.pop();
                if let Some(mut line) = self.open.pop_if(|_| scope.ends_paragraph) {
                    line.end_line(scope.is_item);
                    self.flows[scope.flow as usize].append(line);
                    (self.length, self.follows_space) = (self.length + 1, false);
                }
            }
        }
        ensure!(self.length <= LARGEST_DOCUMENT, "the ODT file has more than {} MB of text", LARGEST_DOCUMENT >> 20);
        Ok(())
    }

    pub fn is_mostly_typewritten(&self) -> bool {
        2 * self.typewritten > self.length
    }

    pub fn into_text(self) -> Result<String> {
        ensure!(self.has_body, damaged("it has no body"));
        Ok(self.flows.map(|flow| flow.into_layout().text).concat())
    }

    fn enter(&mut self, element: &Element<'_>, mut scope: Scope) -> Scope {
        match element.name() {
            b"body" => self.has_body = true,
            name @ (b"p" | b"h") => {
                scope.look = self.styles.look(element);
                scope.is_item |= name == b"h" || scope.look.has(Quality::Item);
                (scope.is_text, scope.ends_paragraph, scope.is_listing) = (true, true, self.is_code(scope.look));
                self.open.push(Lines::default());
                self.follows_space = true;
            }
            b"span" => scope.look = self.styles.look(element).or(scope.look),
            // One stands for any number of spaces, which is layout.
            b"s" => self.write(" ", scope),
            b"tab" => self.write("\t", scope),
            b"line-break" => self.write("\u{2028}", scope),
            b"list" | b"table-cell" | b"index-body" => scope.is_item = true,
            b"note" | b"frame" | b"custom-shape" | b"rect" | b"ellipse" | b"g" => {
                let flow = if element.name() == b"note" { Flow::Notes } else { Flow::Boxes };
                let is_skipped = scope.look.has(Quality::Hidden);
                scope = Scope { flow, is_skipped, is_item: true, is_text: false, ..scope };
            }
            b"object" | b"object-ole" => {
                self.open.last_mut().into_iter().for_each(|line| line.write_code(PLACEHOLDER));
                (scope.is_skipped, self.follows_space) = (true, false);
            }
            b"section" => scope.is_skipped = element.attribute("display").is_some_and(|it| it == "none"),
            b"annotation"
            | b"tracked-changes"
            | b"covered-table-cell"
            | b"hidden-text"
            | b"note-ref"
            | b"number"
            | b"ruby-text"
            | b"script" => scope.is_skipped = true,
            _ => {}
        }
        scope
    }

    fn is_code(&self, look: Look) -> bool {
        look.has(Quality::Code) || look.has(Quality::Typewritten) && !self.is_typewriting_prose
    }

    fn write(&mut self, text: &str, Scope { look, is_skipped, is_text, is_listing, .. }: Scope) {
        let (is_code, is_seen) = (self.is_code(look), is_text && !is_skipped && !look.has(Quality::Hidden));
        let Some(line) = self.open.last_mut().filter(|_| is_seen && !text.is_empty()) else { return };
        // What is raised is a note mark or a power, unless it ends an ordinal or parts two words.
        let is_ordinal = line.ends_in_digit() && text.starts_with(char::is_alphabetic);
        if look.has(Quality::Raised) && !is_ordinal && text != " " {
            return;
        }
        self.length += text.len();
        self.typewritten += if look.has(Quality::Typewritten) && !look.has(Quality::Code) { text.len() } else { 0 };
        self.follows_space = text == " ";
        if !is_code {
            line.write(text, look.has(Quality::Capitals) || look.has(Quality::SmallCapitals));
        } else if !is_listing {
            line.write_code(text);
        }
    }
}
