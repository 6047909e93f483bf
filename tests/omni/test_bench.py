"""The bench over real links: its order of work, and the state in which it leaves the instruments."""

import json
from unittest.mock import patch

import pytest

from fieldtool.devices.errors import LinkError
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.fields import Number
from fieldtool.guide.bench.operator import Operator, Paused
from fieldtool.guide.bench.readings import increments
from fieldtool.guide.bench.run import run_bench
from fieldtool.procedures.papers.protocol import reasons
from fieldtool.procedures.steps.bench import Reading
from fieldtool.simulator.registers import Register
from storage.instruments import instruments_of
from sync.signing import sign
from tests.support.bench import answers, is_safe, linked, perform, rig_for, small, started, work
from tests.support.commands import fieldtool
from tests.support.sample import PASSPHRASE


def step_of(guide, step_id):
    return next(step for step in guide.steps if step.id == step_id)


def test_the_demo_needs_no_reading_typed(tmp_path):
    done = fieldtool("demo", "omni", "--unattended", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert ": FIT" in done.stdout
    assert {"protocol.pdf", "certificate.pdf", "receipt.json"} <= {path.name for path in tmp_path.iterdir()}
    assert json.loads((tmp_path / "record.json").read_text("utf-8"))["signatures"]


@pytest.mark.parametrize(
    ("scheme", "defect", "named", "made"),
    [
        (2, "gain:3:0.3", "Вход 3, давление в ПР", 4),
        (1, "k:2:0.05", "линия 2", 1),
        (3, "constant:1:k0:0.1", "Плотномер 1 (ПР)", 12),
    ],
)
def test_a_defect_stops_the_bench_and_ends_as_unfit(store, scheme, defect, named, made):
    rig = rig_for(small(scheme), defect)
    with linked(store, rig, pty=scheme == 1, modbus_generator=scheme == 1) as links:
        guide = started(store, small(scheme) | links)
        bench = guide.bench(guide.current())
        work(store, bench)
        assert len(bench.view().measured) == made
        assert is_safe(rig)
        with pytest.raises(InputError, match="over the limit"):
            work(store, bench)
    bench.stop()
    record = sign(store, guide, PASSPHRASE)
    assert (record.verdict, record.failure.clause, record.simulated) == ("unfit", "2.3", True)
    assert named in reasons(record, record.unpack()[2])[0]
    assert record.discrepancy() is None


def test_a_pause_and_a_lost_link_both_leave_it_safe_and_it_resumes(store):
    given = small(2, mode={"algorithm": "api1980"}, liquid={"base_density_kg_m3": 850}, scope={"mass": False})
    given["inputs"]["rows"] = given["inputs"]["rows"][:2]
    rig, seen = rig_for(given), []

    def when_overridden(act):
        def watch(operator):
            if operator.request:
                assert not any(
                    value for name, value in rig.generator.settings.items() if name.endswith(".on")
                )
            if "Sending" in operator.activity and rig.inputs.overrides["meter_temperature_1_on"]:
                seen.append(rig.inputs.overrides["meter_temperature_1"])
                act(operator)

        return watch

    with linked(store, rig) as links:
        guide = started(store, given | links)
        bench = guide.bench(guide.current())
        with pytest.raises(Paused):
            work(store, bench, when_overridden(lambda operator: operator.pause()))
        assert is_safe(rig)
        with pytest.raises(LinkError, match="refused"):
            work(
                store,
                bench,
                when_overridden(lambda operator: rig.responders[0].faults.inject("exception", 3)),
            )
        assert is_safe(rig)
        assert seen == [5.5, 5.5]

        guide = store.verifications.reopen(guide.journal.id, "Sample")
        bench = guide.bench(guide.current())
        assert len(bench.view().measured) == 5
        (request,) = work(store, bench)
    assert request.lines[-1] == "УПВА-Т frequency output 1 → pulse inputs of runs 1, 2"
    assert is_safe(rig)
    assert guide.outcome().verdict == "fit"
    totals = [entry.data for entry in guide.journal.entries if "before" in entry.data]
    assert any(
        each["after"]["run_1.volume"] < each["before"]["run_1.volume"] for each in totals
    )  # Rolled over.


def test_an_output_that_will_not_go_off_is_reported_and_the_overrides_are_still_restored(store):
    rig = rig_for(given := small(1, inputs={"rows": []}))

    def cut(operator):
        if "Sending" in operator.activity:
            rig.responders[1].faults.inject("exception", 1000)

    with linked(store, rig) as links:
        guide = started(store, given | links)
        with pytest.raises(LinkError, match="Switch off the outputs of УПВА-Т by hand!"):
            work(store, guide.bench(guide.current()), cut)
    assert not any(rig.inputs.overrides.values())


def test_a_restless_reading_is_not_recorded(store):
    rig = rig_for(small(2))

    def drift():
        rig.inputs.analog[1].gain += 0.001

    rig.device.before_request.append(drift)
    with linked(store, rig) as links:
        guide = started(store, small(2) | links)
        with pytest.raises(LinkError, match=r"input_1\.signal does not settle"):
            work(store, guide.bench(guide.current()))
    assert is_safe(rig)
    assert not guide.bench(guide.current()).view().measured


def test_nonsense_on_the_way_to_a_reading_is_waited_out(store):
    given = small(2, scope={"totals": False})
    rig, nonsense = rig_for(given), iter([-1e9] * 5)
    rig.device.registers[7002] = Register("f", lambda: next(nonsense, rig.inputs.signal(1)))
    rig.device.registers[7006] = Register("f", lambda: -1e9)
    with linked(store, rig) as links:
        guide = started(store, given | links)
        bench = guide.bench(guide.current())
        with pytest.raises(LinkError, match=r"input_3\.signal must be a number from"):
            work(store, bench)
    assert [each.values["input_1.signal"] for each in bench.view().measured.values()] == [100, 108]


def test_a_totalizer_rolls_over_but_does_not_run_backwards():
    readings = [Reading("total", Number("Total", "", 0, 1e6), rollover=1e6)]
    assert increments(readings, {"total": 999_950.125}, {"total": 50.25}) == {"total": 100.125}
    with pytest.raises(InputError, match="Total is below its 700 before"):
        increments(readings, {"total": 700.0}, {"total": 80.0})


def test_repeats_and_changes_of_plan_are_on_the_protocol(store):
    guide, rig = started(store, small(1)), rig_for(small(1))
    bench = guide.bench(guide.current())
    first = bench.view().next
    bench.record(first, perform(rig, first) | {"run_1.volume": 1.0}, "keyboard")
    assert bench.view().next is None
    bench.repeat(first, "опечатка")
    bench.record(first, perform(rig, first), "keyboard")
    store.answer(guide, step_of(guide, "ranges"), small(1)["ranges"] | {"temperature_min_c": 6})
    assert not bench.view().measured
    repeats = guide.job().repeats
    assert [each.reason for each in repeats] == ["опечатка", "изменён план поверки"]
    assert repeats[0].outcome.startswith("объём (линия 1) -99,0099")  # 1 m³ for 101.


def test_conditions_and_firmware_bar_the_way(store):
    given = small(1, firmware={"firmware": "01.00"})
    guide = started(store, given, until="ambient")
    for step_id, change, message in (
        ("ambient", {"humidity_pct": 81}, "Not allowed by 6.1"),
        ("readiness", {"warm_up_min": 29}, "30 minutes"),
        ("readiness", {"from_elsewhere": True, "soak_h": 1.5}, "2 hours"),
        ("generator", {"valid_until": "01.01.2020"}, "expired"),
    ):
        with pytest.raises(InputError, match=message):
            guide.answer(step_of(guide, step_id), given[step_id] | change)
    assert not guide.may_open(step_of(guide, "bench"))

    guide = started(store, given, until="trial")
    with pytest.raises(InputError, match="The versions differ"):
        guide.confirm(guide.current(), "firmware")
    guide.fail(guide.current(), "firmware", "другая версия")
    assert sign(store, guide, PASSPHRASE).verdict == "unfit"


def test_a_prove_that_is_cut_short_is_aborted(store):
    given = answers(mode={"scheme": 1}, scope={"totals": False})
    rig = rig_for(given)
    with linked(store, rig) as links:
        guide = started(store, given | links)
        with pytest.raises(Paused):
            work(
                store,
                guide.bench(guide.current()),
                lambda operator: "Sending" in operator.activity and operator.pause(),
            )
    assert rig.controller.aborted
    assert is_safe(rig)


def pause_at_a_setting(operator, asked):
    if operator.request and "set and switch on" in operator.request.heading:
        asked += operator.request.lines
        operator.pause()


def test_a_real_profile_is_not_used_until_its_points_are_confirmed(store):
    """The shipped 9100 profile, against the commands that are known of the 9100."""
    rig = rig_for(small(2))
    with linked(store, rig) as links:
        link = links["calibrator_link"] | {"profile": "calibrator-9100", "instrument": "9100 No. 1"}
        guide = started(store, small(2) | links | {"calibrator_link": link})
        bench, sent = guide.bench(guide.current()), rig.responders[2].writes
        asked = []
        with pytest.raises(Paused):
            work(store, bench, lambda operator: pause_at_a_setting(operator, asked))
        assert asked == ["resistance, four wires: 100 Ω"]
        assert sent == []
        calibrator = instruments_of(store, "Sample").open(LinkSettings(**link))
        calibrator.confirm(*calibrator.profile.mapped())
        with pytest.raises(Paused):
            work(store, bench, lambda operator: len(bench.view().measured) == 3 and operator.pause())
    on = [b"OUTP:COMP ON", b"OUTP:STAT ON"]
    assert sent == [b"SOUR:RES 100", *on, b"SOUR:RES 108", *on, b"OUTP:STAT OFF"]


def test_the_shipped_omni_profile_reads_a_runs_pressure_and_leaves_the_rest_to_hands(store):
    given = small(2, scope={"totals": False})
    given["inputs"]["rows"] = given["inputs"]["rows"][1:2]
    rig, typed = rig_for(given), []
    rig.inputs.wires["input_3"] = 1
    rig.generator.settings |= {"current_1.value": 4, "current_1.on": 1}
    rig.device.registers[7106] = Register("f", lambda: rig.inputs.value(3))

    def attend(operator):
        if (request := operator.request) and request.model:
            typed.append(list(request.model.model_fields))
            operator.answer(request, {"input_3_signal": 4})
            operator.pause()
        elif request:
            operator.answer(request)

    with linked(store, rig) as links:
        link = links["connection"] | {"profile": "omni-6000-inputs", "instrument": "OMNI No. 1"}
        instruments_of(store, "Sample").open(LinkSettings(**link)).confirm("run_1.pressure")
        guide = started(store, given | {"connection": link})
        with pytest.raises(Paused), patch("fieldtool.guide.bench.subject.POLL_S", 0.01):
            run_bench(guide.bench(guide.current()), instruments_of(store, "Sample"), Operator(attend))
    assert typed == [["input_3_signal"]]
    assert guide.progress.simulated  # It is known through any profile.
    assert guide.job().analog[0].readings[0].value_read == pytest.approx(0, abs=0.001)  # 4 mA of 0 to 60 bar.
