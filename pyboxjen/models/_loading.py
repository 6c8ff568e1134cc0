"""Opening any saved model."""

from pyboxjen._files import PathLike
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.state import TransferState
from pyboxjen.models._results.transfer_fit import TransferFit
from pyboxjen.models._selection.automatic import storage as auto_storage
from pyboxjen.models._selection.automatic.result import AutoFit
from pyboxjen.models._storage import model, transfer
from pyboxjen.models._storage.documents import read_document


def load_model(path: PathLike) -> Fit | TransferFit | TransferState | AutoFit:
    """Open whatever a `save` method wrote, in this release or any earlier one.

    Parameters
    ----------
    path : str or path
        The JSON file. One that is damaged, or was changed after it was saved, is refused.

    Returns
    -------
    Fit, TransferFit, TransferState or AutoFit
        The same kind of result that was saved.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.ARIMA((1, 1, 0)).fit(bj.datasets.load("dow_jones")).save("dow_jones.json")
    >>> bj.load_model("dow_jones.json").order
    (1, 1, 0)
    """
    stored = read_document(path)
    if stored["format"] == transfer.STATE:
        return TransferState(*transfer.load_state(path, stored))
    if stored["format"] == transfer.FIT:
        return TransferFit(*transfer.load_fit(path, stored))
    if stored["format"] == auto_storage.FORMAT:
        return AutoFit(auto_storage.load(path, stored))
    return Fit(*model.load(path, stored))
