"""A stacked linkage as bodies, with the list of its hardware and the order of assembly."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import groupby

import numpy as np

from axode.geometry.arrays import Floats
from axode.geometry.poses import rotation, translation
from axode.linkages.kit.columns import Columns, Fitting, Levels
from axode.linkages.kit.outlines import origin_of, plate_parts
from axode.linkages.kit.room import Frames
from axode.linkages.solver.motion import Motion
from axode.model.mechanism import Assembly, Body, Stage


class Kit:
    def __init__(self, motion: Motion, levels: Levels) -> None:
        self.motion, self.levels, stack = motion, levels, levels.stack
        parts, columns = plate_parts(stack, levels.hardware), Columns(levels)
        self.plates = [
            Fitting(plate.name, part, levels.level(layer), plate.link, origin_of(plate), plate.link)
            for plate, part, layer in zip(stack.layout.plates, parts, stack.layers, strict=True)
        ]
        self.columns = {joint: list(columns.fittings(joint)) for joint in stack.layout.joints}

    def bodies(self) -> tuple[Body, ...]:
        # Every body asks for the same frames in turn.
        frames = lru_cache(maxsize=4)(lambda raw: self.motion.frames(np.frombuffer(raw)))
        fittings = [*self.plates, *(each for column in self.columns.values() for each in column)]
        return tuple(Body(each.name, each.part, _poses(each, frames)) for each in fittings)

    def assembly(self) -> Assembly:
        counts = Counter(each.part for column in self.columns.values() for each in column)
        return Assembly.of(counts, (*self._stages(), *self._settings()))

    def _stages(self) -> Iterator[Stage]:
        """From the back forwards. Every part drops into place from the front, but for the clips."""
        queue = [
            (plate.height, 2, "Lay on: {}.", plate, self._laid(index))
            for index, plate in enumerate(self.plates)
        ]
        for joint, (pin, *middle, retainer) in self.columns.items():
            is_bolt, where = self.levels.bolt(joint), f"at {joint.name}"
            seat = self.levels.seats(joint)[0][1]
            queue.append((seat, 0, "Stand, head down: {}.", pin, f"{pin.part.name} {where}"))
            queue += [
                (each.height, 1, "Slide on: {}.", each, f"{each.part.name} {where}")
                for each in middle
            ]
            closing = (
                "Run on, leaving the joint free to turn: {}."
                if is_bolt
                else "Press sideways into the groove: {}."
            )
            queue.append((retainer.height, 0, closing, retainer, f"{retainer.part.name} {where}"))
        queue.sort(key=lambda entry: (round(entry[0], 6), *entry[1:3]))
        for text, entries in groupby(queue, key=lambda entry: entry[2]):
            _, _, _, fittings, names = zip(*entries, strict=True)
            yield Stage(text.format("; ".join(names)), tuple(fitting.name for fitting in fittings))

    def _laid(self, index: int) -> str:
        plate, stack = self.plates[index], self.levels.stack
        joints = ", ".join(joint.name for joint in self.columns if index in stack.plates_at(joint))
        made_as = f" (part {plate.part.name})" * (plate.part.name != plate.name)
        return f"{plate.name}{made_as} at {joints}"

    def _settings(self) -> Iterator[Stage]:
        linkage = self.motion.linkage
        for name, held in linkage.settings.items():
            joint = linkage.link(name).axis[0]
            has_bolt = any(each.name == joint and self.levels.bolt(each) for each in self.columns)
            hold = f"Tighten the nut at {joint} to keep it there" if has_bolt else "Hold it there"
            yield Stage(f"Turn the {name} to {np.degrees(held):.4g} deg. {hold}.", ())


def _poses(fitting: Fitting, frames_at: Callable[[bytes], Frames]) -> Callable[[Floats], Floats]:
    def poses(inputs: Floats) -> Floats:
        frames = frames_at(np.asarray(inputs, float).tobytes())
        place = frames[fitting.link][0] + frames[fitting.link][1] * fitting.at
        shift = translation(place.real, place.imag, fitting.height)
        if fitting.turns_with is None:
            return shift
        return shift @ rotation(np.angle(frames[fitting.turns_with][1] * fitting.way))

    return poses
