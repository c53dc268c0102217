"""Write src/covclust/core/hurst/tables.py: how the estimate of H behaves on simulated fractional noise.

Run `python scripts/hurst_tables.py` after any change to the estimate. It takes about a minute.

Each quantity is measured on a grid of H and lengths, then fitted by a polynomial. The fit pools the cells, so
each needs few paths.
"""

from pathlib import Path

import numpy as np
from numpy.polynomial.polynomial import polyvander2d

from covclust.core.hurst import inference, tables
from covclust.core.hurst.fitting import KNOTS, fit
from covclust.core.hurst.horizons import FEWEST_SUMS, profiles
from covclust.core.hurst.inference import angle_of

SEED = 0
#: Evenly spaced in the angle. They step over H = 1, where the covariance below vanishes.
HURSTS = 2 * np.sin(np.linspace(*angle_of(np.array(inference.TABLE_HURST)), 14)) ** 2
#: The number of paths of each length.
PATHS = {30: 4000, 64: 4000, 128: 3000, 300: 2000, 1000: 1000, 4000: 600, 15_000: 150, 50_000: 50}
#: Of each polynomial, in the angle and in the length.
DEGREES = (4, 4)

MEANINGS = {
    "ERROR": "The standard deviation of the angle, times the root of the evidence.",
    "SPREAD_MEAN": "The mean of `inference.spread` when H is constant.",
    "SPREAD_SD": "Its standard deviation.",
}


def fractional_noise(hurst: float, length: int, paths: int, generator: np.random.Generator) -> np.ndarray:
    """For 0 < H < 2, up to a mean. Its differences are stationary, and are drawn by circulant embedding."""
    lag, p = np.arange(length + 1.0), 2 * hurst
    covariance = sum(weight * abs(lag + step) ** p for step, weight in enumerate([1, -4, 6, -4, 1], -2))
    far = lag[100:]  # There the fourth difference loses its digits, and its series is exact enough.
    covariance[100:] = p * (p - 1) * (p - 2) * (p - 3) * far ** (p - 4) * (1 + (p - 4) * (p - 5) / 6 / far**2)
    spectrum = np.fft.hfft(covariance / covariance[0])[: length + 1].clip(min=0)
    white = np.fft.rfft(generator.standard_normal((paths, 2 * length)))
    return np.fft.irfft(white * np.sqrt(spectrum))[:, :length].cumsum(axis=1).T


def measure(hurst: float, length: int, generator: np.random.Generator) -> list[float]:
    """One cell's value for each table."""
    x = fractional_noise(hurst, length, PATHS[length], generator)
    found = fit(x, free=True, knots=KNOTS)
    angles, spread = angle_of(found.hurst), inference.spread(found)
    return [angles.std() * np.sqrt(found.evidence.mean()), spread.mean(), spread.std()]


def correlations(generator: np.random.Generator) -> list[float]:
    """Of the estimate at horizon 1 with those at 2, 4, 8 and so on. They vary little with H."""
    horizons = [2**doublings for doublings in range(7)]
    samples = (
        fractional_noise(hurst, FEWEST_SUMS * horizons[-1], 300, generator) for hurst in HURSTS[HURSTS < 1]
    )
    each = [np.corrcoef(angle_of(profiles(x, horizons)))[0, 1:] for x in samples]
    return np.mean(each, axis=0).round(2).tolist()


def main() -> None:
    generator = np.random.default_rng(SEED)
    cells = [(hurst, length) for hurst in HURSTS for length in PATHS]
    measured = np.array([measure(hurst, length, generator) for hurst, length in cells]).T
    hursts, lengths, weights = np.array([(hurst, length, PATHS[length] ** 0.5) for hurst, length in cells]).T
    terms = polyvander2d(*inference.coordinates(hursts, lengths), DEGREES)
    lines = ['"""Polynomials in `inference.coordinates`. scripts/hurst_tables.py writes this file."""', ""]
    for (name, meaning), values in zip(MEANINGS.items(), measured, strict=True):
        coefficients = np.linalg.lstsq(terms * weights[:, None], values * weights, rcond=None)[0]
        misfit = np.sqrt(np.average((terms @ coefficients / values - 1) ** 2, weights=weights**2))
        print(f"{name} runs from {values.min():.2f} to {values.max():.2f}, and is fitted to {misfit:.1%}.")
        rows = coefficients.round(6).reshape(-1, DEGREES[1] + 1).tolist()
        lines += [f"#: {meaning}", f"{name} = [", *(f"    {row}," for row in rows), "]"]
    lines += ["#: Between the estimates at horizons 1, 2, 3... doublings apart. This is no polynomial."]
    lines += [f"CORRELATIONS = {correlations(generator)}"]
    Path(tables.__file__).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
