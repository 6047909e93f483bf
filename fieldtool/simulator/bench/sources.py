"""The simulated generator and calibrator, each with its remote commands."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial

from fieldtool.simulator.registers import BIT, ModbusDevice, Register

OUTPUTS = {"current": 16, "period": 2, "frequency": 2}
NUMBER = re.compile(r"\d{1,12}(\.\d+)?")


class Generator:
    """Stands in for УПВА-Т. Its settings are named as its profiles name them."""

    def __init__(self, detector: Callable[[], None]) -> None:
        self._detector = detector
        names = [
            f"{kind}_{n + 1}.{part}"
            for kind, count in OUTPUTS.items()
            for n in range(count)
            for part in ("value", "on")
        ]
        self.settings = dict.fromkeys([*names, "burst.frequency", "burst.pulses", "gate.pulses"], 0.0)
        self.commands: dict[str, Callable[[], None]] = {
            "burst.start": partial(self._start, "burst"),
            "gate.start": partial(self._start, "gate"),
            "commands.stop": self._stop,
        }
        self._train, self._left = "", 0.0

    def level(self, kind: str, output: int) -> float:
        return self.settings[f"{kind}_{output}.value"] if self.settings.get(f"{kind}_{output}.on") else 0

    def is_busy(self) -> bool:
        return bool(self._train)

    def run(self, seconds: float, count: Callable[[float, Callable[[int], float]], None]) -> None:
        """Hands `count` the pulses of these seconds, in two parts if a train ends within them."""
        rate = self.settings["burst.frequency"] if self._train == "burst" else self.level("frequency", 1)
        if self._train and rate:
            sent = min(self._left, rate * seconds)
            count(
                sent / rate,
                lambda output: sent if output == 1 else self.level("frequency", output) * sent / rate,
            )
            self._left, seconds = self._left - sent, max(0, seconds - sent / rate)
            if self._left:
                return
            if self._train == "gate":
                self._detector()
            self._stop()
        count(seconds, lambda output: self.level("frequency", output) * seconds)

    def answer(self, line: bytes) -> bytes:
        """NAME value, NAME? or a command's NAME."""
        match line.decode("latin-1").lower().split():
            case ["status.busy?"]:
                return b"%d" % self.is_busy()
            case [query] if query.endswith("?") and query[:-1] in self.settings:
                return repr(self.settings[query[:-1]]).encode()
            case [name] if name in self.commands:
                self.commands[name]()
            case [name, value] if name in self.settings and NUMBER.fullmatch(value):
                self.settings[name] = float(value)
            case _:
                return b"ERROR"
        return b"OK"

    def as_modbus(self) -> ModbusDevice:
        device = ModbusDevice()
        for place, name in enumerate(self.settings):
            access = partial(self.settings.get, name), partial(self.settings.__setitem__, name)
            device.registers[4 * place] = Register("d", *access)
        device.coils[0] = Register(BIT, self.is_busy)
        for place, command in enumerate(self.commands.values(), 1):
            device.coils[place] = button(command)
        return device

    def _start(self, train: str) -> None:
        self._train, self._left = train, self.settings[f"{train}.pulses"]
        if train == "gate":
            self._detector()

    def _stop(self) -> None:
        self._train = ""


def button(command: Callable[[], None]) -> Register:
    return Register(BIT, lambda: False, lambda pressed: command() if pressed else None)


class Calibrator:
    """Stands in for the 9100, with the few SCPI commands that are known of it."""

    KINDS = {"SOUR:VOLT": ("voltage", 1), "SOUR:RES": ("resistance", 1), "SOUR:CURR": ("current", 1000)}
    LEAD_OHMS = 0.15  # They count unless four-wire compensation is on.

    def __init__(self) -> None:
        self._kind, self._value, self._error = "", 0.0, False
        self.switches: defaultdict[str, bool] = defaultdict(bool)

    def level(self, kind: str) -> float:
        if not (self.switches["OUTP:STAT"] and kind == self._kind):
            return 0
        return self._value + (
            self.LEAD_OHMS if kind == "resistance" and not self.switches["OUTP:COMP"] else 0
        )

    def answer(self, line: bytes) -> bytes | None:
        match line.decode("latin-1").upper().split():
            case ["*IDN?"]:
                return b"fieldtool,simulated calibrator,0,0"
            case ["SYST:ERR?"]:
                failed, self._error = self._error, False
                return b'-100,"Command error"' if failed else b'0,"No error"'
            case ["SOUR:FUNC", "DC"]:
                pass
            case [("OUTP:STAT" | "OUTP:COMP") as switch, ("ON" | "OFF") as state]:
                self.switches[switch] = state == "ON"
            case [header, value] if header in self.KINDS and NUMBER.fullmatch(value):
                self._kind, scale = self.KINDS[header]
                self._value = float(value) * scale
            case _:
                self._error = True
        return None
