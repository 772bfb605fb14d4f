"""Finds the file of a public instance in a folder of downloads, and converts it."""

from __future__ import annotations

import gzip
import os
import zlib
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from errors import BenchmarkError
from storage import digest_of

from sets import converters, dow, network
from sets.reference import Reference

DOCS = "docs/benchmark-sets.md says where to get the files"
# The folder of each collection in OR-Datasets, and how many other files come before its first.
LOCATION_FOLDERS = {
    "delmaire": ("Lib_1", 0),
    "holmberg": ("Lib_2", 0),
    "orlib": ("Lib_3", 24),
    "yang": ("Lib_4", 0),
    "tbed": ("Lib_5", 0),
}


class Download(NamedTuple):
    paths: tuple[str, ...]  # How its path may end: first as published, then under the instance's name.
    suffix: str  # Of the converted file.
    convert: Callable[..., str]  # It gets the text of each file.
    companion: str = ""  # The suffix of a second file, which lies beside the first.


def download_of(name: str) -> Download:
    source, _, model = name.partition(":")
    if split := {"split": converters.split, "fine-split": converters.fine_split}.get(model):
        return Download((f"{source}.dow",), ".json", lambda text: network.as_text(split(dow.parse(text))))
    match source.split("-"):
        case ["cmst", *_]:
            return Download(
                (f"{source}.txt",), ".json", lambda text: network.as_text(converters.cmst(text, int(model)))
            )
        case ["wind", number]:
            paths, feeders = (f"data_{number}.turb", f"{source}.turb"), int(model) if model else None
            return Download(
                paths, ".json", lambda *texts: network.as_text(converters.wind(texts[0], texts[1], feeders)), ".cbl"
            )
        case ["steiner", track, number]:
            paths = f"Track{track}/instance{number}.gr", f"{name}.gr"
            return Download(paths, ".json", lambda text: network.as_text(converters.steiner(text)))
        case ["timed", *_]:
            return Download((f"{name}.txt",), ".json", lambda text: network.as_text(converters.timed(text)))
        case ["location", collection, number]:
            folder, before = LOCATION_FOLDERS[collection]
            paths = f"{folder}/p{before + int(number)}", f"{name}.txt"
            return Download(paths, ".json", lambda text: network.as_text(converters.location(text)))
    if model:
        return Download((f"{source}.txt",), ".json", lambda text: network.as_text(converters.sndlib(text, model)))
    return Download((f"{name}.dow",), ".dow", lambda text: dow.as_text(dow.parse(text)))


def _text_of(file: Path) -> str:
    raw = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
    return raw.decode(errors="replace")


def listed(names: list[str]) -> str:
    """The published files of these instances."""
    return ", ".join(dict.fromkeys(download_of(name).paths[0] for name in names))


class Downloads:
    """The files at any depth of a folder, plain or gzipped."""

    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise BenchmarkError(f"--data {folder} is not a folder")
        self.files: dict[str, list[Path]] = defaultdict(list)
        for parent, _, names in os.walk(folder.absolute(), followlinks=True):
            for name in names:
                file = Path(parent, name)
                plain = name.removesuffix(".gz")
                self.files[plain].append(file)
                self.files[f"{file.parent.name}/{plain}"].append(file)

    def candidates(self, name: str) -> list[Path]:
        return sorted(file for path in download_of(name).paths for file in self.files.get(path, []))

    def converted(self, reference: Reference) -> bytes:
        """Collections reuse names, so this takes the candidate that holds the instance of the reference values."""
        download, problems = download_of(reference.name), []
        for file in self.candidates(reference.name):
            try:
                companion = file.with_name(file.name.replace(Path(download.paths[0]).suffix, download.companion))
                content = download.convert(*map(_text_of, [file, companion] if download.companion else [file])).encode()
            except (OSError, EOFError, zlib.error) as error:
                problems.append(f"{file} cannot be read ({error})")
            except (ValueError, IndexError, TypeError, ZeroDivisionError):
                problems.append(f"{file} is cut short, or in another format")
            else:
                if digest_of(content) == reference.digest:
                    return content
                problems.append(f"{file} is cut short, or holds another instance")
        raise BenchmarkError(f"no download holds {reference.name}: {'; '.join(problems)}. {DOCS}")
