# Sourced by build.sh, the benchmarks and CI: finds or installs the tools that they need.

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "please run as root: $*" >&2
        return 1
    fi
}

is_installed() {
    dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'
}

# need_packages PACKAGE...: installs those of these Debian packages that are missing.
need_packages() {
    local missing=() package
    for package; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    if ! command -v apt-get >/dev/null; then
        echo "please install what Debian calls: ${missing[*]}" >&2
        return 1
    fi
    echo "installing ${missing[*]}" >&2
    as_root apt-get update -qq >&2
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# need_command COMMAND PACKAGE...: installs the packages unless the command is there.
need_command() {
    command -v "$1" >/dev/null || need_packages "${@:2}"
}

# Uses the machine's .NET 10 SDK, or else puts one in .deps with Microsoft's installer.
need_dotnet() {
    if [ -x .deps/dotnet/dotnet ]; then
        export DOTNET_ROOT=$PWD/.deps/dotnet PATH=$PWD/.deps/dotnet:$PATH
    fi
    dotnet --list-sdks 2>/dev/null | grep -q '^10\.' && return
    need_command curl curl ca-certificates
    echo "installing the .NET 10 SDK in .deps/dotnet" >&2
    curl -fsSL https://dot.net/v1/dotnet-install.sh | bash -s -- --channel 10.0 --install-dir .deps/dotnet >&2
    export DOTNET_ROOT=$PWD/.deps/dotnet PATH=$PWD/.deps/dotnet:$PATH DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1
}

# fetch_solver FOLDER: puts Debian's libcadical.a and its copyright there.
# The package is unpacked rather than installed, so this needs no root.
fetch_solver() {
    local folder=$1
    local apt=(
        apt-get -qq
        -o "Dir::State::Lists=$folder/lists"
        -o Dir::Cache::pkgcache=
        -o Dir::Cache::srcpkgcache=
        -o "APT::Sandbox::User=$(id -un)"
    )
    echo "fetching Debian's libcadical-dev" >&2
    mkdir -p "$folder/lists/partial" "$folder/package"
    (
        cd "$folder/package"
        # One unreachable source must not stop the others; the download fails if it was the one needed.
        "${apt[@]}" update >/dev/null 2>&1 || true
        "${apt[@]}" download libcadical-dev
        dpkg -x ./*.deb .
        cp usr/lib/*/libcadical.a usr/share/doc/libcadical-dev/copyright ..
    )
    rm -rf "$folder/lists" "$folder/package"
}

# Puts CaDiCaL in .deps/cadical: Debian's archive for the native build, and a shared library made from it for the rest.
need_solver() {
    local folder=$PWD/.deps/cadical
    [ -f "$folder/libcadical.so" ] && return
    need_command g++ g++
    rm -rf "$folder"
    mkdir -p "$folder"
    if is_installed libcadical-dev; then
        cp /usr/lib/*/libcadical.a /usr/share/doc/libcadical-dev/copyright "$folder"
    else
        fetch_solver "$folder"
    fi
    g++ -shared -static-libstdc++ -static-libgcc -s -o "$folder/new.so" \
        -Wl,--whole-archive "$folder/libcadical.a" -Wl,--no-whole-archive
    mv "$folder/new.so" "$folder/libcadical.so"
}
