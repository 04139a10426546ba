"""The certificate checker, the claim API, and the claims of "Online Contract Design"."""
