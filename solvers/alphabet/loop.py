"""The compiled minimax search for a game under a promise.

A position is a state of the algorithm and a bit set: the states of the same grade in which OPT can
be, within the promise. The adversary wins once it plays an item that OPT can answer and the
algorithm cannot. More states for OPT only help it, so each finished position leaves a *lemma*
about its algorithm's state that settles many others:

- won: the few states of OPT that the strategy really uses. It wins with any superset.
- lost: all states of OPT that could harm the algorithm's replies. It loses with any set that has
  none of them.

Everything that calls each other is in this one file, because compiled code is renewed file by file.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from solvers.alphabet.jit import compiled, lowest_bit

LOST, WON, OPEN = 0, 1, 2
"""Verdicts, for the adversary."""
DEPTH, TOP, VISITS, MOST = 0, 1, 2, 3
"""The store's counters. ``MOST`` is the length to which its arena may grow."""
_OPENING_PERCENT = 18
_ONE, _NONE = np.uint64(1), np.uint64(0)
_GATHER = np.uint64(0x0102040810204080)  # A product's top byte has a bit for each byte.
_MIX = np.uint64(0x9E3779B97F4A7C15)
_FIRST: Any = np.int64(0)  # A literal 0 would have each function compiled twice.


class Board(NamedTuple):
    """The game. A state of OPT is known by its place among those of its grade."""

    own: Any
    """[state, item]: the algorithm's next states, filled up with −1."""
    grade: Any
    safe: Any
    """[state]: whether the algorithm survives even if the grades alone bind the adversary."""
    offline: Any
    """[item, first[grade] + place]: OPT's next places, filled up with −1."""
    first: Any
    words: Any
    after: Any
    """[grade, item]: the next grade, or −1."""
    fits: Any
    """[grade, item]: the set of OPT's states that can answer the item."""
    marks: Any
    """[8 + place]: a byte that is 0 between calls. That of the filling −1 means nothing."""
    eights: Any
    """The same bytes, as words."""


class Store(NamedTuple):
    """The lemmas. Each is a bit set and one more word, which for a win is the item to play."""

    blocks: Any
    """[state, verdict]: where its lemmas start in the arena, their number, and the room."""
    arena: Any
    counters: Any


class Stack(NamedTuple):
    """The line under search, by depth. A pause loses none of it."""

    state: Any
    held: Any
    """OPT's states."""
    harm: Any
    """The lemma for a loss, over the items refuted so far."""
    used: Any
    """The union of the lemmas for a win, over the replies beaten so far."""
    next_held: Any
    items: Any
    """The items still to try, the next one last."""
    count: Any
    reply: Any
    """The reply under search."""
    lemma: Any
    recent: Any
    """Sets that were met of late, by their hash: each after every item, and last the set itself."""
    known: Any
    """For each of those sets, 1 + the grade that it was worked out for."""


@compiled
def relax(board: Board) -> None:
    """Solve the relaxed game, in which any item may come that some state of OPT could answer."""
    own = board.own
    for state in range(len(own) - 1, -1, -1):
        safe = True
        for item in range(own.shape[1] - 1, -1, -1):
            if board.after[board.grade[state], item] >= 0 and not _shrugs(board, state, item):
                safe = False
                break
        board.safe[state] = safe


@compiled
def _shrugs(board: Board, state: int, item: int) -> bool:
    for k in range(board.own.shape[2]):
        reply = board.own[state, item, k]
        if reply < 0:
            break
        if board.safe[reply]:
            return True
    return False


@compiled
def advance(board: Board, grade: int, item: int, held: Any, into: Any) -> None:
    """OPT's states after an item. Marking bytes, and then packing those, needs no branch."""
    offline, marks, eights = board.offline[item], board.marks, board.eights
    for word in range(board.words[grade]):
        bits, base = held[word] & board.fits[grade, item, word], board.first[grade] + 64 * word
        while bits:
            source = np.uint64(base) + lowest_bit(bits)
            bits &= bits - _ONE
            for k in range(offline.shape[1]):
                marks[np.uint64(offline[source, k] + 8)] = 1
    for word in range(board.words[board.after[grade, item]]):
        bits = _NONE
        for part in range(8):
            at = np.uint64(8 * word + part + 1)
            bits |= eights[at] * _GATHER >> np.uint64(56) << np.uint64(8 * part)
            eights[at] = 0
        into[word] = bits


@compiled
def _add_harm(board: Board, grade: int, item: int, later: Any, held: Any, harm: Any) -> None:
    """Add the states from which an item can take OPT into ``later``. No held state is one."""
    for word in range(board.words[grade]):
        bits = board.fits[grade, item, word] & ~(harm[word] | held[word])
        base, found = board.first[grade] + 64 * word, _NONE
        while bits:
            bit = lowest_bit(bits)
            bits &= bits - _ONE
            hit = _NONE
            for k in range(board.offline.shape[2]):
                place = board.offline[item, np.uint64(base) + bit, k]
                if place < 0:
                    break
                hit |= later[place >> 6] >> np.uint64(place & 63)
            found |= (hit & _ONE) << bit
        harm[word] |= found


@compiled
def sources(board: Board, grade: int, item: int, held: Any, used: Any, into: Any) -> None:
    """A few held states from which an item leads to all of ``used``; to any, if that is empty."""
    wanted = _NONE
    for word in range(board.words[board.after[grade, item]]):
        wanted |= used[word]
    for word in range(board.words[grade]):
        into[word] = 0
    for word in range(board.words[grade] - 1, -1, -1):
        bits, base = held[word] & board.fits[grade, item, word], board.first[grade] + 64 * word
        while bits:
            bit = lowest_bit(bits)
            bits &= bits - _ONE
            if not wanted:
                into[word] = _ONE << bit
                return
            for k in range(board.offline.shape[2]):
                place = board.offline[item, np.uint64(base) + bit, k]
                if place < 0:
                    break
                mask = _ONE << np.uint64(place & 63)
                if used[place >> 6] & mask:
                    used[place >> 6] ^= mask
                    into[word] |= _ONE << bit


@compiled
def members(board: Board, grade: int, held: Any, into: Any) -> int:
    """List the numbers of a set's states, and count them."""
    count = 0
    for word in range(board.words[grade]):
        bits = held[word]
        while bits:
            into[count] = board.first[grade] + 64 * word + np.int64(lowest_bit(bits))
            bits &= bits - _ONE
            count += 1
    return count


@compiled
def recall(store: Store, state: int, verdict: int, held: Any, words: int) -> int:
    """Where a lemma lies that gives a position this verdict, or −1. Useful ones drift forward."""
    arena, start = store.arena, store.blocks[state, verdict, 0]
    flip = ~_NONE if verdict == WON else _NONE
    for index in range(store.blocks[state, verdict, 1]):
        at, word = start + index * (words + 1), words - 1
        while word >= 0 and not arena[at + word] & (held[word] ^ flip):
            word -= 1
        if word < 0:
            ahead = start + index // 2 * (words + 1)
            for word in range(words + 1 if index else 0):
                arena[at + word], arena[ahead + word] = arena[ahead + word], arena[at + word]
            return int(ahead)
    return -1


@compiled
def _record(store: Store, state: int, verdict: int, lemma: Any, words: int, item: int) -> None:
    """Keep a lemma in place of those that it implies, if there is room."""
    arena, block, size = store.arena, store.blocks[state, verdict], words + 1
    kept = 0
    for index in range(block[1]):
        at, word = block[0] + index * size, words - 1
        while word >= 0 and not lemma[word] & ~arena[at + word]:
            word -= 1
        if word >= 0:
            for word in range(size if kept < index else 0):
                arena[block[0] + kept * size + word] = arena[at + word]
            kept += 1
    block[1] = kept
    if kept == block[2]:
        room, top = kept + kept // 2 + 1, store.counters[TOP]
        if top + room * size > len(arena):
            store.counters[TOP] = len(arena)
            return
        for word in range(kept * size):
            arena[top + word] = arena[block[0] + word]
        block[0], block[2], store.counters[TOP] = top, room, top + room * size
    at, ahead = block[0] + kept * size, block[0] + kept // 2 * size
    for word in range(size):
        arena[at + word] = arena[ahead + word]
    for word in range(words):
        arena[ahead + word] = lemma[word]
    arena[ahead + words] = item
    block[1] += 1


@compiled
def pack(board: Board, store: Store, order: Any, keep: float) -> None:
    """Close the gaps between the blocks, listed by address, and keep the front part of each."""
    top, owed = 0, 0.0
    for number in order:
        block, size = store.blocks[number // 2, number % 2], 1
        size += board.words[board.grade[number // 2]]
        owed += keep * block[1]
        kept = min(int(owed), block[1])
        owed -= kept
        for word in range(kept * size):
            store.arena[top + word] = store.arena[block[0] + word]
        block[0], block[1], block[2] = top, kept, kept
        top += kept * size
    store.counters[TOP] = top


@compiled
def _refuted(board: Board, store: Store, stack: Stack, depth: int, item: int) -> bool:
    """Whether a lemma shows a good reply to an item. If so, its harm is noted."""
    state = stack.state[depth]
    grade = board.grade[state]
    words, held = board.words[board.after[grade, item]], stack.next_held[depth, item]
    for k in range(board.own.shape[2]):
        reply = board.own[state, item, k]
        if reply < 0:
            break
        at = recall(store, reply, LOST, held, words)
        if at >= 0:
            _add_harm(board, grade, item, store.arena[at:], stack.held[depth], stack.harm[depth])
            return True
    return False


@compiled
def _unbeaten(board: Board, store: Store, stack: Stack, depth: int, item: int, k: int) -> int:
    """The first reply from the k-th on that no lemma beats, or −1. Those that do are noted."""
    state = stack.state[depth]
    words = board.words[board.after[board.grade[state], item]]
    for word in range(0 if k else words):
        stack.used[depth, word] = 0
    while k < board.own.shape[2] and board.own[state, item, k] >= 0:
        at = recall(store, board.own[state, item, k], WON, stack.next_held[depth, item], words)
        if at < 0:
            return k
        for word in range(words):
            stack.used[depth, word] |= store.arena[at + word]
        k += 1
    return -1


@compiled
def _slot(stack: Stack, held: Any, words: int) -> int:
    """A set's place in ``recent``. Many states of the algorithm meet the same set."""
    digest = _NONE
    for word in range(words):
        digest = (digest + held[word]) * _MIX
        digest ^= digest >> np.uint64(32)
    slot = np.int64(digest % np.uint64(len(stack.recent)))
    changed = False
    for word in range(words):
        changed |= stack.recent[slot, -1, word] != held[word]
        stack.recent[slot, -1, word] = held[word]
    for item in range(stack.known.shape[1] if changed else 0):
        stack.known[slot, item] = 0
    return int(slot)


@compiled
def _list_items(board: Board, store: Store, stack: Stack, depth: int) -> int:
    """List the items that no lemma settles. Returns one that wins at once, or −1."""
    state, held, harm = stack.state[depth], stack.held[depth], stack.harm[depth]
    grade, items = board.grade[state], stack.items[depth]
    words, playable = board.words[grade], 0
    for word in range(words):
        harm[word] = 0
    for item in range(board.own.shape[1] - 1, -1, -1):
        if board.after[grade, item] < 0 or _shrugs(board, state, item):
            continue
        common = _NONE
        for word in range(words):
            common |= held[word] & board.fits[grade, item, word]
        if common:
            items[playable] = item
            playable += 1
        else:
            for word in range(words):
                harm[word] |= board.fits[grade, item, word]
    count, slot = 0, _slot(stack, held, words)
    for index in range(playable):
        item = items[index]
        if stack.known[slot, item] != grade + 1:
            advance(board, grade, item, held, stack.recent[slot, item])
            stack.known[slot, item] = grade + 1
        for word in range(board.words[board.after[grade, item]]):
            stack.next_held[depth, item, word] = stack.recent[slot, item, word]
        if not _refuted(board, store, stack, depth, item):
            if _unbeaten(board, store, stack, depth, item, _FIRST) < 0:
                return int(item)
            items[count] = item
            count += 1
    if not opening(board, state):
        for index in range(count // 2):
            items[index], items[count - 1 - index] = items[count - 1 - index], items[index]
    stack.count[depth] = count
    return -1


@compiled
def opening(board: Board, state: int) -> bool:
    """Whether to try the alphabet from its first item, and not from its last.

    With items in ascending order, strategies mostly open with small ones and end with large ones.
    """
    return bool(board.grade[state] * 100 < _OPENING_PERCENT * len(board.words))


@compiled
def _next_reply(board: Board, store: Store, stack: Stack, depth: int, k: int) -> int:
    """Go on to a reply that needs a search, and return ``OPEN``; or else the verdict."""
    while stack.count[depth]:
        item = stack.items[depth, stack.count[depth] - 1]
        if not _refuted(board, store, stack, depth, item):
            stack.reply[depth] = _unbeaten(board, store, stack, depth, item, k)
            return WON if stack.reply[depth] < 0 else OPEN
        stack.count[depth] -= 1
        k = 0
    return LOST


@compiled
def search(board: Board, store: Store, stack: Stack, visits: int) -> int:
    """Go on with the position at the bottom of the stack, for at most so many new positions.

    It also pauses when the store is full. With a verdict, ``stack.lemma`` is its lemma.
    """
    depth, lemma = store.counters[DEPTH], stack.lemma
    for _ in range(visits):
        store.counters[VISITS] += 1
        item, verdict = _list_items(board, store, stack, depth), WON
        if item < 0:
            verdict = _next_reply(board, store, stack, depth, _FIRST)
        while verdict != OPEN:
            state = stack.state[depth]
            grade = board.grade[state]
            words = board.words[grade]
            if verdict == WON:
                item = item if item >= 0 else stack.items[depth, stack.count[depth] - 1]
                sources(board, grade, item, stack.held[depth], stack.used[depth], lemma)
            else:
                for word in range(words):
                    lemma[word] = stack.harm[depth, word]
            lemma[words] = max(item, 0)
            _record(store, state, verdict, lemma, words, max(item, 0))
            if not depth:
                return verdict
            depth, item, k = depth - 1, -1, 0
            if verdict == WON:
                for word in range(words):
                    stack.used[depth, word] |= lemma[word]
                k = stack.reply[depth] + 1
            else:
                stack.count[depth] -= 1
                last, above = stack.items[depth, stack.count[depth]], stack.state[depth]
                held, harm = stack.held[depth], stack.harm[depth]
                _add_harm(board, board.grade[above], last, lemma, held, harm)
            verdict = _next_reply(board, store, stack, depth, k)
        item = stack.items[depth, stack.count[depth] - 1]
        stack.state[depth + 1] = board.own[stack.state[depth], item, stack.reply[depth]]
        for word in range(board.words[board.grade[stack.state[depth + 1]]]):
            stack.held[depth + 1, word] = stack.next_held[depth, item, word]
        depth += 1
        store.counters[DEPTH] = depth
        if store.counters[TOP] == len(store.arena):
            break
    return OPEN
