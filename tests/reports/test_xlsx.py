import io

import openpyxl
import pytest

from fieldtool.procedures.papers.document import Column, Document, Facts, Grid, Marked, Paragraph, Together
from fieldtool.reports.xlsx import render_xlsx


def cells_of(*blocks, title="Report"):
    book = openpyxl.load_workbook(io.BytesIO(render_xlsx(Document(title, "", blocks))))
    return [cell for row in book.active.iter_rows() for cell in row if cell.value is not None]


def test_figures_are_numbers_that_show_their_printed_digits():
    grid = Grid("", [Column("a"), Column("b"), Column("c"), Column("d")], [["1475,270", "-0.05", "12", "—"]])
    assert [(cell.value, cell.number_format) for cell in cells_of(grid)[-4:]] == [
        (1475.27, "0.000"),
        (-0.05, "0.00"),
        (12, "0"),
        ("—", "General"),
    ]


def test_names_that_look_like_numbers_stay_text():
    grid = Grid("", [Column("a", prose=True), Column("b"), Column("c")], [["6128", "0012", "1" * 18]])
    assert [cell.value for cell in cells_of(grid)[-3:]] == ["6128", "0012", "1" * 18]


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-A1", "@SUM(A1)", "#N/A"])
def test_text_is_never_a_formula(text):
    grid = Grid(text, [Column(text, text), Column("b", prose=True)], [[text, text]])
    cells = cells_of(Together([Paragraph(text)]), Facts([[(text, text)]]), grid, title=text)
    assert {cell.data_type for cell in cells} == {"s"}
    assert sum(cell.value == text for cell in cells) == 7


def test_markup_is_spelt_out_and_control_characters_are_dropped():
    cells = cells_of(Paragraph(Marked("ρ_{15}")), Paragraph("a\x07b"), title="[a]/b: c?")
    assert [cell.value for cell in cells] == ["[a]/b: c?", "ρ_15", "a b"]


def test_a_row_is_as_tall_as_its_wrapped_words():
    # No two of these words fit one line of the narrowest column, though their letters would fill only three.
    (heading,) = cells_of(Grid("", [Column("объёмы второй партии нефти")], []))[1:]
    assert heading.parent.row_dimensions[heading.row].height == 4 * 14
