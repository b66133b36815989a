//! Turns Word's elements into lines of text.

use std::mem::take;

use anyhow::{Result, bail, ensure};

use super::MEGABYTE;
use super::xml::{Element, Namespace, Node, damaged};

const MOST_TEXT: u64 = 64 * MEGABYTE;
/// Stands in its sentence for an equation, an embedded object or a character of a symbol font.
const PLACEHOLDER: &str = "x";

/// What an open element means for those inside it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Paragraph,
    Run,
    RunProperties,
    RowProperties,
    Text,
    TextBox,
    /// A cell or a note: a paragraph cannot be joined to one outside it.
    Container,
    Choice,
    Other,
}

/// The body, or a text box, which interrupts a run of the flow around it.
#[derive(Default)]
struct Flow {
    text: String,
    is_run_hidden: bool,
    is_mark_deleted: bool,
    open_fields: usize,
    /// The depth of the outermost field whose instruction is being read.
    instruction: Option<usize>,
}

#[derive(Default)]
pub struct Paragraphs {
    open: Vec<Role>,
    /// The sibling before the element that opens next.
    previous: Option<Role>,
    /// Nothing is read until only this many elements are open.
    skipping_to: Option<usize>,
    flow: Flow,
    interrupted: Vec<Flow>,
    text_boxes: String,
    has_root: bool,
    length: u64,
}

impl Paragraphs {
    pub fn visit(&mut self, node: Node<'_>) -> Result<()> {
        match node {
            Node::Open(element) => {
                let role = if self.skipping_to.is_some() { Role::Other } else { self.enter(&element)? };
                self.open.push(role);
                self.previous = None;
            }
            Node::Text(text) if self.open.last() == Some(&Role::Text) => {
                self.write(&text.replace(['\n', '\r'], " "))?;
            }
            Node::Text(_) => {}
            Node::Close => self.leave()?,
        }
        Ok(())
    }

    pub fn end_part(&mut self) -> Result<()> {
        ensure!(take(&mut self.has_root), damaged("a part that should hold Word's text holds something else"));
        self.finish_line()?;
        self.flow.text += &take(&mut self.text_boxes);
        Ok(())
    }

    pub fn into_text(self) -> String {
        self.flow.text
    }

    fn enter(&mut self, element: &Element<'_>) -> Result<Role> {
        match (element.namespace, element.name()) {
            (Namespace::Word, _) => return self.enter_word(element),
            (Namespace::Math, b"oMath" | b"oMathPara") => {
                // It stands beside the runs, and the last of them may have been hidden.
                self.flow.is_run_hidden = false;
                self.stand_in()?;
            }
            // The alternatives repeat the same content.
            (Namespace::Compatibility, b"Choice" | b"Fallback") => {
                if self.previous == Some(Role::Choice) {
                    self.skip();
                }
                return Ok(Role::Choice);
            }
            _ => {}
        }
        Ok(Role::Other)
    }

    fn enter_word(&mut self, element: &Element<'_>) -> Result<Role> {
        match (element.name(), self.open.as_slice()) {
            (b"document" | b"footnotes" | b"endnotes", []) => self.has_root = true,
            (b"p", _) => return Ok(Role::Paragraph),
            (b"r", _) => {
                self.flow.is_run_hidden = false;
                return Ok(Role::Run);
            }
            (b"rPr", _) => return Ok(Role::RunProperties),
            (b"trPr", _) => return Ok(Role::RowProperties),
            (b"t", _) => return Ok(Role::Text),
            (b"tbl", _) => self.finish_line()?,
            (b"footnote" | b"endnote", _) if element.attribute("type").is_some_and(|it| it != "normal") => self.skip(),
            (b"tc" | b"footnote" | b"endnote", _) => return Ok(Role::Container),
            (b"txbxContent", _) if self.flow.is_run_hidden => self.skip(),
            (b"txbxContent", _) => {
                self.interrupted.push(take(&mut self.flow));
                return Ok(Role::TextBox);
            }
            (b"del" | b"moveFrom", [.., Role::Paragraph, _, Role::RunProperties]) => self.flow.is_mark_deleted = true,
            (b"del", [outside @ .., _row, Role::RowProperties]) => self.skipping_to = Some(outside.len()),
            // `rPrChange` is the formatting as it once was, and `rt` a reading aid above the word.
            (b"del" | b"moveFrom" | b"rPrChange" | b"rt", _) => self.skip(),
            (b"vanish", [.., Role::Run, Role::RunProperties]) => {
                self.flow.is_run_hidden = !matches!(element.attribute("val").as_deref(), Some("0" | "false" | "off"));
            }
            (b"fldChar", _) => self.flow.mark_field(&element.attribute("fldCharType").unwrap_or_default()),
            (b"tab" | b"ptab", [.., Role::Run]) => self.write("\t")?,
            (b"br" | b"cr", _) => self.write("\u{2028}")?,
            (b"noBreakHyphen", _) => self.write("-")?,
            (b"softHyphen", _) => self.write("\u{ad}")?,
            (b"sym" | b"object", _) => self.stand_in()?,
            (b"altChunk", _) => bail!("the DOCX file embeds text in another format; open it in Word and save it again"),
            _ => {}
        }
        Ok(Role::Other)
    }

    fn leave(&mut self) -> Result<()> {
        self.previous = self.open.pop();
        self.skipping_to.take_if(|depth| *depth == self.open.len());
        match self.previous {
            Some(Role::Paragraph) => {
                // A field that is never closed must not swallow the rest of the document.
                self.flow.instruction = None;
                if !take(&mut self.flow.is_mark_deleted) {
                    self.push("\n")?;
                }
            }
            Some(Role::Container) => self.finish_line()?,
            Some(Role::TextBox) => {
                self.finish_line()?;
                self.text_boxes += &self.flow.text;
                self.flow = self.interrupted.pop().unwrap_or_default();
            }
            _ => {}
        }
        Ok(())
    }

    /// Passes over the element that is opening.
    fn skip(&mut self) {
        self.skipping_to = Some(self.open.len());
    }

    fn stand_in(&mut self) -> Result<()> {
        self.skip();
        self.write(PLACEHOLDER)
    }

    fn finish_line(&mut self) -> Result<()> {
        if self.flow.text.is_empty() || self.flow.text.ends_with('\n') { Ok(()) } else { self.push("\n") }
    }

    fn write(&mut self, text: &str) -> Result<()> {
        if self.flow.is_run_hidden || self.flow.instruction.is_some() { Ok(()) } else { self.push(text) }
    }

    fn push(&mut self, text: &str) -> Result<()> {
        self.length += text.len() as u64;
        ensure!(self.length <= MOST_TEXT, "the DOCX file has more than {} MB of text", MOST_TEXT / MEGABYTE);
        self.flow.text += text;
        Ok(())
    }
}

impl Flow {
    /// A field is `begin`, an instruction that may hold other fields, `separate`, the text that is shown, and `end`.
    fn mark_field(&mut self, mark: &str) {
        if mark == "begin" {
            self.open_fields += 1;
            self.instruction.get_or_insert(self.open_fields);
        } else {
            self.instruction.take_if(|depth| *depth == self.open_fields);
            self.open_fields = self.open_fields.saturating_sub(usize::from(mark == "end"));
        }
    }
}
