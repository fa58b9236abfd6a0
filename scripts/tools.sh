# shellcheck shell=bash
# Sourced by the other scripts. Each need_* function installs what is missing and nothing else.

readonly WASM_TARGET=wasm32-unknown-unknown
readonly TRUNK_VERSION=0.21.14 # 0.22 needs a newer compiler than Rust 1.95
readonly WASM_SPLIT_VERSION=0.2.4
readonly RUFF_VERSION=0.14.4
readonly MYPY_VERSION=1.18.2
readonly CLANG_FORMAT_VERSION=19.1.7
readonly READERS=(mne==1.13.2 edfio==0.4.18 pyedflib==0.1.42 scipy==1.17.1 pyxdf==1.17.5 bids-validator-deno==3.0.2
  mne-bids==0.20.0 pandas==3.1.2 statsmodels==0.15.0 neurokit2==0.3.0)
readonly REFERENCES=(numpy==2.3.5 scipy==1.17.1 neurokit2==0.3.0 edfio==0.4.18 onnx==1.24.0 safetensors==0.8.0)
readonly TOOLS=${XDG_CACHE_HOME:-$HOME/.cache}/wakeful/tools

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
mkdir -p "$TOOLS/bin"
export PATH="$TOOLS/bin:$PATH"

have() { command -v "$1" >/dev/null; }

fail() {
  echo "error: $*" >&2
  exit 1
}

install_packages() {
  have apt-get || fail "install these with your package manager, then run this again: $*"
  local as_root=(env) answer=
  if ((EUID != 0)); then
    [[ -t 0 ]] && read -r -p "Install with sudo apt-get: $*? [y/N] " answer
    [[ $answer == [yY]* ]] || fail "these packages are needed: $*"
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

wasm_library_dir() { rustc --print target-libdir --target "$WASM_TARGET"; }

# For a machine where rustup cannot fetch the target: Debian's compiler comes with the source of
# its standard library, which can be built for the browser.
use_debian_rust() {
  echo "rustup cannot add $WASM_TARGET; using Debian's Rust instead" >&2
  install_packages rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web
  ln -sf /usr/bin/{rustc,rustdoc,rustfmt,cargo,cargo-fmt,cargo-clippy,clippy-driver} "$TOOLS/bin"
  hash -r
  local linker stage crate
  linker=lld-$(rustc -vV | awk -F'[ .]' '/^LLVM/ { print $3 }')
  install_packages "$linker"

  # The result goes in a sysroot of our own, so nothing under /usr is changed by hand.
  stage=$TOOLS/sysroot/lib/rustlib
  mkdir -p "$stage/$WASM_TARGET/lib"
  ln -sfn "$(/usr/bin/rustc --print sysroot)/lib/rustlib/$(rustc --print host-tuple)" "$stage/"
  ln -sf "/usr/bin/$linker" "$TOOLS/bin/rust-lld"
  crate=$(mktemp -d)
  cargo init --quiet --lib --vcs none --name placeholder "$crate"
  (cd "$crate" && RUSTC_BOOTSTRAP=1 RUSTFLAGS='-Cembed-bitcode=yes -Zforce-unstable-if-unmarked' \
    cargo build -Zbuild-std=std,panic_abort --release --target "$WASM_TARGET" --target-dir built)
  rm "$crate/built/$WASM_TARGET"/release/deps/libplaceholder-*
  cp "$crate/built/$WASM_TARGET"/release/deps/*.{rlib,rmeta} "$stage/$WASM_TARGET/lib"
  rm -r "$crate"
  rm "$TOOLS/bin/rustc"
  printf '#!/bin/sh\nexec /usr/bin/rustc --sysroot "%s" "$@"\n' "$TOOLS/sysroot" >"$TOOLS/bin/rustc"
  chmod +x "$TOOLS/bin/rustc"
}

# Unoptimised, because these tools run for seconds and would take many minutes to optimise.
install_crate() {
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --root "$TOOLS" "$@"
  hash -r
}

need_page_tools() {
  have cargo || fail "Rust 1.95 or later is needed, and cargo is not on PATH"
  have node || fail "Node.js 20 or later is needed, and node is not on PATH"
  have cc || install_packages build-essential
  [[ -d $(wasm_library_dir) ]] || rustup target add "$WASM_TARGET" || use_debian_rust
  # Clippy does not go through the rustc on PATH, and takes its sysroot from here.
  if [[ -d $TOOLS/sysroot ]]; then export SYSROOT=$TOOLS/sysroot; fi

  # Trunk would download a wasm-bindgen unless the one on PATH matches the library's version.
  local bindgen
  bindgen=$(awk -F'"' '$0 == "name = \"wasm-bindgen\"" { getline; print $2 }' Cargo.lock)
  [[ $(wasm-bindgen --version 2>&1) == *" $bindgen" ]] ||
    install_crate "wasm-bindgen-cli@$bindgen" --bin wasm-bindgen
  [[ $(trunk --version 2>&1) == *" $TRUNK_VERSION" ]] || install_crate "trunk@$TRUNK_VERSION" --locked
  grep -qs "^\"wasm_split_cli_support $WASM_SPLIT_VERSION " "$TOOLS/.crates.toml" ||
    install_crate "wasm_split_cli_support@$WASM_SPLIT_VERSION" --locked --features build-binary
}

need_node_packages() {
  have npm || fail "Node.js 20 or later is needed, and npm is not on PATH"
  [[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --no-audit --no-fund
}

# Sets CHROMIUM and CHROMIUM_SHELL, or leaves them empty for Playwright's own.
need_browser() {
  need_node_packages
  local chosen=${CHROMIUM-}
  CHROMIUM=${CHROMIUM:-$(command -v chromium || command -v google-chrome || true)}
  # Ubuntu's package is a snap, whose sandbox keeps the test's serial port out.
  if [[ -z $CHROMIUM ]] && grep -qsx ID=debian /etc/os-release; then
    install_packages chromium fonts-dejavu-core
    CHROMIUM=$(command -v chromium)
  fi
  [[ -n $CHROMIUM ]] || npx playwright install --with-deps chromium
  # The same engine without a browser's windows, in which a test takes half the processor time.
  if [[ -z $chosen && -z ${CHROMIUM_SHELL-} ]] && grep -qsx ID=debian /etc/os-release; then
    have chromium-headless-shell || install_packages chromium-headless-shell
    CHROMIUM_SHELL=$(command -v chromium-headless-shell)
  fi
  export CHROMIUM CHROMIUM_SHELL=${CHROMIUM_SHELL:-$CHROMIUM}
  if [[ $OSTYPE == linux* ]] && ! { have socat && have umockdev-run; }; then
    install_packages socat umockdev
  fi
}

need_firmware_tools() {
  need_node_packages
  have g++ || install_packages g++
  if ! have arduino-builder || [[ ! -d /usr/share/arduino/hardware/arduino/avr ]]; then
    install_packages arduino-builder arduino-core-avr
  fi
}

need_python() {
  python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
  [[ -x $TOOLS/python/bin/pip ]] || python3 -m venv "$TOOLS/python"
  "$TOOLS/python/bin/pip" install --quiet --disable-pip-version-check 'numpy>=2,<2.4' "$@"
}

need_linters() {
  need_node_packages
  cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
  cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
  have shellcheck || install_packages shellcheck
  have cppcheck || install_packages cppcheck
  need_python "ruff==$RUFF_VERSION" "mypy==$MYPY_VERSION" "clang-format==$CLANG_FORMAT_VERSION"
}

# Programs that are not ours, to open our exports with.
need_readers() {
  need_python "${READERS[@]}"
}

# What the benchmarks compare with. They have an environment of their own, which tests do not need.
need_references() {
  python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
  BENCH_PYTHON=$TOOLS/references/bin/python
  [[ -x $TOOLS/references/bin/pip ]] || python3 -m venv "$TOOLS/references"
  "$BENCH_PYTHON" -m pip install --quiet --disable-pip-version-check "${REFERENCES[@]}"
}
