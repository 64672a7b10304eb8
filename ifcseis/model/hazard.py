"""The earthquake of a site, from the project's settings."""

from dataclasses import dataclass, replace

from ifcseis.codes import action
from ifcseis.codes.editions import GB55002
from ifcseis.codes.site import interpolated_tg, near_fault_factor
from ifcseis.errors import InputError
from ifcseis.model.assumptions import Assumptions
from ifcseis.settings.borehole import Borehole, borehole_of
from ifcseis.settings.project import Project
from ifcseis.text import category_name, listing, msg, site_class_name


@dataclass(frozen=True)
class Hazard:
    """The site and category, complete."""

    intensity: int
    pga: float
    site_class: str
    group: int
    category: str
    spectrum: action.Spectrum
    borehole: Borehole
    fault_factor: float  # it is in the spectrum already

    @property
    def measures_intensity(self) -> int:
        return action.measures_intensity(self.intensity, self.category)

    @property
    def detailing_intensity(self) -> int:
        return action.detailing_intensity(self.intensity, self.pga, self.site_class, self.category)


def hazard_of(project: Project, assumptions: Assumptions) -> Hazard:
    borehole = borehole_of(project)
    site = project.site.model_copy(update={"site_class": project.site.site_class or _class_of(borehole, assumptions)})
    if site.intensity is None or site.site_class is None or site.group is None:
        missing = [key for key in ("intensity", "site_class", "group") if getattr(site, key) is None]
        cause = msg(
            "The site's {keys} must be given: an IFC file carries no site data, and there is no default.",
            keys=listing(missing),
        )
        remedy = msg(
            "Add flags such as --intensity 8 --site-class II --group 2, "
            "or name a project file with --config and fill in its [site] table."
        )
        raise InputError(cause, remedy)
    zones = action.PGA.values[site.intensity]
    if site.pga is None and len(zones) > 1:
        why = msg(
            "the lower value of intensity {intensity}; the {higher:.2f}g zone has 1.5 times the action",
            intensity=site.intensity,
            higher=zones[1],
        )
        assumptions.note(msg("Design ground acceleration"), f"{zones[0]:.2f}g", why, "site.pga", "high")
    if project.building.category is None:
        why = msg("schools, hospitals and crowded buildings are category B, with stricter limits")
        assumptions.note(msg("Seismic category"), category_name("C"), why, "building.category", "medium")
    pga = site.pga or zones[0]
    spectrum = action.design_spectrum(project.edition, pga, site.site_class, site.group, project.analysis.damping)
    if project.edition is GB55002 and borehole.velocity and borehole.overburden:  # it never eases the action here
        spectrum = replace(
            spectrum, tg=max(spectrum.tg, interpolated_tg(borehole.velocity, borehole.overburden, site.group))
        )
    feels_fault = project.edition is GB55002 or project.isolator or project.history.performance
    fault = near_fault_factor(site.fault_distance) if feels_fault else 1.0
    spectrum = spectrum.raised(fault * (site.terrain_factor or 1.0))
    category = project.building.category or "C"
    return Hazard(site.intensity, pga, site.site_class, site.group, category, spectrum, borehole, fault)


def _class_of(borehole: Borehole, assumptions: Assumptions) -> str | None:
    found = borehole.site_class()
    if borehole.layers and not found:
        raise InputError(
            msg("The borehole gives no site class."),
            msg("Give a velocity for every layer, to bedrock or to 20 m, or give site_class."),
        )
    if found and borehole.overburden is None:
        why = msg("the borehole ends above the bedrock, so the softest class of its velocity is taken")
        assumptions.note(msg("Site class"), site_class_name(found), why, "site.site_class", "high")
    return found
