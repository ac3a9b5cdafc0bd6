"""Headless Chromium, through as much of WebDriver as the tests need."""

import base64
import json
import os
import re
import shutil
import subprocess
import tempfile

from workbench import exchange, until

CTRL, ENTER, ESCAPE, TAB, END, F8 = "\ue009", "\ue007", "\ue00c", "\ue004", "\ue010", "\ue038"


class Browser:
    def __init__(self, size="1280,800"):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.driver = subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True)
        self.session = ""
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
                 f"--user-data-dir={self.profile.name}", f"--window-size={size}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        try:
            self.port = next(int(found[1]) for line in self.driver.stdout
                             if (found := re.search(r"successfully on port (\d+)", line)))
            wanted = {"goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags},
                      "goog:loggingPrefs": {"browser": "WARNING"}}
            self.session = "/" + self.command("", capabilities={"alwaysMatch": wanted})["sessionId"]
        except BaseException:
            self.__exit__()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.session:
            self.command("", "DELETE")
        self.driver.terminate()
        self.driver.wait()
        self.driver.stdout.close()
        self.profile.cleanup()

    def command(self, path, method="POST", **request):
        body = json.dumps(request) if method == "POST" else None
        response = exchange(self.port, method, f"/session{self.session}{path}", body)
        assert response.status == 200, response.text
        return json.loads(response.text)["value"]

    def evaluate(self, expression, *arguments):
        return self.command("/execute/sync", script=f"return {expression}", args=arguments)

    def texts(self, selector):
        """Of the matching elements that are shown."""
        return self.evaluate("[...document.querySelectorAll(arguments[0])].filter(one => one.checkVisibility())"
                             ".map(one => one.textContent)", selector)

    def wait_for(self, selector, text=""):
        try:
            until(lambda: any(text in shown for shown in self.texts(selector)))
        except AssertionError:
            raise AssertionError(f"{selector} shows {self.texts(selector)}, not {text!r}") from None

    def click(self, selector):
        [element] = self.command("/element", using="css selector", value=selector).values()
        self.command(f"/element/{element}/click")

    def press(self, keys, holding=None):
        actions = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        if holding:
            actions = [{"type": "keyDown", "value": holding}, *actions, {"type": "keyUp", "value": holding}]
        self.command("/actions", actions=[{"type": "key", "id": "keyboard", "actions": actions}])

    def screenshot(self):
        return base64.b64decode(self.command("/screenshot", "GET"))
