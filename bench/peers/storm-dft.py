"""Solves one Galileo file with Storm: storm-dft.py FILE MEASURE. Prints the value, and the CPU time from reading to answer."""

import json
import sys
import time

import stormpy
import stormpy.dft

PROPERTIES = {"unreliability": 'P=? [F<=1 "failed"]', "mttf": 'T=? [F "failed"]'}

path, measure = sys.argv[1:]
started = time.process_time()
tree = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(path))
environment = stormpy.dft.DftEnvironment()
environment.model_builder_environment.use_symmetry_reduction = True
environment.analysis_environment.use_modularisation = True
properties = stormpy.parse_properties(PROPERTIES[measure])
[value] = stormpy.dft.analyze_dft(tree, properties, environment=environment)
print(json.dumps({"value": str(value), "seconds": time.process_time() - started}))
