"""Copies the built working tree, and makes one public function of the copy 20% slower.

`make bench BASE=. TREE=FOLDER` must then fail, on the workloads that call that function.
"""

import argparse
import shutil
from pathlib import Path

_SLOWER = """

def _slower(function):
    from time import perf_counter

    def slower(*arguments, **options):
        start = perf_counter()
        result = function(*arguments, **options)
        end = start + 1.2 * (perf_counter() - start)
        while perf_counter() < end:
            pass
        return result

    return slower


{name} = _slower({name})
"""

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new folder for the copy")
    parser.add_argument("function", nargs="?", default="prime_sums", help="(prime_sums)")
    args = parser.parse_args()
    if (args.folder / "src").exists():
        parser.error(f"{args.folder / 'src'} exists")
    shutil.copytree(Path(__file__).parents[2] / "src", args.folder / "src")
    with open(args.folder / "src" / "weilcore" / "__init__.py", "a") as file:
        file.write(_SLOWER.format(name=args.function))
