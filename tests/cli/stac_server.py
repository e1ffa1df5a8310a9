"""A STAC API and a file server with range requests, on loopback, that can be told to fail."""

import contextlib
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

HANG, TRICKLE = "hang", "trickle"


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def arrive(self):
        server = self.server
        with server.lock:
            server.requests.append(self.path)
            server.arrivals.append(time.monotonic())
            server.waiting.add(self)
            server.most_at_once = max(server.most_at_once, len(server.waiting))

    def leave(self):
        with self.server.lock:
            self.server.waiting.discard(self)

    def trickle(self):
        self.send_response(200)
        self.send_header("Content-Length", "100000")
        self.end_headers()
        with contextlib.suppress(OSError):
            while not self.server.closing.wait(0.1):
                self.wfile.write(b" ")

    def reply(self, code, content=b"", headers=()):
        time.sleep(self.server.delay_s)
        self.leave()
        self.send_response_only(code)
        for name, value in (("Content-Length", len(content)), *headers):
            self.send_header(name, str(value))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(content)

    def fails(self, what):
        """Gives the next of the answers that the test has lined up for `what`, if there is one."""
        if not self.server.faults.get(what):
            return False
        fault = self.server.faults[what].pop(0)
        if fault == HANG:
            self.server.closing.wait()
        elif fault == TRICKLE:
            self.trickle()
        elif isinstance(fault, tuple):
            self.reply(*fault)
        elif isinstance(fault, int):
            self.reply(fault)
        else:
            self.reply(200, fault)
        return True

    def search(self, body):
        server = self.server
        server.searches.append(body)
        page = int(body.get("page", 1))
        if self.fails(page):
            return
        if int(body.get("limit", 0)) > server.largest_limit:
            return self.reply(500)
        first, last = (moment[:10] for moment in body["datetime"].split("/"))
        found = [item for item in server.items
                 if first <= item["properties"]["datetime"][:10] <= last]
        link = {"rel": "next", "href": f"{server.url}/search", "method": "POST", **{
            "merge": {"merge": True, "body": {"page": page + 1}},
            "replace": {"body": {"page": page + 1, "datetime": body["datetime"]}},
            "get": {"method": "GET", "href": f"?page={page + 1}&datetime={body['datetime']}"},
            "circle": {"body": body}}[server.paging]}
        end = page * server.page_size
        answer = {"type": "FeatureCollection", "features": found[end - server.page_size:end],
                  "links": [link] if end < len(found) else [], **server.page_fields}
        self.reply(200, json.dumps(answer).encode())

    def send_file(self, name, query):
        path = self.server.folder / name
        if self.server.token and query != self.server.token:
            return self.reply(403)
        if any(self.headers[name] != value for name, value in self.server.needed_headers.items()):
            return self.reply(401)
        if self.command == "GET" and self.fails(name):
            return
        if not path.is_file():
            return self.reply(404)
        if "Range" not in self.headers or not self.server.has_ranges:
            content = path.read_bytes()
            self.server.bytes_sent += len(content) * (self.command == "GET")
            return self.reply(200, content, [("Accept-Ranges", "bytes")])
        first, last = map(int, self.headers["Range"].removeprefix("bytes=").split("-"))
        with path.open("rb") as file:
            file.seek(first)
            part = file.read(last + 1 - first)
        with self.server.lock:
            self.server.bytes_sent += len(part)
        span = f"bytes {first}-{first + len(part) - 1}/{path.stat().st_size}"
        self.reply(206, part, [("Content-Range", span)])

    def do_POST(self):
        self.arrive()
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.only_get:
            return self.reply(405)
        self.search(body)

    def do_GET(self):
        self.arrive()
        url = urlsplit(self.path)
        if url.path == "/search":
            self.search({key: values[0] for key, values in parse_qs(url.query).items()})
        elif url.path.startswith("/token/"):
            if self.fails("token"):
                return
            token = {"token": self.server.token, "msft:expiry": "2099-01-01T00:00:00Z"}
            self.reply(200, json.dumps(token).encode())
        else:
            self.send_file(url.path[1:], url.query)

    do_HEAD = do_GET


class StacServer(ThreadingHTTPServer):
    """Serves `items` and the files in `folder`. `faults` maps a page number or a file's name to
    the answers that come before the true one: a status code, some bytes, a tuple of code, bytes
    and headers, HANG or TRICKLE."""

    request_queue_size = 128

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.folder, self.items, self.faults = folder, [], {}
        self.paging, self.page_size, self.largest_limit, self.token = "merge", 2, 1000, None
        self.requests, self.searches, self.bytes_sent = [], [], 0
        self.delay_s, self.only_get, self.has_ranges = 0, False, True
        self.page_fields, self.needed_headers = {}, {}
        self.lock, self.arrivals, self.waiting, self.most_at_once = threading.Lock(), [], set(), 0
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def times_of(self, ending):
        """When each request came whose path ends so."""
        return [at for path, at in zip(self.requests, self.arrivals) if path.endswith(ending)]

    def forget(self):
        self.requests, self.arrivals, self.searches = [], [], []
        self.bytes_sent = self.most_at_once = 0

    def close(self):
        self.closing.set()
        self.shutdown()
        self.server_close()
