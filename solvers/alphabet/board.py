"""From a problem's tables to the arrays of the compiled search."""

from __future__ import annotations

import numpy as np

from solvers.alphabet.loop import MOST, TOP, Board, Stack, Store, relax
from solvers.alphabet.table import StateTable
from solvers.game.control import Control

_FIRST_WORDS = 2**20
_MOST_RECENT = 2_000


def new_board(own: StateTable, offline: StateTable, control: Control) -> Board:
    """The game between the algorithm's table and OPT's, with the relaxed game solved."""
    grades = int(max(own.grades[-1], offline.grades[-1])) + 1
    first = np.searchsorted(offline.grades, np.arange(grades + 1))
    words = (np.diff(first) + 63) // 64
    items = offline.moves.shape[1]
    places = (np.arange(len(offline.grades)) - first[offline.grades]).astype(np.int32)
    after = np.full((grades, items), -1, np.int64)
    fits = np.zeros((grades, items, int(words.max())), np.uint64)
    moves = np.empty((items, len(places), offline.moves.shape[2]), np.int32)
    place_or_none = np.append(places, np.int32(-1))
    for item in range(items):  # One at a time, since the whole table may fill most of the memory.
        control.tick("arranging the tables")
        targets = np.ascontiguousarray(offline.moves[:, item])
        moves[item], able = place_or_none[targets], np.flatnonzero(targets[:, 0] >= 0)
        after[offline.grades[able], item] = offline.grades[targets[able, 0]]
        flags = np.zeros((grades, 64 * fits.shape[2]), bool)
        flags[offline.grades[able], places[able]] = True
        fits[:, item] = np.packbits(flags, axis=1, bitorder="little").view("<u8")
    board = Board(
        own=np.ascontiguousarray(own.moves, np.int32),
        grade=own.grades.astype(np.int64),
        safe=np.zeros(len(own.grades), bool),
        offline=moves,
        first=first,
        words=words,
        after=after,
        fits=fits,
        marks=(marks := np.zeros(8 + 64 * fits.shape[2], np.uint8)),
        eights=marks.view("<u8"),
    )
    relax(board)
    return board


def new_stack(board: Board, spare: int) -> Stack:
    """Room for the longest line, which has at most one arrival a grade. ``spare`` is in bytes."""
    depth, items, words = board.fits.shape
    slots = 1 + min(spare // (8 * (items + 1) * (words + 1)), _MOST_RECENT)
    return Stack(
        state=np.zeros(depth + 1, np.int64),
        held=np.zeros((depth + 1, words), np.uint64),
        harm=np.zeros((depth + 1, words), np.uint64),
        used=np.zeros((depth + 1, words), np.uint64),
        next_held=np.zeros((depth + 1, items, words), np.uint64),
        items=np.zeros((depth + 1, items), np.int64),
        count=np.zeros(depth + 1, np.int64),
        reply=np.zeros(depth + 1, np.int64),
        lemma=np.zeros(words + 1, np.uint64),
        recent=np.zeros((slots, items + 1, words), np.uint64),
        known=np.zeros((slots, items), np.int64),
    )


def new_store(board: Board, size: int) -> Store:
    """An empty store that may grow to so many bytes."""
    blocks = np.zeros((len(board.grade), 2, 3), np.int64)
    arena = np.empty(min(size // 8, _FIRST_WORDS), np.uint64)
    return Store(blocks, arena, np.array([0, 0, 0, size // 8], np.int64))


def grow(store: Store) -> None:
    """Keep a third of the arena free, as far as the limit and the system allow."""
    if (wanted := min(int(store.counters[TOP]) * 3 // 2, store.counters[MOST])) > len(store.arena):
        try:  # In place, as a copy would need the memory twice.
            store.arena.resize(min(wanted * 9 // 8, store.counters[MOST]), refcheck=False)
        except MemoryError:
            store.counters[MOST] = len(store.arena)
