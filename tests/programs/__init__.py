"""Random programs that always end. The same seed gives the same program."""

from tests.programs.bril import random_bril
from tests.programs.tac import random_tac
from tests.programs.toy import random_toy

GENERATORS = {"tac": random_tac, "toy": random_toy, "bril": random_bril}
