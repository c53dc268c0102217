"""What the functions and the estimator say when a result may mislead."""

import inspect
import logging
import warnings

from covclust.core.unit_effect import UnitEffect


def warn(message: str) -> None:
    """A warning that points to the caller's line, however deep in covclust or scikit-learn it arises."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("covclust.", "sklearn.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def warn_of_unit(effect: UnitEffect | None) -> None:
    if effect:
        logging.getLogger("covclust").warning(
            '%s Multiply the increments by %g, or pass measure="log-euclidean", which takes any unit.',
            effect,
            effect.factor,
        )
