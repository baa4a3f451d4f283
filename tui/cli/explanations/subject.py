"""Looks up the inequality, part, leaf or cut that the options of `explain` and `export` name."""

from tracer.replay.documents.lookup import Lookup
from tui.cli.output import UsageError

_LOOKUP = Lookup(UsageError, exact_option="'solve --exact'", part_option="--part")
require_inequality = _LOOKUP.require_inequality
find_part = _LOOKUP.find_part
find_leaf = _LOOKUP.find_leaf
find_cut = _LOOKUP.find_cut
