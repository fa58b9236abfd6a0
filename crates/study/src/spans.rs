//! A part of a recording that need not be in one piece.

use std::ops::Range;

/// In order, and without overlap.
#[derive(Clone, Default)]
pub(crate) struct Spans(Vec<Range<f64>>);

impl Spans {
    pub fn union(spans: impl IntoIterator<Item = Range<f64>>) -> Self {
        let mut spans: Vec<_> = spans.into_iter().filter(|span| !span.is_empty()).collect();
        spans.sort_by(|a, b| a.start.total_cmp(&b.start));
        spans.dedup_by(|later, earlier| {
            let joins = later.start <= earlier.end;
            if joins {
                earlier.end = earlier.end.max(later.end);
            }
            joins
        });
        Self(spans)
    }

    /// What of `whole` is not in these.
    pub fn rest_of(&self, whole: &Range<f64>) -> Self {
        let ends = self.within(whole).map(|span| span.start).chain([whole.end]);
        let starts = [whole.start].into_iter().chain(self.within(whole).map(|span| span.end));
        Self::union(starts.zip(ends).map(|(start, end)| start..end))
    }

    /// Each cut to `whole`.
    pub fn within(&self, whole: &Range<f64>) -> impl Iterator<Item = Range<f64>> {
        let Range { start, end } = *whole;
        let first = self.0.partition_point(|span| span.end <= start);
        let inside = self.0[first..].iter().take_while(move |span| span.start < end);
        inside.map(move |span| span.start.max(start)..span.end.min(end))
    }

    pub fn seconds_in(&self, whole: &Range<f64>) -> f64 {
        self.within(whole).fold(0.0, |sum, span| sum + (span.end - span.start))
    }

    pub fn contains(&self, time_s: f64) -> bool {
        let next = self.0.partition_point(|span| span.end <= time_s);
        self.0.get(next).is_some_and(|span| span.start <= time_s)
    }
}
