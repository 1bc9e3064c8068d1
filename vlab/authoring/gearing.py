"""Involute gears and planetary trains."""

from vlab.drawing.subjects.gears import TrainPicture, pair_scene, pair_scenes, tooth_scene
from vlab.mechanics.gears.involute import Gear, GearPair, involute
from vlab.mechanics.gears.planetary import LEAST_TEETH, Planetary, has_ratio, largest_planet, sound_trains

__all__ = [
    "LEAST_TEETH", "Gear", "GearPair", "Planetary", "TrainPicture", "has_ratio", "involute",
    "largest_planet", "pair_scene", "pair_scenes", "sound_trains", "tooth_scene",
]  # fmt: skip
