"""Classical scaling: points whose distances approach a matrix of dissimilarities."""

import numpy as np

#: An axis with less than this share of the first one's spread is rounding.
_ROUNDING = 1e-12


def classical_scaling(d: np.ndarray, axes: int = 2) -> tuple[np.ndarray, np.ndarray]:
    """A row of coordinates for each series, and the share of the spread that each axis carries.

    What no points can match, if the matrix is not Euclidean, is left out of both.
    """
    unit = d.max() or 1.0  # So that the squares neither overflow nor vanish.
    squares = (d / unit) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    eigenvalues, vectors = np.linalg.eigh(-centred / 2)
    spread = np.where(eigenvalues > _ROUNDING * eigenvalues[-1], eigenvalues, 0)[::-1]
    points = vectors[:, ::-1][:, :axes] * np.sqrt(spread[:axes]) * unit
    # An eigenvector's sign is arbitrary, so let each axis point to its farthest series.
    points *= np.where(points.max(axis=0) >= -points.min(axis=0), 1, -1)
    return points, spread[:axes] / (spread.sum() or 1)
