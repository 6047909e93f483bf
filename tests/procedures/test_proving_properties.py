"""What must hold of every proving procedure, whatever its formulas."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldtool import procedures
from fieldtool.language import speaking
from tests.support.cases import job_of
from tests.support.commands import CASES
from tests.support.proving import calculated

K_CASES = [
    "mi-1974-subranges",
    "mi-3380-uneven-points",
    "mi-3380-control",
    "mi-3151-water-30",
    "mp-0933-piecewise",
    "micro-motion-kf-points",
]
ALL_CASES = [*K_CASES, "mp-0933-mf", "micro-motion-transfer", "micro-motion-flow-cal"]


def figures(result, name):
    return [getattr(each, name) for each in (result.points if name == "factor" else result.ranges)]


@pytest.mark.parametrize("name", ALL_CASES)
@settings(max_examples=12)
@given(random=st.randoms(use_true_random=True))
def test_the_order_of_runs_and_points_does_not_matter(name, random):
    job = job_of(name)
    before = calculated(job)
    numbers = dict(enumerate(random.sample(range(1, 50), 20), 1))
    for runs in (job["runs"], job.get("transfer_meter", {}).get("runs", [])):
        random.shuffle(runs)
        for run in runs:
            run["point"] = numbers[run["point"]]
    after = calculated(job)
    assert after.verdict == before.verdict == "fit"
    for figure in ("factor", "error_pct"):
        assert figures(after, figure) == pytest.approx(figures(before, figure), rel=1e-9)


@pytest.mark.parametrize("name", K_CASES)
@settings(max_examples=12)
@given(scale=st.floats(0.1, 100))
def test_scaling_the_pulses_scales_k_and_leaves_the_error(name, scale):
    job = job_of(name)
    before = calculated(job)
    after = calculated(job | {"runs": [run | {"pulses": run["pulses"] * scale} for run in job["runs"]]})
    assert figures(after, "factor") == pytest.approx([each * scale for each in figures(before, "factor")])
    assert figures(after, "error_pct") == pytest.approx(figures(before, "error_pct"))


@pytest.mark.parametrize("name", ALL_CASES)
@settings(max_examples=4)
@given(count=st.integers(7, 14))
def test_identical_runs_leave_only_the_systematic_error(name, count):
    job = job_of(name)
    for table in (job, job.get("transfer_meter", {"runs": []})):
        table["runs"] = list({run["point"]: run for run in table["runs"]}.values()) * count
    procedure, read = procedures.read_job(job)
    result = procedure.calculate(read)
    assert result.ranges
    assert figures(result, "error_pct") == figures(result, "systematic_pct")
    assert procedure.review(read, result)


@pytest.mark.parametrize("path", sorted(CASES.glob("m[ip]*.job.json")), ids=lambda path: path.name)
def test_every_case_has_a_review_and_papers_whose_rows_fit_their_headings(path):
    procedure, job = procedures.read_job(job_of(path.name.removesuffix(".job.json")))
    with speaking("ru"):
        result = procedure.calculate(job)
        papers = [procedure.protocol(job, result), *procedure.annexes(job, result).values()]
        blocks = [*procedure.review(job, result), *procedure.particulars(job, result).reverse]
    grids = [
        each
        for each in blocks + [block for paper in papers for block in paper.blocks]
        if hasattr(each, "rows")
    ]
    assert len(grids) > 3
    assert all(len(row) == len(grid.columns) for grid in grids for row in grid.rows)
