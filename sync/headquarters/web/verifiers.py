"""Verifiers and their keys, one-time codes, and bundles from USB sticks."""

from fastapi import APIRouter, Response

from sync.headquarters import keyring, replies
from sync.headquarters.web.visit import Administrator, Viewer, Visit, download, see
from sync.pairing import CLOCK_TOLERANCE

router = APIRouter()


@router.get("/verifiers")
def listing(visit: Viewer) -> Response:
    return _page(visit)


@router.post("/verifiers/invite")
def invite(visit: Administrator) -> Response:
    return _page(visit, code=visit.office.invite(visit.typed("name"), visit.actor))


@router.post("/verifiers/revoke")
def revoke(visit: Administrator) -> Response:
    with visit.office.database.writing() as db:
        keyring.revoke(db, visit.actor, visit.typed("key"), visit.typed("reason"))
    return see("/verifiers")


@router.post("/verifiers/bundle")
def answer_bundle(visit: Administrator) -> Response:
    name, content, _reply = replies.answer_bundle(visit.office, visit.actor, visit.uploaded())
    return download(name, content)


def _page(visit: Visit, code: str = "") -> Response:
    with visit.office.database.reading() as db:
        keys, invitations = keyring.every_key(db), keyring.open_invitations(db)
    tolerance_s = CLOCK_TOLERANCE.total_seconds()
    return visit.page("verifiers", keys=keys, invitations=invitations, code=code, tolerance_s=tolerance_s)
