//! What Spanish must find, and what it must leave alone.
#![cfg(feature = "spanish")]

use std::sync::LazyLock;

use ngrammar::{Checker, Options, Strictness};

static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new("es").expect("Spanish is embedded"));

/// The text with each finding's first replacement, and the findings' rules.
fn corrected(text: &str, strictness: Strictness) -> (String, Vec<String>) {
    let mut options = Options::default();
    options.strictness = strictness;
    let (mut fixed, findings) = (text.to_owned(), CHECKER.check_with(text, &options).expect("a report").findings);
    for finding in findings.iter().rev() {
        fixed.replace_range(finding.span.clone(), finding.replacements.first().map_or("?", String::as_str));
    }
    (fixed, findings.into_iter().map(|finding| finding.rule).collect())
}

#[test]
fn each_kind_of_error_is_mended_under_its_rule() {
    for (wrong, right, rule) in [
        ("Vivo en un casa grande.", "Vivo en una casa grande.", "agreement/determiner"),
        ("La agua está fría.", "El agua está fría.", "agreement/determiner"),
        ("Tengo una casa blanco.", "Tengo una casa blanca.", "agreement/adjective"),
        ("Las puertas están cerrado.", "Las puertas están cerradas.", "agreement/adjective"),
        ("Mis padres trabaja en un hospital.", "Mis padres trabajan en un hospital.", "agreement/subject-verb"),
        ("Yo tiene dos hermanos.", "Yo tengo dos hermanos.", "agreement/subject-verb"),
        ("Voy a visitar mi abuela.", "Voy a visitar a mi abuela.", "preposition/missing"),
        ("Mi madre es en la cocina.", "Mi madre está en la cocina.", "verb/ser-estar"),
        ("Gracias para tu ayuda.", "Gracias por tu ayuda.", "preposition/por-para"),
        ("Mi hermano esta muy cansado.", "Mi hermano está muy cansado.", "spelling/accent"),
        ("Dijo que si.", "Dijo que sí.", "spelling/accent"),
        ("Quiero darselo mañana.", "Quiero dárselo mañana.", "spelling/accent"),
        ("Vengo de el mercado.", "Vengo del mercado.", "word/contraction"),
        ("Vamos a el parque.", "Vamos al parque.", "word/contraction"),
        ("Ya he hacido la tarea.", "Ya he hecho la tarea.", "word/irregular"),
        ("El govierno aprobó la ley.", "El gobierno aprobó la ley.", "spelling/unknown-word"),
        ("Qué bonito día!", "¡Qué bonito día!", "punctuation/opening-mark"),
        ("Hola Juan, cómo estás?", "Hola Juan, ¿cómo estás?", "punctuation/opening-mark"),
    ] {
        assert_eq!(corrected(wrong, Strictness::Strict), (right.into(), vec![rule.into()]));
    }
}

#[test]
fn masculine_articles_of_feminine_nouns_and_attached_pronouns_are_left_alone() {
    for text in [
        "El agua está fría.",
        "El ánfora es antigua y un hacha también.",
        "Quiero dárselo mañana, pero está explicándomelo.",
        "Tienes que reorganizárselas hoy.",
        "Cómpramelo.",
    ] {
        assert_eq!(corrected(text, Strictness::VeryStrict), (text.into(), vec![]));
    }
}

#[test]
fn findings_are_described_in_spanish() {
    let finding = CHECKER.check("Gracias para tu ayuda.").unwrap().findings.remove(0);
    assert!(finding.suggestion.ends_with("cambia «para» por «por»."), "{}", finding.suggestion);
    assert!(finding.methods.contains(&"corrections"), "{:?}", finding.methods);
}
