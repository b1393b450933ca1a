"""The two compiled extensions, on Python's stable ABI. Everything else is in pyproject.toml."""

import sys
import sysconfig
from pathlib import Path
from zlib import crc32

from setuptools import Extension, setup

if sysconfig.get_config_var("Py_GIL_DISABLED"):
    sys.exit("sage_nabla needs Python's stable ABI, which a free-threaded Python does not have")

# A wheel claims no older Python than the one that built it: the macros in newer headers assume
# newer behaviour, whatever Py_LIMITED_API says.
MINOR = sys.version_info.minor


def kernel(package: str) -> Extension:
    folder = Path(*package.split("."), "kernel")
    sources, headers = sorted(folder.glob("*.c")), sorted(folder.glob("*.h"))
    checksum = crc32(b"".join(path.read_bytes() for path in sources + headers))
    return Extension(
        f"{package}._kernel",
        sources=list(map(str, sources)),
        depends=list(map(str, headers)),
        libraries=["m"],
        define_macros=[("Py_LIMITED_API", f"0x03{MINOR:02X}0000"), ("SOURCE", str(checksum))],
        py_limited_api=True,
        # The AVX2 arithmetic is exact only if products and sums are fused just where it says so.
        extra_compile_args=["-O3", "-std=gnu11", "-ffp-contract=off", "-Wall", "-Wextra"],
    )


setup(
    ext_modules=[kernel("sage_nabla.engine"), kernel("sage_nabla.combinat.schroeder.sweep")],
    options={"bdist_wheel": {"py_limited_api": f"cp3{MINOR}"}},
)
