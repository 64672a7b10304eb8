"""The model as it was understood: its elements, and the structures that stand by themselves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import is_

from ifcseis.geometry.solid import Solid, SolidMaker
from ifcseis.model.doubts import Doubt
from ifcseis.model.elements import Body, Element, Member, Placement
from ifcseis.model.graph import StructureGraph
from ifcseis.model.records import Mesh, Source
from ifcseis.model.sized_members import Redrawing
from ifcseis.model.storeys import Floors, Storey
from ifcseis.settings.vocabulary import BEARING_HINTS, FACTORIES, LEFT_OUT
from ifcseis.text import Text


@dataclass(eq=False)
class Structure:
    name: str
    placement: Placement
    floors: Floors
    members: list[Member]
    bodies: list[Body]  # all that it carries, its members included
    graph: StructureGraph
    ground: float  # the outside ground, from which the height counts
    spaces: list[tuple[str, Solid]] = field(default_factory=list)
    reinforcement: list[Element] = field(default_factory=list)  # all the modelled rebar of the files
    system: str = "mixed"
    found_system: str = "mixed"  # what the geometry shows, whatever the user states
    system_reason: str = ""
    layout: object = None  # whatever its system keeps of its own reading
    chimneys: list[list[Member]] = field(default_factory=list)  # the segments of each, where nothing holds it
    transfer_level: int | None = None  # the highest level of a frame on which walls stand

    @property
    def storeys(self) -> list[Storey]:
        return self.floors.storeys

    @property
    def is_factory(self) -> bool:
        """Or a hall."""
        return self.system in FACTORIES

    @property
    def storey_count(self) -> int:
        return 1 + max(storey.level for storey in self.floors.main_storeys)

    @property
    def height(self) -> float:
        """To the main roof."""
        return max(storey.top for storey in self.floors.main_storeys) - self.ground


@dataclass(frozen=True, eq=False)
class PlacedSolids:
    """The solids of some meshes, in the axes that the `guiding` ones give."""

    guiding: Sequence[Mesh]
    placement: Placement
    meshes: Sequence[Mesh]  # held, so that their ids stay theirs
    solids: Mapping[int, Solid]  # by the id of the mesh

    def is_guided_by(self, meshes: Sequence[Mesh]) -> bool:
        return len(meshes) == len(self.guiding) and all(map(is_, meshes, self.guiding))


@dataclass(eq=False)
class Model:
    sources: Sequence[Source]
    elements: list[Element]
    structures: list[Structure]
    datum: float  # the world height of ±0.000
    unmatched_overrides: list[Text]  # a message for each
    unplaced: list[Body]  # every solid, when no structure was found
    doubts: Sequence[Doubt] = ()  # the weightiest first
    redrawing: Redrawing = field(default_factory=Redrawing)
    solids: SolidMaker = field(default_factory=SolidMaker)  # with its measurements, for other readings of the files
    placed: PlacedSolids | None = None  # for those readings too

    @property
    def read_in_part(self) -> list[Element]:
        """Those that count, and whose solids lack an item or an opening."""
        flawed = (element for element in self.elements if element.product.unbuilt or element.product.uncut)
        return [element for element in flawed if element.role not in LEFT_OUT - {"reinforcement"}]

    @property
    def unread_members(self) -> list[Element]:
        """Walls, columns, beams and slabs that have no solid, and no analysis model standing in for them."""
        stood_in_for = {e.source for e in self.elements if e.product.ifc_class.startswith("IfcStructural")}
        lost = (e for e in self.elements if e.role == "no-geometry" and e.product.hint in BEARING_HINTS)
        return [element for element in lost if element.product.unreadable or element.source not in stood_in_for]
