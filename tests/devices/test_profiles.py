import openpyxl
import pytest

from fieldtool.devices.profiles.editing import ProfileEditor
from fieldtool.devices.profiles.files import SHIPPED, load_profile, new_path, save_profile
from fieldtool.devices.profiles.quantities import conversion_of
from fieldtool.devices.profiles.register_list import ListImport, profile_from_list
from fieldtool.errors import InputError
from tests.support.commands import ROOT
from tests.support.rig import own_profile

NAMES = sorted(path.stem for path in SHIPPED.glob("*.toml"))


def own(text):
    return load_profile(own_profile(text)["profile"])


@pytest.mark.parametrize("name", NAMES)
def test_a_shipped_profile_says_how_each_point_is_known_and_survives_saving(name):
    profile = load_profile(name)
    assert all("known" in point.model_fields_set for point in profile.points.values())
    save_profile(new_path("copy"), profile)
    assert load_profile("copy").plain() == profile.plain()


@pytest.mark.parametrize("name", NAMES)
def test_no_real_instrument_is_shipped_with_a_guessed_address_to_write_to(name):
    profile = load_profile(name)
    writable = [
        point for point in profile.points.values() if point.address is not None and point.access != "read"
    ]
    assert profile.simulated or all(point.known == "documented" for point in writable)


def test_the_manuals_example_is_a_sound_profile():
    example = (ROOT / "docs/devices.md").read_text("utf-8").split("```toml\n")[1].split("```")[0]
    assert own(example.partition("\n")[2]).points["meter_pressure_mpa"].number(2) == 7206


@pytest.mark.parametrize(
    ("name", "keys", "stored", "value"),
    [
        ("p_mpa", 'unit = "bar"', 16.2, 1.62),
        ("p_mpa", 'unit = "кПа"', 1620, 1.62),
        ("p_mpa", 'unit = "kgf/cm2"', 10, 0.980665),
        ("p_mpa", 'unit = "kPa", scale = 0.1', 16200, 1.62),
        ("mass_flow", 'unit = "kg/h"', 254300, 254.3),
        ("density_kg_m3", 'unit = "g/cm³"', 0.8503, 850.3),
        ("mass_flow", 'unit = "g/s"', 50000, 180),
        ("flow", 'unit = "m3/hr"', 300, 300),
        ("flow", 'unit = "л/час"', 300000, 300),
        ("p_mpa", 'unit = "кПа (изб.)"', 1620, 1.62),
        ("t_c", 'unit = "°F"', 212, 100),
    ],
)
def test_units_are_converted_both_ways(name, keys, stored, value):
    point = own(f'points.{name} = {{ address = 1, type = "float32", {keys} }}').points[name]
    conversion = conversion_of(name, point)
    assert (conversion.from_stored(stored), conversion.to_stored(value)) == (value, stored)


def test_meter_runs():
    points = own(
        """dialect = "enron"
        points.a = { address = "7n05" }
        points.b = { address = 7000, run_step = 40 }
        points.c = { address = 7901 }"""
    ).points
    assert [point.number(3) for point in points.values()] == [7305, 7080, 7901]


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ('flow = { address = 1, type = "float32", unit = "kg/h" }', "points.flow: “kg/h” does not suit"),
        ('p_mpa = { address = 1, type = "float32", unit = "kPa(a)" }', "does not suit"),
        ("flow = { address = 1 }", "points.flow: give its type"),
        ('flow = { adress = 1, type = "bit" }', "did you mean address"),
        ('flow = { address = 70000, type = "bit" }', "points.flow.address: “70000” is not allowed"),
        ('flow = { address = 1, type = "int16", scale = 0 }', "cannot be zero"),
        ('flow = { query = "FLOW?" }', "Modbus takes an address"),
        ('"Flow rate" = { address = 1, type = "bit" }', "small Latin letters"),
        ("flow = 7101", "a table of keys and values"),
        ("flow = {", "not valid TOML"),
    ],
)
def test_a_slip_in_a_profile_is_named(line, complaint):
    with pytest.raises(InputError, match=complaint):
        own(f"[points]\n{line}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_profile_as_notepad_saves_it(tmp_path, encoding):
    path = tmp_path / "станция.toml"
    path.write_bytes('name = "Вычислитель на первой линии"\r\n'.encode(encoding))
    assert load_profile(str(path)).name == "Вычислитель на первой линии"


LIST = [
    ["Карта регистров"],
    ["Адрес", "Наименование", "Тип данных", "Ед. изм.", "Доступ"],
    [None, "Линия 1", None, None, None],
    [40101, "Давление в ПР", "REAL", "кгс/см2", "R"],
    [40103, "Уставка клапана", "UINT", "%", "R/W"],
    [30001, "run.pulses", "Double", None, "R"],
    [17, "Команда: начать измерение", "BOOL", None, "W"],
]


def imported(path, **how):
    profile = profile_from_list(ListImport(file=str(path), profile="own", **how))
    return {name: (each.address, each.type, each.input, each.access) for name, each in profile.points.items()}


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_profile_is_made_from_the_owners_list(tmp_path, kind):
    path = tmp_path / f"list.{kind}"
    if kind == "csv":
        path.write_bytes(
            "\r\n".join(";".join(str(cell or "") for cell in row) for row in LIST).encode("cp1251")
        )
    else:
        book = openpyxl.Workbook()
        for row in LIST:
            book.active.append(row)
        book.save(path)
    with pytest.raises(InputError, match=r"row 4.*40101 may be a reference"):
        imported(path)
    assert imported(path, numbering="reference") == {
        "meter_pressure_mpa": (100, "float32", False, "read"),
        "point_40103": (102, "uint16", False, "read"),
        "run.pulses": (0, "float64", True, "read"),
        "commands.prove": (16, "bit", False, "command"),
    }


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("5,flow,BCD", "not a known type"),
        ("5,a,float", "a is given twice"),
        ("5,b,int64", "not a known type"),
        ("5,b,integer", "give its type"),
        ("5-20,b,float", "not allowed"),
        (",b,float", "address is missing"),
    ],
)
def test_a_bad_row_of_a_list_is_named(tmp_path, row, complaint):
    (tmp_path / "list.csv").write_text(f"address,name,type\n1,a,float\n{row}\n")
    with pytest.raises(InputError, match=f"row 3.*{complaint}"):
        imported(tmp_path / "list.csv")


def test_a_list_in_the_owners_own_words(tmp_path):
    rows = [
        ("40001-40002", "32-bit IEEE float", 0, "float32"),
        ("4x0003", "Float (4 bytes)", 2, "float32"),
        ("40005…40008", "IEEE 754 double precision", 4, "float64"),
        ("40009", "Unsigned 16-bit integer", 8, "uint16"),
        ("40010", "Unsigned Long", 9, "uint32"),
        ("40012", "Целое со знаком, 32 бита", 11, "int32"),
        ("40014", "REAL32", 13, "float32"),
        ("40016", "STRING(16)", 15, "text"),
    ]
    lines = [f"{number};{row[0]};Параметр;{row[1]};-" for number, row in enumerate(rows, 1)]
    heading = "№ п/п;Адрес регистра;Наименование параметра;Тип данных;Ед. измерения"
    (tmp_path / "list.csv").write_text("\n".join([heading, *lines, "9;40030;Резерв;;"]), "utf-8")
    found = imported(tmp_path / "list.csv", numbering="reference")
    assert [point[:2] for point in found.values()] == [row[2:] for row in rows]


def test_the_editor_saves_only_what_is_sound_and_never_a_shipped_profile():
    own('points.a = { address = 1, type = "float32" }\npoints.b = { address = 3, type = "float32" }')
    editor = ProfileEditor("own")
    editor.put_point("a", {"name": "flow", "address": "0x10", "type": "float32"})
    for typed in ({"name": "b"}, {"name": "flow", "unit": "bar"}):
        with pytest.raises(InputError):
            editor.put_point("flow", {"address": "9", "type": "float32"} | typed)
    assert {name: point.address for name, point in load_profile("own").points.items()} == {"flow": 16, "b": 3}
    for name in ("omni-6000", "../outside"):
        with pytest.raises(InputError):
            ProfileEditor(name)


def test_nothing_of_a_list_is_dropped_unsaid():
    pasted = (
        "Обозначение;Адрес;Функция;Наименование;Описание;Тип;Ед.измер.;Коэф.;Порядок байт\n"
        "Total mass;10;04;Давление в ПР;на входе;float;кгс/см2;0,001;CDAB\n"
        "Среднее;4x0001;3/16;Прочее;;float;;;\n"
    )
    profile = profile_from_list(ListImport(file="-", profile="own", numbering="from-1"), pasted)
    first, second = profile.points["meter_pressure_mpa"], profile.points["point_40001"]
    assert (first.address, first.input, first.unit, first.scale, first.order) == (
        9,
        True,
        "кгс/см2",
        0.001,
        "CDAB",
    )
    assert (second.address, second.input, second.note) == (0, False, "Прочее")
    assert profile.note == "Columns of the list that were not read: Обозначение"


@pytest.mark.parametrize(
    ("function", "is_input"),
    [
        *(("Input Registers (3x)", True), ("Holding Registers (4x)", False), ("FC04", True), ("0x04", True)),
        *(("03 Read Holding Registers, 16 Write Multiple Registers", False), ("Meter 2 flow rate", False)),
    ],
)
def test_a_lists_function_gives_the_table(function, is_input):
    pasted = f"Description;Address;Функция (чтение);Type\n# of runs;102;{function};uint16\nСоставил;Иванов\n"
    (point,) = profile_from_list(ListImport(file="-", profile="own"), pasted).points.values()
    assert (point.address, point.input, point.type) == (102, is_input, "uint16")


def test_a_function_left_blank_under_an_input_one_is_asked_for():
    with pytest.raises(InputError, match="row 3, column “Function”: missing"):
        profile_from_list(
            ListImport(file="-", profile="own"), "Function;Address;Type\n04;100;float\n;102;float\n"
        )
