"""The workbench's server: its guards, files and runs, and its life as a process."""

import os
import pathlib
import re
import signal
import subprocess
import unittest

from workbench import RECKON, Refused, Workbench, exchange, of_kind, printed, until

ENGINES = ("native", "vm")
ENDLESS = 'print("started")\nvar n = 0\nwhile true { n = 1 - n }\n'


def children_of(process):
    found = []
    for stat in pathlib.Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == process.pid:
                found.append(stat)
        except OSError:
            pass
    return found


def has_ended(stat):
    try:
        return stat.read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


class Served(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.ui = cls.enterClassContext(Workbench("--max-memory", "64M"))


class Guards(Served):
    def test_the_page_is_served_under_a_strict_policy_and_holds_no_secret(self):
        page = exchange(self.ui.port, "GET", "/")
        self.assertEqual(page.status, 200)
        self.assertNotIn(self.ui.secret, page.text)
        policy = page.getheader("Content-Security-Policy")
        self.assertIn("default-src 'none'", policy)
        self.assertIn("frame-ancestors 'none'", policy)
        self.assertNotIn("unsafe", policy)

    def test_it_listens_on_loopback_alone(self):
        rows = [line.split() for line in pathlib.Path("/proc/net/tcp").read_text().splitlines()]
        listening = [row[1] for row in rows if row[3] == "0A" and row[1].endswith(f":{self.ui.port:04X}")]
        self.assertEqual(listening, [f"0100007F:{self.ui.port:04X}"])

    def test_only_the_page_is_served(self):
        for path in ("/../examples/loan.rk", "/api/describe", "/missing.js"):
            self.assertEqual(exchange(self.ui.port, "GET", path).status, 404, path)
        self.assertEqual(exchange(self.ui.port, "OPTIONS", "/api/describe").status, 405)

    def test_an_action_needs_the_secret(self):
        for secret in ("", self.ui.secret[:-1], self.ui.secret[:-1] + "x", self.ui.secret + "0"):
            self.assertEqual(self.ui.post("describe", "{}", {"X-Reckon-Secret": secret}).status, 403)

    def test_host_and_origin_must_be_its_own(self):
        own = f"127.0.0.1:{self.ui.port}"
        self.assertEqual(self.ui.post("describe", "{}", {"Origin": f"http://{own}"}).status, 200)
        for headers in ({"Host": f"other.test:{self.ui.port}"}, {"Host": "127.0.0.1"}, {"Origin": "null"},
                        {"Origin": "http://other.test"}, {"Origin": f"http://{own}0"}):
            self.assertEqual(self.ui.post("describe", "{}", headers).status, 403, headers)
            self.assertEqual(exchange(self.ui.port, "GET", "/", None, headers).status, 403, headers)

    def test_requests_are_bounded(self):
        most = 8 << 20
        self.assertEqual(self.ui.post("describe", "{}".ljust(most)).status, 200)
        self.assertEqual(self.ui.post("describe", None, {"Content-Length": str(most + 1)}).status, 413)
        self.assertEqual(self.ui.post("describe", None, {"Transfer-Encoding": "chunked"}).status, 400)
        self.assertEqual(self.ui.post("describe", None, {"Content-Encoding": "gzip"}).status, 400)
        self.assertEqual(self.ui.post("run", "[" * 100_000 + "]" * 100_000).status, 422)

    def test_malformed_requests_are_refused(self):
        for action, body in (("open", "{"), ("open", "[]"), ("open", '{"path": 1}'), ("stop", "{}"), ("run", "{}"),
                             ("run", '{"folder": "", "name": "", "text": "", "arguments": [1]}')):
            self.assertEqual(self.ui.post(action, body).status, 400, body)
        self.assertRaisesRegex(Refused, "no action", self.ui.ask, "dance")
        self.assertRaisesRegex(Refused, "has ended", self.ui.ask, "events", job=-1)
        self.assertRaisesRegex(Refused, "no example", self.ui.ask, "example", name="../open.html")


class Files(Served):
    def test_saving_replaces_the_file_and_keeps_its_style(self):
        file = self.ui.folder / "styled.cmm"
        file.write_bytes(b"\xef\xbb\xbfone\r\n")
        file.chmod(0o750)
        opened = self.ui.ask("open", path=str(file))
        self.assertEqual((opened["text"], opened["language"]), ("one\n", "cmm"))
        with file.open("rb") as before:
            saved = self.ui.ask("save", path=str(file), text="zł\n", version=opened["version"])
            self.assertEqual(before.read(), b"\xef\xbb\xbfone\r\n")
        self.assertEqual(file.read_bytes(), "\ufeffzł\r\n".encode())
        self.assertEqual(file.stat().st_mode & 0o777, 0o750)
        self.assertEqual(saved["version"], self.ui.ask("open", path=str(file))["version"])

    def test_a_change_on_disk_is_not_overwritten_unasked(self):
        file = self.ui.folder / "shared.rk"
        version = self.ui.ask("save", path=str(file), text="first", version="")["version"]
        file.write_text("other")
        for expected in (version, ""):
            self.assertIsNone(self.ui.ask("save", path=str(file), text="mine", version=expected))
        self.assertEqual(file.read_text(), "other")
        self.ui.ask("save", path=str(file), text="mine", overwrite=True)
        self.assertEqual(file.read_text(), "mine")
        self.assertIsNotNone(self.ui.ask("save", path=str(file), text="mine", version=version))

    def test_faults_name_their_cause(self):
        file = self.ui.folder / "odd.rk"
        file.write_bytes(b"caf\xe9")
        self.assertRaisesRegex(Refused, "UTF-8", self.ui.ask, "open", path=str(file))
        file.write_bytes(b" " * (2 << 20))
        self.assertEqual(len(self.ui.ask("open", path=str(file))["text"]), 2 << 20)
        file.write_bytes(b" " * ((2 << 20) + 1))
        self.assertRaisesRegex(Refused, "2 MiB", self.ui.ask, "open", path=str(file))
        self.assertRaisesRegex(Refused, "directory", self.ui.ask, "open", path=str(self.ui.folder))
        self.assertRaisesRegex(Refused, "cannot write", self.ui.ask, "save", path="no/such.rk", text="", version="")

    def test_folders_are_listed_first(self):
        folder = self.ui.folder / "listed"
        (folder / "z").mkdir(parents=True)
        for name in ("b.rk", "a.rk", ".hidden"):
            (folder / name).touch()
        self.assertEqual(self.ui.ask("list", folder=str(folder)), ["z/", "a.rk", "b.rk"])


class Runs(Served):
    def test_each_language_runs_on_both_back_ends(self):
        programs = {
            "reckon": "print(6 * 7)",
            "cmm": "int main() { print(6 * 7); }",
            "currency": "void main() { print(6 * 7); }",
            "date": "fun int main():\n    print(\"\" + 6 * 7)\n    return 0\n",
            "matrix": "function main() { print(6 * 7); }",
            "simpl": "func main() { print(6 * 7); }",
        }
        self.assertEqual([one["name"] for one in self.ui.ask("describe")["languages"]], list(programs))
        for language, text in programs.items():
            for engine in ENGINES:
                events = self.ui.run(text, name="untitled", language=language, engine=engine)
                self.assertEqual(printed(events).strip("[]\n"), "42", events)
                self.assertEqual(events[-1], {"kind": "end", "reason": "exited", "status": 0})

    def test_examples_run_beside_their_data(self):
        workbench = self.ui.ask("describe")
        self.assertEqual({one["language"] for one in workbench["examples"]},
                         {one["name"] for one in workbench["languages"]})
        for listed in workbench["examples"]:
            example = self.ui.ask("example", name=listed["name"])
            self.assertEqual(example["path"], "")
            typed = "".join(re.findall(r"stdin: (.*\n)", example["text"])) or "\n"
            for engine in ENGINES:
                events = self.ui.run(**example, engine=engine, input=typed)
                self.assertEqual((of_kind(events, "diagnostic"), events[-1]["status"]), ([], 0), listed)

    def test_a_check_runs_nothing_and_gives_places(self):
        (self.ui.folder / "part.rk").write_text("\nlet a = missing\n")
        events = self.ui.run('import "part.rk"\nprint("🙂", 1 USD + 1 EUR)', action="check")
        self.assertEqual(printed(events), "")
        own, imported = of_kind(events, "diagnostic")
        self.assertEqual((own["from"]["line"], own.get("path")), (2, None))
        self.assertEqual((imported["from"], imported["to"], imported["path"]),
                         ({"line": 2, "column": 9}, {"line": 2, "column": 16}, str(self.ui.folder / "part.rk")))

    def test_a_check_detects_the_language(self):
        events = self.ui.run("func main() { a := 1; }", action="check", name="untitled")
        self.assertEqual(of_kind(events, "language")[0]["name"], "simpl")

    def test_output_plots_and_errors_keep_their_order(self):
        text = 'print("before")\nplot([1, 2], [3, 4])\nprint(1 // len(args()))'
        for engine in ENGINES:
            events = [event for event in self.ui.run(text, engine=engine) if event["kind"] != "language"]
            self.assertEqual([event["kind"] for event in events], ["output", "file", "diagnostic", "end"])
            self.assertEqual(events[1]["svg"], (self.ui.folder / "plot.svg").read_text())
            self.assertEqual(events[-1]["status"], 70)

    def test_input_is_given_at_once_or_line_by_line(self):
        text = "print(input(), args())\nprint(input())"
        for engine in ENGINES:
            events = self.ui.run(text, engine=engine, input="a\n", arguments=["-x y"])
            self.assertEqual(printed(events), 'a ["-x y"]\n')
            self.assertIn("end of the input", of_kind(events, "diagnostic")[0]["message"])

            job = self.ui.start(text, engine=engine)
            self.ui.events(job, "wait")
            self.ui.ask("input", job=job, text="b\n")
            self.assertEqual(printed(self.ui.events(job, "wait")), "b []\n")
            self.ui.ask("input", job=job, text="")
            self.assertIn("end of the input", of_kind(self.ui.events(job), "diagnostic")[0]["message"])

    def test_stop_ends_a_loop_and_a_wait(self):
        for engine in ENGINES:
            for text, sign in ((ENDLESS, "output"), ("print(input())", "wait")):
                job = self.ui.start(text, engine=engine)
                self.ui.events(job, sign)
                self.ui.ask("stop", job=job)
                self.assertEqual(self.ui.events(job)[-1]["reason"], "stopped")
        self.assertEqual(children_of(self.ui.process), [])

    def test_output_and_memory_are_bounded(self):
        line = 'let line = join(fill(1023, "x"), "")\n'
        for engine in ENGINES:
            for lines, reason in ((1024, "exited"), (1025, "output")):
                events = self.ui.run(line + f"for i in 0..{lines} {{ print(line) }}", engine=engine)
                self.assertEqual((len(printed(events)), events[-1]["reason"]), (1 << 20, reason))
            events = self.ui.run("print(len(fill(20_000_000, 1)))", engine=engine)
            self.assertIn("out of memory", of_kind(events, "diagnostic")[0]["message"])

    def test_a_run_stops_at_its_first_file_past_the_limit(self):
        text = 'struct Row { n: int }\nwhile true { write_csv("rows.csv", [Row(1)]) }'
        for events in [self.ui.events(job) for job in [self.ui.start(text, engine=engine) for engine in ENGINES]]:
            self.assertEqual((len(of_kind(events, "file")), events[-1]["reason"]), (2001, "output"))

    def test_a_ninth_run_is_refused_until_one_ends(self):
        jobs = [self.ui.start("print(input())") for _ in range(8)]
        with self.assertRaisesRegex(Refused, "stop one first"):
            self.ui.start("print(1)")
        for job in jobs:
            self.ui.ask("stop", job=job)
            self.assertEqual(self.ui.events(job)[-1]["reason"], "stopped")
            self.assertEqual(printed(self.ui.run("print(1)")), "1\n")

    def test_a_killed_run_leaves_the_server_standing(self):
        job = self.ui.start("print(input())")
        self.ui.events(job, "wait")
        [worker] = children_of(self.ui.process)
        os.kill(int(worker.parent.name), signal.SIGKILL)
        self.assertEqual(self.ui.events(job)[-1], {"kind": "end", "reason": "killed", "status": 137})
        self.assertEqual(printed(self.ui.run("print(1)")), "1\n")


class Life(unittest.TestCase):
    def test_time_is_bounded_but_not_while_waiting_for_input(self):
        with Workbench("--timeout", "2") as ui:
            waiting = ui.start("print(input())")
            ui.events(waiting, "wait")
            for job in [ui.start(ENDLESS, engine=engine) for engine in ENGINES]:
                self.assertEqual(ui.events(job)[-1]["reason"], "time")
            ui.ask("input", job=waiting, text="late\n")
            self.assertEqual(printed(ui.events(waiting)), "late\n")

    def test_runs_end_with_the_server_and_each_launch_has_its_own_secret(self):
        secrets = set()
        for ending in (signal.SIGTERM, signal.SIGKILL):
            with Workbench() as ui:
                secrets.add(ui.secret)
                ui.events(ui.start(ENDLESS), "output")
                [worker] = children_of(ui.process)
                ui.process.send_signal(ending)
                until(lambda: has_ended(worker), 30)
                if ending == signal.SIGTERM:
                    self.assertEqual(ui.process.wait(), 0)
                    self.assertEqual(list(ui.temporary.iterdir()), [])
        self.assertEqual(len(secrets), 2)

    def test_the_browser_gets_the_secret_through_a_private_file(self):
        with Workbench(opener='echo "$@" > partial && mv partial opened') as ui:
            until((ui.folder / "opened").exists)
            page = pathlib.Path((ui.folder / "opened").read_text().strip())
            self.assertNotIn(ui.secret, str(page))
            self.assertIn(ui.address, page.read_text())
            self.assertEqual(page.parent.stat().st_mode & 0o777, 0o700)

    def test_options_reach_each_run(self):
        with Workbench("--sandbox") as ui:
            self.assertIn("sandbox", of_kind(ui.run("plot([1], [1])"), "diagnostic")[0]["message"])

    def test_wrong_usage(self):
        for words, status in ((["ui", "a.rk", "b.rk"], 64), (["ui", "--loud"], 64), (["--sandbox", "ui"], 64),
                              (["ui", "."], 66)):
            done = subprocess.run([RECKON, *words, "--no-browser"], capture_output=True, text=True, timeout=60)
            self.assertEqual((done.returncode, done.stdout), (status, ""))
            self.assertIn("error:", done.stderr)


if __name__ == "__main__":
    unittest.main()
