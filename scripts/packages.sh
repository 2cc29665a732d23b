#!/bin/bash
# Installs the Debian or Ubuntu packages that a make target needs and this machine lacks.
# Usage: packages.sh run|lint|test|bench|arm
set -euo pipefail

missing=()

need() {
    local package
    for package; do
        if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
            missing+=("$package")
        fi
    done
}

# need_command COMMAND PACKAGE: a copy from a module or from elsewhere will do.
need_command() {
    command -v "$1" >/dev/null || missing+=("$2")
}

has_hdf5() {
    local folder folders
    [[ -z ${SPINTOP_HDF5:-}${HDF5_ROOT:-}${HDF5_DIR:-}${HDF5_HOME:-}${EBROOTHDF5:-} ]] || return 0
    IFS=: read -ra folders <<<"${LD_LIBRARY_PATH:-}"
    for folder in "${folders[@]}"; do
        compgen -G "$folder/libhdf5*_hl.so*" >/dev/null && return 0
    done
    [[ $(PATH=$PATH:/sbin:/usr/sbin ldconfig -p) =~ libhdf5(_serial)?_hl\.so ]]
}

# The libraries' packages are renamed in every release; hdf5-tools is not, and depends on them.
need_hdf5() {
    has_hdf5 || missing+=(hdf5-tools)
}

need_chromium() {
    if grep -qs '^ID=ubuntu' /etc/os-release; then
        need_command chromium chromium-browser
    else
        need_command chromium chromium
    fi
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Debian starts and enables a daemon as it installs it. The tests start their own, so the machine's must stay off.
keep_daemons_off() {
    local policy=/usr/sbin/policy-rc.d
    if [[ ! -e $policy ]]; then
        trap 'as_root rm -f /usr/sbin/policy-rc.d' EXIT
        printf '#!/bin/sh\nexit 101\n' | as_root tee "$policy" >/dev/null
        as_root chmod +x "$policy"
    fi
}

disable_new_daemons() {
    local package
    for package in "${missing[@]}"; do
        if [[ $package =~ ^(munge|slurmd|slurmctld)$ && -d /run/systemd/system ]]; then
            as_root systemctl disable --quiet "$package"
        fi
    done
}

case ${1:-} in
    run)
        need_hdf5
        ;;
    lint)
        need python3-{flake8,mypy,xarray}
        need_command shellcheck shellcheck
        ;;
    test)
        need hdf5-tools mpich openmpi-bin
        need python3-{h5py,xarray,h5netcdf,netcdf4,mdanalysis,ase,scipy,pip,wheel,flake8,mypy}
        need_command git git
        need_command strace strace
        need_command ld binutils
        need_command shellcheck shellcheck
        need_chromium
        # Only root can start the tests' own Slurm. Its pmix plug-in opens libpmix.so, which is in the -dev package.
        if ((EUID == 0)); then
            need slurmctld slurmd slurm-client munge iproute2 libpmix-dev
        fi
        ;;
    bench)
        need_hdf5
        need_command g++ g++
        need_command git git
        need mpich python3-numba time
        ;;
    arm)
        need_hdf5
        need_command qemu-aarch64 qemu-user
        need python3-h5py
        ;;
    *)
        echo "usage: $0 run|lint|test|bench|arm" >&2
        exit 2
        ;;
esac

((${#missing[@]} > 0)) || exit 0

if ! command -v apt-get >/dev/null || { ((EUID != 0)) && ! command -v sudo >/dev/null; }; then
    echo "error: 'make $1' needs what these Debian packages hold, and cannot install them here: ${missing[*]}" >&2
    echo "Load the matching modules (such as 'module load hdf5'), or ask an administrator. See docs/install.md." >&2
    exit 1
fi

echo "Installing with apt-get$( ((EUID == 0)) || echo ', through sudo'): ${missing[*]}" >&2
keep_daemons_off
# One unreachable third-party source fails the update, and need not fail the installation.
as_root apt-get update -qq || echo "warning: apt-get update failed; trying with the lists at hand" >&2
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o Dpkg::Use-Pty=0 -o DPkg::Lock::Timeout=120 "${missing[@]}" >/dev/null
disable_new_daemons
