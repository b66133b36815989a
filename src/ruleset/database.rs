//! A read-only connection to a rule database, whose errors name the file.

use std::path::PathBuf;

use rusqlite::{Connection, OpenFlags, Params, Row};

use crate::base::model_file::{check_version, damaged};
use crate::base::{Error, Result};

/// The one definition of the rule database.
pub const SCHEMA: &str = include_str!("../../schema.sql");
/// The `user_version` that is written, and the newest that is read.
pub const SCHEMA_VERSION: u32 = 3;
const APPLICATION_ID: u32 = u32::from_be_bytes(*b"ngrm");

/// Where a rule database is.
#[derive(Clone)]
pub(crate) enum Location {
    Embedded { name: String, bytes: &'static [u8] },
    File(PathBuf),
}

pub(crate) struct Database {
    connection: Connection,
    name: String,
}

impl Database {
    pub(crate) fn connect(location: &Location) -> Result<Self> {
        let (name, connection) = match location {
            Location::Embedded { name, bytes } => {
                let load = |mut memory: Connection| memory.deserialize_bytes("main", bytes).map(|()| memory);
                (name.clone(), Connection::open_in_memory().and_then(load))
            }
            Location::File(path) => {
                // SQLite would only say that it is unable to open the file.
                std::fs::File::open(path).map_err(|cause| Error::io(path.display(), cause))?;
                let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
                (path.display().to_string(), Connection::open_with_flags(path, flags))
            }
        };
        let database = Self { connection: connection.map_err(|cause| damaged(&name, cause))?, name };
        // One transaction for the connection's life saves a lock on the file for every query.
        let tuning = "PRAGMA cache_size = -12000; BEGIN";
        if matches!(location, Location::Embedded { .. }) {
            // Pages are then read in place, and not copied into each connection's cache.
            database.rows("PRAGMA mmap_size = 1000000000", [], |_| Ok(()))?;
        }
        database.connection.execute_batch(tuning).map_err(|cause| damaged(&database.name, cause))?;
        database.connection.set_prepared_statement_cache_capacity(32);
        Ok(database)
    }

    /// Connects, and refuses a file that is foreign, unfinished, damaged or too new.
    pub(crate) fn open(location: &Location) -> Result<Self> {
        let database = Self::connect(location)?;
        if database.number("PRAGMA application_id")? != i64::from(APPLICATION_ID) {
            return Err(Error::data(&database.name, "not an ngrammar rule database"));
        }
        check_version(&database.name, database.version()?, SCHEMA_VERSION)?;
        if matches!(location, Location::File(_)) {
            let faults = database.rows("PRAGMA quick_check(1)", [], |row| row.get::<_, String>(0))?;
            if let Some(fault) = faults.iter().find(|&fault| fault != "ok") {
                return Err(damaged(&database.name, fault.lines().last().unwrap_or_default()));
            }
        }
        Ok(database)
    }

    pub(crate) fn version(&self) -> Result<u64> {
        Ok(self.number("PRAGMA user_version")?.max(0) as u64)
    }

    fn number(&self, pragma: &str) -> Result<i64> {
        self.rows(pragma, [], |row| row.get(0)).map(|rows| rows[0])
    }

    pub(crate) fn rows<T>(
        &self,
        sql: &str,
        parameters: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let run = || -> rusqlite::Result<Vec<T>> {
            self.connection.prepare_cached(sql)?.query_map(parameters, read)?.collect()
        };
        run().map_err(|cause| {
            let table = sql.split_once(" FROM ").and_then(|(_, rest)| rest.split(' ').next());
            damaged(&self.name, table.map_or_else(|| cause.to_string(), |table| format!("table {table}: {cause}")))
        })
    }

    /// An error about what a table holds.
    pub(crate) fn invalid(&self, table: &str, cause: impl std::fmt::Display) -> Error {
        Error::data(&self.name, format!("table {table}: {cause}"))
    }
}

/// A text column, without copying it.
pub(crate) fn text<'r>(row: &'r Row<'_>, column: usize) -> rusqlite::Result<&'r str> {
    Ok(row.get_ref(column)?.as_str()?)
}
