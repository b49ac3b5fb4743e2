"""The Spack package of numa-gcc, which builds the checkout that holds it."""

from pathlib import Path
from typing import Any

from spack.package import (  # type: ignore
    Executable, Package, depends_on, resource, variant, version, working_dir)

CHECKOUT = Path(__file__).resolve().parents[5]


def latest_tarballs() -> dict[str, tuple[str, str]]:
    """For each release of GCC, its latest known version and the checksum."""
    rows = [line.split() for line in
            (CHECKOUT / "config" / "tarballs.txt").read_text().splitlines()
            if line.endswith(".0.tar.xz")]
    return {name[4:6]: (name[4:-7], checksum) for checksum, name in rows}


TARBALLS = latest_tarballs()


class NumaGcc(Package):  # type: ignore
    """GCC with an OpenMP library for NUMA machines that needs no tuning."""

    version("main", git=CHECKOUT.as_uri(), branch="main")

    variant("release", default=max(TARBALLS), values=tuple(TARBALLS),
            description="The release of GCC to build on")
    variant("compiler", default=True,
            description="Build the compilers, and not just the library")

    for release, (number, checksum) in TARBALLS.items():
        resource(name=f"gcc-{number}", when=f"release={release}",
                 url=f"https://ftpmirror.gnu.org/gnu/gcc/gcc-{number}/"
                 f"gcc-{number}.tar.xz", sha256=checksum,
                 placement="gcc-source")

    for language in ("c", "cxx", "fortran"):
        depends_on(language, type="build")
    for tool in ("gmake", "patch", "diffutils", "findutils", "tar", "xz"):
        depends_on(tool, type="build")
    depends_on("python@3.9:", type=("build", "run"))
    for needed in ("gmp", "mpfr", "mpc", "zlib-api"):
        depends_on(needed, when="+compiler")

    def setup_build_environment(self, env: Any) -> None:
        env.set("NUMA_GCC_CACHE", str(Path(self.stage.path, "cache")))

    def install(self, spec: Any, prefix: Any) -> None:
        top = Path(self.stage.source_path)
        with working_dir(str(top / "build"), create=True):
            Executable(str(top / "configure"))(
                f"--prefix={prefix}",
                f"--with-gcc-source={top / 'gcc-source'}")
            Executable("make")(
                "install" if "+compiler" in spec else "install-runtime")
