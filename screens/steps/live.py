"""The line of live values."""

from fieldtool.devices.modbus import LinkError
from fieldtool.devices.watcher import Watcher
from fieldtool.language import _
from fieldtool.metrology.rounding import fixed
from screens.page import Plain

REFRESH_S = 0.5


class LiveLine(Plain):
    def __init__(self, watcher: Watcher | None, flow_unit: str = "", tolerance_pct: float = 0) -> None:
        super().__init__(id="live")
        self._watcher, self._unit, self._tolerance_pct = watcher, flow_unit, tolerance_pct
        self.target: float | None = None
        self.correction = 1.0  # From the meter's own flow to the true one.

    def on_mount(self) -> None:
        self._look()
        if self._watcher:
            self.set_interval(REFRESH_S, self._look)

    def excess_pct(self) -> float | None:
        """How far the flow is from the target, if that is too far."""
        live = self._watcher.live if self._watcher else None
        if not isinstance(live, dict) or not self.target:
            return None
        offset = (live["flow"] * self.correction / self.target - 1) * 100
        return offset if abs(offset) > self._tolerance_pct else None

    def _look(self) -> None:
        live = self._watcher.live if self._watcher else None
        if isinstance(live, LinkError):
            self.show(str(live), "bad")
        elif live:
            excess = self.excess_pct()
            text = _(
                "Now: Q {flow} {unit}   t {temperature} °C   P {pressure} MPa",
                flow=fixed(live["flow"] * self.correction, 1),
                unit=self._unit,
                temperature=fixed(live["meter_temperature_c"], 2),
                pressure=fixed(live["meter_pressure_mpa"], 2),
            )
            off = "   " + _("flow is off by {excess} %", excess=fixed(excess, 1)) if excess else ""
            self.show(text + off, "warning" if excess else None)
        else:
            self.show(_("Connecting…") if self._watcher else _("No link: readings are typed."))
