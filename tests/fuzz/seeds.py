"""Writes a fuzz target's first inputs, from the project's own examples and tests: seeds.py TARGET FOLDER."""

import codecs
import hashlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXTENSIONS = {"reckon": "rk", "cmm": "cmm", "currency": "cur", "date": "dt", "matrix": "mx", "simpl": "simpl"}
CPP_LITERAL = re.compile(rb'R"\((.*?)\)"|"((?:[^"\\\n]|\\.)*)"s?|\'(?:[^\'\\]|\\.)\'', re.S)
COMMENT = re.compile(rb"[ \t]*(?:# [^\n]*|//\s*(?:out|error|warning|stdin|exit|args):[^\n]*)|^//[^\n]*", re.M)
CELL_TYPES = ["string", "int", "decimal?", "float", "money", "EUR", "date", "period", "bool", "currency"]


def files(*patterns: str) -> Iterator[Path]:
    for pattern in patterns:
        yield from sorted(ROOT.glob(pattern))


def literals(*patterns: str) -> Iterator[bytes]:
    """The strings in C++ files, with neighbours joined as the compiler joins them."""
    for path in files(*patterns):
        source, text, end = path.read_bytes(), b"", 0
        for match in CPP_LITERAL.finditer(source):
            if source[end : match.start()].strip():
                yield text
                text = b""
            escaped = re.sub(rb"\\u(\w{4})", lambda code: chr(int(code[1], 16)).encode(), match[2] or b"")
            text += match[1] or codecs.escape_decode(escaped)[0]
            end = match.end()
        yield text


def programs(dialect: str, keeps_comments: bool = False) -> Iterator[bytes]:
    for path in files(*(f"{folder}/**/*.{EXTENSIONS[dialect]}" for folder in ("examples", "tests/programs"))):
        text = path.read_bytes()
        if not keeps_comments and dialect != "matrix":
            text = COMMENT.sub(b"", text)
        named = [path.parent / name.decode() for name in re.findall(rb'"([\w/]+\.(?:rk|csv))"', text)]
        yield text + b"".join([b"\f" + other.read_bytes() for other in named if other.is_file()][:1])
        if dialect == "reckon":
            yield from text.split(b"\n\n")
    for path in files("*.md", "docs/**/*.md"):
        yield from re.findall(rb"^```%b\b[^\n]*\n(.*?)^```" % dialect.encode(), path.read_bytes(), re.M | re.S)
    if dialect == "reckon":
        examples = literals("src/runtime/library/*.cpp", "src/dialects/reckon/*.cpp")
        yield from (example.split(b" => ")[0] for example in examples if b" => " in example)


def tables() -> Iterator[bytes]:
    """Each is a line that gives the row's type, and then a file."""
    head = b"a:string"
    texts = [path.read_bytes() for path in files("examples/**/*.csv", "tests/programs/**/*.csv")]
    for count, text in enumerate([*literals("tests/formats/csv_test.cpp"), *texts]):
        if re.fullmatch(rb"(\w+:\w+\?? ?)+", text):
            head = text
        elif b"\n" in text:
            names = re.findall(rb"[A-Za-z_]+", text.split(b"\n")[0])
            yield head + b"\n" + text
            yield b" ".join(name + b":string" for name in names) + b"\n" + text
        elif len(text) < 30 and re.search(rb"\d", text):
            for kind in ("date", "money", CELL_TYPES[count % len(CELL_TYPES)]):
                yield b"x:%b\nn;x\n1;%b\n" % (kind.encode(), text)


def seeds(target: str) -> Iterator[bytes]:
    if target == "csv":
        yield from tables()
    elif target == "rates":
        yield from literals("tests/formats/rate_file_test.cpp")
        yield from (path.read_bytes() for path in files("examples/**/*rates*.*", "tests/programs/**/*.cfg"))
    elif target == "fmt":
        yield from programs("reckon", keeps_comments=True)
        yield from literals("tests/fmt/*.cpp", "tests/dialects/reckon_grammar_test.cpp")
    else:
        yield from programs(target)


if __name__ == "__main__":
    folder = Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for seed in seeds(sys.argv[1]):
        (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
