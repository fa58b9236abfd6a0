//! The tables as CSV.

use serde::{Deserialize, Serialize};

use super::{
    Rows, Tables,
    columns::{self, Column, FIRST, LAST, Trial, significant, text},
};
use crate::bands::BANDS;

/// What a table has a row for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Table {
    /// Each KSS prompt.
    Ratings,
    /// Each PVT trial.
    Pvt,
    /// Each recording as a whole.
    Sessions,
    /// Each minute of a resting EEG test.
    EegTests,
    /// Each epoch.
    Features,
    /// Each blink.
    Blinks,
}

impl Table {
    /// Every table.
    pub const ALL: [Self; 6] =
        [Self::Ratings, Self::Pvt, Self::Sessions, Self::EegTests, Self::Features, Self::Blinks];

    /// In files' names, and in the table of columns.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ratings => "ratings",
            Self::Pvt => "pvt",
            Self::Sessions => "sessions",
            Self::EegTests => "eeg-tests",
            Self::Features => "features",
            Self::Blinks => "blinks",
        }
    }
}

/// A table before it is written.
struct Cells {
    /// Each column's name, unit and description.
    columns: Vec<[String; 3]>,
    rows: Vec<Vec<String>>,
}

impl Tables {
    /// A value that is not known is an empty cell.
    pub fn csv(&self, table: Table) -> String {
        let Cells { columns, rows } = self.cells(table, &self.recordings);
        let heading = columns.iter().map(|[name, ..]| text(name)).collect();
        csv([heading].into_iter().chain(rows))
    }

    /// A row for each column of these tables, with its unit and its meaning.
    pub fn columns_csv(&self, tables: &[Table]) -> String {
        let mut rows = vec![["table", "column", "unit", "description"].map(String::from).into()];
        for &table in tables {
            for words in self.cells(table, &[]).columns {
                let cells = words.iter().map(|words| text(words));
                rows.push([table.name().into()].into_iter().chain(cells).collect());
            }
        }
        csv(rows.into_iter())
    }

    fn cells(&self, table: Table, recordings: &[Rows]) -> Cells {
        let all = || recordings.iter();
        match table {
            Table::Ratings => {
                Cells::new(&columns::RATINGS.concat(), all().map(|r| (r, &r.prompts[..])))
            }
            Table::Sessions => Cells::new(
                &columns::WINDOWS.concat(),
                all().map(|r| (r, std::slice::from_ref(&r.whole))),
            ),
            Table::Pvt => {
                let trials: Vec<Vec<Trial>> = all().map(trials).collect();
                Cells::new(columns::TRIALS, all().zip(trials.iter().map(Vec::as_slice)))
            }
            Table::EegTests => {
                Cells::new(columns::TEST_MINUTES, all().map(|r| (r, &r.test_minutes[..])))
            }
            Table::Blinks => Cells::new(columns::BLINKS, all().map(|r| (r, &r.blinks[..]))),
            Table::Features => {
                let mut cells =
                    Cells::new(&columns::WINDOWS.concat(), all().map(|r| (r, &r.epochs[..])));
                self.add_powers(&mut cells, recordings);
                cells
            }
        }
    }

    /// A column for each band of each channel that any recording has.
    fn add_powers(&self, cells: &mut Cells, recordings: &[Rows]) {
        let mut names: Vec<&str> = Vec::new();
        for info in self.recordings.iter().flat_map(|rows| &rows.channels) {
            if !names.contains(&info.name.as_str()) {
                names.push(&info.name);
            }
        }
        for name in names {
            cells.columns.extend(BANDS.map(|band| {
                let meaning = format!("Power at {}-{} Hz in {name}", band.low_hz, band.high_hz);
                [format!("{}_power_{name}", band.name), "the channel's, squared".into(), meaning]
            }));
            let epochs = recordings.iter().flat_map(|rows| {
                let channel = rows.channels.iter().position(|info| info.name == name);
                rows.epochs.iter().map(move |epoch| epoch.powers[channel?])
            });
            for (row, powers) in cells.rows.iter_mut().zip(epochs) {
                row.extend((0..BANDS.len()).map(|band| significant(powers.map(|it| it[band]))));
            }
        }
    }
}

impl Cells {
    fn new<'a, Row: 'a>(
        own: &[Column<Row>],
        all: impl Iterator<Item = (&'a Rows, &'a [Row])>,
    ) -> Self {
        fn words<Row>(&(name, unit, description, _): &Column<Row>) -> [String; 3] {
            [name, unit, description].map(String::from)
        }
        let columns =
            FIRST.iter().map(words).chain(own.iter().map(words)).chain(LAST.iter().map(words));
        let mut lines = Vec::new();
        for (recording, rows) in all {
            let shared = |column: &Column<()>| column.3(recording, &());
            for row in rows {
                let cells = own.iter().map(|column| column.3(recording, row));
                lines.push(
                    FIRST.iter().map(shared).chain(cells).chain(LAST.iter().map(shared)).collect(),
                );
            }
        }
        Self { columns: columns.collect(), rows: lines }
    }
}

fn trials(rows: &Rows) -> Vec<Trial> {
    let mut times_utc = rows.trials_utc.iter().cloned();
    let mut all = Vec::new();
    for (number, test) in (1..).zip(&rows.tests) {
        for (trial, &(onset_s, outcome)) in (1..).zip(&test.trials) {
            let utc = times_utc.next().flatten();
            all.push(Trial {
                test: number,
                is_complete: test.is_complete,
                trial,
                onset_s,
                utc,
                outcome,
            });
        }
    }
    all
}

fn csv(rows: impl Iterator<Item = Vec<String>>) -> String {
    let text: String = rows.map(|cells| cells.join(",") + "\n").collect();
    // Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}
