# shellcheck shell=bash

# Installs those of the named Debian packages that are missing.
need() {
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Playwright and the VS Code packer need Node.js 20, and Debian 12 has 18. A newer one then comes from conda-forge.
need_node() {
    command -v npm >/dev/null || need npm
    (($(node --print 'parseInt(process.versions.node)') < 20)) || return 0
    if ! command -v micromamba >/dev/null; then
        echo "Node.js $(node --version) is too old. Install version 20 or later, or micromamba, which can fetch it." >&2
        return 1
    fi
    local home=${XDG_CACHE_HOME:-$HOME/.cache}/rsgame-ci/nodejs
    [[ -x $home/bin/node ]] || micromamba create --yes --quiet --prefix "$home" --override-channels -c conda-forge nodejs=22 || return
    PATH=$home/bin:$PATH
}
