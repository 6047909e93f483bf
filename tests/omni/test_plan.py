"""The plan's signals, and its agreement with a controller that does its own arithmetic."""

from itertools import product

import pytest

from fieldtool.errors import InputError
from fieldtool.fields import from_file, from_form
from fieldtool.guide.draft import assemble
from fieldtool.guide.progress import Progress
from fieldtool.language import speaking
from fieldtool.procedures.omni import PROCEDURE, forms, signals
from fieldtool.procedures.omni.bench import Checks, Trial
from fieldtool.procedures.omni.channels import ROLES
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.steps.bench import Measurement
from fieldtool.procedures.steps.kinds import Form
from fieldtool.simulator.bench.single import Single
from tests.support.bench import SAMPLE, answers, perform, rig_for, small

PIPE = {"kind": "pipe", "volume_m3": 2.03, "diameter_mm": 387.4, "expansion_per_c": 1.12e-5}
PIPE |= {"passes": 1, "area_expansion_per_c": None, "rod_expansion_per_c": None}
K = {"volume": 6000, "mass": 72}


def draft_of(given):
    steps = [step for step in PROCEDURE.steps if isinstance(step, Form) and step.id in given]
    progress = Progress(answers={step.id: from_form(step.model, given[step.id]).plain() for step in steps})
    return forms.described(assemble("omni", steps, progress)[0])


def tasks_of(given):
    return {task.id: task for task in Checks().tasks(from_file(OmniJob, draft_of(given)))}


def verified(given, *defects):
    """Up to the first failure, as the bench would."""
    draft, rig = draft_of(given), rig_for(given, *defects)
    job = from_file(OmniJob, draft)
    measured = {task.id: Measurement(perform(rig, task), "simulator") for task in Checks().tasks(job)}
    job = from_file(OmniJob, draft | Checks().recorded(job, measured, ()))
    return job, PROCEDURE.calculate(job)


def test_pulse_counts():
    assert signals.least_pulses("volume", [6000, 6000], 3) == 100 * 6000 * 2  # (9)
    assert signals.least_pulses("mass", [72], 3) == 100_000 * 72  # (9)
    assert signals.least_pulses("volume", [6000, 3000], 2) == pytest.approx(1000 * 2000)  # (10)
    assert signals.least_pulses("mass", [60, 30], 3) == pytest.approx(100 * 20_000)  # (11)
    assert signals.burst_pulses("volume", [6000, 3000], 2) == 6_000_000


def test_frequencies():
    tasks = tasks_of(
        answers(
            equipment={"master": "mass", "master_k_factor": 72, "prover_densitometer": True},
            mode={"scheme": 1},
        )
    )
    gate = tasks["provings.1.1.run_1"].shot
    assert (gate.pulses, gate.value) == (10_000, 4254.1)  # (12), (13): 300·10000/0.1958917/3600.
    # (16): 300·6000/3600. (17), (18): 300·820/1000 t/h, ×72·1000/3600.
    assert [each.value for each in tasks["comparisons.1.1.run_1"].signals if each.kind == "frequency"] == [
        500,
        4920,
    ]


def test_section_n_2_balances_the_flows_by_the_products_density():
    changes = {"mode": {"algorithm": "api1980"}, "liquid": {"base_density_kg_m3": 850}}
    tasks = tasks_of(answers(equipment={"meter": "mass", "runs": [{"k_factor": 72}]}, **changes))
    assert tasks["comparisons.1.1.run_1"].signals[0].value == 5100  # (17), (18): 300·850·72/3600.


def test_the_list_of_checks_follows_the_scheme():
    parts = [[name.partition(".")[0] for name in tasks_of(small(scheme))] for scheme in (1, 2, 3)]
    analog = ["input_1"] * 2 + ["input_3"] * 3 + ["input_4"] * 3 + ["input_5"] * 3
    assert parts == [
        ["totals"] * 6,
        [*analog, *["totals"] * 6],
        [*analog, *["density_1"] * 3, *["totals"] * 6],
    ]
    kinds = [[each.kind for each in tasks_of(small(scheme))["totals.1.1"].signals] for scheme in (1, 2, 3)]
    assert kinds == [["resistance", "current", "current", "current", "period"], ["period"], []]


def test_the_trial_takes_a_few_signals_of_each_kind():
    trials = [[each.id for each in Trial().tasks(from_file(OmniJob, draft_of(small(n))))] for n in (1, 2, 3)]
    analog, density = (
        ["input_1.100", "input_1.108", "input_3.4", "input_3.20"],
        ["density_1.1", "density_1.3"],
    )
    assert trials == [["totals.1.1"], [*analog, "totals.1.1"], [*analog, *density, "totals.1.1"]]


def test_a_primary_verification_spans_appendix_a():
    job, result = verified(small(3, mode={"primary": True}))
    densities = [each.read for each in result.checks if each.quantity == "density"]
    assert densities == pytest.approx([610.6, 887.05, 1163.5], abs=0.005)
    assert [row.density_kg_m3 for row in job.totals] == [610.6] * 3 + [1163.5] * 3
    assert result.verdict == "fit"


@pytest.mark.parametrize(
    ("number", "algorithm", "meter", "master"),
    [(n, *each) for n, each in enumerate(product(("api2007", "api1980", "mass"), K, K))],
)
@pytest.mark.parametrize("with_densitometer", [True, False])
def test_a_sound_controller_is_fit_in_every_section(number, algorithm, meter, master, with_densitometer):
    """The schemes, units, provers and products take turns."""
    turn = number + with_densitometer
    unit, per_bar = [("bar", 1), ("kPa", 100), ("kgf/cm2", 1.02), ("MPa", 0.1)][turn % 4]
    rows = [
        {
            "role": role,
            "signal": "current",
            "low": 0,
            "high": 60 * per_bar if role.endswith("pressure") else 50,
        }
        for role in ROLES
    ]
    given = answers(
        mode={"scheme": 1 + turn % 3, "algorithm": algorithm, "pressure_unit": unit},
        liquid={
            "base_density_kg_m3": 851,
            "product": ["crude", "refined", "lube"][number // 2 % 3],
            "vapour_pressure_mpa": 0.06,
        },
        inputs={"rows": rows},
        prover=PIPE | {"bidirectional": with_densitometer} if number // 2 % 2 else {"passes": 1 + turn % 3},
        ranges={"pressure_min": 4 * per_bar, "pressure_max": 50 * per_bar},
        scope={"comparisons": with_densitometer or meter == master},
        equipment={
            "meter": meter,
            "runs": [{"k_factor": K[meter], "mf": 1.002}],
            "proving": "mf" if turn % 2 else "k",
            "prover_densitometer": with_densitometer,
            "master": master,
            "master_k_factor": K[master] * 1.1,
        },
    )
    result = verified(given)[1]
    assert result.verdict == "fit"
    # The simulator's inputs are up to 0.005 % off, and a totalizer's last digit is 0.001 %.
    assert max(abs(each.deviation_pct) for each in result.checks if each.limit_pct == 0.025) < 0.0015


@pytest.mark.parametrize("scheme", [1, 2, 3])
@pytest.mark.parametrize(
    ("defect", "named", "innocent"),
    [
        ("gain:4:2", "input 4, densitometer temperature", "input 3"),
        ("k:2:0.05", "meter run 2", "meter run 1"),
        ("constant:1:k0:0.1", "densitometer 1 at the meters", "input"),
    ],
)
def test_each_defect_is_blamed_on_its_channel(scheme, defect, named, innocent):
    result = verified(small(scheme), defect)[1]
    assert result.verdict == "unfit"
    assert named in result.findings[0].message
    assert innocent not in result.findings[0].message


@pytest.mark.parametrize("defects", [["k:2:0.008"], ["k:1:-0.02", "k:2:0.02"]])
def test_a_sum_does_not_hide_one_runs_error(defects):
    result = verified(small(3), *defects)[1]
    checks = {each.id: each for each in result.checks}
    assert checks["totals.1.volume"].passed
    injected = float(defects[-1].split(":")[2])
    assert checks["totals.1.run_2.volume"].error_pct == pytest.approx(-injected, abs=0.001)
    assert result.verdict == "unfit"
    assert "meter run 2: the error of volume" in result.findings[0].message


def test_every_run_can_be_proved():
    given = answers(mode={"scheme": 1}, equipment={"proving": "mf"}, scope={"totals": False})
    assert verified(given, "k:2:0.05")[1].verdict == "fit"
    given["scope"]["every_run"] = True
    result = verified(given, "k:2:0.05")[1]
    assert result.findings[0].message.startswith(
        "proving, measurement 7, meter run 2: the error of MF is 0.0"
    )
    job = verified(given)[0]
    assert [row.run for row in (*job.provings, *job.comparisons)] == ([1] * 6 + [2] * 6) * 2
    assert PROCEDURE.calculate(job).verdict == "fit"
    assert PROCEDURE.calculate(job.model_copy(update={"provings": job.provings[:-1]})).verdict == "incomplete"


def test_table_values_can_replace_the_computed_influences():
    job = verified(small(2, ranges={"low_k_t": 0.09, "high_k_p": 0.08}))[0]
    assert [
        (row.temperature_influence_pct_per_c, row.pressure_influence_pct_per_mpa) for row in job.totals
    ] == [(0.09, None)] * 3 + [(None, 0.08)] * 3


def test_the_protocol_says_what_had_no_signal_and_what_was_not_finished():
    job, result = verified(answers(mode={"scheme": 1}))
    cut = job.model_copy(update={"provings": []})
    with speaking("ru"):
        paper = PROCEDURE.protocol(job, result)
        assert paper.blocks[-1].text.endswith("подачи сигнала на: вход 11, вязкость.")
        assert "K0\xa0=\xa0-1180,52" in paper.blocks[0].lines[-1][0][1]
        assert PROCEDURE.particulars(job, result).scope == "в полном объёме"
        assert PROCEDURE.particulars(cut, PROCEDURE.calculate(cut)).scope == "выполнена часть операций"


def test_some_channels_only():
    rows = [row | {"verified": row["input"] == 3} for row in small(2)["inputs"]["rows"]]
    job, result = verified(small(2, inputs={"rows": rows}, scope={"totals": False, "application": "№ 7"}))
    assert (result.verdict, len(result.checks)) == ("fit", 6)
    with speaking("ru"):
        scope = PROCEDURE.particulars(job, result).scope
        assert [("Объём поверки", scope)] in PROCEDURE.protocol(job, result).blocks[0].lines
    assert scope.startswith(
        "отдельные измерительные каналы (п. 1.2) по заявлению владельца № 7; не поверялись: вход 1"
    )
    assert scope.endswith("объём и масса")
    assert "вход 3" not in scope


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (answers(prover=PIPE), "Section G needs these channels .*: prover outlet temperature"),
        (answers(equipment={"master": "mass"}), "Section O.1 needs a densitometer at the prover"),
        (answers(ranges={"flow_m3_h": 1100}), "This flow needs 15598.2 Hz"),
        (answers(ranges={"pressure_max": 5000}), "check their unit"),
        (small(1, generator={"current_outputs": 2}), "no output left for input 5"),
        (small(1, ranges={"temperature_max_c": 55}), "54.5 is outside the range of input 1"),
        (small(3, densitometer={"k2": 0.0000012804}), "No period gives 820 kg/m³"),
    ],
)
def test_a_plan_that_could_not_be_carried_out_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        tasks_of(given)


def test_constants_can_be_tried_on_a_point_of_the_certificate():
    # At 20 °C and no pressure: −1180.52 − 0.291·1400 + 0.0012804·1400² = 921.664.
    point = SAMPLE["densitometer"] | {
        "test_period_us": 1400,
        "test_temperature_c": 20,
        "test_pressure_bar": 0,
    }
    from_form(forms.DENSITOMETER_FORM, point | {"test_density_kg_m3": "921,66"})
    with pytest.raises(InputError, match=r"the constants give 921\.664"):
        from_form(forms.DENSITOMETER_FORM, point | {"test_density_kg_m3": 912.66})


def test_the_simulator_computes_in_32_bits():
    assert Single(2**24) + 1 == 2**24
    assert 1 / Single(3) == 11184811 / 2**25
