"""TLS for the tests' own servers."""

import ssl

import trustme


def trusted_certificate(variable, folder, monkeypatch):
    """A context for a server on loopback. The environment `variable` names its private authority."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(folder / "authority.pem")
    monkeypatch.setenv(variable, str(folder / "authority.pem"))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    return context
