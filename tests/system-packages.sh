#!/bin/sh
# Installs the programs that the tests drive, if it can. Tests skip without them, but fail in CI.
set -eu
PATH="$PATH:/usr/sbin"

missing=""
need() {
    package=$1
    shift
    for program in "$@"; do
        command -v "$program" >/dev/null && return
    done
    missing="$missing $package"
}
need chromium chromium chromium-browser google-chrome
need chromium-driver chromedriver
need redis-server redis-server
need openssl openssl
need nginx-light nginx
[ -z "$missing" ] && exit

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq
    # shellcheck disable=SC2086
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
else
    echo "Some tests will be skipped. To run them: sudo apt-get install$missing" >&2
fi
