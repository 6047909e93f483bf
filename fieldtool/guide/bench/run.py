"""Works through a bench's tasks: wire, set, settle, read. However it ends, it leaves the bench safe."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from functools import partial

from fieldtool.devices.errors import LinkError
from fieldtool.devices.instrument import Instrument
from fieldtool.devices.instruments import Instruments
from fieldtool.devices.sources import ByHand, Calibrator, Generator, Source, Wait
from fieldtool.errors import FieldtoolError
from fieldtool.guide.bench.guide import BenchGuide
from fieldtool.guide.bench.operator import Operator, Paused
from fieldtool.guide.bench.readings import Values, increments, to_type
from fieldtool.guide.bench.subject import Subject
from fieldtool.language import _
from fieldtool.procedures.steps.bench import Reading, Signal, Task
from fieldtool.procedures.steps.kinds import Connection

DRIVERS: dict[str, Callable[[Instrument, Wait], Source]] = {"generator": Generator, "calibrator": Calibrator}


def run_bench(bench: BenchGuide, instruments: Instruments, operator: Operator) -> None:
    """Returns when every task is made or one has failed. Raises Paused, or what went wrong."""
    bench.require_runnable()
    with ExitStack() as ports:

        def opened(step: Connection) -> Instrument | None:
            settings = bench.link(step)
            return ports.enter_context(closing(instruments.open(settings))) if settings else None

        sources = {family: opened(step) for family, step in bench.step.sources.items()}
        rig = _Rig(bench, operator, opened(bench.step.subject), sources)
        try:
            while task := bench.view().next:
                rig.make(task)
        except FieldtoolError as error:
            rig.make_safe("" if isinstance(error, Paused) else str(error))
            raise
        except BaseException:
            operator.leave()
            rig.make_safe()
            raise
        rig.make_safe()


class _Rig:
    def __init__(
        self,
        bench: BenchGuide,
        operator: Operator,
        subject: Instrument | None,
        sources: dict[str, Instrument | None],
    ) -> None:
        self._bench, self._operator, self._subject = bench, operator, Subject(subject, operator)
        self._names = {family: _(step.title) for family, step in bench.step.sources.items()}
        self._drivers = {
            family: DRIVERS[family](each, operator.wait) for family, each in sources.items() if each
        }
        self._hands = {family: ByHand(name, operator.tell) for family, name in self._names.items()}
        self._linked = [each for each in (subject, *sources.values()) if each]
        self._wiring: Sequence[str] = ()
        self._held: Sequence[Signal] = ()
        self._last_shown: Values = {}  # The totalizers, where the last burst left them.

    def make(self, task: Task) -> None:
        operator, subject = self._operator, self._subject
        operator.wait(0)
        if task.wiring != self._wiring:
            self._rewire(task)
        operator.report(_("Setting the signals…"))
        if self._takes_hands(task):
            self._bench.mark_left_live(True)
        subject.override(task.settings)
        self._hold(task.signals)
        values = subject.read(task.inputs, _("Once the display is steady, type what it shows."))
        totalizers = [each for each in task.results if each.rollover]
        heading = (
            _("Check that the totalizers still show these.")
            if self._last_shown
            else _("Type the totalizers before the pulses.")
        )
        before = subject.read(totalizers, heading, likely=self._last_shown)
        if task.launch:
            subject.launch(task.launch)
        if task.shot:
            self._fire(task.shot, task.shots)
        if task.launch:
            subject.await_end(task.launch, task.results)
        heading = (
            _("Type the totalizers after the pulses.") if before else _("Type the result once it is there.")
        )
        after = subject.read(task.results, heading, before)
        self._last_shown = after if before else {}
        values |= after | increments(task.results, before, after)
        raw = {"before": before, "after": after} if before else {}
        taken = [each for each in (*task.inputs, *task.results) if each.point in values]
        source = "modbus" if taken and all(map(subject.point_for, taken)) else "keyboard"
        simulated = any(each.recognition.simulated for each in self._linked)
        self._bench.record(task, values, "simulator" if simulated else source, **raw)
        operator.report("")
        if self._bench.view().objection:
            self._trace_failure(task, [each for each in task.inputs if each.point not in values])

    def _trace_failure(self, task: Task, unread: Sequence[Reading]) -> None:
        """The failure is on record by now, and the signals are still on."""
        if unread:
            heading = _("The check has failed. To find the channel at fault, type what each input shows.")
            self._bench.supplement(task, self._operator.ask(to_type(unread, heading, {}, {})))

    def make_safe(self, cause: str = "") -> None:
        """Each part is tried whatever became of the others, and the links do not wait for the hands."""
        self._operator.wind_up()
        self._operator.report(_("Switching the outputs off and restoring the overrides…"))
        troubles = []
        undoing: list[Callable[[], None]] = [partial(self._switch_off, family) for family in self._drivers]
        for undo in (*undoing, self._subject.abort, self._subject.restore):
            try:
                undo()
            except FieldtoolError as error:
                troubles.append(str(error))
        with suppress(Paused):
            for hands in self._hands.values():
                hands.off()
            self._subject.restore_by_hand()
            self._bench.mark_left_live(False)
        self._operator.report("")
        if troubles:
            raise LinkError(" ".join([*troubles, cause]).strip())

    def _switch_off(self, family: str) -> None:
        try:
            self._drivers[family].off()
        except LinkError as error:
            text = _(
                "Switch off the outputs of {name} by hand! {cause}", name=self._names[family], cause=error
            )
            raise LinkError(text) from None

    def _rewire(self, task: Task) -> None:
        """Nothing is live while the verifier handles the wires."""
        for source in (*self._drivers.values(), *self._hands.values()):
            source.off()
        self._held = ()
        self._operator.tell(_("Wire this, and take off any other leads:"), task.wiring)
        self._subject.patch(task.every_signal())
        self._wiring = task.wiring

    def _hold(self, signals: Sequence[Signal]) -> None:
        changed: dict[Source, list[Signal]] = {}
        for signal in signals:
            if signal not in self._held:
                changed.setdefault(self._source(signal), []).append(signal)
        for source, its_signals in changed.items():
            source.hold(its_signals)
        self._held = signals

    def _fire(self, shot: Signal, times: int) -> None:
        seconds = round(times * shot.pulses / shot.value)
        self._operator.report(
            _("Sending {pulses} pulses, for {seconds} s…", pulses=times * shot.pulses, seconds=seconds)
        )
        self._source(shot).fire(shot, times)

    def _takes_hands(self, task: Task) -> bool:
        keyed = any(not self._subject.overrides(each.point) for each in task.settings)
        return keyed or any(isinstance(self._source(each), ByHand) for each in task.every_signal())

    def _source(self, signal: Signal) -> Source:
        driver = self._drivers.get(signal.source)
        return driver if driver and driver.offers(signal) else self._hands[signal.source]
