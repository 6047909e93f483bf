import json
import os
import signal
import struct
import subprocess
import sys
from datetime import datetime

import pytest

from fieldtool.custody.collecting import collect
from fieldtool.devices.archives import reader as device_archives
from fieldtool.devices.archives.layout import Archives, Record
from fieldtool.devices.archives.records import RecordReader
from fieldtool.devices.profiles.files import SHIPPED, as_toml, load_profile
from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.simulator.registers import Register
from storage.archives import Filter
from tests.support.in_process import fieldtool

PROFILE = (SHIPPED / "simulator.toml").read_text("utf-8")


def periods_of(station, name):
    return [each.period for each in station.archives.select(Filter(system=name))]


def test_one_computer_that_fails_does_not_hold_up_another(new_station):
    broken, sound = (new_station().wait(hours=4).set_up(name) for name in ("1", "2"))
    broken.computer.faults.chances = {"exception": 1}
    first, second = collect(sound.archives, sound.instruments)
    assert (first.stored, len(first.problems), second.stored, second.problems) == (0, 1, 2, [])


def test_a_reading_that_breaks_off_is_finished_next_time(station):
    station.wait(hours=10).set_up()
    requests = iter(range(1000))
    station.computer.before_request.append(
        lambda: station.computer.faults.inject("exception", 3) if next(requests) == 2 else None
    )
    broken_off = station.collect()
    assert (broken_off.stored, len(broken_off.problems)) == (2, 1)
    assert station.collect().stored == 3
    assert station.archives.gaps(Filter()) == []


def test_nothing_is_stored_until_the_layout_is_confirmed_as_it_now_is(station, tmp_path):
    path = tmp_path / "own.toml"
    path.write_text(as_toml(load_profile("simulator")), "utf-8")
    station.wait(hours=2).set_up(confirmed=False, profile=str(path))
    assert "not confirmed" in station.collect().problems[0]
    assert station.set_up(profile=str(path)).collect().stored == 1
    path.write_text(PROFILE.replace("lines = 2", "lines = 1"), "utf-8")
    assert "not confirmed" in station.wait(hours=2).collect().problems[0]


def test_records_by_number_or_in_pieces_are_the_same_records(station, tmp_path, monkeypatch):
    text = PROFILE.replace("[archives]\n", '[archives]\naccess = "record-number"\n')
    for flat, numbered in ((10000, 721), (30000, 722), (40000, 723)):
        text = text.replace(f"address = {flat}, records", f"address = {numbered}, records")
    (tmp_path / "omni.toml").write_text(text, "utf-8")
    station.wait(days=1).set_up("whole").collect("whole")
    station.set_up("numbered", profile=str(tmp_path / "omni.toml")).collect("numbered")
    monkeypatch.setattr(device_archives, "MOST_REGISTERS", 50)
    station.set_up("pieces").collect("pieces")
    assert len(periods_of(station, "whole")) == 15
    assert periods_of(station, "whole") == periods_of(station, "numbered") == periods_of(station, "pieces")


def test_a_point_may_name_the_record_to_be_written_next(station, tmp_path):
    path = tmp_path / "next.toml"
    path.write_text(PROFILE.replace("[archives]\n", '[archives]\npointer = "next"\n'), "utf-8")
    station.computer.registers[1100] = Register("H", lambda: 3)
    assert station.wait(hours=6).set_up(profile=str(path)).collect().stored == 3


def test_a_record_overwritten_between_its_pieces_is_not_stored(station, monkeypatch):
    monkeypatch.setattr(device_archives, "MOST_REGISTERS", 60)
    station.wait(days=4).set_up()  # The ring is full, and its first slot is the next to go.
    overwrites = [2]

    def overwrite(address, quantity):
        if address == 10_060 and overwrites:
            station.wait(hours=overwrites.pop())

    station.computer.raw_readers.insert(0, overwrite)
    intake = station.collect()
    assert (intake.stored, intake.problems) == (
        47,
        ["A record changed while it was being read; collect again"],
    )


RECORD = {
    "registers": 14,
    "dates": "MMDDYY",
    "system": {
        "end_date": {"address": 0, "type": "int32"},
        "end_time": {"address": 2, "type": "int32"},
        "mass_t": {"address": 4, "type": "uint32", "unit": "kg"},
        "pressure_mpa": {"address": 6, "type": "float32", "unit": "bar", "order": "CDAB"},
        "density_kg_m3": {"address": 8, "type": "float32"},
        "temperature_c": {"address": 10, "type": "float32"},
        "water_pct": {"address": 12, "type": "float32"},
    },
}


def test_a_record_in_a_sites_own_layout():
    reader = RecordReader(from_file(Record, RECORD), "ABCD", "two-hour", 2, "modbus")
    eighteen_and_a_half = bytes.fromhex("00004194")
    values = struct.pack(">I", 440_125) + eighteen_and_a_half + struct.pack(">3f", 0, 999, float("nan"))
    period = reader.period(struct.pack(">2i", 5_26_25, 24_00_00) + values)
    assert (period.start, period.end) == tuple(map(datetime.fromisoformat, ("2025-05-26T22", "2025-05-27")))
    assert period.system.plain() == {"mass_t": 440.125, "pressure_mpa": 1.85}
    assert period.disbelieved == "temperature_c = 999"
    assert reader.period(bytes(28)) is None
    with pytest.raises(InputError, match="end is not a date"):
        reader.period(struct.pack(">2i", 26_05_25, 0) + values)


@pytest.mark.parametrize(
    ("record", "ring", "message"),
    [
        ({"registers": 13}, {}, "water_pct: lies beyond"),
        ({"system": {"mass_t": RECORD["system"]["mass_t"]}}, {}, "give end"),
        ({"line": {"mas_t": {"address": 0}}}, {}, "did you mean mass_t"),
        ({"lines": 2, "line": {"mass_t": RECORD["system"]["mass_t"]}}, {}, "give run_step"),
        ({}, {"hours": None}, "daily.hours: missing"),
        ({}, {"address": 65_500}, "do not fit Modbus"),
    ],
)
def test_a_layout_that_cannot_work_is_refused(record, ring, message):
    with pytest.raises(InputError, match=message):
        from_file(
            Archives, {"record": RECORD | record, "daily": {"address": 0, "records": 9, "hours": 24} | ring}
        )


def test_the_commands_set_up_collect_list_and_print(station, tmp_path, monkeypatch):
    path = tmp_path / "system.json"
    path.write_text(json.dumps({"name": "../5", "product": "crude", "meters": "mass"} | station.link))
    station.wait(days=1)
    added = fieldtool("collect", "--add", path, typed="y\n")
    assert (added.returncode, added.stdout.strip()) == (0, "../5: new periods: 15")
    assert "01.03.2027 22:00 – 02.03.2027 00:00" in added.stderr

    command = [sys.executable, "-m", "fieldtool", "collect", "--every", "0.001"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as running:
        try:
            assert running.stdout.readline() == "../5: new periods: 0\n"
            station.wait(days=5)
            gap = next(line for line in running.stdout if "gap from 02.03.2027 00:00 to 03.03" in line)
        finally:
            running.send_signal(signal.SIGTERM)
        assert (gap.startswith("../5: the operational archive"), running.wait()) == (True, 0)

    listed = json.loads(
        fieldtool("periods", "--type=two-hour", "--to=02.03.2027", "--line=2", "--json").stdout
    )
    assert (len(listed["periods"]), len(listed["gaps"])) == (12, 1)

    printer = tmp_path / "bin/lp"
    printer.parent.mkdir()
    printer.write_text(f'#!/bin/sh\ncp "$1" "{tmp_path}/printed"\n')
    printer.chmod(0o755)
    monkeypatch.setenv("PATH", f"{printer.parent}{os.pathsep}{os.environ['PATH']}")
    out = tmp_path / "out"
    done = fieldtool("periods", "--type=shift", "--paper=log", "--out", out, "--print")
    assert done.returncode == 0, done.stderr
    (pdf,) = out.glob("*.pdf")
    assert (tmp_path / "printed").read_bytes() == pdf.read_bytes()
