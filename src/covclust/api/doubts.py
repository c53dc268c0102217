"""What the functions and the estimator log when a matrix may mislead."""

import logging

from covclust.core.unit_effect import UnitEffect


def warn_of_unit(effect: UnitEffect | None) -> None:
    if effect:
        logging.getLogger("covclust").warning(
            '%s Multiply the increments by %g, or pass measure="log-euclidean", which takes any unit.',
            effect,
            effect.factor,
        )
