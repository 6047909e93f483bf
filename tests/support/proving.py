"""Sample verifications of the proving procedures, and runs whose factors are known by construction."""

from fieldtool import procedures
from fieldtool.demo.stage import load_sample
from fieldtool.procedures.steps import Form, Trial


def calculated(values):
    procedure, job = procedures.read_job(values)
    return procedure.calculate(job)


def answers_of(procedure_id):
    return load_sample(procedure_id)["answers"] | {"connection": {"link": "keyboard"}}


def brought_to(store, procedure_id, until, **changes):
    """`changes` holds, by step, the answers that differ from the sample's."""
    guide, answers = store.verifications.start(procedure_id, "Sample"), answers_of(procedure_id)
    while (step := guide.current()).id != until:
        if isinstance(step, Form):
            store.answer(guide, step, answers.get(step.id, {}) | changes.get(step.id, {}))
            continue
        if isinstance(step, Trial):
            guide.record_trial(step, 15_000, "keyboard")
        for item in guide.items(step):
            guide.confirm(step, item.id)
    return guide


def run_at(amount, flow, factor, **more):
    """`amount` is the prover's volume or mass at 20 °C. The walls add under 0.02 % at this pressure."""
    return {
        "time_s": round(amount / flow * 3600, 4),
        "pulses": round(amount * factor, 3),
        "prover_temperature_c": 20.0,
        "prover_pressure_mpa": 0.6,
        "density_kg_m3": 880.0,
        "densitometer_temperature_c": 20.0,
        "densitometer_pressure_mpa": 0.6,
        "temperature_change_c": 0.05,
    } | more


def table_of(runs):
    return "\n".join([";".join(runs[0]), *(";".join(map(str, run.values())) for run in runs)]) + "\n"
