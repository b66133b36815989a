//! Gathers glyphs into lines, in the order in which they are drawn. Writers draw a page in the order of reading.

/// Stands before each glyph of a font for code.
pub(super) const CODE: char = '\u{1}';
/// In ems, as the next two. Kerning is narrower, and a space is wider.
const NARROWEST_SPACE: f64 = 0.15;
/// A wider gap is one between cells or columns.
const WIDEST_SPACE: f64 = 2.5;
const LEAST_RAISE: f64 = 0.15;
/// Some writers draw an accent by itself, and then the letter under it.
const ACCENTS: [(char, char); 5] =
    [('`', '\u{300}'), ('´', '\u{301}'), ('ˆ', '\u{302}'), ('˜', '\u{303}'), ('¨', '\u{308}')];

/// In points, from the top left corner.
pub(super) struct Glyph<'a> {
    pub text: &'a str,
    pub left: f64,
    pub right: f64,
    pub y: f64,
    pub size: f64,
    pub is_code: bool,
}

pub(super) struct Line {
    pub text: String,
    pub left: f64,
    pub right: f64,
    pub y: f64,
    pub size: f64,
    /// It has a letter that is not code.
    pub has_prose: bool,
}

#[derive(Default)]
pub(super) struct Page {
    pub lines: Vec<Line>,
    pub height: f64,
}

impl Page {
    /// Gives the bytes that it took.
    pub fn add(&mut self, glyph: &Glyph<'_>) -> usize {
        if let Some(line) = self.lines.last_mut().filter(|line| line.reaches(glyph)) {
            line.add(glyph);
        } else if !glyph.text.trim().is_empty() {
            let &Glyph { left, y, size, .. } = glyph;
            let mut line = Line { text: String::new(), left, right: left, y, size, has_prose: false };
            line.add(glyph);
            self.lines.push(line);
            return size_of::<Line>() + glyph.text.len();
        }
        glyph.text.len()
    }
}

impl Line {
    fn reaches(&self, glyph: &Glyph<'_>) -> bool {
        let (em, gap) = (self.size.max(glyph.size), glyph.left - self.right);
        // A bullet or a number may stand far from its item.
        let widest = if self.text.len() <= 4 { 2.0 * WIDEST_SPACE } else { WIDEST_SPACE };
        (glyph.y - self.y).abs() < 0.6 * em && (-4.0 * em..widest * em).contains(&gap)
    }

    fn add(&mut self, glyph: &Glyph<'_>) {
        let is_note_mark = |text: &str| text.chars().all(|it| it.is_ascii_digit() || " ,*∗†‡".contains(it));
        let is_raised = |(y, size): (f64, f64), (base, em): (f64, f64)| size < 0.9 * em && base - y > LEAST_RAISE * em;
        let (own, its, gap) = ((self.y, self.size), (glyph.y, glyph.size), glyph.left - self.right);
        self.right = glyph.right;
        if glyph.text.trim().is_empty() || gap > NARROWEST_SPACE * glyph.size.max(self.size) {
            self.text.extend((!glyph.text.is_empty() && !self.text.ends_with(' ')).then_some(' '));
        }
        if glyph.text.trim().is_empty() || is_raised(its, own) && is_note_mark(glyph.text) {
            return;
        }
        if is_raised(own, its) && is_note_mark(&self.text) {
            self.text.clear();
            (self.y, self.size) = its;
        }
        // The first letter of prose shows the size, where a bullet, a number or code may not.
        if !self.has_prose && !glyph.is_code && glyph.text.contains(char::is_alphabetic) {
            (self.y, self.size, self.has_prose) = (glyph.y, glyph.size, true);
        }
        let accent =
            ACCENTS.iter().find(|(alone, _)| gap < -NARROWEST_SPACE * glyph.size && self.text.ends_with(*alone));
        if accent.is_some() {
            self.text.pop();
        }
        for letter in glyph.text.chars() {
            self.text.extend((glyph.is_code && letter != '•').then_some(CODE));
            self.text.push(match letter {
                'ı' if accent.is_some() => 'i',
                // The bullets of symbol fonts.
                '\u{e000}'..='\u{f8ff}' | '●' | '○' | '■' if self.text.len() <= 1 => '•',
                _ if letter.is_whitespace() => ' ',
                _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
                _ => letter,
            });
        }
        self.text.extend(accent.map(|(_, combining)| combining));
    }
}
