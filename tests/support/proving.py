"""Sample verifications of the proving procedures, and runs whose factors are known by construction."""

from fieldtool import procedures
from fieldtool.demo.stage import load_sample
from fieldtool.procedures.steps.kinds import Form, Trial

SYSTEM_T, COMPACT_T = 0.498712 * 0.88, 0.120315 * 0.88  # What the samples' provers hold of `run_at`'s oil.
ON_RIG = {"scope": {"route": "rig", "working_density_kg_m3": None, "factor": None, "curve": None}}


def calculated(values):
    procedure, job = procedures.read_job(values)
    return procedure.calculate(job)


def answers_of(procedure_id, **changes):
    """`changes` holds, by step, the answers that differ from the sample's. None removes one."""
    answers = load_sample(procedure_id)["answers"] | {"connection": {"link": "keyboard"}}
    for step, changed in changes.items():
        merged = answers.get(step, {}) | changed
        answers[step] = {name: value for name, value in merged.items() if value is not None}
    return answers


def brought_to(store, procedure_id, until, **changes):
    guide, answers = store.verifications.start(procedure_id, "Sample"), answers_of(procedure_id, **changes)
    while (step := guide.current()).id != until:
        if isinstance(step, Form):
            store.answer(guide, step, answers[step.id])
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
    names = list(dict.fromkeys(name for run in runs for name in run))
    rows = [names, *([str(run.get(name, "")) for name in names] for run in runs)]
    return "".join(";".join(row) + "\n" for row in rows)
