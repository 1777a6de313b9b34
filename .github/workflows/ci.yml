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
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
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
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu, image: manylinux2014_x86_64 }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu, image: manylinux2014_aarch64 }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: dtolnay/rust-toolchain@1.95.0
      # A program needs the glibc that it was built against, and clusters have an old one.
      - name: Build for Linux
        if: runner.os == 'Linux'
        env:
          IMAGE: quay.io/pypa/${{ matrix.image }}
        run: |
          docker run --rm --env TARGET --volume "$PWD:/io" --workdir /io \
            --volume "$(rustc --print sysroot):/rust:ro" "$IMAGE" \
            bash -c 'PATH="/rust/bin:/opt/python/cp311-cp311/bin:$PATH" .github/build.sh --compatibility manylinux2014'
      - name: Run the program on Rocky Linux 8
        if: runner.os == 'Linux'
        run: |
          tar xzf "dist/netmend-$TARGET.tar.gz" -C "$RUNNER_TEMP" netmend
          docker run --rm --volume "$RUNNER_TEMP/netmend:/netmend:ro" rockylinux:8 \
            /netmend run example:karate --sweeps 200 --out /tmp/results
      - name: Build for macOS
        if: runner.os == 'macOS'
        run: .github/build.sh
      - name: Test the wheel
        run: |
          pip install dist/*.whl --requirement .ci/requirements.txt
          pytest python
      - uses: actions/upload-artifact@v6
        with:
          name: netmend-${{ matrix.target }}
          path: dist
