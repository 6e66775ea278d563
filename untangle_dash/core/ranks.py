"""Ranks with ties, and the kernel that counts concordant pairs.

An order lists the items above a column's minimum, lowest first: most of a sparse column is its
minimum, which needs no sorting. An item that ties with the next is stored as ~item.
"""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel

_ONE = np.uint64(1)
# Loops over a multiple of this many counters compile to vector instructions alone.
_LANES_LOG2 = 5
_DIGITS, _DIGIT_BITS = 4, 11


def order_of(column: Floats) -> Ints:
    above = np.flatnonzero(column > column.min())
    order = _roughly_sorted(column[above].astype(np.float64).view(np.int64), above.astype(np.int32))
    ordered = column[order]
    if (ordered[1:] < ordered[:-1]).any():
        # Some values differ only in their last bits. This sort is quick on what is nearly sorted.
        order = order[np.argsort(ordered, kind="stable")]
        ordered = column[order]
    np.invert(order[:-1], out=order[:-1], where=ordered[1:] == ordered[:-1])
    return order


def centred(column: Floats) -> Ints:
    """Return how many values are below each one, less how many are above it.

    That is twice its average rank less n + 1: Spearman's ranks, centred, in whole numbers.
    """
    below, through, _ = _spans(order_of(column), len(column)).T
    return below + through - len(column)


@kernel()
def concordance(orders: Ints, lengths: Ints, label: int, others: Ints) -> Floats:
    """Return concordant minus discordant pairs of items between `label` and each of `others`.

    Row j of `orders` has room for every item, and starts with label j's order of `lengths[j]`.
    """
    spans = _spans(orders[label, : lengths[label]], orders.shape[1])
    balances = np.empty(len(others))
    for index, other in enumerate(others):
        balances[index] = _balance(spans, orders[other, : lengths[other]])
    return balances


@kernel()
def _roughly_sorted(bits: Ints, items: Ints) -> Ints:
    """Return `items` by the leading bits of their doubles: a radix sort, which overwrites both.

    It is exact for values that were 32-bit, and several times faster than NumPy's argsort.
    """
    starts = np.zeros((_DIGITS, (1 << _DIGIT_BITS) + 1), np.uint32)
    for index, value in enumerate(bits):
        # With these bits flipped, doubles are in the order of unsigned integers.
        bits[index] = value ^ (value >> 63 | -1 << 63)
        for digit in range(_DIGITS):
            starts[digit, _digit(bits[index], digit) + _ONE] += 1
    spare_bits, spare_items = np.empty_like(bits), np.empty_like(items)
    for digit in range(_DIGITS):
        places = np.cumsum(starts[digit])
        for index, value in enumerate(bits):
            place = places[_digit(value, digit)]
            places[_digit(value, digit)] += _ONE
            spare_bits[place], spare_items[place] = value, items[index]
        bits, items, spare_bits, spare_items = spare_bits, spare_items, bits, items
    return items


@kernel(inline="always")
def _digit(bits: int, digit: int) -> np.uint64:
    return np.uint64(bits >> 64 - _DIGIT_BITS * (_DIGITS - digit) & (1 << _DIGIT_BITS) - 1)


@kernel()
def _spans(order: Ints, items: int) -> Ints:
    """Return for each item how many are below it, how many are not above it, and a place between
    the two that is its own."""
    lowest = items - len(order)
    spans = np.zeros((items, 3), np.int32)
    start = 0
    for last, mark in enumerate(order):
        if mark >= 0:
            for position in range(start, last + 1):
                item = max(order[position], ~order[position])
                spans[item, 0], spans[item, 1] = lowest + start, lowest + last + 1
                spans[item, 2] = lowest + position
            start = last + 1
    place = 0
    for item in range(items):
        if spans[item, 1] == 0:
            spans[item, 1], spans[item, 2] = lowest, place
            place += 1
    return spans


@kernel()
def _balance(spans: Ints, order: Ints) -> int:
    """Walk one label's order, a group of ties at a time, and mark the places in the other's.

    The items that an order leaves out need no visit. Against them, its items have the balance
    that they have against all items, since their pairs with each other cancel.
    """
    # Gathered in a loop of its own, where the cache misses overlap.
    met = np.empty((len(order), 3), np.uint32)
    for position, mark in enumerate(order):
        for part in range(3):
            met[position, part] = spans[np.uint32(max(mark, ~mark)), part]

    # A bit for each place, in words; the marks before each word in its block; and those before
    # each block. Unlike a Fenwick tree, this has no branch for the processor to mispredict.
    words = np.zeros((len(spans) >> 6) + 1, np.uint64)
    shift = _LANES_LOG2
    while len(words) >> shift >= 2 << shift:
        shift += 1
    blocks = np.zeros((len(words) >> shift >> _LANES_LOG2) + 1 << _LANES_LOG2, np.int32)
    within = np.zeros(len(blocks) << shift, np.int32)
    wide = max(1 << shift, len(blocks))
    stair = np.zeros(2 * wide, np.int32)
    stair[wide + 1 :] = 1

    balance, start = 0, 0
    for last, mark in enumerate(order):
        balance -= len(spans) + start
        for end in range(2):
            place = np.int64(met[last, end])
            word = np.uint32(place >> 6)
            balance += place + blocks[word >> np.uint32(shift)] + within[word]
            balance += _bits_set(words[word] & (_ONE << np.uint64(place & 63)) - _ONE)
        if mark >= 0:
            for position in range(start, last + 1):
                place = np.int64(met[position, 2])
                words[place >> 6] |= _ONE << np.uint64(place & 63)
                block, step = place >> 6 >> shift, place >> 6 & (1 << shift) - 1
                _add(within, block << shift, stair, wide - step, 1 << shift)
                _add(blocks, 0, stair, wide - block, len(blocks))
            start = last + 1
    return balance


@kernel(inline="always")
def _add(counts: Ints, start: int, stair: Ints, offset: int, length: int) -> None:
    # Unsigned, or the check for negative indices would keep the loop from being vectorised.
    for index in range(length):
        counts[np.uint64(start + index)] += stair[np.uint64(offset + index)]


@kernel(inline="always")
def _bits_set(bits: np.uint64) -> np.int64:
    """The compiler knows this pattern, and emits one instruction."""
    pairs, nibbles = np.uint64(0x3333333333333333), np.uint64(0x0F0F0F0F0F0F0F0F)
    bits -= bits >> _ONE & np.uint64(0x5555555555555555)
    bits = (bits & pairs) + (bits >> np.uint64(2) & pairs)
    bits = bits + (bits >> np.uint64(4)) & nibbles
    return np.int64(bits * np.uint64(0x0101010101010101) >> np.uint64(56))
