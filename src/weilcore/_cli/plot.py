"""Draw the cells that a sweep has stored."""

import argparse
import io
import sys
from pathlib import Path

from .. import plots
from .._base.length import Length
from .._spectra.result import Spectrum, other_name
from .._storage import atomic, stale
from .._storage.folder import load
from ..plots._canvas import AXES, has_zeros
from . import lfunction, options

_DPI = 120


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="the folder of a sweep, or one cell's file")
    parser.add_argument("-N", type=int, help="only the cells of this N; likewise -L and --cutoff")
    options.add_length(parser, required=False)
    parser.add_argument("--lfunction", metavar="LABEL", help="only the cells of this L-function")
    parser.add_argument(
        "--against", choices=AXES, help="the x axis (N or L, whichever varies more)"
    )
    parser.add_argument("--format", choices=("png", "pdf", "svg"), default="png", help="(png)")
    parser.add_argument("--out", metavar="DIR", help="where the pictures go (beside the cells)")


def _chosen(args: argparse.Namespace) -> list[Spectrum]:
    stored = load(args.folder)
    spectra = stored if isinstance(stored, list) else [stored]
    if not all(isinstance(each, Spectrum) for each in spectra):
        raise ValueError(
            f"{args.folder} holds results of continuum, and no cell: "
            "draw those with weilcore.plots.limit or weilcore.plots.prolate_ratios"
        )
    if args.L is not None or args.cutoff is not None:
        length = Length.parse(args.L, args.cutoff)
        spectra = [each for each in spectra if each._length == length]
    spectra = [each for each in spectra if args.N in (None, each.N)]
    if args.lfunction is not None:
        names = {each.lfunction.name for each in spectra if each.lfunction}
        name = args.lfunction if args.lfunction in names else lfunction.named(args.lfunction).name
        spectra = [each for each in spectra if each.lfunction and each.lfunction.name == name]
    if not spectra:
        raise ValueError(f"{args.folder} has no {'such' if stored else 'finished'} cell")
    # A cell may be stored for several requests. The one with the most μ stands for it.
    fullest = sorted(spectra, key=lambda each: (each.shifted, len(each.mu), each.digits))
    cells = {(other_name(each.lfunction), each._length, each.N): each for each in fullest}
    return sorted(cells.values(), key=lambda each: (float(each._length), each.N))


def _destination(args: argparse.Namespace) -> Path:
    if args.out is not None:
        return atomic.as_path(args.out, "--out")
    source = atomic.as_path(args.folder, "DIR")
    return source if stale.is_folder(source) else source.parent


def run(args: argparse.Namespace) -> int:
    spectra, folder = _chosen(args), _destination(args)
    figures = {"levels": plots.levels(spectra, against=args.against)}
    if any(map(has_zeros, spectra)):
        figures["matching-digits"] = plots.matching_digits(spectra, against=args.against)
    else:
        print("weilcore: no picture of matching digits: the cells have no zeros", file=sys.stderr)
    figures["pencil-spectrum"] = plots.pencil_spectrum(spectra)
    try:
        figures["ground-state"] = plots.ground_state(spectra[-1])
    except ValueError as error:
        print(f"weilcore: no picture of the ground state: {error}", file=sys.stderr)
    atomic.prepare(folder)
    for name, figure in figures.items():
        path, picture = folder / f"{name}.{args.format}", io.BytesIO()
        figure.savefig(picture, format=args.format, dpi=_DPI)
        atomic.write(path, picture.getvalue())
        print(path)
    return 0
