"""Print the seconds that OpenSpiel's sequence-form LP takes on an .efg file, and the value."""

import sys
import time
from pathlib import Path

import pyspiel
from open_spiel.python.algorithms import sequence_form_lp

game = pyspiel.load_efg_game(Path(sys.argv[1]).read_text())
start = time.perf_counter()
value = sequence_form_lp.solve_zero_sum_game(game)[0]
print(time.perf_counter() - start, value)
