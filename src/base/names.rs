//! Reads the names of variants.

use serde::Deserialize;
use serde::de::value::{Error as NameError, StrDeserializer};

/// Reads a class, a feature or another name that the database spells in kebab case.
pub fn parse_name<'a, T: Deserialize<'a>>(name: &'a str) -> Result<T, NameError> {
    T::deserialize(StrDeserializer::new(name))
}
