"""Each way of installing, in a folder outside the checkout. The slow ways are for scripts/test --packages."""

import email
import functools
import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import unittest
import zipfile
from pathlib import Path

import bare_root
from program import NDCL, ROOT, InFolder

BUILD = Path(NDCL).parent
CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


class Installing(InFolder):
    def call(self, *command, env=CLEAN):
        done = subprocess.run(list(map(str, command)), cwd=self.folder, env=env, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def assert_solves(self, program):
        result = json.loads(self.call(program, "solve", ROOT / "instances" / "cover.dow", "--json"))
        self.assertEqual((result["status"], result["cost"]), ("optimal", 2))

    def assert_consumer_solves(self, *options):
        self.call("cmake", "-S", ROOT / "examples" / "consumer", "-B", "consumer", *options)
        self.call("cmake", "--build", "consumer", "--parallel", os.cpu_count())
        self.assertEqual(self.call(self.folder / "consumer" / "consumer"), "cost 27.5\nchange -10\n")


class Quick(Installing):
    def test_a_consumer_finds_the_installed_package(self):
        self.call("cmake", "--install", BUILD, "--prefix", "prefix")
        self.assert_solves(self.folder / "prefix" / "bin" / "ndcl")
        self.assert_consumer_solves(f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}")
        for header in (self.folder / "prefix" / "include" / "ndcl").iterdir():
            for included in re.findall(r"#include (\S+)", header.read_text()):
                self.assertRegex(included, r'^(<\w+>|"ndcl/\w+\.hpp")$')

    def test_the_contents_of_the_deb_solve(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("ndcl_*.deb")
        self.assertIn("libtbb", self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, "root")
        self.assert_solves(self.folder / "root" / "usr" / "bin" / "ndcl")

    def test_a_missing_library_is_named_with_its_command(self):
        hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("TBB", "fmt")]
        done = subprocess.run(["cmake", "-S", ROOT, "-B", self.folder, *hidden], capture_output=True, text=True)
        self.assertIn("sudo apt-get install libtbb-dev libfmt-dev\n", done.stderr)

    def test_a_compiler_that_is_too_old_is_named(self):
        script = "set(CMAKE_CXX_COMPILER c++)\nset(CMAKE_CXX_COMPILER_ID GNU)\nset(CMAKE_CXX_COMPILER_VERSION 10.2.1)\n"
        self.write("old.cmake", f'{script}include("{ROOT}/cmake/compiler.cmake")')
        done = subprocess.run(["cmake", "-P", self.folder / "old.cmake"], capture_output=True, text=True)
        self.assertIn("needs GCC 11 or Clang 13, or later, but c++ is GNU 10.2.1", " ".join(done.stderr.split()))

    def test_each_library_of_headers_has_a_reviewed_licence(self) -> None:
        reviewed = runpy.run_path(str(ROOT / "scripts" / "repair_wheel.py"))
        sources = [path for name in ("src", "apps", "python") for path in (ROOT / name).rglob("*.[ch]pp")]
        included = {name for path in sources for name in re.findall(r"#include <(\w+)[/.]", path.read_text())}
        system = {"expat", "fcntl", "iconv", "linux", "poll", "sanitizer", "strings", "sys", "unistd", "zlib"}
        included = {re.sub(r"^Clp.*", "Clp", re.sub(r"^Coin.*", "CoinUtils", name)) for name in included}
        others = {name for name in included - system - {"pybind11"} if f"lib{name}" not in reviewed["SHARED"]}
        self.assertEqual(others, {header.partition("/")[0] for header in reviewed["COMPILED_IN"]})

    def test_the_readmes_commands_run(self):
        blocks = re.findall(r"```(sh|python)\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
        for name in ("instances", "scripts", "build"):
            (self.folder / name).symlink_to(BUILD if name == "build" else ROOT / name)
        lines = [line for kind, text in blocks if kind == "sh" for line in text.splitlines()]
        # scripts/test is running this, and the pip command is one of the slow ways.
        commands = [line for line in lines if line.startswith("build/ndcl ")]
        self.assertGreaterEqual(len(commands), 3)
        if BUILD == ROOT / "build":
            self.assertIn("lower bound", self.call(ROOT / next(li for li in lines if "scripts/run" in li).split()[0]))
        for command in commands:
            self.call("sh", "-c", command)
        (program,) = (text for kind, text in blocks if kind == "python")
        self.assertRegex(self.call(sys.executable, "-c", program, env=os.environ), "feasible|optimal")


class Slow(Installing):
    """Three builds: the wheel as it is released, and two without optimisation."""

    def assert_package_solves(self, programs):
        self.assert_solves(programs / "ndcl")
        program = "import ndcl, sys; print(ndcl.solve(ndcl.read(sys.argv[1])).cost)"
        self.assertEqual(self.call(programs / "python", "-c", program, ROOT / "instances" / "cover.dow"), "2\n")
        self.assertTrue(list(programs.parent.glob("lib/*/site-packages/ndcl/py.typed")))

    def pip(self, *arguments):
        return self.call(sys.executable, "-m", "pip", *arguments)

    @staticmethod
    @functools.cache
    def build_wheels() -> subprocess.CompletedProcess[str]:
        """Runs once, even if it fails."""
        return subprocess.run([ROOT / "scripts" / "wheel"], env=CLEAN, capture_output=True, text=True)

    def wheels(self) -> tuple[Path, Path]:
        """The plain wheel, and the one that carries its libraries."""
        built = self.build_wheels()
        self.assertEqual(built.returncode, 0, built.stderr)
        (plain,) = ROOT.glob("build-wheel/*.whl")
        return plain, ROOT / built.stdout.strip()

    def test_the_wheel_installs_into_a_virtual_environment(self) -> None:
        self.call(sys.executable, "-m", "venv", "venv")
        programs = self.folder / "venv" / "bin"
        self.call(programs / "pip", "install", "--no-index", self.wheels()[1])
        self.assert_package_solves(programs)

    def test_the_wheel_runs_where_its_libraries_are_absent(self) -> None:
        if reason := bare_root.refusal():
            self.skipTest(f"this machine does not permit a change of root: {reason}")
        root = bare_root.BareRoot(self.folder / "root")
        for name, wheel in zip(("plain", "repaired"), self.wheels(), strict=True):
            self.pip("install", "--no-index", "--no-compile", "--target", root.folder / name, wheel)
        root.add_allowed_libraries(*root.folder.glob("plain/ndcl/_core.*.so"))
        shutil.copy(ROOT / "instances" / "cover.dow", root.folder)
        (root.folder / "tmp").mkdir(exist_ok=True)

        self.call(sys.executable, "-c", "import ndcl", env={**CLEAN, "PYTHONPATH": str(root.folder / "plain")})
        failed = root.python("-c", "import ndcl", packages="/plain")
        self.assertRegex(failed.stderr, r"ndcl needs a system library: lib\S+ cannot open shared object file")

        program = "import ndcl; ndcl.read('cover.dow').write('a.xlsx'); print(ndcl.solve(ndcl.read('a.xlsx')).cost)"
        done = root.python("-c", program, packages="/repaired")
        self.assertEqual((done.returncode, done.stdout), (0, "2\n"), done.stderr)
        done = root.python(
            "/repaired/bin/ndcl", "solve", "a.xlsx", "--json", "--tables", "b.xlsx", packages="/repaired"
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(json.loads(done.stdout)["cost"], 2)
        self.assertTrue(zipfile.is_zipfile(root.folder / "b.xlsx"))

        # Split flow is what calls the LP solver.
        shutil.copytree(ROOT / "instances" / "warehouses", root.folder / "warehouses")
        program = "import ndcl; print(ndcl.solve(ndcl.read('warehouses', split=1)).cost)"
        done = root.python("-c", program, packages="/repaired")
        self.assertEqual((done.returncode, done.stdout), (0, "1125\n"), done.stderr)

    def test_the_wheel_has_the_licence_of_all_that_it_holds(self) -> None:
        with zipfile.ZipFile(self.wheels()[1]) as wheel:
            wheel.extractall(self.folder)
        (licences,) = self.folder.glob("*.dist-info/licenses")
        metadata = email.message_from_bytes((licences.parent / "METADATA").read_bytes())
        files = [str(path.relative_to(licences)) for path in licences.rglob("*") if path.is_file()]
        self.assertCountEqual(metadata.get_all("License-File", []), files)
        self.assertIn("LICENSE", files)

        notice = (licences / "third-party" / "NOTICE").read_text()
        rows = re.findall(r"^(\S+) \S+, (?:as ndcl.libs/(\S+)|compiled in): (.*)$", notice, re.MULTILINE)
        self.assertCountEqual([library for _, library, _ in rows if library], os.listdir(self.folder / "ndcl.libs"))
        texts = {}
        for name, _, licence in rows:
            texts[name] = "".join(path.read_text() for path in (licences / "third-party" / name).iterdir())
            self.assertIn("copyright", texts[name].lower())
            self.assertLessEqual(set(licence.split()), set(metadata["License-Expression"].split()))
        self.assertIn("TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION", texts["onetbb"])
        self.assertIn("3.2. Distribution of Executable Form", texts["libxlsxwriter"])
        self.assertIn("Boost Software License", texts["liblemon"])
        for name in ("clp", "coinutils"):
            self.assertIn("Eclipse Public License - v 1.0", texts[name])
        self.assertIn("Redistributions in binary form must reproduce", texts["lapack"])
        (runtime,) = (text for name, text in texts.items() if name.startswith("gcc-"))
        for title in ("GCC RUNTIME LIBRARY EXCEPTION", "Version 3, 29 June 2007", "Version 2.1, February 1999"):
            self.assertIn(title, runtime)
        self.assertIn("Wenzel Jakob", texts["pybind11"])

    def test_a_library_of_unknown_licence_stops_the_wheel(self) -> None:
        tools = {**CLEAN, "PATH": f"{ROOT / '.venv' / 'bin'}:{CLEAN['PATH']}", "LD_LIBRARY_PATH": str(self.folder)}
        # The second has a reviewed name, but is not the file that was reviewed.
        for library, message in (
            ("libother.so.1", "not been reviewed: libother"),
            ("libfmt.so.0", "licence is unknown"),
        ):
            with self.subTest(library):
                self.call("g++", "-shared", "-o", library, f"-Wl,-soname,{library}", self.write("empty.cpp", ""))
                self.call("python", "-m", "wheel", "unpack", self.wheels()[0], "--dest", f"with {library}", env=tools)
                (module,) = self.folder.glob(f"with {library}/*/ndcl/_core.*.so")
                self.call("patchelf", "--add-needed", library, module, env=tools)
                self.call("python", "-m", "wheel", "pack", module.parents[1], env=tools)
                command = ["python", ROOT / "scripts" / "repair_wheel.py", *self.folder.glob("*.whl"), "dist"]
                done = subprocess.run(command, cwd=self.folder, env=tools, capture_output=True, text=True)
                self.assertEqual(done.returncode, 1)
                self.assertIn(message, done.stderr)
                self.assertFalse((self.folder / "dist").exists())

    def test_the_readmes_command_with_the_systems_own_python(self):
        (command,) = (line for line in (ROOT / "README.md").read_text().splitlines() if "pip install ." in line)
        self.call("git", "clone", ROOT, "clone")
        unoptimised = {**CLEAN, "PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "SKBUILD_CMAKE_BUILD_TYPE": "None"}
        self.call("sh", "-ec", f"cd clone; {command}", env=unoptimised)
        self.assert_package_solves(self.folder / "clone" / ".venv" / "bin")

    def test_a_git_url(self):
        # This stops after reading the metadata. Installing would build a clone, as the README's command does.
        self.assertIn("Successfully downloaded ndcl", self.pip("download", f"git+{ROOT.as_uri()}"))

    def test_add_subdirectory_with_clang(self):
        self.assert_consumer_solves(
            f"-DNDCL_CHECKOUT={ROOT}", "-DCMAKE_CXX_COMPILER=clang++", "-DCMAKE_BUILD_TYPE=None", "-DNDCL_UNITY=OFF"
        )


if __name__ == "__main__":
    unittest.main(defaultTest="Quick", verbosity=2)
