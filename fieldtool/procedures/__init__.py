"""The verification procedures, one package a document."""

from importlib import import_module
from pathlib import Path
from typing import Any

from fieldtool.errors import InputError, shortened
from fieldtool.fields import from_file
from fieldtool.fields.validation import suggestion
from fieldtool.language import _
from fieldtool.procedures.procedure import AnyProcedure, Job

# A folder with a job is a procedure. Each is imported on demand, so a command pays only for its own.
IDS = sorted(path.parent.name.replace("_", "-") for path in Path(__file__).parent.glob("*/job.py"))


def find(procedure_id: object) -> AnyProcedure:
    if not isinstance(procedure_id, str) or procedure_id not in IDS:
        name = shortened(procedure_id)
        raise InputError(_("unknown procedure “{name}”", name=name) + suggestion(name, IDS))
    procedure: AnyProcedure = import_module(f"{__name__}.{procedure_id.replace('-', '_')}").PROCEDURE
    return procedure


def procedure_of(values: Any) -> AnyProcedure:
    """The procedure that a job's raw content names."""
    if not isinstance(values, dict) or "procedure" not in values:
        raise InputError(_("procedure: missing; give one of {options}", options=", ".join(IDS)))
    return find(values["procedure"])


def read_job(values: Any) -> tuple[AnyProcedure, Job]:
    procedure = procedure_of(values)
    return procedure, from_file(procedure.job_model, values)
