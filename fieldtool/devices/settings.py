"""Where a flow computer is, and how to speak to it."""

from typing import Annotated, Literal

from fieldtool.fields import Choice, Count, Table, When, Words
from fieldtool.language import N_

TCP, RTU, MODBUS = When("link", "tcp"), When("link", "rtu"), When("link", "tcp", "rtu")
LINKS = {"keyboard": N_("keyboard only"), "tcp": "Modbus TCP", "rtu": "Modbus RTU"}
PARITIES = {"N": N_("none"), "E": N_("even"), "O": N_("odd")}


class LinkSettings(Table):
    link: Annotated[Literal["keyboard", "tcp", "rtu"], Choice(N_("Runs come from"), LINKS)]
    profile: Annotated[
        str | None,
        Words(
            N_("Profile"), hint=N_("“simulator”, or the path of a profile file."), when=MODBUS, needed=True
        ),
    ] = None
    host: Annotated[str | None, Words(N_("Address"), when=TCP, needed=True)] = None
    tcp_port: Annotated[int, Count(N_("TCP port"), 1, 65535, when=TCP)] = 502
    port: Annotated[
        str | None, Words(N_("Serial port"), hint=N_("Such as /dev/ttyUSB0 or COM3."), when=RTU, needed=True)
    ] = None
    baud: Annotated[int, Count(N_("Baud rate"), 300, 921_600, when=RTU)] = 9600
    parity: Annotated[str, Choice(N_("Parity"), PARITIES, when=RTU)] = "N"
    stop_bits: Annotated[int, Choice(N_("Stop bits"), {1: "1", 2: "2"}, when=RTU)] = 1
    unit: Annotated[int, Count(N_("Modbus unit"), 1, 247, when=MODBUS)] = 1

    def place(self) -> str:
        return f"{self.host}:{self.tcp_port}" if self.link == "tcp" else str(self.port)
