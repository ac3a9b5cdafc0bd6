#!/usr/bin/env bash
# Checks that the packages run the loan example outside the checkout. Nothing is installed on the machine.
#   tests/packages.sh deb    the .deb, unpacked, and a host that finds its library
#   tests/packages.sh git    a host that fetches and builds the last commit; takes minutes
# With no argument it does both.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "$0")")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$root/examples" "$work"
cd "$work/examples"

"$root/dev" run loan.rk >"$work/expected"
[[ -s $work/expected ]]

expect_loan() {
    "$@" loan.rk | diff "$work/expected" -
}

# check_host FOLDER CMAKE-OPTION...
check_host() {
    cmake -S host -B "$1" -G Ninja --log-level=WARNING "${@:2}"
    cmake --build "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
    expect_loan "$1/run_script"
    "$1/late_fees" | grep -x '2026-12-20  91.10 EUR'
}

check_deb() {
    rm -f "$root"/build/reckon_*.deb
    "$root/dev" package
    local deb=("$root"/build/reckon_*.deb) usr=$work/unpacked/usr package
    for package in libc6 libedit2 libopenblas0; do
        dpkg-deb --field "${deb[0]}" Depends | grep -w "$package" >/dev/null
    done
    dpkg-deb --extract "${deb[0]}" "$work/unpacked"
    expect_loan "$usr/bin/reckon"
    [[ $("$usr/libexec/reckon/interpret" <<<'int main() { print(5 * 5); }') == 25 ]]
    gzip -dc "$usr/share/man/man1/reckon.1.gz" | cmp - "$root/packaging/reckon.1"
    RECKON=$usr/bin/reckon python3 -B "$root/tests/ui/server_test.py" -k test_each_language_runs
    check_host "$work/installed-host" -DCMAKE_PREFIX_PATH="$usr"
}

check_git() {
    check_host "$work/fetched-host" -DRECKON_GIT_URL="file://$root" -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0
}

(($# > 0)) || set -- deb git
for package in "$@"; do
    "check_$package"
    echo "packages: $package works"
done
