"""The three instruments on one clock, and the controller's registers."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from fieldtool.simulator.bench.controller import TOTALS, Controller
from fieldtool.simulator.bench.inputs import Inputs
from fieldtool.simulator.bench.memory import Memory
from fieldtool.simulator.bench.sources import Calibrator, Generator, button
from fieldtool.simulator.registers import BIT, ModbusDevice, Register, setting
from fieldtool.simulator.responder import Answer, Responder
from fieldtool.simulator.server import PtyServer, TcpServer

INPUTS, DENSITOMETERS, RUNS = 16, 3, 4
PLACES = ("densitometer", "prover_densitometer", "prover_inlet", "prover_outlet", "master")
OVERRIDES = [
    *(f"meter_{quantity}_{run + 1}" for run in range(RUNS) for quantity in ("temperature", "pressure")),
    *(f"{place}_{quantity}" for place in PLACES for quantity in ("temperature", "pressure")),
    *("densitometer_density", "prover_densitometer_density", "rod_temperature", "water"),
]
TERMINALS = [
    *(
        f"{kind}_{n + 1}"
        for kind, count in (("input", INPUTS), ("density", DENSITOMETERS), ("run", RUNS))
        for n in range(count)
    ),
    "master",
]
ROLLOVER = 10**9  # In thousandths.


def links_to(addresses: list[str], pty: bool, modbus_generator: bool) -> list[dict[str, Any]]:
    """The answers to the three connection forms, for the addresses that `Rig.served` gave."""
    profiles = "bench-omni", "bench-generator" + "-modbus" * modbus_generator, "bench-calibrator"
    links: list[dict[str, Any]] = []
    for profile, address, is_modbus in zip(profiles, addresses, (True, modbus_generator, False), strict=True):
        if pty:
            links.append({"link": "rtu" if is_modbus else "text", "profile": profile, "port": address})
        else:
            host, port = address.split(":")
            link = "tcp" if is_modbus else "text-tcp"
            links.append({"link": link, "profile": profile, "host": host, "tcp_port": int(port)})
    return links


class Rig:
    def __init__(self, memory: Memory, speed: float) -> None:
        self.inputs = Inputs(memory, self._level)
        self.controller = Controller(memory, self.inputs)
        self.generator, self.calibrator = Generator(self.controller.detector), Calibrator()
        self._speed, self._clock = speed, time.monotonic()
        self.device = ModbusDevice("enron")
        self._map_inputs()
        self._map_results()

    @contextmanager
    def served(self, pty: bool = False, modbus_generator: bool = False) -> Iterator[list[str]]:
        """The addresses of the controller, the generator and the calibrator."""
        modbus = "rtu" if pty else "tcp"
        generator = (
            (self.generator.as_modbus().answer, modbus)
            if modbus_generator
            else (self.generator.answer, "text")
        )
        ends: list[tuple[Answer, str]] = [
            (self.device.answer, modbus),
            generator,
            (self.calibrator.answer, "text"),
        ]
        with ExitStack() as stack:
            self.responders = [Responder(partial(self._answer, answer), framing) for answer, framing in ends]
            yield [
                stack.enter_context(PtyServer(each) if pty else TcpServer(each)).address
                for each in self.responders
            ]

    def _answer(self, answer: Answer, request: bytes) -> bytes | None:
        before, self._clock = self._clock, time.monotonic()
        seconds = (self._clock - before) * self._speed
        self.inputs.advance(seconds)
        self.generator.run(seconds, self.controller.count)
        return answer(request)

    def _level(self, kind: str, output: int) -> float:
        return self.calibrator.level(kind) if output == -1 else self.generator.level(kind, output)

    def _map_inputs(self) -> None:
        inputs, registers = self.inputs, self.device.registers
        for number in range(1, INPUTS + 1):
            registers[7000 + 2 * number] = Register("f", partial(inputs.signal, number), measured=True)
            registers[7001 + 2 * number] = Register("f", partial(inputs.value, number), measured=True)
        for number in range(1, DENSITOMETERS + 1):
            registers[7050 + number] = Register("f", partial(inputs.measured_density, number), measured=True)
        overrides, wires = inputs.overrides, inputs.wires
        for place, name in enumerate(OVERRIDES):
            for base, layout, key in ((7600, "f", name), (3600, "h", f"{name}_on")):
                overrides[key] = 0
                registers[base + place] = Register(
                    layout, partial(overrides.get, key), partial(overrides.__setitem__, key)
                )
        for place, name in enumerate(TERMINALS):
            registers[3800 + place] = Register(
                "h", partial(wires.__getitem__, name), partial(wires.__setitem__, name)
            )

    def _map_results(self) -> None:
        controller, registers, coils = self.controller, self.device.registers, self.device.coils
        for run in range(1, RUNS + 1):
            for place, name in enumerate(TOTALS, 1):
                registers[5000 + 100 * run + place] = Register("I", partial(self._totalizer, run, name))
            coils[1000 + 100 * run + 1] = button(partial(controller.request, run, False))
            coils[1000 + 100 * run + 2] = button(partial(controller.request, run, True))
        coils |= {1901: setting(BIT, controller, "complete"), 1902: setting(BIT, controller, "aborted")}
        coils[1701] = button(controller.abort)
        registers[3901] = Register("H", lambda: controller.finished % 2**16)
        registers |= {7901: Register("f", lambda: controller.k), 7902: Register("f", lambda: controller.mf)}

    def _totalizer(self, run: int, name: str) -> int:
        return int(self.controller.totals[run, name] * 1000) % ROLLOVER
