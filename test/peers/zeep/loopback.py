from urllib.parse import urlsplit

import zeep


class LoopbackTransport(zeep.Transport):
    """zeep downloads whatever schema a WSDL names. Here that is an error."""

    def load(self, url):
        assert urlsplit(url).hostname == "127.0.0.1", url
        return super().load(url)


def client_for(wsdl):
    return zeep.Client(wsdl, transport=LoopbackTransport())
