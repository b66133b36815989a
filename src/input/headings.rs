//! What the headings and labels of a gradebook stand for.

use itertools::Itertools;

const TEXT_HEADINGS: &[&str] = &[
    "text",
    "full text",
    "essay",
    "essay text",
    "body",
    "content",
    "answer",
    "response",
    "texto",
    "redacción",
    "ensayo",
    "respuesta",
];
/// The likeliest first. A heading that ends in "id" comes after the first of these.
const ID_HEADINGS: &[&str] =
    &["id", "student", "student name", "name", "author", "estudiante", "alumno", "alumna", "nombre"];
const GRADE_HEADINGS: &[&str] = &["score", "grade", "mark", "overall", "total", "nota", "calificación", "puntuación"];
/// The last word of what forms call their other columns.
const FORM_HEADINGS: &str =
    "timestamp email address name username date time temporal correo electrónico apellidos fecha";
/// A label of a row that is nobody's has one of these words, and no others but the next ones and numbers.
const SUMMARY_WORDS: &str = "total totals subtotal sum average averages avg mean median count deviation stdev std \
    maximum minimum highest lowest points possible unit units summary totales suma promedio media mediana unidades";
const SUMMARY_FILLERS: &str = "class group grand overall standard dev all the of out for score scores grade grades mark \
    marks student students essays words max min n clase grupo general de del la nota alumnos";
/// Labels that are also people's names.
const DOUBTFUL_LABELS: &[&str] = &["max", "min"];
/// A cell of this many words is prose, and not a heading or a name.
const FEWEST_WORDS: usize = 4;

pub(super) fn plain(heading: &str) -> String {
    heading.to_lowercase().replace(['_', '-'], " ").split_whitespace().join(" ")
}

pub(super) fn is_text_heading(cell: &str) -> bool {
    cell.len() < 40 && TEXT_HEADINGS.contains(&&*plain(cell))
}

pub(super) fn is_grade_heading(cell: &str) -> bool {
    GRADE_HEADINGS.contains(&&*plain(cell))
}

pub(super) fn is_known_heading(cell: &str) -> bool {
    let is_of_form = || plain(cell).rsplit(' ').next().is_some_and(|last| is_among(FORM_HEADINGS, last));
    !is_prose(cell) && (is_text_heading(cell) || is_grade_heading(cell) || id_rank(cell).is_some() || is_of_form())
}

fn id_rank(heading: &str) -> Option<usize> {
    let heading = plain(heading);
    let listed = ID_HEADINGS.iter().position(|known| *known == heading).map(|place| 2 * place);
    listed.or(heading.split(' ').any(|word| word == "id").then_some(1))
}

pub(super) fn guess_id(headings: &[String]) -> Option<usize> {
    let best = headings.iter().filter_map(|heading| id_rank(heading)).min()?;
    headings.iter().positions(|heading| id_rank(heading) == Some(best)).exactly_one().ok()
}

/// Whether a cell labels a row of totals, averages or units. `is_below_class` settles what may be a name.
pub(super) fn is_summary_label(cell: &str, is_below_class: bool) -> bool {
    let label = cell.to_lowercase();
    let words = || label.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
    let is_telling = |word| is_among(SUMMARY_WORDS, word) || is_below_class && DOUBTFUL_LABELS.contains(&word);
    words().any(is_telling) && words().all(|word| is_among(SUMMARY_WORDS, word) || is_among(SUMMARY_FILLERS, word))
}

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').contains(&word)
}

pub(super) fn is_prose(cell: &str) -> bool {
    cell.split_whitespace().nth(FEWEST_WORDS - 1).is_some()
}

/// A form's question makes a long heading too, but an essay is longer or has a full stop.
pub(super) fn is_sentence(cell: &str) -> bool {
    is_prose(cell) && (cell.ends_with('.') || cell.len() > 200)
}
