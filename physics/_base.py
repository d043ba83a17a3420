"""The array types and the error that all of the physics shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Real = NDArray[np.floating[Any]]
Complex = NDArray[np.complexfloating[Any, Any]]


class ModelError(ValueError):
    """The model has no trustworthy answer for this input. A lab passes the message on to its user."""

    __module__ = "radiolab.physics"
    is_refusal = True
