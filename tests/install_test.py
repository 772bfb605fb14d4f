"""Each way of installing, in a folder outside the checkout. The slow ways are for scripts/test --packages."""

import json
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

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
    def environment(self):
        self.call(sys.executable, "-m", "venv", "venv")
        return self.folder / "venv" / "bin"

    def assert_package_solves(self, programs):
        self.assert_solves(programs / "ndcl")
        program = "import ndcl, sys; print(ndcl.solve(ndcl.read(sys.argv[1])).cost)"
        self.assertEqual(self.call(programs / "python", "-c", program, ROOT / "instances" / "cover.dow"), "2\n")
        self.assertTrue(list(programs.parent.glob("lib/*/site-packages/ndcl/py.typed")))

    def test_a_wheel(self):
        self.call(sys.executable, "-m", "pip", "wheel", ROOT, "--no-deps", "--wheel-dir", "dist")
        programs = self.environment()
        self.call(programs / "pip", "install", "--no-index", *self.folder.glob("dist/*.whl"))
        self.assert_package_solves(programs)

    def test_the_readmes_command_with_the_systems_own_python(self):
        (command,) = (line for line in (ROOT / "README.md").read_text().splitlines() if "pip install" in line)
        self.call("git", "clone", ROOT, "clone")
        self.call("sh", "-ec", f"cd clone; {command}", env={**CLEAN, "PATH": "/usr/sbin:/usr/bin:/sbin:/bin"})
        self.assert_package_solves(self.folder / "clone" / ".venv" / "bin")

    def test_a_git_url(self):
        programs = self.environment()
        self.call(programs / "pip", "install", f"git+{ROOT.as_uri()}")
        self.assert_package_solves(programs)

    def test_add_subdirectory_with_clang(self):
        self.assert_consumer_solves(
            f"-DNDCL_CHECKOUT={ROOT}", "-DCMAKE_CXX_COMPILER=clang++", "-DCMAKE_BUILD_TYPE=None", "-DNDCL_UNITY=OFF"
        )


if __name__ == "__main__":
    unittest.main(defaultTest="Quick")
