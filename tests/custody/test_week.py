"""From the simulator's archives, through a passport, to signed papers. It shares no formula with them."""

import io
from datetime import timedelta

import openpyxl
import pytest
from pypdf import PdfReader

from fieldtool.custody.papers import papers_of, write_log, write_paper
from fieldtool.custody.reports import Missing, list_reports
from fieldtool.demo.stage import load_sample
from fieldtool.errors import InputError
from fieldtool.procedures.archive.period import Gap
from fieldtool.simulator.archives import ROLLOVER, SALTS_PCT, SOLIDS_PCT
from storage.archives import Filter
from storage.passports import open_period, withdraw_period
from sync.signing import sign
from tests.custody.conftest import MONDAY
from tests.support.sample import PASSPHRASE

DAY = timedelta(days=1)
ANSWERS = load_sample("net-mass")["answers"]
FAULTLESS = {"salts_mass_pct": SALTS_PCT, "solids_pct": SOLIDS_PCT}


def daily(store, day):
    date = (MONDAY + day * DAY).date()
    (report,) = list_reports(store, Filter(kind="daily", since=date, until=date))
    return report


def sign_passport(store, report, quality, reason=""):
    guide = open_period(store, report.stored, "Sample", passport=True, reason=reason)
    for step in guide.steps:
        store.answer(guide, step, quality if step.id == "quality" else ANSWERS[step.id])
    return sign(store, guide, PASSPHRASE)


def rows_of(path):
    sheet = openpyxl.load_workbook(io.BytesIO(path.read_bytes())).active
    return [[cell for cell in row if cell is not None] for row in sheet.iter_rows(values_only=True)]


def test_a_week_with_an_outage_and_a_rollover(station, store, tmp_path):
    station.wait(days=1).set_up().collect()
    station.wait(days=5)  # No link. The two-hour archive holds four days, so one is overwritten.
    station.computer.faults.chances = {"exception": 1}
    assert "refused" in station.collect().problems[0]
    station.computer.faults.clear()
    assert station.collect().stored == 48 + 10 + 5
    assert station.wait(days=1).collect().stored == 12 + 2 + 1
    assert station.collect().stored == 0
    assert station.responder.writes == []

    counts = store.database.rows("SELECT kind, count(*) AS n FROM periods GROUP BY kind ORDER BY kind")
    assert [(row["kind"], row["n"]) for row in counts] == [("daily", 7), ("shift", 14), ("two-hour", 72)]
    gaps = [entry for entry in list_reports(store, Filter()) if isinstance(entry, Missing)]
    assert gaps == [Missing("544", "two-hour", Gap(MONDAY + DAY, MONDAY + 2 * DAY))]

    # The mass counter starts 20 000 t short of its capacity, and 6 000 t pass in a day.
    report, truth = daily(store, 3), station.truth(MONDAY + 3 * DAY, MONDAY + 4 * DAY)
    assert (report.result.net_t, papers_of(report)) == (None, ["report"])
    gross, net = sum(each.gross_t for each in truth), sum(each.net_t for each in truth)
    water = sum(each.water_t for each in truth) / gross * 100
    record = sign_passport(store, report, FAULTLESS | {"water_mass_pct": water})
    assert (record.verdict, record.simulated, record.discrepancy()) == (None, True, None)

    pdf, xlsx = write_paper(daily(store, 3), "report", tmp_path)
    printed = {row[0]: row[2] for row in rows_of(xlsx) if len(row) > 2}
    opening = station.truth(MONDAY, MONDAY + 3 * DAY)[-1].totals[0][2]
    assert opening > ROLLOVER - 6000 > 6000 > truth[-1].totals[0][2]
    assert printed["Масса нараст. начальная"] == opening
    assert printed["Масса нараст. конечная"] == truth[-1].totals[0][2]
    assert printed["Масса брутто"] == round(gross, 3)
    assert printed["Масса нетто"] == round(net, 3)
    text = PdfReader(pdf).pages[0].extract_text()
    for words in ("СУТОЧНЫЙ ОТЧЁТ", f"{net:.3f}".replace(".", ","), "через ноль", "ДАННЫЕ ИМИТАТОРА"):
        assert words in text
    assert "через ноль" in str(rows_of(write_paper(daily(store, 3), "act", tmp_path)[1]))

    week = sum(each.gross_t for each in station.truth(MONDAY, MONDAY + 7 * DAY))
    log = rows_of(write_log(list_reports(store, Filter(kind="daily")), None, tmp_path)[1])
    (total,) = (row for row in log if row[:1] == ["Итого"])
    assert total[2:] == [round(week, 3), round(week, 3), "—"]  # Six days have no passport.
    log = rows_of(write_log(list_reports(store, Filter(kind="two-hour")), 2, tmp_path)[1])
    assert ["02.03.2027 00:00", "03.03.2027 00:00", "нет данных"] in log


@pytest.mark.parametrize("meters", ["mass", "volume"])
def test_the_analyser_and_the_densitometer_give_the_true_net_mass(station, store, meters):
    station.wait(days=1).set_up(meters=meters).collect()
    result, truth = (
        sign_passport(store, daily(store, 0), FAULTLESS).result,
        station.truth(MONDAY, MONDAY + DAY),
    )
    # A day's means stand for twelve periods, and the simulator's water expands a little otherwise.
    assert result["gross_t"] == pytest.approx(sum(each.gross_t for each in truth), rel=2e-6)
    assert result["net_t"] == pytest.approx(sum(each.net_t for each in truth), rel=2e-6)


def test_a_corrected_passport_recomputes_the_period_and_keeps_the_earlier_version(station, store):
    station.wait(days=1).set_up().collect()
    first = sign_passport(store, daily(store, 0), FAULTLESS | {"water_mass_pct": 0.3})
    with pytest.raises(InputError, match="give a reason"):
        open_period(store, daily(store, 0).stored, "Sample", passport=True)
    second = sign_passport(store, daily(store, 0), FAULTLESS | {"water_mass_pct": 1.3}, "misread")
    report = daily(store, 0)
    assert report.records == [first, second]
    assert (second.supersedes.id, second.supersedes.reason) == (first.id, "misread")
    assert first.result["net_t"] - report.result.net_t == pytest.approx(report.result.gross_t / 100)
    assert store.records.waiting() == [first.id, second.id]
    with pytest.raises(InputError, match="cannot be withdrawn"):
        withdraw_period(store, report.stored, "Sample", "no")


def test_a_report_is_signed_without_a_passport_and_gains_one_later(station, store, tmp_path):
    station.wait(days=1).set_up().collect()
    record = sign(store, open_period(store, daily(store, 0).stored, "Sample", passport=False), PASSPHRASE)
    assert "net_t" not in record.result
    assert ["Масса нетто", "т", "—"] in rows_of(write_paper(daily(store, 0), "report", tmp_path)[1])
    with pytest.raises(InputError, match="needs a signed passport"):
        write_paper(daily(store, 0), "act", tmp_path)
    sign_passport(store, daily(store, 0), FAULTLESS, "the laboratory has answered")
    assert papers_of(daily(store, 0)) == ["report", "passport", "act"]
    assert store.verifications.latest()[0].subject == "01.03.2027 00:00 544"
