"""Copies into a wheel the shared libraries that it needs, and the licences of all that it then holds.

usage: repair_wheel.py WHEEL FOLDER
"""

import hashlib
import importlib.metadata
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

# The reviewed licences, as SPDX expressions. Each covers the files that go into the library, and not its project's
# tests, examples or packaging. Before adding a row, read the copyright file of the library's package.
SHARED = {
    "libClp": "EPL-1.0",
    "libCoinUtils": "EPL-1.0",
    "libblas": "BSD-3-Clause",
    "libbz2": "bzip2-1.0.6",
    "libcrypto.so.3": "Apache-2.0",  # OpenSSL had another licence before version 3.
    "libfmt": "MIT",
    "libgfortran": "GPL-3.0-or-later WITH GCC-exception-3.1",
    "liblapack": "BSD-3-Clause",
    "libminizip": "Zlib",
    "libquadmath": "LGPL-2.1-or-later",
    "libtbb": "Apache-2.0",
    "libutf8proc": "MIT AND Unicode-DFS-2015",
    "libxlsxwriter": "BSD-2-Clause AND BSD-3-Clause AND MIT AND MPL-2.0",  # MPL-2.0 is that of its tmpfileplus.
    "libzip": "BSD-3-Clause",
}
# What is compiled in from headers or a static library, by one of its headers.
COMPILED_IN = {
    "CLI/CLI.hpp": "BSD-3-Clause",
    "boost/version.hpp": "BSL-1.0",
    "lemon/dijkstra.h": "BSL-1.0",
    "nlohmann/json.hpp": "MIT",
}
PYBIND11 = "BSD-3-Clause"

# Debian's copyright files refer to this folder for the text of a long licence.
COMMON_LICENCES = Path("/usr/share/common-licenses")
# The names there that differ from SPDX's.
COMMON_NAMES = {"GPL-3.0-or-later WITH GCC-exception-3.1": "GPL-3", "LGPL-2.1-or-later": "LGPL-2.1"}
NOTICE = """\
This wheel holds the work of others, listed below. The folder of each name has its copyright notices and licence.
A copyright file describes its whole project, and so may name licences of files that are not in this wheel.

The shared libraries are those of the system packages named, changed only in the names and paths by which they are
loaded. Each is a file of its own, which you may replace. Their source code is available under its own licence from the
project that the copyright file names, and on {system} with
"apt-get source NAME=VERSION". That includes Clp and CoinUtils under the Eclipse Public License 1.0, GCC's libgfortran
and libquadmath under the GNU licences, and the part of libxlsxwriter under the Mozilla Public License 2.0.

Clp and CoinUtils come under the Eclipse Public License 1.0 alone. Their contributors give no warranty and accept no
liability, as its sections 5 and 6 say.

"""


class RepairError(Exception):
    """The reason why no wheel is written."""


@dataclass(frozen=True)
class Component:
    """A work of others in the wheel."""

    name: str
    version: str
    licence: str
    form: str
    texts: list[Path]


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RepairError(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def packaged_files(pattern: str) -> dict[Path, str]:
    """The files of system packages that match the pattern, each with its package."""
    found = subprocess.run(["dpkg-query", "--search", pattern], capture_output=True, text=True, check=False).stdout
    rows = re.findall(r"^([^\s,]+).*: (/.*)$", found, re.MULTILINE)
    return {Path(path): package for package, path in rows if Path(path).is_file()}


def from_package(package: str, licence: str, form: str) -> Component:
    name, version = output_of("dpkg-query", "--show", "-f", "${source:Package} ${source:Version}", package).split()
    folder = Path("/usr/share/doc", package.partition(":")[0])
    if not (folder / "copyright").is_file():
        raise RepairError(f"{folder / 'copyright'} is missing. Reinstall {package} with its documentation.")
    texts = (COMMON_LICENCES / COMMON_NAMES.get(term, term) for term in licence.split(" AND "))
    common = [text for text in texts if text.is_file()]
    return Component(name, version, licence, form, [folder / "copyright", *folder.glob("NOTICE*"), *common])


def original_name(copy: Path) -> str:
    """auditwheel puts the start of a library's SHA-256 into the name of its copy."""
    return re.sub(r"-[0-9a-f]{8}(?=\.)", "", copy.name, count=1)


def reviewed_licence(copy: Path) -> str | None:
    return next((licence for name, licence in SHARED.items() if f"{original_name(copy)}.".startswith(f"{name}.")), None)


def shared_libraries(copies: list[Path]) -> list[Component]:
    licences = {copy: licence for copy in copies if (licence := reviewed_licence(copy))}
    if unreviewed := [original_name(copy) for copy in copies if copy not in licences]:
        raise RepairError(
            f"the wheel would carry libraries whose licences have not been reviewed: {', '.join(unreviewed)}.\n"
            "Build without them, or read their licences and add them to SHARED in scripts/repair_wheel.py."
        )
    return [
        from_package(package_of(copy), licence, f"as {copy.parent.name}/{copy.name}")
        for copy, licence in licences.items()
    ]


def package_of(copy: Path) -> str:
    for path, package in packaged_files(f"*/{original_name(copy)}").items():
        if f"-{hashlib.sha256(path.read_bytes()).hexdigest()[:8]}." in copy.name:
            return package
    raise RepairError(
        f"the {original_name(copy)} that was linked is not a system package's, so its licence is unknown."
    )


def compiled_in() -> list[Component]:
    components = []
    for header, licence in COMPILED_IN.items():
        packages = list(packaged_files(f"/usr/include/{header}").values())
        if not packages:
            raise RepairError(f"no system package holds {header}, so its licence is unknown.")
        components.append(from_package(packages[0], licence, "compiled in"))
    pybind11 = importlib.metadata.distribution("pybind11")
    texts = [Path(file.locate()) for file in pybind11.files or [] if file.name == "LICENSE"]
    if not texts:
        raise RepairError("the installed pybind11 has no LICENSE file.")
    return [*components, Component("pybind11", pybind11.version, PYBIND11, "compiled in", texts)]


def add_licences(dist_info: Path, components: list[Component]) -> str:
    """Copies the texts, names them in the metadata, and returns the list of the components."""
    folder = dist_info / "licenses" / "third-party"
    for component in components:
        (folder / component.name).mkdir(parents=True, exist_ok=True)
        for text in component.texts:
            shutil.copyfile(text, folder / component.name / text.name)
    listing = "".join(f"{one.name} {one.version}, {one.form}: {one.licence}\n" for one in components)
    system = output_of("sh", "-c", '. /etc/os-release && printf %s "$PRETTY_NAME"')
    (folder / "NOTICE").write_text(NOTICE.format(system=system) + listing, encoding="utf-8")

    metadata = (dist_info / "METADATA").read_text(encoding="utf-8")
    own = re.search(r"^License-Expression: (.*)$", metadata, re.MULTILINE)
    if not own:
        raise RepairError("the wheel's metadata has no License-Expression.")
    terms = {own[1], *(term for component in components for term in component.licence.split(" AND "))}
    files = sorted(path.relative_to(folder.parent) for path in folder.rglob("*") if path.is_file())
    fields = [f"License-Expression: {' AND '.join(sorted(terms))}", *(f"License-File: {file}" for file in files)]
    (dist_info / "METADATA").write_text(metadata.replace(own[0], "\n".join(fields), 1), encoding="utf-8")
    return listing


def replace_command(contents: Path, dist_info: Path) -> None:
    """auditwheel's own script fails under a path with a space, and after pip's --user or --target."""
    (script,) = contents.glob("*.data/scripts/ndcl")
    script.unlink()
    shutil.copyfile(Path(__file__).with_name("wheel_command.py"), contents / "_ndcl_command.py")
    with (dist_info / "entry_points.txt").open("a", encoding="utf-8") as entry_points:
        entry_points.write("[console_scripts]\nndcl = _ndcl_command:main\n")


def repair(plain: Path, destination: Path) -> Path:
    if not shutil.which("dpkg-query"):
        raise RepairError("the licences are taken from the packages of Debian or Ubuntu, and this system is neither.")
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        output_of(sys.executable, "-m", "auditwheel", "repair", plain, "--wheel-dir", work / "repaired")
        output_of(sys.executable, "-m", "wheel", "unpack", *work.glob("repaired/*.whl"), "--dest", work / "unpacked")
        (dist_info,) = work.glob("unpacked/*/*.dist-info")
        contents = dist_info.parent
        components = shared_libraries(sorted(contents.glob("*.libs/*"))) + compiled_in()
        print(add_licences(dist_info, components), end="", file=sys.stderr)
        replace_command(contents, dist_info)
        output_of(sys.executable, "-m", "wheel", "pack", contents, "--dest-dir", work)
        (wheel,) = work.glob("*.whl")
        destination.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copyfile(wheel, destination / wheel.name))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        print(repair(Path(sys.argv[1]), Path(sys.argv[2])))
    except RepairError as error:
        sys.exit(f"No wheel was written: {error}")
