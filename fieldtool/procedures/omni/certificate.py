"""What goes on the certificate. 1.2, 1.3 and section 10."""

from fieldtool.procedures.omni.completeness import left_out
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.result import OmniResult
from fieldtool.procedures.omni.review import review
from fieldtool.procedures.particulars import Particulars, Standard

INTERVAL_MONTHS = 12  # 1.3
ADMITTED = "Контроллер на основании результатов поверки признан соответствующим метрологическим требованиям"


def standards(job: OmniJob) -> list[tuple[str, Standard]]:
    """Table 3."""
    listed = (
        ("устройство для поверки вторичной аппаратуры", job.generator),
        ("калибратор", job.calibrator),
        ("измеритель параметров микроклимата", job.hygrometer),
    )
    return [(kind, standard) for kind, standard in listed if standard]


def scope(job: OmniJob, result: OmniResult) -> str:
    cut_short = any(finding.effect == "incomplete" for finding in result.findings)
    if not (omitted := left_out(job)):
        return "выполнена часть операций" if cut_short else "в полном объёме"
    basis = f" по заявлению владельца {job.plan.application}" if job.plan and job.plan.application else ""
    return f"отдельные измерительные каналы (п. 1.2){basis}; не поверялись: {'; '.join(omitted)}"


def particulars(job: OmniJob, result: OmniResult) -> Particulars:
    extent = " в объёме проведённой поверки" if left_out(job) else ""
    return Particulars(
        kind="контроллер измерительно-вычислительный",
        instrument=job.controller,
        scope=scope(job, result),
        standards=standards(job),
        influences=[],
        conclusion_subject=f"контроллер{extent} к применению",
        admission=f"{ADMITTED}{extent}.",
        reverse=review(job, result),
        interval_months=INTERVAL_MONTHS,
    )
