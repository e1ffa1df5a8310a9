"""Loads our graphs in whichever NetworkX is installed, by the call that the manual gives."""

import networkx


def load_in_networkx(document):
    version = tuple(int(part) for part in networkx.__version__.split(".")[:2])
    return networkx.node_link_graph(document, **({"edges": "links"} if version >= (3, 4) else {}))
