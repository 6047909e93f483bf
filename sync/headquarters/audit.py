"""Who did what at headquarters. An entry is committed together with the action that it tells of."""

from typing import Any

import sqlalchemy as sa

from fieldtool.language import N_
from sync.headquarters.database import now, storable
from sync.headquarters.tables import audit

ACTIONS = {
    "invite": N_("issued a code"),
    "enrol": N_("enrolled a key"),
    "reinstate": N_("reinstated a key after a restore"),
    "rotate": N_("replaced a key"),
    "revoke": N_("revoked a key"),
    "accept": N_("accepted a record"),
    "reject": N_("rejected a record"),
    "core": N_("recognised a calculation core"),
    "bundle": N_("took in a bundle"),
    "user": N_("set up an account"),
    "remove_user": N_("removed an account"),
    "login": N_("logged in"),
    "settings": N_("changed the settings"),
    "details": N_("completed the details for the registry"),
    "export": N_("exported for the registry"),
    "register": N_("entered a registry number"),
    "backup": N_("made a backup"),
}


def log(db: sa.Connection, actor: str, action: str, subject: str = "", detail: object = "") -> None:
    entry = {"actor": storable(actor), "subject": storable(subject), "detail": storable(detail, 2000)}
    db.execute(audit.insert(), entry | {"at": now(), "action": action})


def newest_first(subject: str | None = None) -> sa.Select[*tuple[Any, ...]]:
    query = audit.select().order_by(audit.c.id.desc())
    return query if subject is None else query.where(audit.c.subject == subject)
