"""What one study's safeguards are worth while some tags are out of service."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property

from hazop.methods import tags
from hazop.methods.tags import Tag
from hazop.models import Safeguard, Study
from impact.index.sources import relied_on
from sil.services.outage import Functions


class Protection:
    """`safeguards` must include each that relies on a tag which is then asked about."""

    def __init__(self, study: Study, safeguards: Iterable[Safeguard]) -> None:
        self.study = study
        self.users: dict[str, list[tuple[Tag, Safeguard]]] = defaultdict(list)
        for safeguard in safeguards:
            for tag in relied_on(safeguard, study.tag_pattern):
                self.users[tag.stem].append((tag, safeguard))

    def pfds_without(self, out: Collection[Tag]) -> dict[str, float]:
        """By the key of each safeguard that suffers. It is lost, unless the tag is one of its channels."""
        lost, weakened = set[str](), set[str]()
        for tag in out:
            for needed, safeguard in self.users.get(tag.stem, ()):
                if needed.may_be(tag):
                    is_channel = any(self._is_among(each, [tag]) for each in safeguard.design_tags)
                    (weakened if is_channel else lost).add(safeguard.key)
        left = self._functions.pfds_without(lambda each: self._is_among(each, out)) if weakened - lost else {}
        return {key: 1.0 if key in lost else left.get(key, 1.0) for key in lost | weakened}

    @cached_property
    def _functions(self) -> Functions:
        ids = {each.id for users in self.users.values() for _tag, each in users if each.design_tags}
        return Functions(self.study, ids)

    def _is_among(self, device_tag: str, out: Collection[Tag]) -> bool:
        return bool(tags.shared(tags.listed(device_tag, self.study.tag_pattern), out))
