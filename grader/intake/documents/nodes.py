"""YAML as a tree of text, which intake shares with the rubric."""

from grader.notation.yaml_tree import Node, compose

__all__ = ["Node", "compose"]
