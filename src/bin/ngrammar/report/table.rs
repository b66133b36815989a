//! Lines up rows of text in columns.

use super::printable;

/// The rows as lines, with two spaces between columns. A column of figures is aligned to the right.
pub fn table<const N: usize>(rows: impl IntoIterator<Item = [impl AsRef<str>; N]>) -> String {
    let rows: Vec<[String; N]> = rows.into_iter().map(|row| row.map(|cell| printable(cell.as_ref()))).collect();
    let layout: [(usize, bool); N] = std::array::from_fn(|column| {
        let cells = || rows.iter().map(|row| &row[column]);
        let width = cells().map(|cell| cell.chars().count()).max().unwrap_or(0);
        (width, column > 0 && cells().any(|cell| cell == "-" || cell.parse::<f64>().is_ok()))
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(layout).map(|(cell, (width, figures))| {
            // The formatter's own padding is limited to 65,535 characters.
            let padding = " ".repeat(width - cell.chars().count());
            if figures { format!("{padding}{cell}  ") } else { format!("{cell}{padding}  ") }
        });
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_go_left_and_figures_right() {
        assert_eq!(table([["Table", "Rows"], ["bigrams", "12"]]), "Table    Rows\nbigrams    12\n");
    }
}
