"""Stress-strain diagrams. Compression is positive."""

from dataclasses import dataclass
from typing import Self

Points = tuple[tuple[float, float], ...]
"""Strain and stress in rising order, joined by straight lines and level beyond both ends."""


@dataclass(frozen=True)
class Concrete:
    """The stress-strain diagram of concrete, in Pa, with its ultimate strains."""

    points: Points
    """The diagram's points, which start at the origin: concrete carries no tension."""
    uniform_limit: float
    """The ultimate strain under even compression."""
    edge_limit: float
    """The ultimate strain when the strain changes sign within the section."""

    @classmethod
    def through(
        cls, strain_1: float, stress_1: float, strain_2: float, stress_2: float, uniform: float, edge: float
    ) -> Self:
        """The diagram from the origin through two points, which may be one."""
        points = dict.fromkeys([(0.0, 0.0), (strain_1, stress_1), (strain_2, stress_2)])
        return cls(tuple(points), uniform, edge)


@dataclass(frozen=True)
class Steel:
    """The stress-strain diagram of bars, in Pa, with their ultimate strain."""

    points: Points
    limit: float
    """The ultimate strain in tension."""

    @classmethod
    def yielding(cls, modulus: float, tension: float, compression: float, limit: float) -> Self:
        return cls(((-tension / modulus, -tension), (compression / modulus, compression)), limit)

    @classmethod
    def hardening(
        cls,
        modulus: float,
        tension: float,
        compression: float,
        low: float,
        offset: float,
        top: float,
        limit: float,
    ) -> Self:
        """A diagram elastic to the share `low` of a resistance, reached `offset` late, and level at `top`."""
        points = []
        for resistance, sign in ((tension, -1), (compression, 1)):
            elastic = resistance / modulus
            run = ((1 - low) * elastic + offset) * (top - low) / (1 - low)
            points.append((sign * low * elastic, sign * low * resistance))
            points.append((sign * (low * elastic + run), sign * top * resistance))
        return cls(tuple(sorted(points)), limit)
