"""One node of a HAZOP, for counting keys. It is model-written, and describes no real plant."""

from typing import NamedTuple

TITLE = "Debutaniser overhead: condenser E-302, reflux drum V-301 and pumps P-301A/B"
INTENT = "Condense the overhead vapour at 11 barg, return reflux to column C-301 and send LPG to storage"


class TypedRow(NamedTuple):
    deviation: str
    cause: str
    consequence: str
    safeguards: tuple[str, ...]
    likelihood: str
    severity: str
    recommendations: tuple[str, ...]


# A blank deviation or cause continues the one above. Entries of a list are parted by semicolons.
_SHEET = """
No flow|Reflux valve FV-311 fails closed|Overpressure of column C-301, release of LPG and fire|PSV-301 relieves to flare;PAHH-305 trips the reboiler steam|2|4|Confirm that PSV-301 is sized for loss of reflux
||Pentanes in the LPG, product off specification|Analyser AI-318 with alarm|4|1|
||Pump P-301 runs dead-headed, seal failure and jet fire|Minimum flow line;Gas detectors at the pumps|2|3|
|Pump P-301 trips|Overpressure of column C-301, release of LPG and fire|PSV-301 relieves to flare;PAHH-305 trips the reboiler steam|3|4|Provide automatic start of the standby pump
||Drum V-301 overfills, liquid to the fuel gas system|LAH-321 with operator response;Fuel gas knock-out drum|3|3|Add an independent high level trip on V-301
|Suction valve left closed after maintenance|Pump P-301 runs dry, seal failure and jet fire|Double seal with alarm;Gas detectors at the pumps|3|3|
|Product valve LV-321 fails closed|Drum V-301 overfills, liquid to the fuel gas system|LAH-321 with operator response;Fuel gas knock-out drum|3|3|Add an independent high level trip on V-301
More flow|Reflux valve FV-311 fails open|Column floods, butane lost to the naphtha|PDAH-303 with operator response|3|2|
||Pump P-301 runs dry, seal failure and jet fire|Double seal with alarm;Gas detectors at the pumps|3|3|Trip the pumps on low level in V-301
|Product valve LV-321 fails open|Pump P-301 runs dry, seal failure and jet fire|Double seal with alarm;Gas detectors at the pumps|3|3|Trip the pumps on low level in V-301
|Bypass of FV-311 left open|Column floods, butane lost to the naphtha|PDAH-303 with operator response|2|2|
Less flow|Suction strainer partly blocked|Cavitation and damage to the impeller|FAL-311 with operator response;Standby pump|4|1|
|Worn impeller|Pentanes in the LPG, product off specification|Analyser AI-318 with alarm|3|1|
Reverse flow|Pump P-301 trips and its check valve sticks open|LPG returns from storage and overfills the drum|LAH-321 with operator response;Second check valve at the battery limit|2|3|Add both check valves to the inspection plan
|Fuel gas pressure exceeds the drum pressure at shutdown|Hydrogen sulphide enters the drum, product off specification|Shutdown procedure|3|1|
Misdirected flow|Boot drain valve left open|LPG to the oily water sewer, vapour cloud and explosion|Spring-return drain valve;Operator stays during draining|2|4|Route the boot drain to a closed system
|Vent to flare left open after start-up|Loss of product and flaring|Flare flow meter with alarm|3|1|
High pressure|Vent valve PV-302 fails closed|Overpressure of drum V-301, release of LPG and fire|PSV-302 relieves to flare;PAH-302 with operator response|2|4|Move PAH-302 to a transmitter of its own
|Loss of cooling water to E-302|Overpressure of column C-301, release of LPG and fire|PSV-301 relieves to flare;PAHH-305 trips the reboiler steam|3|4|Check the flare load for a site-wide loss of cooling water
||Loss of product and flaring|Flare flow meter with alarm|4|1|
|External fire under the drum|Rupture of drum V-301 and fireball|PSV-302 relieves to flare;Water deluge;Fireproofing of the supports|1|5|Slope the paving away from the drum
|Liquid blocked in the product line and warmed by the sun|Flange leak, release of LPG and fire|Thermal relief valve TSV-306|2|3|
Low pressure|Vent valve PV-302 fails open|Loss of product and flaring|Flare flow meter with alarm|3|1|
||Cavitation and damage to the impeller|FAL-311 with operator response;Standby pump|3|1|
|Steam condenses after steam-out|Vacuum and collapse of the drum|Drum designed for full vacuum|1|3|
High temperature|Fouling of condenser E-302|Loss of product and flaring|TAH-308 with operator response;Cooling water treatment|4|1|
|Reboiler steam valve TV-304 fails open|Overpressure of column C-301, release of LPG and fire|PSV-301 relieves to flare;PAHH-305 trips the reboiler steam|2|4|
||Pentanes in the LPG, product off specification|Analyser AI-318 with alarm|3|1|
Low temperature|Rapid depressuring with liquid in the drum|Brittle fracture of the drum on repressuring, release of LPG and fire|Low temperature carbon steel;Shutdown procedure|1|5|State the minimum temperature for repressuring in the procedure
|Water freezes in the boot in winter|Drain line splits, release of LPG and fire|Heat tracing|2|4|Add an alarm on failure of the heat tracing
High level|Level transmitter LT-321 reads low|Drum V-301 overfills, liquid to the fuel gas system|Fuel gas knock-out drum|3|3|Add an independent high level trip on V-301
|Boot not drained|Water in the reflux, corrosion of the top trays|Operator rounds|4|2|
Low level|Level transmitter LT-321 reads high|Pump P-301 runs dry, seal failure and jet fire|Double seal with alarm;Gas detectors at the pumps|3|3|Trip the pumps on low level in V-301
|Boot drained for too long|LPG to the oily water sewer, vapour cloud and explosion|Spring-return drain valve;Operator stays during draining|2|4|Route the boot drain to a closed system
Contamination|Tube leak in condenser E-302|LPG in the cooling water, vapour cloud at the cooling tower|Gas detectors at the cooling tower;Inspection programme|2|4|
|Chlorides from the upstream reactor|Water in the reflux, corrosion of the top trays|Chloride guard bed;Inspection programme|3|2|
Wrong composition|Ethane in the feed|Loss of product and flaring|Flare flow meter with alarm|4|1|
Loss of containment|Corrosion under insulation on the overhead line|Large release of LPG, vapour cloud and explosion|Inspection programme;Gas detectors at the pumps|2|5|Provide a remote isolation valve under V-301
|Crane strikes the pump suction line|Large release of LPG, vapour cloud and explosion|Permit to work and lifting plan|1|5|Provide a remote isolation valve under V-301
Loss of utilities|Loss of instrument air|Valves go to their safe positions, unit shuts down|Air receiver holds 20 minutes|3|1|
Start-up, shutdown and maintenance|Air left in the drum at start-up|Flammable mixture and internal explosion|Nitrogen purge with oxygen test|1|4|
"""  # noqa: E501


def scenarios() -> list[TypedRow]:
    found: list[TypedRow] = []
    for line in _SHEET.strip().splitlines():
        deviation, cause, consequence, safeguards, likelihood, severity, recommendations = line.split("|")
        found.append(
            TypedRow(
                deviation or found[-1].deviation,
                cause or found[-1].cause,
                consequence,
                tuple(filter(None, safeguards.split(";"))),
                likelihood,
                severity,
                tuple(filter(None, recommendations.split(";"))),
            )
        )
    return found
