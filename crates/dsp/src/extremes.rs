/// The lowest and the highest of each `count` samples, leaving out gaps (NaN). Where there is only
/// a gap, the lowest is above the highest.
pub fn extremes(samples: &[f32], count: usize) -> Vec<[f32; 2]> {
    let widen = |[low, high]: [f32; 2], &sample: &f32| {
        [if sample < low { sample } else { low }, if sample > high { sample } else { high }]
    };
    let of = |column: &[f32]| column.iter().fold([f32::INFINITY, f32::NEG_INFINITY], widen);
    samples.chunks(count.max(1)).map(of).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_spike_beside_a_gap_is_kept() {
        let gap = f32::NAN;
        let columns = super::extremes(&[1.0, gap, 90.0, gap, gap, gap, -2.0], 3);
        assert_eq!(columns, [[1.0, 90.0], [f32::INFINITY, f32::NEG_INFINITY], [-2.0, -2.0]]);
    }
}
