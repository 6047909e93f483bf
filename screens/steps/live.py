"""The line of live values."""

from typing import Any

from fieldtool.devices.computer.readings import FLOW_IN
from fieldtool.devices.computer.watcher import Watcher
from fieldtool.errors import FieldtoolError
from fieldtool.language import _
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.steps.series import SeriesRules
from screens.parts.page import Plain

REFRESH_S = 0.5


class LiveLine(Plain):
    def __init__(
        self, watcher: Watcher | None, flow_unit: str, rules: SeriesRules[Any, Any] | None = None
    ) -> None:
        """`flow_unit` is untranslated."""
        super().__init__(id="live")
        self._watcher, self._unit, self._rules = watcher, flow_unit, rules
        self.target: float | None = None
        self.correction = 1.0  # From the meter's own flow to the true one.

    def on_mount(self) -> None:
        self._look()
        if self._watcher:
            self.set_interval(REFRESH_S, self._look)

    def excess_pct(self) -> float | None:
        """How far the flow is from the target, if that is too far."""
        flow = self._flow(self._watcher.live if self._watcher else None)
        if flow is None or not (self.target and self._rules):
            return None
        return self._rules.flow_excess_pct(self.target, flow)

    def _flow(self, live: object) -> float | None:
        name = FLOW_IN[self._unit]
        return live[name] * self.correction if isinstance(live, dict) and name in live else None

    def _look(self) -> None:
        live = self._watcher.live if self._watcher else None
        if isinstance(live, FieldtoolError):
            self.show(str(live), "bad")
        elif live and self._watcher:
            excess, notice = self.excess_pct(), self._watcher.computer.notice
            text = _(
                "Now: Q {flow} {unit}   t {temperature} °C   P {pressure} MPa",
                flow=_shown(self._flow(live), 1),
                unit=_(self._unit),
                temperature=_shown(live.get("meter_temperature_c"), 2),
                pressure=_shown(live.get("meter_pressure_mpa"), 2),
            )
            off = "   " + _("flow is off by {excess} %", excess=fixed(excess, 1)) if excess else ""
            self.show(f"{text}{off}\n{notice}".strip(), "warning" if excess or notice else None)
        else:
            self.show(_("Connecting…") if self._watcher else _("No link: readings are typed."))


def under_way(watcher: Watcher) -> str:
    """What to say while a run is awaited."""
    if watcher.computer.launches:
        return _("The run is under way…")
    return _("Launch the run from the flow computer's panel. It is read when it ends…")


def _shown(value: float | None, places: int) -> str:
    return "—" if value is None else fixed(value, places)
