"""What does the matrix look like? Two coordinates for each market, by classical scaling."""

import numpy as np
import pandas as pd

from covclust.checks.case import Case


def run(case: Case) -> list[pd.DataFrame]:
    return [classical_scaling(case.d, case.markets)]


def classical_scaling(d: np.ndarray, names: list[str]) -> pd.DataFrame:
    """Points whose distances approach `d`, and the share of the spread that each axis carries."""
    squares = d**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    eigenvalues, vectors = np.linalg.eigh(-centred / 2)
    spread, vectors = eigenvalues[::-1].clip(min=0), vectors[:, ::-1]
    points = vectors[:, :2] * np.sqrt(spread[:2])
    # An eigenvector's sign is arbitrary, so let each axis point to its farthest series.
    points *= np.where(points.max(axis=0) >= -points.min(axis=0), 1, -1)
    shares = spread[:2] / (spread.sum() or 1)
    x, y = points.T
    return pd.DataFrame({"market": names, "x": x, "y": y, "x_share": shares[0], "y_share": shares[1]})
