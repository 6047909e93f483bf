"""The tasks of 8.3.3 to 8.3.5: three measurements in each series of table 4."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from fieldtool.fields import Number
from fieldtool.language import N_, _
from fieldtool.procedures.omni import signals
from fieldtool.procedures.omni.completeness import MEASUREMENTS
from fieldtool.procedures.omni.configuration import Plan
from fieldtool.procedures.omni.input_tasks import Planned
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.result import QUANTITIES
from fieldtool.procedures.omni.rows import HIGHEST_FREQUENCY_HZ, TOTAL_KEYS
from fieldtool.procedures.omni.stimulus import Stimulus, wire
from fieldtool.procedures.steps.bench import Launch, Reading, Signal, Task

TITLES = {
    "totals": N_("totals: series {series}, No. {number}"),
    "provings": N_("proving, run {run}: series {series}, No. {number}"),
    "comparisons": N_("master meter, run {run}: series {series}, No. {number}"),
}


def verified_runs(plan: Plan) -> list[int]:
    return [number for number, run in enumerate(plan.runs, 1) if run.verified]


def proved_runs(plan: Plan) -> list[int]:
    return verified_runs(plan)[: None if plan.every_run else 1]


def totalled(plan: Plan) -> list[str]:
    return [name for name in TOTAL_KEYS if getattr(plan, name)]


def total_tasks(job: OmniJob, plan: Plan, series: signals.Series) -> Iterator[Planned]:
    assert plan.meter
    runs = verified_runs(plan)
    factors = [plan.runs[run - 1].k_factor / plan.runs[run - 1].mf for run in runs]  # Under (A.2).
    pulses = signals.burst_pulses(plan.meter, factors, plan.decimals)
    stimulus = _at_the_meters(job, series, runs)
    if plan.net_volume:
        stimulus.quantity("water", series.water)
        stimulus.row["water_pct"] = series.water
    stimulus.wiring.append(
        wire("frequency", 1, _("pulse inputs of runs {runs}", runs=", ".join(map(str, runs))))
    )
    stimulus.row |= {"pulses": pulses, "frequency_hz": HIGHEST_FREQUENCY_HZ, "k_factors": factors}
    turn = 10.0 ** (plan.digits - plan.decimals)
    results = tuple(
        Reading(
            f"run_{run}.{name}",
            Number(
                _("Run {run}: {quantity}", run=run, quantity=_(QUANTITIES[name])),
                N_("t") if name == "mass" else N_("m³"),
                0,
                turn,
            ),
            rollover=turn,
        )
        for run in runs
        for name in totalled(plan)
    )

    def amounts(read: Mapping[str, float]) -> dict[str, Any]:
        keys = {name: TOTAL_KEYS[name] for name in totalled(plan)}
        each = [{"run": run} | {key: read[f"run_{run}.{name}"] for name, key in keys.items()} for run in runs]
        return {"runs": each} | {
            key: float(sum(Decimal(repr(run[key])) for run in each)) for key in keys.values()
        }

    burst = Signal("generator", "burst", 1, HIGHEST_FREQUENCY_HZ, tuple(f"run_{run}" for run in runs), pulses)
    return _three("totals", plan, series, stimulus, amounts, shot=burst, results=results)


def proving_tasks(job: OmniJob, plan: Plan, series: signals.Series, run: int) -> Iterator[Planned]:
    assert plan.meter and plan.flow_m3_h and job.prover
    k_factor = plan.runs[run - 1].k_factor
    amount = job.prover.volume_m3 * (series.density if plan.meter == "mass" else 1)
    strokes = 2 if job.prover.bidirectional else 1  # Their pulses add up; a compact prover's are averaged.
    pulses = strokes * signals.proving_pulses(k_factor, amount / strokes)
    hertz = signals.frequency(plan.meter, plan.flow_m3_h, pulses / amount, series.density)  # (13), (15)
    stimulus = _against_a_standard(job, plan, series, run, "prover", hertz)
    if job.prover.kind == "compact":
        stimulus.row["rod_temperature_c"] = series.temperature_at("rod")
        stimulus.quantity("rod_temperature", series.temperature_at("rod"))
    stimulus.wiring.append(_("УПВА-Т start and stop contacts → the prover's detector input"))
    stimulus.row |= {"pulses": pulses, "k_factor": k_factor}
    result = _factor(plan.proving)
    return _three(
        "provings",
        plan,
        series,
        stimulus,
        lambda read: {f"{plan.proving}_read": read[result.point]},
        launch=Launch(f"run_{run}.prove", _("Start a prove of meter run {run}.", run=run)),
        shot=Signal("generator", "gate", 1, hertz, (), pulses // strokes),
        shots=strokes * job.prover.passes,
        results=(result,),
    )


def comparison_tasks(job: OmniJob, plan: Plan, series: signals.Series, run: int) -> Iterator[Planned]:
    assert plan.meter and plan.flow_m3_h and plan.master != "none" and plan.master_k_factor
    k_factor = plan.runs[run - 1].k_factor
    density = series.density
    if job.controller.algorithm == "api1980" and plan.master == "volume" and job.liquid:
        density = job.liquid.base_density_kg_m3 or density  # N.2 weighs by it, so (18) must too.
    hertz = signals.frequency(plan.meter, plan.flow_m3_h, k_factor, density)
    master_hertz = signals.frequency(plan.master, plan.flow_m3_h, plan.master_k_factor, series.density)
    stimulus = _against_a_standard(job, plan, series, run, "master", hertz)
    stimulus.hold(
        Signal("generator", "frequency", 2, master_hertz, ("master",)), _("the master's pulse input")
    )
    stimulus.row |= {
        "master": plan.master,
        "master_frequency_hz": master_hertz,
        "k_factor": k_factor,
        "master_k_factor": plan.master_k_factor,
        "master_mf": plan.master_mf,
    }
    result = _factor("mf")
    return _three(
        "comparisons",
        plan,
        series,
        stimulus,
        lambda read: {"mf_read": read[result.point]},
        launch=Launch(f"run_{run}.compare", _("Start a prove of meter run {run} by the master.", run=run)),
        results=(result,),
    )


def _at_the_meters(job: OmniJob, series: signals.Series, runs: list[int], weighs: bool = False) -> Stimulus:
    """`weighs`: the density matters even to a controller that has no densitometer."""
    stimulus = Stimulus(job, series, runs)
    stimulus.row["density_kg_m3"] = series.density
    stimulus.place("meter")
    if weighs or job.densitometers_at("meter"):
        stimulus.density("meter")
    return stimulus


def _against_a_standard(
    job: OmniJob, plan: Plan, series: signals.Series, run: int, place: str, hertz: float
) -> Stimulus:
    stimulus = _at_the_meters(job, series, [run], weighs=place == "prover" and plan.meter == "mass")
    stimulus.place(place)
    if plan.prover_densitometer:
        stimulus.density("prover")
    stimulus.hold(
        Signal("generator", "frequency", 1, hertz, (f"run_{run}",)), _("pulse input of run {run}", run=run)
    )
    stimulus.row |= {"run": run, "frequency_hz": hertz}
    return stimulus


def _factor(name: str) -> Reading:
    return Reading(
        f"result.{name}", Number(_("{factor} in the prove report", factor=name.upper()), "", 0, 1e12)
    )


def _tabulated(plan: Plan, series: signals.Series) -> dict[str, float | None]:
    k_t, k_p = (plan.low_k_t, plan.low_k_p) if series.number == 1 else (plan.high_k_t, plan.high_k_p)
    given = {"temperature_influence_pct_per_c": k_t, "pressure_influence_pct_per_mpa": k_p}
    return {key: value for key, value in given.items() if value}


def _three(
    table: str,
    plan: Plan,
    series: signals.Series,
    stimulus: Stimulus,
    outcome: Callable[[Mapping[str, float]], dict[str, Any]],
    **action: Any,
) -> Iterator[Planned]:
    def row(read: Mapping[str, float]) -> dict[str, Any]:
        return {
            "meter": plan.meter,
            **_tabulated(plan, series),
            **stimulus.row,
            "inputs": stimulus.shown(read),
            **outcome(read),
        }

    run = stimulus.row.get("run")
    for number in range(1, MEASUREMENTS + 1):
        task = Task(
            id=f"{table}.{series.number}.{number}" + (f".run_{run}" if run else ""),
            title=_(TITLES[table], run=run, series=series.number, number=number),
            wiring=tuple(stimulus.wiring),
            signals=tuple(stimulus.signals),
            settings=tuple(stimulus.settings),
            inputs=stimulus.inputs(),
            **action,
        )
        yield Planned(task, table, row)
