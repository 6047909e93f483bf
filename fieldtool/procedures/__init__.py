"""The verification procedures, one package a document."""

from importlib import import_module
from typing import Any

from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.fields.validation import shortened, suggestion
from fieldtool.language import _
from fieldtool.procedures.procedure import AnyProcedure, Job

# Imported on demand, so that a command pays only for the procedure it uses.
PACKAGES = {
    "mi-1974": "mi1974",
}


def find(procedure_id: object) -> AnyProcedure:
    if not isinstance(procedure_id, str) or procedure_id not in PACKAGES:
        name = shortened(procedure_id)
        raise InputError(_("unknown procedure “{name}”", name=name) + suggestion(name, PACKAGES))
    procedure: AnyProcedure = import_module(f"{__name__}.{PACKAGES[procedure_id]}").PROCEDURE
    return procedure


def procedure_of(values: Any) -> AnyProcedure:
    """The procedure that a job's raw content names."""
    if not isinstance(values, dict) or "procedure" not in values:
        raise InputError(_("procedure: missing; give one of {options}", options=", ".join(PACKAGES)))
    return find(values["procedure"])


def read_job(values: Any) -> tuple[AnyProcedure, Job]:
    procedure = procedure_of(values)
    return procedure, from_file(procedure.job_model, values)
