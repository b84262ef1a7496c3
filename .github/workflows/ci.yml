name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      PLAIT_TEST_DATA: ${{ github.workspace }}/../test-data
    steps:
      - uses: actions/checkout@v4
        with:
          # The check of compatibility builds the last release.
          fetch-depth: 0

      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json

      # docs/contributing.md says what the archive holds.
      - name: Fetch the outside test data
        env:
          ARCHIVE: ${{ vars.PLAIT_TEST_DATA_URL }}
        run: |
          mkdir -p "$PLAIT_TEST_DATA"
          curl --fail --silent --show-error --location "${ARCHIVE:?Set the repository variable PLAIT_TEST_DATA_URL}" | tar -xz -C "$PLAIT_TEST_DATA"

      - run: .ci/run
