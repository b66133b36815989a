//! Follows the operators of a page that place text.

use std::rc::Rc;
use std::time::Instant;

use anyhow::{Result, ensure};
use encoding_rs::WINDOWS_1252;
use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_syntax::page::Resources;
use rustc_hash::FxHashMap;

use super::font::Font;
use super::line::{Glyph, Page};
use super::streams::Allowance;
use super::{DAMAGED, too_slow};

const DEEPEST_FORM: usize = 32;
/// Of saved states.
const DEEPEST: usize = 10_000;
/// In bytes, counting what each line costs.
const MOST_TEXT: usize = 64 << 20;

type Matrix = [f64; 6];
const IDENTITY: Matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

/// The first, then the second.
fn product([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix) -> Matrix {
    [a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + l]
}

fn moved(matrix: Matrix, x: f64, y: f64) -> Matrix {
    product([1.0, 0.0, 0.0, 1.0, x, y], matrix)
}

#[derive(Clone, Default)]
struct State {
    to_page: Matrix,
    font: Option<Rc<Font>>,
    size: f64,
    letter_spacing: f64,
    word_spacing: f64,
    stretch: f64,
    leading: f64,
    rise: f64,
    /// Where the next glyph goes, and where its line started.
    pen: Matrix,
    line: Matrix,
}

pub(super) struct Interpreter<'a> {
    deadline: Instant,
    allowance: Allowance,
    /// By the bytes of their dictionaries.
    fonts: FxHashMap<&'a [u8], Rc<Font>>,
    state: State,
    page: Page,
    length: usize,
    /// How many marked stretches are open.
    marks: usize,
    /// The depth of one whose glyphs say something else, and what is still to be said.
    actual_text: Option<(usize, String)>,
}

impl<'a> Interpreter<'a> {
    pub fn new(deadline: Instant) -> Self {
        let (fonts, state, page) = Default::default();
        Self { deadline, allowance: Allowance::new(), fonts, state, page, length: 0, marks: 0, actual_text: None }
    }

    pub fn page(&mut self, page: &hayro_syntax::page::Page<'a>) -> Result<Page> {
        let (several, mut content) = (page.raw().get::<Array<'a>>("Contents"), Vec::new());
        let only = page.raw().get::<Stream<'a>>("Contents");
        let is_lost = page.raw().contains_key("Contents") && only.is_none() && several.is_none();
        ensure!(!is_lost, "{DAMAGED}: the content of a page is missing");
        for stream in only.into_iter().chain(several.iter().flat_map(Array::filter_iter::<Stream<'a>>)) {
            content.extend_from_slice(&self.allowance.unpack(&stream)?);
            content.push(b'\n');
        }
        self.state = State { to_page: page.initial_transform(true).as_coeffs(), stretch: 1.0, ..State::default() };
        (self.marks, self.actual_text, self.page.height) = (0, None, page.render_dimensions().1.into());
        self.run(&content, page.resources(), 0)?;
        Ok(std::mem::take(&mut self.page))
    }

    fn run(&mut self, content: &[u8], resources: &Resources<'a>, depth: usize) -> Result<()> {
        let (mut instructions, mut saved) = (UntypedIter::new(content), Vec::new());
        while let Some(instruction) = instructions.next() {
            ensure!(Instant::now() < self.deadline, too_slow());
            ensure!(saved.len() < DEEPEST, "the PDF nests its drawing more than {DEEPEST} deep");
            let operands: Vec<_> = instruction.operands().collect();
            let number = |it: &&Object<'_>| if let Object::Number(it) = it { Some(it.as_f64()) } else { None };
            let (numbers, state) = (operands.iter().filter_map(number).collect::<Vec<_>>(), &mut self.state);
            let operator: &[u8] = instruction.operator;
            match (operator, &numbers[..], &operands[..]) {
                (b"q", ..) => saved.push(state.clone()),
                (b"Q", ..) => *state = saved.pop().unwrap_or_else(|| state.clone()),
                (b"cm", &[a, b, c, d, e, f], _) => state.to_page = product([a, b, c, d, e, f], state.to_page),
                (b"BT", ..) => (state.pen, state.line) = (IDENTITY, IDENTITY),
                (b"Tm", &[a, b, c, d, e, f], _) => [state.pen, state.line] = [[a, b, c, d, e, f]; 2],
                (b"Td" | b"TD", &[x, y], _) => {
                    [state.pen, state.line] = [moved(state.line, x, y); 2];
                    state.leading = if operator == b"TD" { -y } else { state.leading };
                }
                (b"T*" | b"'" | b"\"", ..) => {
                    [state.pen, state.line] = [moved(state.line, 0.0, -state.leading); 2];
                    if let [word, letter] = numbers[..] {
                        (state.word_spacing, state.letter_spacing) = (word, letter);
                    }
                    operands.last().map_or(Ok(()), |text| self.show(text))?;
                }
                (b"Tc", &[value], _) => state.letter_spacing = value,
                (b"Tw", &[value], _) => state.word_spacing = value,
                (b"Tz", &[value], _) => state.stretch = value / 100.0,
                (b"TL", &[value], _) => state.leading = value,
                (b"Ts", &[value], _) => state.rise = value,
                (b"Tf", &[size], [Object::Name(name), _]) => {
                    (self.state.size, self.state.font) = (size, Some(self.font(resources.get_font(name))?));
                }
                (b"Tj", _, [text]) => self.show(text)?,
                (b"TJ", _, [Object::Array(parts)]) => parts.iter::<Object<'_>>().try_for_each(|it| self.show(&it))?,
                (b"Do", _, [Object::Name(name)]) => self.form(resources.get_x_object(name), resources, depth)?,
                (b"BDC", _, [_, Object::Dict(properties)]) => self.mark(properties),
                (b"BDC" | b"BMC", ..) => self.marks += 1,
                (b"EMC", ..) => {
                    self.actual_text.take_if(|(depth, _)| *depth == self.marks);
                    self.marks = self.marks.saturating_sub(1);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn font(&mut self, font: Option<Dict<'a>>) -> Result<Rc<Font>> {
        let font = font.unwrap_or_default();
        if !self.fonts.contains_key(font.data()) {
            self.fonts.insert(font.data(), Rc::new(Font::new(&font, &mut self.allowance)?));
        }
        Ok(self.fonts[font.data()].clone())
    }

    fn form(&mut self, stream: Option<Stream<'a>>, outer: &Resources<'a>, depth: usize) -> Result<()> {
        let is_form = |it: &Stream<'a>| it.dict().get::<Name<'_>>("Subtype").is_some_and(|it| it.as_str() == "Form");
        let Some(stream) = stream.filter(is_form) else { return Ok(()) };
        ensure!(depth < DEEPEST_FORM, "the PDF nests its forms more than {DEEPEST_FORM} deep");
        let (before, own) = (self.state.clone(), stream.dict().get::<Dict<'a>>("Resources").map(Resources::new));
        self.state.to_page = product(stream.dict().get("Matrix").unwrap_or(IDENTITY), before.to_page);
        let content = self.allowance.unpack(&stream)?;
        self.run(&content, own.as_ref().unwrap_or(outer), depth + 1)?;
        self.state = before;
        Ok(())
    }

    /// A tagged file says what its ligatures spell, and which text is a header or a footer.
    fn mark(&mut self, properties: &Dict<'_>) {
        self.marks += 1;
        let actual = properties.get::<hayro_syntax::object::String<'_>>("ActualText");
        let is_running = properties.get::<Name<'_>>("Type").is_some_and(|it| it.as_str() == "Pagination");
        let text = actual.map(|it| WINDOWS_1252.decode(it.as_bytes()).0.into_owned()).or(is_running.then(String::new));
        self.actual_text = self.actual_text.take().or(text.map(|text| (self.marks, text)));
    }

    /// Draws a string, or moves the pen back by a number.
    fn show(&mut self, operand: &Object<'_>) -> Result<()> {
        let state = &mut self.state;
        if let Object::Number(back) = operand {
            state.pen = moved(state.pen, -back.as_f64() / 1000.0 * state.size * state.stretch, 0.0);
        }
        let (Object::String(codes), Some(font)) = (operand, &state.font) else { return Ok(()) };
        for bytes in codes.as_bytes().chunks(if font.is_wide { 2 } else { 1 }) {
            let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
            let em = [state.size * state.stretch, 0.0, 0.0, state.size, 0.0, state.rise];
            let ([across, slope, _, height, left, y], width) =
                (product(product(em, state.pen), state.to_page), font.width(code));
            let spacing = state.letter_spacing + if bytes == b" " { state.word_spacing } else { 0.0 };
            state.pen = moved(state.pen, (width * state.size + spacing) * state.stretch, 0.0);
            let text = self.actual_text.as_mut().map_or_else(|| font.text(code), |(_, text)| std::mem::take(text));
            // Text that is turned is a watermark, a stamp or the label of an axis.
            if across > 4.0 * slope.abs() {
                let (right, size) = (left + width * across, height.abs());
                self.length += self.page.add(&Glyph { text: &text, left, right, y, size, is_code: font.is_for_code });
            }
            ensure!(self.length <= MOST_TEXT, "the PDF has more than {} MB of text", MOST_TEXT >> 20);
        }
        Ok(())
    }
}
