"""Runs the TextMate grammar, by the rules of that format, over sample lines."""

import pathlib
import plistlib
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
GRAMMAR = plistlib.loads((ROOT / "editors/reckon.tmLanguage").read_bytes())


def rules_in(parent):
    for rule in parent.get("patterns", []):
        rule = GRAMMAR["repository"][rule["include"][1:]] if "include" in rule else rule
        yield from [rule] if "match" in rule or "begin" in rule else rules_in(rule)


def scopes_of(line):
    """The innermost scope of each character."""
    scopes = [""] * len(line)

    def paint(span, name):
        scopes[span[0] : span[1]] = [name.removesuffix(".reckon")] * (span[1] - span[0])

    def paint_match(match, name, captures):
        paint(match.span(), name)
        for group, capture in captures.items():
            if match[int(group)]:
                paint(match.span(int(group)), capture["name"])

    stack, at = [(GRAMMAR, "")], 0
    while True:
        parent, outer = stack[-1]
        tries = [(parent["end"], None)] if "end" in parent else []
        tries += [(rule.get("match") or rule["begin"], rule) for rule in rules_in(parent)]
        found = [(match, rule) for pattern, rule in tries if (match := re.compile(pattern).search(line, at))]
        if not found:
            assert len(stack) == 1, f"a rule stays open after {line!r}"
            return scopes
        match, rule = min(found, key=lambda pair: pair[0].start())
        paint((at, match.start()), outer)
        at = match.end()
        if rule is None:
            paint_match(match, outer, stack.pop()[0].get("endCaptures", {}))
        else:
            paint_match(match, rule.get("name", outer), rule.get("captures", {}))
            if "begin" in rule:
                stack.append((rule, rule.get("name", outer)))


class Grammar(unittest.TestCase):
    def check(self, line, *expected):
        """Each pair is the next piece of interest and its scope."""
        scopes, at = scopes_of(line), 0
        for piece, scope in expected:
            at = line.index(piece, at)
            self.assertEqual(set(scopes[at : at + len(piece)]), {scope}, f"{piece!r} in {line!r}")
            at += len(piece)

    def test_declarations(self):
        self.check("fn opłata(net: EUR) -> [Fee] { # why \"", ("fn", "storage.type.function"),
                   ("opłata", "entity.name.function"), ("net", "variable.other"), ("EUR", "support.type.currency"),
                   ("->", "keyword.operator"), ("Fee", "entity.name.type"), ("# why \"", "comment.line.number-sign"))
        self.check("struct Row { date: date }", ("Row", "entity.name.type"), ("date", "variable.other"),
                   ("date", "support.type"))
        self.check("currency GOLD(3)", ("currency", "storage.type.currency"), ("GOLD", "support.type.currency"))

    def test_literals(self):
        self.check("1_200.50EUR * 7.5% + 1e-3", ("1_200.50", "constant.numeric"), ("EUR", "support.type.currency"),
                   ("7.5%", "constant.numeric"), ("1e-3", "constant.numeric"))
        self.check("2031-05-09 + 3 days - (n) months", ("2031-05-09", "constant.numeric.date"),
                   ("days", "keyword.other.unit"), ("months", "keyword.other.unit"))
        self.check("for i2 in 1..=count", ("i2", "variable.other"), ("1", "constant.numeric"),
                   ("..=", "keyword.operator"), ("count", "variable.other"))

    def test_words_that_depend_on_their_place(self):
        self.check("row.fee to USD on row.day", ("fee", "variable.other.property"), ("to", "keyword.operator.word"),
                   ("on", "keyword.operator.word"), ("day", "variable.other.property"))
        self.check("let days = xs.sum(on: to)", ("days", "variable.other"), ("sum", "entity.name.function.call"),
                   ("on", "variable.other"), ("to", "variable.other"))

    def test_strings(self):
        string, escape = "string.quoted.double", "constant.character.escape"
        self.check(r'"# {{ \" {pad("x", to: 2):>9,.2} \q" if', ("# ", string), ("{{", escape), (r"\"", escape),
                   ("pad", "entity.name.function.call"), ('"x"', string), ("2", "constant.numeric"),
                   (":>9,.2", "constant.other.format"), (r"\q", "invalid.illegal.escape"), ("if", "keyword.control"))
        self.check('"never closed {f(', ("never closed", string))

    def test_every_keyword_of_the_lexer_is_known(self):
        source = (ROOT / "src/dialects/reckon/grammar.cpp").read_text()
        keywords = re.findall(r'"(\w+)"', re.search(r"keywords\[\] = \{(.*?)\}", source, re.S)[1])
        self.assertIn("while", keywords)
        for keyword in keywords:
            self.assertRegex(scopes_of(keyword)[0], "^(keyword|storage|constant)", keyword)


if __name__ == "__main__":
    unittest.main()
