"""The sample МИ 1974 verification, brought to a given step by typing."""

from fieldtool.demo.stage import load_sample
from fieldtool.procedures.steps.kinds import Form, Trial
from sync.signing import sign

PASSPHRASE = "sample passphrase"
ANSWERS = load_sample("mi-1974")["answers"] | {"connection": {"link": "keyboard"}}
VOLUME_M3 = ANSWERS["prover"]["volume_m3"]


def started(store, until="series", **changes):
    """`changes` holds, by step, the answers that differ from the sample's."""
    guide = store.verifications.start("mi-1974", "Sample")
    while (step := guide.current()).id != until:
        if isinstance(step, Form):
            store.answer(guide, step, ANSWERS[step.id] | changes.get(step.id, {}))
            continue
        if isinstance(step, Trial):
            guide.record_trial(step, 15_000, "keyboard")
        for item in guide.items(step):
            guide.confirm(step, item.id)
    return guide


def typed_run(flow, factor, **changes):
    """At 20 °C with no pressure in the prover's wall to speak of, so that K is close to `factor`."""
    return {
        "time_s": round(VOLUME_M3 / flow * 3600, 4),
        "pulses": round(VOLUME_M3 * factor, 3),
        "prover_temperature_c": 20.0,
        "prover_pressure_mpa": 0.3,
        "meter_temperature_c": 20.0,
        "meter_pressure_mpa": 0.3,
        "density_kg_m3": 850.0,
        "densitometer_temperature_c": 20.0,
        "densitometer_pressure_mpa": 0.3,
        "viscosity_cst": 12.0,
        "temperature_change_c": 0.05,
    } | changes


def fill_point(series, point, factor=6150, offsets=(0, 0.2, -0.2, 0.1, -0.1)):
    flow = series.view().plan[point]
    for offset in offsets:
        series.record_typed(point, typed_run(flow, factor + offset))


def finished(store, **changes):
    """A fit verification, ready to sign."""
    guide = started(store, **changes)
    series = guide.series(guide.current())
    for point in series.view().plan:
        fill_point(series, point)
    return guide


def signed(store, **changes):
    """Signed and in the outbox. The store must have a verifier."""
    return sign(store, finished(store, **changes), PASSPHRASE)
