"""Profiles: which Modbus point holds which quantity."""

import struct
import tomllib
from pathlib import Path
from typing import Annotated, Literal

from fieldtool.errors import InputError
from fieldtool.fields import Choice, Count, Table, from_file
from fieldtool.language import N_, _

SHIPPED = Path(__file__).parent / "profiles"
FORMATS = {"uint16": ">H", "float32": ">f", "float64": ">d"}


class Point(Table):
    address: Annotated[int, Count(N_("Address"), 0, 65535)]  # As it goes on the wire.
    type: Annotated[
        Literal["bit", "uint16", "float32", "float64"],
        Choice(N_("Type"), {name: name for name in ("bit", *FORMATS)}),
    ]

    @property
    def registers(self) -> int:
        return struct.calcsize(FORMATS[self.type]) // 2

    def decode(self, data: bytes) -> float:
        (value,) = struct.unpack(FORMATS[self.type], data)
        # Seven digits are all that a 32-bit float holds: 21.3 should not become 21.299999237.
        return float(f"{value:.7g}") if self.type == "float32" else float(value)

    def encode(self, value: float) -> bytes:
        return struct.pack(FORMATS[self.type], int(value) if self.type == "uint16" else value)


class Profile(Table):
    name: str
    simulated: bool = False
    live: dict[str, Point]
    status: dict[str, Point]
    run: dict[str, Point]  # Named as a job's runs name them.
    second_run: dict[str, Point] = {}  # What differs for the second pair of detectors.
    commands: dict[str, Point]


def load_profile(name: str) -> Profile:
    """A shipped profile by its name, or any by its path."""
    shipped = {path.stem: path for path in SHIPPED.glob("*.toml")}
    try:
        text = shipped.get(name, Path(name).expanduser()).read_text("utf-8-sig")
        return from_file(Profile, tomllib.loads(text))
    except (OSError, ValueError, InputError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(_("Profile {name}: {cause}", name=name, cause=cause), "profile") from None
