from django.utils import translation

from hazop.methods.presets import PRESETS
from hazop.services.wording import matrix_as_stored, matrix_in_language


def test_a_scale_is_translated_only_when_all_its_names_are_preset_words():
    matrix = PRESETS["apr-5x5"]()
    matrix["severities"][0]["name"] = "Very Low"
    with translation.override("pt-br"):
        shown = matrix_in_language(matrix)
        assert shown["severities"] == matrix["severities"]
        assert shown["likelihoods"][-1]["name"] == "Frequente"
        assert matrix_as_stored(shown) == matrix


def test_a_scale_renamed_in_portuguese_stays_in_portuguese():
    with translation.override("pt-br"):
        shown = matrix_in_language(PRESETS["apr-5x5"]())
        shown["likelihoods"][0]["name"] = "Quase nunca"
        assert matrix_as_stored(shown)["likelihoods"] == shown["likelihoods"]
