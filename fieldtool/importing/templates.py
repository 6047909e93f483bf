"""A commented job and an empty table of runs, for people to fill in."""

import csv
import io
import json
import textwrap
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from fieldtool.fields import Field, Number, Table, fields_of
from fieldtool.fields.table import nested_table
from fieldtool.language import _, current
from fieldtool.procedures.procedure import AnyProcedure

WIDTH = 108
OURS = ("procedure", "source")  # Keys that people do not fill in.


def job_template(procedure: AnyProcedure) -> str:
    how = _(
        "Fill in the keys marked *. A value left as “” is a missing one. A number with a decimal comma goes "
        "in quotes. Remove the # from a table to use it, and repeat a [[table]] for each of its rows."
    )
    lines = [*_comment(f"{procedure.document}: {_(procedure.title)}"), *_comment(how)]
    return "\n".join([*lines, f'procedure = "{procedure.id}"', *_table(procedure.job_model, ""), ""])


def table_template(model: type[Table]) -> bytes:
    """As the language's spreadsheets open it: with a byte-order mark, and semicolons for Russian."""
    text = io.StringIO()
    headings = [_heading(field) for field in fields_of(model).values() if field.name not in OURS]
    csv.writer(text, delimiter=";" if current() == "ru" else ",").writerow(headings)
    return text.getvalue().encode("utf-8-sig")


def _heading(field: Field) -> str:
    unit = _(field.spec.unit) if isinstance(field.spec, Number) else ""
    return ", ".join(filter(None, (_(field.spec.label), unit)))


def _table(model: type[Table], prefix: str) -> Iterator[str]:
    """Its keys, then the tables within it, as TOML wants."""
    fields = fields_of(model)
    infos = {name: info for name, info in model.model_fields.items() if name not in OURS}
    inner = {name: table for name, info in infos.items() if (table := nested_table(info.annotation))}
    for name in infos:
        if name not in inner:
            yield from _key(fields[name]) if name in fields else _collection(name, infos[name].annotation)
    for name, table in inner.items():
        info = infos[name]
        is_list = any(
            get_origin(each) in (list, tuple) for each in (info.annotation, *get_args(info.annotation))
        )
        header = f"[[{prefix}{name}]]" if is_list else f"[{prefix}{name}]"
        lines = [header, *_table(table, f"{prefix}{name}.")]
        is_unused = is_list or info.default is None  # Even empty, such a table would count as given.
        yield ""
        yield from (f"# {line}" if is_unused and line[:1] not in ("", "#") else line for line in lines)


def _key(field: Field) -> Iterator[str]:
    spec = field.spec
    text = f"{'* ' if field.required else ''}{_(spec.label)}: {spec.allowed()}. {_(spec.hint)}"
    if spec.when:
        values = " | ".join(map(_literal, spec.when.values))
        text += " " + _("Only with {key} = {values}.", key=spec.when.name, values=values)
    yield from _comment(text)
    yield f"{field.name} = {_literal(field.default)}"


def _collection(name: str, annotation: Any) -> list[str]:
    """A key that holds several values, and that its procedure's page describes."""
    kinds = {get_origin(each) for each in (annotation, *get_args(annotation))}
    if Literal in kinds:  # It has one value only, so there is nothing to fill in.
        return []
    if dict in kinds or annotation is Any:
        return [*_comment(_("a table of keys and values")), f"# {name} = {{ }}"]
    return [*_comment(_("a list")), f"# {name} = [ ]"]


def _literal(value: Any) -> str:
    return json.dumps("" if value is None else value, ensure_ascii=False, default=str)


def _comment(text: str) -> list[str]:
    return textwrap.wrap(" ".join(text.split()), WIDTH, initial_indent="## ", subsequent_indent="## ")
