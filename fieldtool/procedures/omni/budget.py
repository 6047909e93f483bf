"""The terms that schemes 2 and 3 add to a deviation: what the analog and density inputs got wrong."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fieldtool.procedures.omni.channels import BAR_PER_MPA, PLACE_OF, Densitometer, Position
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.rules import By, Rule, Term
from fieldtool.procedures.omni.state import State

WALL_TEMPERATURE_PCT_PER_C = 0.003  # k_CTSP
WALL_PRESSURE_PCT_PER_BAR = {900: 0.004, 600: 0.003, 400: 0.002, 200: 0.001}  # k_CPSP by diameter in mm.
COMPACT_PRESSURE_PCT_PER_BAR = 0.001
ROD_PCT_PER_C = 0.00014
MAY_BE_ABSENT = ("water", "rod_temperature")
POSITION_AT: dict[str, Position] = {place: position for position, place in PLACE_OF.items()}


class Share(NamedTuple):
    """One k·Δ, in %, and the number of the channel that it comes from."""

    error_pct: float
    channel: int


def roles_of(job: OmniJob, term: Term) -> list[str]:
    if term.by in (By.WATER, By.ROD):
        compact = job.prover and job.prover.kind == "compact"
        return ["water"] if term.by == By.WATER else ["rod_temperature"] if compact else []
    places = [term.place]
    if term.place == "prover":
        places = (
            ["prover_inlet", "prover_outlet"]
            if job.prover and job.prover.kind == "pipe"
            else ["prover_inlet"]
        )
    return [f"{place}_{quantity}" for place in places for quantity in ("temperature", "pressure")]


def needs(job: OmniJob, rule: Rule) -> tuple[list[str], list[Position]]:
    """The analog roles and the densitometers without which this scheme cannot judge the rule."""
    if job.controller.scheme == 1:
        return [], []
    roles = [role for term in rule.analog for role in roles_of(job, term) if role not in MAY_BE_ABSENT]
    positions = [POSITION_AT[term.place] for term in rule.analog if By.SENSOR in term.by]
    positions += rule.density if job.controller.scheme == 3 else ()
    return list(dict.fromkeys(roles)), list(dict.fromkeys(positions))


def wall_pressure_influence(job: OmniJob) -> float:
    """k_CPSP in %/MPa: of the nearest listed diameter, and of the larger on a tie."""
    assert job.prover
    diameter = job.prover.diameter_mm
    if job.prover.kind == "compact":
        return COMPACT_PRESSURE_PCT_PER_BAR * BAR_PER_MPA
    if diameter < min(WALL_PRESSURE_PCT_PER_BAR):
        return 0
    nearest = min(WALL_PRESSURE_PCT_PER_BAR, key=lambda listed: (abs(listed - diameter), -listed))
    return WALL_PRESSURE_PCT_PER_BAR[nearest] * BAR_PER_MPA


def sensor_influence(densitometer: Densitometer, role: str) -> float:
    """k_ρt in %/°C, or k_ρP in %/MPa."""
    if role.endswith("pressure"):
        return densitometer.pressure_influence_pct_per_mpa
    return densitometer.temperature_influence_pct_per_c


class Budget:
    def __init__(self, job: OmniJob) -> None:
        self._job = job
        # Δ_X of (5) by role, in °C, MPa or %, with the channel that has it.
        self.worst: dict[str, tuple[float, int]] = {}
        # δ′_ρ of (7) by position, with the densitometer that has each.
        self.density_errors: dict[Position, list[tuple[float, int]]] = {"meter": [], "prover": []}

    def note_analog(self, role: str, error: float, channel: int) -> None:
        size = abs(self._job.in_mpa(error) if role.endswith("pressure") else error)
        self.worst[role] = max(self.worst.get(role, (-1, 0)), (size, channel))

    def share(self, role: str, influence: float) -> Share:
        error, channel = self.worst[role]
        return Share(influence * error, channel)

    def shares(self, rule: Rule, state: State) -> Iterator[Share]:
        for term in rule.analog:
            for role in roles_of(self._job, term):
                if role in self.worst:
                    yield self.share(role, self._influence(term, role, state))

    def worst_density(self, rule: Rule, deviation: float) -> tuple[tuple[float, int], ...]:
        """One δ′_ρ for each of the rule's densitometers, chosen to make |δ″| largest."""
        choices = product(*(self.density_errors[position] for position in rule.density))
        return max(choices, key=lambda chosen: abs(deviation + sum(error for error, _number in chosen)))

    def _influence(self, term: Term, role: str, state: State) -> float:
        job, is_pressure = self._job, role.endswith("pressure")
        if term.by == By.WATER:  # (A.16)
            return 100 / (100 - max(row.water_pct or 0 for row in job.totals))
        influence = ROD_PCT_PER_C if term.by == By.ROD else 0.0
        if By.LIQUID in term.by:
            influence += state.influences[is_pressure]
        if By.SENSOR in term.by:
            densitometers = job.densitometers_at(POSITION_AT[term.place]).values()
            influence += max(sensor_influence(each, role) for each in densitometers)
        if By.WALLS in term.by:
            influence += wall_pressure_influence(job) if is_pressure else WALL_TEMPERATURE_PCT_PER_C
        return influence
