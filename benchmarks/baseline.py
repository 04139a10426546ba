"""The baseline B: the plain whole LP for ``large-agent`` at eps=1/20, with HiGHS's defaults.

It is written out here, apart from the package, so that no change to the package can move it.
A state is (large agent held, small agents held). Each newcomer is hired, and then agents are
dismissed one at a time, which gives about 100,000 variables. Only HiGHS's own run is timed.
"""

import time
from collections import defaultdict
from fractions import Fraction

import highspy


def whole_lp(eps=Fraction(1, 20)):
    """Return the seconds that HiGHS took, the number of variables, and the ratio."""

    def utility(large, small):
        share = large * (1 - eps**2) + small * eps**2
        return (1 - share) * (large * (1 - eps**2) * eps + small * eps**4)

    columns = []
    last = int(1 / (2 * eps**2))
    for t in range(last + 1):
        states = [(large, small) for large in (0, 1) for small in range(t + 1)]
        optimum = max(utility(*state) for state in states)
        for large, small in states:
            here = (t, large, small)
            hold = {here: 1, t: float(utility(large, small) / optimum)}
            columns.append(hold | ({(t + 1, large, small + 1): -1} if t < last else {}))
            if large:
                columns.append({here: 1, (t, 0, small): -1})
            if small:
                columns.append({here: 1, (t, large, small - 1): -1})
    columns.append(dict.fromkeys(range(last + 1), -1))

    rows = defaultdict(lambda: len(rows))
    indexed = [[rows[key] for key in column] for column in columns]
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    for key in rows:
        supply = int(key == (0, 1, 0))
        highs.addRow(supply, highspy.kHighsInf if isinstance(key, int) else supply, 0, [], [])
    for column, index in zip(columns, indexed, strict=True):
        cost = -int(column is columns[-1])
        highs.addCol(cost, 0, highspy.kHighsInf, len(index), index, list(column.values()))
    start = time.perf_counter()
    highs.run()
    return time.perf_counter() - start, len(columns), -highs.getObjectiveValue()


if __name__ == "__main__":
    print(*whole_lp())
