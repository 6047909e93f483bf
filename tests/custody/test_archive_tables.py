"""The figures are those of the manual's figure 8.8."""

from datetime import datetime

import pytest

from fieldtool.custody.collecting import import_table
from fieldtool.custody.reports import list_reports
from fieldtool.errors import FieldtoolError, InputError
from fieldtool.importing.archives import read_archive
from fieldtool.reports.printer import send_to_printer
from storage.archives import Archives, Filter
from storage.passports import withdraw_period
from storage.systems import MeteringSystem
from tests.importing.test_tables import workbook
from tests.support.in_process import fieldtool

TOP = (
    "Дата начала;Дата окончания;Тип отчета;ИЛ;Объем, м³;Масса брутто, т;Масса нарастающая, т;Ср. плотность\n"
)
SYSTEM = "2025.05.26 22:00;2025.05.27 00:00;Оперативный;СИКН;0;440;91 485;0,0\n"
LINES = "26.05.2025 22:00;26.05.2025 24:00;;ИЛ 2;0;100;16 056;0,0\n"
LINES += "2025-05-26T22:00:00;2025-05-27;;1;0;240;60372;\n"


def test_a_russian_table():
    (period,) = read_archive(
        ("Архив СИКН 544\n" + TOP + SYSTEM + LINES + "Итого;;;;0;440;;\n").encode("cp1251", "replace")
    )
    assert (period.kind, f"{period.start}", f"{period.end}") == (
        "two-hour",
        "2025-05-26 22:00:00",
        "2025-05-27 00:00:00",
    )
    streams = [period.system, *period.lines]
    assert [each.opening("mass_t", None) for each in streams] == [91_045, 60_132, 15_956]
    assert [(each.measured("volume_m3"), each.density_kg_m3) for each in streams] == [(None, None)] * 3


@pytest.mark.parametrize("day", ["26/05/2025", "5/26/2025"])
def test_a_slashed_date_with_one_reading(day):
    assert read_archive(TOP + SYSTEM.replace("2025.05.26", day).replace("СИКН", "0,0")) == read_archive(
        TOP + SYSTEM
    )


def test_commas_between_dates_are_not_decimal_marks():
    (period,) = read_archive("start,end,mass_t\n2025-05-26 22:00,2025-05-27 00:00,440\n")
    assert period.system.mass_t == 440


def test_water_by_volume_is_not_water_by_mass():
    table = "start;end;W, {}\n26.05.2025;27.05.2025;0,3\n"
    assert read_archive(table.format("% об.дол."))[0].system.water_pct == 0.3
    with pytest.raises(InputError, match="unknown unit"):
        read_archive(table.format("% масс."))


def test_a_spreadsheets_own_dates():
    start, end = map(datetime.fromisoformat, ("2025-05-25T23:59:59.997", "2025-05-27"))
    (period,) = read_archive(workbook([["start", "end", "Gross mass, kg"], [start, end, 5_279_000]]))
    assert (period.kind, period.system.mass_t) == ("daily", 5279)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (LINES, "has no row for the whole system"),
        (SYSTEM + SYSTEM.replace("440", "441"), "row 3: an earlier row"),
        (SYSTEM.replace("2025.05.26", "05/06/2025"), "row 2, column “Дата начала”"),
        (SYSTEM.replace("05.27", "05.25"), "column “Дата окончания”: Period end: must be after"),
        (SYSTEM.replace("22:00", "12:00").replace("Оперативный", ""), "give its type"),
        (SYSTEM.replace("СИКН", "БИК"), "column “ИЛ”: give a line's number"),
        (SYSTEM.replace("0,0", "0,85"), "if it is in g/cm³"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_doubtful_table_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        read_archive(TOP + rows)


@pytest.mark.parametrize(
    ("headings", "cells", "doubt"),
    [
        ("Объём;Масса, т", "520;440000", "column “Масса, т”: 440000 t is implausible beside 520 m³"),
        ("P;P БИК;ρ БИК", "6,2;0,6;846", "column “P”: 6.2 MPa is implausible beside 0.6 MPa"),
    ],
)
def test_columns_that_contradict_each_other_are_questioned(headings, cells, doubt):
    with pytest.raises(InputError, match=doubt):
        read_archive(f"Начало;Окончание;{headings}\n26.05.2025 22:00;27.05.2025 00:00;{cells}\n")


def test_no_period_is_stored_twice_and_a_wrong_one_can_be_withdrawn(store, tmp_path):
    archives, path = Archives(store.database), tmp_path / "archive.csv"
    archives.keep_system(MeteringSystem(name="544", product="crude", meters="mass", link="keyboard"))

    def imported(rows):
        path.write_text(TOP + rows, "utf-8")
        intake = import_table(archives, None, path)
        return intake.stored, intake.known, len(intake.problems)

    assert imported(SYSTEM.replace("440", "404")) == (1, 0, 0)
    assert imported(SYSTEM.replace("440", "404")) == (0, 1, 0)
    assert imported(SYSTEM) == (0, 0, 1)
    assert imported(SYSTEM.replace("22:00", "23:00").replace("00:00", "01:00")) == (0, 0, 1)
    withdraw_period(store, archives.select(Filter())[0], "Sample", "a slip in the table")
    assert imported(SYSTEM + LINES) == (1, 0, 0)
    assert [report.result.gross_t for report in list_reports(store, Filter(line=2))] == [440]
    assert list_reports(store, Filter(line=3)) == []
    assert [row["mass_t"] for row in store.database.rows("SELECT mass_t FROM periods")] == [404, 440]
    assert "Sample  544, operational, 26.05.2025 22:00: a slip in the table" in fieldtool("audit").stdout


def test_printing_says_why_it_failed(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FieldtoolError, match="there is no lp"):
        send_to_printer([tmp_path / "a.pdf"])
    (tmp_path / "lp").write_text("#!/bin/sh\necho 'No default destination' >&2\nexit 1\n")
    (tmp_path / "lp").chmod(0o755)
    with pytest.raises(FieldtoolError, match="was not printed: No default destination"):
        send_to_printer([tmp_path / "a.pdf"])


def test_a_unit_over_the_heading_is_converted():
    (period,) = read_archive(";;кг\nНачало;Окончание;Масса брутто\n26.05.2025;27.05.2025;440000\n")
    assert period.system.mass_t == 440


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            TOP + SYSTEM + LINES.replace(";240;", ";240000;"),
            "line's 240000 is implausible beside the system's 440",
        ),
        ('start,end,mass_t\n2025-05-26,2025-05-27,"5,440"\n', "may be a fraction or thousands"),
    ],
)
def test_amounts_that_may_be_a_thousand_times_off_are_questioned(text, message):
    with pytest.raises(InputError, match=message):
        read_archive(text)


def test_a_bare_unit_is_its_own_columns_alone():
    text = ";;кг;\nНачало;Окончание;Масса брутто;Масса нарастающая\n26.05.2025;27.05.2025;440000;91485\n"
    (period,) = read_archive(text + "Отчёт сформирован 02.03.2027 08:00\n")
    assert (period.system.mass_t, period.system.total_mass_t) == (440, 91485)
    with pytest.raises(InputError, match="unknown unit"):
        read_archive(text.replace("кг", "Масса, тыс. т"))
