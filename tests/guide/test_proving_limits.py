"""What the provings refuse before any run is wasted, and the papers of a verification that stops early."""

import pytest

from fieldtool.errors import InputError
from sync.printing import documents
from sync.signing import sign
from tests.support.cases import job_of
from tests.support.proving import ON_RIG, brought_to, calculated
from tests.support.sample import PASSPHRASE

# The samples start at 45 t/h of oil over 865 kg/m³, 52 m³/h at most (МП 0933), and at 60 t/h (Micro Motion).
REFUSED = [
    ("mi-3380", {"prover": {"leak_test_flow_m3_h": 900}}, r"leak test, 900 m³/h \(МИ 1974, 4\.7\)"),
    ("mi-3380", {"prover": {"max_flow_m3_h": 100}}, "prover's upper limit is 100 m³/h"),
    ("mp-0933", {"prover": {"leak_test_flow_m3_h": 53}}, r"leak test, 53 m³/h \(6\.4\.1\.1\)"),
    (  # 15 % of 500 m³/h at 846 kg/m³.
        "micro-motion",
        {"scope": {"route": "transfer"}, "transfer_meter": {"max_flow_m3_h": 500}},
        r"Under 63\.[45] t/h.* 6\.3\.2 asks for the prover",
    ),
]


@pytest.mark.parametrize(("procedure_id", "changes", "cause"), REFUSED)
def test_a_range_that_the_standards_cannot_serve_is_refused(empty_store, procedure_id, changes, cause):
    with pytest.raises(InputError, match=cause):
        brought_to(empty_store, procedure_id, "ambient", **changes)


@pytest.mark.parametrize("name", ["mi-1974-constant", "mi-3380-control", "mi-3151-water-30", "mp-0933-mf"])
def test_no_run_may_be_slower_than_the_leak_test(name):
    job = job_of(name)
    job["prover"]["leak_test_flow_m3_h"] = 50_000
    result = calculated(job)
    assert result.verdict == "incomplete"
    assert [finding.code for finding in result.findings].count("low_flow") == len(job["runs"])


@pytest.mark.parametrize(
    ("procedure_id", "changes"),
    [("mi-3380", {}), ("mi-3151", {}), ("mp-0933", {}), ("micro-motion", {}), ("micro-motion", ON_RIG)],
)
def test_a_failed_inspection_gives_a_notice_without_any_runs(store, procedure_id, changes):
    guide = brought_to(store, procedure_id, "inspection", **changes)
    guide.fail(guide.current(), "undamaged", "трещина")
    papers = documents(sign(store, guide, PASSPHRASE))
    assert list(papers) == ["protocol.pdf", "notice.pdf"]
    assert all("трещина" in str(paper.blocks) for paper in papers.values())
    assert "прекращена до измерений" in str(papers["notice.pdf"].blocks)


def test_the_notice_gives_an_excess_once(store):
    guide = brought_to(store, "micro-motion", "weighings", **ON_RIG)
    series = guide.series(guide.current())
    for point, seconds, mass in ((1, 60, 1), (2, 36, 1), (3, 18, 1), (1, 60, 1), (2, 36, 1), (3, 18, 1.003)):
        series.record_typed(point, {"time_s": seconds, "meter_mass_t": mass, "rig_mass_t": 1})
    series.follow_advice()
    assert str(documents(sign(store, guide, PASSPHRASE))["notice.pdf"].blocks).count("δ = 0,300 %") == 1
