"""ifcseis beside the bare toolchain: python benchmarks/run.py MODEL... [OPTIONS]

The two take turns. The baseline is IfcOpenShell starting, and opening, meshing and writing the file.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from campus import campus
from measuring import checked, config_of, measure, median, name_of

import ifcseis

CONTENDERS = Path(__file__).with_name("contenders.py")
ONE_READING = ("--alternatives", 0)


def compare(model: Path, folder: Path, repeat: int) -> float | None:
    """The ratio of the times, unless IfcOpenShell alone cannot read the file."""
    turns = [
        (checked(model, *ONE_READING), measure(CONTENDERS, "ifcopenshell", model, folder / "copy.ifc"))
        for _ in range(repeat)
    ]
    own, bare = map(median, map(list, zip(*turns, strict=True)))
    ratio = own.seconds / bare.seconds if "write" in bare.stages else None
    baseline = f"{bare.seconds:.2f} | {sum(bare.stages.values()):.2f} | {ratio:.2f}" if ratio else "fails | |"
    print(f"| {name_of(model)} | {own.seconds:.2f} | {own.megabytes:.0f} | {baseline} |", flush=True)
    return ratio


def show_stages(model: Path) -> None:
    run = checked(model, *ONE_READING, program=(CONTENDERS, "ours"))
    print(f"{name_of(model)}:", ", ".join(f"{stage} {seconds:.2f}" for stage, seconds in run.stages.items()))


def compare_modes(model: Path, folder: Path, repeat: int) -> None:
    script = ifcseis.write_export(ifcseis.build_model(model, config_of(model)), folder)[1]
    theirs = median([measure(CONTENDERS, "opensees", script) for _ in range(repeat)]).stages
    own = measure(CONTENDERS, "our_modes", model, config_of(model)).stages
    assert abs(own["period"] / theirs["period"] - 1) < 1e-3
    print(f"Assembly and modes: {own['assembly and modes']:.2f} s; OpenSees {theirs['assembly and modes']:.2f} s")


def check_copies(model: Path, folder: Path, count: int) -> None:
    copies = campus(model, count, folder / "campus.ifc")
    config_of(copies).write_bytes(config_of(model).read_bytes())
    before, run, after = (checked(each, *ONE_READING) for each in (model, copies, model))
    one = median([before, after])
    shares = f"{run.seconds / one.seconds:.1f} and {run.megabytes / one.megabytes:.1f} times those of one"
    print(f"{count} copies: {run.seconds:.1f} s and {run.megabytes:.0f} MB, {shares} ({one.seconds:.1f} s)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--stages", action="store_true", help="also time each stage, in a further run")
    parser.add_argument("--opensees", action="store_true", help="for the first model, a frame without rigid zones")
    parser.add_argument("--campus", type=int, default=0, metavar="N", help="also check N copies of the first, once")
    arguments = parser.parse_args()
    models = arguments.models
    print("| Model | Time, s | Peak, MB | Baseline, s | Without its start, s | Ratio |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ratios = [ratio for model in models if (ratio := compare(model, folder, arguments.repeat))]
        if ratios:
            print(f"\nGeometric mean of {len(ratios)} ratios: {statistics.geometric_mean(ratios):.2f}")
        for model in models if arguments.stages else ():
            show_stages(model)
        if arguments.opensees:
            compare_modes(models[0], folder, arguments.repeat)
        if arguments.campus:
            check_copies(models[0], folder, arguments.campus)


if __name__ == "__main__":
    main()
