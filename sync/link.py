"""HTTP to headquarters: where it is, how it is reached, and what each kind of failure means."""

import ipaddress
import ssl
from pathlib import Path
from typing import Self

import httpx
from pydantic import BaseModel

from fieldtool import language
from fieldtool.errors import FieldtoolError, InputError, shortened
from fieldtool.importing.text import decode, read_bytes
from fieldtool.language import _
from sync.parcels import LARGEST_BUNDLE, Parcel, compressed

TIMEOUT = httpx.Timeout(60, connect=15)  # For each silence, not for the whole transfer.
ABOUT_THE_CONTENT = (400, 403, 413, 422)


class Unreachable(FieldtoolError):
    """Normal in the field, and nothing is lost by it."""

    def __init__(self, cause: object, pause_s: float = 0) -> None:
        super().__init__(_("Headquarters is out of reach ({cause}). Nothing is lost.", cause=cause))
        self.pause_s = pause_s  # How long the server asked us to stay away.


class Refused(FieldtoolError):
    def __init__(self, cause: object) -> None:
        super().__init__(_("Headquarters refused: {cause}", cause=shortened(cause, 300)))


class UnknownKey(Refused):
    pass


class Route(BaseModel):
    url: str
    authority: str | None = None  # The company's CA, as PEM. Without it, the system's are trusted.
    proxy: str | None = None  # Without it, HTTPS_PROXY and its kin apply.

    @classmethod
    def checked(
        cls, url: str, ca: Path | None = None, proxy: str | None = None, allow_http: bool = False
    ) -> Self:
        parsed = _parsed(url)
        if not parsed:
            raise InputError(_("Address: “{url}” is not allowed; give https://…", url=shortened(url)), "url")
        if parsed.scheme == "http" and not (allow_http or is_loopback(parsed.host)):
            raise InputError(_("Plain HTTP is open to eavesdroppers; give https://…, or --allow-http"), "url")
        return cls(url=str(parsed).rstrip("/"), authority=_authority(ca) if ca else None).through(proxy)

    def through(self, proxy: str | None) -> Self:
        if proxy and not _parsed(proxy):
            raise InputError(_("Proxy: give an address such as http://proxy.example:3128"), "proxy")
        return self.model_copy(update={"proxy": proxy.strip()}) if proxy else self


class Link:
    def __init__(self, route: Route) -> None:
        try:
            self._client = httpx.Client(
                base_url=route.url,
                timeout=TIMEOUT,
                verify=ssl.create_default_context(cadata=route.authority),
                proxy=route.proxy,
                # A proxy set for the outside world cannot reach this machine's loopback.
                trust_env=not is_loopback(httpx.URL(route.url).host),
                headers={
                    "content-type": "application/json",
                    "content-encoding": "gzip",
                    "accept-encoding": "gzip",
                    "accept-language": language.current(),
                },
            )
        except (ValueError, ImportError, httpx.InvalidURL):  # The environment names a SOCKS or malformed one.
            raise InputError(_("Proxy: give an address such as http://proxy.example:3128"), "proxy") from None

    def post(self, path: str, parcel: Parcel) -> bytes:
        try:
            with self._client.stream("POST", path, content=compressed(parcel)) as response:
                body = bytearray()
                for chunk in response.iter_bytes():
                    body += chunk
                    if len(body) > LARGEST_BUNDLE:
                        raise Unreachable(_("the answer is not signed by headquarters"))
        except httpx.HTTPError as error:
            raise Unreachable(_in_words(error)) from None
        if not response.is_success:
            raise _failure(response, bytes(body))
        return bytes(body)

    def close(self) -> None:
        self._client.close()


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _failure(response: httpx.Response, body: bytes) -> FieldtoolError:
    status = response.status_code
    try:
        cause = httpx.Response(status, content=body).json()["detail"]
    except (ValueError, KeyError, TypeError):
        cause = None  # A gateway or a hotel's login page is speaking, not headquarters.
    if status == 401 and cause:
        return UnknownKey(cause)
    if status == 413 or (status in ABOUT_THE_CONTENT and cause):
        return Refused(cause or f"HTTP {status}")
    pause = response.headers.get("retry-after", "")
    return Unreachable(f"HTTP {status}", float(pause) if pause.isdecimal() else 0)


def _in_words(error: httpx.HTTPError) -> str:
    text = str(error) or type(error).__name__
    if "not yet valid" in text or "has expired" in text:
        return _("its certificate is not valid today; check this laptop's clock")
    if "CERTIFICATE_VERIFY_FAILED" in text:
        return _("its certificate is not trusted; check the address, or enrol with --ca FILE")
    return shortened(text, 120)


def _parsed(url: str) -> httpx.URL | None:
    try:
        parsed = httpx.URL(url.strip())
    except httpx.InvalidURL:
        return None
    return (
        parsed if parsed.host and parsed.scheme in ("http", "https") and (parsed.port or 0) < 2**16 else None
    )


def _authority(path: Path) -> str:
    """Windows exports a certificate as DER unless asked otherwise."""
    try:
        content = read_bytes(path)
        pem = ssl.DER_cert_to_PEM_cert(content) if content.startswith(b"\x30\x82") else decode(content)
        pem = pem.encode("ascii", "ignore").decode()
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=pem)
    except InputError as error:
        raise InputError(f"{path}: {error}", "ca") from None
    except (ssl.SSLError, ValueError):
        raise InputError(_("{path} is not a certificate in PEM or DER", path=path), "ca") from None
    return pem
