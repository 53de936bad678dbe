# shellcheck shell=bash
# What the project's shell scripts share. Source it.

project=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
cache=${XDG_CACHE_HOME:-$HOME/.cache}/display2mqtt
readonly project cache

# Debian keeps mosquitto and chroot outside an ordinary user's PATH.
PATH=$PATH:/usr/sbin:/sbin

# fail MESSAGE [STATUS]
fail() {
    echo "${0##*/}: $1" >&2
    exit "${2:-1}"
}

# Prints the comment that opens the running script.
show_help() {
    sed -n '2,/^[^#]/s/^# \?//p' "$0"
}

project_version() {
    sed -nE 's/^project\(display2mqtt VERSION ([0-9.]+) .*/\1/p' "$project/CMakeLists.txt"
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "this needs root, and sudo is not installed; run it as root"
    fi
}

# The Debian mirror that this machine uses, for making other Debian systems.
host_mirror() {
    # shellcheck disable=SC2016 # apt expands the field
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' |
        grep -E '^https?://' | sed -n 1p || echo http://deb.debian.org/debian
}

# How this machine's apt reaches that mirror, as lines of apt.conf.
host_apt_options() {
    apt-config dump --no-empty |
        grep -iE '^Acquire::(https?::|Check-|Retries|ForceIPv|Languages)' || true
}

# Lists the project's files, committed or not, that match the given patterns.
project_files() {
    local file
    git -C "$project" ls-files --cached --others --exclude-standard --deduplicate -- "$@" |
        while IFS= read -r file; do
            [[ ! -e $project/$file ]] || echo "$file"
        done
}

# python_environment REQUIREMENTS
# Prints the folder of a virtual environment with those packages, which is made on first use.
python_environment() {
    local folder
    folder=$cache/venv-$({ /usr/bin/python3 --version && cat "$1"; } | sha256sum | cut -c 1-12)
    mkdir -p "$cache"
    (
        flock 9
        [[ ! -e $folder/complete ]] || exit 0
        echo "Installing the Python packages in ${1#"$project"/}" >&2
        /usr/bin/python3 -m venv --clear "$folder" &&
            "$folder/bin/pip" install --quiet --disable-pip-version-check --requirement "$1" >&2 &&
            touch "$folder/complete"
    ) 9>"$folder.lock" || fail "the Python packages in $1 could not be installed"
    echo "$folder"
}
