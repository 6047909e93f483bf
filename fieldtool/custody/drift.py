"""Warns during a series that the factor has moved since the meter's last result."""

from typing import Annotated

from fieldtool.fields import Number, Table
from fieldtool.guide import Guide
from fieldtool.language import N_, _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.particulars import instrument_key
from fieldtool.reports.control_chart import last_shift
from storage import Store


class DriftSetting(Table):
    shift_pct: Annotated[float, Number(N_("Warn when the factor moves by"), "%", 0.001, 10)] = 0.1

    @classmethod
    def load(cls, store: Store) -> "DriftSetting":
        return cls.model_validate(store.settings.get("drift") or {})

    def save(self, store: Store) -> None:
        store.settings.put("drift", self.plain())


class DriftWatch:
    def __init__(self, store: Store, guide: Guide) -> None:
        meter = guide.draft.get("meter", {})
        instrument = instrument_key(meter.get("type"), meter.get("serial"))
        # Only the first run shows whether today's work is simulated.
        self._past = {
            simulated: store.records.history.of(instrument, simulated) if instrument else []
            for simulated in (False, True)
        }
        self._guide, self._limit_pct = guide, DriftSetting.load(store).shift_pct

    def warning(self, flow: float | None, factor: float | None) -> str:
        """Empty while the factor is where it was, or has nothing to be compared with."""
        past = self._past[self._guide.progress.simulated]
        last, shift = (flow and factor and last_shift(past, flow, factor)) or (None, 0.0)
        if not last or within(shift, self._limit_pct):
            return ""
        return _(
            "! The factor has moved by {shift} % since {day}, over {limit} %.",
            shift=beside_limit(shift, self._limit_pct, 3),
            day=f"{last.verified_on:%d.%m.%Y}",
            limit=as_given(self._limit_pct),
        )
