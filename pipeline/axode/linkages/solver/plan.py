"""The order in which a linkage's links can be placed, using closed forms wherever one exists."""

from collections.abc import Iterator
from itertools import combinations, islice, permutations

from axode.linkages.planar import Link, Linkage
from axode.linkages.solver.groups import Equations
from axode.linkages.solver.steps import Carried, Dyad, Knee, Sliding, Slotted, Turned

LARGEST_GROUP, MOST_GROUPS_TRIED = 6, 3000


class Plan:
    """Each question is about the links that are still `waiting`, given the `known` points."""

    def __init__(self, linkage: Linkage) -> None:
        self.linkage = linkage
        self.known = list(linkage.pivots)
        self.waiting = list(linkage.links)
        self.angles: dict[str, float | None] = {**linkage.settings, linkage.input: None}

    def mark(self, points: list[str], links: tuple[Link, ...]) -> None:
        self.known += [point for point in points if point not in self.known]
        self.waiting = [link for link in self.waiting if link not in links]

    def _anchors(self, link: Link) -> list[str]:
        return [point for point in link.points if point in self.known]

    def single(self) -> Turned | Carried | None:
        for link in self.waiting:
            if link.name in self.angles and (anchors := self._anchors(link)):
                return Turned(link, anchors[0], self.angles[link.name])
        for link in self.waiting:
            if pairs := list(combinations(self._anchors(link), 2)):
                return Carried(link, *max(pairs, key=lambda pair: link.distance(*pair)))
        return None

    def dyads(self) -> Iterator[Dyad]:
        hung = {link: found[0] for link in self.waiting if (found := self._anchors(link))}
        for one, two in combinations(hung, 2):
            for joint in one.points:
                if joint in two.points and joint not in self.known and hung[one] != hung[two]:
                    lengths = one.distance(hung[one], joint), two.distance(hung[two], joint)
                    yield Knee(joint, (one, two), (hung[one], hung[two]), lengths)
        for slider in self.linkage.sliders:
            for link, anchor in hung.items():
                is_known = slider.joint in self.known
                if link.name == slider.carrier and is_known:
                    far = max(link.points, key=lambda point: link.distance(anchor, point))
                    yield Slotted(far, (link,), anchor, slider)
                on_known_line = {slider.start, slider.end} <= set(self.known)
                if slider.joint in link.points and on_known_line and not is_known:
                    yield Sliding(slider.joint, (link,), anchor, slider)
        for middle in (link for link in self.waiting if link.name in self.angles):
            ends = [(link, end) for link in hung for end in middle.points if end in link.points]
            for (one, near), (two, far) in permutations(ends, 2):
                if one is not two and near != far:
                    lengths = one.distance(hung[one], near), two.distance(hung[two], far)
                    between = middle.points[far] - middle.points[near]
                    anchors, held = (hung[one], hung[two]), self.angles[middle.name]
                    yield Knee(near, (one, two, middle), anchors, lengths, between, held)

    def group(self) -> Equations:
        """The fewest links that have as many equations as freedoms, or else all that wait."""
        sizes = range(1, min(LARGEST_GROUP + 1, len(self.waiting)))
        choices = (links for size in sizes for links in combinations(self.waiting, size))
        for links in islice(choices, MOST_GROUPS_TRIED):
            if self._may_be_rigid(links):
                equations = Equations(self.linkage, links, self.known)
                if equations.freedoms <= 0 and len(equations.anchors) > 1:
                    return equations
        return Equations(self.linkage, self.waiting, self.known)

    def _may_be_rigid(self, links: tuple[Link, ...]) -> bool:
        """A quick count that errs towards yes."""
        points = [point for link in links for point in link.points]
        pins = len(points) - len(set(points) - set(self.known))
        return 2 * pins + len(self.linkage.sliders) + len(self.angles) >= 3 * len(links)
