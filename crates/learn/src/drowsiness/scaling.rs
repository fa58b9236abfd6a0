//! What is fitted to the inputs ahead of the network, and to its outputs behind it.

use candle_core::{Device, Result, Tensor, bail};
use nalgebra::DMatrix;
use wakeful_detect::{Design, Method};
use wakeful_dsp::{pearson, sorted};

use crate::{labelled::Label, tally};

/// For each input. Two or three are usual, but with no limit a NaN would never settle.
const MOST_ITERATIONS: usize = 100;
/// A direction with less of a standardised input's variance than this is only rounding.
const LEAST_VARIANCE: f64 = 1e-3;
/// However far apart the classes lie in training, their means are taken for 98% sure at most.
const SUREST_LOG_ODDS: f64 = 4.0;

/// The mean of `[examples, inputs]`, and the projection that standardises what is left.
pub(super) fn input_scaling(inputs: &Tensor, design: &Design) -> Result<[Tensor; 2]> {
    let mean = inputs.mean(0)?;
    let centred = inputs.broadcast_sub(&mean)?;
    // One factor for all, since the bins share a unit and a filter should see them alike.
    let factor = f64::from(centred.sqr()?.mean_all()?.to_scalar::<f32>()?.max(1e-6)).sqrt().recip();
    let directions = if design.method == Method::Pca {
        let covariance =
            (centred.t()?.matmul(&centred)? * (factor * factor / inputs.dim(0)? as f64))?;
        principal_components(covariance.to_vec2()?, design.components)?
    } else {
        vec![vec![1.0]]
    };
    Ok([mean, (Tensor::new(directions, &Device::Cpu)? * factor)?])
}

/// From one up to `most`, strongest first.
fn principal_components(covariance: Vec<Vec<f32>>, most: usize) -> Result<Vec<Vec<f32>>> {
    let inputs = covariance.len();
    let matrix = DMatrix::from_fn(inputs, inputs, |row, column| f64::from(covariance[row][column]));
    let Some(eigen) = matrix.try_symmetric_eigen(f64::EPSILON, MOST_ITERATIONS * inputs) else {
        bail!("the inputs have no principal components")
    };
    let variances = &eigen.eigenvalues;
    let count = variances.iter().filter(|&&it| it >= LEAST_VARIANCE).count().min(most).max(1);
    let strongest = sorted(0..inputs, |&a, &b| variances[a] > variances[b]).into_iter().take(count);
    let direction = |index| eigen.eigenvectors.column(index).iter().map(|&it| it as f32).collect();
    Ok(strongest.map(direction).collect())
}

/// Training on noisy inputs leaves both outputs timid. This gives the slope and the offset that
/// turn each, on clean inputs, into log-odds and into a rating.
pub(super) fn output_scaling(outputs: &[Vec<f32>], labels: &[Label]) -> [[f32; 2]; 2] {
    let pairs = || outputs.iter().zip(labels);
    let [(alert, alert_variance), (drowsy, drowsy_variance)] = [false, true].map(|class| {
        let members = pairs().filter(|(_, label)| label.is_drowsy == class);
        moments(&members.map(|(output, _)| output[0].into()).collect::<Vec<_>>())
    });
    let apart = (drowsy - alert).max(1e-6);
    let slope =
        (2.0 * apart / (alert_variance + drowsy_variance)).min(2.0 * SUREST_LOG_ODDS / apart);

    let (estimates, ratings): (Vec<f64>, Vec<f64>) = pairs()
        .filter_map(|(output, label)| Some((f64::from(output[1]), f64::from(label.kss?))))
        .unzip();
    let [(estimate, estimate_variance), (rating, rating_variance)] =
        [moments(&estimates), moments(&ratings)];
    let kss_slope = pearson(&estimates, &ratings)
        .map_or(0.0, |r| r * (rating_variance / estimate_variance).sqrt());
    [[slope, -slope * (alert + drowsy) / 2.0], [kss_slope, rating - kss_slope * estimate]]
        .map(|line| line.map(|value| value as f32))
}

/// The mean and the variance.
fn moments(values: &[f64]) -> (f64, f64) {
    let mean = tally::mean(values.iter().copied()).unwrap_or(0.0);
    (mean, tally::mean(values.iter().map(|value| (value - mean).powi(2))).unwrap_or(0.0))
}

#[cfg(test)]
mod tests {
    #[test]
    fn components_come_strongest_first_and_stop_where_the_variance_does() {
        let covariance = vec![vec![2.0, 1.0, 0.0], vec![1.0, 2.0, 0.0], vec![0.0; 3]];
        let components = super::principal_components(covariance, 3).unwrap();
        let products: Vec<f32> =
            components.iter().map(|it| (200.0 * it[0] * it[1]).round()).collect();
        assert_eq!(products, [100.0, -100.0]);
    }
}
