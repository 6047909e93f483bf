"""The form of a check in section 9: an expected value, its analog terms and its density terms."""

from collections.abc import Callable
from enum import Flag, auto
from typing import NamedTuple

from fieldtool.procedures.omni.channels import Position
from fieldtool.procedures.omni.state import State


class By(Flag):
    """What turns a channel's error into the result's. Joined ones add before they are squared."""

    LIQUID = auto()  # k_t, k_P
    SENSOR = auto()  # k_ρt, k_ρP
    WALLS = auto()  # k_CTSP, k_CPSP
    ROD = auto()  # 0.00014 %/°C in (G.13)
    WATER = auto()  # (A.16)


class Term(NamedTuple):
    by: By
    place: str


class Rule(NamedTuple):
    clause: str
    subclauses: int  # 3: one for each scheme. 2: schemes 2 and 3 share one. 0: it has none.
    expected: Callable[[State], float]
    analog: tuple[Term, ...] = ()
    density: tuple[Position, ...] = ()
    limit_pct: float = 0.025
    sampled_by: Position = "meter"

    def section(self, scheme: int) -> str:
        return f"{self.clause}.{min(scheme, self.subclauses)}" if self.subclauses else self.clause


class Variants(NamedTuple):
    """A section with a prover densitometer, and without one. None: it cannot do without."""

    having: Rule
    lacking: Rule | None


def either(rule: Rule) -> Variants:
    return Variants(rule, rule)


def as_k_factor(rule: Rule) -> Rule:
    """K_p in pulses per m³ or kg. (G.2), (I.10), (J.2), (K.2), (L.2)."""
    clause = f"{rule.clause}.1.1" if rule.subclauses else rule.clause
    return rule._replace(clause=clause, expected=lambda s: s.given("pulses") / rule.expected(s))


def as_meter_factor(rule: Rule) -> Rule:
    """MF_p. (G.15), (I.20), (J.16), (K.11), (L.11)."""
    clause = f"{rule.clause}.2.1" if rule.subclauses else rule.clause
    return rule._replace(
        clause=clause, expected=lambda s: s.given("k_factor") * rule.expected(s) / s.given("pulses")
    )
