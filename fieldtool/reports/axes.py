"""A plot's axes, for paper and for the web alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from fieldtool.procedures.papers.document import Plot


@dataclass(frozen=True)
class Axis:
    ticks: list[float]
    places: int

    @classmethod
    def covering(cls, values: Sequence[float], about: int = 6, whole: bool = False) -> Self:
        """Round ticks, with a margin around the values."""
        low, high = min(values), max(values)
        width = max(high - low, abs(high) * 1e-4) or 1
        power = math.floor(math.log10(width / about))
        step = next(size for size in (m * 10.0**power for m in (1, 2, 5, 10)) if width / size <= about)
        step = max(step, 1) if whole else step
        first, last = math.floor((low - width / 25) / step), math.ceil((high + width / 25) / step)
        return cls(
            [index * step for index in range(first, last + 1)], max(0, -math.floor(math.log10(step) + 1e-9))
        )

    def share(self, value: float) -> float:
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


def axes_of(plot: Plot) -> tuple[Axis, Axis]:
    xs, ys = zip(
        *plot.readings, *plot.means, *(point for curve in plot.curves for point in curve), strict=True
    )
    return Axis.covering(xs, 10, plot.x_counts), Axis.covering(ys)
