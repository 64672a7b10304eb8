"""The camera of a snapshot, and of the viewpoint that shows the same in a viewer."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ifcseis.arrays import Floats, Ints

WIDTH, HEIGHT = 800, 600
FIELD_OF_VIEW = 45.0  # degrees, from top to bottom
NEAREST = 0.1  # m
_FOCAL = HEIGHT / 2 / np.tan(np.radians(FIELD_OF_VIEW / 2))


@dataclass(frozen=True)
class Camera:
    eye: Floats
    direction: Floats
    up: Floats

    @classmethod
    def looking_at(cls, low: Floats, high: Floats, direction: Floats) -> "Camera":
        """From as near as lets the whole box be seen."""
        direction = direction / np.linalg.norm(direction)
        right = np.cross(direction, (0.0, 0.0, 1.0))
        right /= np.linalg.norm(right)
        up, centre = np.cross(right, direction), (low + high) / 2
        corners = np.array(list(product(*zip(low, high, strict=True)))) - centre
        needed = 1.06 * _FOCAL * np.maximum(np.abs(corners @ right) / (WIDTH / 2), np.abs(corners @ up) / (HEIGHT / 2))
        return cls(centre - direction * max(float((needed - corners @ direction).max()), 1.0), direction, up)

    @cached_property
    def _axes(self) -> Floats:
        return np.array([np.cross(self.direction, self.up), self.up, self.direction])

    def in_front(self, triangles: Floats) -> tuple[Floats, Ints]:
        """Their parts that lie ahead of it, and the triangle that each is of."""
        depths = (triangles - self.eye) @ self.direction - NEAREST
        ahead = (depths > 0).sum(axis=1)
        whole, cut = np.flatnonzero(ahead == 3), np.flatnonzero(ahead % 3)
        is_tip = ahead[cut] == 1
        # The corner that is alone on its side comes first.
        order = (((depths[cut] > 0) == is_tip[:, None]).argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = triangles[cut[:, None], order].transpose(1, 0, 2)
        at_a, at_b, at_c = depths[cut[:, None], order].T[:, :, None]
        ab, ac = a + (b - a) * at_a / (at_a - at_b), a + (c - a) * at_a / (at_a - at_c)
        pieces = ((a, ab, ac), is_tip), ((ab, b, c), ~is_tip), ((ab, c, ac), ~is_tip)
        parts = [np.stack(corners, axis=1)[kept] for corners, kept in pieces]
        return np.concatenate([triangles[whole], *parts]), np.concatenate([whole, *(cut[kept] for _, kept in pieces)])

    def project(self, points: Floats) -> Floats:
        """For points (3, n): pixel x and y, and nearness (1/depth), which is linear across a triangle on the screen."""
        across, up, depth = self._axes @ (points - self.eye[:, None])
        nearness = 1 / np.maximum(depth, 1e-3)
        return np.array([WIDTH / 2 + _FOCAL * nearness * across, HEIGHT / 2 - _FOCAL * nearness * up, nearness])
