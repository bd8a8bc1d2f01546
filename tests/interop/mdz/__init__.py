"""A decoder of .mdz that follows docs/mdz.md and mdz-2.md, and shares only the priors with
the library."""

from .collection import unpack
from .document import decode
from .stream import Invalid

__all__ = ["Invalid", "decode", "unpack"]
