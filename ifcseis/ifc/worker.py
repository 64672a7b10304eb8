"""The process that runs IfcOpenShell: its input names the folder, and whether to read with care."""

import json
import os
import pickle
import sys
from pathlib import Path

import ifcopenshell

from ifcseis.errors import InputError
from ifcseis.ifc.activity import line_of
from ifcseis.ifc.contents import read_contents
from ifcseis.model.records import Contents, Request
from ifcseis.text import Message, labelled, msg


def report(activity: Message) -> None:
    print(line_of(activity), flush=True)


def answer(folder: Path, careful: bool) -> Contents | InputError:
    request: Request = pickle.loads((folder / "request.pickle").read_bytes())
    report(msg("parsing the file"))
    try:
        return read_contents(ifcopenshell.open(folder / "model.ifc"), request, report, careful)
    except InputError as error:
        return error
    except ifcopenshell.SchemaError as error:
        cause = msg("{sentence}.", sentence=labelled(request.name, str(error)))
        return InputError(cause, msg("Export it as IFC2X3, IFC4 or IFC4X3."))
    except Exception as error:  # a damaged file can break any attribute that is read from it
        complaints = [line for line in ifcopenshell.get_log().splitlines() if "rror" in line]
        detail = complaints[0].split("] ")[-1] if isinstance(error, ifcopenshell.Error) and complaints else repr(error)
        cause = msg("{path} is damaged: {detail}.", path=request.name, detail=detail[:200])
        return InputError(cause, msg("Export the model again."))


def main() -> None:
    name, careful = json.loads(sys.stdin.read())
    folder = Path(name)
    (folder / "partial.pickle").write_bytes(pickle.dumps(answer(folder, careful)))
    (folder / "partial.pickle").replace(folder / "answer.pickle")
    os._exit(0)  # tearing the model down takes long, and can crash
