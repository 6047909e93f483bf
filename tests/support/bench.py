"""The sample OMNI verification and its simulated bench, in this process."""

from contextlib import contextmanager

from fieldtool.demo.stage import load_sample
from fieldtool.devices.settings import LinkSettings
from fieldtool.guide.bench.operator import Operator
from fieldtool.guide.bench.run import run_bench
from fieldtool.procedures.steps.kinds import Bench, Form
from fieldtool.simulator.bench.memory import Memory
from fieldtool.simulator.bench.rig import Rig, links_to
from storage.instruments import instruments_of

SAMPLE = load_sample("omni")["answers"]
BY_HAND = {step: {"link": "keyboard"} for step in ("connection", "generator_link", "calibrator_link")}


def answers(**changes):
    """`changes` holds, by step, the answers that differ from the sample's."""
    return {step: values | changes.get(step, {}) for step, values in (SAMPLE | BY_HAND).items()}


def small(scheme, **changes):
    """Only the totals, and the four inputs that they need. Input 1 is the calibrator's."""
    rows = [row | {"run": None} for row in SAMPLE["inputs"]["rows"] if row["input"] in (1, 3, 4, 5)]
    smaller = {
        "mode": {"scheme": scheme},
        "inputs": {"rows": rows},
        "equipment": {"proving": "none", "master": "none", "master_k_factor": None, "master_mf": 1},
    }
    return answers(**{step: smaller.get(step, {}) | changes.get(step, {}) for step in smaller | changes})


def rig_for(given, *defects, speed=1e5):
    filled = {step: {k: v for k, v in values.items() if v is not None} for step, values in given.items()}
    memory = Memory.model_validate(filled)
    for defect in defects:
        memory.spoil(defect)
    return Rig(memory, speed)


@contextmanager
def linked(store, rig, pty=False, modbus_generator=False):
    """Gives the answers to the three connection forms."""
    with rig.served(pty, modbus_generator) as addresses:
        links = {}
        for step, link in zip(BY_HAND, links_to(addresses, pty, modbus_generator), strict=True):
            links[step] = link | {"timeout_s": 10}
            instruments_of(store, "Sample").confirm_simulator(LinkSettings(**link))
        yield links


def started(store, given, until="bench"):
    """The trial's signals are entered as seen, without being sent."""
    guide = store.verifications.start("omni", "Sample")
    for step_id in iter(lambda: guide.current().id, until):
        step = next(step for step in guide.steps if step.id == step_id)
        if isinstance(step, Form):
            store.answer(guide, step, given[step.id])
        elif isinstance(step, Bench):
            for task in guide.bench(step).view().tasks:
                guide.bench(step).record(task, {}, "keyboard")
        else:
            for item in guide.items(step):
                guide.confirm(step, item.id)
    return guide


def work(store, bench, watch=lambda operator: None):
    """Run the bench, doing at once whatever it asks. Returns the requests."""
    asked = []

    def attend(operator):
        watch(operator)
        if request := operator.request:
            asked.append(request)
            operator.answer(request)

    run_bench(bench, instruments_of(store, "Sample"), Operator(attend))
    return asked


def is_safe(rig):
    """No output is on, and no override is in force."""
    outputs = [value for name, value in rig.generator.settings.items() if name.endswith(".on")]
    live = rig.generator.is_busy() or rig.calibrator.switches["OUTP:STAT"]
    return not (live or any(outputs) or any(rig.inputs.overrides.values()))


def let_pass(rig, seconds=10_000):
    rig.inputs.advance(seconds)
    rig.generator.run(seconds, rig.controller.count)


def shown(rig, point):
    """What the controller's display has for a point."""
    owner, name = point.split(".")
    if owner == "result":
        return float(getattr(rig.controller, name))
    kind, number = owner.split("_")
    if kind == "run":
        return int(rig.controller.totals[int(number), name] * 1000) % 10**9 / 1000
    read = rig.inputs.measured_density if kind == "density" else getattr(rig.inputs, name)
    return float(read(int(number)))


def perform(rig, task):
    """A task done straight on the simulator's panels, with no link. Returns the values."""
    generator, signals = rig.generator, task.every_signal()
    generator.settings |= dict.fromkeys(generator.settings, 0.0)
    rig.inputs.wires.clear()
    rig.inputs.overrides.clear()
    for each in signals:
        rig.inputs.wires |= dict.fromkeys(each.terminals, each.output if each.source == "generator" else -1)
        if each.source == "calibrator":
            header = {"voltage": "VOLT", "resistance": "RES"}[each.kind]
            for line in (f"SOUR:{header} {each.value}", "OUTP:COMP ON", "OUTP:STAT ON"):
                rig.calibrator.answer(line.encode())
        elif each.pulses:
            generator.settings |= {"burst.frequency": each.value, f"{each.kind}.pulses": each.pulses}
        else:
            generator.settings |= {
                f"{each.kind}_{each.output}.{k}": v for k, v in (("value", each.value), ("on", 1))
            }
    for each in task.settings:
        name = each.point.removeprefix("override.")
        rig.inputs.overrides |= {name: each.value, f"{name}_on": 1}
    let_pass(rig, 1)
    before = {each.point: shown(rig, each.point) for each in task.results if each.rollover}
    if task.launch:
        run, way = task.launch.command.removeprefix("run_").split(".")
        rig.controller.request(int(run), by_master=way == "compare")
    for _shot in range(task.shots if task.shot else 0):
        generator.commands[f"{task.shot.kind}.start"]()
        let_pass(rig)
    let_pass(rig)
    after = {each.point: shown(rig, each.point) for each in (*task.inputs, *task.results)}
    return after | {point: round((after[point] - value) % 10**6, 3) for point, value in before.items()}
