"""Opening any saved model."""

from pyboxjen._files import PathLike
from pyboxjen.models import _storage
from pyboxjen.models._documents import read_document
from pyboxjen.models._fit import Fit
from pyboxjen.models._transfer import TransferFit, TransferState
from pyboxjen.models._transfer import _storage as transfer_storage


def load_model(path: PathLike) -> Fit | TransferFit | TransferState:
    """Whatever a `save` method wrote, in this release or any earlier one."""
    stored = read_document(path)
    if stored["format"] in transfer_storage.FORMATS:
        return transfer_storage.load(path, stored)
    return Fit(*_storage.load(path, stored))
