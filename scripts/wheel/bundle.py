"""bundle.py WHEEL FOLDER: copies a wheel's libraries into it, with their licences.

It runs in the conda environment that the wheel was built in, and writes the new wheel to FOLDER.
"""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

PREFIX = Path(sys.prefix)
LINUX = sys.platform == "linux"
POLICY = f"manylinux_2_28_{platform.machine()}"

# The only libraries that a wheel may hold, and their conda packages. None is under the plain GPL.
ALLOWED = {
    "libflint": "libflint",
    "libgmp": "gmp",
    "libmpfr": "mpfr",
    "libprimesieve": "primesieve",
}
if not LINUX:
    ALLOWED["libc++"] = "libcxx"
# Part of it is inside the kernel.
STATIC = ["libstdcxx"] if LINUX else []

# Versions of libstdc++ beyond the policy, and an old one for each to stand in.
TOO_NEW = {"GLIBCXX_3.4.29": "GLIBCXX_3.4", "CXXABI_1.3.13": "CXXABI_1.3"}


def run(*command: str | Path, **variables: str) -> None:
    result = subprocess.run(command, capture_output=True, text=True, env=os.environ | variables)
    if result.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{result.stdout}{result.stderr}")


def lower_versions(library: Path) -> None:
    """Let `library` load beside an old libstdc++, by taking what that lacks from the kernel.

    The symbols lose their versions, so that the kernel's match. The loader would still demand the
    versions themselves, which patchelf cannot remove, so their records are pointed at old ones.
    """
    from elftools.elf.elffile import ELFFile

    exported = re.findall(r"(_Z\w+);", Path(__file__).with_name("exports.map").read_text())
    run("patchelf", *(x for name in exported for x in ("--clear-symbol-version", name)), library)
    with library.open("r+b") as file:
        elf = ELFFile(file)
        needs, indices = map(elf.get_section_by_name, (".gnu.version_r", ".gnu.version"))
        used = {symbol["ndx"] for symbol in indices.iter_symbols()}
        records, start = {}, needs["sh_offset"]
        for need, versions in needs.iter_versions():
            offset = start + need["vn_aux"]
            for version in versions:
                records[version.name] = offset, version.entry
                offset += version["vna_next"]
            start += need["vn_next"]
        for name in TOO_NEW.keys() & records.keys():
            (offset, entry), (_, old) = records[name], records[TOO_NEW[name]]
            if entry.vna_other in used:
                raise SystemExit(f"{library.name} needs more of {name} than exports.map lists")
            entry.vna_name, entry.vna_hash = old.vna_name, old.vna_hash
            file.seek(offset)
            file.write(elf.structs.Elf_Vernaux.build(entry))


def repair(wheel: Path, scratch: Path) -> Path:
    """The wheel with copies of its libraries, under names that no other package has."""
    folder = scratch / "repaired"
    if LINUX:
        # The libraries are read from here, so that the environment's own stay as they are.
        staged = scratch / "lib"
        staged.mkdir()
        for library in PREFIX.glob("lib/*.so.*"):
            copy, name = staged / library.name, library.name.split(".")[0]
            if name not in ALLOWED:
                copy.symlink_to(library)
            elif re.fullmatch(r"\.\d+", library.name.removeprefix(f"{name}.so")):
                run("strip", "--strip-unneeded", "-o", copy, library)
                if name == "libprimesieve":
                    lower_versions(copy)
        tree = unpacked(wheel, scratch / "plain")
        for module in tree.rglob("*.so"):
            run("patchelf", "--remove-rpath", module)
            run("strip", "--strip-unneeded", module)
        command = "auditwheel", "repair", "--plat", POLICY, "--only-plat", "--wheel-dir", folder
        run(*command, packed(tree, scratch / "stripped"), LD_LIBRARY_PATH=str(staged))
    else:
        run("delocate-wheel", "--wheel-dir", folder, wheel)
    return next(folder.iterdir())


def unpacked(wheel: Path, folder: Path) -> Path:
    run(sys.executable, "-m", "wheel", "unpack", "--dest", folder, wheel)
    return next(folder.iterdir())


def packed(tree: Path, folder: Path) -> Path:
    folder.mkdir(parents=True)
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", folder, tree)
    return next(folder.iterdir())


def bundled_packages(tree: Path) -> list[str]:
    """The packages whose libraries are in an unpacked wheel, which must all be allowed."""
    files = [*tree.glob("*.libs/*"), *tree.glob("*/.dylibs/*")]
    names = {re.split(r"[-.]", file.name)[0] for file in files}
    if strangers := names - ALLOWED.keys():
        raise SystemExit(f"the wheel may not hold {', '.join(sorted(strangers))}")
    if "libflint" not in names:
        raise SystemExit("the wheel does not hold FLINT")
    return sorted(ALLOWED[name] for name in names)


def add_licences(packages: Iterable[str], folder: Path) -> None:
    lines = ["This wheel holds these libraries, as conda-forge builds them.", ""]
    for name in packages:
        record = json.loads(next(PREFIX.glob(f"conda-meta/{name}-[0-9]*.json")).read_text())
        package = Path(record["extracted_package_dir"])
        texts = [*package.glob("info/licenses/**/*"), *package.glob("share/licenses/**/*")]
        if not (texts := [text for text in texts if text.is_file()]):
            raise SystemExit(f"{package} has no licence file")
        (folder / name).mkdir(parents=True)
        for text in texts:
            shutil.copy(text, folder / name)
        home = json.loads((package / "info/about.json").read_text())["home"]
        lines.append(f"{name} {record['version']}, under {record['license']}. Source: {home}")
    lines += ["", "The GNU licences supplement the GPL, whose text is in libflint/COPYING."]
    if LINUX:
        lines += ["Three symbols of primesieve were made to bind to weilcore's kernel."]
    (folder / "BUNDLED.txt").write_text("\n".join(lines) + "\n")


def main(wheel: Path, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        tree = unpacked(repair(wheel, Path(scratch)), Path(scratch, "final"))
        add_licences(bundled_packages(tree) + STATIC, next(tree.glob("*.dist-info")) / "licenses")
        packed(tree, folder)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
