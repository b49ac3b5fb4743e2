"""Run scripts in Chromium's own pages, through its debugging pipe."""

import json
import select
import shutil
import subprocess

from common import need

# Seconds, for a host that is very busy.
PATIENCE = 300


class Browser:
    """A Chromium with no window and no network, whose files are in FOLDER."""

    def __init__(self, folder):
        need(shutil.which("chromium"), "chromium")
        # Its sandbox refuses root, and it shows only pages of its own.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1',
             "sh", "chromium", "--headless", "--no-sandbox", "--disable-gpu",
             "--disable-background-networking", "--no-proxy-server",
             "--host-resolver-rules=MAP * ~NOTFOUND",
             "--remote-debugging-pipe", f"--user-data-dir={folder}"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.unread = b""
        self.calls = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        # It ends when its pipe does.
        try:
            self.process.communicate(timeout=PATIENCE)
        finally:
            self.process.kill()

    def receive(self):
        while b"\0" not in self.unread:
            pipe = self.process.stdout
            assert select.select([pipe], [], [], PATIENCE)[0], "no answer"
            more = pipe.read(1 << 16)
            assert more, "Chromium has ended"
            self.unread += more
        message, _, self.unread = self.unread.partition(b"\0")
        return json.loads(message)

    def call(self, method, where, **parameters):
        self.calls += 1
        self.process.stdin.write(json.dumps(
            {"id": self.calls, "method": method, "params": parameters,
             **where}).encode() + b"\0")
        while (message := self.receive()).get("id") != self.calls:
            pass
        assert "result" in message, message
        return message["result"]

    def open(self, address):
        """Load the page at ADDRESS, and return what stands for it."""
        target = self.call("Target.createTarget", {}, url="about:blank")
        page = self.call("Target.attachToTarget", {}, flatten=True, **target)
        self.call("Page.enable", page)
        self.call("Page.navigate", page, url=address)
        while self.receive().get("method") != "Page.loadEventFired":
            pass
        return page

    def run(self, page, function, argument):
        """The result of the JavaScript FUNCTION for ARGUMENT in PAGE."""
        answer = self.call(
            "Runtime.evaluate", page, awaitPromise=True, returnByValue=True,
            expression=f"({function})({json.dumps(argument)})")
        assert "exceptionDetails" not in answer, answer
        return answer["result"]["value"]
