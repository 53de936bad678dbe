"""A pretend Supervisor on loopback: the broker's login, and ingress under a path prefix."""

import contextlib
import http.client
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

TOKEN = "a-token"
PREFIX = "/api/hassio_ingress/abc"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path.startswith(f"{PREFIX}/"):
            with contextlib.suppress(OSError, http.client.HTTPException):
                self.forward()
        elif self.path != "/services/mqtt" or self.headers["Authorization"] != f"Bearer {TOKEN}":
            self.send_error(403)
        elif not self.server.login:
            self.send_error(400)
        else:
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps({"result": "ok", "data": self.server.login}).encode())

    def do_POST(self):
        self.do_GET()

    def forward(self):
        body = self.rfile.read(int(self.headers["Content-Length"] or 0))
        app = http.client.HTTPConnection("127.0.0.1", self.server.app_port)
        with contextlib.closing(app):
            app.request(self.command, self.path.removeprefix(PREFIX), body, dict(self.headers))
            response = app.getresponse()
            self.send_response_only(response.status)
            for name, value in response.getheaders():
                if name.lower() not in ("transfer-encoding", "connection"):
                    self.send_header(name, value)
            self.end_headers()
            while piece := response.read1():
                self.wfile.write(piece)


class Supervisor(ThreadingHTTPServer):
    """It has no broker until `login` is set."""

    def __init__(self, app_port):
        super().__init__(("127.0.0.1", 0), Handler)
        self.app_port = app_port
        self.login = None
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()
