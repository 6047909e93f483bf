"""The warning that today's factor has moved, and the setting of how far is too far."""

from typing import Annotated

from fieldtool.fields import Number, Table, from_form
from fieldtool.guide import Guide
from fieldtool.language import N_, _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.drift import shift_pct
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.particulars import instrument_key
from fieldtool.reports.control_chart import curve_of
from screens.form import FormPage
from screens.page import Plain
from storage import Store


class DriftSetting(Table):
    shift_pct: Annotated[float, Number(N_("Warn when the factor moves by"), "%", 0.001, 10)] = 0.1


def _setting(store: Store) -> DriftSetting:
    return DriftSetting.model_validate(store.settings.get("drift") or {})


def drift_form(store: Store) -> FormPage:
    return FormPage(
        _("Warning of a moved factor"),
        DriftSetting,
        lambda typed: store.settings.put("drift", from_form(DriftSetting, typed).plain()),
        values=_setting(store).plain(),
        prompt=_("During a series, each point is compared with the meter's last result at that flow."),
    )


class DriftLine(Plain):
    """Takes no room unless it has something to say."""

    def __init__(self, store: Store, guide: Guide) -> None:
        super().__init__()
        meter = guide.draft.get("meter", {})
        instrument = instrument_key(meter.get("type"), meter.get("serial"))
        self._past = store.records.history.of(instrument, guide.progress.simulated) if instrument else []
        self._limit_pct = _setting(store).shift_pct
        self.display = False

    def compare(self, flow: float | None, factor: float | None) -> None:
        today = [(flow, factor)] if flow and factor else []
        shifts = ((card, shift_pct(today, curve_of(card))) for card in reversed(self._past))
        last, shift = next(((card, shift) for card, shift in shifts if shift is not None), (None, 0.0))
        self.display = not within(shift, self._limit_pct)
        if last and self.display:
            text = _(
                "! The factor has moved by {shift} % since {day}, over {limit} %.",
                shift=beside_limit(shift, self._limit_pct, 3),
                day=f"{last.verified_on:%d.%m.%Y}",
                limit=as_given(self._limit_pct),
            )
            self.show(text, "warning")
