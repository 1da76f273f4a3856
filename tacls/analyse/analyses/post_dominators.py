"""Post-dominators: every path from here to the exit passes the block.

Direction  backward          GEN   the block itself
Meet       ∩                 KILL  ∅
IN[EXIT]   ∅
"""

from tacls.analyse.analyses.dominators import Dominators


class PostDominators(Dominators):
    name = "post-dominators"
    title = "Post-dominators"
    forward = False
