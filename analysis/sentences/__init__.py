"""Reads a rule from English: a grammar over the vocabulary's own names, which finds every reading."""

from analysis.sentences.reading import Understood, understand

__all__ = ["Understood", "understand"]
