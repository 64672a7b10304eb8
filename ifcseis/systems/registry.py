"""The structural systems: choosing one for a structure, and refusing an analysis that cannot be trusted."""

from collections.abc import Sequence
from dataclasses import replace

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import BALANCE_TOLERANCE, Response
from ifcseis.actions.wind.action import wind_on
from ifcseis.checks.system import System
from ifcseis.errors import NotAnalysable
from ifcseis.model.structure import Model, Structure
from ifcseis.settings.vocabulary import BEARING_HINTS, STRUCTURAL
from ifcseis.systems.bottom_frame.system import BottomFrame
from ifcseis.systems.chimney.system import Chimney
from ifcseis.systems.concrete.system import Concrete
from ifcseis.systems.factory.system import Factory
from ifcseis.systems.masonry.system import Masonry
from ifcseis.systems.rural.system import Rural
from ifcseis.systems.steel.system import Steel
from ifcseis.text import msg, recased, term

SYSTEMS: Sequence[System] = (Steel(), Concrete(), BottomFrame(), Masonry(), Factory(), Rural(), Chimney())
_MOST_UNREAD = 0.1


def system_of(structure: Structure) -> System:
    for system in SYSTEMS:
        if system.takes(structure):
            return system
    reason = msg(
        "it is {system} ({why}), for which there is no method here; "
        "if that is wrong, correct the roles with [[override]]",
        system=term(structure.system),
        why=structure.system_reason,
    )
    raise NotAnalysable(reason)


def analyse(loaded: LoadedStructure, model: Model) -> Response:
    structure, unread = loaded.structure, len(model.unread_members)
    members = sum(element.product.hint in BEARING_HINTS and element.role != "assembly" for element in model.elements)
    if unread > _MOST_UNREAD * members:
        reason = msg("{unread} of the model's {members} members have no readable solid", unread=unread, members=members)
        raise NotAnalysable(reason)
    flawed = unread + sum(element.role in STRUCTURAL for element in model.read_in_part)
    if flawed > _MOST_UNREAD * members:
        reason = msg("{count} of the model's {members} members were not wholly read", count=flawed, members=members)
        raise NotAnalysable(reason)
    response = system_of(structure).analyse(loaded)
    for balance in response.equilibrium:
        if not balance.error <= BALANCE_TOLERANCE:  # which NaN fails too
            reason = msg(
                "a self-check failed: {what}, {found:.5g} against {expected:.5g} kN",
                what=recased(balance.what, str.lower),
                found=balance.found,
                expected=balance.expected,
            )
            raise NotAnalysable(reason)
    response = replace(response, wind=wind_on(loaded, response.system, response.axes))
    if structure.chimneys and not response.shafts:
        from ifcseis.systems.chimney.response import rooftop_shafts

        return replace(response, shafts=rooftop_shafts(loaded, response))
    return response
