"""What is particular to mass meters. Flows are in t/h, masses in t, errors in %."""


def configured_factor(frequency: float, flow: float) -> float:
    """Pulses per tonne, where this frequency in Hz stands for this flow. МП 0933 (2)."""
    return frequency * 3600 / flow


def density_at_prover(
    density: float, expansion: float, cooling: float, compressibility: float, squeezing: float
) -> float:
    """kg/m³, once the liquid is `cooling` °C colder and `squeezing` MPa more compressed. МП 0933 (9)."""
    return density * (1 + expansion * cooling) * (1 + compressibility * squeezing)


def mass_factor(by_standard: float, by_meter: float, installed: float) -> float:
    """MF or Flow Cal, from the one installed during the run. МП 0933 (11); Micro Motion (14), (17)."""
    return by_standard / by_meter * installed


def zero_stability_error(zero_stability: float, flow_min: float, flow_max: float, share: float = 2) -> float:
    """Error from zero drift. МП 0933 (27), which omits the ×100; its 2 is `share`."""
    return share * zero_stability / (flow_min + flow_max) * 100


def service_deviation(mean: float, service: tuple[float, float]) -> float:
    """How far service may take a condition from its mean in the verification. Micro Motion (33), (35)."""
    return max(service[1] - mean, mean - service[0])
