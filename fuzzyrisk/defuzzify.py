"""From the strength of each risk class to one number."""

import numpy as np

from fuzzyrisk.terms import Floats, Variable

DEFUZZIFIERS = ("centroid", "bisector", "mom", "som", "lom")

_STEPS_PER_CLASS = 200


def exact_centroid(strengths: Floats) -> Floats:
    """The centroid of the clipped trapezoids, with no grid. One row of `strengths` for each class.

    Only neighbours overlap, and max(a, b) = a + b - min(a, b). Class k cut at height h has the area
    1.5h - h²/2, centred on k. What it shares with class k + 1 is a triangle of base and height 0.5, centred
    on k + 0.5 and cut at g = min(h_k, h_k+1, 0.5), with the area 0.5g - g²/2.
    """
    centres = np.arange(1.0, len(strengths) + 1)[:, np.newaxis]
    areas = strengths * (1.5 - strengths / 2)
    shared_heights = np.minimum(np.minimum(strengths[:-1], strengths[1:]), 0.5)
    shared = shared_heights * (0.5 - shared_heights / 2)
    moment = (centres * areas).sum(axis=0) - ((centres[:-1] + 0.5) * shared).sum(axis=0)
    return np.asarray(moment / (areas.sum(axis=0) - shared.sum(axis=0)))


def risk_axis(class_count: int) -> Floats:
    return np.arange((class_count + 1) * _STEPS_PER_CLASS + 1, dtype=np.float64) / _STEPS_PER_CLASS


def aggregate(class_curves: Floats, strengths: Floats) -> Floats:
    """The output set for one input: each class's curve cut at its strength, then their maximum."""
    return np.asarray(np.minimum(class_curves, strengths[:, np.newaxis]).max(axis=0))


def sampled(risk: Variable, strengths: Floats, method: str) -> Floats:
    """Any shape and method, by scikit-fuzzy on a grid."""
    from skfuzzy import defuzz  # slow to import

    axis = risk_axis(len(risk.terms))
    curves = risk.memberships(axis)
    # Rounded because the maximum methods compare heights with ==, and a tie must stay a tie.
    distinct, index = np.unique(strengths.T.round(12), axis=0, return_inverse=True)
    values = np.array([defuzz(axis, aggregate(curves, case).round(12), method) for case in distinct])
    return np.asarray(values[index.reshape(-1)], dtype=np.float64)
