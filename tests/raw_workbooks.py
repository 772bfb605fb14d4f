"""Writes workbooks from their XML: large ones quickly, and ones that unpack beyond the limits.

usage: raw_workbooks.py tables FOLDER TARGET.xlsx | bombs FOLDER
"""

from __future__ import annotations

import csv
import gzip
import random
import re
import struct
import sys
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, repeat
from pathlib import Path
from xml.sax.saxutils import escape

MIB = 1 << 20
FIRST_SHEET, PICTURE = "xl/sheet0.xml", "xl/picture.png"
# Where an entry of a zip archive's directory has its two sizes, and its name.
PACKED_SIZE, UNPACKED_SIZE, NAME = 20, 24, 46


def relationships(targets: Iterable[tuple[str, str]]) -> str:
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    rows = (f'<Relationship Id="{target}" Type="{kinds}/{kind}" Target="{target}"/>' for kind, target in targets)
    return f"<Relationships>{''.join(rows)}</Relationships>"


def write(path: Path, sheets: Mapping[str, Iterable[str]], strings: Iterable[str] = (), padding: int = 0) -> Path:
    """A sheet is its rows, in pieces. The strings are taken last. `padding` adds bytes that do not pack."""
    files = [f"sheet{number}.xml" for number in range(len(sheets))]
    listed = "".join(f'<sheet name="{name}" r:id="{file}"/>' for name, file in zip(sheets, files, strict=True))
    targets = [("sharedStrings", "strings.xml"), *(("worksheet", file) for file in files)]
    parts: dict[str, Iterable[str]] = {
        "_rels/.rels": [relationships([("officeDocument", "xl/workbook.xml")])],
        "xl/_rels/workbook.xml.rels": [relationships(targets)],
        "xl/workbook.xml": [f'<workbook xmlns:r="r"><sheets>{listed}</sheets></workbook>'],
    }
    for file, rows in zip(files, sheets.values(), strict=True):
        parts[f"xl/{file}"] = chain(["<worksheet><sheetData>"], rows, ["</sheetData></worksheet>"])
    items = (f"<si><t>{escape(text)}</t></si>" for text in chain(strings))
    parts["xl/strings.xml"] = chain(["<sst>"], items, ["</sst>"])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as part:
                part.writelines(piece.encode() for piece in pieces)
        archive.writestr(PICTURE, random.Random(1).randbytes(padding), zipfile.ZIP_STORED)
    return path


def from_tables(folder: Path, target: Path) -> Path:
    """A sheet for each CSV file, of at most 26 columns."""
    strings: dict[str, int] = {}
    number = re.compile(r"-?\d+(\.\d+)?")

    def cell(place: str, text: str) -> str:
        if number.fullmatch(text):
            return f'<c r="{place}"><v>{text}</v></c>'
        return f'<c r="{place}" t="s"><v>{strings.setdefault(text, len(strings))}</v></c>'

    def rows(file: Path) -> Iterator[str]:
        with file.open(encoding="utf-8-sig", newline="") as lines:
            for row, texts in enumerate(csv.reader(lines), 1):
                cells = (cell(f"{chr(ord('A') + column)}{row}", text) for column, text in enumerate(texts) if text)
                yield f'<row r="{row}">{"".join(cells)}</row>'

    return write(target, {file.stem: rows(file) for file in sorted(folder.glob("*.csv"))}, strings)


def restated(source: Path, target: Path, *claims: tuple[str, int, int]) -> Path:
    """A copy whose directory states other sizes. A claim is an entry, a field and its value."""
    data = bytearray(source.read_bytes())
    for entry, field, size in claims:
        struct.pack_into("<I", data, data.rindex(entry.encode()) - NAME + field, size)
    target.write_bytes(data)
    return target


def bombs(folder: Path) -> dict[Path, str]:
    """Each with some words of its refusal. The padding raises what the file as a whole may unpack to."""
    too_large = "200 times"
    number = "<c><v>1</v></c>"

    def book(name: str, rows: Iterable[str], strings: Iterable[str] = (), padding: int = MIB) -> Path:
        return write(folder / f"{name}.xlsx", {"Arcs": rows}, strings, padding)

    def copy(name: str, field: int, size: int, *others: tuple[str, int, int]) -> Path:
        return restated(honest, folder / f"{name}.xlsx", (FIRST_SHEET, field, size), *others)

    honest = book("repeated rows", repeat(f"<row>{number * 1000}</row>", 5000))
    # Each layer stays within the limit, but not both together.
    inner = book("gzipped", repeat(f"<row>{number * 10}</row>" * 1000, 60), padding=0)
    with zipfile.ZipFile(inner, "a") as archive:
        archive.writestr("blank", bytes(15 * MIB), zipfile.ZIP_STORED)
    inner.write_bytes(gzip.compress(inner.read_bytes()))
    shared = '<c t="s"><v>0</v></c>'
    return {
        honest: too_large,
        inner: too_large,
        copy("understated size", UNPACKED_SIZE, 100_000): "more than its stated size",
        copy("overstated packed size", PACKED_SIZE, MIB, (PICTURE, PACKED_SIZE, 0)): too_large,
        copy("overlapping entries", PACKED_SIZE, MIB): "overlap",
        copy("over 4 GiB", UNPACKED_SIZE, (1 << 32) - 2): "4 GiB",
        book("huge tag", chain(['<row r="'], repeat("1" * MIB, 15), ['"/>'])): "XML tag or comment",
        book("huge cell", chain(["<row><c><v>"], repeat("1" * MIB, 15), ["</v></c></row>"])): "a cell of more than",
        book("deep nesting", repeat("<a>" * 1000, 1000)): "nested",
        book("shared strings", repeat(f"<row>{shared}</row>", 100_000), ["x" * 32_000]): too_large,
        book("far-off cells", (f'<row><c r="XFD{row}"><v>1</v></c></row>' for row in range(1, 50_000))): "XFD1",
    }


if __name__ == "__main__":
    if sys.argv[1] == "tables":
        from_tables(*map(Path, sys.argv[2:]))
    else:
        bombs(Path(sys.argv[2]))
