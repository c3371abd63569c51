#!/usr/bin/env bash
# Installs what is missing, then builds or tests.
#   ./build.sh          leave the native binary at out/kconf
#   ./build.sh test     run the tests
#   ./build.sh pack     leave the NuGet packages and the tarball in out/packages
#   ./build.sh lint     check the formatting and the analyzers
set -euo pipefail
cd "$(dirname "$0")"
. scripts/tools.sh

export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
need_dotnet
need_solver

case "${1:-build}" in
build | pack)
    for project in Cli Terminal LanguageServer; do
        dotnet publish src/Kconfig.$project -c Release --use-current-runtime -o artifacts/native/$project -v quiet
    done
    install -D -t out artifacts/native/Cli/kconf artifacts/native/Terminal/kconf-menuconfig \
        artifacts/native/LanguageServer/kconf-lsp
    echo "built out/kconf"
    if [ "${1:-}" = pack ]; then
        need_command python3 python3
        packaging/pack
    fi
    ;;
test)
    need_command tmux tmux
    need_command make make
    need_command gcc gcc
    need_packages ccache
    dotnet test -c Release "${@:2}"
    ;;
lint)
    dotnet format --verify-no-changes
    dotnet build -c Release -v quiet
    ;;
*)
    echo "usage: ./build.sh [build|test|pack|lint]" >&2
    exit 2
    ;;
esac
