//! The start of a recording, from a date in any of the orders that people write.

use super::values::Stamp;
use crate::StartTime;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// `None` for a time without a date, and for a date such as `03/04/2024`, which may be either day.
pub(crate) fn start_of(cell: &str) -> Option<StartTime> {
    let stamp = Stamp::parse(cell)?;
    stamp.dated.or_else(|| {
        let (year, month, day) = year_month_day(stamp.date)?;
        Some(
            StartTime::from_local(year, month, day, stamp.time_of_day_s)?.in_zone(stamp.offset_min),
        )
    })
}

fn year_month_day(date: &str) -> Option<(i32, u32, u32)> {
    let parts: Vec<&str> =
        date.split(['-', '/', '.', ' ', ',']).filter(|it| !it.is_empty()).collect();
    let named = |part: &str| {
        (1..).zip(MONTHS).find(|it| part.to_lowercase().starts_with(it.1)).map(|it| it.0)
    };
    let (year, first, second) = match parts[..] {
        [year, month, day] if year.len() == 4 && named(year).is_none() => {
            return Some((
                year.parse().ok()?,
                named(month).or(month.parse().ok())?,
                day.parse().ok()?,
            ));
        }
        [first, second, year] if year.len() == 4 => (year.parse().ok()?, first, second),
        _ => return None,
    };
    let (month, day) = match (first.parse().ok(), second.parse().ok()) {
        (None, day) => (named(first)?, day?),
        (day, None) => (named(second)?, day?),
        (Some(month), Some(day @ 13..)) => (month, day),
        // Nobody who writes dots puts the month first.
        (Some(day), Some(month)) if day > 12 || day == month || date.contains('.') => (month, day),
        _ => return None,
    };
    Some((year, month, day))
}
