"""Turns the names of sets, the names of instances and paths into files that ndcl can read."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path
from random import Random

from errors import BenchmarkError
from generators.recipes import DOW_RECIPES, JSON_RECIPES
from storage import BUILD, digest_of, write_atomically

from sets import dow, network
from sets.downloads import DOCS, Downloads, download_of, listed
from sets.reference import REFERENCES, SETS, Reference

CACHE = BUILD / "benchmark-instances"
OWN_FILES = "files"  # The set of the instances that are given by their paths.
GENERATED = DOW_RECIPES.keys() | JSON_RECIPES.keys()


@dataclass(frozen=True)
class Instance:
    file: Path
    reference: Reference

    @property
    def name(self) -> str:
        return self.reference.name


def file_stem(name: str) -> str:
    return name.replace(":", "-")


def _generated(reference: Reference) -> Instance:
    name = reference.name
    file = CACHE / f"{file_stem(name)}.{'dow' if name in DOW_RECIPES else 'json'}"
    if not file.exists() or digest_of(file.read_bytes()) != reference.digest:
        random = Random(f"{name.partition(':')[0]}/1")  # With its rules, it stays the same network.
        text = (
            dow.as_text(DOW_RECIPES[name](random))
            if name in DOW_RECIPES
            else network.as_text(JSON_RECIPES[name](random))
        )
        if (digest := digest_of(text.encode())) != reference.digest:
            raise BenchmarkError(f"{name} comes out with the digest {digest}, but reference.csv has {reference.digest}")
        write_atomically(file, text.encode())
    return Instance(file, reference)


def _public(reference: Reference, downloads: Downloads) -> Instance:
    file = CACHE / (file_stem(reference.name) + download_of(reference.name).suffix)
    write_atomically(file, downloads.converted(reference))
    return Instance(file, reference)


def _own(path: Path) -> Instance:
    if not path.exists():
        raise BenchmarkError(f"{path} is no set, instance or file. The sets are {', '.join(SETS)}")
    files = sorted(file for file in path.iterdir() if file.is_file()) if path.is_dir() else [path]
    return Instance(path, Reference(path.stem, OWN_FILES, digest_of(b"".join(file.read_bytes() for file in files))))


def select(words: list[str], data: Path | None) -> list[Instance]:
    """All files are made first, so that a bad download shows before any long run."""
    names = list(dict.fromkeys(name for word in words for name in SETS.get(word, [word])))
    found = {name: _own(Path(name)) for name in names if name not in REFERENCES}
    public = [name for name in names if name not in found and name not in GENERATED]
    if data is not None:
        downloads = Downloads(data)
        if missing := [name for name in public if not downloads.candidates(name)]:
            raise BenchmarkError(f"{data} lacks {listed(missing)}. {DOCS}")
        found |= {name: _public(REFERENCES[name], downloads) for name in public}
    elif public:
        need = f"public instances need --data FOLDER, with {listed(public)}. {DOCS}"
        if public == names:
            raise BenchmarkError(f"nothing to run: the {need}")
        print(f"skipping {len(public)} of {len(names)} instances: the {need}", file=sys.stderr)
    found |= {name: _generated(REFERENCES[name]) for name in names if name in GENERATED}
    return [found[name] for name in names if name in found]
