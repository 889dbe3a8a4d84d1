"""Which authorities a bundle trusts for https."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from .program import is_bundled

if TYPE_CHECKING:
    from ssl import SSLContext

# Those of Debian and Ubuntu, Fedora, openSUSE, and macOS. On Windows, Python asks the system by itself.
_SYSTEM_LISTS = (
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
    "/etc/ssl/ca-bundle.pem",
    "/etc/ssl/cert.pem",
)


def bundle_context() -> SSLContext | None:
    """A bundle's OpenSSL looks where the system that built it keeps its list, so it is shown this system's.

    Returns None where Python's own choice is right.
    """
    if not is_bundled():
        return None
    import ssl

    paths = ssl.get_default_verify_paths()
    if paths.cafile:
        return None
    for name in _SYSTEM_LISTS:
        if Path(name).is_file():
            return ssl.create_default_context(cafile=name)
    return None
