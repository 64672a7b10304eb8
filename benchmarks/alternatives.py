"""What the other readings cost: python benchmarks/alternatives.py MODEL...

Each model is checked from the command line by default, and then with --alternatives 0.
"""

import statistics
import sys
from pathlib import Path

from measuring import checked, name_of


def main() -> None:
    print("| Model | Default, s | No alternatives, s | Ratio |\n|---|--:|--:|--:|")
    rows = []
    for model in map(Path, sys.argv[1:]):
        full, bare = checked(model).seconds, checked(model, "--alternatives", 0).seconds
        rows.append((full, bare))
        print(f"| {name_of(model)} | {full:.1f} | {bare:.1f} | {full / bare:.2f} |", flush=True)
    print(f"In all {sum(full for full, _ in rows) / sum(bare for _, bare in rows):.2f} times;", end=" ")
    print(f"geometric mean {statistics.geometric_mean(full / bare for full, bare in rows):.2f}")


if __name__ == "__main__":
    main()
