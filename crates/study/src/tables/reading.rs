//! A ratings table read back, so that a report can be made of the rows that a researcher has kept.

use std::io::Read;

use csv::StringRecord;
use wakeful_recording::export::without_formula_guard;

use crate::{MadeBy, group::Observation};

/// Why a ratings table cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// The column of this name is missing.
    #[error("line 1: the table has no column {0}")]
    Column(&'static str),
    /// A cell holds what its column cannot.
    #[error("line {line}: {column} is {text:?}, and should be {expected}")]
    Cell {
        /// Counted from 1, with the heading.
        line: u64,
        /// Its heading.
        column: &'static str,
        /// What the cell holds.
        text: String,
        /// What it may hold, in words.
        expected: &'static str,
    },
    /// The file cannot be read as CSV.
    #[error(transparent)]
    Csv(#[from] csv::Error),
}

/// Whether a file that begins with these bytes is a ratings table.
pub fn is_ratings_table(first_bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(first_bytes);
    let heading = text.trim_start_matches('\u{feff}').lines().next().unwrap_or_default();
    let has = |name: &str| heading.split(',').any(|cell| cell.trim().trim_matches('"') == name);
    has("participant") && has("kss") && has("drowsiness_index")
}

/// Reads a table as Wakeful, R or pandas writes it.
pub fn read_observations(file: impl Read) -> Result<Vec<Observation>, TableError> {
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(file);
    let heading = reader.headers()?.clone();
    let observation = |cells: csv::Result<StringRecord>| {
        let row = Row { heading: &heading, cells: cells? };
        let flag = |name| row.number(name, "0 or 1", |value| value == 0.0 || value == 1.0);
        let time_s = row.number("time_s", "a number", f64::is_finite)?;
        Ok(Observation {
            participant: row.text("participant")?.into(),
            session: row.text("session").unwrap_or_default().into(),
            is_baseline: row.text("baseline").is_ok() && flag("baseline")? == Some(1.0),
            made_by: MadeBy::from_cells(
                ["version", "detector", "models", "settings"]
                    .map(|it| row.text(it).unwrap_or_default()),
            ),
            condition: row.text("condition")?.into(),
            time_s: time_s.ok_or_else(|| row.error("time_s", "", "a number"))?,
            kss: row.number("kss", "from 1 to 9", |kss| (1.0..=9.0).contains(&kss))?,
            drowsiness_index: row
                .number("drowsiness_index", "from 0 to 1", |it| (0.0..=1.0).contains(&it))?,
            warned: flag("warned")?.map(|value| value == 1.0),
            simulated: row.text("simulated").is_ok() && flag("simulated")? == Some(1.0),
        })
    };
    reader.records().map(observation).collect()
}

struct Row<'a> {
    heading: &'a StringRecord,
    cells: StringRecord,
}

impl Row<'_> {
    fn text(&self, column: &'static str) -> Result<&str, TableError> {
        let index = self.heading.iter().position(|name| name == column);
        let text = index.and_then(|it| self.cells.get(it)).ok_or(TableError::Column(column))?;
        Ok(without_formula_guard(text))
    }

    fn number(
        &self,
        column: &'static str,
        expected: &'static str,
        is_valid: fn(f64) -> bool,
    ) -> Result<Option<f64>, TableError> {
        match self.text(column)? {
            "" | "NA" => Ok(None),
            text => match text.parse() {
                Ok(value) if is_valid(value) => Ok(Some(value)),
                _ => Err(self.error(column, text, expected)),
            },
        }
    }

    fn error(&self, column: &'static str, text: &str, expected: &'static str) -> TableError {
        let line = self.cells.position().map_or(0, csv::Position::line);
        TableError::Cell { line, column, text: text.into(), expected }
    }
}
