"""Opening any saved model."""

from pyboxjen._files import PathLike
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.state import TransferState
from pyboxjen.models._results.transfer_fit import TransferFit
from pyboxjen.models._storage import model as _storage
from pyboxjen.models._storage import transfer as transfer_storage
from pyboxjen.models._storage.documents import read_document


def load_model(path: PathLike) -> Fit | TransferFit | TransferState:
    """Whatever a `save` method wrote, in this release or any earlier one."""
    stored = read_document(path)
    if stored["format"] in transfer_storage.FORMATS:
        return transfer_storage.load(path, stored)
    return Fit(*_storage.load(path, stored))
