"""The two compiled extensions, on Python's stable ABI. Everything else is in pyproject.toml."""

from pathlib import Path

from setuptools import Extension, setup


def kernel(package: str) -> Extension:
    folder = Path(*package.split("."), "kernel")
    return Extension(
        f"{package}._kernel",
        sources=sorted(map(str, folder.glob("*.c"))),
        depends=sorted(map(str, folder.glob("*.h"))),
        libraries=["m"],
        define_macros=[("Py_LIMITED_API", "0x030B0000")],
        py_limited_api=True,
        # The AVX2 arithmetic is exact only if products and sums are fused just where it says so.
        extra_compile_args=["-O3", "-std=gnu11", "-ffp-contract=off", "-Wall", "-Wextra"],
    )


setup(
    ext_modules=[kernel("sage_nabla.algebra.modular"), kernel("sage_nabla.combinat.paths")],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
