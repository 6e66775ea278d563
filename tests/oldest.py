"""Print the lowest version that pyproject.toml allows of each package, as constraints for pip."""

import re
import tomllib
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]


def lowest():
    extras = dict(PROJECT["optional-dependencies"])
    del extras["dev"]
    needs = [*PROJECT["dependencies"], *(need for extra in extras.values() for need in extra)]
    bounds = (re.match(r"([\w-]+)(?:\[\w+\])?>=([\d.]+)", need) for need in needs)
    return dict(bound.groups() for bound in bounds)


if __name__ == "__main__":
    print(*(f"{name}=={version}" for name, version in lowest().items()), sep="\n")
