# Checks every change, and publishes the page from main. In the repository's settings, Pages must
# have "GitHub Actions" as its source.
name: Pages

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    env:
      # Ubuntu lets this build use its sandbox.
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      # The scripts install system packages only when someone is there to agree.
      - run: >
          sudo apt-get update && sudo apt-get install --yes --no-install-recommends
          arduino-builder arduino-core-avr cppcheck python3-venv shellcheck socat umockdev
      - uses: actions/cache@v6
        with:
          path: |
            ~/.cache/wakeful
            ~/.cargo/registry
            target
          key: check-${{ hashFiles('Cargo.lock', 'scripts/tools.sh') }}
      - run: scripts/lint
      - run: scripts/test --all
      # The very files that the browser tests ran on.
      - if: github.ref == 'refs/heads/main'
        uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  publish:
    if: github.ref == 'refs/heads/main'
    needs: check
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
