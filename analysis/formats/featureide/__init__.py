"""The XML format of FeatureIDE: a `reader` and a `writer`, which share `attributes`."""

from analysis.formats.featureide.reader import read_featureide
from analysis.formats.featureide.writer import write_featureide

__all__ = ["read_featureide", "write_featureide"]
