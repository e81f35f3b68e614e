# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Installs Debian packages. Sourced by the launcher and by the scripts in .ci.
# shellcheck disable=SC2034 # The variables are for those scripts.

orn_build_packages=(g++ cmake ninja-build libboost-dev libgsl-dev libglpk-dev nlohmann-json3-dev
    libprotozero-dev zlib1g-dev)
# The packaged ns-3. find_package(ns3) fails without the last four.
orn_ns3_packages=(libns3-dev ns3 libsqlite3-dev libxml2-dev libpython3-dev)
# To unpack ns-3's source package and build it with MPI.
orn_mpi_packages=(dpkg-dev python3:python3 libopenmpi-dev openmpi-bin)
# apt does not wait for another's update, so callers take turns by a lock on this file.
orn_packages_lock=$(readlink -f "${BASH_SOURCE[0]}")

# Installs those of its arguments that are missing, and then sets $installed to true. An argument
# PACKAGE:PROGRAM is satisfied by any such program on the PATH. Where it cannot install them, or the
# system is not Debian 12, it lists them and fails.
install_packages() {
    command -v dpkg-query >/dev/null || return 1
    local entry present missing=() sudo=()
    present=$(dpkg-query -W -f ' ${Package}=${db:Status-Status} ' "${@%:*}" 2>/dev/null || true)
    for entry; do
        if [[ $present == *" ${entry%:*}=installed "* ]]; then
            continue
        elif [[ $entry != *:* ]] || ! command -v "${entry#*:}" >/dev/null; then
            missing+=("${entry%:*}")
        fi
    done
    ((${#missing[@]})) || return 0

    ((EUID == 0)) || sudo=(sudo)
    if grep -qsx ID=debian /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release &&
        command -v "${sudo[0]:-apt-get}" >/dev/null; then
        echo "orn: installing ${missing[*]}" >&2
        local apt=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive
            apt-get -qq -o DPkg::Lock::Timeout=600)
        # One broken repository fails the update, though the others may have all that is needed.
        if (
            flock 6
            "${apt[@]}" update || true
            "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
        ) 6<"$orn_packages_lock"; then
            installed=true
            return
        fi
    fi
    echo "orn: these packages are missing: ${missing[*]}" >&2
    return 1
}
