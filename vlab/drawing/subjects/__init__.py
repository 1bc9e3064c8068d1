"""Pictures of what the labs are about: linkages, their polygons, cams and gears."""
