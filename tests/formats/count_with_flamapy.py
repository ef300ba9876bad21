"""Prints flamapy's count of configurations for each file. It runs in flamapy's own environment."""

import sys

from flamapy.metamodels.fm_metamodel.transformations import FeatureIDEReader, UVLReader
from flamapy.metamodels.pysat_metamodel.operations import PySATConfigurationsNumber
from flamapy.metamodels.pysat_metamodel.transformations import DimacsReader, FmToPysat

for path in sys.argv[1:]:
    if path.endswith(".dimacs"):
        model = DimacsReader(path).transform()
    else:
        model = FmToPysat(
            (UVLReader if path.endswith(".uvl") else FeatureIDEReader)(path).transform()
        ).transform()
    print(PySATConfigurationsNumber().execute(model).get_result())
