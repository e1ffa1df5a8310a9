"""Headless Chromium with a real mouse, driven over the DevTools protocol on a pipe."""

import base64
import json
import os
import select
import shutil
import subprocess
import unittest


class Chromium:
    """One page at a time. `problems` gathers script errors, and requests for anything else."""

    def __init__(self, profile):
        program = shutil.which("chromium") or shutil.which("google-chrome")
        if not program:
            raise unittest.SkipTest("Chromium is not installed")
        flags = ["--headless", "--remote-debugging-pipe", f"--user-data-dir={profile}",
                 "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update",
                 "--host-resolver-rules=MAP * ~NOTFOUND"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        # Chromium reads commands from descriptor 3 and answers on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", program, *flags],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)
        self.unread, self.session, self.url, self.loaded, self.problems = b"", {}, "", False, []
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in "Page", "Runtime", "Network":
            self.call(f"{domain}.enable")

    def close(self):
        self.session = {}
        self.send("Browser.close")
        self.process.communicate(timeout=60)

    def send(self, method, **params):
        message = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")

    def receive(self):
        while b"\0" not in self.unread:
            ready = select.select([self.process.stdout], [], [], 120)[0]
            more = ready and self.process.stdout.read(1 << 20)
            assert more, "Chromium stopped answering"
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        event, params = message.get("method"), message.get("params")
        self.loaded |= event == "Page.loadEventFired"
        if event == "Runtime.exceptionThrown":
            self.problems.append(params["exceptionDetails"])
        if event == "Network.requestWillBeSent":
            if not params["request"]["url"].startswith((self.url, "data:")):
                self.problems.append(params["request"]["url"])
        return message

    def call(self, method, **params):
        self.send(method, **params)
        while "id" not in (message := self.receive()):
            pass
        assert "result" in message, message
        return message["result"]

    def open(self, path, width=1400, height=900):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)
        self.url, self.loaded = path.resolve().as_uri(), False
        self.call("Page.navigate", url=self.url)
        while not self.loaded:
            self.receive()

    def evaluate(self, script):
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True,
                           awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def text(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).textContent")

    def click(self, selector):
        """Clicks the middle of an element or, for an SVG path, the point half way along it."""
        x, y = self.evaluate(f"""{{
            const it = document.querySelector({json.dumps(selector)});
            it.scrollIntoView({{block: "nearest"}});
            const box = it.getBoundingClientRect();
            const at = it.getPointAtLength?.(it.getTotalLength() / 2)
                .matrixTransform(it.getScreenCTM());
            at ? [at.x, at.y] : [box.x + box.width / 2, box.y + box.height / 2]; }}""")
        for kind in "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
