"""A job file, with its runs from a table if they are given apart."""

from pathlib import Path

from fieldtool import procedures
from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.importing.documents import load_document
from fieldtool.importing.doubts import question_run
from fieldtool.importing.text import Source, blaming, blaming_part
from fieldtool.language import _
from fieldtool.procedures.procedure import AnyProcedure, Job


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
        job = from_file(procedure.job_model, values)
        for number, run in enumerate(getattr(job, "runs", ()), 1):
            with blaming_part(f"runs.{number}"):
                question_run(run)
    return procedure, job
