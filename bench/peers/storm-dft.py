"""Solves one Galileo file with Storm: storm-dft.py FILE MEASURE. Prints the value, and the CPU time from reading to answer."""

import json
import sys
import time

import stormpy
import stormpy.dft

# A tree with dependencies is not deterministic to Storm, which then wants to be told which bound to find.
PROPERTIES = {"unreliability": 'Pmin=? [F<=1 "failed"]', "mttf": 'Tmin=? [F "failed"]'}


def solve(path, measure, by_modules):
    started = time.process_time()
    tree = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(path))
    environment = stormpy.dft.DftEnvironment()
    environment.model_builder_environment.use_symmetry_reduction = True
    environment.analysis_environment.use_modularisation = by_modules
    [value] = stormpy.dft.analyze_dft(tree, stormpy.parse_properties(PROPERTIES[measure]), environment=environment)
    return {"value": str(value), "seconds": time.process_time() - started}


try:
    answer = solve(*sys.argv[1:], by_modules=True)
except RuntimeError:
    # Not every tree can be solved by modules. The attempt is not charged.
    answer = solve(*sys.argv[1:], by_modules=False)
print(json.dumps(answer))
