//! The samples that a counter shows to be lost.

use super::sniff::commonest;

pub(super) struct Counter {
    pub column: usize,
    stride: i64,
    lowest: i64,
    highest: i64,
    has_wrapped: bool,
    /// The latest two rows and their counts, the newer last.
    recent: [Option<(u64, i64)>; 2],
    /// Rows before which samples were lost, how many, and the rows' lines.
    pub losses: Vec<(u64, u64, u64)>,
    pub lost: u64,
}

impl Counter {
    /// `None` unless the first values step evenly. A Ganglion's, for one, come in pairs.
    pub fn new(column: usize, first_values: &[f64]) -> Option<Self> {
        let counts: Vec<i64> =
            first_values.iter().map(|&value| whole(value)).collect::<Option<_>>()?;
        let (stride, steps) = commonest(counts.windows(2).map(|pair| pair[1] - pair[0]))?;
        // Only values that were counted up to or from are trusted to be in range.
        let steady =
            || counts.windows(2).filter(|pair| pair[1] - pair[0] == stride).flatten().copied();
        (stride > 0 && 4 * steps >= 3 * (counts.len() - 1)).then(|| Self {
            column,
            stride,
            lowest: steady().min().unwrap_or(0),
            highest: steady().max().unwrap_or(0),
            has_wrapped: false,
            recent: [None; 2],
            losses: Vec::new(),
            lost: 0,
        })
    }

    pub fn add(&mut self, row: u64, line: u64, value: f64) {
        let Some(count) = whole(value) else { return };
        let [older, newer] = self.recent;
        self.recent = [newer, Some((row, count))];
        let Some(newer) = newer else { return };
        let mut lost = self.lost_since(newer, row, count);
        if lost == 0 && count > newer.1 {
            (self.lowest, self.highest) = (self.lowest.min(newer.1), self.highest.max(count));
        } else if older.is_some_and(|it| it.1 != newer.1 && self.lost_since(it, row, count) == 0) {
            // One garbled count between two that agree.
            let retracted = self.losses.pop_if(|loss| loss.0 == newer.0);
            self.lost -= retracted.map_or(0, |loss| loss.1);
            lost = 0;
        }
        self.has_wrapped |= count < newer.1;
        if lost > 0 {
            self.losses.push((row, lost, line));
            self.lost = self.lost.saturating_add(lost);
        }
    }

    fn lost_since(&self, (earlier_row, earlier): (u64, i64), row: u64, count: i64) -> u64 {
        let mut advance = count - earlier;
        if advance < 0 {
            advance += self.highest.max(earlier) + self.stride - self.lowest.min(count);
        }
        ((advance / self.stride) as u64).saturating_sub(row - earlier_row)
    }

    /// How many samples one turn of the counter is, if it turns.
    pub fn period(&self) -> Option<u64> {
        self.has_wrapped.then(|| ((self.highest - self.lowest) / self.stride + 1) as u64)
    }
}

fn whole(value: f64) -> Option<i64> {
    (value.fract() == 0.0 && value.abs() < 1e12).then_some(value as i64)
}
