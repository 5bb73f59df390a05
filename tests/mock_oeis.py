"""A scripted HTTP server on a loopback port."""

import json
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    delay: float = 0.0


def json_reply(document):
    return Reply(json.dumps(document).encode())


def record(number, terms, name="A made-up entry.", **more):
    return {"number": number, "data": ",".join(map(str, terms)), "name": name, "offset": "0,2", **more}


class MockOeis:
    """Gives ``replies`` in turn, the last again and again, and notes each request."""

    def __init__(self):
        self.replies, self.paths, self.times, self.agents = [Reply(status=404)], [], [], []
        outer = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                outer.paths.append(self.path)
                outer.times.append(time.monotonic())
                outer.agents.append(self.headers["User-Agent"])
                reply = outer.replies.pop(0) if len(outer.replies) > 1 else outer.replies[0]
                time.sleep(reply.delay)
                with suppress(OSError):
                    self.send_response(reply.status)
                    for name, value in {"Content-Length": len(reply.body), **reply.headers}.items():
                        self.send_header(name, str(value))
                    self.end_headers()
                    self.wfile.write(reply.body)

            def log_message(self, *arguments):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self._server.shutdown()
        self._server.server_close()
