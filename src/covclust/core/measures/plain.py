"""The paper's dissimilarity before it adds log*."""

import numpy as np

from covclust.core.kernels.covariance import covariance_matrix
from covclust.core.kernels.form import Form
from covclust.core.measures import Request, paper


def distance(x: np.ndarray, y: np.ndarray) -> float:
    return paper.distance(x, y, f=lambda nu: nu)


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    # It takes fourth powers of the data. A power of two brings them into range and changes no digit.
    unit = 2.0 ** int(np.frexp(np.nanmax(abs(increments)))[1])
    form = Form("plain", request.window, request.windows, len(increments))
    d, _ = covariance_matrix(increments / unit, request, form)
    d *= unit * unit
    return d
