from datetime import date

from textual import events

from fieldtool import language
from fieldtool.custody.reports import list_reports
from fieldtool.procedures.particulars import instrument_key
from storage.archives import Filter
from tests.custody.test_meter_check import started
from tests.screens.test_history import card
from tests.support.sample import PASSPHRASE
from tests.support.verifier import at_the_keys


async def test_a_meter_check_is_aborted_resumed_and_struck_out(new_station, store):
    station = new_station(speed=0.01)
    guide, _runs = started(store, station.link, method={"runs": 2})
    meter = guide.job().meter
    earlier = {"instrument": instrument_key(meter.type, meter.serial), "simulated": True}
    store.records.history.add([card(date(2025, 1, 1), {1: meter.k_factor * 1.01}, "check", **earlier)])
    async with at_the_keys(store) as user:
        await user.press("enter", "f5")
        await user.see("of 120 s working 0.0")
        await user.run("f9")
        await user.see("The run was cancelled")
        station.computer.lines.speed = 5000
        await user.run("f5")
        await user.see("The runs are made")
        await user.see("The factor has moved by -0.9")  # The line reads 0.06 % high: 1.0006/1.01.
        await user.press("f8", *"leak", "enter")
        await user.see("Runs left: 1.")
        await user.run("f5")
        await user.press("f2")
        await user.see("Run 2 is struck out: leak")
    assert store.verifications.reopen(guide.journal.id, "Sample").result().verdict == "fit"


async def test_from_a_new_system_to_a_corrected_passport_in_russian(station, store):
    language.choose("ru")
    station.wait(days=1).set_up(confirmed=False)
    async with at_the_keys(store) as user:
        await user.press("f6", "f9")
        await user.press("f5")
        await user.see("В отчёте самого ИВК те же значения?")
        await user.press("f2", "escape")
        await user.run("f5")
        await user.see("544: новых периодов: 15")
        await user.press("f3")
        await user.submit({"kind": "daily"})
        await user.see("периодов: 1")
        await user.press("f2", "f2")
        await user.submit({"water_mass_pct": 1, "salts_mass_pct": 0, "solids_pct": 0})
        await user.submit({"number": "12", "issued_on": "02.03.2027"})
        await user.submit({"laboratory": "Lab"})
        await user.press("f2", *PASSPHRASE, "enter")
        await user.see("act.pdf")
        await user.idle()
        await user.press("escape", "f2", *"slip", "enter")
        await user.see("Лабораторные плотности")
        await user.choose("Результаты испытаний")
        await user.submit({"water_mass_pct": 2})
        await user.press("f2", *PASSPHRASE, "enter")
        await user.see("act.pdf")
        await user.idle()
        await user.press("escape", "enter")
        await user.see("Версии; действует последняя")
        await user.press("escape", "f4")
        await user.choose("Акт")
        await user.see("daily-act.xlsx")
    (report,) = list_reports(store, Filter(kind="daily"))
    assert [record.result["ballast_pct"] for record in report.records] == [1, 2]


async def test_runs_are_pasted_from_a_spreadsheet(store):
    guide, _runs = started(store, method={"quantity": "mass", "runs": 2})
    async with at_the_keys(store) as user:
        await user.press("enter", "f3")
        user.app.post_message(events.Paste("T\tМасса РР\tМасса КР\r60\t5,005\t5\r60\t4,99\t5\r"))
        await user.see("pasted lines: 3")
        await user.press("enter")
        await user.see("Runs taken from the table: 2")
    result = store.verifications.reopen(guide.journal.id, "Sample").result()
    assert [round(run.error_pct, 6) for run in result.runs] == [0.1, -0.2]
