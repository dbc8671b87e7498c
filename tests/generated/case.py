"""The features that a generated case crosses, and the rules by which they can be combined."""

import itertools
import random
from dataclasses import dataclass

# Each value has its weight. The first is the plainest, towards which a failure is shrunk.
FEATURES = {
    "dim": {2: 3, 3: 1},
    "degree": {1: 3, 2: 4, 3: 2, 4: 1, 6: 0.5},
    "body": {"round": 2, "oval": 1, "block": 1, "sharp": 1, "blunt": 1},
    "body_layer": {"none": 2, "simplices": 1, "prisms": 1},
    "body_slides": {"no": 1, "on_faces": 1, "on_shape": 1, "to_tolerance": 0.7},
    "inside": {"hollow": 3, "filled": 1, "rigid": 1},
    "body_motion": {"shift": 1, "spin": 2, "stretch": 1, "swell": 1, "bend": 1},
    "wall_layer": {"none": 3, "simplices": 1, "prisms": 1, "graded_block": 1, "all_round": 1},
    "walls": {"fixed": 1, "sliding": 3, "linked": 1, "declared": 1, "found": 1},
    "wall_motion": {"none": 2, "piston": 1, "lift": 1, "ram": 1, "tilt": 1, "wave": 1},
    "gap": {"wide": 2, "narrow": 1},
    "sizes": {"initial": 4, "formula": 1, "metric": 1},
    "split_cells": {"no": 4, "yes": 1},
    "law": {"one_way": 5, "there_and_back": 2, "at_rest": 1, "tiny": 1, "twin": 1},
    "frame": {"plain": 2, "turned": 1, "scaled": 1},
    "driver": {"program": 4, "observer": 1, "fields": 1},
    "ranks": {1: 8, 2: 1.5, 3: 0.7},
    "resumed": {"no": 4, "yes": 1},
    "flow": {"none": 2, "stream": 1, "closed_box": 1},
}


@dataclass(frozen=True)
class Case:
    """A value of each feature. All of its numbers follow from the seed."""

    seed: int
    values: tuple

    def __getattr__(self, feature):
        if feature not in FEATURES:
            raise AttributeError(feature)
        return dict(self.values)[feature]

    def __str__(self):
        return " ".join(f"{feature}={value}" for feature, value in self.values
                        if value != plainest(feature))

    def but(self, **changes):
        return Case(self.seed, tuple((dict(self.values) | changes).items()))

    def between(self, name, low, high):
        """Each name has its own stream, so that a number stays as the case is shrunk."""
        return float(f"{random.Random(f'{self.seed} {name}').uniform(low, high):.3g}")

    def chance(self, name, odds=0.5):
        return self.between(name, 0, 1) < odds

    @property
    def is_periodic(self):
        return self.walls in ("linked", "declared", "found")

    @property
    def has_other_shapes(self):
        return bool({self.body_layer, self.wall_layer} - {"none", "simplices"})


def plainest(feature):
    return next(iter(FEATURES[feature]))


def is_possible(case):
    """Returns false for a combination that has no meaning, or that no mesh could follow."""
    impossible = [
        case.dim == 3 and case.degree > 3,  # Such cases take too long.
        case.body_slides == "on_shape" and case.body != "round",
        case.inside == "rigid" and case.body_slides != "no",
        case.walls == "fixed" and case.wall_motion not in ("none", "wave"),
        case.is_periodic and case.wall_motion in ("ram", "tilt"),
        case.is_periodic and case.wall_layer == "all_round",
        # Gmsh does not cut the prisms of two sides alike. `split_cells` gives such layers.
        case.is_periodic and case.dim == 3 and case.wall_layer == "simplices",
        # SU2's format has no links, but neither has it regions or inner faces.
        case.walls == "found" and case.inside != "hollow",
        case.gap == "narrow" and (case.walls == "fixed" or case.law in ("at_rest", "tiny")),
        case.split_cells == "yes" and not case.has_other_shapes,
        # Columns of hexahedra cannot be split, so a floor under them cannot follow a tolerance.
        (case.dim, case.wall_layer, case.wall_motion, case.body_slides)
        == (3, "graded_block", "wave", "to_tolerance"),
        # The flow solver needs simplices and a config. In 3D or at degree 6 it takes too long.
        case.flow != "none" and (case.driver != "program" or case.dim == 3 or case.degree > 4
                                 or case.has_other_shapes and case.split_cells == "no"),
    ]
    return not any(impossible)


def draw(seed):
    def choose(stream, feature):
        return stream.choices(list(FEATURES[feature]), list(FEATURES[feature].values()))[0]

    stream = random.Random(seed)
    while True:
        case = Case(seed, tuple((feature, "none" if feature == "flow" else choose(stream, feature))
                                for feature in FEATURES))
        if is_possible(case):
            break
    # The flow has a stream of its own, so that a seed has the same mesh with it and without it.
    with_flow = case.but(flow=choose(random.Random(f"{seed} flow"), "flow"))
    return with_flow if is_possible(with_flow) else case


def plainer_cases(case):
    """Returns the cases that have one feature fewer."""
    changed = (case.but(**{feature: plainest(feature)}) for feature in reversed(FEATURES))
    return [other for other in changed if other != case and is_possible(other)]


def pairs_in(cases):
    return {pair for case in cases for pair in itertools.combinations(case.values, 2)}


def possible_pairs():
    """The rarest pair is drawn once in a few hundred, so these draws miss none."""
    return pairs_in(draw(-seed) for seed in range(1, 20000))
