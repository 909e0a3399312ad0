"""Making sure that what was read can be stored."""

from collections.abc import Iterator

from importing.limits import LONGEST_NAME, LONGEST_NUMBER, LONGEST_TAG, LONGEST_TEXT, MAX_EXTRA_COLUMNS
from importing.problems import ReadError, Warnings
from importing.reading.study import Study


def make_fit(study: Study, warnings: Warnings) -> None:
    """A name that is too long is cut, and quoted in a warning. Any other text refuses the file."""

    def cut(text: str, longest: int) -> str:
        if len(text) > longest:
            warnings.add("text_cut", text=text[:LONGEST_TEXT], limit=longest)
        return text[:longest].rstrip()

    study.title = cut(study.title, LONGEST_NAME)
    for person in study.participants:
        texts = (person.name, person.discipline, person.company)
        person.name, person.discipline, person.company = (cut(text, LONGEST_NAME) for text in texts)
    for safeguard in study.safeguards:
        safeguard.tag = cut(safeguard.tag, LONGEST_TAG)
    for recommendation in study.recommendations:
        recommendation.owner = cut(recommendation.owner, LONGEST_NAME)
        recommendation.label = cut(recommendation.label, LONGEST_NUMBER)
    if len(study.extra_columns) > MAX_EXTRA_COLUMNS:
        raise ReadError("too_many_columns", limit=MAX_EXTRA_COLUMNS)
    longest = max(_texts(study), key=len)
    if len(longest) > LONGEST_TEXT:
        raise ReadError("text_too_long", text=longest[:60], limit=LONGEST_TEXT)


def _texts(study: Study) -> Iterator[str]:
    """Of causes and rows, which are many, only those that may be too long."""
    yield from (study.scope, study.site, study.team, study.assumptions, *study.extra_columns)
    yield from (safeguard.text for safeguard in study.safeguards)
    yield from (text for each in study.recommendations for text in (each.text, each.response))
    for node in study.nodes:
        yield from (node.title, node.design_intent, node.boundaries, node.operating_conditions, node.drawings)
        for deviation in node.deviations:
            yield from (deviation.text, deviation.guide_word, deviation.parameter, deviation.notes)
            for cause in deviation.causes:
                if len(cause.text) > LONGEST_TEXT:
                    yield cause.text
                for row in cause.rows:
                    if (
                        len(row.consequence) + len(row.detection) + len(row.notes) + len(row.alarp)
                        > LONGEST_TEXT
                    ):
                        yield from (row.consequence, row.detection, row.notes, row.alarp)
                    if row.extra:
                        yield from row.extra.values()
