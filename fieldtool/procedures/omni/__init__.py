"""ИЦРМ-МП-197-20: OMNI 3000, 4000, 6000 and 7000 flow computers, with УПВА-Т and the 9100 calibrator."""

from fieldtool.language import N_
from fieldtool.procedures.omni.calculation import calculate
from fieldtool.procedures.omni.certificate import particulars
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.protocol import protocol
from fieldtool.procedures.omni.result import OmniResult
from fieldtool.procedures.omni.review import review
from fieldtool.procedures.omni.steps import STEPS
from fieldtool.procedures.procedure import Procedure

PROCEDURE = Procedure(
    id="omni",
    document="ИЦРМ-МП-197-20",
    title=N_("OMNI flow computer with УПВА-Т"),
    job_model=OmniJob,
    result_model=OmniResult,
    run_model=None,
    steps=STEPS,
    calculate=calculate,
    review=review,
    protocol=protocol,
    particulars=particulars,
)
