"""One sitting at the workbench in headless Chromium."""

import unittest

from browser import CTRL, END, ENTER, ESCAPE, F8, TAB, Browser
from workbench import Workbench, until

EDITOR = "document.querySelector('.CodeMirror').CodeMirror"
REPORT = """struct Fee { name: string, amount: EUR }
table([Fee("<b>post</b>", 2.50 EUR), Fee("ink", 12 EUR)])
plot([1, 2], [3, 4], title: "<i>up</i>")
"""


class Sitting(unittest.TestCase):
    def test_a_sitting(self):
        files = {"fees.rk": REPORT, "two.cmm": "int main() {}"}
        self.ui = self.enterContext(Workbench("fees.rk", files=files, opener='ln -s "$1" opened'))
        self.page = self.enterContext(Browser())
        until((self.ui.folder / "opened").exists)
        self.page.command("/url", url=(self.ui.folder / "opened").resolve().as_uri())
        self.page.wait_for("#verdict", "No problems")
        self.assertEqual(self.page.texts(".cm-keyword"), ["struct"])
        self.assertNotIn(self.ui.secret, self.page.evaluate("location.href"))

        for engine in ("native", "vm"):
            self.page.evaluate("document.getElementById('engine').value = arguments[0]", engine)
            self.see_a_table_and_a_plot()
            self.answer_and_stop()
            self.see_long_output()
        self.find_an_error()
        self.reload_and_save()
        self.open_others()
        self.switch_the_theme()
        # Status 422 is an answer that the page handles, such as that a path is no folder.
        log = self.page.command("/se/log", type="browser")
        self.assertEqual([entry for entry in log if "status of 422" not in entry["message"]], [])

    def write(self, text):
        self.page.evaluate(f"{EDITOR}.setValue(arguments[0]), {EDITOR}.focus()", text)

    def run_until(self, status):
        self.page.press(ENTER, holding=CTRL)
        self.page.wait_for("#status", status)

    def see_a_table_and_a_plot(self):
        self.write(REPORT)
        self.run_until("Finished")
        self.assertEqual([row.split() for row in self.page.texts(".table > span")],
                         [["name", "amount"], ["<b>post</b>", "2.50", "EUR"], ["ink", "12.00", "EUR"]])
        until(lambda: self.page.evaluate("document.querySelector('#output img').naturalWidth > 0"))
        self.assertEqual(self.page.texts("#output :is(b, i, svg)"), [])

    def answer_and_stop(self):
        self.write('var n = int(input())\nprint("twice:", 2 * n)\nwhile true { n = 1 - n }')
        self.run_until("Waiting for input")
        self.page.press("21" + ENTER)
        self.page.wait_for("#output", "21\ntwice: 42")
        self.page.press(".", holding=CTRL)
        self.page.wait_for("#status", "Stopped")

    def see_long_output(self):
        self.write("for i in 0..1700 { print(i) }")
        self.run_until("Finished")
        self.assertEqual(self.page.texts("#output"), ["".join(f"{i}\n" for i in range(1700))])

    def find_an_error(self):
        self.write('print("🙂", )')
        self.page.evaluate(f"{EDITOR}.setCursor(0, 12)")
        self.page.press("cost" + END)
        self.page.wait_for("#problems", "cost")
        self.assertEqual(self.page.texts(".problem.error"), ["cost"])
        self.page.press(F8)
        self.page.wait_for("#cursor", "Line 1, column 12")
        self.page.press(END)
        self.run_until("Not run")
        self.page.click("#output .diagnostic a")
        self.page.wait_for("#cursor", "Line 1, column 12")

    def reload_and_save(self):
        file = self.ui.folder / "fees.rk"
        self.write("print(1)")
        self.page.command("/refresh")
        self.page.wait_for("#unsaved")
        self.assertEqual(self.page.evaluate(f"{EDITOR}.getValue()"), "print(1)")

        file.write_text("# from elsewhere")
        self.page.press("s", holding=CTRL)
        self.page.wait_for("#question", "changed on disk")
        self.assertEqual(file.read_text(), "# from elsewhere")
        self.page.click("button[value=Overwrite]")
        until(lambda: not self.page.texts("#unsaved"))
        self.assertEqual(file.read_text(), "print(1)")

    def open_others(self):
        self.page.press("o", holding=CTRL)
        self.page.wait_for("#file-list", "two.cmm")
        self.page.press("two.cmm" + ENTER)
        self.page.wait_for("#name", "two.cmm")
        self.page.wait_for(".cm-type", "int")
        for text in ("// int main() {}", "int main() {}"):
            self.page.press("/", holding=CTRL)
            self.assertEqual(self.page.evaluate(f"{EDITOR}.getValue()"), text)

        self.page.click("#examples")
        self.page.click("button[value='report.rk']")
        self.page.wait_for("#name", "report.rk")
        self.run_until("Finished")
        self.page.wait_for("#output", "Revenue")
        self.page.press("s", holding=CTRL)
        self.page.wait_for("#file-title", "Save")
        self.page.press("copy.rk" + ENTER)
        self.page.wait_for("#name", "copy.rk")
        self.assertIn("Revenue", (self.ui.folder / "copy.rk").read_text())

        self.page.press(ESCAPE + TAB)
        self.assertEqual(self.page.evaluate("document.activeElement.tagName"), "SUMMARY")

    def switch_the_theme(self):
        colour = "getComputedStyle(document.body).backgroundColor"
        before = self.page.evaluate(colour)
        self.page.click("#theme")
        self.assertNotEqual(self.page.evaluate(colour), before)


if __name__ == "__main__":
    unittest.main()
