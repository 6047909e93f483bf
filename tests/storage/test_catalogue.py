from fieldtool import procedures
from fieldtool.procedures.steps.kinds import Form
from storage.catalogue import METERS, PROVERS
from tests.support.sample import ANSWERS

PROVER = ANSWERS["prover"] | {"valid_until": "2099-12-31"}


def form(procedure, step_id):
    return next(step for step in procedures.find(procedure).steps if step.id == step_id)


def offered(store, procedure, step_id):
    return list(store.catalogue.entries(form(procedure, step_id)).values())


def test_a_prover_is_typed_once_and_its_renewal_reaches_every_form(empty_store):
    empty_store.catalogue.keep(form("mi-1974", "prover"), PROVER)
    (borrowed,) = offered(empty_store, "meter-check", "prover")
    assert borrowed["volume_m3"] == PROVER["volume_m3"]
    empty_store.catalogue.keep(form("meter-check", "prover"), borrowed | {"certificate": "renewed"})
    (own,) = offered(empty_store, "mi-1974", "prover")
    assert own.keys() == PROVER.keys() and own["certificate"] == "renewed"
    assert offered(empty_store, "micro-motion", "prover") == []  # It takes only a compact prover.


def test_a_check_is_offered_a_verified_meter_without_its_former_factor(empty_store):
    empty_store.catalogue.keep(form("mi-3380", "meter"), {"type": "ТПР", "serial": "7", "k_factor": 6150})
    assert offered(empty_store, "meter-check", "meter") == [{"type": "ТПР", "serial": "7"}]


def test_the_lending_kinds_exist():
    steps = (step for name in procedures.IDS for step in procedures.find(name).steps)
    assert {*PROVERS, *METERS} <= {step.kept_as for step in steps if isinstance(step, Form)}


def test_forms_that_share_a_kind_ask_for_the_same_things():
    models = {}
    for step in (step for name in procedures.IDS for step in procedures.find(name).steps):
        if isinstance(step, Form) and step.kept_as:
            assert models.setdefault(step.kept_as, step.model) is step.model, step.kept_as
