"""Read terms as people have them (docs/input.md). What could be misread is refused, with its line."""
