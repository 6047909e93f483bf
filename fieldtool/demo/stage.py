"""Sets the stage: a scratch data folder, a verifier, the simulator and headquarters."""

import json
import tempfile
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from fieldtool import procedures
from fieldtool.demo.archives import stock_archives
from fieldtool.demo.processes import serving
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.guide.sample import Sample
from fieldtool.language import _
from fieldtool.procedures.particulars import Verifier
from fieldtool.procedures.steps.kinds import Bench, Connection
from storage import Store
from storage.instruments import instruments_of
from sync import client, headquarters, identity

SAMPLES = Path(__file__).parent / "samples"
VERIFIER = Verifier(
    name="Поверитель (образец)", organisation="Организация (образец)", position="инженер-метролог"
)
PASSPHRASE = "demo"


def load_sample(procedure_id: str) -> dict[str, Any]:
    return tomllib.loads((SAMPLES / f"{procedure_id}.toml").read_text("utf-8"))


@contextmanager
def staged(procedure_id: str, speed: float, defects: Sequence[str] = ()) -> Iterator[tuple[Store, Sample]]:
    procedure = procedures.find(procedure_id)
    sample = load_sample(procedure.id)
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="fieldtool-demo-")))
        store = stack.enter_context(Store(home))
        identity.create_identity(store, VERIFIER, PASSPHRASE)
        if bench := next((step for step in procedure.steps if isinstance(step, Bench)), None):
            links = stack.enter_context(_bench(home, bench, speed, defects))
        elif defects:
            raise InputError(_("--defect is for the procedure omni"))
        else:
            link = stack.enter_context(_simulator(home, sample["station"], speed))
            if "system" in sample:
                stock_archives(store, sample["system"] | link, VERIFIER.name)
            links = {step.id: link for step in procedure.steps if isinstance(step, Connection)}
        for link in links.values():
            instruments_of(store, VERIFIER.name).confirm_simulator(LinkSettings(**link))
        if headquarters.is_installed():
            stack.enter_context(_headquarters(store))
        yield store, Sample(procedure.id, sample["answers"] | links, PASSPHRASE)


@contextmanager
def _simulator(home: Path, station: dict[str, Any], speed: float) -> Iterator[dict[str, Any]]:
    """Gives the answers that lead to it."""
    path = home / "station.json"
    path.write_text(json.dumps(station))
    with serving(home, "simulate", "--port=0", f"--station={path}", f"--speed={speed}") as address:
        yield tcp_link("tcp", "simulator", address)


@contextmanager
def _bench(home: Path, step: Bench, speed: float, defects: Sequence[str]) -> Iterator[dict[str, Any]]:
    """Gives the answers that lead to its three instruments, by step."""
    with serving(home, "bench", f"--speed={speed}", *(f"--defect={each}" for each in defects)) as addresses:
        controller, generator, calibrator = addresses.split()
        yield {
            step.subject.id: tcp_link("tcp", "bench-omni", controller),
            step.sources["generator"].id: tcp_link("text-tcp", "bench-generator", generator),
            step.sources["calibrator"].id: tcp_link("text-tcp", "bench-calibrator", calibrator),
        }


def tcp_link(kind: str, profile: str, address: str) -> dict[str, Any]:
    host, port = address.split(":")
    return {"link": kind, "profile": profile, "host": host, "tcp_port": int(port)}


@contextmanager
def _headquarters(store: Store) -> Iterator[None]:
    from sync.headquarters.office import Office

    code = Office(store.folder / "headquarters").invite(VERIFIER.name)
    with serving(store.folder, "hq", "serve", "--port=0") as url:
        client.enrol(store, url, code, PASSPHRASE)
        yield
