"""The example's texts, which the scenarios cite by name."""

from django.utils.translation import gettext as _


def study() -> dict[str, str]:
    return {
        "title": _("Gas-liquid separator V-10-01 (example)"),
        "site": _("A teaching case, not a real plant"),
        "scope": _(
            "A pump sends a flammable mixture through a flow control loop to a flash vessel, which separates "
            "gas from liquid. The study covers the feed line and the vessel in continuous operation.\n"
            "The 88 scenarios, their likelihoods, severities and frequencies come from P. H. S. Prado, "
            "“Metodologia HAZOP baseada na teoria de conjuntos fuzzy”, master's dissertation, UNICAMP, 2018, "
            "appendix B. The wording and the recommendations are Guideword's own."
        ),
        "assumptions": _(
            "The flare system that receives the relief valve's discharge works as designed.\n"
            "The source gives each scenario a likelihood level and, separately, a frequency. "
            "Where the two disagree the row is flagged, and the level decides the risk class."
        ),
    }


def nodes() -> dict[str, dict[str, str]]:
    return {
        "feed": {
            "title": _("Feed line: pump B-10-01 to the separator"),
            "design_intent": _("Deliver the mixture to V-10-01 at the flow set on FIC-10-01."),
            "boundaries": _("From the pump's suction, through VB-10-01 and FCV-10-01, to the inlet nozzle."),
            "operating_conditions": _("Continuous flow of a flammable liquid with dissolved light ends."),
        },
        "vessel": {
            "title": _("Separator V-10-01"),
            "design_intent": _("Flash the feed, and send gas and liquid on in the design proportion."),
            "boundaries": _(
                "The vessel, its instruments and its relief valve, up to the two outlet nozzles."
            ),
            "operating_conditions": _("Gas over flammable liquid, under pressure."),
        },
    }


def deviations() -> dict[str, tuple[str, str, str]]:
    """The text, guide word and parameter."""
    more, less = _("More"), _("Less")
    return {
        "high pressure": (_("High pressure"), more, _("Pressure")),
        "low pressure": (_("Low pressure"), less, _("Pressure")),
        "high temperature": (_("High temperature"), more, _("Temperature")),
        "more flow": (_("More flow"), more, _("Flow")),
        "less flow": (_("Less flow"), less, _("Flow")),
        "no flow": (_("No flow"), _("None"), _("Flow")),
        "high level": (_("High level"), more, _("Level")),
        "low level": (_("Low level"), less, _("Level")),
    }


def causes() -> dict[str, str]:
    return {
        "loop shuts": _("The flow loop fails and shuts FCV-10-01 (transmitter, logic or valve)"),
        "loop opens": _("The flow loop fails and opens FCV-10-01 fully (transmitter, logic or valve)"),
        "operator shuts": _("With the controller in manual, the operator shuts FCV-10-01 by mistake"),
        "operator opens": _("With the controller in manual, the operator opens FCV-10-01 too far"),
        "drifts shut": _("The flow loop drifts and throttles FCV-10-01"),
        "drifts open": _("The flow loop drifts and holds FCV-10-01 too far open"),
        "block valve": _("Block valve VB-10-01 is shut by mistake in the field"),
        "trapped": _("Shutting VB-10-01 traps liquid between two closed valves"),
        "large pump": _("The pump is oversized, by specification or by supply"),
        "small pump": _("The pump is undersized, by specification or by supply"),
        "pump trips": _("Pump B-10-01 fails or trips"),
        "line blocked": _("The pump's suction or discharge is blocked"),
        "line fouled": _("The pump's suction or discharge is partly blocked"),
        "fire": _("Fire nearby"),
        "gas blocked": _("The gas outlet is blocked downstream"),
        "liquid blocked": _("The liquid outlet is blocked downstream"),
        "relief lifts": _("PSV-10-01 lifts below its set pressure"),
        "heavy feed": _("The feed has fewer light ends than designed"),
        "light feed": _("The feed has more light ends than designed"),
        "pressure up": _("A control fault upstream or downstream raises the vessel's pressure"),
        "pressure down": _("A control fault upstream or downstream lowers the vessel's pressure"),
        "vessel leaks": _("The vessel loses containment"),
    }


def consequences() -> dict[str, str]:
    return {
        "line leak": _("Small flammable leak at the line's flanges"),
        "expansion": _("Trapped liquid warms, expands and leaks at the flanges"),
        "line rupture": _("The line ruptures, with a large flammable release"),
        "stop": _("Production stops for some hours"),
        "pump burns": _("The pump overheats with no flow, and takes days to repair"),
        "pump shakes": _("The pump vibrates, which misaligns it and wears its bearings"),
        "pump strained": _("The pump runs hot and rough below its minimum flow, and takes hours to repair"),
        "off spec": _("The flash leaves its design split, and the products go off specification"),
        "poor control": _("The control valve works outside its range, and the products go off specification"),
        "energy": _("Energy is wasted across the throttled control valve"),
        "low output": _("The plant produces less than its design rate"),
        "vessel leak": _("Small flammable leak at the vessel's flanges"),
        "vessel rupture": _("The vessel ruptures"),
        "vessel strained": _("Overpressure damages the vessel's shell"),
        "carry-over": _("Liquid carries over into the gas system and damages its equipment"),
        "more gas": _("More of the feed vaporises, and the products go off specification"),
        "less gas": _("Less of the feed vaporises, and the receiving systems run outside their ranges"),
    }


def safeguards() -> dict[str, tuple[str, str]]:
    """The text and the tag."""
    return {
        "flow": (_("Flow indication FT-10-01"), "FT-10-01"),
        "relief": (_("Relief valve PSV-10-01, to the flare"), "PSV-10-01"),
        "alarm": (_("High-pressure alarm PAH-10-01, with operator response"), "PAH-10-01"),
        "pressure": (_("Pressure indication PT-10-01 in the control room"), "PT-10-01"),
    }


def recommendations() -> dict[str, tuple[str, str]]:
    """The text and the owner, by the consequence that it answers."""
    return {
        "pump burns": (
            _("Fit a minimum-flow line to B-10-01, or trip it on low flow"),
            _("Process engineer"),
        ),
        "expansion": (_("Provide thermal relief between VB-10-01 and FCV-10-01"), _("Piping engineer")),
        "carry-over": (
            _("Measure the level in V-10-01, and stop the feed on high level"),
            _("Instrument engineer"),
        ),
        "vessel strained": (_("Confirm that PSV-10-01 is sized for the fire case"), _("Process engineer")),
    }


def notes() -> dict[tuple[str, int], str]:
    """By node and by the source's item number."""
    return {
        ("feed", 28): _(
            "The source gives severity 2 for the class and 1 for the fuzzy value. The worse is kept."
        ),
        ("vessel", 36): _("The source prints this as tolerable, but its own matrix gives moderate."),
    }
