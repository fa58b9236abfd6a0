use std::fmt;

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, Timelike};
use serde::{Deserialize, Serialize};

/// When a recording began. It prints as ISO 8601.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StartTime {
    /// Milliseconds since 1970 in UTC or, without an offset, by the local clock.
    pub unix_ms: i64,
    /// Minutes east of Greenwich. Most formats do not say.
    pub utc_offset_min: Option<i16>,
}

impl StartTime {
    /// From milliseconds since 1970 in UTC, and the local clock's minutes east of Greenwich.
    pub fn new(unix_ms: i64, utc_offset_min: i16) -> Self {
        Self { unix_ms, utc_offset_min: Some(utc_offset_min) }
    }

    pub(crate) fn from_local(year: i32, month: u32, day: u32, time_of_day_s: f64) -> Option<Self> {
        let midnight = NaiveDate::from_ymd_opt(year, month, day)?.and_hms_opt(0, 0, 0)?;
        let unix_ms = midnight.and_utc().timestamp_millis();
        (0.0..=86_401.0).contains(&time_of_day_s).then(|| Self {
            unix_ms: unix_ms + (time_of_day_s * 1e3).round() as i64,
            utc_offset_min: None,
        })
    }

    pub(crate) fn from_iso_8601(text: &str) -> Option<Self> {
        let time = DateTime::parse_from_rfc3339(text).ok()?;
        Some(Self::new(time.timestamp_millis(), (time.offset().local_minus_utc() / 60) as i16))
    }

    /// For a time by the local clock, once that clock's offset is known.
    pub(crate) fn in_zone(self, offset_min: Option<i16>) -> Self {
        offset_min
            .map_or(self, |minutes| Self::new(self.unix_ms - i64::from(minutes) * 60_000, minutes))
    }

    /// Whether its year has the four digits that ISO 8601 and every export expect.
    pub(crate) fn is_plausible(self) -> bool {
        /// The years 1001 and 9999, which leaves room for any offset.
        const MILLISECONDS: std::ops::Range<i64> = -30_578_688_000_000..253_370_764_800_000;
        MILLISECONDS.contains(&self.unix_ms)
            && self.utc_offset_min.is_none_or(|it| it.unsigned_abs() < 1440)
    }

    /// What the clock on the wall showed.
    pub(crate) fn local(self) -> NaiveDateTime {
        let offset_ms = i64::from(self.utc_offset_min.unwrap_or(0)) * 60_000;
        let time = DateTime::from_timestamp_millis(self.unix_ms.saturating_add(offset_ms));
        time.unwrap_or_default().naive_utc()
    }
}

impl fmt::Display for StartTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = self.local();
        write!(f, "{:04}-{:02}-{:02}", at.year(), at.month(), at.day())?;
        write!(f, "T{:02}:{:02}:{:02}", at.hour(), at.minute(), at.second())?;
        write!(f, ".{:03}", at.nanosecond() / 1_000_000)?;
        let Some(offset) = self.utc_offset_min else { return Ok(()) };
        let (sign, minutes) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
        write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}
