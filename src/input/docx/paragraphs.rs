//! Turns Word's elements into lines of text.

use std::mem::take;
use std::ops::Range;

use anyhow::{Result, bail, ensure};

use super::MEGABYTE;
use super::leaves::{Layout, Leaf};
use super::lines::Lines;
use super::recorder::Recorder;
use super::styles::{Look, Quality, Styles};
use super::xml::{Element, Namespace, Node, damaged};

const MOST_TEXT: u64 = 64 * MEGABYTE;
/// Stands in its sentence for an equation, an embedded object or a character of a symbol font.
const PLACEHOLDER: &str = "x";
const BREAK: &str = "\u{2028}";

/// What an open element means for those inside it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Paragraph,
    ParagraphProperties,
    Run,
    RunProperties,
    RowProperties,
    Text,
    /// An element that is read as one character.
    Character(&'static str),
    /// A tracked insertion.
    Insertion,
    TextBox,
    /// A cell or a note: a paragraph cannot be joined to one outside it.
    Container,
    Choice,
    Other,
}

/// The body, or a text box, which interrupts a run of the flow around it.
#[derive(Default)]
struct Flow {
    lines: Lines,
    /// The paragraph's.
    own_look: Look,
    paragraph_style: Look,
    /// With its style.
    run: Look,
    is_mark_deleted: bool,
    open_fields: usize,
    /// The depth of the outermost field whose instruction is being read.
    instruction: Option<usize>,
}

#[derive(Default)]
pub struct Paragraphs {
    styles: Styles,
    is_typewriting_prose: bool,
    recorder: Recorder,
    open: Vec<Role>,
    /// The sibling before the element that opens next.
    previous: Option<Role>,
    /// Nothing is read until only this many elements are open.
    skipping_to: Option<usize>,
    flow: Flow,
    interrupted: Vec<Flow>,
    text_boxes: Lines,
    /// What the open element of text has held so far.
    typed: String,
    has_root: bool,
    length: u64,
    typewritten: u64,
}

impl Paragraphs {
    pub fn new(styles: Styles, is_typewriting_prose: bool, keeps_leaves: bool) -> Self {
        let mut paragraphs = Self { styles, is_typewriting_prose, ..Self::default() };
        paragraphs.recorder.is_on = keeps_leaves;
        paragraphs
    }

    pub fn visit(&mut self, node: Node<'_>, range: Range<usize>) -> Result<()> {
        match node {
            Node::Open(element) => {
                let role = if self.skipping_to.is_some() { Role::Other } else { self.enter(&element)? };
                self.open.push(role);
                self.recorder.heads.push(range);
                self.previous = None;
            }
            Node::Text(text) if self.open.last() == Some(&Role::Text) => self.typed += &text.replace(['\n', '\r'], " "),
            Node::Text(_) => {}
            Node::Close => self.leave(range.end)?,
        }
        Ok(())
    }

    pub fn end_part(&mut self) -> Result<()> {
        ensure!(take(&mut self.has_root), damaged("a part that should hold Word's text holds something else"));
        self.finish_line();
        self.flow.lines.append(take(&mut self.text_boxes));
        self.recorder.part += 1;
        Ok(())
    }

    pub fn is_mostly_typewritten(&self) -> bool {
        2 * self.typewritten > self.length
    }

    pub fn into_layout(self) -> Layout {
        self.flow.lines.into_layout()
    }

    fn enter(&mut self, element: &Element<'_>) -> Result<Role> {
        match (element.namespace, element.name()) {
            (Namespace::Word, _) => return self.enter_word(element),
            (Namespace::Math, b"oMath" | b"oMathPara") => {
                // It stands beside the runs, and the last of them may have been hidden.
                self.flow.run = Look::default();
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
        let style = || self.styles.look(&element.attribute("val").unwrap_or_default());
        match (element.name(), self.open.as_slice()) {
            (b"document" | b"footnotes" | b"endnotes", []) => self.has_root = true,
            (b"p", _) => {
                (self.flow.own_look, self.flow.paragraph_style) = (Look::default(), self.styles.usual_look());
                return Ok(Role::Paragraph);
            }
            (b"r", _) => {
                self.flow.run = Look::default();
                return Ok(Role::Run);
            }
            (b"pPr", _) => return Ok(Role::ParagraphProperties),
            (b"rPr", _) => return Ok(Role::RunProperties),
            (b"trPr", _) => return Ok(Role::RowProperties),
            (b"t", _) => return Ok(Role::Text),
            (b"ins" | b"moveTo", _) => return Ok(Role::Insertion),
            (b"tbl", _) => self.finish_line(),
            (b"footnote" | b"endnote", _) if element.attribute("type").is_some_and(|it| it != "normal") => self.skip(),
            (b"footnote" | b"endnote", _) => {
                self.recorder.enter_note(element);
                return Ok(Role::Container);
            }
            (b"footnoteReference" | b"endnoteReference", _) => self.recorder.mark_note(element, self.body_leaves())?,
            (b"tc", _) => return Ok(Role::Container),
            (b"txbxContent", _) if self.flow.look().has(Quality::Hidden) => self.skip(),
            (b"txbxContent", _) => {
                self.interrupted.push(take(&mut self.flow));
                return Ok(Role::TextBox);
            }
            (b"del" | b"moveFrom", [.., Role::Paragraph, _, Role::RunProperties]) => self.flow.is_mark_deleted = true,
            (b"del", [outside @ .., _row, Role::RowProperties]) => self.skipping_to = Some(outside.len()),
            // A `Change` is the formatting as it once was, and `rt` a reading aid above the word.
            (b"del" | b"moveFrom" | b"rPrChange" | b"pPrChange" | b"rt", _) => self.skip(),
            (b"rStyle", [.., Role::Run, Role::RunProperties]) => self.flow.run = self.flow.run.or(style()),
            (_, [.., Role::Run, Role::RunProperties]) => self.flow.run.read(element),
            (b"pStyle", [.., Role::ParagraphProperties]) => self.flow.paragraph_style = style(),
            (_, [.., Role::ParagraphProperties]) | (b"numId", _) => self.flow.own_look.read(element),
            (b"fldChar", _) => self.flow.mark_field(&element.attribute("fldCharType").unwrap_or_default()),
            (b"tab" | b"ptab", [.., Role::Run]) => return Ok(Role::Character("\t")),
            // The end of a page or a column is no leaf, so no correction takes it away.
            (b"br", _) if element.attribute("type").is_some_and(|it| it != "textWrapping") => _ = self.write(BREAK)?,
            (b"br" | b"cr", _) => return Ok(Role::Character(BREAK)),
            (b"noBreakHyphen", _) => return Ok(Role::Character("-")),
            (b"softHyphen", _) => return Ok(Role::Character("\u{ad}")),
            (b"sym" | b"object", _) => self.stand_in()?,
            (b"altChunk", _) => bail!("the DOCX file embeds text in another format; open it in Word and save it again"),
            _ => {}
        }
        Ok(Role::Other)
    }

    fn leave(&mut self, end: usize) -> Result<()> {
        let element = self.recorder.heads.pop().map_or(end, |head| head.start)..end;
        self.previous = self.open.pop();
        self.skipping_to.take_if(|depth| *depth == self.open.len());
        match self.previous {
            Some(Role::Text) => {
                let typed = take(&mut self.typed);
                self.write_leaf(&typed, element)?;
            }
            Some(Role::Character(character)) => self.write_leaf(character, element)?,
            Some(Role::RunProperties) if self.open.last() == Some(&Role::Run) => {
                self.recorder.heads[self.open.len() - 1].end = end;
            }
            Some(Role::Paragraph) => {
                // A field that is never closed must not swallow the rest of the document.
                self.flow.instruction = None;
                // A drop cap is a paragraph of its own, before the rest of its word.
                if !take(&mut self.flow.is_mark_deleted) && !self.flow.paragraph().has(Quality::DropCap) {
                    self.count("\n")?;
                    self.end_line();
                }
            }
            Some(Role::Container) if self.flow.lines.is_in_line() => self.flow.lines.end_line(true),
            Some(Role::TextBox) => {
                self.finish_line();
                self.text_boxes.append(take(&mut self.flow.lines));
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
        if self.flow.is_seen() && !self.flow.look().has(Quality::Raised) {
            self.count(PLACEHOLDER)?;
            self.flow.lines.write_code(PLACEHOLDER);
        }
        Ok(())
    }

    fn end_line(&mut self) {
        let is_apart = self.open.iter().any(|role| matches!(role, Role::Container | Role::TextBox));
        let look = self.flow.paragraph();
        self.flow.lines.end_line(is_apart || look.has(Quality::Item) || look.has(Quality::Numbered));
    }

    fn finish_line(&mut self) {
        if self.flow.lines.is_in_line() {
            self.end_line();
        }
    }

    fn write_leaf(&mut self, whole: &str, element: Range<usize>) -> Result<()> {
        let Some(text) = self.write(whole)?.filter(|text| text.len() == whole.len()) else { return Ok(()) };
        let Recorder { is_on, part, heads, note_mark, .. } = &self.recorder;
        if let (true, [.., outer, Role::Run], [.., outer_head, run]) = (is_on, &self.open[..], &heads[..]) {
            let box_place = (!self.interrupted.is_empty()).then(|| self.body_leaves());
            self.flow.lines.leaves.push(Leaf {
                text,
                part: *part,
                element,
                run: run.clone(),
                insertion: (*outer == Role::Insertion).then(|| outer_head.clone()),
                is_text: self.previous == Some(Role::Text),
                is_drop_cap: self.flow.paragraph().has(Quality::DropCap),
                aside: if *part == 0 { box_place } else { Some(*note_mark) },
            });
            self.recorder.count()?;
        }
        Ok(())
    }

    fn body_leaves(&self) -> usize {
        self.interrupted.first().unwrap_or(&self.flow).lines.leaves.len()
    }

    /// Says where the text stands, if it is prose.
    fn write(&mut self, text: &str) -> Result<Option<Range<usize>>> {
        let look = self.flow.look();
        // What is raised is a note mark or a power, unless it ends an ordinal or parts two words.
        let is_ordinal = || self.flow.lines.ends_in_digit() && text.starts_with(char::is_alphabetic);
        let text = match look.has(Quality::Raised) && !is_ordinal() {
            true => &text[text.trim_end().len()..],
            false => text,
        };
        if text.is_empty() || !self.flow.is_seen() {
            return Ok(None);
        }
        self.count(text)?;
        self.typewritten +=
            if look.has(Quality::Typewritten) && !look.has(Quality::Code) { text.len() as u64 } else { 0 };
        let is_code = |it: Look| it.has(Quality::Code) || it.has(Quality::Typewritten) && !self.is_typewriting_prose;
        if !is_code(look) {
            let is_in_capitals = look.has(Quality::Capitals) || look.has(Quality::SmallCapitals);
            return Ok(Some(self.flow.lines.write(text, is_in_capitals)));
        }
        if !is_code(self.flow.paragraph()) {
            self.flow.lines.write_code(text);
        }
        Ok(None)
    }

    fn count(&mut self, text: &str) -> Result<()> {
        self.length += text.len() as u64;
        ensure!(self.length <= MOST_TEXT, "the DOCX file has more than {} MB of text", MOST_TEXT / MEGABYTE);
        Ok(())
    }
}

impl Flow {
    fn paragraph(&self) -> Look {
        self.own_look.or(self.paragraph_style)
    }

    fn look(&self) -> Look {
        self.run.or(self.paragraph())
    }

    fn is_seen(&self) -> bool {
        !self.look().has(Quality::Hidden) && self.instruction.is_none()
    }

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
