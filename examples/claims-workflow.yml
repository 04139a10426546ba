# A GitHub Actions workflow that checks a paper's claims on every push.
# Save it as .github/workflows/claims.yml. It expects your claims in claims.py, and a copy of
# lowerbounds as the git submodule vendor/lowerbounds, which also pins the version that you cite.
name: claims
on: [push, pull_request]
permissions:
  contents: read
jobs:
  claims:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install ./vendor/lowerbounds
      - run: proofs-check claims claims.py --junit claims.xml --report claims.html
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: claims
          path: |
            claims.xml
            claims.html
