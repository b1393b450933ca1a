name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian 12 packages the upstream SageMath that the last step of the script tests against.
    container: debian:12
    timeout-minutes: 90
    env:
      UV_PYTHON_DOWNLOADS: automatic # for a second Python to try the wheel on
    steps:
      - run: apt-get update -q && apt-get install -qy git python3-pip
      - uses: actions/checkout@v6
      - run: bash .ci/run
