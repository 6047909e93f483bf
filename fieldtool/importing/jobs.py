"""Job files, in JSON or TOML."""

import json
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fieldtool import procedures
from fieldtool.errors import InputError, shortened
from fieldtool.fields import from_file
from fieldtool.importing.text import Source, decode, read_bytes
from fieldtool.language import _
from fieldtool.procedures.procedure import AnyProcedure, Job


@contextmanager
def blaming(*sources: Source | None) -> Iterator[None]:
    """Name the files in any error about their content."""
    try:
        yield
    except InputError as error:
        names = [
            _("pasted text") if isinstance(each, str) else str(each) for each in sources if each is not None
        ]
        raise InputError(f"{' + '.join(names)}: {error}") from None


def load_job(path: Path, runs: Source | None = None) -> tuple[AnyProcedure, Job]:
    with blaming(path):
        values = load_document(path)
        procedure = procedures.procedure_of(values)
    if runs is not None:
        from fieldtool.importing.runs import load_runs

        with blaming(runs):
            if procedure.run_model is None:
                raise InputError(_("the procedure {name} takes no table of runs", name=procedure.id))
            values["runs"] = load_runs(runs, procedure.run_model)
    with blaming(path, runs):
        return procedure, from_file(procedure.job_model, values)


def load_document(path: Path) -> Any:
    """A job, profile or station file, in any encoding."""
    return parse_document(decode(read_bytes(path)))


def parse_document(text: str) -> Any:
    """JSON if it opens as JSON does, else TOML."""
    if not text.strip():
        raise InputError(_("the file is empty"))
    text = text.replace("\N{NO-BREAK SPACE}", " ")  # Word processors leave them, and nobody can see them.
    is_json = text.lstrip().startswith(("{", "[{", "//", "/*"))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            _("not valid {format}: {cause}", format="JSON" if is_json else "TOML", cause=error)
        ) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in pairs:
        if key in values:
            raise InputError(_("the key {key} is given twice", key=shortened(key)))
        values[key] = value
    return values
