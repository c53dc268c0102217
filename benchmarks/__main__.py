"""Print every benchmark, or those named, as Markdown for the docs."""

import argparse
import platform
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from benchmarks.kernels import compile_kernels
from covclust.core.kernels.workers import available_cores

TITLES = {
    "speed": "Against NumPy and SciPy",
    "tolerance": "With a tolerance",
    "growth": "Growth",
    "histories": "Unequal histories and other measures",
    "gaps": "Gaps",
    "algorithms": "Clustering",
    "memory": "Memory",
    "start_up": "Start-up",
    "samplers": "Samplers",
    "alternatives": "Against DTW and catch22",
    "reading": "Reading files",
    "hurst": "The hurst measure",
    "hurst_estimate": "Estimates of H and their errors",
    "hurst_noise": "H through noise",
    "hurst_rivals": "Against R/S, DFA and Whittle",
    "counting": "Counting clusters",
    "questions": "Is it real, how sure, and has it changed?",
    "panels": "Real series with known groups",
    "units": "The unit of the data",
    "command": "The command on many series",
    "workflow": "The workflow",
    "variants": "Variants of a study",
}


def processor() -> str:
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    return next((line.split(":")[1].strip() for line in lines if "model name" in line), platform.machine())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(TITLES))
    parts = parser.parse_args().parts or list(TITLES)
    if not set(parts) <= set(TITLES):
        parser.error(f"choose from: {', '.join(TITLES)}")
    compile_kernels()
    versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba"))
    print(f"{processor()}, {available_cores()} cores; Python {platform.python_version()}, {versions}.")
    for part in parts:
        print(f"\n## {TITLES[part]}\n", flush=True)
        import_module(f"benchmarks.{part}").main()


if __name__ == "__main__":
    main()
