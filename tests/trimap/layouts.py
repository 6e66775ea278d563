"""Random layouts for property tests."""

from hypothesis import strategies as st

from tests.trimap import plain

LABELS = 6
CORR = plain.random_corr(LABELS)

labels = st.integers(0, LABELS - 1)
slots = st.tuples(st.integers(-2, 1), st.integers(-1, 2))
# Crowded, with holes, islands and copies of a label: all that a user's edits can make.
edited = st.dictionaries(slots, labels, max_size=16)
crowded = st.dictionaries(slots, labels, min_size=7, max_size=14)
