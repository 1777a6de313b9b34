name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: dtolnay/rust-toolchain@1.95.0
        with:
          components: clippy, rustfmt
      - uses: Swatinem/rust-cache@v2
      - run: .ci/run

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: dtolnay/rust-toolchain@1.95.0
      - name: Build the program
        run: |
          cargo build --release --locked --target-dir "$RUNNER_TEMP/target"
          mkdir dist
          tar czf "dist/netmend-$TARGET.tar.gz" README.md LICENSE-* -C "$RUNNER_TEMP/target/release" netmend
          "$RUNNER_TEMP/target/release/netmend" run example:karate --sweeps 200 --out "$RUNNER_TEMP/results"
      # On Linux this builds against an old glibc, as clusters have.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2014"
          args: --release --locked --manifest-path python/Cargo.toml --out dist
      - name: Test the wheel
        run: |
          pip install dist/*.whl --requirement .ci/requirements.txt
          pytest python
      - uses: actions/upload-artifact@v4
        with:
          name: netmend-${{ matrix.target }}
          path: dist
