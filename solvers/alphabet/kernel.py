"""Minimax on integer tables that Python fills from the rules as they are needed.

More is better. The adversary catches a score with q·score < p·OPT, both signed, or with a tie where
the bar is not strict and OPT is not 0. A situation is a work function less an offset, and a
position's *slack* is q·(what was paid) − p·(that offset). Situation 0 is the relaxed game, in which
OPT stands still. No function here allocates or calls back: each returns what it lacks, and goes on
from there when it is called again.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from solvers.alphabet.jit import compiled

DONE, WON, LOST, RULES, ROOM, PAUSE, DEEP, NEGATIVE, UNKNOWN = range(9)
"""What a call returns. For ``RULES``, the states that lack ``ITEM`` are the first of ``listed``."""
ITEMS, SIGN, P, Q, TIE, PROMISE, AGAINST, PREFIXES, COUNTED, SHIFTING, CAP, MODE = range(12)
DEPTH, ITEM, WANTED, NEXT, SITUATIONS, TOP, STAMP, USED, VISITS, EFFORT, CUT = range(12, 23)
REGISTERS = 23
EXACT, WITHIN, BEYOND = range(3)
"""OPT has no cap; inputs must keep the cap; OPT beyond the cap counts as just beyond it."""
BIAS = 1 << 30
"""Every amount is smaller than half of this. It is added where 0 must mean "not yet known"."""
START, END, CHAIN, TAG, POSITIVE = range(5)
_W, _S, _K, _SLACK, _TRIED, _X, _PHASE, _REPLY, _DEMAND = range(9)
FRAME = 9
_FRESH, _RELAXED, _ONLY_RELAXED, _REAL = range(4)
_FAR = 1 << 62
_BURST = 2_000_000


class Tables(NamedTuple):
    """All of a search's memory."""

    registers: Any
    cells: Any
    """For each state and item: where its moves start, and their best payoff plus value."""
    moves: Any
    """A count, and then for each move its target, its payoff, and that plus the target's value."""
    situations: Any
    heads: Any
    """The situations, chained by their hash."""
    rows: Any
    """For each situation and item: OPT, the next situation, and how the offset changes."""
    works: Any
    """Pairs of a state and its best sum of payoffs."""
    marks: Any
    listed: Any
    memo: Any
    """A key, the most slack that is known to be won, the least that is lost, and the item."""
    stack: Any
    killers: Any
    """For each number of items left, the one that last won."""


@compiled
def measure(t: Tables, w: int, x: int) -> int:
    """Find OPT after an item, without building the next work function."""
    if t.rows[w, x, 0]:
        return DONE
    best, missing = 1 - BIAS, 0
    for i in range(t.situations[w, START], t.situations[w, END]):
        state = t.works[i, 0]
        if t.cells[state, x, 0]:
            best = max(best, t.works[i, 1] + t.cells[state, x, 1])
        else:
            t.listed[missing] = state
            missing += 1
    t.registers[EFFORT] += t.situations[w, END] - t.situations[w, START]
    if missing:
        t.registers[WANTED], t.registers[ITEM] = missing, x
        return RULES
    t.rows[w, x, 0] = best + BIAS
    return DONE


@compiled
def advance(t: Tables, w: int, x: int) -> int:
    """Find the situation after an item that has been measured."""
    if t.rows[w, x, 1]:
        return DONE
    r = t.registers
    r[STAMP] += 1
    count, top = 0, -BIAS
    for i in range(t.situations[w, START], t.situations[w, END]):
        first, before = t.cells[t.works[i, 0], x, 0], t.works[i, 1]
        r[EFFORT] += t.moves[first]
        for j in range(first + 1, first + 1 + 3 * t.moves[first], 3):
            if before + t.moves[j + 2] < -r[CAP]:
                r[CUT] = 1
                break  # The moves come best first.
            target, total = t.moves[j], before + t.moves[j + 1]
            if t.marks[target, 0] != r[STAMP]:
                t.marks[target, 0], t.marks[target, 1] = r[STAMP], total
                t.listed[count] = target
                count += 1
            else:
                t.marks[target, 1] = max(t.marks[target, 1], total)
            top = max(top, total)
    top = top if r[SHIFTING] else 0
    after = intern(t, count, top, 1 if top or t.situations[w, POSITIVE] else 0)
    t.rows[w, x, 1], t.rows[w, x, 2] = after, top
    return DONE if after else ROOM


@compiled
def intern(t: Tables, count: int, top: int, positive: int) -> int:
    """The situation of the listed and marked states, less ``top``; or 0 if there is no room."""
    r, digest = t.registers, positive
    for i in range(count):
        mixed = (t.listed[i] * 1_000_003 + t.marks[t.listed[i], 1] - top + 1) * 0x2545F4914F6CDD1D
        digest += (mixed ^ (mixed >> 29)) * 0x1E3779B97F4A7C15
    tag = (digest >> 30) & 0x7FFFFFFF
    slot = tag & (len(t.heads) - 1)
    w = t.heads[slot]
    while w:
        start, end = t.situations[w, START], t.situations[w, END]
        same = t.situations[w, TAG] == tag and t.situations[w, POSITIVE] == positive
        if same and end - start == count:
            while start < end and t.marks[t.works[start, 0], 0] == r[STAMP]:
                if t.marks[t.works[start, 0], 1] - top != t.works[start, 1]:
                    break
                start += 1
            if start == end:
                return int(w)
        w = t.situations[w, CHAIN]
    new, start = r[SITUATIONS], r[TOP]
    if new == len(t.situations) or start + count > len(t.works):
        r[WANTED] = count
        return 0
    for i in range(count):
        t.works[start + i, 0], t.works[start + i, 1] = t.listed[i], t.marks[t.listed[i], 1] - top
    t.situations[new, START], t.situations[new, END] = start, start + count
    t.situations[new, CHAIN], t.situations[new, TAG] = t.heads[slot], tag
    t.situations[new, POSITIVE], t.heads[slot] = positive, new
    r[SITUATIONS], r[TOP] = new + 1, start + count
    return int(new)


@compiled
def rechain(t: Tables) -> None:
    """Fill empty heads."""
    for w in range(1, t.registers[SITUATIONS]):
        slot = t.situations[w, TAG] & (len(t.heads) - 1)
        t.situations[w, CHAIN], t.heads[slot] = t.heads[slot], w


@compiled
def source(t: Tables, w: int, x: int, target: int) -> int:
    """The entry of a work function whose play reaches a state best, or with −1 scores best."""
    found, best = -1, -_FAR
    for i in range(t.situations[w, START], t.situations[w, END]):
        first, before = t.cells[t.works[i, 0], x, 0], t.works[i, 1]
        for j in range(first + 1, first + 1 + 3 * t.moves[first], 3):
            total = before + t.moves[j + (2 if target < 0 else 1)]
            if (target < 0 or t.moves[j] == target) and total > best:
                found, best = i, total
    return found


@compiled
def _entry(memo: Any, key: int) -> int:
    mixed = key * 0x2545F4914F6CDD1D
    first = (((mixed ^ (mixed >> 32)) * 0x1E3779B97F4A7C15) >> 28) & (len(memo) - 2)
    return first + 1 if memo[first + 1, 0] == key else first


@compiled
def _key(t: Tables, w: int, s: int, k: int) -> int:
    left = k if t.registers[COUNTED] else 1
    return (w << 36) | (s << 10) | (left << 1) | (1 if w and t.registers[MODE] == BEYOND else 0)


@compiled
def _recall(t: Tables, w: int, s: int, k: int, slack: int) -> int:
    key = _key(t, w, s, k)
    at = _entry(t.memo, key)
    if t.memo[at, 0] != key:
        return UNKNOWN
    if slack <= t.memo[at, 1]:
        t.registers[ITEM] = t.memo[at, 3]
        return WON
    return LOST if slack >= t.memo[at, 2] else UNKNOWN


@compiled
def _place(memo: Any, key: int) -> int:
    """Where a key goes. Of two others, the one with fewer items left gives way."""
    at = _entry(memo, key)
    if memo[at, 0] != key:
        if memo[at, 0] and (memo[at + 1, 0] & 1023) <= (memo[at, 0] & 1023):
            at += 1
        memo[at, 0], memo[at, 1], memo[at, 2] = key, -_FAR, _FAR
    return at


@compiled
def carry_over(old: Any, new: Any) -> None:
    """Move a memo into a larger one."""
    for i in range(len(old)):
        if old[i, 0]:
            at = _place(new, old[i, 0])
            new[at, 1], new[at, 2], new[at, 3] = old[i, 1], old[i, 2], old[i, 3]


@compiled
def _is_input(t: Tables, optimum: int) -> bool:
    promise = t.registers[PROMISE]
    return bool(not promise or t.registers[SIGN] * optimum <= promise)


@compiled
def demand(t: Tables, w: int, optimum: int) -> int:
    """The slack, with the last value, below which an input that ends is caught."""
    r = t.registers
    optimum = -r[PROMISE] if r[AGAINST] else optimum
    return int(r[P] * optimum + (r[TIE] if optimum or t.situations[w, POSITIVE] else 0))


@compiled
def _push(t: Tables, w: int, s: int, k: int, slack: int) -> None:
    frame = t.stack[t.registers[DEPTH]]
    frame[_W], frame[_S], frame[_K], frame[_SLACK] = w, s, k, slack
    frame[_TRIED], frame[_PHASE] = -1, _FRESH
    frame[_X] = t.killers[k, 1 if w else 0]
    t.registers[DEPTH] += 1
    t.registers[VISITS] += 1


@compiled
def _next_item(t: Tables, frame: Any) -> None:
    """The item that last won comes first. Its turn in the alphabet finds all in the memo."""
    frame[_TRIED] += 1
    frame[_X], frame[_PHASE] = frame[_TRIED], _FRESH


@compiled
def _open(t: Tables, frame: Any) -> int:
    """Try a frame's item as far as that goes without a search. ``UNKNOWN`` starts one."""
    r, w, x, k = t.registers, frame[_W], frame[_X], frame[_K]
    optimum, over = 0, False
    if w:
        if measure(t, w, x) != DONE:
            return RULES
        optimum = t.rows[w, x, 0] - BIAS
        if not r[SHIFTING] and r[SIGN] * optimum < 0:
            return NEGATIVE
        over = optimum < -r[CAP]
        r[CUT] |= over
        if not _is_input(t, optimum) or (over and r[MODE] != BEYOND):
            return LOST
        optimum = -r[CAP] - 1 if over else optimum
    if not t.cells[frame[_S], x, 0]:
        t.listed[0], r[WANTED], r[ITEM] = frame[_S], 1, x
        return RULES
    frame[_DEMAND] = demand(t, w, optimum) if w else 0
    ending = r[PREFIXES] or k == 1
    if ending and frame[_SLACK] + r[Q] * t.cells[frame[_S], x, 1] < frame[_DEMAND]:
        return WON
    if k == 1:
        return LOST if r[COUNTED] else DEEP
    frame[_PHASE], frame[_REPLY] = _REAL, -1
    if not w or over:
        frame[_PHASE] = _ONLY_RELAXED
    elif r[MODE] != EXACT and not r[PROMISE]:
        frame[_PHASE] = _RELAXED
    return UNKNOWN


@compiled
def _descend(t: Tables, frame: Any) -> int:
    """Go to the next move that survives and is not known to be caught later."""
    r, w, x, left = t.registers, frame[_W], frame[_X], frame[_K] - 1
    after, slack = w * 0, frame[_SLACK] - frame[_DEMAND]
    if frame[_PHASE] == _REAL:
        if advance(t, w, x) != DONE:
            return ROOM
        after, slack = after + t.rows[w, x, 1], frame[_SLACK] - r[P] * t.rows[w, x, 2]
    first, waiting = t.cells[frame[_S], x, 0], -1
    for reply in range(max(frame[_REPLY], 0), t.moves[first]):
        j = first + 1 + 3 * reply
        if r[PREFIXES] and frame[_SLACK] + r[Q] * t.moves[j + 2] < frame[_DEMAND]:
            break
        known = _recall(t, after, after * 0 + t.moves[j], left, slack + r[Q] * t.moves[j + 1])
        if known == LOST:
            return LOST
        if known == UNKNOWN and waiting < 0:
            waiting = reply
    if waiting >= 0:
        frame[_REPLY], j = waiting + 1, first + 1 + 3 * waiting
        _push(t, after, after * 0 + t.moves[j], left, slack + r[Q] * t.moves[j + 1])
        return UNKNOWN
    if frame[_PHASE] != _RELAXED:
        return WON
    frame[_PHASE], frame[_REPLY] = _REAL, -1
    return UNKNOWN


@compiled
def decide(t: Tables, w: int, s: int, k: int, slack: int) -> int:
    """Whether the adversary wins within k items. If so, ``ITEM`` is its first."""
    r, root = t.registers, t.stack[0]
    if not (r[DEPTH] and (root[_W], root[_S], root[_K], root[_SLACK]) == (w, s, k, slack)):
        known = _recall(t, w, s, k, slack)
        if known != UNKNOWN:
            return known
        r[DEPTH] = 0
        _push(t, w, s, k, slack)
    while r[EFFORT] < _BURST:
        r[EFFORT] += 1
        frame, verdict = t.stack[r[DEPTH] - 1], LOST
        if frame[_TRIED] < r[ITEMS]:
            verdict = _open(t, frame) if frame[_PHASE] == _FRESH else _descend(t, frame)
            if verdict == LOST:
                _next_item(t, frame)
            if verdict in (LOST, UNKNOWN):
                continue
            if verdict != WON:
                return verdict
        at = _place(t.memo, _key(t, frame[_W], frame[_S], frame[_K]))
        r[USED] += 1
        if verdict == WON:
            t.memo[at, 1], t.memo[at, 3] = frame[_SLACK], frame[_X]
            t.killers[frame[_K], 1 if frame[_W] else 0] = r[ITEM] = frame[_X]
        else:
            t.memo[at, 2] = frame[_SLACK]
        r[DEPTH] -= 1
        if not r[DEPTH]:
            return verdict
        if verdict == LOST:
            _next_item(t, t.stack[r[DEPTH] - 1])
    r[EFFORT] = 0
    return PAUSE


@compiled
def _safe_move(t: Tables, w: int, s: int, k: int, slack: int, x: int, out: Any) -> int:
    """Note a move on an item that is never caught. ``WON`` says that there is none."""
    r, first = t.registers, t.cells[s, x, 0]
    if not first:
        t.listed[0], r[WANTED], r[ITEM] = s, 1, x
        return RULES
    bar = demand(t, w, t.rows[w, x, 0] - BIAS)
    for j in range(first + 1, first + 1 + 3 * t.moves[first], 3):
        if (r[PREFIXES] or k == 1) and slack + r[Q] * t.moves[j + 2] < bar:
            break
        verdict = LOST
        if k > 1:
            left = slack + r[Q] * t.moves[j + 1] - r[P] * t.rows[w, x, 2]
            verdict = decide(t, w * 0 + t.rows[w, x, 1], w * 0 + t.moves[j], k - 1, left)
        if verdict == LOST:
            out[x] = j
            return DONE
        if verdict != WON:
            return verdict
    return WON


@compiled
def answers(t: Tables, places: Any, out: Any) -> int:
    """For each place and item from ``NEXT`` on, where a move that is never caught is in ``moves``.

    That is −1 for an item that breaks the promise. With −1 for a state, only OPT is worked out.
    """
    r = t.registers
    while r[NEXT] < out.size:
        n, x = r[NEXT] // r[ITEMS], r[NEXT] % r[ITEMS]
        w, offset, s, paid, k = places[n, 0], places[n, 1], places[n, 2], places[n, 3], places[n, 4]
        if measure(t, w, x) != DONE:
            return RULES
        out[n, x] = -1
        if _is_input(t, t.rows[w, x, 0] - BIAS):
            if k > 1 and advance(t, w, x) != DONE:
                return ROOM
            out[n, x], slack = 0, r[Q] * paid - r[P] * offset
            status = DONE if s < 0 else _safe_move(t, w, s, k, slack, x, out[n])
            if status != DONE:
                return status
        r[NEXT] += 1
    return DONE
