"""The routines that a job may call without defining them, and the COMMON blocks that they use.

An argument's type follows its first letter, unless a colon gives one. `=` marks a scalar that is
read and changed, `~` one that is changed and may be unset, and `>` one that is only a result.
"""

import re
from typing import Literal, NamedTuple

from pyboxjen.runtime._kinds import COMPLEX, INTEGER, LOGICAL, REAL, Kind
from pyboxjen.runtime._storage import Storage


class Dummy(NamedTuple):
    name: str
    kind: Kind
    shape: tuple[str, ...] | None
    role: Literal["", "=", "~", ">"]


class Known(NamedTuple):
    home: str
    """A folder of the port, "nag", or "system"."""
    dummies: tuple[Dummy, ...]
    calls: tuple[str, ...] = ()
    gives: Kind | None = None


def _known(home: str, arguments: str, calls: str = "", gives: Kind | None = None) -> Known:
    dummies = []
    for name, letter, shape, role in re.findall(
        r"(\w+)(?::(\w))?(?:\((.*?)\))?([=~>]?)", arguments
    ):
        kind = COMPLEX if letter == "c" else INTEGER if (letter or name[0]) in "ijklmn" else REAL
        dummies.append(Dummy(name, kind, tuple(shape.split(",")) if shape else None, role))
    return Known(home, tuple(dummies), tuple(calls.split()), gives)


_FIT = "dat(*) w(*) fcst(*) res(*) e(*) iwterm= lterm kmax= lmax"
_PLANES = "a(11,11,*) k b(11,11,*) l c(11,11,*) m nseries"
_MODEL = "mr(7) nser mt(4,nser) para(npara) npara"

ROUTINES = {
    "BJDIFF": _known("boxjen", "y(*) w(*) iterm lterm ndiff1 ndiff2 iavg"),
    "BJSTAT": _known("boxjen", "w(*) iterm lterm kmax= lmax", "BJPLOT"),
    "BJRES": _known("boxjen", "dat(*) w(*) fcst(*) res(*) iwterm lterm lmax"),
    "BJPLOT": _known("boxjen", "x(*) y(*) pform(*)"),
    "BJARMA": _known("boxjen", f"{_FIT} t1 t2 lsea", "BJSTAT BJRES"),
    "BJMASR": _known("boxjen", f"{_FIT} t1> t2> lsea", "BJARMA BJSTAT"),
    "MACORR": _known("booker", "z(nob,*) nob nl nseries ic", "LINV3F MPARTL"),
    "MPARTL": _known(
        "booker",
        "ic z(nob,*) nob nl nseries",
        "LINV2F LINV3F EIGRF MTRA3 MPROD3 MADD3 MSUB3 CANANAL",
    ),
    "CANANAL": _known("booker", "ip nseries z(nob,*) nob", "LINV2F EIGRF MMULT MDCH"),
    "FORCST": _known(
        "booker",
        "ip it nforc nseries nob z(nob,*) zhat(10,*) phi(nseries,nseries,*) sigma(nseries,*) "
        "v(10,*)",
        "MPROD31",
    ),
    "MPROD3": _known("booker", _PLANES),
    "MADD3": _known("booker", _PLANES),
    "MSUB3": _known("booker", _PLANES),
    "MTRA3": _known("booker", "a(11,11,*) k at(11,11,*) nseries"),
    "MMULT": _known("booker", "a(11,*) b(11,*) c(11,*) iflag nseries"),
    "MPROD31": _known("booker", "a(ns,ns,*) k b(n,*) n l c(*) ns"),
    "LINV2F": _known("imsl", "a(ia,*) n ia ainv(ia,*) idgt= wkarea(*) ier>"),
    "LINV3F": _known("imsl", "a(ia,*) b(*) ijob n ia d1~ d2~ wkarea(*) ier>"),
    "EIGRF": _known("imsl", "a(ia,*) n ia ijob w:c(*) z:c(iz,*) iz wk(*) ier>"),
    "MDCH": _known("imsl", "cs df p> ier>"),
    "G13BEF": _known(
        "nag",
        f"{_MODEL} kfc nxxy xxy(ldxxy,nser) ldxxy kef nit kzsp zsp(4) itc~ sd(npara) "
        "cm(ldcm,npara) ldcm s~ d~ ndf~ kzef res(nxxy) sttf(isttf) isttf nsttf~ wa(1) iwa mwa(1) "
        "imwa kpriv ifail=",
    ),
    "G13BGF": _known(
        "nag",
        f"sttf(nsttf) nsttf {_MODEL} nnv xxyn(ldxxyn,nser) ldxxyn kzef res(nnv) wa(1) iwa ifail=",
    ),
    "G13BHF": _known(
        "nag",
        f"sttf(nsttf) nsttf {_MODEL} nfv xxyn(ldxxyn,nser) ldxxyn mrx(7,nser) parx(ldparx,nser) "
        "ldparx rmsxy(nser) kzef fva(nfv) fsd(nfv) wa(1) iwa ifail=",
    ),
    "G13BJF": _known(
        "nag",
        f"{_MODEL} kfc nev nfv xxy(ldxxy,nser) ldxxy kzef rmsxy(nser) mrx(7,nser) "
        "parx(ldparx,nser) ldparx fva(nfv) fsd(nfv) sttf(isttf) isttf nsttf~ wa(1) iwa mwa(1) imwa "
        "ifail=",
    ),
    "G13DBF": _known(
        "nag",
        "c0(nsm,ns) c(nsm,nsm,nl) nsm ns nl nk p(nk) v0~ v(nk) d(nsm,nsm,nk) db(nsm,ns) "
        "w(nsm,nsm,nk) wb(nsm,nsm,nk) nvp~ wa(1) iwa ifail=",
    ),
    "G13DMF": _known(
        "nag", "matrix(1) k n m w(kmax,n) kmax wmean(k) r0(kmax,k) r(kmax,kmax,m) ifail="
    ),
    "EXIT": _known("system", ""),
    "ERRSET": _known("system", "number:i allowed:i messages:i trace:i exit:i last:i"),
    "EOF": _known("system", "unit:i", gives=REAL),
    # These three are fortran_ref's, so that its routines run as a job's source.
    "PUBLSH": _known("system", "i", gives=LOGICAL),
    "LIMFIX": _known("system", "x", gives=INTEGER),
    "CHKIER": _known("system", "ier"),
}
# As the scan of Booker's thesis spells it.
SYNONYMS = {"MDCM": "MDCH"}

COMMONS = {
    "STATCB": Storage(
        "STATCB",
        c=REAL(400),
        phi=REAL(25, 25),
        pacf=REAL(25),
        fmean=REAL(),
        abdev=REAL(),
        sigma=REAL(),
    ),
    "PLOTCB": Storage(
        "PLOTCB",
        **dict.fromkeys(("minv", "maxv", "iline", "lline", "newpag", "npts"), INTEGER()),
    ),
    "MASR": Storage(
        "MASR",
        nsrt1=INTEGER(),
        t1min=REAL(),
        t1max=REAL(),
        nsrt2=INTEGER(),
        t2min=REAL(),
        t2max=REAL(),
    ),
    "PARTL": Storage("PARTL", c=REAL(11, 11, 11)),
    "CANL": Storage("CANL", phi=REAL(11, 11, 10), siga=REAL(11, 11)),
}
