"""A loopback HTTP proxy with a bad link's habits: it cuts, delays and repeats requests."""

import http.client
import random
import threading
import time
from collections import Counter
from contextlib import closing, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

FAULTS = ("none", "cut_request", "lose_reply", "cut_reply", "delay", "repeat", "stale_reply", "gateway_error")


class Proxy(ThreadingHTTPServer):
    """Whatever address a request names, it goes only to `target`. `choose` picks each request's fault."""

    def __init__(self, target, choose):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.target, self.choose = target, choose
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.faults, self.requests, self.replies = Counter(), [], []

    def handle_error(self, request, client_address):
        """Either end may vanish at any moment."""


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        proxy, fault = self.server, self.server.choose(body)
        proxy.faults[fault] += 1
        proxy.requests.append(self.raw_requestline + bytes(self.headers) + body)
        if fault in ("gateway_error", "too_large"):
            self.send_error(502 if fault == "gateway_error" else 413)
            return
        if fault == "delay":
            time.sleep(random.uniform(0, 0.3))
        if fault == "repeat":
            threading.Thread(target=self._repeat, args=[body], daemon=True).start()
        reply = self._forward(body, len(body) // 2 if fault == "cut_request" else len(body))
        proxy.replies.append(reply)
        spoiled = {"lose_reply": b"", "cut_reply": reply[:-20], "stale_reply": proxy.replies[0]}
        self.wfile.write(spoiled.get(fault, reply))

    def _repeat(self, body):
        with suppress(OSError, http.client.HTTPException):
            self._forward(body, len(body))

    def _forward(self, body, length):
        with closing(http.client.HTTPConnection(urlsplit(self.server.target).netloc, timeout=60)) as link:
            link.request("POST", urlsplit(self.path).path, body[:length], dict(self.headers))
            if length < len(body):
                raise ConnectionAbortedError
            response = link.getresponse()
            headers = "".join(f"{name}: {value}\r\n" for name, value in response.getheaders())
            return f"HTTP/1.0 {response.status} -\r\n{headers}\r\n".encode() + response.read()

    def log_message(self, *arguments):
        pass


@contextmanager
def proxy_to(target, choose=lambda body: "none"):
    with Proxy(target, choose) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield proxy
        finally:
            proxy.shutdown()
