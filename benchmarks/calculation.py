"""fieldtool calc, the protocol, and how both grow with the number of runs."""

import json
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from fpdf import FPDF

from benchmarks._compare import compare, seconds
from fieldtool.procedures import read_job
from fieldtool.procedures.papers.document import Grid
from fieldtool.procedures.papers.protocol import unsigned_protocol
from fieldtool.procedures.record import Core
from fieldtool.reports.pdf import render_pdf
from fieldtool.reports.pdf.fonts import font_file
from tests.support.cases import job_of

SCRATCH = TemporaryDirectory()
FONT, JOB = Path(SCRATCH.name) / "arimo.ttf", Path(SCRATCH.name) / "job.json"


def job_with(runs):
    job = job_of("mi-1974-constant")
    return job | {"runs": (job["runs"] * runs)[:runs]}


def process(*arguments):
    return seconds(
        lambda: subprocess.run([sys.executable, *arguments], stdout=subprocess.DEVNULL, check=True)
    )


def protocol(job):
    return unsigned_protocol(*read_job(job), Core(version="0", sha256="0" * 64))


def printing(job):
    return seconds(lambda: render_pdf(protocol(job)))


def bare_tables(grids):
    pdf = FPDF()
    pdf.add_font("arimo", fname=FONT)
    pdf.add_page()
    pdf.set_font("arimo", size=6)
    for grid in grids:
        with pdf.table(first_row_as_headings=False) as table:
            for row in [["x"] * len(grid.columns), *grid.rows]:
                table.row(row)
    pdf.output()


FONT.write_bytes(font_file(""))
JOB.write_text(json.dumps(job_with(25)))
calc = partial(process, "-m", "fieldtool", "calc", JOB)
# `import pydantic` alone is lazy and loads next to nothing, so both readings of the baseline are shown.
for baseline in ("import pydantic, click", "from pydantic import BaseModel; import click"):
    for name, measure in (("calc --json", partial(calc, "--json")), ("calc as text", calc)):
        against = partial(process, "-c", baseline)
        compare(f"{name}, 25 runs, against `{baseline}`", measure, against, 2.5, rounds=41)

grids = [block for block in protocol(job_with(25)).blocks if isinstance(block, Grid)]
small, large = partial(printing, job_with(25)), partial(printing, job_with(250))
compare("Protocol PDF, against fpdf2's bare tables", small, lambda: seconds(lambda: bare_tables(grids)), 1.5)
compare("Calculation and PDF of 250 runs, against 25", large, small, 12, rounds=3)
