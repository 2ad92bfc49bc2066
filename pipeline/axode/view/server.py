"""viser's server, kept to this machine."""

import contextlib
import io
import re
from functools import partial
from typing import Any

import viser
from websockets.asyncio import server as sockets

LOOPBACK = "127.0.0.1"
OWN_PAGES = re.compile(r"http://(127\.0\.0\.1|localhost):\d+")


class LocalServer(viser.ViserServer):
    def __init__(self, port: int) -> None:
        # Any site in the browser may call a loopback socket, and viser has no option against that.
        serve = sockets.serve
        sockets.serve = partial(serve, origins=[OWN_PAGES, None])  # type: ignore[misc, assignment]
        try:
            with contextlib.redirect_stdout(io.StringIO()):
                super().__init__(LOOPBACK, port, "Axode", verbose=False)
        finally:
            sockets.serve = serve  # type: ignore[misc]

    def request_share_url(self, verbose: bool = True) -> Any:
        """viser would open a public tunnel for any client that asked."""

    @property
    def address(self) -> str:
        return f"http://{LOOPBACK}:{self.get_port()}"
