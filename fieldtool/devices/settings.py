"""Where an instrument is, and how to speak to it."""

from typing import Annotated, Literal

from fieldtool.devices.profiles.point import ORDERS
from fieldtool.devices.profiles.profile import MODBUS_DIALECTS
from fieldtool.fields import Choice, Count, Flag, Number, Table, When, Words
from fieldtool.language import N_

LINKS = {
    "keyboard": N_("keyboard only"),
    "tcp": "Modbus TCP",
    "rtu": "Modbus RTU",
    "ascii": "Modbus ASCII",
    "rtu-tcp": N_("Modbus RTU over TCP"),
    "text": N_("text commands, serial"),
    "text-tcp": N_("text commands, TCP"),
}
NETWORK, SERIAL = When("link", "tcp", "rtu-tcp", "text-tcp"), When("link", "rtu", "ascii", "text")
MODBUS, LINKED = When("link", "tcp", "rtu", "ascii", "rtu-tcp"), When("link", *NETWORK.values, *SERIAL.values)
UNNUMBERED = When("link", "rtu-tcp", "text-tcp", *SERIAL.values)  # A reply does not say what it answers.
PARITIES = {"N": N_("none"), "E": N_("even"), "O": N_("odd")}
RTS_MODES = {"off": N_("the adapter does it"), "high": N_("RTS high to send"), "low": N_("RTS low to send")}
AS_IN_PROFILE = N_("Left blank, it is the profile's.")


class LinkSettings(Table):
    link: Annotated[
        Literal["keyboard", "tcp", "rtu", "ascii", "rtu-tcp", "text", "text-tcp"], Choice(N_("Link"), LINKS)
    ]
    profile: Annotated[
        str | None,
        Words(N_("Profile"), hint=N_("A profile's name, or the path of its file."), when=LINKED, needed=True),
    ] = None
    instrument: Annotated[
        str | None,
        Words(
            N_("Instrument's type and serial No."),
            60,
            hint=N_("Points are confirmed for this one instrument. A simulator needs no name."),
            when=LINKED,
        ),
    ] = None
    host: Annotated[str | None, Words(N_("Address"), when=NETWORK, needed=True)] = None
    tcp_port: Annotated[int, Count(N_("TCP port"), 1, 65535, when=NETWORK)] = 502
    port: Annotated[
        str | None,
        Words(N_("Serial port"), hint=N_("Such as /dev/ttyUSB0 or COM3."), when=SERIAL, needed=True),
    ] = None
    unit: Annotated[int, Count(N_("Modbus unit"), 1, 247, when=MODBUS)] = 1
    meter_run: Annotated[int, Count(N_("Meter run"), 1, 16, when=MODBUS)] = 1
    baud: Annotated[int, Count(N_("Baud rate"), 300, 921_600, when=SERIAL)] = 9600
    data_bits: Annotated[
        int, Choice(N_("Data bits"), {8: "8", 7: "7"}, when=When("link", "ascii", "text"))
    ] = 8
    parity: Annotated[str, Choice(N_("Parity"), PARITIES, when=SERIAL)] = "N"
    stop_bits: Annotated[int, Choice(N_("Stop bits"), {1: "1", 2: "2"}, when=SERIAL)] = 1
    rts: Annotated[str, Choice(N_("RS-485 direction"), RTS_MODES, when=SERIAL)] = "off"
    echo: Annotated[bool, Flag(N_("The adapter echoes"), when=UNNUMBERED)] = False
    dialect: Annotated[
        str | None, Choice(N_("Dialect"), MODBUS_DIALECTS, hint=AS_IN_PROFILE, when=MODBUS)
    ] = None
    order: Annotated[str | None, Choice(N_("Byte order"), ORDERS, hint=AS_IN_PROFILE, when=MODBUS)] = None
    timeout_s: Annotated[float, Number(N_("Wait for a reply"), "s", 0.01, 30, when=LINKED)] = 1.0

    @property
    def is_serial(self) -> bool:
        return self.link in SERIAL.values

    @property
    def is_modbus(self) -> bool:
        return self.link in MODBUS.values

    def place(self) -> str:
        return str(self.port) if self.is_serial else f"{self.host}:{self.tcp_port}"

    def character_s(self) -> float:
        """How long one byte takes on the wire."""
        bits = 1 + self.data_bits + (self.parity != "N") + self.stop_bits
        return bits / self.baud if self.is_serial else 0

    def identity(self) -> str:
        """Tells instruments apart. A named one stays itself when its USB adapter gets another port."""
        place = "" if self.instrument and self.is_serial else self.place()
        return " ".join(filter(None, (self.instrument, place, f"#{self.unit}" if self.is_modbus else "")))
