"""Percent, fractions and basis points."""

from covclust.config.fields import Kind, Unit

_BASIS_POINTS: dict[Unit, float] = {"bp": 1, "percent": 100, "fraction": 10_000}


def standard_unit(kind: Kind) -> Unit:
    """Between stages, returns are held in percent and spreads in basis points."""
    return "bp" if kind == "spreads" else "percent"


def conversion(given: Unit, wanted: Unit) -> float:
    return _BASIS_POINTS[given] / _BASIS_POINTS[wanted]
