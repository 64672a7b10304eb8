"""Set up .venv from a bare Python 3.11+, then check a sample or run the tests.

python dev.py sample [NAME]     check sample_models/NAME.ifc, by default frame-office, and write to out/
python dev.py test [ARGS...]    run pytest
python dev.py messages          bring the Chinese catalogue up to date with the source
python dev.py setup [EXTRAS]    only install, with extras such as test,lint,oracle
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PYTHON = ROOT / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(*arguments: object) -> int:
    return subprocess.call([str(PYTHON), *map(str, arguments)], cwd=ROOT)


def set_up(extras: str) -> None:
    if not PYTHON.exists():
        venv.create(ROOT / ".venv", with_pip=True)
    print("Installing into .venv", flush=True)
    if python("-m", "pip", "install", "--quiet", "--editable", f".[{extras}]" if extras else "."):
        sys.exit("The installation failed. Correct what pip reports above, or delete .venv, and run this again.")
    python("-m", "compileall", "-q", "ifcseis")  # pip does so only for a package that is not editable


def main(command: str = "", *arguments: str) -> int:
    if command == "sample":
        model = ROOT / "sample_models" / f"{arguments[0] if arguments else 'frame-office'}.ifc"
        set_up("")
        return python("-m", "ifcseis", "check", model, "--config", model.with_suffix(".toml"), "--out", ROOT / "out")
    if command == "test":
        set_up("test")
        return python("-m", "pytest", *arguments)
    if command == "messages":
        set_up("")
        return python(ROOT / ".ci" / "messages.py", *arguments)
    if command == "setup":
        set_up(",".join(arguments))
        return 0
    sys.exit(__doc__)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
