"""What the protocols of appendices А and В share, rounded as table 3 says."""

from fieldtool.metrology.rounding import MISSING, as_given, fixed, significant
from fieldtool.procedures.micro_motion.job import CompactProver
from fieldtool.procedures.particulars import Instrument
from fieldtool.procedures.proving.figures import hundredths, percent, six_digits
from fieldtool.procedures.proving.printing import Row, scientific
from fieldtool.procedures.proving.run import Measurement


def tenths(value: float | None) -> str:
    """Flow and frequency."""
    return fixed(value, 1)


def five_digits(value: float | None) -> str:
    """Pulses and K-factors. A longer whole part is kept, since zeros in its place would be false digits."""
    return fixed(value, 0) if value and value >= 100_000 else significant(value, 5)


def named(label: str, instrument: Instrument) -> list[tuple[str, str | None]]:
    return [(f"{label}: Тип", instrument.type), ("Зав. №", instrument.serial)]


def prover_row(prover: CompactProver) -> Row:
    return {
        "V_{0}, м³": six_digits(prover.volume_m3),
        "D, мм": as_given(prover.diameter_mm),
        "S, мм": as_given(prover.wall_mm),
        "E, МПа": as_given(prover.elasticity_mpa),
        "α_{k1}, 1/°C": scientific(prover.area_expansion_per_c),
        "α_{д}, 1/°C": scientific(prover.rod_expansion_per_c),
        "Θ_{Σ0}, %": percent(prover.systematic_pct),
        "Θ_{V0}, %": percent(prover.volume_error_pct),
        "Δt_{ПУ}, °C": hundredths(prover.temperature_error_c),
    }


def at_prover(temperature: float | None, pressure: float | None, rod_temperature: float | None) -> Row:
    return {
        "t_{ПУji}, °C": hundredths(temperature),
        "P_{ПУji}, МПа": hundredths(pressure),
        "t_{дji}, °C": hundredths(rod_temperature),
    }


def at_densitometer(run: Measurement) -> Row:
    headings = ("ρ_{ППji}, кг/м³", "t_{ППji}, °C", "P_{ППji}, МПа")
    return dict(zip(headings, map(hundredths, run.densitometer()), strict=True))


def expansion(value: float | None, unused: bool) -> Row:
    return {"β_{ji}, 1/°C": MISSING if unused else fixed(value, 6)}


def variant_remark(prover: CompactProver) -> str:
    return f"Коэффициент CPS вычислен по варианту {1 if prover.pressure_coefficient < 1 else 2} формулы (5)."
