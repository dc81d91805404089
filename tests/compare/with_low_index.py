"""Counts conjugacy classes of subgroups with SnapPy's low_index, and times only that."""

import json
import sys
import time

from low_index import permutation_reps

rank, short, long, index, threads = json.load(sys.stdin)
start = time.perf_counter()
count = len(permutation_reps(rank, short, long, index, num_threads=threads))
print(count, "seconds", time.perf_counter() - start)
