"""How a prover's volume follows temperature and pressure, and what a run through it measures."""


def pipe_temperature_factor(linear_expansion: float, temperature: float, base: float) -> float:
    """k_t of a pipe prover; α in 1/°C. МИ 1974 (6)."""
    return 1 + 3 * linear_expansion * (temperature - base)


def compact_temperature_factor(
    area_expansion: float, temperature: float, rod_expansion: float, rod_temperature: float, base: float
) -> float:
    """k_t of a compact prover; both coefficients in 1/°C. МИ 1974 (7)."""
    return 1 + area_expansion * (temperature - base) + rod_expansion * (rod_temperature - base)


def cylinder_and_rod_factor(
    area_expansion: float, temperature: float, rod_expansion: float, rod_temperature: float, base: float
) -> float:
    """CTS of a compact prover as a product; both coefficients in 1/°C. Micro Motion (4)."""
    return (1 + area_expansion * (temperature - base)) * (1 + rod_expansion * (rod_temperature - base))


def wall_pressure_factor(
    pressure: float, diameter: float, wall: float, elasticity: float, coefficient: float = 0.95
) -> float:
    """k_P; diameter and wall in mm, pressure and elasticity in MPa. МИ 1974 (8)."""
    return 1 + coefficient * diameter / (elasticity * wall) * pressure


def liquid_temperature_factor(expansion: float, at_meter: float, at_prover: float) -> float:
    """k_tж, which carries a volume from the prover's temperature to the meter's; β in 1/°C. МИ 1974 (9)."""
    return 1 + expansion * (at_meter - at_prover)


def liquid_pressure_factor(compressibility: float, at_meter: float, at_prover: float) -> float:
    """k_Pж, which carries a volume from the prover's pressure to the meter's; γ in 1/MPa. МИ 1974 (10)."""
    return 1 - compressibility * (at_meter - at_prover)


def hourly_flow(quantity: float, seconds: float) -> float:
    """Flow in the quantity's unit per hour. МИ 1974 (2)."""
    return quantity * 3600 / seconds


def interpolated_pulses(counted: float, first_delay: float, last_delay: float, interval: float) -> float:
    """Pulses with fractions of a period; τ1, τ2 and the interval in one unit of time. МИ 1974 (Г.1)."""
    return counted * (1 + (first_delay - last_delay) / interval)


def flow_correction(by_meter: float, by_prover: float) -> float:
    """k_Q, which turns the meter's flow into the prover's; both in one unit. МИ 1974 (В.1)."""
    return 1 - (by_meter - by_prover) / by_prover


def least_back_pressure(vapour_pressure: float, pressure_drop: float) -> float:
    """The pressure after the meter that prevents cavitation; all in MPa. МИ 1974 (1)."""
    return 2.06 * vapour_pressure + pressure_drop
