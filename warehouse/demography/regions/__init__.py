"""A parent and its parts. The first axis of an array is the part."""
