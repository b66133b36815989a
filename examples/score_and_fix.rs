//! Scores a Word document and prints it corrected: `cargo run --example score_and_fix -- essay.docx`

use ngrammar::{Checker, DocumentReader, Scorer};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("name a file, such as essay.docx")?;
    let checker = Checker::new("en")?;
    for document in DocumentReader::default().file(path.as_ref())? {
        let document = document?;
        let essay = Scorer::default().score(&checker, &document.text, &document.options())?;
        println!("{}: {:.1} of {}, {}", document.id, essay.score, essay.scale.max, essay.band);
        println!("{}", checker.fix(&document.text, &document.options())?.text);
    }
    Ok(())
}
