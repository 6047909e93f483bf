"""Forms of a meter's curve, and how far each strays from the measured factors."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple


class Parabola(NamedTuple):
    a: float
    b: float
    c: float

    def at(self, x: float) -> float:
        return (self.a * x + self.b) * x + self.c


def constant_approximation(factors: Sequence[float]) -> float:
    """Θ_A in % when the factors' mean stands for them all. МИ 1974 (21), (22)."""
    mean = fmean(factors)
    return max(abs(factor - mean) for factor in factors) / mean * 100


def line_approximation(left: float, right: float, share: float = 0.5) -> float:
    """Θ_A in % of a straight line between two factors. МИ 1974 (23), whose ½ is `share`."""
    return share * abs(left - right) / (left + right) * 100


def fit_parabola(xs: Sequence[float], ys: Sequence[float]) -> Parabola:
    """Least squares through three or more distinct x. МИ 1974 (16).

    Projects on orthogonal polynomials: the normal equations lose digits when the x lie close together.
    """
    centre = fmean(xs)
    linear = [x - centre for x in xs]
    spread = fmean(u * u for u in linear)
    skew = fmean(u**3 for u in linear) / spread
    quadratic = [u * u - skew * u - spread for u in linear]
    level = fmean(ys)

    def projection(basis: list[float]) -> float:
        return fmean(p * (y - level) for p, y in zip(basis, ys, strict=True)) / fmean(p * p for p in basis)

    a = projection(quadratic)
    slope = projection(linear) - a * skew
    return Parabola(a, slope - 2 * a * centre, level - a * spread - slope * centre + a * centre**2)


def parabola_approximation(parabola: Parabola, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Θ_A in %: the largest relative residual. МИ 1974 7.4.5 leaves this figure to the flow computer."""
    return max(abs(parabola.at(x) - y) / y for x, y in zip(xs, ys, strict=True)) * 100
