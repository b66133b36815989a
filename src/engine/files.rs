//! Where a language's files are: in the binary, or in a folder of the same shape.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::base::model_file::Bytes;
use crate::base::{Error, Result, write_whole};
use crate::ruleset::database::Location;

/// A language's code, rule database, tagger model, n-gram store and context model, and any proofreader.
type Embedded = (&'static str, [&'static [u8]; 4], Option<&'static [u8]>);

/// Embeds a file at the start of a cache line, as its buckets expect.
#[allow(unused_macros, reason = "a build may embed no language")]
macro_rules! aligned {
    ($path:literal) => {{
        #[repr(C, align(64))]
        struct Aligned<T: ?Sized>(T);
        static FILE: &Aligned<[u8]> = &Aligned(*include_bytes!($path));
        &FILE.0
    }};
}

static EMBEDDED: &[Embedded] = &[
    #[cfg(feature = "english")]
    (
        "en",
        [
            include_bytes!("../../ruleset/en.sqlite"),
            include_bytes!("../../tagger-model/en.hmm"),
            aligned!("../../ruleset/en.ngrams"),
            aligned!("../../ruleset/en.context"),
        ],
        Some(aligned!("../../ruleset/en.proofreader")),
    ),
    #[cfg(feature = "spanish")]
    (
        "es",
        [
            include_bytes!("../../ruleset/es.sqlite"),
            include_bytes!("../../tagger-model/es.hmm"),
            aligned!("../../ruleset/es.ngrams"),
            aligned!("../../ruleset/es.context"),
        ],
        None,
    ),
];

/// The codes of the languages in a data folder, or else of the embedded ones, in alphabetical order.
pub fn language_codes(dir: Option<&Path>) -> Result<Vec<String>> {
    let Some(folder) = dir.map(|dir| dir.join("ruleset")) else {
        return Ok(EMBEDDED.iter().map(|language| language.0.into()).collect());
    };
    let entries = std::fs::read_dir(&folder).map_err(|cause| Error::io(folder.display(), cause))?;
    let code = |entry: std::fs::DirEntry| Some(entry.file_name().to_str()?.strip_suffix(".sqlite")?.to_owned());
    let codes = entries.flatten().filter_map(code).filter(|code| code.bytes().all(|byte| byte.is_ascii_lowercase()));
    Ok(codes.sorted().collect())
}

/// The place of a language's rule database in a data folder.
pub fn database_path(dir: &Path, code: &str) -> PathBuf {
    dir.join("ruleset").join(format!("{code}.sqlite"))
}

/// The place of a language's tagger model in a data folder.
pub fn tagger_path(dir: &Path, code: &str) -> PathBuf {
    dir.join("tagger-model").join(format!("{code}.hmm"))
}

/// The place of a language's n-gram store in a data folder.
pub fn ngrams_path(dir: &Path, code: &str) -> PathBuf {
    dir.join("ruleset").join(format!("{code}.ngrams"))
}

/// The place of a language's context model in a data folder. A language may have none.
pub fn gru_path(dir: &Path, code: &str) -> PathBuf {
    dir.join("ruleset").join(format!("{code}.context"))
}

/// The place of a language's proofreader in a data folder. A language may have none.
pub fn proofreader_path(dir: &Path, code: &str) -> PathBuf {
    dir.join("ruleset").join(format!("{code}.proofreader"))
}

/// A model file, with the name that errors give it.
#[derive(Clone)]
pub(super) struct ModelFile {
    pub name: String,
    pub bytes: Bytes,
}

impl ModelFile {
    fn map(path: &Path) -> Result<Self> {
        Ok(Self { name: path.display().to_string(), bytes: Bytes::map(path)? })
    }
}

pub(crate) struct Files {
    code: String,
    pub(crate) database: Location,
    pub(super) tagger: ModelFile,
    pub(super) ngrams: ModelFile,
    gru: Option<ModelFile>,
    proofreader: Option<ModelFile>,
}

impl Files {
    pub(crate) fn embedded(code: &str) -> Result<Self> {
        let unknown = || Error::unknown("language", code, EMBEDDED.iter().map(|language| language.0));
        let &(_, [database, tagger, ngrams, gru], proofreader) =
            EMBEDDED.iter().find(|language| language.0 == code).ok_or_else(unknown)?;
        let file = |kind: &str, bytes| ModelFile {
            name: format!("the embedded {code}.{kind}"),
            bytes: Bytes::embedded(bytes),
        };
        Ok(Self {
            code: code.into(),
            database: Location::Embedded { name: format!("the embedded {code}.sqlite"), bytes: database },
            tagger: file("hmm", tagger),
            ngrams: file("ngrams", ngrams),
            gru: Some(file("context", gru)),
            proofreader: proofreader.map(|bytes| file("proofreader", bytes)),
        })
    }

    pub(crate) fn in_dir(dir: &Path, code: &str) -> Result<Self> {
        let database = Location::File(database_path(dir, code));
        let optional = |path: PathBuf| path.exists().then(|| ModelFile::map(&path)).transpose();
        Ok(Self {
            code: code.into(),
            database,
            tagger: ModelFile::map(&tagger_path(dir, code))?,
            ngrams: ModelFile::map(&ngrams_path(dir, code))?,
            gru: optional(gru_path(dir, code))?,
            proofreader: optional(proofreader_path(dir, code))?,
        })
    }

    /// The context model, for a database that was built with one.
    pub(super) fn gru(&self) -> Result<ModelFile> {
        self.gru.clone().ok_or_else(|| self.missing("context"))
    }

    /// The proofreader, likewise.
    pub(super) fn proofreader(&self) -> Result<ModelFile> {
        self.proofreader.clone().ok_or_else(|| self.missing("proofreader"))
    }

    fn missing(&self, kind: &str) -> Error {
        Error::data(format!("ruleset/{}.{kind}", self.code), "it is missing, and the rule database needs it")
    }

    /// Writes every file into a data folder, unless one of them is already there.
    pub(crate) fn export(&self, dir: &Path) -> Result<Vec<PathBuf>> {
        let database = match &self.database {
            Location::Embedded { bytes, .. } => Bytes::embedded(bytes),
            Location::File(path) => Bytes::map(path)?,
        };
        let mut files = vec![
            (database_path(dir, &self.code), &database),
            (tagger_path(dir, &self.code), &self.tagger.bytes),
            (ngrams_path(dir, &self.code), &self.ngrams.bytes),
        ];
        files.extend(self.gru.iter().map(|model| (gru_path(dir, &self.code), &model.bytes)));
        files.extend(self.proofreader.iter().map(|model| (proofreader_path(dir, &self.code), &model.bytes)));
        if let Some((path, _)) = files.iter().find(|(path, _)| path.exists()) {
            return Err(Error::data(path.display(), "already exists; remove it or export to another folder"));
        }
        let write = |(path, bytes): (PathBuf, &Bytes)| match write_whole(&path, bytes) {
            Ok(()) => Ok(path),
            Err(cause) => Err(Error::io(path.display(), cause)),
        };
        files.into_iter().map(write).collect()
    }
}
