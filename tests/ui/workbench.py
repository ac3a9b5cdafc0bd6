"""Starts `reckon ui` in a scratch folder, and talks to it as its page does."""

import http.client
import json
import os
import pathlib
import subprocess
import tempfile
import time
import urllib.parse

RECKON = os.environ.get("RECKON") or str(pathlib.Path(__file__).resolve().parents[2] / "build" / "reckon")


def until(condition, seconds=60):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError("the condition never held")
        time.sleep(0.05)
    return value


def exchange(port, method, path, body=None, headers={}):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    try:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response
    finally:
        connection.close()


class Refused(Exception):
    pass


class Workbench:
    def __init__(self, *words, files={}, opener=None):
        """`opener` is a shell script that stands in for xdg-open."""
        self.scratch = tempfile.TemporaryDirectory()
        self.folder = pathlib.Path(self.scratch.name).resolve()
        self.temporary = self.folder / ".temporary"
        self.temporary.mkdir()
        for name, text in files.items():
            (self.folder / name).write_text(text)
        environment = {**os.environ, "TMPDIR": str(self.temporary)}
        if opener is None:
            words = ("--no-browser", *words)
        else:
            (self.folder / "xdg-open").write_text("#!/bin/sh\n" + opener)
            (self.folder / "xdg-open").chmod(0o700)
            environment["PATH"] = f"{self.folder}:{environment['PATH']}"
        self.process = subprocess.Popen([RECKON, "ui", *words], cwd=self.folder, env=environment, text=True,
                                        stdout=subprocess.PIPE)
        self.address = self.process.stdout.readline().strip()
        parts = urllib.parse.urlsplit(self.address)
        self.port, self.secret = parts.port, parts.fragment

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()
        self.scratch.cleanup()

    def post(self, action, body, headers={}):
        headers = {"Content-Type": "application/json", "X-Reckon-Secret": self.secret, **headers}
        return exchange(self.port, "POST", f"/api/{action}", body, headers)

    def ask(self, action, **request):
        response = self.post(action, json.dumps(request))
        if response.status != 200:
            raise Refused(response.text)
        return json.loads(response.text)

    def start(self, text, action="run", **task):
        return self.ask(action, **{"folder": str(self.folder), "name": "main.rk", "text": text, **task})

    def events(self, job, last="end"):
        """The events up to the first batch that has one of the kind `last`."""
        events = []
        while not of_kind(events, last):
            events += self.ask("events", job=job)
        return events

    def run(self, text, **task):
        return self.events(self.start(text, **task))


def of_kind(events, kind):
    return [event for event in events if event["kind"] == kind]


def printed(events):
    return "".join(event["text"] for event in of_kind(events, "output"))
