"""What pyproject.toml cannot say: CMake knows the version, and builds the package."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.errors import SetupError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
NEEDS = ("pcctp's library needs a C compiler, CMake, pkg-config, jansson and zlib. On Debian or "
         "Ubuntu: sudo apt-get install gcc libc6-dev make cmake pkg-config libjansson-dev zlib1g-dev")


class BuildWithCMake(build_py):
    def run(self) -> None:
        if getattr(self, "editable_mode", False):
            raise SetupError("in place of an editable install, build with CMake and set "
                             "PYTHONPATH=build/python")
        with tempfile.TemporaryDirectory() as folder:
            jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(len(os.sched_getaffinity(0))))
            try:
                subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-DPCCTP_LIBRARY_ONLY=ON"],
                               check=True)
                subprocess.run(["cmake", "--build", folder, "--parallel", jobs], check=True)
            except (OSError, subprocess.CalledProcessError) as error:
                raise SetupError(f"{error}\n{NEEDS}") from None
            package = Path(self.build_lib, "pcctp")
            shutil.rmtree(package, ignore_errors=True)
            shutil.copytree(Path(folder, "python/pcctp"), package)


class WithLibrary(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """ctypes loads the library, so a wheel depends on the platform alone."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.findall(r"project\(pcctp VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    distclass=WithLibrary,
    cmdclass={"build_py": BuildWithCMake, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": "build-wheel"}},  # `build` is CMake's
)
