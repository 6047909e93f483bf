"""Plays the verifier: the same guide and the same links as the screens use, with nobody at the keys."""

from collections.abc import Callable
from contextlib import closing

from fieldtool.demo.archives import start_sample
from fieldtool.devices.computer.flow_computer import FlowComputer
from fieldtool.devices.instruments import Instruments
from fieldtool.errors import FieldtoolError
from fieldtool.guide import Guide
from fieldtool.guide.bench.guide import in_words
from fieldtool.guide.bench.operator import Operator
from fieldtool.guide.bench.run import run_bench
from fieldtool.guide.comparison import ComparisonGuide
from fieldtool.guide.sample import Sample
from fieldtool.language import _
from fieldtool.procedures.steps.kinds import Bench, Checklist, Comparison, Form, Series, Step, Trial
from fieldtool.verdicts import VERDICT_NAMES
from storage import Store
from storage.instruments import instruments_of
from sync import client, identity, signing

Say = Callable[[str], None]


def complete(store: Store, sample: Sample, say: Say) -> None:
    guide = start_sample(store, sample.procedure, identity.require_identity(store).verifier.name)
    walk(store, guide, sample, say)
    record = signing.sign(store, guide, sample.passphrase)
    say(
        _(
            "Signed protocol {number}: {verdict}",
            number=record.number,
            verdict=_(VERDICT_NAMES[record.verdict]) if record.verdict else "—",
        )
    )
    if client.headquarters_of(store):
        report = client.send_outbox(store)
        if report.waiting:
            raise FieldtoolError(" ".join(report.lines()))
        say(" ".join(report.lines()))


def walk(store: Store, guide: Guide, sample: Sample, say: Say) -> None:
    """Until the verification is ready to sign."""
    instruments = instruments_of(store, identity.require_identity(store).verifier.name)
    while step := guide.current():
        say(_(step.title))
        match step:
            case Form():
                store.answer(guide, step, sample.answers[step.id])
            case Checklist():
                _confirm_all(guide, step, instruments)
            case Series():
                _make_series(guide, step, instruments, say)
            case Bench():
                _work_bench(guide, step, instruments, say)
            case Comparison():
                with _computer(guide, step, instruments) as computer:
                    ComparisonGuide(guide, step).make_runs(computer)


def _confirm_all(guide: Guide, step: Checklist, instruments: Instruments) -> None:
    if isinstance(step, Trial):
        with _computer(guide, step, instruments) as computer:
            guide.record_trial(step, computer.prove()[0]["pulses"], computer.source)
    for item in guide.items(step):
        guide.confirm(step, item.id)


def _make_series(guide: Guide, step: Series, instruments: Instruments, say: Say) -> None:
    series = guide.series(step)
    with _computer(guide, step, instruments) as computer:
        while guide.current() is step:
            view = series.view()
            advice = view.advice
            if advice.action == "mend":
                raise FieldtoolError(advice.text)
            if advice.action == "run" and advice.point:
                computer.set_simulated_flow(view.plan[advice.point])
                series.record_read(advice.point, computer.prove(), computer.source)
            else:
                say(f"  {advice.text}")
                series.follow_advice()


def _work_bench(guide: Guide, step: Bench, instruments: Instruments, say: Say) -> None:
    bench = guide.bench(step)
    told = set(bench.view().measured)

    def attend(operator: Operator) -> None:
        view = bench.view()
        for task in view.tasks:
            if task.id not in told and (mark := view.worst(task)):
                told.add(task.id)
                say(f"  {task.title}: {in_words(mark)}")
        if request := operator.request:  # Only wiring, which the simulator does itself.
            operator.answer(request)

    run_bench(bench, instruments, Operator(attend))
    if objection := bench.view().objection:
        say(f"  {objection}")
        bench.stop()


def _computer(guide: Guide, step: Step, instruments: Instruments) -> closing[FlowComputer]:
    link = guide.link(step)
    assert link
    return closing(FlowComputer(instruments.open(link)))
