"""Every size past which tacls refuses or skips work. docs/limits.md lists them for users."""

import sys

FILE_CHARACTERS = 16_000_000
LINE_CHARACTERS = 100_000
FOREIGN_LINE_CHARACTERS = 2_000
NESTING = 1_000
CHAIN = 10_000  # operators in a row, as in a + b + c
MACRO_DEPTH = 100
EXPANDED_TOKENS = 200_000  # that the macros of one line make, on the way too
EXPANDED_TOKENS_IN_FILE = 5_000_000
INVOCATION_LINES = 1_000
LLVM_NESTING = 100  # brackets in one statement
LLVM_PATHS = 100  # blocks whose errors name a path. Each takes a search of the whole function
LITERAL_DIGITS = 400
INT_BITS = 1_024

STEPS = 100_000_000
CALL_DEPTH = 200_000
MEMORY_CELLS = 10_000_000

DIAGNOSTICS = 1_000
LONG_EXPRESSION_HINTS = 200
COSTLY_RULE_STATEMENTS = 5_000
FOLLOWED_STATEMENTS = 20_000  # a function's instructions, times the variables whose paths are followed
RANGE_WORK = 100_000  # blocks visited and intervals computed, in one analysis for findings or rewrites
# In following pointers along the paths of a C function:
PATH_WORK = 300  # steps in the functions that it calls, and in rounds of loops, beyond twice its own instructions
MAIN_PATH_WORK = 2_000  # the same for main, which shows what the whole program does
PATH_WORK_PER_INSTRUCTION = 8  # after which the paths that are left are given up
FOLLOWED_ROUNDS = 20  # of one loop, one by one
FOLLOWED_RUNS = 6  # that different inputs lead to one place
FOLLOWED_CALL_DEPTH = 8
FOLLOWED_CALLEE = 300  # instructions
FOLLOWED_CELLS = 64  # of one object
COSTLY_PASS_STATEMENTS = 20_000
OPTIMIZER_ROUNDS = 2_000
INLINED_STATEMENTS = 500  # of a callee
UNROLLED_STATEMENTS = 128  # of all the copies of a loop's body, if the loop goes
PARTLY_UNROLLED_STATEMENTS = 48  # and if it stays
SMALL_PROGRAM_LINES = 50  # a shorter program may grow as if it were this long
GROWTH_OF_NAMED_PASSES = 20  # times a program's length
GROWTH_STEPS = 40

PATHS = 100_000
SPLIT_EDGES = 2_000
DEPTH_SEARCH_STEPS = 300_000
TABLE_FACTS = 5_000_000
SHOWN_FACTS = 40  # of one set, where it stands beside code or in an equation. Enough for any exercise
TRACE_VISITS = 200_000
DRAWN_BLOCKS = 300
DRAWN_NODES = 400
DRAWN_EDGES = 1_500
SOLVER_STEPS = 3_000

REGISTER_VARIABLES = 2_500
INTERFERENCES = 200_000
COLORING_STEPS = 10_000_000  # edges that the search for the minimum looks at
DAG_STATEMENTS = 2_500

ANSWERS = 2_000  # that are checked in one file
EXPLAINED_SLIPS = 100  # finding a path takes a search of the function

COMPARED_RUNS = 1_500
COMPARED_STEPS = 20_000_000  # of a run on input that the user gives, or on none
FOUND_INPUTS = 2_000  # numbers and cells that `compare` makes up for one run
SOLVED_OPERATIONS = 20_000  # that are handed to z3 for one program


def allow_recursion(frames: int) -> None:
    """Make room for recursion that one of the limits above bounds.

    Calls between Python functions take no C stack since Python 3.11, so a high limit is safe.
    """
    if sys.getrecursionlimit() < frames:
        sys.setrecursionlimit(frames)
