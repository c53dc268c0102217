"""Names beside points, placed so that they cover neither each other nor a point."""

from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from covclust.report.figures.fonts import find_fonts
from covclust.report.figures.style import GREY, lay_out

_CLEARANCE = 3.5  # typographic points kept free around a marker
_REACHES = np.concatenate([[4.5], np.arange(9, 260, 4)])
_DIRECTIONS = np.exp(2j * np.pi * np.array([0, 8, 4, 12, 2, 14, 6, 10, 1, 15, 7, 9, 3, 13, 5, 11]) / 16)


def label_points(axes: Axes, points: np.ndarray, names: list[str]) -> None:
    """Give each name the nearest free place, and a line to its point if that is not right beside it.

    This fixes the figure's layout, so it comes last.
    """
    lay_out(cast(Figure, axes.figure))
    scale = axes.figure.dpi / 72
    centres = axes.transData.transform(points) / scale
    frame = np.array(axes.get_window_extent().extents) / scale
    taken = np.hstack([centres - _CLEARANCE, centres + _CLEARANCE])
    crowding = (np.linalg.norm(centres[:, None] - centres, axis=2) < 30).sum(axis=1)
    for index in np.argsort(-crowding, kind="stable"):
        label = axes.text(0, 0, names[index], fontsize=6.3, ha="center", va="center")
        find_fonts([label])
        boxes = _places(centres[index], np.array(label.get_window_extent().size) / scale / 2 + 0.6)
        inside = (boxes[:, :2] >= frame[:2]).all(axis=1) & (boxes[:, 2:] <= frame[2:]).all(axis=1)
        left, bottom, right, top = boxes.T[:, :, None]
        touching = (left < taken[:, 2]) & (bottom < taken[:, 3]) & (right > taken[:, 0]) & (top > taken[:, 1])
        best = int(np.argmax(inside & ~touching.any(axis=1)))
        box = boxes[best]
        taken = np.vstack([taken, box])
        to_data = axes.transData.inverted().transform
        label.set_position(tuple(to_data((box[:2] + box[2:]) / 2 * scale)))
        if best >= len(_DIRECTIONS):
            nearest = to_data(np.clip(centres[index], box[:2], box[2:]) * scale)
            axes.plot(
                *np.transpose([points[index], nearest]),
                color=GREY,
                linewidth=0.35,
                zorder=0.5,
                scalex=False,
                scaley=False,
            )


def _places(centre: np.ndarray, half_size: np.ndarray) -> np.ndarray:
    """Boxes (left, bottom, right, top) around a point, the nearest first."""
    unit = np.column_stack([_DIRECTIONS.real, _DIRECTIONS.imag])
    to_edge = unit / np.abs(unit).max(axis=1, keepdims=True) * half_size
    middles = (centre + _REACHES[:, None, None] * unit + to_edge).reshape(-1, 2)
    return np.hstack([middles - half_size, middles + half_size])
