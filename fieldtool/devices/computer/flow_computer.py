"""A flow computer that drives a prover."""

import threading

from fieldtool.devices.computer.prove import Prove, Show
from fieldtool.devices.computer.readings import LIVE, Reading
from fieldtool.devices.computer.totalizer import Totalizer
from fieldtool.devices.errors import LinkError
from fieldtool.devices.instrument import Instrument
from fieldtool.devices.liveness import Liveness
from fieldtool.language import _

TOTAL = "total_m3"
PATIENCE_S = 30.0


class FlowComputer:
    """A reading is named as a job's runs name their fields, and holds only confirmed points."""

    def __init__(self, instrument: Instrument, patience_s: float = PATIENCE_S, poll_s: float = 0.1) -> None:
        """A run outlives faults of the link that last less than `patience_s`."""
        self.instrument, self.profile = instrument, instrument.profile
        self._patience_s, self._poll_s = patience_s, poll_s
        points, self._liveness = self.profile.points, Liveness()
        # A real flow flickers in a float's last digits, even if the profile says nothing of freezing.
        self._never_still = {
            name
            for name in ("flow", "mass_flow")
            if instrument.is_mapped(name)
            and points[name].frozen_after_s is None
            and str(self.profile.type_of(points[name])).startswith("float")
        }
        self._total: Totalizer | None = None
        self.notice = ""  # Something that did no harm, but that the verifier should know.

    @property
    def simulated(self) -> bool:
        return self.instrument.recognition.simulated

    @property
    def source(self) -> str:
        return self.instrument.source

    @property
    def launches(self) -> bool:
        """If not, runs are launched from the instrument's own panel."""
        return self.instrument.has("commands.prove")

    def live(self) -> Reading:
        instrument = self.instrument
        if not instrument.has("mass_flow"):
            instrument.require("flow")
        reading = instrument.read(*filter(instrument.has, (*LIVE, TOTAL)), attempts=1)
        for name in reading.keys() & self._never_still:
            self._liveness.check(name, reading[name], self._patience_s)
        if TOTAL in reading:
            self._follow_total(reading.pop(TOTAL))
        return reading

    def set_simulated_flow(self, flow: float) -> None:
        """Real valves are the operator's to turn."""
        if self.simulated and self.instrument.has("commands.set_flow"):
            self.instrument.write("commands.set_flow", flow)

    def prove(self, cancel: threading.Event | None = None, show: Show = lambda live: None) -> list[Reading]:
        """Launch the piston, or wait for a launch from the panel. Two pairs of detectors give two runs."""
        self.notice = ""
        return Prove(
            self.instrument, self.live, show, cancel or threading.Event(), self._patience_s, self._poll_s
        ).run()

    def close(self) -> None:
        self.instrument.close()

    def _follow_total(self, reading: float) -> None:
        total = self._total = self._total or Totalizer(self.instrument, TOTAL, reading)
        rollovers = total.rollovers
        try:
            total.advance(reading)
        except LinkError as error:
            self._total, self.notice = None, str(error)
        if total.rollovers > rollovers:
            self.notice = _(
                "The totalizer rolled over: check that its display did too. Runs are not affected"
            )
