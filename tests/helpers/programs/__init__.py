"""Random programs that always end. The same seed gives the same program."""

from tests.helpers.programs.bril import random_bril
from tests.helpers.programs.tac import random_tac
from tests.helpers.programs.toy import random_toy

GENERATORS = {"tac": random_tac, "toy": random_toy, "bril": random_bril}
