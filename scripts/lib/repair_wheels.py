"""Makes the ROS wheels in this virtual environment usable from CMake, Rust and C++. They were packed for Python."""

import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy

PREFIX = Path(sys.prefix)

# What the wheels' CMake files say of the machine that built them, and what holds here.
REWRITES = {
    r'/opt/python/[^;"]*/numpy/_?core/include': numpy.get_include(),
    r'/opt/python/[^;"]*/include/python[^;"]*': sysconfig.get_path("include"),
    r"/usr/lib64/libtinyxml2\.so;": "",
    r"lttng-ust;": "",
}


def relocate_cmake_files() -> None:
    for file in PREFIX.glob("share/*/cmake/*.cmake"):
        text = file.read_text()
        for pattern, replacement in REWRITES.items():
            text = re.sub(pattern, replacement, text)
        file.write_text(text)


def detach_from_python() -> None:
    """Plain C libraries list the Python bindings as needed, which fail to load in a process that is not Python."""
    for library in PREFIX.glob("lib/*.so*"):
        if library.name.endswith("_py.so"):
            continue
        needed = subprocess.check_output(["patchelf", "--print-needed", library], text=True).split()
        removals = [word for name in needed if name.endswith("_generator_py.so") for word in ("--remove-needed", name)]
        if removals:
            subprocess.check_call(["patchelf", *removals, str(library)])


if __name__ == "__main__":
    relocate_cmake_files()
    detach_from_python()
    (PREFIX / "lib/librmw_implementation.so").symlink_to("librmw_fastrtps_cpp.so")
