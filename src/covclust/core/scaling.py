"""Classical scaling: points whose distances approach a matrix of dissimilarities."""

import numpy as np


def classical_scaling(d: np.ndarray, axes: int = 2) -> tuple[np.ndarray, np.ndarray]:
    """A row of coordinates for each series, and the share of the spread that each axis carries."""
    squares = d**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    eigenvalues, vectors = np.linalg.eigh(-centred / 2)
    spread, vectors = eigenvalues[::-1].clip(min=0), vectors[:, ::-1]
    points = vectors[:, :axes] * np.sqrt(spread[:axes])
    # An eigenvector's sign is arbitrary, so let each axis point to its farthest series.
    points *= np.where(points.max(axis=0) >= -points.min(axis=0), 1, -1)
    return points, spread[:axes] / (spread.sum() or 1)
