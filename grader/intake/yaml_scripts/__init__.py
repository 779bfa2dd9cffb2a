"""Scripts written in YAML or JSON."""
