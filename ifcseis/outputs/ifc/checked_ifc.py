"""The checked copy: the user's STEP text as it was, with our property sets appended."""

import hashlib
import io
import string
from binascii import b2a_base64
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import lru_cache, partial

from ifcseis.ifc import step
from ifcseis.model.levels import storeys_by_level
from ifcseis.model.records import Source
from ifcseis.model.results import ElementResult, Results, StructureResult
from ifcseis.outputs.digest import differs_from_model, site_words, verdict_with_tally
from ifcseis.outputs.ifc.numbering import first_free_id
from ifcseis.settings.vocabulary import SEVERITY, Status
from ifcseis.text import Say, english

Properties = dict[str, str | float | None]
Statuses = dict[tuple[str | None, str | None], set[Status]]  # by structure and storey

_LETTERS = (string.ascii_uppercase + string.ascii_lowercase).encode()
_IFC_DIGITS = bytes.maketrans(_LETTERS + b"0123456789+/", b"0123456789" + _LETTERS + b"_$")
# Status, Role and System stay in their fixed words, so that a viewer's filters work in any language.
_TRANSLATED = ("Message", "Remedy", "Verdict", "Site", "DiffersFromModel")
_TEXTS = ("Message", "Remedy", "Waiver", "Verdict", "DiffersFromModel")
_string = lru_cache(4096)(step.quoted)


def checked_ifc(results: Results, index: int, now: datetime, say: Say) -> bytes:
    source = results.model.sources[index]
    text, end = source.text, step.outline_of(source.text).data_end
    if earlier := set(source.contents.anchors.earlier_results):
        text = step.edited(text, dict.fromkeys(step.instances(text, earlier), b""))
        end -= len(source.text) - len(text)
    copy = io.BytesIO()
    copy.write(memoryview(text)[:end])
    writer = _Writer(copy, source, first_free_id(text), now, say)
    mark = english(differs_from_model(results))
    for step_id, name, properties in _sets(results, index):
        properties["DiffersFromModel"] = mark  # in every set, since forces move in members that keep their size
        writer.property_set(step_id, name, properties)
    copy.write(text[end:])
    return copy.getvalue()


def _sets(results: Results, index: int) -> Iterator[tuple[int, str, Properties]]:
    contents = results.model.sources[index].contents
    namesakes = _namesakes(results.elements)
    for element, result in zip(results.model.elements, results.elements, strict=True):
        # Viewers find members by GlobalId, so those that share one all show the worst status among them.
        worst = result
        if others := namesakes.get(result.global_id):
            worst = max(others, key=lambda other: (SEVERITY[other.status] if other.clause else -1, other is result))
        if element.source == index and (element.role not in ("ignored", "reinforcement") or worst.clause):
            yield element.product.step_id, "IfcSeis_Check", _member(worst, result.role)
    statuses: Statuses = defaultdict(set)
    for finding in results.findings:
        statuses[finding.structure, finding.storey].add(finding.status)
    names = [storeys_by_level(structure.storeys, contents.levels) for structure in results.model.structures]
    for level in contents.levels:
        each = (_storey(statuses, s, own.get(level.step_id)) for s, own in zip(results.structures, names, strict=True))
        if properties := _merged(results, each):
            yield level.step_id, "IfcSeis_Storey", properties
    for step_id in contents.anchors.buildings:
        yield (
            step_id,
            "IfcSeis_Building",
            {**_building(results), **_merged(results, map(_structure, results.structures))},
        )


def _namesakes(elements: Sequence[ElementResult]) -> dict[str, list[ElementResult]]:
    """Those that share a GlobalId."""
    counts, found = Counter([element.global_id for element in elements]), defaultdict(list)
    for element in elements if len(counts) < len(elements) else ():
        if counts[element.global_id] > 1:
            found[element.global_id].append(element)
    return found


def _member(result: ElementResult, role: str) -> Properties:
    properties: Properties = {
        "Status": result.status,
        "Utilisation": result.utilisation,
        "Clause": result.clause,
        "Message": result.message,
        "Remedy": result.remedy,
        "AdvisedSection": result.advised_section,
        "TrialSection": result.trial_section,
        "Waiver": result.waiver,
        "Role": role,
    }
    for name, value in result.steel_needed.items():
        properties["Needed_" + name] = value
    return properties


def _merged(results: Results, each: Iterable[Properties]) -> Properties:
    """The first structure's properties keep their names; the others' carry the structure's name."""
    merged: Properties = {}
    for number, (structure, properties) in enumerate(zip(results.structures, each, strict=True)):
        merged.update({f"{key} ({structure.name})" if number else key: value for key, value in properties.items()})
    return merged


def _storey(found: Statuses, structure: StructureResult, name: str | None) -> Properties:
    storey = next((storey for storey in structure.storeys if storey.name == name), None)
    if storey is None:
        return {}
    statuses = found[structure.name, name]
    properties: Properties = {
        "Status": max(
            statuses if structure.analysed else {*statuses, "not_checked"},
            key=SEVERITY.__getitem__,
            default="not_checked",
        ),
        "Weight_kN": storey.weight_kN,
    }
    for axis, own in (("X", storey.x), ("Y", storey.y)):
        properties |= {
            f"Shear{axis}_kN": own.shear_kN,
            f"Drift{axis}": own.drift,
            f"DisplacementRatio{axis}": own.displacement_ratio,
            f"StiffnessRatio{axis}": own.stiffness_ratio,
        }
    return properties


def _building(results: Results) -> Properties:
    summary, site = results.summary, results.site
    status = {0: "warn" if summary.counts["warn"] else "pass", 1: "fail"}.get(summary.exit_code, "not_checked")
    return {
        "Status": status,
        "Verdict": english(verdict_with_tally(summary)),
        "Code": results.code,
        "Site": english(site_words(site)) if site else None,
        "CheckedBy": f"ifcseis {results.ifcseis_version}",
    }


def _structure(structure: StructureResult) -> Properties:
    return {
        "System": structure.system,
        "Height_m": structure.height_m,
        "Weight_kN": sum(storey.weight_kN for storey in structure.storeys),
        "Period_s": structure.modes[0].period_s if structure.modes else None,
        "SeismicGrade": str(structure.seismic_grade or ""),
    }


class _Writer:
    def __init__(self, copy: io.BytesIO, source: Source, first_id: int, now: datetime, say: Say) -> None:
        self._copy = copy
        self._next_id, self._property = first_id, lru_cache(4096)(partial(_property, say))
        self._end = ";\r\n" if b"\r\n" in source.text[:4096] else ";\n"
        anchors = source.contents.anchors
        self._seed = f"{anchors.project_guid}/{source.path.name}"
        self._history = "$"
        if anchors.schema == "IFC2X3":  # where an owner history is mandatory
            self._history = f"#{anchors.owner_history}" if anchors.owner_history else self._owner_history(now)

    def property_set(self, step_id: int, name: str, properties: Properties) -> None:
        # Properties are never shared between sets: editing one in a BIM tool would change other members.
        values = [self._property(key, value) for key, value in properties.items() if value or value == 0]
        first, last, history = self._next_id, self._next_id + len(values), self._history
        names = [f"#{number}" for number in range(first, last)]
        own, link = _two_guids(f"{self._seed}/{step_id}/{name}")
        self._write(
            *map("=".join, zip(names, values, strict=True)),
            f"#{last}=IFCPROPERTYSET('{own}',{history},'{name}',$,({','.join(names)}))",
            f"#{last + 1}=IFCRELDEFINESBYPROPERTIES('{link}',{history},$,$,(#{step_id}),#{last})",
        )

    def _owner_history(self, now: datetime) -> str:
        organisation = self._add("IFCORGANIZATION($,'ifcseis',$,$,$)")
        person = self._add("IFCPERSON($,'ifcseis',$,$,$,$,$,$)")
        user = self._add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
        application = self._add(f"IFCAPPLICATION({organisation},'1','ifcseis','ifcseis')")
        return self._add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,{int(now.timestamp())})")

    def _add(self, entity: str) -> str:
        name = f"#{self._next_id}"
        self._write(f"{name}={entity}")
        return name

    def _write(self, *instances: str) -> None:
        self._copy.write((self._end.join(instances) + self._end).encode("ascii"))
        self._next_id += len(instances)


def _two_guids(seed: str) -> tuple[str, str]:
    """Two bytes of nought before 16 give 24 digits, of which the first two are nought."""
    digest = hashlib.blake2b(seed.encode("utf-8", "replace"), digest_size=32).digest()
    digits = b2a_base64(b"\0\0%b\0\0%b" % (digest[:16], digest[16:])).translate(_IFC_DIGITS).decode()
    return digits[2:24], digits[26:48]


def _property(say: Say, key: str, value: str | float) -> str:
    if isinstance(value, str):
        words = say(value) if key in _TRANSLATED else value
        typed = f"IFCTEXT({_string(words)})" if key in _TEXTS else f"IFCLABEL({_string(words[:255])})"
    else:
        typed = f"IFCREAL({value:.4f})"
    return f"IFCPROPERTYSINGLEVALUE({_string(key)},$,{typed},$)"
