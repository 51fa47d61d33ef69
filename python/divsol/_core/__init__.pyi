# The extension is one flat module. Its stubs are split as its bindings are.
from divsol._core.cluster import *
from divsol._core.distances import *
from divsol._core.instances import *
from divsol._core.mip import *
from divsol._core.packing import *
from divsol._core.refine import *
from divsol._core.route import *
from divsol._core.sampler import *
from divsol._core.select import *
from divsol._core.tour import *

def simd() -> str: ...
