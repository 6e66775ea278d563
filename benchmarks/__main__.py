"""Run every benchmark, or those named: `python -m benchmarks [layout heatmap ...]`."""

import pkgutil
import subprocess
import sys
from pathlib import Path

_FOLDER = Path(__file__).parent


def main(names: list[str]) -> int:
    """Return 1 if a benchmark could not run. A bound that falls short is only printed."""
    modules = [module.name for module in pkgutil.iter_modules([str(_FOLDER)])]
    known = [name for name in modules if name not in ("__main__", "measure", "nulls", "planted")]
    if unknown := set(names) - set(known):
        print(f"No benchmark {', '.join(sorted(unknown))}. Choose from {', '.join(known)}.")
        return 2
    failed = False
    for name in names or known:
        print(f"\n== {name} ==", flush=True)
        # A process each, so that none inherits another's memory or warm caches.
        command = [sys.executable, "-m", f"benchmarks.{name}"]
        failed |= subprocess.run(command, cwd=_FOLDER.parent).returncode != 0
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
