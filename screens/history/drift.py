"""The warning that today's factor has moved, and the setting of how far is too far."""

from typing import Annotated

from fieldtool.fields import Number, Table, from_form
from fieldtool.guide import Guide
from fieldtool.language import N_, _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.particulars import instrument_key
from fieldtool.reports.control_chart import last_shift
from screens.parts.form import FormPage
from screens.parts.page import Plain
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
        # Only the first run shows whether today's work is simulated.
        self._past = {
            simulated: store.records.history.of(instrument, simulated) if instrument else []
            for simulated in (False, True)
        }
        self._guide, self._limit_pct = guide, _setting(store).shift_pct
        self.display = False

    def compare(self, flow: float | None, factor: float | None) -> None:
        past = self._past[self._guide.progress.simulated]
        last, shift = (flow and factor and last_shift(past, flow, factor)) or (None, 0.0)
        self.display = not within(shift, self._limit_pct)
        if last and self.display:
            text = _(
                "! The factor has moved by {shift} % since {day}, over {limit} %.",
                shift=beside_limit(shift, self._limit_pct, 3),
                day=f"{last.verified_on:%d.%m.%Y}",
                limit=as_given(self._limit_pct),
            )
            self.show(text, "warning")
