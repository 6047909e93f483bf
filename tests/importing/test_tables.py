"""Each table here spells the runs of a reference job another way, and must give those very runs."""

import io
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldtool.errors import InputError
from fieldtool.importing.runs import read_runs
from fieldtool.importing.sheets import MOST_COLUMNS, MOST_ROWS
from fieldtool.importing.text import LARGEST_FILE, read_bytes
from fieldtool.procedures.mi_1974.job import TurbineRun
from tests.support.cases import job_of
from tests.support.commands import CASES

RUNS = job_of("mi-1974-constant")["runs"]
HEADINGS = {
    "point": ["Point", "№ точки", "j"],
    "time_s": ["T, с", "Time T (s)", "ВРЕМЯ, сек"],
    "pulses": ["N, имп", "Pulses", "Количество импульсов"],
    "prover_temperature_c": ["t ПУ, °С", "Prover temperature [°C]", "t TПУ"],
    "prover_pressure_mpa": ["P ПУ, МПа", "Р ПУ (MПa)", "prover pressure, MPa"],
    "meter_temperature_c": ["t ПР, °C", "t ПP", "Meter Temperature"],
    "meter_pressure_mpa": ["P ПР, МПа", "METER_PRESSURE_MPA"],
    "density_kg_m3": ["Плотность, кг/м3", "Density (kg/m3)"],
    "densitometer_temperature_c": ["t ПП, град. С"],
    "densitometer_pressure_mpa": ["Р ПП"],
}
TOP = "point;T;N;t ПУ;P ПУ;t ПР;P ПР;ρ;t ПП;P ПП\n"
ROW = "1;257,2793;15363,693;30,88;1,62;31,3;1,76;837,27;31,74;1,87\n"


def read(content):
    return [{key: run[key] for key in run if key != "source"} for run in read_runs(content, TurbineRun)]


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("name", ["mi-1974-constant.runs.csv", "mi-1974-constant.runs-excel-ru.csv"])
def test_reference_tables(name):
    assert read((CASES / name).read_bytes()) == RUNS


@given(
    headings=st.fixed_dictionaries({key: st.sampled_from([key, *HEADINGS[key]]) for key in HEADINGS}),
    order=st.permutations(list(HEADINGS)),
    encoding=st.sampled_from(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251", "cp866", "xlsx", "pasted"]
    ),
    delimiter=st.sampled_from(",;\t"),
    mark=st.sampled_from(".,"),
    thousands=st.sampled_from(["", " ", "\xa0"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    title=st.sampled_from([[], [["Результаты измерений, ИЛ № 2"], []], [[], ["Point", "2"]]]),
    pairs=st.booleans(),
)
def test_any_way_of_saving(headings, order, encoding, delimiter, mark, thousands, line_end, title, pairs):
    def spelt(run, key):
        if key == "point":
            return f"{run[key]}/3" if pairs else str(run[key])
        return f"{run[key]:_}".replace(".", mark).replace("_", thousands)

    body = [[spelt(run, key) for key in order] for run in RUNS]
    rows = [*title, [headings[key] for key in order], *body[:5], [""] * len(order), *body[5:]]
    lines = (delimiter.join(f'"{cell}"' if delimiter in cell else cell for cell in row) for row in rows)
    text = line_end.join(lines)
    content = (
        workbook(rows) if encoding == "xlsx" else text if encoding == "pasted" else text.encode(encoding)
    )
    assert read(content) == RUNS


@pytest.mark.parametrize(
    "text",
    [
        TOP.replace("P ПУ", "P ПУ, бар") + ROW.replace("1,62", "16,2"),
        TOP.replace("P ПУ", "P ПУ, МПа (изб.)") + ROW,
        TOP.replace("ρ", "ρ, г/см³") + ROW.replace("837,27", "0,83727"),
        TOP + ";с;имп;°C;кПа;°C;МПа;кг/м³;°C;МПа\n" + ROW.replace("1,62", "1 620"),
        TOP + ROW.replace("1,62", "16,2 бар"),
        TOP + "1;2;3;4;5;6;7;8;9;10\n" + ROW + TOP + "Среднее;257;;;;;;;;\nПоверитель (образец) 01.02.2027\n",
        "sep=;\n" + TOP + '"=""1/1"""' + ROW[1:],
        "№ п/п;" + TOP.replace("\n", ";K, имп/м³;Примечание\n") + "7;" + ROW.replace("\n", ";6150\n"),
        TOP.replace(";", "   ") + ROW.replace(";", "   "),
        f"|{TOP.replace(';', ' | ').strip()}|\n|{'---|' * 10}\n|{ROW.replace(';', ' | ').strip()}|",
    ],
)
def test_units_and_trimmings(text):
    assert read(text) == RUNS[:1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TOP + ROW.replace("1,62", "16,2"), "row 2, column “P ПУ”: 16.2 MPa is implausible; if it is in bar"),
        (
            TOP + ROW.replace("837,27", "0,837"),
            "row 2, column “ρ”: 0.837 kg/m³ is implausible; if it is in g/cm³",
        ),
        (
            TOP + ROW.replace("1,62", "0,62").replace("1,76", "7,6"),
            "column “P ПР”: 7.6 MPa is implausible beside",
        ),
        (
            TOP + ROW.replace("15363,693", "15.363"),
            "row 2, column “N”: “15.363” may be a fraction or thousands",
        ),
        (TOP + ROW + ROW.replace("30,88", ""), "row 3, column “t ПУ”: Prover temperature: missing"),
        (TOP + ROW.replace("30,88", "ЗО,88"), "row 2, column “t ПУ”: “ЗО,88” is not allowed"),
        (TOP + "#REF!" + ROW[1:], "row 2, column “point”"),
        (TOP + ROW + ROW[:30], "row 3 has fewer cells"),
        ((TOP + ROW).replace(";", ","), "row 2: “62” has no heading|row 2: .* has no heading above it"),
        (TOP.replace("P ПУ", "P ПУ, ата") + ROW, "column “P ПУ, ата”: unknown unit"),
        (TOP.replace("t ПП", "t ПУ") + ROW, "are the same quantity"),
        (TOP.replace("N", "pulsez") + ROW, "unknown column “pulsez”; did you mean pulses"),
        (TOP.replace("P ПУ", "P ПУ, МПа (абс.)") + ROW, "unknown unit"),
        (
            (TOP.replace("\n", ";f\n") + ROW.replace("1,76;", "").replace("\n", ";5\n")).replace(";", "  "),
            "fewer cells",
        ),
        (TOP, "headings but no rows"),
        (ROW, "no row of headings"),
        (" \n", "the file is empty"),
        (b"\xd0\xcf\x11\xe0", "old XLS"),
        ("\n" * (MOST_ROWS + 1) + TOP, "more than 100000 rows"),
        ("a;" * (MOST_COLUMNS + 1), "more than 200 columns"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_what_is_doubtful_is_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_spreadsheet_traps():
    top, row = list(RUNS[0]), list(RUNS[0].values())
    assert read(workbook([["Титул"]], [top, row])) == RUNS[:1]
    with pytest.raises(InputError, match=r"row 2, column “point”: .* into a date"):
        read(workbook([top, [date(2027, 3, 1), *row[1:]]]))
    with pytest.raises(InputError, match="cell A2 is a formula with no value"):
        read(workbook([top, ["=0+1", *row[1:]]]))
    with pytest.raises(InputError, match="several sheets"):
        read(workbook([top, row], [top, row]))


def test_a_table_cannot_pass_its_runs_off_as_read_by_a_flow_computer():
    text = "source;" + TOP + "modbus;" + ROW + "имитатор;" + ROW
    assert [run["source"] for run in read_runs(text, TurbineRun)] == ["table", "simulator"]


def test_a_huge_file_is_refused(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(LARGEST_FILE + 1)
    with pytest.raises(InputError, match="larger than 20 MB"):
        read_bytes(tmp_path / "huge.csv")


PROTOCOL_TOP = "№ точ/№ изм j/i;Tij, с;Nij;tПУij, °C;PijПУ, МПа;tij, °C;Pij;ρij;tППij;PППij\n"
IN_BAR = ROW.replace(";1,62;", ";16,2;").replace(";1,76;", ";17,6;").replace(";1,87", ";18,7")


@pytest.mark.parametrize(
    "text",
    [
        PROTOCOL_TOP + ROW,
        ";;;;Давление, бар;;бар;;;(бар)\n" + TOP + IN_BAR,
        ";;;;;;Давление, бар\npoint;T;N;t ПУ;t ПР;t ПП;P ПУ;P ПР;P ПП;ρ\n"
        "1;257,2793;15363,693;30,88;31,3;31,74;16,2;17,6;18,7;837,27\n",
        "Точка;по ПУ\n" + TOP.removeprefix("point") + ROW,
        TOP.replace("ρ", "?, кг/м?").replace("t ПУ", "t ПУ, оС") + ROW,
        TOP + ROW + "Поверитель;;;Иванов И.И.\nДата поверки:;21.12.2026\n«21» декабря 2026 г.\n",
        ";Начало 10 ч 30 мин;;;Атм. давление 100,2 кПа\n" + TOP + ROW,
        ";;;;Давление, кПа;100,2\n" + TOP + ROW,
        TOP.replace("ρ", "?ij, кг/м3").replace("\n", ";?, %\n") + ROW.replace("\n", ";0,01\n"),
        TOP + ROW + "____;Иванов И.И.\nМ.П.\n12.03.2027\nПримечание: по МИ 1974-2004, ГОСТ 8.595-2004\n",
        "j;№ изм;" + TOP.removeprefix("point;") + "1;" + ROW + ";Ср. знач." + ROW[1:],
        "Примечание;" + TOP + "Среднее за 5 проходов;" + ROW + "Среднее;;257\n",
    ],
    ids=[
        "symbols",
        "unit above",
        "merged unit",
        "merged heading",
        "no Greek",
        "signatures",
        "notes above",
        "a value above",
        "lost indices",
        "footers",
        "mean",
        "remark",
    ],
)
def test_tables_laid_out_as_on_paper(text):
    assert read(text) == RUNS[:1]


def test_a_point_written_once_stands_for_the_runs_under_it():
    blank, second = ROW.removeprefix("1"), "2" + ROW.removeprefix("1")
    assert [run["point"] for run in read(TOP + ROW + blank + second + blank)] == [1, 1, 2, 2]
    with pytest.raises(InputError, match="row 4, column “point”"):
        read(TOP + ROW + ROW + blank)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TOP + 2 * ("1/4" + ROW[1:]), "rows 2 and 3 are both run 1/4"),
        (TOP + ROW.replace("30,88", "87,58"), "87.58 °C is implausible beside 31.3 °C"),
        (";;;;бар\n" + TOP.replace("P ПУ", "P ПУ, МПа") + ROW, "is given two units"),
        (";;;;Давление, атм\n" + TOP + ROW, "“Давление, атм”: unknown unit"),
        (";;;;МПа (абс.)\n" + TOP + ROW, "unknown unit"),
        ("j;№ изм;" + TOP.removeprefix("point;") + "1;" + ROW + ";по точке" + ROW[1:], "row 3, column “j”"),
        (TOP + ROW + ROW.replace(";", " "), "row 3 has fewer cells"),
        (TOP + ROW + "последнее;257,1\n", "row 3 has fewer cells"),
        (TOP.replace("ρ", "Плотнасть") + ROW, "did you mean плотность"),
    ],
)
def test_more_slips_are_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_an_empty_row_formatted_far_below_is_no_row():
    book = openpyxl.load_workbook(io.BytesIO(workbook([TOP.strip().split(";"), ROW.strip().split(";")])))
    book.worksheets[-1].cell(MOST_ROWS + 5, 1).number_format = "0.0"
    book.save(content := io.BytesIO())
    assert read(content.getvalue()) == RUNS[:1]
    book.worksheets[-1].cell(MOST_ROWS + 5, 1).value = 1
    book.save(content := io.BytesIO())
    with pytest.raises(InputError, match="more than 100000 rows"):
        read(content.getvalue())
