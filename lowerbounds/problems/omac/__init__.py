"""Online multi-agent contracts: ``rules``, and the ``agents`` and ``rewards`` that they use."""
