from datetime import date, timedelta

import pytest

from fieldtool import procedures
from fieldtool.metrology.drift import control_limits, shift_pct
from fieldtool.procedures.card import Card
from fieldtool.procedures.particulars import instrument_key
from fieldtool.reports.control_chart import last_shift, plotted
from storage.database import now
from storage.due import due
from tests.support.sample import ANSWERS, started
from tests.support.verifier import at_the_keys

METER = instrument_key(ANSWERS["meter"]["type"], ANSWERS["meter"]["serial"])


def card(day, factors, kind="verification", **changes):
    """`factors` maps flow to K."""
    values = {
        "id": f"{kind}-{day}",
        "number": "0",
        "procedure": "mi-1974",
        "owner": "",
        "site": "",
        "verdict": "fit",
    }
    points = [(point, *pair) for point, pair in enumerate(factors.items(), 1)]
    values |= {
        "instrument": METER,
        "name": "Sample meter",
        "kind": kind,
        "verified_on": day,
        "factors": points,
    }
    return Card(**values | changes)


def test_limits_are_prediction_intervals():
    # s = 1 and n = 3; Student's tables give 4.303 and 9.925 for two degrees of freedom.
    assert tuple(control_limits([99, 100, 101])) == pytest.approx(
        (100, 4.303 * 1.1547, 9.925 * 1.1547), rel=1e-3
    )
    assert control_limits([99, 100]) is None


def test_factors_are_compared_at_like_flows_only():
    earlier = [(100, 6000), (300, 6020)]
    assert shift_pct([(200, 6010 * 1.001)], earlier) == pytest.approx(0.1)
    assert shift_pct([(400, 6020)], earlier) is None
    assert shift_pct([(200, 1.0002)], earlier) is None  # A meter factor is not a K-factor.


def history_of(*shifts):
    """A verification, then a check at another flow each month."""
    checks = (
        card(date(2025, month, 1), {200: 6010 + shift}, "check") for month, shift in enumerate(shifts, 2)
    )
    return [card(date(2025, 1, 1), {100: 6000, 300: 6020}), *checks]


# Against 6009, 6010 and 6011 the limits are ±4.97 and ±11.46.
@pytest.mark.parametrize(("shift", "state"), [(4.9, "steady"), (-5.1, "warning"), (11.6, "ACTION")])
def test_each_result_is_judged_by_those_before_it(shift, state):
    assert [each.state() for each in plotted(history_of(1, -1, shift))] == ["", "", "", state]


def test_a_stray_check_does_not_hide_the_next():
    assert [each.state() for each in plotted(history_of(1, -1, 20, 20))][3:] == ["ACTION", "ACTION"]


def test_checks_alone_are_charted_whatever_their_flows():
    checks = [card(date(2025, 1, day), {100 * day: 6000 + day}, "check") for day in (1, 2, 3)]
    assert [each.factor for each in plotted(checks)] == pytest.approx([6001, 6002, 6003])


def test_the_last_check_is_carried_to_todays_flow():
    past = history_of(6.01)  # 0.1 % above the curve, at 200 m³/h.
    assert last_shift(past, 100, 6006) == (past[-1], pytest.approx(0, abs=1e-9))
    assert last_shift(past, 500, 6006) is None


def test_an_unfit_meter_is_listed_until_it_is_verified(empty_store):
    today, history = date(2026, 6, 1), empty_store.records.history
    history.add([card(date(2026, 5, 20), {}, "check", verdict="unfit")])
    assert [each.in_words(today) for each in due(empty_store.database, today)] == [
        "UNFIT since 20.05.2026: meter check, Sample meter"
    ]
    history.add([card(date(2026, 5, 20), {}, valid_until=date(2027, 5, 19))])
    assert due(empty_store.database, today) == []


def test_a_certificate_renewed_on_one_form_is_no_longer_due(empty_store):
    for procedure, last_day in (("mi-1974", "2026-01-01"), ("meter-check", "2027-01-01")):
        form = next(step for step in procedures.find(procedure).steps if step.id == "prover")
        empty_store.catalogue.keep(form, ANSWERS["prover"] | {"valid_until": last_day})
    assert due(empty_store.database, date(2026, 6, 1)) == []


def test_only_an_instruments_standing_last_result_can_be_due(empty_store):
    today, history = date(2026, 6, 1), empty_store.records.history
    history.add([card(date(2024, 1, 1), {}, valid_until=date(2024, 12, 31))])
    history.add([card(date(2025, 7, 1), {}, valid_until=date(2026, 6, 30))])
    history.add([card(date(2026, 5, 20), {}, "check", valid_until=date(2026, 6, 19))])
    assert [(each.kind, each.last_day) for each in due(empty_store.database, today)] == [
        ("verification", date(2026, 6, 30))
    ]
    history.add(
        [card(date(2025, 7, 1), {}, id="x", instrument="other/1", supersedes="verification-2025-07-01")]
    )
    assert [each.last_day for each in due(empty_store.database, today)] == [date(2024, 12, 31)]


async def test_the_home_page_lists_what_is_due_and_leads_to_the_chart(store):
    today = now().date()
    prover = started(store, until="computer").steps[2]
    store.catalogue.keep(prover, ANSWERS["prover"] | {"valid_until": str(today + timedelta(days=30))})
    store.records.history.add(history_of(1, -1))
    store.records.history.add([card(date(2025, 9, 1), {200: 6030}, "check", valid_until=date(2025, 9, 30))])
    async with at_the_keys(store) as user:
        await user.see("OVERDUE since 30.09.2025: meter check, Sample meter")
        await user.see("standard's certificate, ТПУ-1100")
        await user.press("f9")
        await user.choose("history")
        await user.choose("Sample meter")
        await user.see("01.09.2025 meter check 6030.00 0.349 ACTION")  # 6030/6009.
