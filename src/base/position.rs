//! Turns byte offsets into code points, lines and columns.

/// A place in a text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Position {
    /// Code points before it.
    pub offset: usize,
    /// From 1. LF, CRLF and CR each end a line.
    pub line: usize,
    /// From 1, in code points.
    pub column: usize,
}

/// A cursor over a text. Offsets in rising order cost one pass in all.
pub struct Positions<'a> {
    text: &'a str,
    byte: usize,
    position: Position,
}

impl<'a> Positions<'a> {
    /// Starts at the top.
    pub fn new(text: &'a str) -> Self {
        Self { text, byte: 0, position: Position { offset: 0, line: 1, column: 1 } }
    }

    /// The place of a byte, which must be at a character's edge.
    pub fn advance_to(&mut self, byte: usize) -> Position {
        if byte < self.byte {
            *self = Self::new(self.text);
        }
        for character in self.text[self.byte..byte].chars() {
            self.byte += character.len_utf8();
            self.position.offset += 1;
            self.position.column += 1;
            if character == '\n' || (character == '\r' && !self.text[self.byte..].starts_with('\n')) {
                self.position.line += 1;
                self.position.column = 1;
            }
        }
        self.position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_points_and_every_kind_of_line_end_are_counted() {
        let text = "é😀a\r\nb\rc\n d";
        let mut positions = Positions::new(text);
        let found = ['a', 'b', 'c', 'd', 'a'].map(|letter| {
            let Position { offset, line, column } = positions.advance_to(text.find(letter).unwrap());
            (offset, line, column)
        });
        assert_eq!(found, [(2, 1, 3), (5, 2, 1), (7, 3, 1), (10, 4, 2), (2, 1, 3)]);
    }
}
