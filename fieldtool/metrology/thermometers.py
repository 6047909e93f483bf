"""Platinum resistance thermometers."""

A, B, C = 3.9083e-3, -5.775e-7, -4.183e-12


def pt100_resistance(temperature: float) -> float:
    """R in Ω at t in °C, for α = 0.00385. The Callendar–Van Dusen equation of IEC 60751."""
    below_zero = C * (temperature - 100) * temperature**3 if temperature < 0 else 0
    return 100 * (1 + A * temperature + B * temperature**2 + below_zero)
