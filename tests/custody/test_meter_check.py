import threading
from contextlib import closing
from dataclasses import replace

import pytest
from pypdf import PdfReader

from fieldtool.demo.stage import load_sample
from fieldtool.devices.computer.flow_computer import FlowComputer
from fieldtool.devices.errors import LinkError
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.guide.comparison import ComparisonGuide
from fieldtool.procedures import read_job
from fieldtool.procedures.card import summarise
from fieldtool.simulator.lines import START_COIL
from sync.printing import print_record
from sync.signing import sign
from tests.support import in_process
from tests.support.commands import fieldtool
from tests.support.sample import PASSPHRASE

ANSWERS = load_sample("meter-check")["answers"]
BY_PROVER = {"against": "prover", "duration_s": None}


def result_of(*runs, **tables):
    procedure, job = read_job({"procedure": "meter-check", "runs": list(runs), **tables})
    return procedure.calculate(job)


def masses(meter, control=100, **more):
    return {"meter_mass_t": meter, "control_mass_t": control, **more}


def started(store, link=None, **changes):
    guide = store.verifications.start("meter-check", "Sample")
    answers = ANSWERS | {"connection": link or {"link": "keyboard"}}
    while (step := guide.current()).id != "runs":
        store.answer(guide, step, answers[step.id] | changes.get(step.id, {}))
    return guide, ComparisonGuide(guide, step)


def computer_of(station):
    return closing(FlowComputer(station.instruments.open(LinkSettings(**station.link))))


def test_the_run_of_figure_8_11():
    result = result_of(masses(0.041653, 0.099967, time_s=3))
    assert (result.verdict, round(result.runs[0].error_pct, 3)) == ("unfit", -58.333)
    assert round(result.runs[0].flow, 2) == 119.96


@pytest.mark.parametrize(
    ("runs", "verdict"),
    [
        ([masses(100.25), masses(99.75)], "fit"),
        ([masses(100.251), masses(99.9)], "unfit"),
        ([masses(0)], "unfit"),
        ([masses(103, excluded="valve"), masses(100)], "fit"),
        ([masses(100, excluded="valve")], "incomplete"),
    ],
)
def test_every_run_that_counts_must_be_within_the_limit(runs, verdict):
    assert result_of(*runs).verdict == verdict


def test_volumes_are_reduced_to_the_same_conditions():
    # Crude that is 836.15 kg/m³ at 27.30 °C and 2.45 MPa is 843.50 at 15 °C: the check figure of Р 50.2.076.
    places = {"meter": (15, 0), "control": (27.3, 2.45), "densitometer": (27.3, 2.45)}
    run = {f"{place}_temperature_c": places[place][0] for place in places}
    run |= {f"{place}_pressure_mpa": places[place][1] for place in places}
    run |= {"density_kg_m3": 836.15, "control_volume_m3": 843.50, "meter_volume_m3": 836.15 * 1.002}
    result = result_of(run, liquid={"product": "crude"})
    assert result.runs[0].error_pct == pytest.approx(0.2, abs=1e-3)
    assert (result.verdict, result.limit_pct) == ("unfit", 0.15)
    with pytest.raises(InputError, match=r"runs\.1\.control_temperature_c: missing"):
        result_of(run | {"control_temperature_c": None}, liquid={"product": "crude"})
    with pytest.raises(InputError, match="liquid: missing"):
        result_of(run)


def test_the_factor_as_found_is_comparable_with_a_verifications():
    run = masses(100.1, time_s=3600)
    assert result_of(run).factors() == []
    assert result_of(run, meter={"k_factor": 50_000}).factors() == [(1, 100, pytest.approx(50_050))]
    assert result_of(run, meter={"k_factor": 50_000, "installed_mf": 1.001}).factor == pytest.approx(1)


@pytest.mark.parametrize("quantity", ["mass", "volume"])
def test_against_the_simulators_control_meter(station, store, quantity):
    guide, runs = started(store, station.link, method={"quantity": quantity, "runs": 3})
    with computer_of(station) as computer:
        runs.make_runs(computer)
    # Line 1 reads 0.06 % high and line 3 true, each with 0.006 % of noise. Unreduced volumes give 0.12 %.
    assert runs.result().mean_error_pct == pytest.approx(0.06, abs=0.015)
    assert station.computer.lines.finished == 3
    card, _listings = summarise(sign(store, guide, PASSPHRASE))
    assert (card.kind, card.verdict, card.simulated, card.name) == (
        "check",
        "fit",
        True,
        "ТПР-150 (образец) № 0001",
    )
    assert card.factors[0][2] == pytest.approx(6150 * 1.0006, rel=1.5e-4)
    assert 27 <= (card.valid_until - card.verified_on).days <= 31


@pytest.mark.parametrize("quantity", ["mass", "volume"])
def test_against_the_simulators_prover(new_station, store, quantity):
    station = new_station(mass_meter=quantity == "mass")
    method = BY_PROVER | {"quantity": quantity, "runs": 3}
    _guide, runs = started(store, station.link, method=method, meter={"k_factor": 6144})
    with computer_of(station) as computer:
        runs.make_runs(computer)
    # The simulated meter's true K is 6150.
    assert runs.result().mean_error_pct == pytest.approx(6 / 6144 * 100, abs=0.012)
    _guide, runs = started(store, station.link, method=method, meter={"line": 2})
    with computer_of(station) as computer, pytest.raises(InputError, match="the meter is on line 2"):
        runs.make_runs(computer)


def test_aborting_discards_only_the_run_in_progress(station, store):
    guide, runs = started(store, station.link)
    cancel, lines, seen = threading.Event(), station.computer.lines, []

    def stall_the_third():
        lines.speed = 5000 if lines.finished < 2 else 0.01

    def show(live):
        if lines.finished == 2 and lines.running:
            seen.append(live)
            cancel.set()

    station.computer.before_request.insert(0, stall_the_third)
    with computer_of(station) as computer, pytest.raises(LinkError, match="cancelled"):
        runs.make_runs(computer, cancel, show)
    assert seen[0]["time_s"] < 120
    assert (lines.running, lines.complete) == (False, False)
    assert len(store.verifications.reopen(guide.journal.id, "Sample").job().runs) == 2
    assert runs.runs_left() == 3


def test_a_struck_run_stays_on_the_protocol_with_its_reason(store, tmp_path):
    guide, runs = started(store, method={"quantity": "mass", "runs": 1})
    runs.record_typed(masses("101,5", time_s=600))
    runs.strike_out(0, "задвижка не закрыта")
    assert guide.current() is runs.step
    table = tmp_path / "runs.csv"
    table.write_text("T, с;Масса РР, кг;Масса КР, кг\n600;100 100;100 000\n", "cp1251")
    assert runs.import_table(table) == 1
    with pytest.raises(InputError, match="already in this check"):
        runs.import_table(table)
    record = sign(store, guide, PASSPHRASE)
    paths = print_record(store, record.id, tmp_path)
    assert [path.name for path in paths] == ["protocol.pdf", "protocol.xlsx", "record.json"]
    text = PdfReader(paths[0]).pages[0].extract_text()
    for words in ("КМХ рабочего ПР по контрольному ПР", "1,500", "задвижка не закрыта", "эксплуатации годен"):
        assert words in text


def test_a_meter_is_not_its_own_control(store):
    with pytest.raises(InputError, match="on another line"):
        started(store, control={"line": 1})


def test_the_demo(tmp_path):
    done = fieldtool("demo", "meter-check", "--unattended", "--out", tmp_path)
    assert (done.returncode, done.stderr) == (0, "Starting the simulator and headquarters…\n")
    assert in_process.fieldtool("verify", tmp_path / "protocol.pdf").returncode == 0


def test_a_start_whose_reply_is_lost_is_not_sent_again(station, store):
    link = station.link | {"timeout_s": 0.3}
    _guide, runs = started(store, link, method={"runs": 1})
    device = station.computer
    start = device.coils[START_COIL]

    def arm():  # The old value of the command is read just before it is sent.
        if not device.lines.finished and not device.lines.running:
            device.faults.inject_on_write("lost-reply")
        return False

    device.coils[START_COIL] = replace(start, read=arm)
    with closing(FlowComputer(station.instruments.open(LinkSettings(**link)))) as computer:
        runs.make_runs(computer)
    assert (device.faults.struck["lost-reply"], device.lines.finished, runs.runs_left()) == (1, 1, 0)


def test_frozen_totals_are_not_taken_for_a_new_run(station, store):
    _guide, runs = started(store, station.link, method={"runs": 1})
    with computer_of(station) as computer:
        runs.make_runs(computer)
        station.computer.faults.chances = {"frozen": 1}
        with pytest.raises(LinkError, match="frozen"):
            runs.make_runs(computer)
    assert len(runs.job().runs) == 1


def test_a_run_through_another_volume_of_the_prover_is_not_counted(station, store):
    station.computer.registers[100] = replace(station.computer.registers[100], read=lambda: 2)
    guide, runs = started(store, station.link, method=BY_PROVER)
    with computer_of(station) as computer, pytest.raises(InputError, match="first volume"):
        runs.make_runs(computer)
    assert (runs.job().runs, guide.journal.entries[-1].kind) == ([], "rejected")
