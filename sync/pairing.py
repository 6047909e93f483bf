"""What a laptop remembers of its headquarters."""

from datetime import datetime, timedelta
from typing import Any

from pydantic import BaseModel

from fieldtool.errors import FieldtoolError
from fieldtool.language import _
from storage import Store
from sync import codes
from sync.envelope import Packed
from sync.identity import require_identity
from sync.link import Route
from sync.messages import Enrolment
from sync.parcels import Reply

CLOCK_TOLERANCE = timedelta(hours=1)  # Weeks of drift stay within it; a wrong day or zone does not.


class Headquarters(BaseModel):
    public_key: str  # Pinned at enrolment; only receipts that it signed count.
    route: Route | None = None  # None for a laptop that enrolled by USB stick.
    admissions: list[Packed] = []
    cursor: str = ""
    heard_at: datetime | None = None
    clock_ahead: timedelta = timedelta(0)  # This laptop's, when last compared.

    @property
    def clock_is_wrong(self) -> bool:
        return abs(self.clock_ahead) > CLOCK_TOLERANCE


def headquarters_of(store: Store) -> Headquarters | None:
    stored = store.settings.get("headquarters")
    return Headquarters.model_validate(stored) if stored else None


def require_headquarters(store: Store) -> Headquarters:
    if headquarters := headquarters_of(store):
        return headquarters
    raise FieldtoolError(
        _("This laptop is not enrolled; ask headquarters for a code, then run fieldtool enrol")
    )


def note(store: Store, **changes: Any) -> None:
    with store.database.writing():
        changed = require_headquarters(store).model_copy(update=changes)
        store.settings.put("headquarters", changed.model_dump(mode="json"))


def enrolment(store: Store, code: str, passphrase: str) -> Packed:
    identity = require_identity(store)
    request = Enrolment(code=codes.tidied(code), verifier=identity.verifier, public_key=identity.key.public)
    return Packed.of(request.signed(identity.key.open(passphrase)))


def pin(store: Store, reply: Reply, code: str, route: Route | None) -> Headquarters:
    """`reply` is signed by the key that it names; the code shows whether that key is headquarters'."""
    if not (reply.admission and codes.names(code, reply.public_key)):
        raise FieldtoolError(_("The answer is not from the headquarters that issued this code"))
    with store.database.writing():
        headquarters = headquarters_of(store)
        if not headquarters or headquarters.public_key != reply.public_key:
            headquarters = Headquarters(public_key=reply.public_key)
        headquarters.route = route or headquarters.route
        if reply.admission not in headquarters.admissions:
            headquarters.admissions.append(reply.admission)
        store.settings.put("headquarters", headquarters.model_dump(mode="json"))
    return headquarters
