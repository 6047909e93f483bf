"""Values described once (label, unit, bounds), so that forms, tables and files all check them alike."""

from fieldtool.fields.specs import Choice, Count, Day, Flag, Number, Rows, Secret, Spec, When, Words
from fieldtool.fields.table import Field, FieldProblem, Table, fields_of
from fieldtool.fields.validation import from_file, from_form

__all__ = [
    "Choice",
    "Count",
    "Day",
    "Field",
    "FieldProblem",
    "Flag",
    "Number",
    "Rows",
    "Secret",
    "Spec",
    "Table",
    "When",
    "Words",
    "fields_of",
    "from_file",
    "from_form",
]
