"""Makes a profile from the owner's list of registers, in CSV or XLSX."""

import re
from typing import Annotated, Any

from fieldtool.devices.profiles.list_words import ListedAddress, listed_table, listed_type
from fieldtool.devices.profiles.point import ORDERS, Point
from fieldtool.devices.profiles.profile import MODBUS_DIALECTS, NAME, Profile
from fieldtool.devices.profiles.roles import ROLES, label_of
from fieldtool.errors import InputError, shortened
from fieldtool.fields import Choice, Number, Table, Words, from_file
from fieldtool.folders import typed_path
from fieldtool.importing.headings import folded
from fieldtool.importing.tables import Layout, read_table
from fieldtool.importing.text import blaming, content_of
from fieldtool.language import LANGUAGES, N_, _, speaking

NUMBERINGS = {
    "as-is": N_("as they are"),
    "from-1": N_("counted from 1"),
    "reference": N_("as 40001, 30001, 10001"),
}
SPARE = re.compile(r"spare|reserved?|not used|резерв\w*|зарезервирован\w*|не использ\w*", re.IGNORECASE)
REFERENCE_TABLES = {0: "coil", 1: "discrete", 3: "input", 4: "holding"}


ADDRESS_HEADINGS = (
    *("register", "point", "addr", "register address", "modbus address", "register number", "point number"),
    *("регистр", "адрес Modbus", "Modbus адрес", "адрес регистра", "номер регистра", "№ регистра"),
)
TITLE_HEADINGS = (
    *("parameter", "variable", "параметр", "наименование", "название"),
    *("наименование параметра", "название параметра", "наименование сигнала"),
)
UNIT_HEADINGS = (
    *("units", "eng. units", "engineering units", "unit of measure", "UOM", "размерность"),
    *(
        "единица",
        "единицы",
        "ед. изм.",
        "ед. измер.",
        "ед.",
        "ед. измерения",
        "единица измерения",
        "единицы измерения",
    ),
)
SCALE_HEADINGS = ("multiplier", "factor", "масштаб", "множитель", "коэффициент", "коэф.", "коэфф.")
FUNCTION_HEADINGS = ("function code", "FC", "функция", "код функции", "функция чтения", "функция Modbus")


class Row(Table):
    address: Annotated[
        int | str | None, ListedAddress(N_("Address"), 0, 465536, headings=ADDRESS_HEADINGS)
    ] = None
    name: Annotated[str | None, Words(N_("Point's name"), 300, headings=("tag", "имя", "тег"))] = None
    title: Annotated[str | None, Words(N_("Title"), 300, headings=TITLE_HEADINGS)] = None
    note: Annotated[
        str | None, Words(N_("Description"), 300, headings=("назначение", "описание параметра"))
    ] = None
    function: Annotated[str | None, Words("function", 300, headings=FUNCTION_HEADINGS)] = None
    type: Annotated[
        str | None,
        Words(N_("Type"), headings=("data type", "format", "тип данных", "формат", "формат данных")),
    ] = None
    unit: Annotated[str | None, Words(N_("Unit in the instrument"), 20, headings=UNIT_HEADINGS)] = None
    scale: Annotated[
        float | None,
        Number(N_("Scale"), "", -1e15, 1e15, headings=SCALE_HEADINGS),
    ] = None
    order: Annotated[
        str | None, Choice(N_("Byte order"), ORDERS, headings=("порядок байт", "endianness"))
    ] = None


class ListImport(Table):
    """What must be said about a list, beside its rows."""

    file: Annotated[
        str,
        Words(N_("Register list"), 1000, hint=N_("The path of a CSV or XLSX file, or the list pasted here.")),
    ]
    profile: Annotated[str, Words(N_("Name for the profile"), 40)]
    dialect: Annotated[str, Choice(N_("Dialect"), MODBUS_DIALECTS)] = "standard"
    numbering: Annotated[str | None, Choice(N_("Its addresses are given"), NUMBERINGS)] = None


def profile_from_list(how: ListImport, pasted: str | None = None) -> Profile:
    """Nothing becomes writable because the list says R/W: only the names under `commands` do."""
    if how.dialect != "standard" and how.numbering not in (None, "as-is"):
        raise InputError(
            _("Outside the standard dialect, points' numbers are taken as they are"), "numbering"
        )
    heading = {"name": how.profile, "dialect": how.dialect}
    points: dict[str, Point] = {}
    functions: list[dict[str, Any]] = []
    roles, unread = _roles_by_label(), list[str]()

    def take(row: Row) -> None:
        if row.address is None and row.type is None:  # A heading within the list.
            return
        if SPARE.fullmatch(row.title or row.note or row.name or ""):
            return
        if row.function:
            functions.append(listed_table(row.function))
        elif any(each.get("input") for each in functions):
            raise InputError(_("missing"), "function")
        point = (functions[-1] if row.function else {}) | _type(row) | _address(row, how)
        name = _name(row, point, roles)
        if name in points:
            raise InputError(_("{name} is given twice", name=name))
        point |= {"unit": row.unit, "scale": row.scale, "order": row.order, "known": "documented"}
        point["note"] = row.note or row.title or (row.name if row.name != name else None)
        point["access"] = "command" if name.startswith("commands.") else "read"
        points.update(from_file(Profile, heading | {"points": {name: point}}).points)

    source = pasted or typed_path(how.file)
    with blaming(source):
        read_table(
            content_of(source), Layout(Row, ignores_unknown=True, note_passed_over=unread.extend, check=take)
        )
        if not points:
            raise InputError(_("no row has an address"))
    note = _("Columns of the list that were not read: {names}", names=shortened(", ".join(unread), 500))
    return from_file(Profile, heading | {"points": points, "note": note if unread else None})


def _type(row: Row) -> dict[str, Any]:
    return listed_type(row.type) if row.type else {}


def _address(row: Row, how: ListImport) -> dict[str, Any]:
    address = row.address
    if address is None:
        raise InputError(_("the address is missing"), "address")
    if isinstance(address, str) and "x" in address:  # It says itself that it is a reference.
        if how.dialect != "standard":
            raise InputError(
                _("Outside the standard dialect, points' numbers are taken as they are"), "address"
            )
        return _referred(int(address.replace("x", "")), row)
    if isinstance(address, str) or how.numbering == "as-is" or how.dialect != "standard":
        return {"address": address}
    if how.numbering is None and address > 30000:
        text = _(
            "{address} may be a reference such as 40001; say how the addresses are given", address=address
        )
        raise InputError(text, "address")
    if how.numbering != "reference":
        return {"address": address - (how.numbering == "from-1")}
    return _referred(address, row)


def _referred(address: int, row: Row) -> dict[str, Any]:
    digit, number = divmod(address, 100_000 if address > 99_999 else 10_000)
    table, is_bit = REFERENCE_TABLES.get(digit), _type(row).get("type", "bit" if digit < 2 else "") == "bit"
    if not table or not number or is_bit != (digit < 2):
        raise InputError(_("{address} is not a reference for this type", address=address), "address")
    return {"address": number - 1, "input": table in ("discrete", "input")} | (
        {"type": "bit"} if is_bit else {}
    )


def _name(row: Row, point: dict[str, Any], roles: dict[str, str]) -> str:
    """A role if the row names one, else a name to be replaced in the editor."""
    for text in filter(None, (row.name, row.title, row.note)):
        if folded(text) in roles:
            return roles[folded(text)]
    if row.name and NAME.fullmatch(row.name):
        return row.name
    table = ("input_" if point.get("input") else "") + ("bit" if point.get("type") == "bit" else "point")
    return f"{table}_{str(row.address).replace('x', '')}"


def _roles_by_label() -> dict[str, str]:
    roles = {folded(role): role for role in ROLES}
    for language in LANGUAGES:
        with speaking(language):
            roles |= {folded(label_of(role)): role for role in ROLES}
    return roles
