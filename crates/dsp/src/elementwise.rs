//! The loops between a network's matrix products. The page is linked for size, so the compiler
//! would not use vectors here by itself.

use wide::f32x4;

/// Values in a vector.
pub(crate) const LANES: usize = 4;

/// Adds `addend` to each stretch of `sums` that is as long.
pub fn add_to_rows(sums: &mut [f32], addend: &[f32]) {
    let (addend_vectors, addend_rest) = addend.as_chunks::<LANES>();
    for row in sums.chunks_exact_mut(addend.len().max(1)) {
        let (vectors, rest) = row.as_chunks_mut::<LANES>();
        for (sum, &addend) in vectors.iter_mut().zip(addend_vectors) {
            *sum = (f32x4::from_array(*sum) + f32x4::from_array(addend)).to_array();
        }
        rest.iter_mut().zip(addend_rest).for_each(|(sum, addend)| *sum += addend);
    }
}

/// With zero for each negative value. Unlike `max`, it keeps a NaN.
pub fn rectified(mut values: Vec<f32>) -> Vec<f32> {
    let (vectors, rest) = values.as_chunks_mut::<LANES>();
    for slot in vectors {
        let vector = f32x4::from_array(*slot);
        *slot = (vector & !vector.simd_lt(f32x4::ZERO)).to_array();
    }
    rest.iter_mut().filter(|value| **value < 0.0).for_each(|value| *value = 0.0);
    values
}
